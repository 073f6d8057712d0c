"""Instances that `arctour generate` makes from a name."""

import math
import re
import tempfile
from itertools import combinations
from pathlib import Path

import numpy as np

from bench.graph import Graph, Ints, write_nodes
from bench.instance import BadInstance, Instance
from bench.solvers.arctour import Arctour

JUNCTIONS_A_STOP = 4
JUNCTIONS_A_CLUMP = 20
NEAR_SHARE = 0.2
# Towns lie in a square that is about this many times as wide as each of them.
TOWNS_ACROSS = 10


def near_legs(complete: Graph) -> Graph:
    """The legs from each node to its nearest, and back."""
    costs = complete.matrix(missing=0)
    near = costs.argsort(axis=1, kind="stable").argsort(axis=1) <= NEAR_SHARE * len(costs)
    tails, heads = np.nonzero(near | near.T)
    return Graph(len(costs), tails, heads, costs[tails, heads])


def joined_towns(towns: list[tuple[Graph, Ints]], seed: int) -> tuple[Graph, Ints]:
    """The towns' roads and stops as one, with a straight road between a stop of each two."""
    random = np.random.default_rng(seed)
    firsts = np.cumsum([0] + [roads.node_count for roads, _ in towns])
    arcs = [
        (roads.tails + first, roads.heads + first, roads.costs)
        for (roads, _), first in zip(towns, firsts, strict=False)
    ]
    stops = [own + first for (_, own), first in zip(towns, firsts, strict=False)]
    width = towns[0][0].costs.mean() * np.sqrt(firsts[1])
    centres = random.uniform(0, TOWNS_ACROSS * width, (len(towns), 2))
    for one, other in combinations(range(len(towns)), 2):
        ends = np.array([random.choice(stops[one]), random.choice(stops[other])])
        arcs.append((ends, ends[::-1], np.full(2, int(math.dist(centres[one], centres[other])))))
    return Graph(int(firsts[-1]), *np.hstack(arcs)), np.concatenate(stops)


def write_whole(graph: Graph, path: Path) -> None:
    """A run that is cut off leaves no file that a later one would take for the instance."""
    graph.write(unfinished := path.with_suffix(".part"))
    unfinished.rename(path)


def generate(arctour: Arctour, name: str, folder: Path) -> Instance:
    """Makes the instance unless it exists. README.md lists the names."""
    path = folder / f"{name}.gr"
    if re.fullmatch(r"near-\d+-[1-9]\d*-\d+", name):
        if not path.exists():
            matrix, _ = generate(arctour, name.replace("near", "doors"), folder).for_peers()
            write_whole(near_legs(matrix), path)
        return Instance(path)
    if parts := re.fullmatch(r"towns-(\d+)-([1-9]\d?)-(\d+)", name):
        if not path.exists():
            size, count, seed = map(int, parts.groups())
            names = (f"stops-{size // count}-{100 * seed + town}" for town in range(count))
            towns = [generate(arctour, town, folder) for town in names]
            roads, all_stops = joined_towns([(t.graph, np.asarray(t.stops)) for t in towns], seed)
            write_nodes(path.with_suffix(".stops"), all_stops)
            write_whole(roads, path)
        return Instance(path)
    options: list[object]
    if parts := re.fullmatch(r"(oneway|twoway|knn)-(\d+)-(\d+)-(\d+)", name):
        options = [parts[1], "--nodes", parts[2], "--degree", parts[3], "--seed", parts[4]]
    elif parts := re.fullmatch(r"stops-(\d+)-(\d+)", name):
        options = ["town", "--nodes", JUNCTIONS_A_STOP * int(parts[1]), "--seed", parts[2]]
        options += ["--stops", parts[1]]
    elif parts := re.fullmatch(r"doors-(\d+)-([1-9]\d*)-(\d+)", name):
        junctions = JUNCTIONS_A_CLUMP * (1 + int(parts[1]) // int(parts[2]))
        options = ["doors", "--nodes", junctions, "--stops", parts[1], "--degree", parts[2]]
        options += ["--seed", parts[3]]
    else:
        raise BadInstance(
            f'"{name}" is not a folder, a .gr, .atsp or .hcp file, or a name such as'
            " oneway-1000-10-1, twoway-1000-10-1, knn-1000-10-1, stops-500-1 or doors-200-8-1"
        )
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as unfinished:
            graph = Path(unfinished, path.name)
            arctour.call("generate", *options, "--output", graph)
            for stops in graph.parent.glob("*.stops"):
                stops.rename(folder / stops.name)
            graph.rename(path)
    return Instance(path)
