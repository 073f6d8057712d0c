"""A graph as the benchmark sees it. It shares no code with the solvers whose tours it checks."""

import gzip
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

Ints = NDArray[np.int64]

# Rows of shortest paths held at once; trades memory against calls into SciPy.
SOURCES_AT_ONCE = 256


class NotATour(Exception):
    """Says what is wrong, with nodes counted from 1 as in the files."""


class Graph:
    """Whole costs; nodes count from 0. Loops are dropped, and the cheapest parallel arc stays."""

    def __init__(self, node_count: int, tails: ArrayLike, heads: ArrayLike, costs: ArrayLike):
        tails, heads, costs = (np.asarray(x, dtype=np.int64) for x in (tails, heads, costs))
        keys, costs = (tails * node_count + heads)[tails != heads], costs[tails != heads]
        order = np.argsort(keys, kind="stable")
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        self._keys = keys[order[firsts]]
        self.node_count = node_count
        self.tails: Ints = self._keys // node_count
        self.heads: Ints = self._keys % node_count
        self.costs: Ints = np.minimum.reduceat(costs[order], firsts)

    @classmethod
    def complete(cls, matrix: Ints) -> "Graph":
        tails, heads = np.indices(matrix.shape)
        return cls(len(matrix), tails.ravel(), heads.ravel(), matrix.ravel())

    @property
    def is_complete(self) -> bool:
        return len(self.costs) == self.node_count * (self.node_count - 1)

    def walk_cost(self, walk: Ints) -> int:
        if walk.min() < 0 or walk.max() >= self.node_count:
            raise NotATour("it names a node that the graph does not have")
        wanted = walk[:-1] * self.node_count + walk[1:]
        arcs = np.searchsorted(self._keys, wanted)
        found = arcs < len(self._keys)
        found[found] = self._keys[arcs[found]] == wanted[found]
        if not found.all():
            step = found.argmin()
            raise NotATour(f"it takes the missing arc {walk[step] + 1} -> {walk[step + 1] + 1}")
        return int(self.costs[arcs].sum())

    def tour_cost(self, tour: Ints) -> int:
        require_each_once(tour, np.arange(self.node_count))
        return self.walk_cost(np.append(tour, tour[0]))

    def route_cost(self, stops: Ints, tour: Ints, path: Ints) -> int:
        """The cost of `path`, which must pass the stops in the order of `tour` and come back."""
        require_each_once(tour, stops)
        ahead = iter(path.tolist())
        if not all(stop in ahead for stop in tour.tolist()) or not path[0] == path[-1] == tour[0]:
            raise NotATour("its path does not pass the stops in order and return to the first")
        return self.walk_cost(path)

    def matrix(self, missing: int) -> Ints:
        matrix = np.full((self.node_count, self.node_count), missing, dtype=np.int64)
        matrix[self.tails, self.heads] = self.costs
        np.fill_diagonal(matrix, 0)
        return matrix

    def distances(self, stops: Ints) -> NDArray[np.float64]:
        """Shortest paths between all pairs of stops; infinite where there is none."""
        roads = csr_matrix((self.costs, (self.tails, self.heads)), shape=(self.node_count,) * 2)
        batches = np.array_split(stops, len(stops) // SOURCES_AT_ONCE + 1)
        return np.vstack([dijkstra(roads, indices=batch)[:, stops] for batch in batches])

    def arc_lines(self, prefix: str = "") -> str:
        """A line for each arc: the prefix, then tail, head and cost, with nodes counted from 1."""
        numbers = np.column_stack([self.tails + 1, self.heads + 1, self.costs]).ravel().tolist()
        return f"{prefix}%d %d %d\n" * len(self.costs) % tuple(numbers)

    def write(self, path: Path) -> None:
        path.write_text(f"p sp {self.node_count} {len(self.costs)}\n{self.arc_lines('a ')}")


def require_each_once(tour: Ints, nodes: Ints) -> None:
    if not np.array_equal(np.sort(tour), np.sort(nodes)):
        raise NotATour("it does not list each node or stop once")


def nodes_from_one(names: Sequence[int] | Sequence[str]) -> Ints:
    return np.array(names, dtype=np.int64) - 1


def write_nodes(path: Path, nodes: Ints) -> None:
    np.savetxt(path, nodes + 1, fmt="%d")


def read_graph(path: Path) -> Graph:
    """Reads DIMACS .gr, or TSPLIB .atsp (a full matrix) or .hcp (an edge list), gzipped or not."""
    text = (
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    ).decode()
    if header := re.search(r"^p sp (\d+) (\d+)", text, re.M):
        body = re.sub(r"\nc.*", "", text[header.end() :]).replace("a", "")
        arcs = _numbers(body, 3 * int(header[2])).reshape(-1, 3)
        return Graph(int(header[1]), arcs[:, 0] - 1, arcs[:, 1] - 1, arcs[:, 2])
    dimension = re.search(r"DIMENSION\s*:\s*(\d+)", text)
    section = re.search(r"EDGE_(WEIGHT|DATA)_SECTION([-\d\s]*)", text)
    if not dimension or not section:
        raise ValueError("it is neither a DIMACS arc list nor a TSPLIB matrix or edge list")
    n = int(dimension[1])
    if section[1] == "WEIGHT":
        return Graph.complete(_numbers(section[2], n * n).reshape(n, n))
    ends = nodes_from_one(section[2].partition("-1")[0].split()).reshape(-1, 2)
    return Graph(n, ends.ravel(), ends[:, ::-1].ravel(), np.ones(ends.size))


def _numbers(text: str, count: int) -> Ints:
    numbers = np.fromstring(text.strip(), dtype=np.int64, sep=" ")
    if len(numbers) != count:
        raise ValueError(f"its header promises {count} numbers, and it holds {len(numbers)}")
    return numbers
