import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from arctour import Graph, InvalidRequestError
from arctour.request import write_request
from arctour.v1 import solver_pb2 as pb

RING = [(0, 1, 1.5), (1, 2, 0.0), (2, 3, 4.0), (3, 0, 2.0)]
TAILS, HEADS, COSTS = map(np.array, zip(*RING, strict=True))


def arcs_of(data, weight=None):
    graph = Graph.of(data, weight)
    rows = zip(graph.tails, graph.heads, graph.costs, strict=True)
    return [(graph.labels[tail], graph.labels[head], cost) for tail, head, cost in rows]


def dense_ring(missing):
    matrix = np.full((4, 4), missing)
    matrix[TAILS, HEADS] = COSTS
    return matrix


def networkx_of(kind, arcs, weight="weight"):
    graph = kind()
    graph.add_weighted_edges_from(arcs, weight)
    return graph


@pytest.mark.parametrize(
    "data",
    [
        RING,
        iter(RING),
        (TAILS, HEADS, COSTS),
        (TAILS.astype(np.uint64), HEADS, COSTS),
        np.array(RING),
        dense_ring(np.inf),
        dense_ring(np.nan),
        sparse.csr_array((COSTS, (TAILS, HEADS))),
        sparse.coo_matrix((COSTS, (TAILS, HEADS))),
        pd.DataFrame(RING, columns=["From", "To", "Cost"]),
        pd.DataFrame(RING, columns=["source", "target", "weight"]),
        pd.DataFrame(dense_ring(np.nan))[[3, 1, 0, 2]],
        networkx_of(nx.DiGraph, RING),
        networkx_of(nx.MultiDiGraph, RING, "length"),
        Graph.from_arrays(TAILS.tolist(), HEADS.tolist(), COSTS.tolist()),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_kind_of_input_gives_the_same_arcs_and_plain_labels(data):
    arcs = arcs_of(data)
    assert arcs == RING
    assert {type(end) for arc in arcs for end in arc[:2]} == {int}


def test_labels_of_mixed_types_stay_apart():
    arcs = [(1, "1", 1), ("1", (2, 3), 2), ((2, 3), 2**70, 3), (2**70, 1, 4)]
    assert arcs_of(arcs) == arcs
    assert arcs_of(pd.DataFrame(arcs, columns=["u", "v", "cost"])) == arcs
    assert arcs_of((np.array([1]), np.array(["1"]), np.array([2]))) == [(1, "1", 2)]


def test_large_integer_labels_are_not_rounded_by_the_costs_beside_them():
    arcs = [(2**60 + 1, 2**60 + 2, 0.5)]
    assert arcs_of(pd.DataFrame(arcs, columns=["u", "v", "length"])) == arcs


def test_an_undirected_edge_is_two_arcs_and_a_bare_one_costs_one():
    assert arcs_of(nx.Graph([("a", "b")])) == [("a", "b", 1), ("b", "a", 1)]


def test_an_osmnx_graph_keeps_its_parallel_edges_lone_nodes_and_places():
    roads = nx.MultiDiGraph(crs="epsg:4326")
    roads.add_nodes_from((node, {"x": 13 + node, "y": 52}) for node in (7, 8, 9))
    roads.add_edges_from([(7, 8, {"length": 9, "time": 1}), (7, 8, {"length": 5, "time": 2})])
    assert arcs_of(roads) == [(7, 8, 9), (7, 8, 5)]
    assert arcs_of(roads, "time") == [(7, 8, 1), (7, 8, 2)]
    graph = Graph.of(roads)
    assert graph.labels == [7, 8, 9]
    assert graph.geographic
    assert graph.coordinates.tolist() == [[20, 52], [21, 52], [22, 52]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("roads.csv", "a str is not a graph"),
        ([(0, 1, 1), (1, 0)], r"arc 1 is \(1, 0\)"),
        ([(0, 1, "12 km")], "not a number.*12 km"),
        ([([0], 1, 1)], "hashable"),
        ([(float("nan"), 1, 1)], "NaN"),
        ((TAILS, HEADS, COSTS[:2]), r"shapes are \(4,\), \(4,\) and \(2,\)"),
        ((TAILS, HEADS, TAILS.astype("timedelta64[s]")), "real numbers"),
        (np.ones((3, 3)), "three arcs or a cost matrix"),
        (np.ones((4, 5)), "must be square"),
        (pd.DataFrame(RING, columns=["a", "b", "cost"]), "no 'tail' column"),
        (pd.DataFrame([("a", None, 1)], columns=["u", "v", "cost"]), "'v' is empty in row 0"),
        (nx.DiGraph([(0, 1, {"weight": 1}), (1, 0, {})]), "from 1 to 0 has no 'weight'"),
        (nx.DiGraph([(0, 1, {"minutes": 1})]), r"weight= which of \['minutes'\]"),
    ],
)
def test_bad_input_is_named(data, message):
    with pytest.raises(InvalidRequestError, match=message):
        Graph.of(data)


@pytest.mark.parametrize(
    "wrap",
    [
        lambda *columns: columns,
        lambda *columns: np.stack(columns, axis=1),
        lambda tails, heads, costs: sparse.coo_array((costs, (tails, heads))),
        lambda t, h, c: pd.DataFrame({"u": t.astype(str), "v": h.astype(str), "cost": c}),
    ],
    ids=["columns", "table", "sparse", "frame"],
)
def test_no_python_loop_runs_over_the_arcs(wrap):
    count = 200_000
    tails, heads = np.random.default_rng(1).integers(100, size=(2, count))
    data, problem, steps = wrap(tails, heads, np.ones(count)), pb.Problem(), []

    def trace(*_):
        steps.append(None)
        return trace

    sys.settrace(trace)
    try:
        write_request(data, {}, problem, pb.Options())
    finally:
        sys.settrace(None)
    assert len(problem.costs) == count
    assert len(steps) < count / 10
