"""Public instances with order (SOP) and windows (TSPTW): how soon arctour has LKH's last cost."""

import argparse
import fnmatch
import math
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

from bench.instance import BadInstance
from bench.journal import Key, Run
from bench.laboratory import Laboratory, count
from bench.ruled import FILE_NAME, Ruled, read_ruled
from bench.solvers import ruled_peers
from bench.table import figure, table, whole

# Where LKH is done sooner, a ratio of times would compare how the programs start.
LEAST_LKH_SECONDS = 0.1
QUICK_FIRST_ROUTE = 0.1


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="PATH", help="files or folders; $ARCTOUR_DATA")
    add("--only", nargs="+", metavar="GLOB", default=["*"], help="keep these names")
    add("--seconds", type=float, default=5, help="for each run")
    add("--seeds", type=count, default=1, help="runs of each solver")
    ruled_peers.add_flags(parser)


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    problems = _problems(flags.paths, flags.only)
    plan: dict[Key, Callable[[], Run]] = {}
    for problem in problems:
        for seed in range(1, flags.seeds + 1):
            if "arctour" in flags.solvers:
                key = Key(problem.name, "arctour", "", seed, flags.seconds)
                plan[key] = partial(lab.arctour.solve_ruled, problem, seed, flags.seconds)
            plan |= ruled_peers.plan(flags, problem, seed)
    return report([problem.name for problem in problems], lab.complete(plan), flags.seconds)


def _problems(paths: list[Path], only: list[str]) -> list[Ruled]:
    if not paths and not os.environ.get("ARCTOUR_DATA"):
        raise BadInstance("give .sop or .tsptw files or their folder, or set ARCTOUR_DATA")
    found = []
    for path in paths or [Path(os.environ["ARCTOUR_DATA"])]:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            name = FILE_NAME.fullmatch(file.name)
            if name and any(fnmatch.fnmatch(name[1], pattern) for pattern in only):
                found.append(read_ruled(file))
    if not found:
        raise BadInstance(f"no .sop or .tsptw file matches --only {' '.join(only)}")
    return found


def report(names: list[str], runs: dict[Key, Run], seconds: float) -> str:
    solvers = {"arctour": "arctour", **ruled_peers.TITLES}
    rows, firsts, races = [], [], []
    for name in names:
        own = {
            solver: [
                run for key, run in runs.items() if (key.instance, key.solver) == (name, solver)
            ]
            for solver in solvers
        }
        costs = {
            x: median(ruled_peers.cost_by(seconds, x, run) for run in own[x])
            for x in solvers
            if own[x]
        }
        row = [name, *(whole(costs[x]) if x in costs else "" for x in solvers)]
        if ours := own["arctour"]:
            firsts.append(median(run.first_tour_seconds for run in ours))
            proven = all(run.status == "optimal" for run in ours)
            row += ["yes" if proven else "no", figure(firsts[-1], " s")]
        if ours and math.isfinite(target := costs.get("lkh", math.inf)):
            times = [median(run.time_to(target) for run in own[x]) for x in ("lkh", "arctour")]
            races.append(times)
            row += [figure(time, " s") for time in times]
        rows.append(row)
    header = ["instance", *solvers.values(), "proven", "first route"]
    header += ["LKH has its cost", "arctour has it"]
    quick = sum(first <= QUICK_FIRST_ROUTE for first in firsts)
    parts = [
        f"Costs after {seconds:g} s. A solver that lacks the kind of rule has an empty cell.",
        table(header, [row + [""] * (len(header) - len(row)) for row in rows]),
        f"A first route comes within {QUICK_FIRST_ROUTE} s on {quick} of {len(firsts)}.",
    ]
    if slow := [times for times in races if times[0] > LEAST_LKH_SECONDS]:
        parts.append(_speed_up(slow))
    return "\n\n".join(parts)


def _speed_up(races: list[list[float]]) -> str:
    """Each race is LKH's time to its last cost, and arctour's."""
    ratios = [lkh / max(ours, 1e-4) for lkh, ours in races if math.isfinite(ours)]
    text = (
        f"LKH needs more than {LEAST_LKH_SECONDS} s for its last cost on {len(races)} instances."
        f" arctour never reaches that cost on {len(races) - len(ratios)} of them."
    )
    if ratios:
        text += f" On the other {len(ratios)} it does so {figure(geometric_mean(ratios))} times"
        text += " sooner, by geometric mean."
    return text
