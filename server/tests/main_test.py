"""arctour-server as an operator meets it: flags, ports, logs, metrics and signals."""

import json
import re
import signal
import threading
from pathlib import Path

import grpc
import pytest

ROOT = Path(__file__).parents[2]
TRACE = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"


def output_of(server):
    return server.process.wait(), server.log_file.read_text()


def refusal(call, *arguments, **keywords):
    with pytest.raises(grpc.RpcError) as caught:
        call(*arguments, **keywords)
    return caught.value


def running_stream(api, channel):
    stream = api.stream(channel)(api.endless())
    next(event for event in stream if event.HasField("improvement"))
    return stream


def test_prints_its_version(launch):
    code, text = output_of(launch("--version"))
    assert code == 0 and re.fullmatch(r"arctour-server \d+\.\d+\.\d+\n", text)


@pytest.mark.parametrize(
    "flag",
    [
        "--no-such-flag",
        "--workers=0",
        "--workers=two",
        "--max-queue=-1",
        "--memory-budget=lots",
        "--memory-budget=2",
        "--grace-period=nan",
        "--listen=50051",
        "--log-format=xml",
        "--tls-cert-file=alone.pem",
        "--token-file=/no/such/file",
        "--token-file=/dev/null",
    ],
)
def test_a_bad_flag_is_named(launch, flag):
    code, text = output_of(launch(flag))
    assert code == 2 and flag.partition("=")[0] in text


@pytest.mark.parametrize("flag", ["--workers", "--memory-budget", "--listen", "--log-format"])
def test_a_bad_environment_variable_is_not_ignored(launch, flag):
    variable = "ARCTOUR_" + flag[2:].upper().replace("-", "_")
    code, text = output_of(launch(**{variable: "many"}))
    assert code == 2 and flag in text


def test_a_flag_overrides_its_environment_variable(serve):
    facts = serve("--workers=3", ARCTOUR_WORKERS="5", ARCTOUR_MEMORY_BUDGET="2Gi").facts
    assert (facts["workers"], facts["memory_budget"]) == (3, 2 << 30)


@pytest.mark.parametrize(("flag", "port"), [("--listen", "grpc"), ("--admin-listen", "admin")])
def test_a_busy_port_is_named(serve, launch, flag, port):
    taken = serve().facts[port]
    code, text = output_of(launch(flag, taken))
    assert code == 1 and f"cannot listen on {taken} ({flag})" in text


def test_the_manual_lists_every_flag_and_metric(serve, launch):
    manual = (ROOT / "docs/operations.md").read_text()
    help_text = output_of(launch("--help"))[1]
    flags = set(re.findall(r"^ +(--[a-z-]+)", help_text, re.M)) - {"--version"}
    for flag in flags:
        assert "ARCTOUR_" + flag[2:].upper().replace("-", "_") in help_text
    assert flags == set(re.findall(r"^\| `(--[a-z-]+)`", manual, re.M))
    metrics = set(re.findall(r"^# TYPE (\w+)", serve().get("/metrics")[1], re.M))
    assert metrics == set(re.findall(r"^\| `((?:arctour|process)_\w+)", manual, re.M))


def test_a_job_is_logged_and_counted(serve, api):
    server = serve()
    solve = api.solve(server.channel())
    job_id = solve(api.request(), metadata=[("traceparent", TRACE)]).job_id
    for message in ("job started", "job ended"):
        line = server.await_line(message)
        assert (line["job_id"], line["traceparent"]) == (job_id, TRACE)
    assert line["status"] == "optimal"

    malformed = api.request()
    malformed.problem.costs[0] = -1
    refusal(solve, malformed)
    for code in ("OK", "INVALID_ARGUMENT"):
        assert server.metric(f'arctour_calls_total{{code="{code}",method="Solve"}}') == 1
    for name in ("queue_wait_seconds", "solve_seconds", "first_tour_seconds", "gap_ratio"):
        assert server.metric(f"arctour_{name}_count") == 1
    assert [server.get(path)[0] for path in ("/healthz", "/readyz", "/")] == [200, 200, 404]


def test_what_is_no_request_is_refused(serve, api):
    channel = serve().channel()
    solve = "/arctour.v1.SolverService/Solve"
    not_utf8 = b"\x0a\x03\x52\x01\xff"
    for request in (b"", b"\xff\xff", b"\x0a\x7f", not_utf8):
        error = refusal(channel.unary_unary(solve), request)
        assert error.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert "no request" in refusal(channel.stream_unary(solve), iter([])).details()
    assert refusal(channel.unary_unary("/a.B/C"), b"").code() == grpc.StatusCode.UNIMPLEMENTED
    assert api.solve(channel)(api.request()).solution.tour == [0, 1, 2]


