"""The HTTP port of a real server: solving, errors, limits, and who may call."""

import json
import signal
import socket
import ssl

import pytest
import trustme


def test_one_connection_takes_plain_and_chunked_requests_and_streams(web, triangle):
    server, text = web(), json.dumps(triangle).encode()
    connection = server.connect()
    for body in text, iter([text[:9], text[9:]]):
        connection.request("POST", "/v1/stream", body)
        assert [*server.events(connection.getresponse())][-1]["result"]["cost"] == 7
        first_socket = connection.sock
        connection.request("POST", "/v1/solve", text)
        assert json.load(connection.getresponse())["solution"]["tour"] == [0, 1, 2]
        assert connection.sock is first_socket
    assert server.server.await_line("job started")["peer"].startswith("http:127.0.0.1:")


def test_a_bad_request_is_told_why_and_the_server_lives_on(web, triangle):
    server = web("--max-nodes=5", "--max-request-bytes=20000")
    for body, status, words in [
        ("{", 400, "in JSON"),
        (b'{"\xff": 1}', 400, "in JSON"),
        ("[" * 15_000, 400, "in JSON"),
        ({"problme": {}}, 400, "problme"),
        ({"problem": triangle["problem"] | {"tails": [0, -1, 2]}}, 400, "tails[1]"),
        ({"problem": triangle["problem"] | {"heads": [1, 2, 9]}}, 400, "heads[2]"),
        ({"problem": {"nodeCount": 6}}, 413, "--max-nodes"),
        (" " * 2_000_000, 413, "--max-request-bytes"),
    ]:
        for path in "/v1/solve", "/v1/stream":
            answer = server.call("POST", path, body)
            assert answer[0] == status and words in answer[1]["message"], answer
    assert server.call("POST", "/v1/solve", iter([b" " * 9000] * 3))[0] == 413
    assert server.call("GET", "/v1/solve")[0] == 405
    assert server.call("GET", "/../etc/passwd")[1]["status"] == "NOT_FOUND"
    assert server.call("GET", "/", Padding="x" * 100_000)[0] == 400
    assert server.call("POST", "/v1/solve", triangle, Traceparent="café")[0] == 200


def test_a_request_that_stops_arriving_is_timed_out(web):
    status, error = web("--transfer-timeout=0.2").call("POST", "/v1/solve", "{", Content_Length="9")
    assert status == 413 and "--transfer-timeout" in error["message"]


def test_a_busy_server_says_503_and_hanging_up_frees_the_worker(web, endless, triangle, wait_for):
    server = web("--workers=1", "--max-queue=0")
    for path in "/v1/solve", "/v1/stream":
        connection = server.connect()
        connection.request("POST", path, json.dumps(endless))
        wait_for(lambda: server.server.metric("arctour_workers_busy") == 1)
        with server.open("POST", "/v1/solve", triangle) as refusal:
            assert (refusal.status, refusal.headers["Retry-After"]) == (503, "1")
        connection.close()
        wait_for(lambda: server.server.metric("arctour_workers_busy") == 0)


def test_open_streams_and_silent_peers_keep_nobody_waiting(web, endless, triangle):
    server = web("--workers=1", "--max-queue=400", "--short-job-wait=600")
    running = server.open("POST", "/v1/stream", endless)
    streams = [server.open("POST", "/v1/stream", triangle) for _ in range(200)]
    assert all(next(server.events(stream))["progress"]["queued"] for stream in streams)
    host, port = server.address.split(":")
    with socket.create_connection((host, port)), server.open("GET", "/") as page:
        assert b"<title>arctour" in page.read()
    running.close()
    assert all([*server.events(stream)][-1]["result"]["cost"] == 7 for stream in streams)


def test_a_stream_gets_its_best_tour_at_shutdown(web, endless):
    server = web()
    events = server.events(server.open("POST", "/v1/stream", endless))
    costs = (event["improvement"]["cost"] for event in events if "improvement" in event)
    first = next(costs)
    server.server.process.send_signal(signal.SIGINT)
    result = [*events][-1]["result"]
    assert first >= result["cost"]
    assert result["stopReason"] == "STOP_REASON_SHUTDOWN"
    assert server.server.process.wait() == 0


def test_other_sites_are_kept_out_unless_a_flag_allows_them(web, triangle):
    server = web("--http-allow-origins=https://a.test,https://b.test", "--http-allow-hosts=c.test")
    for headers, status in [
        ({"Origin": f"http://{server.address}"}, 200),
        ({"Origin": "https://b.test"}, 200),
        ({"Host": "localhost:1234"}, 200),
        ({"Host": "[::1]"}, 200),
        ({"Host": "c.test", "Origin": "https://c.test"}, 200),
        ({"Origin": "https://b.test.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "rebound.test", "Origin": "http://rebound.test"}, 403),
        ({"Host": "127.0.0.1.rebound.test"}, 403),
    ]:
        assert server.call("POST", "/v1/solve", triangle, **headers)[0] == status, headers
    for origin, allowed in ("https://a.test", "https://a.test"), ("https://z.test", None):
        with server.open("OPTIONS", "/v1/solve", Origin=origin) as preflight:
            assert preflight.headers["Access-Control-Allow-Origin"] == allowed


def test_the_api_needs_the_token_and_the_page_does_not(web, triangle, tmp_path):
    (tmp_path / "tokens").write_text("sesame\n")
    server = web("--token-file", tmp_path / "tokens")
    for path in "solve", "stream", "upload", "read", "jobs", "jobs/1/cancel":
        assert server.call("POST", f"/v1/{path}", triangle)[0] == 401
    for path in "jobs", "jobs/1", "jobs/1/watch", "jobs/1/result/route.csv":
        assert server.call("GET", f"/v1/{path}", Authorization="Bearer barley")[0] == 401
    assert server.call("POST", "/v1/solve", triangle, Authorization="Bearer sesame")[0] == 200
    with server.open("GET", "/") as page:
        assert page.status == 200
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]


def test_mutual_tls_and_a_renewed_certificate(web, triangle, tmp_path):
    old, new, clients = trustme.CA(), trustme.CA(), trustme.CA()

    def issue(authority):
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)

    def trusting(authority, client=None):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        authority.configure_trust(context)
        if client:
            client.issue_cert("client.test").configure_cert(context)
        return context

    def status(tls):
        server.tls = tls
        return server.call("POST", "/v1/solve", triangle)[0]

    pem, ca = tmp_path / "server.pem", tmp_path / "ca.pem"
    issue(old)
    clients.cert_pem.write_to_path(ca)
    files = "--tls-cert-file", pem, "--tls-key-file", pem, "--tls-client-ca-file", ca
    server = web(*files, "--reload-interval=0.05")
    assert status(trusting(old, clients)) == 200
    assert status(trusting(old)) == 401
    for refused in None, trusting(old, new):
        with pytest.raises(OSError):
            status(refused)
    issue(new)
    server.server.await_line("reloaded the certificates")
    assert status(trusting(new, clients)) == 200


def test_the_port_can_be_off_and_a_taken_one_is_named(serve, launch):
    assert "http" not in serve("--http-listen=off").facts
    second = launch("--http-listen", serve().facts["http"])
    assert second.process.wait() == 1
    assert "--http-listen" in second.await_line("cannot start")["error"]
