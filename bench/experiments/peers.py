"""arctour beside LKH, OR-Tools, PyVRP, VROOM and CP-SAT: cost over time, and time to a proof."""

import argparse
from collections.abc import Callable
from functools import partial

from bench.experiments.peers_report import Comparison, report
from bench.instance import Instance
from bench.journal import Key, Run
from bench.laboratory import Laboratory, add_instance_flags, count
from bench.solvers import lkh, routing

SOLVERS = ["arctour", "lkh", "ortools", "pyvrp", "vroom", "cpsat"]
SEEDLESS = {"ortools", "vroom"}  # One run stands for all seeds.
# Beyond these sizes a peer's matrix, or LKH's preprocessing, is hopeless.
MAX_NODES = {"lkh": 10000, "ortools": 3000, "pyvrp": 3000, "vroom": 3000, "cpsat": 300}

QUICK = ["oneway-1000-10-1", "twoway-1000-10-1", "knn-1000-10-1", "stops-500-1"]
FULL = [
    *("oneway-1000-10-1", "oneway-3000-4-1", "oneway-3000-30-1", "oneway-10000-10-1"),
    *("twoway-1000-10-1", "twoway-3000-30-1", "twoway-3000-150-1"),
    *("knn-1000-10-1", "knn-3000-10-1", "knn-3000-30-1", "stops-500-1", "stops-3000-1"),
]
ROUNDS = ["doors-100-5-1", "doors-200-8-1", "doors-300-4-1", "doors-600-10-1", "doors-2000-10-1"]
QUICK_MARKS, ROUNDS_MARKS, FULL_MARKS = [1.0, 5.0], [0.1, 1.0, 10.0], [1.0, 10.0, 60.0]


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_instance_flags(parser, FULL)
    add = parser.add_argument
    add("--quick", action="store_true", help="four small instances, compared at 1 and 5 s")
    add("--rounds", action="store_true", help="delivery rounds, compared at 0.1, 1 and 10 s")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, help="which to run")
    add("--seeds", type=count, default=3, help="runs of each solver")
    add("--seconds", nargs="+", type=float, default=FULL_MARKS, help="when to compare costs")
    add("--arctour-seconds", type=float, help="a shorter budget for arctour than the peers'")
    lkh.Lkh.add_flags(parser)
    add("--lkh-settings", nargs="+", choices=lkh.SETTINGS, default=[*lkh.SETTINGS], help="to try")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    names, marks = flags.instances, sorted(flags.seconds)
    if flags.quick or flags.rounds:
        own_names, own_marks = (ROUNDS, ROUNDS_MARKS) if flags.rounds else (QUICK, QUICK_MARKS)
        names = own_names if names is FULL else names
        marks = own_marks if flags.seconds is FULL_MARKS else marks
    instances = lab.instances(names, flags.only)
    plan: dict[Key, Callable[[], Run]] = {}
    for instance in instances:
        solvers = [solver for solver in flags.solvers if _takes(solver, instance)]
        for seed in range(1, flags.seeds + 1):
            for solver in solvers:
                plan |= _plan(lab, flags, instance, solver, seed, marks)
    runs = lab.complete(plan)
    return report([Comparison(instance, runs) for instance in instances], marks, lab.folder)


def _takes(solver: str, instance: Instance) -> bool:
    if solver == "arctour":
        return True
    size = instance.size
    if size > MAX_NODES[solver]:
        return False
    # VROOM's 32-bit costs leave no room for a penalty on missing arcs.
    complete = instance.stops_path is not None or len(instance.graph.costs) == size * (size - 1)
    return complete or solver not in {"vroom", "cpsat"}


def _plan(
    lab: Laboratory,
    flags: argparse.Namespace,
    instance: Instance,
    solver: str,
    seed: int,
    marks: list[float],
) -> dict[Key, Callable[[], Run]]:
    key = partial(Key, instance.name, solver, seed=seed, budget=marks[-1])
    if solver == "arctour":
        budget = flags.arctour_seconds or marks[-1]
        return {key(budget=budget): partial(lab.arctour.solve, instance, seed, budget)}
    if solver == "lkh":
        solve = lkh.Lkh.of(flags).solve
        return {key(x): partial(solve, instance, x, seed, marks[-1]) for x in flags.lkh_settings}
    if solver in SEEDLESS and seed > 1:
        return {}
    return {key(): partial(routing.solve, solver, instance, seed, marks)}
