"""--network on a real server: loading, listing, the memory budget, and files that are replaced."""

import os
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from server.tests.grid_map import BLOCK, SOUTH, WEST, places, write_grid


def prepare(source, target):
    subprocess.run(["arctour", "prepare", source, "-o", target], check=True, capture_output=True)
    return target


@pytest.fixture
def listed(types):
    def listed(server):
        call = server.channel().unary_unary("/arctour.v1.NetworkService/ListNetworks")
        return types["arctour.v1.ListNetworksResponse"].FromString(call(b"")).networks

    return listed


@pytest.fixture
def cost(api, types):
    def cost(channel, network="town"):
        request = types["arctour.v1.SolveRequest"](
            problem={"network": network, "places": places(5)}
        )
        return api.solve(channel)(request).solution.cost

    return cost


def test_maps_prepared_files_and_arc_lists_are_loaded_and_listed(
    serve, town, tmp_path, listed, cost
):
    prepared, arcs = prepare(town, tmp_path / "town,1.network"), tmp_path / "arcs.csv"
    arcs.write_text("from,to,cost\na,b,1\nb,a,2\n")
    server = serve("--network", f"town={town}", f"--network=ready={prepared},arcs={arcs}")
    graph, ready, fresh = listed(server)
    assert (graph.name, graph.node_count, graph.HasField("bounds")) == ("arcs", 2, False)
    assert (ready.name, fresh.name, fresh.profile) == ("ready", "town", "car")
    assert (ready.bounds.west, ready.bounds.north) == pytest.approx((WEST, SOUTH + 5 * BLOCK))
    assert "OpenStreetMap" in ready.attribution and ready.size_bytes == prepared.stat().st_size
    held = graph.size_bytes + 2 * ready.size_bytes
    assert server.metric("arctour_network_bytes") == held
    assert server.metric("arctour_memory_reserved_bytes") >= held
    assert cost(server.channel()) == cost(server.channel(), "ready") > 0
    assert [each.name for each in listed(serve(ARCTOUR_NETWORK=f"b={town},a={town}"))] == ["a", "b"]


def test_a_request_names_a_loaded_network_and_never_a_file(serve, town, cost):
    server = serve(f"--network=town={town}")
    for name in str(town), "../town", "Town":
        with pytest.raises(grpc.RpcError) as error:
            cost(server.channel(), name)
        assert error.value.code() == grpc.StatusCode.INVALID_ARGUMENT
        assert "it has town (--network)" in error.value.details()


def test_a_bad_network_stops_the_start_and_is_named(launch, town, tmp_path):
    cut = prepare(town, tmp_path / "cut.network")
    cut.write_bytes(cut.read_bytes()[:-9])
    for flag, words in [
        (town, "is not NAME=FILE"),
        (f"a/b={town}", "is not NAME=FILE"),
        (f"a={town},a={town}", "comes twice"),
        ("a=/no/such.osm", "--network a: cannot read /no/such.osm"),
        (f"a={cut}", f"--network a: {cut}"),
    ]:
        server = launch("--network", flag)
        assert server.process.wait() == 2 and words in server.log_file.read_text()


def test_a_signal_does_not_wait_for_a_map_that_is_being_read(launch, tmp_path):
    os.mkfifo(endless := tmp_path / "endless.osm")
    server = launch(f"--network=town={endless}")
    with endless.open("w"):  # It opens once the server reads it.
        server.process.terminate()
        assert server.process.wait() == 0


def test_networks_must_fit_the_budget(launch, tmp_path):
    prepared = prepare(write_grid(tmp_path / "city.osm", 40), tmp_path / "city.network")
    copies = (24 << 20) // prepared.stat().st_size + 1  # 64 MiB leave 24 for jobs.
    server = launch("--memory-budget=64MiB", *(f"--network={i}={prepared}" for i in range(copies)))
    assert server.process.wait() == 2
    assert "--memory-budget" in server.await_line("cannot start")["error"]
    assert len(server.lines("loaded a network")) == copies - 1


def test_a_replaced_file_is_swapped_in_and_no_call_is_dropped(
    serve, town, tmp_path, cost, wait_for
):
    slow = prepare(town, tmp_path / "slow").read_bytes()
    fast = prepare(write_grid(town, highway="primary"), tmp_path / "fast").read_bytes()
    (file := tmp_path / "town.network").write_bytes(slow)
    server = serve(f"--network=town={file}", "--reload-interval=0.01")
    channel, done, seen = server.channel(), threading.Event(), set()
    before = cost(channel)

    def call():
        while not done.is_set():
            seen.add(cost(channel))

    def replace(data, result):
        metric = f'arctour_network_reloads_total{{result="{result}"}}'
        count = server.metric(metric)
        (tmp_path / "new").write_bytes(data)
        (tmp_path / "new").replace(file)
        wait_for(lambda: server.metric(metric) > count)
        wait_for(lambda: server.metric("arctour_networks_stale") == (result == "failed"))
        return cost(channel)

    with ThreadPoolExecutor() as threads:
        callers = [threads.submit(call) for _ in range(3)]
        try:
            after = replace(fast, "ok")
            assert after < before
            for damaged in slow[:-9], slow[:999] + b"garbage" + slow[1006:], b"":
                assert replace(damaged, "failed") == after
            assert str(file) in server.await_line("keeping the old network")["error"]
            assert replace(slow, "ok") == before
        finally:
            done.set()
    assert [caller.result() for caller in callers] == [None] * 3 and seen <= {before, after}
    wait_for(lambda: server.metric("arctour_memory_reserved_bytes") == len(slow))
