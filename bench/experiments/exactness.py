"""Holds `optimal`, `infeasible` and `lower_bound` against HiGHS, on thousands of graphs."""

import argparse
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench import small_graphs
from bench.instance import Instance
from bench.journal import Key, Run
from bench.laboratory import Laboratory, count
from bench.solvers import highs
from bench.table import table

OUTCOMES = [
    "optimum proven",
    "optimum found",
    "dearer tour",
    "tour missed",
    "infeasible proven",
    "infeasible unproven",
    "HiGHS undecided",
    "wrong",
]


def add_flags(parser: argparse.ArgumentParser) -> None:
    add, families = parser.add_argument, list(small_graphs.FAMILIES)
    add("--families", nargs="+", choices=families, default=families, help="kinds of graph")
    add("--graphs", type=count, default=2000, help="of each family")
    add("--max-nodes", type=count, default=80, help="the largest size")
    add("--seconds", type=float, default=0.05, help="arctour's time limit")
    add("--highs-seconds", type=float, default=2, help="HiGHS's time limit")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    def on_graph(family: str, number: int, solve: Callable[[Instance], Run]) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            return solve(small_graphs.write(family, flags.max_nodes, number, Path(folder)))

    plan, pairs = {}, []
    for number in range(1, flags.graphs + 1):
        for family in flags.families:
            name = small_graphs.name(family, flags.max_nodes, number)
            ours = Key(name, "arctour", "", number, flags.seconds)
            exact = Key(name, "highs", budget=flags.highs_seconds)
            solve = partial(lab.arctour.solve, seed=number, seconds=flags.seconds)
            plan[ours] = partial(on_graph, family, number, solve)
            solve = partial(highs.solve, seconds=flags.highs_seconds)
            plan[exact] = partial(on_graph, family, number, solve)
            pairs.append((family, ours, exact))
    runs = lab.complete(plan)
    tallies: dict[str, Counter[str]] = {family: Counter() for family in flags.families}
    for family, ours, exact in pairs:
        if ours in runs and exact in runs:
            tallies[family][outcome := judge(runs[ours], runs[exact])] += 1
            if outcome == "wrong" and not runs[ours].fault:
                runs[ours].fault = f"{_claim(runs[ours])}, but HiGHS says {_claim(runs[exact])}"
            if outcome == "wrong":
                small_graphs.write(family, flags.max_nodes, ours.seed, lab.folder)
    rows = [
        [family, tally.total(), *(tally[x] for x in OUTCOMES)] for family, tally in tallies.items()
    ]
    return (
        f"{table(['family', 'graphs', *OUTCOMES], rows)}\n\nGraphs of 3 to {flags.max_nodes} nodes;"
        f" arctour had {flags.seconds:g} s for each. Any that it gets wrong is saved here."
    )


def judge(ours: Run, exact: Run) -> str:
    """One of OUTCOMES."""
    if ours.fault:
        return "wrong"
    if exact.status == "no_tour_found":
        return "HiGHS undecided"
    if exact.status == "infeasible":
        outcomes = {"infeasible": "infeasible proven", "no_tour_found": "infeasible unproven"}
        return outcomes.get(ours.status, "wrong")
    if ours.status == "infeasible" or not ours.lower_bound <= exact.cost <= ours.cost:
        return "wrong"
    if ours.status == "optimal":
        return "optimum proven" if ours.cost == exact.cost else "wrong"
    if not ours.trace:
        return "tour missed"
    return "optimum found" if ours.cost == exact.cost else "dearer tour"


def _claim(run: Run) -> str:
    return f"{run.status} with cost {run.cost} and bound {run.lower_bound}"
