"""The paper's two experiments: time for 1000 iterations, and quality at equal time."""

import argparse
import json
import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import mean, median

import numpy as np
from matplotlib.figure import Figure

from bench.graph import Graph, nodes_from_one, write_nodes
from bench.instance import Instance
from bench.journal import Key, Run
from bench.laboratory import Laboratory, count
from bench.table import figure, table

ALGORITHMS = {"ts-sag": "TS-SAG", "ts-ci": "TS-CI", "ts-3opt": "TS-3OPT", "auto": "auto"}
ON_A_MATRIX = ("ts-ci", "ts-3opt")
ITERATIONS = 1000


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--nodes", nargs="+", type=count, default=[1000, 2000, 3000], help="sizes")
    add("--densities", nargs="+", type=float, default=[0.01, 0.02, 0.05], help="arcs ÷ nodes²")
    add("--starts", type=count, default=3, help="starting tours of each graph")
    add("--seconds", type=float, default=5, help="the equal time; the paper's is 3600")
    add("--timed-starts", type=count, default=1, help="starting tours in the first experiment")
    add(
        "--timing-seconds",
        type=float,
        default=2,
        help="TS-CI and TS-3OPT are timed over the iterations that fit in this, one at least",
    )


@dataclass
class Cell:
    """One size and density. Each algorithm has a run for each starting tour."""

    nodes: int
    density: float
    timed: dict[str, list[Run]]
    equal_time: dict[str, list[Run]]

    def time(self, algorithm: str) -> float:
        """Seconds for ITERATIONS. `auto` is not scaled up: it stops short only with a proof."""
        return median(
            run.seconds * (1 if algorithm == "auto" else ITERATIONS / max(1, run.iterations))
            for run in self.timed[algorithm]
        )

    def q(self, algorithm: str) -> float:
        pairs = zip(self.equal_time[algorithm], self.equal_time["ts-ci"], strict=True)
        return mean(run.cost / baseline.cost for run, baseline in pairs)


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    cells = []
    for nodes in flags.nodes:
        for density in flags.densities:
            instance = lab.instance(f"twoway-{nodes}-{round(nodes * density)}-1")
            starts = range(1, max(flags.starts, flags.timed_starts) + 1)
            tours = [_starting_tour(lab, instance, start) for start in starts]
            timed = _timed(lab, instance, tours[: flags.timed_starts], flags.timing_seconds)
            equal_time = _equal_time(lab, instance, tours[: flags.starts], flags.seconds)
            if timed and equal_time:
                cells.append(Cell(nodes, density, timed, equal_time))
    if cells:
        _plot(cells, flags.seconds).savefig(lab.folder / "textbook.png", dpi=100)
    return "\n\n".join(
        [
            f"## Seconds for {ITERATIONS} iterations",
            _time_table(cells),
            f"From {flags.timed_starts} of the starting tours (the median). † Scaled up from the"
            " iterations in brackets. ‡ Proved its tour optimal in fewer iterations.",
            f"## Quality after {flags.seconds:g} s",
            _quality_table(cells),
            f"q = cost ÷ TS-CI's cost, as a mean over {flags.starts} starting tours; in brackets,"
            " the median of the iterations completed.",
            "![Time and quality in each cell](textbook.png)",
        ]
    )


def _starting_tour(lab: Laboratory, instance: Instance, start: int) -> Path:
    """A tour constructed under shuffled costs, and so about as dear as a random one."""
    path = lab.folder / f"{instance.name}-start{start}.txt"
    if not path.exists():
        graph = instance.graph
        costs = np.random.default_rng(start).permutation(graph.costs)
        with tempfile.TemporaryDirectory() as folder:
            shuffled = Path(folder, "shuffled.gr")
            Graph(graph.node_count, graph.tails, graph.heads, costs).write(shuffled)
            answer = lab.arctour.call("solve", shuffled, "--iterations", 0, "--json")
        write_nodes(path, nodes_from_one(json.loads(answer)["tour"]))
    return path


