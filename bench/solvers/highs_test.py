import contextlib
import itertools
import math

import numpy as np

from bench import small_graphs
from bench.graph import NotATour
from bench.solvers.highs import solve_graph


def brute_force(graph):
    best = math.inf
    for order in itertools.permutations(range(1, graph.node_count)):
        with contextlib.suppress(NotATour):
            best = min(best, graph.tour_cost(np.array([0, *order])))
    return best


def test_highs_agrees_with_brute_force():
    statuses = set()
    for seed, family in itertools.product(range(10), ["oneway", "twoway", "knn"]):
        graph = small_graphs.FAMILIES[family](np.random.default_rng(seed), 6)
        run = solve_graph(graph, 600)
        assert run.cost == brute_force(graph)
        statuses.add(run.status)
    assert statuses == {"optimal", "infeasible"}
