"""The exact answer, from HiGHS: the assignment problem, with subtours cut off as they appear."""

import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix, vstack
from scipy.sparse.csgraph import connected_components

from bench.graph import Graph, Ints
from bench.instance import Instance
from bench.journal import Run

SOLVED, INFEASIBLE = 0, 2  # Statuses of scipy.optimize.milp.


def solve(instance: Instance, seconds: float) -> Run:
    """The status is optimal, infeasible, or if time runs out no_tour_found."""
    graph, stops = instance.graph, instance.stops
    if stops is not None:
        distances = graph.distances(stops)
        if np.isinf(distances).any():
            return Run(status="infeasible")
        graph = Graph.complete(distances.astype(np.int64))
    return solve_graph(graph, seconds)


def solve_graph(graph: Graph, seconds: float) -> Run:
    started = time.monotonic()
    n, m = graph.node_count, len(graph.costs)
    if connected_components(_adjacency(n, graph.tails, graph.heads), connection="strong")[0] > 1:
        return Run(status="infeasible")
    ends = (csr_matrix((np.ones(m), (x, np.arange(m))), (n, m)) for x in (graph.tails, graph.heads))
    rules = [LinearConstraint(vstack(list(ends)), 1, 1)]
    if n > 2:  # Of an arc and its reverse, one at most: it spares many rounds.
        links = np.minimum(graph.tails, graph.heads) * n + np.maximum(graph.tails, graph.heads)
        link_of = np.unique(links, return_inverse=True)[1]
        rules.append(LinearConstraint(csr_matrix((np.ones(m), (link_of, np.arange(m)))), 0, 1))
    while (left := seconds - (time.monotonic() - started)) > 0:
        cover = milp(
            graph.costs,
            constraints=rules,
            integrality=np.ones(m),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "time_limit": left},
        )
        if cover.status == INFEASIBLE:
            return Run(status="infeasible")
        if cover.status != SOLVED:
            break
        chosen = cover.x > 0.5
        arcs = _adjacency(n, graph.tails[chosen], graph.heads[chosen])
        cycle_count, cycle_of = connected_components(arcs)
        if cycle_count == 1:
            cost, took = int(graph.costs[chosen].sum()), time.monotonic() - started
            return Run(trace=[(took, cost)], status="optimal", lower_bound=cost, seconds=took)
        # Fewer arcs lie inside each cycle's nodes than there are nodes.
        inside = np.flatnonzero(cycle_of[graph.tails] == cycle_of[graph.heads])
        entries = (np.ones(len(inside)), (cycle_of[graph.tails[inside]], inside))
        rows = csr_matrix(entries, (cycle_count, m))
        rules.append(LinearConstraint(rows, 0, np.bincount(cycle_of) - 1))
    return Run(status="no_tour_found")


def _adjacency(n: int, tails: Ints, heads: Ints) -> csr_matrix:
    return csr_matrix((np.ones(len(tails)), (tails, heads)), (n, n))
