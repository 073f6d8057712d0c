"""The package as users install it: in a fresh environment, with no protoc and no checkout."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPT = """
import sys, arctour, networkx
assert arctour.__file__.startswith(sys.prefix)
stream = arctour.Client(sys.argv[1]).stream(networkx.cycle_graph("abcde", networkx.DiGraph))
print([better.cost for better in stream], *stream.result().tour)
"""


def wheel(folder):
    build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*build, "--wheel-dir", folder, ROOT / "client/python"], check=True)
    return next(folder.glob("arctour-*-py3-none-any.whl"))


def git_url(_):
    return f"git+{ROOT.as_uri()}#subdirectory=client/python"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_it_streams_a_solve_of_a_networkx_graph(source, client, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    python = tmp_path / "bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, source(tmp_path), "networkx"], check=True)
    output = subprocess.check_output([python, "-c", SCRIPT, client.target], cwd=tmp_path, text=True)
    assert output == "[5.0] a b c d e\n"


def test_the_manuals_command_brings_the_extras(doc_sample, shell, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True)
    python = tmp_path / "venv/bin/python"
    pip = f'pip() {{ {sys.executable} -m pip --python {python} "$@" --no-compile; }}\n'
    shell(pip + doc_sample("docs/clients.md", "sh", "Python"), cwd=ROOT)
    found = shell(f"{python} -c 'import arctour, matplotlib, tqdm; print(arctour.__file__)'")
    assert found.startswith(f"{tmp_path}/venv/")


def test_its_version_is_the_servers():
    version = subprocess.check_output(["arctour-server", "--version"], text=True).split()[-1]
    assert f'\nversion = "{version}"\n' in (ROOT / "client/python/pyproject.toml").read_text()
