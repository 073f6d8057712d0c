import gzip

import numpy as np
import pytest

from bench.graph import Graph, NotATour, read_graph

# A square with a dearer twin of one arc, a loop, and a free way back from 1 to 0.
SQUARE = Graph(4, [0, 0, 1, 2, 3, 2, 1], [1, 1, 2, 3, 0, 2, 0], [9, 1, 2, 3, 4, 7, 0])


def arcs(graph):
    return np.column_stack([graph.tails, graph.heads, graph.costs]).tolist()


def test_a_tour_costs_the_cheapest_of_parallel_arcs():
    assert SQUARE.tour_cost(np.array([2, 3, 0, 1])) == 10


@pytest.mark.parametrize(
    ("tour", "reason"),
    [
        ([1, 0, 3, 2], "missing arc 1 -> 4"),
        ([3, 2, 1, 0], "missing arc 4 -> 3"),
        ([0, 1], "each node"),
        ([0, 1, 0, 1], "each node"),
        ([], "each node"),
    ],
)
def test_what_is_no_tour_is_refused(tour, reason):
    with pytest.raises(NotATour, match=reason):
        SQUARE.tour_cost(np.array(tour))


def test_a_route_must_pass_its_stops_in_order_and_return():
    stops, path = np.array([0, 1, 3]), np.array([0, 1, 2, 3, 0])
    assert SQUARE.route_cost(stops, stops, path) == 10
    for tour, driven in [([0, 3, 1], path), (stops, path[:-1]), (stops, np.array([0, 1, 3, 0]))]:
        with pytest.raises(NotATour):
            SQUARE.route_cost(stops, np.array(tour), driven)


def test_shortest_paths_take_arcs_that_cost_nothing():
    assert SQUARE.distances(np.array([0, 1, 3])).tolist() == [[0, 1, 6], [0, 0, 5], [4, 5, 0]]


def test_a_written_graph_reads_back(tmp_path):
    SQUARE.write(tmp_path / "square.gr")
    assert arcs(read_graph(tmp_path / "square.gr")) == arcs(SQUARE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c a pair\np sp 2 2\nc a note\na 2 1 7\na 1 2 5\n", [[0, 1, 5], [1, 0, 7]]),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n 9999 5\n7\n9999\nEOF\n", [[0, 1, 5], [1, 0, 7]]),
        ("DIMENSION : 2\nEDGE_DATA_SECTION\n2 1\n-1\nEOF\n", [[0, 1, 1], [1, 0, 1]]),
    ],
)
def test_each_format_is_read_gzipped(tmp_path, text, expected):
    (tmp_path / "pair.gz").write_bytes(gzip.compress(text.encode()))
    assert arcs(read_graph(tmp_path / "pair.gz")) == expected


def test_a_truncated_file_is_refused(tmp_path):
    (tmp_path / "cut.gr").write_text("p sp 2 2\na 1 2 5\n")
    with pytest.raises(ValueError, match="promises 6 numbers"):
        read_graph(tmp_path / "cut.gr")
