"""LKH 3, from the elkai package or a binary.

It runs once: its trace, timed as the lines arrive, says when it wrote each better tour. Its clock
starts when it has read the problem. It searches for the budget after its preprocessing, in as many
runs as fit, and is then killed.
"""

import argparse
import contextlib
import re
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from bench.child import Child, python_module
from bench.graph import Graph, Ints, NotATour, nodes_from_one
from bench.instance import Instance
from bench.journal import Run

Price = Callable[[Ints], int]

SETTINGS = {"default": "", "period100": "INITIAL_PERIOD = 100\n"}
# Time to write the tour in hand, when its own limit ends a first trial.
GRACE = 0.25

READ = re.compile(r"Reading PROBLEM_FILE.* done")
PREPROCESSED = re.compile(r"Preprocessing time")
WRITING = re.compile(r'Writing \w*TOUR_FILE: "(.*?)"')


@dataclass(frozen=True)
class Lkh:
    binary: Path | None  # None for elkai's.
    wall_limit: float  # For reading, preprocessing and search together.

    @staticmethod
    def add_flags(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--lkh", type=Path, metavar="BINARY", help="an LKH 3 program to use, and not elkai's")
        add("--lkh-wall-limit", type=float, default=300, help="seconds after which LKH is killed")

    @staticmethod
    def of(flags: argparse.Namespace) -> "Lkh":
        return Lkh(flags.lkh, flags.lkh_wall_limit)

    def solve(self, instance: Instance, setting: str, seed: int, seconds: float) -> Run:
        graph, matrix_seconds = instance.for_peers()
        text = problem_text(graph)
        return self.run(text, SETTINGS[setting], seed, seconds, graph.tour_cost, matrix_seconds)

    def run(
        self, text: str, settings: str, seed: int, seconds: float, price: Price, head_start: float
    ) -> Run:
        """Solves the problem that `text` states. A tour that `price` refuses is none."""
        with tempfile.TemporaryDirectory() as folder:
            problem, parameters = Path(folder, "problem"), Path(folder, "parameters")
            problem.write_text(text)
            parameters.write_text(
                f"PROBLEM_FILE = {problem}\nOUTPUT_TOUR_FILE = {folder}/$.tour\nTRACE_LEVEL = 1\n"
                f"RUNS = 1000000\nTIME_LIMIT = {seconds}\nSEED = {seed}\n{settings}"
            )
            program = [self.binary] if self.binary else python_module("bench.solvers.elkai_main")
            child = Child([*program, parameters], self.wall_limit)
            lines = []
            for stamp, line in child:
                lines.append((stamp, line))
                if PREPROCESSED.match(line):
                    child.kill_in(seconds + GRACE)
            run = read_trace(lines, price, head_start)
        if child.exit_code and not child.killed:
            run.fault = child.failure()
        return run


def problem_text(graph: Graph) -> str:
    """The arc list; but a complete graph goes as a matrix, as every listed arc is a candidate."""
    if graph.is_complete:
        return matrix_text(graph.matrix(0))
    header = f"TYPE: ATSP\nDIMENSION: {graph.node_count}\n"
    return f"{header}EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n{graph.arc_lines()}-1\nEOF\n"


def matrix_text(matrix: Ints) -> str:
    rows = "\n".join(" ".join(map(str, row.tolist())) for row in matrix)
    header = f"TYPE: ATSP\nDIMENSION: {len(matrix)}\n"
    header += "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    return f"{header}EDGE_WEIGHT_SECTION\n{rows}\nEOF\n"


def read_trace(lines: Iterable[tuple[float, str]], price: Price, head_start: float) -> Run:
    """`head_start` is the seconds spent for LKH before it ran."""
    run, zero = Run(), 0.0
    for stamp, line in lines:
        if READ.match(line):
            zero = stamp - head_start
        run.seconds = stamp - zero
        for path in filter(Path.exists, map(Path, WRITING.findall(line))):
            names = path.read_text().partition("TOUR_SECTION")[2].partition("-1")[0]
            with contextlib.suppress(NotATour):
                run.add_tour(run.seconds, price(nodes_from_one(names.split())))
    return run
