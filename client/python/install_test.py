"""The package as users install it: in a fresh environment, with no protoc and no checkout."""

import re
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


@pytest.fixture
def follow(shell, tmp_path):
    """follow(script) runs it with the pip of a fresh environment, and returns that one's Python."""

    def run(script):
        subprocess.run(
            [sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True
        )
        python = tmp_path / "venv/bin/python"
        pip = f'pip() {{ {sys.executable} -m pip --python {python} "$@" --no-compile; }}\n'
        shell(pip + script, cwd=ROOT)
        return python

    return run


def test_the_wheel_solves_with_its_own_programs_and_libraries(doc_sample, shell, tmp_path):
    shell(doc_sample("README.md", "sh", "Install").replace(".venv", f"{tmp_path}/venv"), cwd=ROOT)
    folder = tmp_path / "venv/bin"
    solve = "import arctour; print(arctour.solve([(1, 2, 3), (2, 1, 4)]).cost)"
    script = f"""
        PATH={folder}
        arctour solve examples/deliveries.csv --json
        arctour-server --version
        PATH= {folder}/python -c '{solve}'
    """
    *_, version, cost = shell(script).splitlines()
    assert (version.split()[0], cost) == ("arctour-server", "7.0")

    (site,) = tmp_path.glob("venv/lib/*/site-packages")
    libraries = re.findall(
        r"(\S+?)\.so\S* => (\S+)", shell(f"ldd {site}/arctour_programs/arctour*")
    )
    outside = {name for name, path in libraries if not path.startswith(str(site))}
    everywhere = {"libc", "libm", "libresolv", "libstdc++", "libgcc_s", "libz", "libexpat"}
    assert "libc" in outside and outside <= everywhere
    (licences,) = site.glob("arctour-*.dist-info/licenses")
    listed = (licences / "THIRD-PARTY").read_text()
    for source in "grpc", "krb5", "cadical", "leaflet":
        package = re.search(rf"^(\S+): {source}=", listed, re.M)[1]
        assert "Copyright" in (licences / "debian" / package).read_text()


def test_the_manuals_command_brings_the_extras(doc_sample, follow, shell, tmp_path):
    python = follow(doc_sample("docs/clients.md", "sh", "The client alone"))
    found = shell(f"{python} -c 'import arctour, matplotlib, tqdm; print(arctour.__file__)'")
    assert found.startswith(f"{tmp_path}/venv/")


def test_its_version_is_the_servers():
    version = subprocess.check_output(["arctour-server", "--version"], text=True).split()[-1]
    assert f'\nversion = "{version}"\n' in (ROOT / "client/python/pyproject.toml").read_text()
