"""OSRM's trip service, as its clients use it."""

import itertools
import json
import math
from pathlib import Path
from urllib.parse import quote

import osrm
import pytest
from shapely import LineString

from server.tests.grid_map import doors

DOORS = doors(6)


def text_of(points):
    return ";".join(f"{east},{north}" for east, north in points)


def decoded(polyline, decimals):
    """By Google's description of the format."""
    steps, groups = [], []
    for group in (ord(character) - 63 for character in polyline):
        groups.append(group & 31)
        if group < 32:
            bits = sum(each << 5 * i for i, each in enumerate(groups))
            steps.append(~(bits >> 1) if bits & 1 else bits >> 1)
            groups = []
    sums = zip(itertools.accumulate(steps[1::2]), itertools.accumulate(steps[::2]), strict=True)
    return [[east / 10**decimals, north / 10**decimals] for east, north in sums]


def order_of(answer):
    turns = [waypoint["waypoint_index"] for waypoint in answer["waypoints"]]
    return sorted(range(len(turns)), key=turns.__getitem__)


@pytest.fixture
def server(web, town):
    return web(f"--network=town={town}")


@pytest.fixture
def trip(server):
    def trip(query="", points=DOORS):
        status, answer = server.call("GET", f"/trip/v1/town/{text_of(points)}?{query}")
        assert (status, answer["code"]) == (200, "Ok"), answer
        return answer

    return trip


