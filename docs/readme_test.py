"""Runs the README's samples."""

import json
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def test_the_demo_streams_a_route_and_the_tests_start(doc_sample, shell):
    # This test is part of `./run test`, which is therefore held to one step.
    script = doc_sample("README.md", "sh", "arctour").replace("./run test", "./run test shellcheck")
    output = shell(script, cwd=ROOT)
    assert re.search(r"^status +(feasible|optimal)$", output, re.M)
    assert output.endswith("steps: 1 passed, 0 failed\n")


def test_the_command_prints_what_is_shown(doc_sample, shell):
    command, _, shown = doc_sample("README.md", "console").removeprefix("$ ").partition("\n")
    assert re.sub(r"after [\d.]+ s", "after 0.000 s", shell(command)) == shown


def test_the_route_has_a_path(doc_sample, shell):
    assert json.loads(shell(doc_sample("README.md", "sh", "Use")))["path"]


def test_the_python_sample_prints_the_tour(doc_sample, capsys):
    exec(doc_sample("README.md", "python"), {})
    assert capsys.readouterr().out == "['depot', 'a', 'b'] 7.5\n"
