"""Prepared networks beside OSRM, on one core: preparing, tables, and trips on delivery rounds."""

import argparse
import csv
import json
import shutil
import subprocess
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from statistics import median

from bench.laboratory import Laboratory, count
from bench.maps.servers import (
    Places,
    Reply,
    Server,
    arctour_server,
    keep_to_one_core,
    measure,
    osrm_server,
)
from bench.maps.streets import read_streets
from bench.table import figure, table

TABLE_SIZES = [100, 1000]
OPTIMUM_SECONDS = 20
HEADERS = {
    "prepare": ["map", "prepare", "OSRM", "peak memory", "OSRM"],
    "table": ["map", "places", "table", "OSRM's table"],
    "trip": [
        *["round", "duration", "our order", "by OSRM's answer", "OSRM's order"],
        *["/trip", "by the clock", "OSRM's /trip"],
    ],
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("maps", nargs="+", type=Path, metavar="MAP", help="a sorted .osm.pbf with no negative ids")
    add("--osrm", type=Path, required=True, help="the folder with OSRM's bin/ and share/")
    add("--rounds", type=Path, help="a folder of tables NAME*.csv for each map NAME.osm.*")
    add("--repeats", type=count, default=5, help="of each call")


def prepare_both(lab: Laboratory, osrm: Path, path: Path, name: str) -> list[str]:
    copy = shutil.copyfile(path, lab.folder / path.name)  # OSRM writes beside its map.
    ours = measure(
        lab.arctour.beside("arctour"), "prepare", copy, "-o", lab.folder / f"{name}.network"
    )
    stages = [
        measure(osrm / "bin/osrm-extract", "-t1", "-p", osrm / "share/profiles/car.lua", copy),
        measure(osrm / "bin/osrm-contract", "-t1", lab.folder / f"{name}.osrm"),
    ]
    seconds, megabytes = zip(*stages, strict=True)
    return [
        *[name, figure(ours[0], " s"), figure(sum(seconds), " s")],
        *[figure(ours[1], " MB"), figure(max(megabytes), " MB")],
    ]


def in_turns(repeats: int, *calls: Callable[[], Reply]) -> list[list[Reply]]:
    """The replies to each call."""
    turns = [[call() for call in calls] for _ in range(repeats)]
    return [list(replies) for replies in zip(*turns, strict=True)]


def milliseconds(replies: list[Reply]) -> str:
    if failed := [reply for reply in replies if reply.status != 200]:
        failed[0].json()
    return figure(1000 * median(reply.cpu_seconds for reply in replies), " ms")


def compare_tables(
    lab: Laboratory, network: Path, osrm: Server, places: Places, repeats: int
) -> list[object]:
    """OSRM answers in its binary format, so that printing numbers is counted for nobody."""
    path = lab.folder / "places.csv"
    path.write_text("lon,lat\n" + "".join(f"{x:.6f},{y:.6f}\n" for x, y in places))
    mine, theirs = [], []
    for _ in range(repeats):
        mine.append(
            float(subprocess.check_output([lab.arctour.beside("time_legs"), network, path]))
        )
        theirs.append(osrm.osrm("table", places, ".flatbuffers?skip_waypoints=true"))
    return [len(places), figure(1000 * median(mine), " ms"), milliseconds(theirs)]


def optimum_of(lab: Laboratory, durations: list[list[float]]) -> tuple[float, bool]:
    """The best cost found, and whether it is proven."""
    path = lab.folder / "table.json"
    path.write_text(json.dumps({"code": "Ok", "durations": durations}))
    result = json.loads(lab.arctour.call("solve", path, "--json", "--time-limit", OPTIMUM_SECONDS))
    return result["cost"], result["status"] == "optimal"


def compare_trips(
    lab: Laboratory, ours: Server, osrm: Server, path: Path, repeats: int
) -> list[str]:
    with path.open() as file:
        places = [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)]
    durations = osrm.osrm("table", places).json()["durations"]
    optimum, proven = optimum_of(lab, durations)

    def excess(order: list[int]) -> str:
        cost = sum(durations[order[i - 1]][stop] for i, stop in enumerate(order))
        return f"{cost / optimum - 1:+z.2%}" if order else "no route"

    def order_of(reply: Reply) -> list[int]:
        ranks = [waypoint["waypoint_index"] for waypoint in reply.json()["waypoints"]]
        return sorted(range(len(ranks)), key=ranks.__getitem__)

    mine, theirs = in_turns(
        repeats, lambda: ours.osrm("trip", places), lambda: osrm.osrm("trip", places)
    )
    limit = median(reply.cpu_seconds for reply in theirs)
    early = ours.solve(places, {"timeLimit": f"{limit:.4f}s"}).json()["solution"].get("tour", [])
    return [
        path.stem + ("" if proven else " (optimum unproven)"),
        f"{mine[0].json()['trips'][0]['duration'] / optimum - 1:+z.1%}",
        *[excess(order_of(mine[0])), excess(early), excess(order_of(theirs[0]))],
        milliseconds(mine),
        figure(1000 * median(reply.seconds for reply in mine), " ms"),
        milliseconds(theirs),
    ]


def connected_places(ours: Server, path: Path) -> Iterator[tuple[float, float]]:
    """Random places that have a route to each other."""
    places = read_streets(path).random_places(4 * max(TABLE_SIZES), seed=1)
    middle = (median(x for x, _ in places), median(y for _, y in places))
    hub = min(places, key=lambda place: abs(place[0] - middle[0]) + abs(place[1] - middle[1]))
    return (place for place in places if ours.osrm("trip", [hub, place]).status == 200)


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    keep_to_one_core()
    rows: dict[str, list[list[object]]] = {part: [] for part in HEADERS}
    for path in flags.maps:
        name = path.name.partition(".")[0]
        network = lab.folder / f"{name}.network"
        rows["prepare"].append([*prepare_both(lab, flags.osrm, path, name)])
        with (
            arctour_server(lab.arctour.beside("arctour-server"), network) as ours,
            osrm_server(flags.osrm, lab.folder / f"{name}.osrm") as osrm,
        ):
            places = list(islice(connected_places(ours, path), max(TABLE_SIZES)))
            for size in TABLE_SIZES:
                rows["table"].append(
                    [name, *compare_tables(lab, network, osrm, places[:size], flags.repeats)]
                )
            for stops in sorted(flags.rounds.glob(f"{name}*.csv")) if flags.rounds else []:
                rows["trip"].append([*compare_trips(lab, ours, osrm, stops, flags.repeats)])
    return "\n\n".join(table(HEADERS[part], rows[part]) for part in HEADERS if rows[part]) + (
        "\n\nTimes are processor time, unless they say otherwise. The duration is arctour's own,"
        " and each order is priced on OSRM's table; all are held against that table's optimum."
    )