def test_an_unchanged_osrm_client_reads_it(server, trip, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with osrm.OsrmClient(f"http://{server.address}", default_profile="town") as client:
        answer = client.trip(DOORS, geometries="geojson", overview="full", source="first")
        with pytest.raises(Exception, match="steps"):
            client.trip(DOORS, steps=True)
    (route,) = answer.trips
    assert route.duration == trip()["trips"][0]["duration"] > 0
    assert len(route.legs) == 6
    assert route.distance == pytest.approx(sum(leg.distance for leg in route.legs))
    for waypoint, door in zip(answer.waypoints, DOORS, strict=True):
        assert waypoint.name.startswith("Row ") and waypoint.distance == pytest.approx(
            11.1, abs=0.1
        )
        assert math.dist(waypoint.location, door) == pytest.approx(1e-4, abs=2e-6)
        assert waypoint.location in route.geometry["coordinates"]


def test_each_choice_of_ends_gives_the_best_such_order(trip):
    legs = {
        (a, b): trip("roundtrip=false&source=first", [DOORS[a], DOORS[b]])["trips"][0]["weight"]
        for a, b in itertools.permutations(range(6), 2)
    }
    for closed, first, last in itertools.product([True, False], repeat=3):
        ends = f"source={'first' if first else 'any'}&destination={'last' if last else 'any'}"
        answer = trip(f"roundtrip={json.dumps(closed)}&{ends}&geometries=geojson&overview=full")
        weights = {
            order: [legs[leg] for leg in itertools.pairwise(order + order[:closed])]
            for order in itertools.permutations(range(6))
            if (order[0] == 0 or not first)
            # As in OSRM, a round trip that fixes only its destination starts there.
            and (order[0 if closed and not first else -1] == 5 or not last)
        }
        order, (route,) = order_of(answer), answer["trips"]
        assert [leg["weight"] for leg in route["legs"]] == pytest.approx(
            weights[tuple(order)], abs=0.11
        )
        assert route["weight"] == pytest.approx(min(map(sum, weights.values())), abs=0.6)
        line, points = route["geometry"]["coordinates"], answer["waypoints"]
        assert line[0] == points[order[0]]["location"]
        assert line[-1] == points[order[0 if closed else -1]]["location"]


def test_every_form_of_the_line_is_the_same_line(trip):
    def line(query):
        return trip(query)["trips"][0]["geometry"]

    full = line("geometries=geojson&overview=full")["coordinates"]
    assert decoded(line("geometries=polyline6&overview=full"), 6) == full
    assert LineString(decoded(line("overview=full"), 5)).equals_exact(LineString(full), 1e-5)
    simple = line("geometries=geojson")["coordinates"]
    assert (
        len(simple) < len(full) and LineString(simple).hausdorff_distance(LineString(full)) < 1e-5
    )
    legs = trip("overview=by_legs&geometries=geojson")["trips"][0]["legs"]
    assert [point for leg in legs for point in leg["geometry"]["coordinates"][1:]] == full[1:]
    bare = trip("overview=false&skip_waypoints=true")
    assert "geometry" not in bare["trips"][0] and "waypoints" not in bare
    assert (
        len(trip("geometries=geojson", DOORS[:1] * 2)["trips"][0]["geometry"]["coordinates"]) == 2
    )


def test_coordinates_may_be_a_polyline_or_be_escaped(server, trip):
    points = [(10.001, 50), (10.001, 50.002), (10.005, 50.002)]
    polyline, polyline6 = "_sdpHgi`|@oK??_X", "_gwj~AoelaR_|B??_yF"
    assert decoded(polyline, 5) == decoded(polyline6, 6) == [*map(list, points)]
    for text in (
        f"polyline({polyline})",
        quote(f"polyline6({polyline6})") + ".json",
        quote(text_of(points)),
        text_of(points) + ".json",
    ):
        answer = server.call("GET", f"/trip/v1/town/{text}?overview=full")[1]
        assert answer == trip("overview=full", points), text


def test_approaches_put_each_door_on_that_side(trip):
    # The doors are north of their streets, so with the kerb on the right one arrives going west.
    for approach, heading in ("curb", -1), ("opposite", 1):
        answer = trip(f"approaches={';'.join([approach] * 6)}&overview=by_legs&geometries=geojson")
        for leg in answer["trips"][0]["legs"]:
            before, door = leg["geometry"]["coordinates"][-2:]
            assert (door[0] - before[0]) * heading > 0


def test_errors_have_osrms_codes_and_name_the_cause(server, trip):
    two, far = "/trip/v1/town/" + text_of(DOORS[:2]), [DOORS[0], (11, 50)]
    for path, code, words in [
        ("/trip/v1/town", "InvalidUrl", "/trip/v1/NAME"),
        (two.replace("trip", "route"), "InvalidService", "trip"),
        (two.replace("v1", "v2"), "InvalidVersion", "v1"),
        (two.replace("town", "driving"), "InvalidValue", "it has town"),
        (two + ";7,95", "InvalidValue", "coordinate 2"),
        (two + ";nan,1", "InvalidValue", "coordinate 2"),
        (two + ";a%22,%ff", "InvalidQuery", 'a",'),
        ("/trip/v1/town/polyline(", "InvalidQuery", "polyline"),
        ("/trip/v1/town/polyline(~~~~~~~~~~~~~~~~~~??)", "InvalidQuery", "polyline"),
        ("/trip/v1/town/10,50", "InvalidOptions", "two"),
        (two + "?colour=red", "InvalidQuery", "colour"),
        (two + "?overview=some", "InvalidQuery", "overview"),
        (two + "?radiuses=5;x", "InvalidQuery", "radiuses"),
        (two + "?approaches=curb", "InvalidOptions", "approaches"),
        (two + "?radiuses=;5", "NoSegment", "coordinate 1"),
        ("/trip/v1/town/" + text_of(far), "NoSegment", "coordinate 1"),
        (two + "?steps=true", "NotImplemented", "steps"),
        (two + "?annotations=speed", "NotImplemented", "annotations"),
        (two + "?bearings=0,20;", "NotImplemented", "bearings"),
        (two + "?exclude=ferry", "InvalidValue", "exclude"),
        ("/trip/v1/town/" + text_of([(1, 1)] * 5001), "TooBig", "5000"),
    ]:
        status, error = server.call("GET", path)
        assert (status, error["code"]) == (400, code) and words in error["message"], (path, error)
    assert trip("radiuses=20;unlimited&hints=;&bearings=;", far)["waypoints"][1]["distance"] > 7e4


def test_it_passes_the_same_tokens_and_queue(web, town, tmp_path, endless):
    (tmp_path / "tokens").write_text("sesame\n")
    flags = "--workers=1", "--max-queue=0", f"--token-file={tmp_path}/tokens"
    server, token = web(f"--network=town={town}", *flags), {"Authorization": "Bearer sesame"}
    path = f"/trip/v1/town/{text_of(DOORS)}"
    for guarded in path, "/v1/networks", "/v1/networks/town/streets?bbox=9,49,11,51":
        assert server.call("GET", guarded)[0] == 401
        assert server.call("GET", guarded, **token)[0] == 200
    (job,) = server.call("GET", "/v1/jobs", **token)[1]["jobs"]
    assert job["options"]["untilSettled"]
    with server.open("POST", "/v1/stream", endless, **token):
        status, error = server.call("GET", path, **token)
    assert (status, error["code"]) == (503, "UNAVAILABLE")


def test_the_manuals_command(web, doc_sample, shell):
    server = web(f"--network=town={Path(__file__).parents[2]}/examples/town.osm")
    command = doc_sample("docs/http.md", "sh", "OSRM's trip service")
    answer = json.loads(shell(command.replace("localhost:8080", server.address)))
    assert len(answer["trips"][0]["legs"]) == 2
