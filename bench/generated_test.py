import numpy as np

from bench.generated import near_legs
from bench.graph import Graph


def test_near_legs_join_each_node_to_its_nearest_fifth_both_ways():
    places = np.array([0, 1, 3, 10, 11, 13, 20, 21, 23, 50])
    graph = near_legs(Graph.complete(abs(places[:, None] - places)))
    assert graph.heads[graph.tails == 0].tolist() == [1, 2]
    assert graph.heads[graph.tails == 8].tolist() == [6, 7, 9]
    assert graph.costs[graph.tails == 9].tolist() == [29, 27]
