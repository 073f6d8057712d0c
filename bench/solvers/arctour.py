"""arctour, through its command line."""

import hashlib
import json
import subprocess
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from bench.child import Child, python_module
from bench.graph import Ints, NotATour, nodes_from_one, require_each_once
from bench.instance import BadInstance, Instance
from bench.journal import Run
from bench.ruled import Ruled

# The exit code that goes with each status.
EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "no_tour_found": 4}
# Beyond the time limit, for reading the file. A run that takes longer is a fault.
WALL_GRACE = 120.0
# With more stops, only the result's cost is checked: the others would need the whole matrix.
MAX_STOPS_TO_PRICE = 3000


class Arctour:
    def __init__(self, binary: Path):
        self._binary = binary
        self.build = hashlib.sha256(binary.read_bytes()).hexdigest()[:8]

    def beside(self, program: str) -> Path:
        """Another program of the same build."""
        path = self._binary.with_name(program)
        if not path.is_file():
            raise FileNotFoundError(f"{path} is missing: make it with ./run test compile")
        return path

    def call(self, *arguments: object) -> str:
        """The output of a command that makes an input for a benchmark."""
        command = [str(word) for word in (self._binary, *arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise BadInstance(f"{' '.join(command)}: {done.stderr.strip()}")
        return done.stdout

    def solve(
        self,
        instance: Instance,
        seed: int,
        seconds: float | None,
        flags: Sequence[object] = (),
        measure_memory: bool = False,
    ) -> Run:
        stops = ["--stops", instance.stops_path] if instance.stops_path else []
        record = partial(record_answers, instance)
        return self._run([instance.path, *stops, *flags], seed, seconds, record, measure_memory)

    def solve_ruled(
        self, problem: Ruled, seed: int, seconds: float, flags: Sequence[object] = ()
    ) -> Run:
        stops = {name: stop for stop, name in enumerate(problem.stop_names)}

        def price(answer: dict[str, Any], is_result: bool) -> int:
            return problem.route_cost(np.array([stops[str(name)] for name in answer["tour"]]))

        record = partial(_record, price, problem.scale)
        return self._run([*problem.arguments, *flags], seed, seconds, record, False)

    def _run(
        self,
        arguments: Sequence[object],
        seed: int,
        seconds: float | None,
        record: Callable[[Sequence[str], Run], None],
        measure_memory: bool,
    ) -> Run:
        command = [self._binary, "solve", *arguments, "--json-lines", "--seed", seed]
        if seconds is not None:
            command += ["--time-limit", seconds]
        wall_limit = None if seconds is None else seconds + WALL_GRACE
        if measure_memory:
            child = Child(python_module("bench.peak_memory", wall_limit, *command), None)
        else:
            child = Child(command, wall_limit)
        lines = list(child)
        run = Run(build=self.build)
        if measure_memory and child.exit_code in EXIT_CODES.values():
            run.peak_megabytes = int(lines.pop()[1]) / 1e6
        if not lines or child.exit_code != EXIT_CODES[json.loads(lines[-1][1])["status"]]:
            run.fault = child.failure()
            return run
        run.wall_seconds = lines[-1][0]
        record([line for _, line in lines], run)
        return run


def record_answers(instance: Instance, lines: Sequence[str], run: Run) -> None:
    """Checks the output of `arctour solve --json-lines`, and fills in `run`."""
    _record(partial(_true_cost, instance), 1, lines, run)


def _record(
    price: Callable[[dict[str, Any], bool], int], scale: int, lines: Sequence[str], run: Run
) -> None:
    """`price` gives an answer's true cost, in units of which `scale` make one of the answer's."""

    def scaled(cost: float) -> float:
        return cost if scale == 1 else round(scale * cost, 3)

    for number, line in enumerate(lines, start=1):
        answer = json.loads(line)
        run.status, run.stop_reason = answer["status"], answer.get("stop_reason") or ""
        run.seconds, run.iterations = answer["seconds"], answer["iterations"]
        # The highest of all, so that a bound that was wrong for a while is caught too.
        run.lower_bound = max(run.lower_bound, scaled(answer.get("lower_bound") or 0))
        if run.status not in ("optimal", "feasible"):
            continue
        try:
            cost = price(answer, number == len(lines))
        except NotATour as reason:
            run.fault = f"line {number} is no tour: {reason}"
            return
        if cost != scaled(answer["cost"]):
            run.fault = f"the tour of line {number} costs {cost}, not {scaled(answer['cost'])}"
            return
        run.add_tour(run.seconds, cost)
    if run.lower_bound > run.cost or (run.status == "optimal" and run.lower_bound != run.cost):
        run.fault = f"{run.status} with cost {run.cost} and bound {run.lower_bound}"


def _true_cost(instance: Instance, answer: dict[str, Any], is_result: bool) -> int:
    tour, stops = nodes_from_one(answer["tour"]), instance.stops
    if stops is None:
        return instance.graph.tour_cost(tour)
    if is_result:
        return instance.graph.route_cost(stops, tour, nodes_from_one(answer["path"]))
    require_each_once(tour, stops)
    if len(stops) > MAX_STOPS_TO_PRICE:
        return int(answer["cost"])
    places: Ints = np.searchsorted(stops, tour)
    return instance.for_peers()[0].tour_cost(places)
