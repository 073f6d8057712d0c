"""Records a built checkout as a release: see README.md. `./run record-release` runs this.

Usage: python3 -m compatibility.record [CHECKOUT]
"""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from compatibility import stores
from compatibility.offers import offers
from compatibility.programs import ROOT
from server.tests.grid_map import write_grid
from server.tests.postgresql import Cluster


def record(checkout: Path, scratch: Path, release: Path) -> None:
    def keep(name: str, data: bytes) -> None:
        (release / name).write_bytes(gzip.compress(data, mtime=0))

    def keep_jobs(kind: str, store: str) -> None:
        keep(f"{kind}.json.gz", json.dumps(stores.fill(programs, store, network)).encode())

    programs = checkout / "build/bin"
    build = ["buf", "build", str(checkout / "proto"), "--exclude-source-info"]
    subprocess.run([*build, "-o", release / "api.binpb"], check=True)
    shutil.copy(ROOT / "compatibility/program.cc", release)
    subprocess.run(
        ["g++", "-std=c++20", "-fsyntax-only", f"-I{checkout}", release / "program.cc"], check=True
    )

    for part in "client/python", "proto":  # Building the client writes among its sources.
        shutil.copytree(checkout / part, scratch / part)
    wheel = ["pip", "wheel", "--quiet", "--no-deps", "--no-build-isolation", "--wheel-dir"]
    subprocess.run([*wheel, release, scratch / "client/python"], check=True)
    lines = offers(programs, next(release.glob("*.whl")))
    (release / "offers.txt").write_text("".join(f"{line}\n" for line in sorted(lines)))

    town, network = write_grid(scratch / "town.osm"), scratch / "town.network"
    subprocess.run([programs / "arctour", "prepare", town, "-o", network], check=True)
    keep("town.network.gz", network.read_bytes())

    keep_jobs("sqlite", f"sqlite:{scratch}/jobs.db")
    with closing(sqlite3.connect(scratch / "jobs.db")) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")  # So that one file holds it all.
    keep("sqlite.db.gz", (scratch / "jobs.db").read_bytes())

    with Cluster.running() as cluster:
        keep_jobs("postgresql", url := cluster.url("postgres"))
        keep("postgresql.sql.gz", cluster.run("pg_dump", "--no-owner", "--inserts", url).encode())


def main(checkout: Path) -> None:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", *arguments], cwd=checkout, text=True).strip()

    release = ROOT / "compatibility/releases" / git("rev-parse", "--short=7", "HEAD")
    if git("status", "--porcelain", "--untracked-files=no"):
        sys.exit(f"{checkout} has changes that are not committed")
    if release.exists():
        sys.exit(f"{release} is recorded already")
    with tempfile.TemporaryDirectory() as scratch:
        (recorded := Path(scratch, "release")).mkdir()
        record(checkout, Path(scratch), recorded)
        shutil.copytree(recorded, release)
    print(f"Recorded {release}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT)
