"""Fixtures that follow the manual as a reader would, but on free ports."""

import re
import shlex

import pytest

from server.conftest import launch, serve  # noqa: F401


@pytest.fixture(autouse=True)
def beside_the_examples(shell, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def start_server(serve, shell):  # noqa: F811
    """start_server(script) runs a script whose last line starts a server, and returns that."""

    def start(script):
        *before, last = script.splitlines()
        shell("\n".join(before))
        program, *flags = shlex.split(last)
        assert program == "arctour-server"
        return serve(*flags)

    return start


@pytest.fixture
def prints_what_is_shown(shell):
    """Runs a `$ command`, and compares its output with the lines below it, but for the effort."""

    def steady(text):
        return re.sub(r"after [\d.]+ s and [\d,]+ iterations?", "", text)

    def check(sample):
        command, _, shown = sample.removeprefix("$ ").partition("\n")
        assert steady(shell(command)) == steady(shown)

    return check
