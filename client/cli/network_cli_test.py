"""Places on a network, through the real programs."""

import csv
import json
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from client.cli.cli_test import ROADS, lines, run, server, solve, workplace  # noqa: F401

# A block of 400 m a side, driven one way round: 1 → 2 → 3 → 4 → 1, with a bend at 5.
CORNERS = {1: (0, 0), 2: (0, 0.0036), 3: (0.0036, 0.0036), 4: (0.0036, 0), 5: (0.0018, -0.001)}
BLOCK = [
    '<osm version="0.6">',
    *(f'<node id="{id}" lat="{lat}" lon="{20 + lon}"/>' for id, (lat, lon) in CORNERS.items()),
    '<way id="1">',
    *(f'<nd ref="{id}"/>' for id in (1, 2, 3, 4, 5, 1)),
    '<tag k="highway" v="residential"/><tag k="oneway" v="yes"/><tag k="name" v="Ring &amp; Co"/>',
    "</way></osm>",
]
DOORS = ["name,lat,lon", "Depot,0,20.001", "North,0.0036,20.002", "East,0.002,20.0037"]
ORDER = ["Depot", "East", "North"]


@pytest.fixture
def block():
    return [lines("doors.csv", *DOORS), "--network", lines("block.osm", *BLOCK)]


def test_a_route_follows_the_streets_in_every_format(block):
    names = ["r.csv", "r.geojson", "r.gpx", "r.svg"]
    answer = solve(*block, *(f"--output={name}" for name in names))
    assert answer["tour"] == ORDER
    assert answer["distance"] == pytest.approx(1659, abs=5) == sum(answer["leg_distances"])
    assert answer["duration"] == pytest.approx(answer["cost"]) == sum(answer["leg_durations"])
    assert [19.999, 0.0018] in answer["geometry"]
    assert answer["waypoints"][2]["snap_distance"] == pytest.approx(11, abs=0.5)
    rows = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    assert [float(row["leg_distance"]) for row in rows] == answer["leg_distances"]
    line = json.loads(Path("r.geojson").read_text())["features"][0]
    assert line["geometry"]["coordinates"] == answer["geometry"]
    assert len(ElementTree.parse("r.gpx").findall(".//{*}trkpt")) == len(answer["geometry"])
    picture = ElementTree.parse("r.svg")
    assert "OpenStreetMap" in "".join(picture.getroot().itertext())
    assert "L" in picture.find(".//*[@id='streets']/{*}path").get("d")
    text = run("solve", *block).stdout
    assert "East (Ring & Co)" in text and "1.7 km" in text


def test_check_prices_any_order_and_holds_it_to_the_rules(block):
    def cost(*order):
        return json.loads(run("check", *block, lines("tour", *order), "--json").stdout)["cost"]

    once_round = solve(*block)["cost"]
    assert cost(*ORDER) == cost(*ORDER[1:], ORDER[0]) == once_round
    assert cost("Depot", "North", "East") == pytest.approx(2 * once_round, abs=0.5)
    rules = ["--rules", lines("rules.csv", "node,after", "East,North")]
    assert "North" in run("check", *block, *rules, lines("tour", *ORDER), code=2).stderr
    assert solve(*block, *rules)["tour"] == ["Depot", "North", "East"]


def test_places_may_be_nodes_of_an_arc_list_whose_flags_go_to_it():
    roads = [lines("roads.csv", *ROADS.splitlines()), "--cost-column", 3]
    stops = [lines("stops.csv", "name,node", "Home,a", "Shop,c"), "--network", *roads]
    answer = solve(*stops)
    assert (answer["tour"], answer["cost"]) == (["Home", "Shop"], 6)
    assert solve(*stops, "--u-turn-cost", "inf")["cost"] == 10
    assert "no coordinates" in run("solve", *stops, "--output", "r.svg", code=1).stderr


def test_a_prepared_arc_list_keeps_its_unit_of_time():
    run("prepare", lines("roads.csv", "from,to,minutes", "a,b,6", "b,a,6"), "-o", "roads.network")

    def stops(start, due):
        rows = ["name,node,earliest,latest", f"Hub,a,{start},", f"Shop,b,,{due}"]
        return [lines("stops.csv", *rows), "--network", "roads.network"]

    assert solve(*stops("08:00", "08:06"))["arrivals"] == [8 * 3600, 8 * 3600 + 360]
    assert "before 08:06" in run("solve", *stops("08:00", "08:03"), "--json", code=3).stdout
    assert solve(*stops(480, 486))["arrivals"] == [480, 486]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--kerb", "left"], "need a --network"),
        (["--u-turn-cost", "-1"], "neither a number of 0 or more nor inf"),
        (["--network", "block.osm", "--undirected"], "arc list"),
        (["--network", "nowhere.osm"], "nowhere.osm"),
        (["--network", "block.osm", "--stops", "all"], "does not go with --network"),
    ],
)
def test_bad_flags_are_named(block, flags, message):
    assert message in run("solve", block[0], *flags, code=2).stderr


def test_a_server_lists_its_networks_and_solves_on_one_by_name(block):
    with server("--network=block=block.osm") as address:
        remote = ["--server", address]
        (listed,) = json.loads(run("networks", *remote, "--json").stdout)["networks"]
        assert (listed["name"], listed["cost_unit"]) == ("block", "seconds")
        assert run("networks", *remote).stdout.splitlines()[1].split()[:2] == ["block", "car"]
        answer = solve(block[0], "--network", "block", *remote)
        assert answer["geometry"] == solve(*block)["geometry"]
        assert "block" in run("solve", block[0], "--network", "other", *remote, code=2).stderr
