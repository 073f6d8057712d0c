"""Delivery rounds with half-hour windows on 40% of the doors and a pair for every six doors."""

import argparse
import math
from collections.abc import Callable
from functools import partial

from bench import planted
from bench.journal import Key, Run
from bench.laboratory import Laboratory, count
from bench.map_round import MapRound
from bench.ruled import Ruled
from bench.solvers import ruled_peers
from bench.table import figure, table, whole, yes_no


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("towns", nargs="*", metavar="INSTANCE", help="with stops; doors-2000-10-1 if none is given")
    MapRound.add_flag(parser, required=False)
    add("--seconds", type=float, default=10, help="for each run")
    add("--seeds", type=count, default=3, help="sets of rules for each round")
    ruled_peers.add_flags(parser)


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    towns = flags.towns or ([] if flags.round else ["doors-2000-10-1"])
    makers = [partial(planted.on_map, lab.arctour, stops, area) for stops, area in flags.round]
    makers += [partial(planted.in_town, town) for town in (lab.instances(towns) if towns else [])]
    problems = [make(seed, lab.folder) for make in makers for seed in range(1, flags.seeds + 1)]
    plan: dict[Key, Callable[[], Run]] = {}
    for problem in problems:
        if "arctour" in flags.solvers:
            for setting, words in ("", []), ("settled", ["--until-settled"]):
                solve = partial(lab.arctour.solve_ruled, problem, 1, flags.seconds, words)
                plan[Key(problem.name, "arctour", setting, 1, flags.seconds)] = solve
        plan |= ruled_peers.plan(flags, problem, 1)
    runs = lab.complete(plan)
    header = ["round", "first route", "stops after", "as", "its cost", "arctour"]
    header += [*ruled_peers.TITLES.values(), "no worse when it stops"]
    return (
        f"On the left is arctour with `--until-settled`; the others have {flags.seconds:g} s."
        " On a map, costs are tenths of a second.\n\n"
        + table(header, [_row(problem, runs, flags.seconds) for problem in problems])
    )


def _row(problem: Ruled, runs: dict[Key, Run], seconds: float) -> list[str]:
    own = {
        key.setting or key.solver: run for key, run in runs.items() if key.instance == problem.name
    }
    costs = {solver: ruled_peers.cost_by(seconds, solver, run) for solver, run in own.items()}
    cells = [whole(costs[x]) if x in costs else "" for x in ("arctour", *ruled_peers.TITLES)]
    if not (settled := own.get("settled")):
        return [problem.name, "", "", "", "", *cells, ""]
    peers = [costs[peer] for peer in ruled_peers.TITLES if peer in costs]
    return [
        problem.name,
        figure(settled.first_tour_seconds, " s"),
        figure(settled.seconds, " s"),
        settled.stop_reason,
        whole(settled.cost),
        *cells,
        yes_no(math.isfinite(settled.cost) and settled.cost <= min(peers)) if peers else "",
    ]
