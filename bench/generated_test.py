import numpy as np

from bench.generated import joined_towns, near_legs
from bench.graph import Graph


def test_near_legs_join_each_node_to_its_nearest_fifth_both_ways():
    places = np.array([0, 1, 3, 10, 11, 13, 20, 21, 23, 50])
    graph = near_legs(Graph.complete(abs(places[:, None] - places)))
    assert graph.heads[graph.tails == 0].tolist() == [1, 2]
    assert graph.heads[graph.tails == 8].tolist() == [6, 7, 9]
    assert graph.costs[graph.tails == 9].tolist() == [29, 27]


def test_joined_towns_keep_their_roads_and_reach_each_other():
    town = Graph(3, [0, 1, 2], [1, 2, 0], [5, 6, 7]), np.array([0, 2])
    roads, stops = joined_towns([town] * 3, seed=1)
    assert stops.tolist() == [0, 2, 3, 5, 6, 8]
    assert roads.walk_cost(np.array([6, 7, 8, 6])) == 18
    assert len(roads.costs) == 3 * 3 + 3 * 2
    assert np.isfinite(roads.distances(stops)).all()
