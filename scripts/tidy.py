"""Runs clang-tidy on each source file of a build whose inputs have changed since it last passed.

Usage: tidy.py BUILD_FOLDER

A pass is recorded in the user's cache folder under a digest of the tool, its settings, the compile
command and every file that the compiler read. Paths count from the checkout, so clones share it.
"""

import functools
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "arctour" / "tidy"
TIDY = [
    "clang-tidy",
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
    "--extra-arg=-Wno-unknown-warning-option",  # The commands are GCC's.
]


@functools.cache
def file_digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def inputs_by_source(build: Path) -> dict[Path, list[Path]]:
    """The files that the compiler read for each source file, as Ninja recorded them."""
    listing = subprocess.check_output(["ninja", "-C", build, "-t", "deps"], text=True)
    inputs = {}
    for block in listing.split("\n\n"):
        paths = [Path(os.path.normpath(build / line.strip())) for line in block.splitlines()[1:]]
        if paths and block.partition("\n")[0].endswith("(VALID)"):
            inputs[paths[0]] = paths
    return inputs


def receipt(settings: bytes, command: str, inputs: list[Path]) -> Path:
    digest = hashlib.sha256(settings + command.replace(str(ROOT), "").encode())
    for path in inputs:
        digest.update(file_digest(path))
    return PASSED / digest.hexdigest()


def main(build: Path) -> int:
    settings = subprocess.check_output(["clang-tidy", "--version"])
    settings += (ROOT / ".clang-tidy").read_bytes()
    inputs = inputs_by_source(build)
    commands = {
        Path(entry["file"]).resolve(): entry["command"]
        for entry in json.loads((build / "compile_commands.json").read_text())
    }
    # Generated code is left out, but not the unit that includes all the files of a target.
    sources = [
        source
        for source in commands
        if not source.is_relative_to(build) or source.match("*.dir/Unity/*")
    ]
    PASSED.mkdir(parents=True, exist_ok=True)

    def check(source: Path) -> str:
        # Of a file that has not been compiled, the inputs are unknown.
        passed = receipt(settings, commands[source], inputs[source]) if source in inputs else None
        if passed and passed.exists():
            return "unchanged"
        tidy = subprocess.run([*TIDY, "-p", build, source], capture_output=True, text=True)
        if tidy.returncode != 0:
            print(tidy.stdout + tidy.stderr, flush=True)
            return "failed"
        if passed:
            passed.touch()
        return "clean"

    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", 2))) as pool:
        outcomes = list(pool.map(check, sources))
    counts = (f"{outcomes.count(kind)} {kind}" for kind in ("clean", "unchanged", "failed"))
    print("clang-tidy:", ", ".join(counts))
    return int("failed" in outcomes)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