def test_a_field_from_a_newer_client_is_refused(serve, api):
    channel, unknown = serve().channel(), b"\xf8\x3e\x01"
    for part in "SolveRequest", "Problem", "Options", "Stops":
        request = api.request()
        holders = {"Problem": request.problem, "Options": request.options}
        (holders | {"Stops": request.problem.stops}).get(part, request).MergeFromString(unknown)
        for method in "SolverService/Solve", "JobService/SubmitJob":
            call = channel.unary_unary(f"/arctour.v1.{method}")
            error = refusal(call, request.SerializeToString())
            assert error.code() == grpc.StatusCode.INVALID_ARGUMENT
            assert re.search(f"field 1007 of arctour.v1.({part}|SubmitJobRequest)", error.details())


def test_a_request_that_would_swell_is_refused_unparsed(serve, api):
    request = api.request()
    request.problem.labels.extend([""] * 2_000_000)
    error = refusal(api.solve(serve("--memory-budget=128MiB").channel()), request)
    assert error.code() == grpc.StatusCode.RESOURCE_EXHAUSTED
    assert "--memory-budget" in error.details()


def test_a_request_that_never_comes_is_given_up(serve):
    done = threading.Event()
    channel = serve("--transfer-timeout=0.1").channel()
    error = refusal(channel.stream_unary("/arctour.v1.SolverService/Solve"), iter(done.wait, True))
    done.set()
    assert "--transfer-timeout" in error.details()


def test_a_deadline_brings_the_best_tour(serve, api):
    solve = api.solve(serve("--deadline-margin=100").channel())
    solution = solve(api.endless(), timeout=6).solution
    assert api.stop_reason(solution) == "STOP_REASON_DEADLINE"
    assert sorted(solution.tour) == list(range(20_000))


def test_the_retry_policy_of_the_manual_gets_past_a_busy_server(serve, api, wait_for, doc_sample):
    server = serve("--workers=1", "--max-queue=0", "--retry-pushback=1")
    stream = running_stream(api, server.channel())
    config = json.loads(doc_sample("docs/api.md", "json"))
    # Only the server's pushback can bring the second try this soon.
    config["methodConfig"][0]["retryPolicy"] |= {"initialBackoff": "99999s", "maxBackoff": "99999s"}
    channel = server.channel(("grpc.service_config", json.dumps(config)))
    answer = api.solve(channel).future(api.request())
    wait_for(lambda: server.metric('arctour_calls_total{code="UNAVAILABLE",method="Solve"}'))
    stream.cancel()
    assert answer.result(timeout=120).solution.tour == [0, 1, 2]


def test_frequent_pings_are_tolerated(serve, api):
    server = serve("--heartbeat-interval=1000")
    channel = server.channel(
        ("grpc.keepalive_time_ms", 1000), ("grpc.http2.max_pings_without_data", 0)
    )
    assert api.solve(channel)(api.request(nodes=20_000, links=3, seconds=5)).solution.tour


def test_sigterm_drops_readiness_first_and_a_second_signal_hurries(serve, api, wait_for):
    server = serve("--workers=2", "--drain-delay=1000")
    channel = server.channel()
    stream = running_stream(api, channel)
    server.process.terminate()
    wait_for(lambda: server.get("/readyz")[0] == 503)
    assert server.get("/healthz")[0] == 200
    assert channel.unary_unary("/grpc.health.v1.Health/Check")(b"") == b"\x08\x02"  # NOT_SERVING
    assert api.solve(channel)(api.request()).solution.tour

    server.process.send_signal(signal.SIGINT)
    assert api.stop_reason(list(stream)[-1].result) == "STOP_REASON_SHUTDOWN"
    assert server.process.wait() == 0


def test_new_calls_are_unavailable_during_the_grace_period(serve, api, wait_for):
    server = serve("--workers=2", "--drain-delay=0", "--grace-period=1000")
    channel = server.channel()
    stream = running_stream(api, channel)
    server.process.terminate()
    error = wait_for(lambda: api.solve(channel).future(api.request()).exception())
    assert error.code() == grpc.StatusCode.UNAVAILABLE
    assert stream.is_active()
    stream.cancel()
    assert server.process.wait() == 0


def test_sigterm_exits_0_with_a_stream_that_nobody_reads(serve, api):
    server = serve("--drain-delay=0", "--grace-period=0.2")
    unread = running_stream(api, server.channel(("grpc.http2.bdp_probe", 0)))
    server.process.terminate()
    assert server.process.wait() == 0
    assert server.await_line("job ended")["stop_reason"] == "shutdown"
    unread.cancel()
