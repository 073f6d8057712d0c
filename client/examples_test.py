"""The Go, Node and Java examples, against a real server."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

import arctour

CLIENT = Path(__file__).parent
PROGRAMS = {
    "go": [CLIENT / "go/arctour"],
    "node": ["node", CLIENT / "node/stream.ts"],
    "java": ["java", "-jar", CLIENT / "java/target/stream.jar"],
}


def tour_in(output):
    return [int(node) for node in re.findall(r"\d+", output.rpartition("tour:")[2])]


def request_file(folder, arcs, **options):
    tails, heads, costs = (column.tolist() for column in arcs)
    problem = {"nodeCount": max(tails) + 1, "tails": tails, "heads": heads, "costs": costs}
    (folder / "request.json").write_text(json.dumps({"problem": problem, "options": options}))
    return folder / "request.json"


@pytest.fixture(scope="module", params=PROGRAMS)
def program(request, client, doc_sample):
    """The command of an example, once the manual's line has built and run it."""
    lines = doc_sample("docs/clients.md", "sh", "Go, Node and Java").splitlines()
    line = dict(zip(PROGRAMS, lines, strict=True))[request.param]
    line = line.replace("localhost:50051", client.target)
    output = subprocess.check_output(line, shell=True, cwd=CLIENT.parent, text=True)
    assert tour_in(output) == [0, 1, 2, 3]
    if request.param == "go":
        subprocess.run(["go", "build"], cwd=CLIENT / "go", check=True)
    return PROGRAMS[request.param]


def test_the_same_seed_and_iteration_limit_give_pythons_tour(program, client, hard_arcs, tmp_path):
    request = request_file(tmp_path, hard_arcs, seed=7, iterationLimit=500)
    output = subprocess.check_output([*program, client.target, request], text=True)
    expected = client.solve(hard_arcs, seed=7, iteration_limit=500)
    assert (expected.stop_reason, len(expected.tour)) == ("iteration_limit", 3000)
    assert tour_in(output) == expected.tour


def test_ctrl_c_prints_the_best_tour_so_far(program, client, hard_arcs, tmp_path):
    request = request_file(tmp_path, hard_arcs, timeLimit="600s")
    # A process that was started in the background would hand down an ignored SIGINT.
    command = ["env", "--default-signal=INT", *program, client.target, request]
    example = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    try:
        assert example.stdout.readline().startswith("improved:")
        example.send_signal(signal.SIGINT)
        assert sorted(tour_in(example.communicate(timeout=120)[0])) == list(range(3000))
    finally:
        example.kill()


def test_the_token_is_sent(program, tmp_path):
    (tmp_path / "tokens").write_text("a-token-for-this-test\n")
    with arctour.local_server(f"--token-file={tmp_path}/tokens") as server:
        command = [*program, server.target, CLIENT.parent / "examples/request.json"]
        for token, succeeds in ("a-token-for-this-test", True), ("another", False):
            environment = os.environ | {"ARCTOUR_TOKEN": token}
            done = subprocess.run(command, env=environment, capture_output=True)
            assert (done.returncode == 0) == succeeds
