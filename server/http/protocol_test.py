"""The corners of HTTP and of JSON, byte by byte."""

import gzip
import json
import resource
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest


def dial(address):
    host, port = address.split(":")
    return socket.create_connection((host, port), timeout=120)


def exchange(server, request):
    """All that the server says before it closes the connection."""
    with dial(server.address) as connection:
        connection.sendall(request)
        return connection.makefile("rb").read()


def post(head, body, version="1.1"):
    return f"POST /v1/solve HTTP/{version}\r\nHost: localhost\r\n{head}\r\n\r\n".encode() + body


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[0, 1, 2]", "[0, null, 1, 2]", "problem.tails[1]: null is not"),
        ('"costs"', '"costs": [9], "costs"', "problem.costs: the field comes a second time"),
        ('"costs"', '"node_count": 3, "costs"', "node_count: the field comes a second time"),
        ("[1, 2, 4]", "[[1, 2, 4]]", "problem.costs[0]: expected a single value"),
        ("}}", '}, "options": {"timeLimit": 5}}', 'options.timeLimit: "5" is not a duration'),
    ],
)
def test_a_body_and_a_file_get_the_same_verdict(web, triangle, tmp_path, old, new, words):
    text = json.dumps(triangle).replace(old, new)
    status, error = web().call("POST", "/v1/solve", text)
    assert status == 400 and words in error["message"]
    (tmp_path / "request.json").write_text(text)
    done = subprocess.run(["arctour", "solve", tmp_path / "request.json"], capture_output=True)
    assert done.returncode == 2 and words in done.stderr.decode()


def test_durations_and_enums_may_be_written_as_protobufs_own_parser_takes_them(web, triangle):
    options = {"timeLimit": {"seconds": 5, "nanos": 500_000_000}, "algorithm": "2"}
    taken = web().call("POST", "/v1/jobs", triangle | {"options": options})[1]["job"]["options"]
    assert (taken["timeLimit"], taken["algorithm"]) == ("5.500s", "ALGORITHM_TS_SAG")


def test_a_body_may_be_as_loose_as_protobufs_own_parser_allows(web):
    server = web()
    loose = """{problem: {'nodeCount': 3, tails : [0, 1, 2,], "heads": [1, 2, 0 , ],
        costs: [1e0, 2, 4], labels: ['a "b", ]', 'it\\'s: \\u00e9', "\t'c'",], open: false,},}"""
    job = server.call("POST", "/v1/jobs", loose)[1]["job"]
    outline = server.call("GET", f"/v1/jobs/{job['id']}?includeOutline=true")[1]["outline"]
    assert (job["arcCount"], outline["labels"]) == ("3", ['a "b", ]', "it's: é", "\t'c'"])
    assert (
        "tails[1]: null"
        in server.call("POST", "/v1/solve", loose.replace("0,", "0, null,", 1))[1]["message"]
    )
    for broken in loose.replace("0, 1", "0,, 1"), loose[:-20], loose.replace("false", "no"):
        assert server.call("POST", "/v1/solve", broken)[0] == 400


def test_a_query_names_each_field_once(web):
    server = web()
    for path in "/v1/jobs?pageSize=1&pageSize=2", "/v1/jobs/a?jobId=b":
        status, error = server.call("GET", path)
        assert status == 400 and "second time" in error["message"]
    assert "JobState" in server.call("GET", "/v1/jobs?state=ASLEEP")[1]["message"]
    assert server.call("GET", "/v1/jobs?state=JOB_STATE_DONE&page_size=1")[0] == 200


def test_head_gives_what_get_does_without_the_body(web, endless):
    server = web()
    job = server.call("POST", "/v1/jobs", endless)[1]["job"]["id"]
    connection = server.connect()
    for path, status, kind in [
        ("/v1/jobs", 200, "application/json"),
        (f"/v1/jobs/{job}/watch", 200, "text/event-stream"),
        ("/v1/jobs/none", 404, "application/json"),
        ("/v1/solve", 405, "application/json"),
        ("/", 200, "text/html; charset=utf-8"),
    ]:
        connection.request("HEAD", path)
        with connection.getresponse() as answer:  # A body would spoil the next answer.
            assert (answer.status, answer.headers["Content-Type"]) == (status, kind)


def test_an_absolute_target_is_served_by_its_own_host(web):
    server = web()
    assert (
        server.call("GET", f"http://{server.address}/v1/jobs?pageSize=1", Host="a.test")[0] == 200
    )
    assert server.call("GET", "http://rebound.test/v1/jobs", Host="localhost")[0] == 403
    with server.open("GET", "HTTP://localhost") as page:
        assert b"<title>arctour" in page.read()


