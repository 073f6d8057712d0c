"""The package against a real server."""

import asyncio
import itertools
import math
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import trustme

import arctour

RING = [("a", 2, 1.5), (2, ("c", 3), 2), (("c", 3), "a", 4)]


def test_labels_come_back_as_given(client):
    solution = client.solve(RING, start=2, time_limit=1)
    assert solution.tour == [2, ("c", 3), "a"]
    assert solution.leg_costs == [2, 4, 1.5]
    assert (solution.status, solution.stop_reason, solution.cost) == ("optimal", "proven", 7.5)


def test_an_obstacle_names_the_callers_nodes(client):
    stream = client.stream([*RING, ("a", "Depot 7", 1)])
    assert list(stream) == []
    solution = stream.result()
    assert (solution.status, solution.tour, solution.cost) == ("infeasible", [], math.inf)
    assert solution.obstacle.nodes == ["Depot 7"]
    assert "Depot 7" in solution.obstacle.message


def test_costs_fall_strictly_to_the_result_and_asyncio_agrees(client, hard_arcs):
    stream = client.stream(hard_arcs, iteration_limit=500)
    costs = [better.cost for better in stream]
    assert all(earlier > later for earlier, later in itertools.pairwise(costs))
    assert costs[-1] == stream.result().cost
    assert costs == [sample.cost for sample in stream.result().history]

    async def solve():
        async with arctour.AsyncClient(client.target) as other:
            return await other.solve(hard_arcs, iteration_limit=500)

    assert asyncio.run(solve()).tour == stream.result().tour


def test_a_million_arcs_go_out_and_an_answer_over_four_mebibytes_comes_back(client):
    nodes = np.arange(500_000)
    tails, heads = np.tile(nodes, 2), np.concatenate([np.roll(nodes, -1), nodes])
    solution = client.solve((tails, heads, np.ones(len(tails))), iteration_limit=0)
    assert solution.tour == nodes.tolist()


def test_an_error_keeps_the_servers_message(client):
    with pytest.raises(arctour.InvalidRequestError, match=r"costs\[1\].*-3"):
        client.solve([("a", "b", 1), ("b", "a", -3)])


def test_the_progress_bar_shows_the_cost(client, capsys):
    client.solve(RING, progress=True)
    assert "cost 7.5, gap 0.00%" in capsys.readouterr().err


def test_mutual_tls_with_a_token(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca")
    authority.issue_cert("arctour.test").private_key_and_cert_chain_pem.write_to_path(
        pair := tmp_path / "pair"
    )
    (tmp_path / "tokens").write_text("a-token-for-this-test\n")
    flags = [f"--tls-cert-file={pair}", f"--tls-key-file={pair}", f"--token-file={tmp_path}/tokens"]
    with arctour.local_server(*flags, f"--tls-client-ca-file={tmp_path}/ca") as server:

        def solve(**options):
            trust = {"tls_ca_file": tmp_path / "ca", "tls_server_name": "arctour.test"}
            with arctour.Client(server.target, retry_for=0, **trust, **options) as client:
                return client.solve(RING)

        assert solve(tls_cert_file=pair, tls_key_file=pair, token="a-token-for-this-test\n").tour
        with pytest.raises(arctour.AccessDeniedError):
            solve(tls_cert_file=pair, tls_key_file=pair, token="another")
        with pytest.raises(arctour.AccessDeniedError, match="client certificate"):
            solve(token="a-token-for-this-test")


def test_a_misspelt_tls_option_does_not_fall_back_to_plaintext():
    with pytest.raises(TypeError, match="ca_file"):
        arctour.Client(ca_file="ca.pem")


def test_a_local_server_ends_with_its_client():
    with arctour.local_server("--max-nodes=2") as local, pytest.raises(arctour.LimitError):
        local.solve(RING)
    with pytest.raises(arctour.UnavailableError):
        arctour.Client(local.target, retry_for=0).solve(RING)


def test_a_local_server_ends_when_python_is_killed():
    script = (
        "import arctour, os; c = arctour.local_server(); print(c.target); os.kill(os.getpid(), 9)"
    )
    target = subprocess.run([sys.executable, "-uc", script], capture_output=True, text=True).stdout
    assert target.startswith("127.0.0.1:")
    with pytest.raises(arctour.UnavailableError):
        for _ in range(600):
            arctour.Client(target.strip(), retry_for=0).solve(RING)
            time.sleep(0.1)


def test_a_local_server_that_cannot_start_says_why():
    with pytest.raises(arctour.ArctourError, match="--workers"):
        arctour.local_server("--workers=many")
    with pytest.raises(arctour.ArctourError, match="was not found"):
        arctour.local_server(program="/nowhere/arctour-server")


def test_the_manuals_samples_run(client, doc_sample, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.chdir(Path(__file__).parents[3])
    script = doc_sample("docs/clients.md", "python")
    exec(script.replace("localhost:50051", client.target), {})
