"""Runs the example of stops.md."""

import json
import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GENERATE, CLOSED, OPEN = re.findall(
    r"^arctour (.* village\..*)", (ROOT / "docs/stops.md").read_text(), re.M
)


def arctour(words, folder):
    command = [ROOT / "build/bin/arctour", *shlex.split(words)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def test_the_closed_route_returns_and_the_open_one_has_its_ends(tmp_path):
    arctour(GENERATE, tmp_path)
    stops = set(map(int, (tmp_path / "village.stops").read_text().split()))
    closed = json.loads(arctour(CLOSED, tmp_path))
    assert sorted(closed["tour"]) == sorted(stops)
    assert closed["path"][0] == closed["path"][-1] == closed["tour"][0]
    opened = json.loads(arctour(OPEN, tmp_path))
    assert sorted(opened["tour"]) == sorted(stops | {1, 2})
    assert (opened["path"][0], opened["path"][-1]) == (1, 2)
