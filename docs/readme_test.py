"""Runs the README's samples. client/python/install_test.py follows its Install."""

import json
import re
from pathlib import Path

import pytest

import arctour

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture
def server(doc_sample, start_server):
    return start_server(doc_sample("README.md", "sh", "Start the server and open the dashboard"))


def test_the_demo_streams_a_route_and_the_tests_start(doc_sample, shell):
    # This test is part of `./run test`, which is therefore held to one step.
    script = doc_sample("README.md", "sh", "arctour").replace("./run test", "./run test shellcheck")
    output = shell(script, cwd=ROOT)
    assert re.search(r"^status +(feasible|optimal)$", output, re.M)
    assert output.endswith("steps: 1 passed, 0 failed\n")


def test_the_command_prints_and_draws_what_is_shown(doc_sample, prints_what_is_shown):
    prints_what_is_shown(doc_sample("README.md", "console"))
    drawn, shown = (
        re.search("<title>.*</title>", path.read_text())[0]
        for path in (Path("route.svg"), ROOT / "docs/images/route.svg")
    )
    assert drawn == shown


def test_python_gets_the_same_route_with_a_server_and_without(doc_sample, server):
    exec(doc_sample("README.md", "python").replace("localhost:50051", server.target), sample := {})
    alone = arctour.solve(sample["stops"], network="examples/town.osm")
    assert sample["route"].tour == alone.tour
    assert alone.tour[0] == "Depot" and alone.distance > alone.duration > 0


def test_http_gives_the_reply_that_is_shown(doc_sample, server, shell):
    command = doc_sample("README.md", "sh", "HTTP").replace("localhost:8080", server.facts["http"])
    reply, shown = json.loads(shell(command)), json.loads(doc_sample("README.md", "json"))
    assert reply.keys() == shown.keys()
    filled = {name: value for name, value in reply["solution"].items() if value}
    assert filled | {"elapsed": ""} == shown["solution"] | {"elapsed": ""}
