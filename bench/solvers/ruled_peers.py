"""LKH, OR-Tools, PyVRP and VROOM on problems with rules, each on the kinds of rule that it has."""

import argparse
import contextlib
import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from bench.child import Child, python_module
from bench.graph import NotATour
from bench.journal import Key, Run
from bench.ruled import Ruled
from bench.solvers.lkh import Lkh
from bench.solvers.routing import WALL_GRACE

TITLES = {"lkh": "LKH", "ortools": "OR-Tools", "pyvrp": "PyVRP", "vroom": "VROOM"}
SEEDLESS = {"ortools", "vroom"}


def add_flags(parser: argparse.ArgumentParser) -> None:
    add, solvers = parser.add_argument, ["arctour", *TITLES]
    add("--solvers", nargs="+", choices=solvers, default=solvers, help="which to run")
    Lkh.add_flags(parser)


def plan(flags: argparse.Namespace, problem: Ruled, seed: int) -> dict[Key, Callable[[], Run]]:
    runs: dict[Key, Callable[[], Run]] = {}
    for peer in filter(TITLES.__contains__, flags.solvers):
        key = Key(problem.name, peer, "", 1 if peer in SEEDLESS else seed, flags.seconds)
        if peer == "lkh":
            runs[key] = partial(_solve_with_lkh, Lkh.of(flags), problem, seed, flags.seconds)
        elif peer == "ortools" or problem.has_only_pairs:
            runs[key] = partial(_solve, peer, problem, seed, flags.seconds)
    return runs


def cost_by(seconds: float, solver: str, run: Run) -> float:
    """VROOM tells only its last route, and may overrun its limit. That route counts even so."""
    return run.cost if solver == "vroom" else run.cost_at(seconds)


def lkh_text(problem: Ruled) -> str:
    """As SOP, TSPTW, or with both kinds of rule as PDPTW with one vehicle and no loads."""
    size, windows = len(problem.costs), problem.windows
    kind = "SOP" if windows is None else "PDPTW" if len(problem.order) else "TSPTW"
    lines = [f"TYPE: {kind}", f"DIMENSION: {size}"]
    lines += ["VEHICLES: 1", "CAPACITY: 1"] * (kind == "PDPTW")
    lines += ["EDGE_WEIGHT_TYPE: EXPLICIT", "EDGE_WEIGHT_FORMAT: FULL_MATRIX"]
    lines += ["EDGE_WEIGHT_SECTION", *[str(size)] * (kind == "SOP")]
    lines += [" ".join(map(str, row.tolist())) for row in problem.costs]
    if windows is not None:
        pickups = {second: first + 1 for first, second in problem.order.tolist()}
        deliveries = {first: second + 1 for first, second in problem.order.tolist()}
        lines.append("PICKUP_AND_DELIVERY_SECTION" if pickups else "TIME_WINDOW_SECTION")
        for stop, (earliest, latest) in enumerate(windows.tolist()):
            partners = f"{pickups.get(stop, 0)} {deliveries.get(stop, 0)}"
            times = f"0 {earliest} {latest} 0 {partners}" if pickups else f"{earliest} {latest}"
            lines.append(f"{stop + 1} {times}")
        lines += ["DEPOT_SECTION", "1", "-1"]
    return "\n".join([*lines, "EOF\n"])


def _solve_with_lkh(lkh: Lkh, problem: Ruled, seed: int, seconds: float) -> Run:
    # SPECIAL is the keyword with which LKH sets itself up for problems with constraints.
    text, head_start = lkh_text(problem), problem.matrix_seconds
    return lkh.run(text, "SPECIAL\n", seed, seconds, problem.route_cost, head_start)


def _solve(peer: str, problem: Ruled, seed: int, seconds: float) -> Run:
    run, budget = Run(seconds=seconds), seconds - problem.matrix_seconds
    if budget <= 0:
        return run
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.npz")
        windows = problem.order[:0] if problem.windows is None else problem.windows
        np.savez(
            path, costs=problem.costs, windows=windows, order=problem.order, is_open=problem.is_open
        )
        command = python_module("bench.solvers.ruled_main", peer, path, seed, budget)
        child = Child(command, 2 * budget + WALL_GRACE)
        lines = list(child)
    for _, line in lines:
        found_at, tour = json.loads(line)
        with contextlib.suppress(NotATour):
            run.add_tour(problem.matrix_seconds + found_at, problem.route_cost(np.array(tour)))
    if child.exit_code and not child.killed:
        run.fault = child.failure()
    return run
