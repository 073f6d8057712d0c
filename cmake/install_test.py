"""Other projects use the libraries as docs/clients.md says, and the .deb is as deploy.md says."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build_and_run(folder, cmake, source, *options):
    preamble = "cmake_minimum_required(VERSION 3.25)\nproject(app CXX)\n"
    (folder / "CMakeLists.txt").write_text(preamble + cmake)
    (folder / "main.cc").write_text(source)
    options += ("-GNinja", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
    output_of("cmake", "-S", folder, "-B", folder / "build", *options)
    cache_across_runs = os.environ | {"CCACHE_BASEDIR": str(folder)}
    output_of("cmake", "--build", folder / "build", "--target", "app", env=cache_across_runs)
    return output_of(folder / "build/app")


@pytest.fixture(scope="module")
def prefix(doc_sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    script = doc_sample("docs/clients.md", "sh", "With find_package")
    assert script.count("~/.local") == 1
    output_of("bash", "-ec", script.replace("~/.local", str(folder)), cwd=ROOT)
    return folder


@pytest.fixture
def core_only_source(doc_sample):
    source = re.sub(r'#include "client/.*\n', "", doc_sample("docs/clients.md", "cpp"))
    return source.partition("  absl::StatusOr<arctour::Client>")[0] + "std::cout << here->cost; }"


def test_find_package_gives_the_core_and_the_client(prefix, client, doc_sample, tmp_path):
    cmake = doc_sample("docs/clients.md", "cmake", "With find_package")
    source = doc_sample("docs/clients.md", "cpp").replace("localhost:50051", client.target)
    source += '#include "client/cpp/job_client.h"\nauto submit = &arctour::JobClient::Submit;\n'
    output = build_and_run(tmp_path, cmake, source, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert output == "7.5\n7.5 7.5\n"


def test_the_core_alone_needs_no_grpc(prefix, doc_sample, core_only_source, tmp_path):
    cmake = doc_sample("docs/clients.md", "cmake", "With find_package")
    cmake = cmake.replace("REQUIRED", "REQUIRED COMPONENTS core").replace(" arctour::client", "")
    options = f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_gRPC=ON"
    assert build_and_run(tmp_path, cmake, core_only_source, *options) == "7.5"


def test_fetch_content_builds_the_last_commit(doc_sample, core_only_source, tmp_path):
    cmake = doc_sample("docs/clients.md", "cmake", "With FetchContent")
    commit = output_of("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    cmake = cmake.replace("COMMIT", commit).replace("URL", f'"{ROOT.as_uri()}"')
    assert build_and_run(tmp_path, cmake, core_only_source) == "7.5"


# A test must not change the machine. So apt only simulates, the package is unpacked in $TREE, and
# systemctl works on that and starts nothing.
SUDO = """
sudo() {
  case $1 in
    apt) apt-get --simulate "${@:2}" && dpkg-deb --extract "$3" "$TREE" ;;
    systemctl) systemctl --root "$TREE" $(sed 's/--now//' <<<"${*:2}") ;;
    *) return 1 ;;
  esac
}
"""


@pytest.fixture(scope="module")
def tree(doc_sample, tmp_path_factory):
    """A root folder on which the manual's commands have been run."""
    folder = tmp_path_factory.mktemp("tree")
    for earlier in ROOT.glob("build/arctour_*.deb"):
        earlier.unlink()
    script = SUDO + doc_sample("docs/deploy.md", "sh", "Debian package")
    output_of("bash", "-ec", script, cwd=ROOT, env=os.environ | {"TREE": str(folder)})
    return folder


def test_the_deb_names_its_libraries_and_solves_its_example(tree):
    (deb,) = ROOT.glob("build/arctour_*.deb")
    depends = output_of("dpkg-deb", "--field", deb, "Depends")
    assert "libgrpc++1" in depends
    assert "-dev" not in depends
    example = tree / "usr/share/arctour/examples/five.atsp"
    answer = output_of(tree / "usr/bin/arctour", "solve", example, "--iterations=10", "--json")
    assert json.loads(answer)["tour"]


def test_the_deb_routes_its_addresses_on_its_map(tree):
    examples = tree / "usr/share/arctour/examples"
    solve = tree / "usr/bin/arctour", "solve", examples / "addresses.csv", "--iterations=10"
    assert json.loads(output_of(*solve, "--network", examples / "town.osm", "--json"))["geometry"]


@pytest.mark.parametrize("name", ["cadical", "chart.js", "leaflet", "osmium", "protozero"])
def test_the_deb_holds_the_terms_of_what_is_compiled_in(tree, name):
    (terms,) = tree.glob(f"usr/share/doc/arctour/third-party/*{name}*/copyright")
    assert "Copyright" in terms.read_text()


def test_systemd_enables_the_unit_and_finds_no_fault_with_the_drop_in(tree, doc_sample):
    units, name = tree / "etc/systemd/system", "arctour-server.service"
    assert (units / "multi-user.target.wants" / name).is_symlink()
    (units / f"{name}.d").mkdir()
    (units / f"{name}.d/override.conf").write_text(doc_sample("docs/deploy.md", "ini"))
    (units / "sysinit.target").write_text("[Unit]\n")  # Every service requires it.
    verify = ["systemd-analyze", "verify", "--root", tree, name]
    done = subprocess.run(verify, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
