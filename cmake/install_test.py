"""Other projects use the libraries as docs/clients.md says, and the .deb holds what it should."""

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
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output_of("cmake", "--install", ROOT / "build", "--prefix", folder)
    return folder


@pytest.fixture
def core_only_source(doc_samples):
    (source,) = doc_samples("docs/clients.md", "cpp")
    source = re.sub(r'#include "client/.*\n', "", source)
    return source.partition("  absl::StatusOr<arctour::Client>")[0] + "std::cout << here->cost; }"


def test_find_package_gives_the_core_and_the_client(prefix, client, doc_samples, tmp_path):
    cmake, _ = doc_samples("docs/clients.md", "cmake")
    (source,) = doc_samples("docs/clients.md", "cpp")
    source = source.replace("localhost:50051", client.target)
    assert build_and_run(tmp_path, cmake, source, f"-DCMAKE_PREFIX_PATH={prefix}") == "7.5 7.5\n"


def test_the_core_alone_needs_no_grpc(prefix, doc_samples, core_only_source, tmp_path):
    cmake, _ = doc_samples("docs/clients.md", "cmake")
    cmake = cmake.replace("REQUIRED", "REQUIRED COMPONENTS core").replace(" arctour::client", "")
    options = f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_gRPC=ON"
    assert build_and_run(tmp_path, cmake, core_only_source, *options) == "7.5"


def test_fetch_content_builds_the_last_commit(doc_samples, core_only_source, tmp_path):
    _, cmake = doc_samples("docs/clients.md", "cmake")
    commit = output_of("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    cmake = cmake.replace("COMMIT", commit).replace("URL", f'"{ROOT.as_uri()}"')
    assert build_and_run(tmp_path, cmake, core_only_source) == "7.5"


def test_the_deb_names_its_libraries_and_solves_its_example(tmp_path):
    output_of("cpack", "--config", ROOT / "build/CPackConfig.cmake", "-B", tmp_path)
    (deb,) = tmp_path.glob("arctour_*.deb")
    depends = output_of("dpkg-deb", "--field", deb, "Depends")
    assert "libgrpc++1" in depends
    assert "-dev" not in depends
    output_of("dpkg-deb", "--extract", deb, tmp_path / "root")
    usr = tmp_path / "root/usr"
    unit = (usr / "lib/systemd/system/arctour-server.service").read_text()
    assert os.access(f"{tmp_path}/root{re.search('ExecStart=(.*)', unit)[1]}", os.X_OK)
    example = usr / "share/arctour/examples/five.atsp"
    answer = output_of(usr / "bin/arctour", "solve", example, "--iterations=10", "--json")
    assert json.loads(answer)["tour"]
