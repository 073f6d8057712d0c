"""A problem with windows or order. It shares no code with the solvers whose routes it checks."""

import gzip
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from bench.graph import Ints, NotATour, require_each_once
from bench.instance import BadInstance

FILE_NAME = re.compile(r"(.+)\.(sop|tsptw)(\.gz)?")


@dataclass
class Ruled:
    """Stops count from 0, and the route starts at 0. A leg takes as long as it costs."""

    name: str
    costs: Ints
    windows: Ints | None  # Each stop's earliest and latest time.
    order: Ints  # Rows of a stop, and one that must come after it.
    is_open: bool = False  # If so, the route ends at the last stop.
    # For arctour: the words after `solve`, what it calls each stop, and how many of the units
    # here make one of its own.
    arguments: list[object] = field(default_factory=list)
    stop_names: list[str] = field(default_factory=list)
    scale: int = 1
    matrix_seconds: float = 0  # What it took to make `costs`, which arctour does for itself.

    def route_cost(self, tour: Ints) -> int:
        """Raises NotATour unless the route obeys every rule."""
        size = len(self.costs)
        require_each_once(tour, np.arange(size))
        if tour[0] != 0 or (self.is_open and tour[-1] != size - 1):
            raise NotATour("it has the wrong start or end")
        places = np.argsort(tour)[self.order]
        for first, second in self.order[places[:, 0] > places[:, 1]]:
            raise NotATour(f"stop {second + 1} comes before stop {first + 1}")
        walk = tour if self.is_open else np.append(tour, 0)
        legs = self.costs[walk[:-1], walk[1:]]
        if self.windows is not None:
            time = self.windows[0, 0]
            for stop, leg in zip(walk[1:], legs, strict=True):
                time = max(time + leg, self.windows[stop, 0])
                if time > self.windows[stop, 1]:
                    raise NotATour(f"it is late at stop {stop + 1}")
        return int(legs.sum())

    @property
    def has_only_pairs(self) -> bool:
        """Whether no stop is in two rules of order, as with pick-ups and drop-offs."""
        return len(np.unique(self.order)) == self.order.size and 0 not in self.order


def read_ruled(path: Path) -> Ruled:
    """Reads TSPLIB's SOP or LKH's TSPTW, with a full matrix of whole numbers."""
    raw = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    text = raw.decode()

    def section(name: str) -> Ints:
        found = re.search(rf"{name}\s*:?([-\d\s]*)", text)
        return np.array(found[1].split() if found else [], dtype=np.int64)

    sizes, cells = section("DIMENSION"), section("EDGE_WEIGHT_SECTION")
    size = int(sizes[0]) if len(sizes) else 0
    is_sop = ".sop" in path.suffixes
    times = section("TIME_WINDOW_SECTION")
    if not size or not 0 <= len(cells) - size**2 <= is_sop or len(times) != 3 * size * (not is_sop):
        raise BadInstance(f"{path}: expected a full matrix, and any windows, in whole numbers")
    if "SERVICE_TIME" in text or section("DEPOT_SECTION").tolist() not in ([], [1, -1]):
        raise BadInstance(f"{path}: service must be in the matrix, and the depot must be node 1")
    costs = cells[-(size**2) :].reshape(size, size)
    np.fill_diagonal(costs, 0)
    rows = times.reshape(-1, 3)
    return Ruled(
        name=FILE_NAME.sub(r"\1", path.name),
        costs=costs,
        windows=None if is_sop else rows[np.argsort(rows[:, 0]), 1:],
        order=np.argwhere(costs.T < 0),
        is_open=is_sop,
        arguments=[path],
        stop_names=[str(stop + 1) for stop in range(size)],
    )