def _search(
    lab: Laboratory,
    instance: Instance,
    tours: Sequence[Path],
    iterations: dict[str, int | None],
    seconds: float | None = None,
) -> dict[str, list[Run]]:
    """Runs each algorithm of `iterations` from each tour. Empty while any run is missing."""
    plan = {}
    for start, tour in enumerate(tours, start=1):
        for algorithm, limit in iterations.items():
            options: list[object] = ["--algorithm", algorithm, "--initial-tour", tour]
            options += ["--iterations", limit] if limit else []
            setting = f"{limit} iterations" if limit else ""
            key = Key(instance.name, algorithm, setting, start, seconds)
            plan[key] = partial(lab.arctour.solve, instance, start, seconds, options)
    runs = lab.complete(plan)
    if len(runs) < len(plan) or any(run.fault for run in runs.values()):
        return {}
    return {name: [runs[key] for key in plan if key.solver == name] for name in iterations}


def _timed(
    lab: Laboratory, instance: Instance, tours: Sequence[Path], budget: float
) -> dict[str, list[Run]]:
    limits: dict[str, int | None] = {x: 1 if x in ON_A_MATRIX else ITERATIONS for x in ALGORITHMS}
    if not (probes := _search(lab, instance, tours, limits)):
        return {}
    for algorithm in ON_A_MATRIX:
        fit = math.floor(budget / median(run.seconds for run in probes[algorithm]))
        limits[algorithm] = min(max(fit, 1), ITERATIONS)
    return _search(lab, instance, tours, limits)


def _equal_time(
    lab: Laboratory, instance: Instance, tours: Sequence[Path], seconds: float
) -> dict[str, list[Run]]:
    return _search(lab, instance, tours, dict.fromkeys(ALGORITHMS), seconds)


def _time_table(cells: Sequence[Cell]) -> str:
    def entry(cell: Cell, algorithm: str) -> str:
        done = min(run.iterations for run in cell.timed[algorithm])
        mark = "" if done >= ITERATIONS else " ‡" if algorithm == "auto" else f" † ({done})"
        return figure(cell.time(algorithm)) + mark

    rows = [
        [cell.nodes, cell.density, *(entry(cell, algorithm) for algorithm in ALGORITHMS)]
        + [figure(cell.time("ts-ci") / cell.time("ts-sag"), "×")]
        for cell in cells
    ]
    return table(["n", "density", *ALGORITHMS.values(), "TS-CI ÷ TS-SAG"], rows)


def _quality_table(cells: Sequence[Cell]) -> str:
    def entry(cell: Cell, algorithm: str) -> str:
        done = median(run.iterations for run in cell.equal_time[algorithm])
        return f"{cell.q(algorithm):.3f} ({done:,.0f})"

    rows = [
        [cell.nodes, cell.density, *(entry(cell, algorithm) for algorithm in ALGORITHMS)]
        + [ALGORITHMS[min(ALGORITHMS, key=cell.q)]]
        for cell in cells
    ]
    return table(["n", "density", *ALGORITHMS.values(), "lowest q"], rows)


def _plot(cells: Sequence[Cell], seconds: float) -> Figure:
    sheet = Figure(figsize=(11, 3.8), layout="constrained")
    times, qualities = sheet.subplots(1, 2)
    places = np.arange(len(cells))
    for shift, (algorithm, title) in enumerate(ALGORITHMS.items()):
        bars = places + 0.2 * (shift - 1.5)
        times.bar(bars, [cell.time(algorithm) for cell in cells], 0.2, label=title)
        qualities.bar(bars, [cell.q(algorithm) for cell in cells], 0.2)
    times.set(title=f"Seconds for {ITERATIONS} iterations (some scaled up)", yscale="log")
    qualities.set(title=f"Cost ÷ TS-CI's cost after {seconds:g} s")
    for axes in (times, qualities):
        axes.set_xticks(places, [f"{cell.nodes}\n{cell.density}" for cell in cells])
        axes.set_xlabel("nodes and density")
    sheet.legend(loc="outside right center")
    return sheet
