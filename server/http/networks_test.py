"""Networks and rules over HTTP: the list, streets, uploads and results."""

import json

from server.tests.grid_map import BLOCK, SOUTH, WEST, doors

TABLE = "name,lon,lat\n" + "".join(f"D{i},{x},{y}\n" for i, (x, y) in enumerate(doors(5)))


def finished(server, answer):
    assert answer[0] == 200, answer
    path = f"/v1/jobs/{answer[1]['job']['id']}"
    server.open("GET", f"{path}/watch").read()
    return path, server.call("GET", f"{path}?includeOutline=true")[1]


def test_streets_within_a_box_are_geojson(web, town):
    server = web(f"--network=town={town}")
    (network,) = server.call("GET", "/v1/networks")[1]["networks"]
    everything = "bbox={west},{south},{east},{north}".format(**network["bounds"])

    def streets(query, name="town"):
        return server.call("GET", f"/v1/networks/{name}/streets?{query}")

    whole = streets(everything)[1]
    assert (whole["attribution"], whole["truncated"]) == (network["attribution"], False)
    assert len({feature["properties"]["name"] for feature in whole["features"]}) == 12
    assert streets("bbox=-400,-100,400,100")[1] == whole
    east, north = WEST + 1.5 * BLOCK, SOUTH + BLOCK
    (one,) = streets(f"bbox={east},{north - 1e-4},{east},{north + 1e-4}")[1]["features"]
    assert one["properties"] == {"name": 'Row 1 "<', "class": "street", "rank": 6, "oneway": False}
    assert sorted(one["geometry"]["coordinates"]) == [[10.002, 50.002], [10.004, 50.002]]
    few = streets(f"{everything}&limit=5")[1]
    assert few["truncated"] and {f["properties"]["class"] for f in few["features"]} == {"primary"}

    assert streets(everything, "city")[0] == 404
    for query in (
        "",
        "bbox=1,2,3",
        "bbox=3,2,1,4",
        "bbox=nan,1,2,3",
        f"{everything}&limit=0",
        "box=1",
    ):
        assert streets(query)[0] == 400, query


def test_an_upload_on_a_network_gives_a_trip_and_its_files(web, town):
    server = web(f"--network=town={town}")
    form = {"file": ("doors.csv", TABLE.encode()), "network": "town"}
    path, job = finished(server, server.upload(**form, u_turn_cost="inf", kerb="right"))
    outline, solution = job["outline"], job["solution"]
    assert [outline[key] for key in ("network", "uTurnCost", "kerb")] == [
        "town",
        "Infinity",
        "KERB_RIGHT",
    ]
    assert solution["cost"] > finished(server, server.upload(**form))[1]["solution"]["cost"]
    route = server.call("GET", f"{path}/result/route.json")[1]
    assert len(route["geometry"]) == len(solution["trip"]["line"]["x"]) > 5
    for ending, words in ("gpx", b"<trkpt"), ("svg", b"OpenStreetMap"), ("geojson", b"LineString"):
        assert words in server.open("GET", f"{path}/result/route.{ending}").read()

    read = server.upload("/v1/read", **form, u_turn_cost="inf", kerb="right")[1]
    again = server.call("POST", "/v1/solve", {"problem": read["problem"]})[1]["solution"]
    assert again["cost"] == solution["cost"]
    for wrong in {"network": str(town)}, {"kerb": "middle"}, {"u_turn_cost": "-1"}:
        assert server.upload(**form | wrong)[0] == 400


def test_an_upload_takes_rules_and_durations(web):
    server = web()
    arcs = b"from,to,km,minutes\na,b,1,10\nb,c,1,10\nc,a,1,10\na,c,2,5\nc,b,2,5\nb,a,2,5\n"
    form = {"file": ("arcs.csv", arcs), "cost_column": "km", "duration_column": "minutes"}
    path, job = finished(server, server.upload(**form, rules=("r.csv", b"node,latest\nc,7\n")))
    assert (job["solution"]["cost"], job["solution"]["arrivals"]) == (6, [0, 5, 10])
    assert job["outline"]["rules"][0]["latest"] == 7 and job["outline"]["durations"] == []
    assert json.load(server.open("GET", f"{path}/result/r.json"))["tour"] == ["a", "c", "b"]
    error = server.upload(**form, rules=("r.csv", b"node,latest\nz,7\n"))[1]
    assert "r.csv line 2" in error["message"]
