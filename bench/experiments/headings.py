"""Delivery rounds on a map with a cost for turning round, beside LKH."""

import argparse
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from bench.headed import Headed
from bench.instance import BadInstance
from bench.journal import Key, Run
from bench.laboratory import Laboratory
from bench.map_round import MapRound
from bench.solvers.lkh import SETTINGS, Lkh, matrix_text
from bench.table import figure, table, whole


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    MapRound.add_flag(parser, required=True)
    add("--u-turn-cost", type=int, default=60, help="in seconds")
    add("--seconds", type=float, default=10, help="for each run")
    add("--no-lkh", action="store_true", help="run only arctour")
    Lkh.add_flags(parser)


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    turn, lkh = flags.u_turn_cost, Lkh.of(flags)
    maps = [MapRound.of(lab.arctour, stops, area, lab.folder, turn) for stops, area in flags.round]
    problems = [_headed(on_map, turn) for on_map in maps]
    plan: dict[Key, Callable[[], Run]] = {}
    for problem in problems:
        solve = partial(lab.arctour.solve_ruled, problem, 1, flags.seconds)
        plan[Key(problem.name, "arctour", "", 1, flags.seconds)] = solve
        # At this toll, a tour that takes a stop's visits apart pays for both its turns.
        text = matrix_text(problem.tour_matrix(2 * turn * problem.scale))
        for setting, words in () if flags.no_lkh else SETTINGS.items():
            arguments = (1, flags.seconds, problem.tour_cost, problem.matrix_seconds)
            key = Key(problem.name, "lkh", setting, 1, flags.seconds)
            plan[key] = partial(lkh.run, text, words, *arguments)
    runs = lab.complete(plan)
    header = ["round", "arctour", "proven after", "LKH", "LKH reached it", "arctour reached it"]
    return "Costs are tenths of a second. The better of LKH's settings counts.\n\n" + table(
        header, [_row(problem.name, runs) for problem in problems]
    )


def _headed(on_map: MapRound, turn: int) -> Headed:
    if np.count_nonzero(on_map.stop_of == 0) > 1:
        raise BadInstance(f"{on_map.name}: the depot must have no kerb")
    # Few legs lead to some headings. No good route takes one that is as dear as this.
    hole = 3 * on_map.costs[np.isfinite(on_map.costs)].max()
    costs = np.minimum(on_map.costs, hole).astype(np.int64)
    name, arguments = f"{on_map.name}-turn{turn}", [*on_map.arguments, "--u-turn-cost", turn]
    return Headed(
        name,
        costs,
        None,
        costs[:0, :2],
        False,
        arguments,
        on_map.names,
        10,
        on_map.seconds,
        on_map.stop_of,
    )


def _row(name: str, runs: dict[Key, Run]) -> list[str]:
    own = [(key.solver, run) for key, run in runs.items() if key.instance == name]
    ours = next((run for solver, run in own if solver == "arctour"), Run())
    peers = [run for solver, run in own if solver == "lkh"]
    lkh = min(peers, key=lambda run: (run.cost, run.time_to(run.cost)), default=Run())
    proven = ours.seconds if ours.status == "optimal" else math.inf
    times = [figure(run.time_to(lkh.cost), " s") if peers else "" for run in (lkh, ours)]
    return [name, whole(ours.cost), figure(proven, " s"), whole(lkh.cost) if peers else "", *times]
