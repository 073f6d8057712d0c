"""arctour beside LKH, OR-Tools, PyVRP and VROOM: cost over time, and time to LKH's cost."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.experiments.peers_report import Comparison, report
from bench.instance import Instance
from bench.journal import Key, Run
from bench.laboratory import Laboratory, add_instance_flags, count
from bench.solvers import lkh, routing

SOLVERS = ["arctour", "lkh", "ortools", "pyvrp", "vroom"]
SEEDLESS = {"ortools", "vroom"}  # One run stands for all seeds.
# Beyond these sizes a peer's matrix, or LKH's preprocessing, is hopeless.
MAX_MATRIX_NODES, MAX_LKH_NODES = 3000, 10000

QUICK = ["oneway-1000-10-1", "twoway-1000-10-1", "knn-1000-10-1", "stops-500-1"]
FULL = [
    *("oneway-1000-10-1", "oneway-3000-4-1", "oneway-3000-30-1", "oneway-10000-10-1"),
    *("twoway-1000-10-1", "twoway-3000-30-1", "twoway-3000-150-1"),
    *("knn-1000-10-1", "knn-3000-10-1", "knn-3000-30-1", "stops-500-1", "stops-3000-1"),
]
QUICK_MARKS, FULL_MARKS = [1.0, 5.0], [1.0, 10.0, 60.0]


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_instance_flags(parser, FULL)
    add = parser.add_argument
    add("--quick", action="store_true", help="four small instances, compared at 1 and 5 s")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, help="which to run")
    add("--seeds", type=count, default=3, help="runs of each solver")
    add("--seconds", nargs="+", type=float, default=FULL_MARKS, help="when to compare costs")
    add("--arctour-seconds", type=float, help="a shorter budget for arctour than the peers'")
    add("--lkh", type=Path, metavar="BINARY", help="an LKH 3 program to run in place of elkai's")
    add("--lkh-settings", nargs="+", choices=lkh.SETTINGS, default=[*lkh.SETTINGS], help="to try")
    add("--lkh-wall-limit", type=float, default=300, help="seconds after which LKH is killed")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    names = QUICK if flags.quick and flags.instances is FULL else flags.instances
    marks = sorted(QUICK_MARKS if flags.quick and flags.seconds is FULL_MARKS else flags.seconds)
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
    if solver == "vroom" and not instance.stops_path:
        return False  # Its 32-bit costs leave no room for a penalty on missing arcs.
    return instance.size <= (MAX_LKH_NODES if solver == "lkh" else MAX_MATRIX_NODES)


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
        solve = lkh.Lkh(flags.lkh, flags.lkh_wall_limit).solve
        return {key(x): partial(solve, instance, x, seed, marks[-1]) for x in flags.lkh_settings}
    if solver in SEEDLESS and seed > 1:
        return {}
    return {key(): partial(routing.solve, solver, instance, seed, marks)}
