"""Jobs and uploads over HTTP, and the commands of docs/http.md."""

import gzip
import json

RING = b"from,to,cost\na,b,1\nb,=c,2\n=c,a,4\n"


def result_of(server, answer):
    status, body = answer
    assert status == 200, body
    with server.open("GET", f"/v1/jobs/{body['job']['id']}/watch") as stream:
        return [*server.events(stream)][-1]["result"]


def test_the_manuals_commands(web, doc_sample, shell, tmp_path):
    server = web()

    def run(commands):
        return shell(commands.replace("localhost:8080", server.address))

    calls = doc_sample("docs/http.md", "sh", "HTTP")
    solve, stream = map(run, calls.splitlines())
    upload = run(doc_sample("docs/http.md", "sh", "Uploads"))
    assert json.loads(solve)["solution"]["cost"] == 9
    assert json.loads(stream.split("data: ")[-1])["result"]["tour"] == [0, 1, 2, 3]
    assert '"result"' in upload
    assert len((tmp_path / "route.csv").read_text().splitlines()) == 1 + 120


def test_a_job_is_submitted_listed_cancelled_and_deleted(web, endless, triangle):
    server = web()
    result_of(server, server.call("POST", "/v1/jobs", triangle))
    job = server.call("POST", "/v1/jobs", endless)[1]["job"]["id"]
    path = f"/v1/jobs/{job}"
    events = server.events(server.open("GET", f"{path}/watch"))
    best = next(event["improvement"] for event in events if "improvement" in event)
    page = server.call("GET", "/v1/jobs?pageSize=1")[1]
    assert [each["id"] for each in page["jobs"]] == [job] and page["nextPageToken"]
    assert server.call("GET", "/v1/jobs?pageSize=many")[0] == 400
    assert server.call("GET", f"{path}/result/route.csv")[0] == 409
    assert server.call("POST", f"{path}/cancel")[0] == 200
    assert [*events][-1]["result"]["cost"] <= best["cost"]
    assert server.call("GET", f"{path}?includeOutline=true")[1]["outline"]["nodeCount"] == 20_000
    assert server.call("DELETE", path) == (200, {})
    assert server.call("GET", path)[0] == server.call("GET", f"{path}/watch")[0] == 404


def test_an_upload_is_read_as_the_command_line_reads_it(web):
    server = web()
    packed = server.upload(file=("ring;1.csv.gz", gzip.compress(RING)), start="b", open="true")
    assert result_of(server, packed)["cost"] == 6
    results = f"/v1/jobs/{packed[1]['job']['id']}/result"
    assert server.call("GET", f"{results}/route.json")[1]["tour"] == ["b", "=c", "a"]
    assert b"'=c" in server.open("GET", f"{results}/route.csv").read()
    assert server.call("GET", f"{results}/route.svg")[1]["message"] == "the job has no coordinates"
    both_ways = server.upload(file=("r.csv", RING), stops=("s.txt", b"a\nb\n"), undirected="true")
    assert result_of(server, both_ways)["cost"] == 2


def test_files_are_read_into_a_request_that_can_be_changed_and_solved(web):
    server = web("--store=off")
    table = b"name,lat,lon,phone\nDepot,0,0,1\nB,0,2,2\n"
    status, read = server.upload("/v1/read", file=("stops.csv", table), open="true", start="Depot")
    assert status == 200 and isinstance(read.pop("notes"), list)
    assert [place["name"] for place in read["problem"]["places"]] == ["Depot", "B"]
    read["problem"]["places"].append({"name": "Between", "latitude": 0, "longitude": 1})
    assert server.call("POST", "/v1/solve", read)[1]["solution"]["tour"] == [0, 2, 1]
    assert server.server.metric("arctour_solve_seconds_count") == 1
    assert "line 3" in server.upload("/v1/read", file=("s.csv", table[:-4] + b"x,2"))[1]["message"]


def test_a_small_file_may_hold_a_large_problem_within_the_limits(web):
    def matrix(count):
        head = f"TYPE: ATSP\nDIMENSION: {count}\nEDGE_WEIGHT_SECTION\n"
        return "ones.atsp.gz", gzip.compress((head + ("1 " * count + "\n") * count).encode())

    server = web("--max-arcs=200000")
    job = server.upload(file=matrix(400), options='{"iterationLimit": 0}')[1]["job"]
    assert (job["arcCount"], job["options"]["iterationLimit"]) == (str(400 * 399), "0")
    status, error = server.upload(file=matrix(500))
    assert status == 413 and "200000" in error["message"]
    status, error = web("--memory-budget=128MiB").upload(file=matrix(3000))
    assert status == 413 and "--memory-budget" in error["message"]


def test_a_bad_upload_is_told_why(web):
    server, ring = web(), ("r.csv", RING)
    for fields, words in [
        ({"file": ("roads.csv", RING + b"a,=c,12 km\n")}, "roads.csv line 5"),
        ({"file": ring, "stops": ("stops.txt", b"a\nz\n")}, "stops.txt line 2"),
        ({"file": ring, "start": "z"}, "start: "),
        ({"file": ring, "opne": "true"}, 'no field "opne"'),
        ({"file": ring, "open": "yes"}, 'open cannot be "yes"'),
        ({"file": ring, "options": '{"timeLimit": 5}'}, "not a duration"),
        ({"open": "true"}, 'no field "file"'),
    ]:
        status, error = server.upload(**fields)
        assert status == 400 and words in error["message"], error
    assert "multipart" in server.call("POST", "/v1/upload", RING)[1]["message"]
    cut = server.call(
        "POST", "/v1/upload", "--x\r\n", Content_Type="multipart/form-data;boundary=x"
    )
    assert "cut short" in cut[1]["message"]
