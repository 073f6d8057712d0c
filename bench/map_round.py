"""The legs between addresses on a map, as arctour finds them, for the peers."""

import argparse
import csv
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench.graph import Ints
from bench.instance import BadInstance
from bench.solvers.arctour import Arctour


@dataclass(frozen=True)
class MapRound:
    name: str
    names: list[str]  # Of the stops.
    stop_of: Ints  # By visit: with a U-turn cost, a stop has one for each heading.
    costs: NDArray[np.float64]  # Between visits, in tenths of a second; infinite with no way.
    seconds: float  # What it took to find them.
    arguments: list[object]  # The words after `arctour solve`.

    @staticmethod
    def add_flag(parser: argparse.ArgumentParser, required: bool) -> None:
        parser.add_argument(
            "--round",
            nargs=2,
            type=Path,
            action="append",
            default=[],
            required=required,
            metavar=("ADDRESSES", "MAP"),
            help="a CSV file of name, lat and lon, and its map; may be repeated",
        )

    @staticmethod
    def of(
        arctour: Arctour, addresses: Path, map_file: Path, folder: Path, u_turn_cost: int
    ) -> "MapRound":
        """`addresses` is a CSV file of places with a column `name`. The first is the depot."""
        network = folder / f"{map_file.name}.network"
        arctour.call("prepare", map_file, "--output", network)
        command = [arctour.beside("print_legs"), network, addresses, u_turn_cost]
        started = time.monotonic()
        legs = subprocess.run([str(word) for word in command], capture_output=True, text=True)
        seconds = time.monotonic() - started
        if legs.returncode:
            raise BadInstance(f"{addresses}: {legs.stderr.strip()}")
        with addresses.open(newline="", encoding="utf-8-sig") as file:
            names = [row.get("name", "") for row in csv.DictReader(file)]
        if "" in names or len(set(names)) < len(names):
            raise BadInstance(f"{addresses}: each place needs a name of its own")
        rows = np.loadtxt(legs.stdout.splitlines(), ndmin=2)
        stop_of, costs = rows[:, 0].astype(np.int64), np.rint(10 * rows[:, 1:])
        return MapRound(
            addresses.stem, names, stop_of, costs, seconds, [addresses, "--network", network]
        )
