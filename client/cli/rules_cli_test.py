"""Rules through the real programs: the itinerary, `check`, and a server too old for them."""

import csv
import json
import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import grpc
import pytest

from client.cli.cli_test import EXAMPLES, lines, run, server, solve, workplace  # noqa: F401

DAY = [EXAMPLES / "deliveries.csv", "--stops", "all", "--rules", EXAMPLES / "deliveries-rules.csv"]
# 007 is six minutes from the depot, so it cannot be served by 08:05.
ORDER = ["Depot", "Harbour, gate 2", "Café Müller", "Old mill road"]
# From a to c there are two ways that cost 2, and the one via d is the quicker.
TIMED = "from,to,cost,time\na,b,1,5\nb,c,1,5\na,d,1,9\na,d,1,2\na,d,3,1\nd,c,1,2\nc,a,4,1\n"


def test_the_itinerary_has_clock_times_and_what_is_skipped():
    answer = solve(*DAY, "--output", "day.csv")
    assert (answer["tour"], answer["skipped"], answer["cost"]) == (ORDER, ["007"], 68.25)
    assert answer["arrivals"] == [8 * 3600 + 60 * minutes for minutes in (0, 13, 31, 60)]
    rows = list(csv.DictReader(Path("day.csv").read_text().splitlines()))
    mill = [rows[3][column] for column in ("arrival", "waiting", "slack")]
    assert mill == ["09:00:00", "00:15:45", "00:30:00"]
    assert (rows[4]["node"], rows[4]["position"], rows[4]["skipped"]) == ("007", "", "yes")
    text = [" ".join(line.split()) for line in run("solve", *DAY).stdout.splitlines()]
    assert "4 3.25 16 min 09:00:00 30 min Old mill road" in text
    assert "back 9 09:14:00 46 min Depot" in text and "skipped 007" in text
    assert run("check", *DAY, "day.csv").stdout == "valid: cost 68.25\n"
    assert solve(*DAY, "--initial-tour", "day.csv")["cost"] == 68.25


@pytest.mark.parametrize(
    ("tour", "fault"),
    [
        (["Depot", "007", *ORDER[1:]], 'reaches "007" at 08:06, after its latest time, 08:05'),
        ([*ORDER[:2], ORDER[3], ORDER[2]], '"Old mill road" must come after "Café Müller"'),
        (ORDER[:3], 'leaves out "Old mill road"'),
    ],
)
def test_check_names_the_rule_that_is_broken(tour, fault):
    assert fault in run("check", *DAY, lines("tour", *tour), code=2).stderr


def test_check_takes_the_quickest_of_the_cheapest_ways_and_times_the_way_back():
    def check(rules, tour, code):
        flags = ["--duration-column", "time", "--stops", lines("stops.csv", "node,latest", *rules)]
        return run("check", "-", tour, *flags, text=TIMED, code=code).stderr

    tour = lines("tour", "c", "a")
    check(["a,5", "c,4"], tour, code=0)
    assert 'reaches "c" at 4' in check(["a,5", "c,3.9"], tour, code=2)
    assert 'back at "a" at 5' in check(["a,4.9", "c,4"], tour, code=2)
    claim = lines("claim.json", json.dumps({"tour": ["a", "c"], "arrivals": [0, 3]}))
    assert "begins at 4, not at 3" in check(["a,5", "c,4"], claim, code=2)


def test_a_stored_job_keeps_its_rules():
    with server() as address:
        job = run("jobs", "submit", *DAY, "--server", address).stdout.strip()
        assert "09:00:00" in run("jobs", "watch", job, "--server", address).stdout


def field(number, content):
    """Of a Protobuf message, for content of under 128 bytes."""
    return bytes([number << 3 | 2, len(content)]) + content


@contextmanager
def old_server(status):
    """Answers as a release from before rules does, and yields its address and what it stored."""
    tour = field(2, bytes(range(5))) + b"\x29" + struct.pack("<d", 26) if status < 3 else b""
    solution, stored = bytes([1 << 3, status]) + tour, []

    def stream(request, context):
        if b"atlantis" in request:
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, "node_count is 0")
        yield field(2, b"\x19" + struct.pack("<d", 26))
        yield from [field(3, solution)] * bool(tour) + [field(4, solution)]

    def submit(request, context):
        stored.append(request)
        return b""

    old = grpc.server(ThreadPoolExecutor(2))
    for service, methods in {
        "SolverService": {"Stream": grpc.unary_stream_rpc_method_handler(stream)},
        "JobService": {"SubmitJob": grpc.unary_unary_rpc_method_handler(submit)},
    }.items():
        handler = grpc.method_handlers_generic_handler(f"arctour.v1.{service}", methods)
        old.add_generic_rpc_handlers([handler])
    port = old.add_insecure_port("127.0.0.1:0")
    old.start()
    try:
        yield f"127.0.0.1:{port}", stored
    finally:
        old.stop(None)


@pytest.mark.parametrize(("status", "code"), [(1, 0), (3, 3), (4, 4)])
def test_nothing_that_an_old_server_answers_is_passed_on(status, code):
    on_network = [EXAMPLES / "places.csv", "--network", "atlantis"]
    with old_server(status) as (address, stored):
        run("solve", EXAMPLES / "deliveries.csv", "--server", address, code=code)
        for problem, feature in (DAY, "rules"), (on_network, "networks"):
            for command in ["solve", "--json-lines", "--progress"], ["jobs", "submit"]:
                done = run(*command, *problem, "--server", address, code=5)
                assert f"too old to know {feature}" in done.stderr
                assert done.stdout == "" and "26" not in done.stderr
        assert "too old" in run("networks", "--server", address, code=5).stderr
        assert not stored