def test_only_http_1_1_is_told_to_continue(web, triangle):
    server, body = web(), json.dumps(triangle).encode()
    head = f"Expect: 100-continue\r\nConnection: close\r\nContent-Length: {len(body)}"
    assert exchange(server, post(head, body)).startswith(
        b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200"
    )
    assert exchange(server, post(head, body, "1.0")).startswith(b"HTTP/1.1 200")


def test_a_gzipped_body_is_unpacked_within_the_limit(web, triangle):
    server, text = web("--max-request-bytes=100000"), json.dumps(triangle).encode()

    def solve(body, coding="gzip"):
        status, answer = server.call("POST", "/v1/solve", body, Content_Encoding=coding)
        return status, answer.get("message") or answer["solution"]["cost"]

    assert solve(gzip.compress(text)) == solve(gzip.compress(text), "identity") == (200, 7)
    assert solve(gzip.compress(text[:9]) + gzip.compress(text[9:])) == (200, 7)
    assert solve(gzip.compress(text.ljust(100_000))) == (200, 7)
    status, message = solve(gzip.compress(text.ljust(100_001)))
    assert status == 413 and "--max-request-bytes" in message
    assert solve(gzip.compress(gzip.compress(text.ljust(10_000_000))))[0] == 413
    for broken in text, gzip.compress(text)[:-3]:
        assert solve(broken) == (400, "the body is not valid gzip, or is cut short")
    assert solve(text, "br")[0] == 415


@pytest.mark.parametrize(
    ("head", "version", "status"),
    [
        ("Transfer-Encoding: gzip", "1.1", b"400"),
        ("Transfer-Encoding: identity\r\nContent-Length: 0", "1.1", b"400"),
        ("Transfer-Encoding: chunked\r\nContent-Length: 0", "1.1", b"400"),
        ("Transfer-Encoding: chunked\r\nConnection: keep-alive", "1.0", b"400"),
        ("Transfer-Encoding: gzip, chunked", "1.1", b"501"),
    ],
)
def test_a_body_of_unknown_length_is_never_taken_for_a_request(web, head, version, status):
    answer = exchange(web(), post(head, b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", version))
    assert answer.split()[1] == status and answer.count(b"Content-Length:") == 1


def test_pipelined_requests_are_answered_in_turn(web, triangle):
    body = json.dumps(triangle).encode()
    length = f"Content-Length: {len(body)}"
    answer = exchange(web(), post(length, body) * 2 + post(f"{length}\r\nConnection: close", body))
    assert answer.count(b'"cost":7') == 3


def test_idle_connections_and_open_streams_take_no_threads_and_little_memory(web):
    def usage():
        lines = Path(f"/proc/{server.server.process.pid}/status").read_text().splitlines()
        status = {line.split(":")[0]: line.split()[-2:] for line in lines}
        return int(status["Threads"][-1]), int(status["VmRSS"][0]) * 1024

    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if most_files < 6000:
        pytest.skip("too few files may be open")
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    server = web("--workers=1")
    # TS-SAG takes all its time on this band of links, and no more memory as it goes.
    links = [(node, (node + step) % 1000) for node in range(1000) for step in (1, 2, 5, -1, -2, -5)]
    tails, heads = zip(*links, strict=True)
    problem = {"nodeCount": 1000, "tails": tails, "heads": heads, "initialTour": [*range(1000)]}
    problem["costs"] = [tail * head % 97 for tail, head in links]
    options = {"timeLimit": "600s", "algorithm": "ALGORITHM_TS_SAG"}
    job = server.call("POST", "/v1/jobs", {"problem": problem, "options": options})[1]["job"]["id"]
    with ExitStack() as stack:

        def watch():
            events = server.events(stack.enter_context(server.open("GET", f"/v1/jobs/{job}/watch")))
            assert any("improvement" in event for event in events)

        watch()
        threads, memory = usage()
        for _ in range(500):
            watch()
        for port in ["http"] * 4500 + ["admin"] * 500:
            stack.enter_context(dial(server.server.facts[port]))
        assert server.call("GET", "/v1/jobs")[0] == server.server.get("/readyz")[0] == 200
        assert server.server.metric("arctour_calls_open") == 501
        print(f"{usage()[0] - threads} more threads, {(usage()[1] - memory) / 1e6:.1f} MB more")
        assert usage()[0] <= threads and usage()[1] - memory < 50e6
