"""Instances that `arctour generate` makes from a name."""

import re
import tempfile
from pathlib import Path

import numpy as np

from bench.graph import Graph
from bench.instance import BadInstance, Instance
from bench.solvers.arctour import Arctour

JUNCTIONS_A_STOP = 4
JUNCTIONS_A_CLUMP = 20
NEAR_SHARE = 0.2


def near_legs(complete: Graph) -> Graph:
    """The legs from each node to its nearest, and back."""
    costs = complete.matrix(missing=0)
    near = costs.argsort(axis=1, kind="stable").argsort(axis=1) <= NEAR_SHARE * len(costs)
    tails, heads = np.nonzero(near | near.T)
    return Graph(len(costs), tails, heads, costs[tails, heads])


def generate(arctour: Arctour, name: str, folder: Path) -> Instance:
    """Makes the instance unless it exists. README.md lists the names."""
    path = folder / f"{name}.gr"
    if re.fullmatch(r"near-\d+-[1-9]\d*-\d+", name):
        if not path.exists():
            matrix, _ = generate(arctour, name.replace("near", "doors"), folder).for_peers()
            near_legs(matrix).write(unfinished_path := path.with_suffix(".part"))
            unfinished_path.rename(path)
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
