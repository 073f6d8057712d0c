"""An instance: a graph file, and its stops if a .stops file of the same name lies beside it."""

import re
import time
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from bench.graph import Graph, Ints, nodes_from_one, read_graph

FILE_NAME = re.compile(r"(.+)\.(gr|atsp|hcp)(\.gz)?")
# Runs come instance by instance, so few need stay in memory.
INSTANCES_IN_MEMORY = 4


class BadInstance(Exception):
    pass


@dataclass(frozen=True)
class Instance:
    path: Path

    @property
    def name(self) -> str:
        return FILE_NAME.sub(r"\1", self.path.name)

    @property
    def family(self) -> str:
        """The letters that the name starts with; all of TSPLIB's matrices are one family."""
        letters = re.split(r"[^a-zA-Z]", self.name)[0]
        return "tsplib" if ".atsp" in self.path.suffixes and letters != "ortec" else letters

    @property
    def stops_path(self) -> Path | None:
        path = self.path.with_name(f"{self.name}.stops")
        return path if path.exists() else None

    @property
    def stops(self) -> Ints | None:
        path = self.stops_path
        return np.unique(nodes_from_one(path.read_text().split())) if path else None

    @property
    def graph(self) -> Graph:
        return _graph(self.path)

    @property
    def size(self) -> int:
        """How many nodes a tour lists."""
        stops = self.stops
        return self.graph.node_count if stops is None else len(stops)

    def for_peers(self) -> tuple[Graph, float]:
        """The graph for a solver with no notion of stops, and the seconds it took to make."""
        return _matrix_of_stops(self) if self.stops_path else (self.graph, 0.0)


@lru_cache(INSTANCES_IN_MEMORY)
def _graph(path: Path) -> Graph:
    try:
        return read_graph(path)
    except ValueError as error:
        raise BadInstance(f"{path}: {error}") from error


@lru_cache(INSTANCES_IN_MEMORY)
def _matrix_of_stops(instance: Instance) -> tuple[Graph, float]:
    roads, stops = instance.graph, instance.stops
    assert stops is not None
    started = time.thread_time()
    distances = roads.distances(stops)
    seconds = time.thread_time() - started
    if np.isinf(distances).any():
        raise BadInstance(f"{instance.stops_path}: some stop cannot be reached from another")
    return Graph.complete(distances.astype(np.int64)), seconds


def instances_in(folder: Path) -> list[Instance]:
    """Those in the folder and below it, by name, with numbers in rising order."""
    found = [Instance(path) for path in folder.rglob("*") if FILE_NAME.fullmatch(path.name)]
    if not found:
        raise BadInstance(f"{folder} holds no .gr, .atsp or .hcp file")
    return sorted(found, key=lambda one: re.sub(r"\d+", lambda x: x[0].zfill(12), one.name))
