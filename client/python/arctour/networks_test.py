"""Places on a network, from what users hold to the request."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from arctour import InvalidRequestError, Place
from arctour.request import write_request
from arctour.v1 import solver_pb2 as pb


def problem_of(places, **options):
    problem = pb.Problem()
    write_request(places, {"network": "town"} | options, problem, pb.Options())
    return problem


@pytest.mark.parametrize(
    "places",
    [
        [7, 9],
        np.array([7, 9]),
        ["7", Place(9, node=9)],
        pd.DataFrame({"node": [7, 9]}),
    ],
)
def test_a_place_may_be_a_node(places):
    assert list(problem_of(places).places) == [pb.Place(name=name, node=name) for name in "79"]


def test_a_frame_may_mix_points_and_nodes_and_choose_a_kerb():
    columns = {"lat": [1.5, None], "lon": [2, None], "node": [None, 8], "kerb": ["Left", None]}
    frame = pd.DataFrame({"name": ["a", "b"], **columns})
    problem = problem_of(frame, kerb="right", u_turn_cost=math.inf)
    assert list(problem.places) == [
        pb.Place(name="a", latitude=1.5, longitude=2, kerb=pb.KERB_LEFT),
        pb.Place(name="b", node="8"),
    ]
    assert (problem.network, problem.kerb, problem.u_turn_cost) == ("town", pb.KERB_RIGHT, math.inf)


@pytest.mark.parametrize(
    ("places", "options", "message"),
    [
        ([(49.4, 8.7), (49.5, 8.7)], {}, "latitude first or last"),
        (nx.cycle_graph(3), {}, "give the places to visit"),
        ([7, Place("Mill")], {}, "'Mill' has no coordinates"),
        ([7], {"kerb": "near"}, "kerb is 'near'"),
        ([7], {"u_turn_cost": "high"}, "u_turn_cost is 'high'"),
        ([7], {"network": ""}, "give a name from client.networks"),
        ([Place("a", 1, 2)], {"network": None, "kerb": "left"}, "give network= too"),
    ],
)
def test_a_mistake_is_named(places, options, message):
    with pytest.raises(InvalidRequestError, match=message):
        problem_of(places, **options)
