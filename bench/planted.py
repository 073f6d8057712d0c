"""Rounds with seeded windows and pairs, laid along a planted route so that one is sure to exist."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from bench.graph import Ints
from bench.instance import BadInstance, Instance
from bench.map_round import MapRound
from bench.ruled import Ruled
from bench.solvers.arctour import Arctour

# In tenths of a second. A made-up town's costs are metres, which at 36 km/h are the same.
WINDOW = 18_000
SHARE_WITH_WINDOWS = 0.4
STOPS_A_PAIR = 6  # 25 pairs among 150 doors.
# The planted route goes on to the nearest stop, judged this many times too far at the most. That
# keeps it well above the best route, so that the windows bind.
NOISE = 1.5


def on_map(arctour: Arctour, addresses: Path, map_file: Path, seed: int, folder: Path) -> Ruled:
    legs = MapRound.of(arctour, addresses, map_file, folder, 0)
    if np.isinf(legs.costs).any():
        raise BadInstance(f"{addresses}: some place cannot be reached")
    costs = legs.costs.astype(np.int64)
    plain = Ruled(
        legs.name, costs, None, costs[:0, :2], False, legs.arguments, legs.names, 10, legs.seconds
    )
    return with_rules(plain, seed, folder)


def in_town(town: Instance, seed: int, folder: Path) -> Ruled:
    if town.stops is None:
        raise BadInstance(f"{town.name} has no stops")
    graph, seconds = town.for_peers()
    costs, names = graph.matrix(0), [str(stop + 1) for stop in town.stops]
    arguments: list[object] = [town.path, "--stops", town.stops_path, "--start", names[0]]
    plain = Ruled(town.name, costs, None, costs[:0, :2], False, arguments, names, 1, seconds)
    return with_rules(plain, seed, folder)


def planted_route(costs: Ints, random: np.random.Generator) -> Ints:
    route, left = [0], np.arange(1, len(costs))
    while len(left):
        nearest = np.argmin(costs[route[-1], left] * random.uniform(1, NOISE, len(left)))
        route.append(left[nearest])
        left = np.delete(left, nearest)
    return np.array(route)


def with_rules(plain: Ruled, seed: int, folder: Path) -> Ruled:
    """Draws the rules, and writes them for arctour."""
    random, size = np.random.default_rng(seed), len(plain.costs)
    route = planted_route(plain.costs, random)
    places = np.argsort(route)
    arrivals = np.append(0, np.cumsum(plain.costs[route[:-1], route[1:]]))[places]
    doors = np.arange(1, size)
    timed = random.choice(doors, round(SHARE_WITH_WINDOWS * len(doors)), replace=False)
    opens = np.maximum(arrivals[timed] - random.integers(WINDOW, size=len(timed)), 0)
    # The peers need a window for every stop. No route comes to the end of this one.
    windows = np.tile([0, arrivals.max() + WINDOW + plain.costs.max(axis=1).sum()], (size, 1))
    windows[timed] = np.column_stack([opens, opens + WINDOW])
    paired = random.choice(doors, (size // STOPS_A_PAIR, 2), replace=False)
    order = route[np.sort(places[paired], axis=1)]

    name, names = f"{plain.name}-rules{seed}", plain.stop_names
    path = folder / f"{name}.csv"
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["node", "earliest", "latest", "after"])
        rows.writerows([names[stop], *windows[stop] / plain.scale, ""] for stop in timed)
        rows.writerows([names[second], "", "", names[first]] for first, second in order)
    arguments = [*plain.arguments, "--rules", path]
    ruled = replace(plain, name=name, windows=windows, order=order, arguments=arguments)
    ruled.route_cost(route)
    return ruled
