"""The record of runs: one JSON object a line, so that a benchmark can be resumed or redrawn."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Key:
    """What was run."""

    instance: str
    solver: str
    setting: str = ""
    seed: int = 1
    budget: float | None = None  # Seconds.


@dataclass
class Run:
    """What came of it. Times leave out reading the file."""

    trace: list[tuple[float, int]] = field(default_factory=list)  # (seconds, cost) of each tour.
    status: str = ""
    stop_reason: str = ""
    lower_bound: float = 0
    seconds: float = 0
    iterations: int = 0
    wall_seconds: float = 0  # By the benchmark's clock, reading included.
    peak_megabytes: float = 0
    build: str = ""  # The start of the SHA-256 of arctour's binary.
    fault: str = ""  # A crash, or an answer that failed a check.

    def cost_at(self, seconds: float) -> float:
        """Infinite if there was no tour by then."""
        return min((cost for time, cost in self.trace if time <= seconds), default=math.inf)

    def time_to(self, target: float) -> float:
        """When a tour first cost `target` or less; infinite if none did."""
        return min((time for time, cost in self.trace if cost <= target), default=math.inf)

    @property
    def cost(self) -> float:
        return self.cost_at(math.inf)

    @property
    def first_tour_seconds(self) -> float:
        return self.time_to(math.inf)

    @property
    def gap(self) -> float:
        if not self.trace:
            return math.inf
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0

    def add_tour(self, seconds: float, cost: int) -> None:
        """Keeps the point unless a tour as cheap came as early."""
        if cost < self.cost_at(seconds):
            self.trace.append((round(seconds, 6), cost))


class Journal:
    """Of two runs with one key, the later counts."""

    def __init__(self, path: Path):
        self._path = path
        self.runs: dict[Key, Run] = {}
        text = path.read_text() if path.exists() else ""
        whole = text[: text.rfind("\n") + 1]
        if whole != text:  # The benchmark was killed in mid-line.
            path.write_text(whole)
        for line in whole.splitlines():
            record = json.loads(line)
            run = Run(**record["run"])
            run.trace = [(seconds, cost) for seconds, cost in run.trace]
            self.runs[Key(**record["key"])] = run

    def add(self, key: Key, run: Run) -> None:
        self.runs[key] = run
        with self._path.open("a") as file:
            file.write(json.dumps({"key": asdict(key), "run": asdict(run)}) + "\n")
