"""Places on a network, from what users hold to the request, and back from a real server."""

import asyncio
import math
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import arctour
from arctour import InvalidRequestError, Place
from arctour.request import write_request
from arctour.v1 import solver_pb2 as pb

EXAMPLES = Path(__file__).parents[3] / "examples"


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


def metres(line):
    x, y = np.radians(line).T
    return 6_371_008.8 * np.hypot(np.diff(x) * np.cos(y[1:]), np.diff(y)).sum()


def test_a_route_on_a_map_adds_up_and_is_the_same_every_way_in():
    addresses = pd.read_csv(EXAMPLES / "addresses.csv")[:8].assign(service=60)
    route = arctour.solve(addresses, network=EXAMPLES / "town.osm")
    points = {point.place: (point.longitude, point.latitude) for point in route.waypoints}
    assert [leg.start for leg in route.legs] == route.tour
    for leg in route.legs:
        assert leg.geometry[0] + leg.geometry[-1] == pytest.approx(
            points[leg.start] + points[leg.end], abs=1e-6
        )
        assert leg.distance == pytest.approx(metres(leg.geometry), rel=0.01)
    assert route.distance == pytest.approx(metres(route.geometry), rel=0.01)
    assert route.finish == pytest.approx(route.duration + 8 * 60, abs=1)
    for given, point in zip(addresses.itertuples(), route.waypoints, strict=True):
        moved = metres([(given.longitude, given.latitude), points[given.name]])
        assert point.distance == pytest.approx(moved, abs=0.2)

    async def by_asyncio(target):
        async with arctour.AsyncClient(target) as client:
            (town,) = await client.networks()
            return town, await client.solve(addresses, network=town.name)

    with arctour.local_server(networks={"town": EXAMPLES / "town.osm"}) as client:
        town, other = asyncio.run(by_asyncio(client.target))
        job = client.jobs.submit(addresses, network="town")
        stored = client.jobs.watch(job).result(), client.jobs.get(job.id).solution
    for same in other, *stored:
        assert (same.legs, same.arrivals) == (route.legs, route.arrivals)
    west, south, east, north = town.bounds
    assert all(west <= x <= east and south <= y <= north for x, y in route.geometry)
    assert (town.profile, town.attribution) == ("car", route.attribution)


def test_a_private_network_is_read_again_once_its_file_changes(tmp_path):
    roads = tmp_path / "roads.csv"
    for cost in 1, 2:
        roads.write_text(f"from,to,cost\na,b,{cost}\nb,c,10\nc,a,100\n")
        os.utime(roads, (cost, cost))
        assert arctour.solve(["a", "c"], network=roads).cost == 110 + cost
    with pytest.raises(InvalidRequestError, match="No such file"):
        arctour.solve(["a"], network=tmp_path / "nowhere")
    roads.write_text("from,to,cost\na,b,far\n")
    with pytest.raises(arctour.ArctourError, match="roads.csv"):
        arctour.solve(["a"], network=roads)
