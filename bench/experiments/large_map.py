"""How preparing, starting and a round of nearby stops grow with a made-up map."""

import argparse
import random
from pathlib import Path
from statistics import median

from bench.laboratory import Laboratory, count
from bench.maps.servers import Places, Server, arctour_server, measure
from bench.table import figure, table

STOPS = 100
# Half the side of the square that holds the stops, in degrees of longitude and latitude: 1 km.
REACH = (0.013, 0.009)
HEADER = ["nodes", "prepare", "for each node", "peak memory", "file", "ready after"]
HEADER += [f"{STOPS} nearby stops", "their table and first route"]


def add_flags(parser: argparse.ArgumentParser) -> None:
    sizes = [10_000, 100_000, 1_000_000, 5_000_000]
    parser.add_argument("--nodes", nargs="+", type=count, default=sizes, help="of each map")
    parser.add_argument("--rounds", type=count, default=21, help="on each map")


def prepare(lab: Laboratory, nodes: int, network: Path) -> tuple[float, float]:
    program, path = lab.arctour.beside("arctour"), network.with_suffix(".osm")
    lab.arctour.call("generate", "map", f"--nodes={nodes}", "--stops=0", "-o", path)
    try:
        return measure(program, "prepare", path, "-o", network)
    finally:
        path.unlink()


def nearby_stops(server: Server, seed: int) -> Places:
    bounds = server.call("/v1/networks").json()["networks"][0]["bounds"]
    dice = random.Random(seed)
    x = dice.uniform(bounds["west"] + REACH[0], bounds["east"] - REACH[0])
    y = dice.uniform(bounds["south"] + REACH[1], bounds["north"] - REACH[1])
    return [
        (x + REACH[0] * dice.uniform(-1, 1), y + REACH[1] * dice.uniform(-1, 1))
        for _ in range(STOPS)
    ]


def serve(lab: Laboratory, network: Path, rounds: int) -> list[str]:
    with arctour_server(lab.arctour.beside("arctour-server"), network) as server:
        whole, first = [], []
        for seed in range(rounds):
            stops = nearby_stops(server, seed)
            whole.append(server.osrm("trip", stops))
            first.append(server.solve(stops, {"iterationLimit": 0}))
            whole[-1].json()
        return [
            figure(server.start_seconds, " s"),
            *(
                figure(1000 * median(one.cpu_seconds for one in replies), " ms")
                for replies in (whole, first)
            ),
        ]


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    rows = []
    for nodes in flags.nodes:
        network = lab.folder / f"map-{nodes}.network"
        seconds, megabytes = prepare(lab, nodes, network)
        rows.append(
            [
                *[f"{nodes:,}", figure(seconds, " s"), figure(1e6 * seconds / nodes, " µs")],
                *[figure(megabytes, " MB"), figure(network.stat().st_size / 1e6, " MB")],
                *serve(lab, network, flags.rounds),
            ]
        )
    return f"{table(HEADER, rows)}\n\nAll but the start is processor time. Rounds are medians."
