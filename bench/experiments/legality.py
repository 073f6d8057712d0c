"""Whether random routes on OpenStreetMap keep to its one-way, access and turn rules."""

import argparse
import time
from functools import partial
from pathlib import Path

from bench.journal import Key, Run
from bench.laboratory import Laboratory, count
from bench.maps.highway_code import MODES, HighwayCode
from bench.maps.servers import arctour_server, measure
from bench.maps.streets import read_streets
from bench.table import table


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("maps", nargs="+", type=Path, metavar="MAP")
    parser.add_argument("--profiles", nargs="+", choices=MODES, default=list(MODES))
    parser.add_argument("--routes", type=count, default=1000, help="on each map")


def check(lab: Laboratory, path: Path, profile: str, routes: int) -> Run:
    """The run's iterations are the routes that were checked."""
    started = time.monotonic()
    network = lab.folder / f"{path.name}.{profile}.network"
    measure(lab.arctour.beside("arctour"), "prepare", path, "--profile", profile, "-o", network)
    streets = read_streets(path)
    code = HighwayCode(streets, profile)
    # A place far from the connected streets is refused, so there are some to spare.
    places = streets.random_places(4 * routes, seed=1)
    checked, faults = 0, set()
    with arctour_server(lab.arctour.beside("arctour-server"), network) as server:
        while places and checked < routes:
            reply = server.solve([places.pop(), places.pop()], {}, open=True)
            if reply.status != 400 and (trip := reply.json()["solution"].get("trip")):
                line = list(zip(trip["line"]["x"], trip["line"]["y"], strict=True))
                faults.update(code.violations(line))
                checked += 1
    return Run(
        status=f"{len(faults)} violations",
        iterations=checked,
        wall_seconds=time.monotonic() - started,
        build=lab.arctour.build,
        fault="; ".join(sorted(faults)),
    )


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    plan = {
        Key(path.name, "arctour", profile): partial(check, lab, path, profile, flags.routes)
        for path in flags.maps
        for profile in flags.profiles
    }
    rows = [
        [key.instance, key.setting, run.iterations, run.status]
        for key, run in lab.complete(plan).items()
    ]
    return table(["map", "profile", "routes", "found"], rows)
