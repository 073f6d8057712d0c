"""Each command, on tiny budgets, with the real binary. The peers are not installed for tests."""

import re
import shlex
from pathlib import Path

import pytest

from bench.__main__ import main

ROOT = Path(__file__).parent.parent
SMALL = ["oneway-60-6-1", "stops-12-1", "doors-20-4-1"]


@pytest.fixture
def bench(tmp_path, capsys):
    def call(*words):
        exit_code = main([*words, "--out", str(tmp_path)])
        printed = capsys.readouterr()
        assert exit_code == 0, printed.out
        return printed

    return call


@pytest.mark.parametrize(
    ("words", "row"),
    [
        (["peers", *SMALL, "--solvers", "arctour", "--seeds", "1"], "| stops-12-1 | 0.1 s |"),
        (["scale", *SMALL, "--seeds", "1"], " MB |"),
        (["limits", *SMALL], "| oneway-60-6-1 | 0.1 s |"),
        (["threads", "knn-40-8-1", "--seeds", "1", "--threads", "1"], "1 thread reached it"),
        (["exactness", "--graphs", "3", "--max-nodes", "12"], "| stops | 3 |"),
        (
            ["workday", "stops-12-1", "--solvers", "arctour", "--seeds", "1"],
            "| stops-12-1-rules1 |",
        ),
        (["textbook", "--nodes", "40", "--densities", "0.3", "--starts", "1"], "| 40 | 0.3 |"),
    ],
)
def test_a_command_reports_and_then_has_nothing_left_to_run(bench, words, row):
    first = bench(*words, "--seconds", "0.1")
    again = bench(*words, "--seconds", "0.1")
    assert row in first.out
    assert "[1/" in first.err and "[1/" not in again.err
    assert again.out == first.out


def test_a_paused_benchmark_says_so_and_redo_runs_again(bench):
    words = ["limits", "oneway-60-6-1", "--seconds", "0.1"]
    assert "1 runs are still to be made" in bench(*words, "--pause-after", "0").out
    assert "Unfinished" not in bench(*words).out
    assert "[1/1]" in bench(*words, "--redo", "arctour").err


def test_a_public_instance_that_belies_its_known_optimum_is_a_fault(tmp_path, capsys):
    (tmp_path / "br17.atsp").write_text(
        "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n0 1\n2 0\nEOF\n"
    )
    words = ["public", str(tmp_path), "--seeds", "1", "--seconds", "60", "--out", str(tmp_path)]
    assert main(words) == 1
    assert "the optimum is 39" in capsys.readouterr().out


def test_a_public_instance_with_rules_is_solved_and_priced(bench, tmp_path):
    (tmp_path / "four.sop").write_text(
        "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_SECTION\n0 1 2 9\n-1 0 -1 3\n-1 4 0 5\n-1 -1 -1 0\n"
    )
    assert "| four | 9 |" in bench("rules", str(tmp_path), "--solvers", "arctour").out


@pytest.mark.parametrize(
    ("words", "row"),
    [
        (["headings", "--no-lkh"], r"addresses-turn60 \| [\d,]+ \| [\d.]+ s \|"),
        (["workday", "--solvers", "arctour", "--seeds", "1"], r"addresses-rules1 \| [\d.]+ s"),
    ],
)
def test_a_round_on_a_map_costs_what_the_benchmark_finds(bench, words, row):
    files = [str(ROOT / "examples" / name) for name in ("addresses.csv", "town.osm")]
    assert re.search(row, bench(*words, "--round", *files, "--seconds", "2").out)


def test_an_unknown_instance_is_named(capsys, tmp_path):
    with pytest.raises(SystemExit, match="2"):
        main(["peers", "threeway-5", "--out", str(tmp_path)])
    assert '"threeway-5" is not a folder' in capsys.readouterr().err


# What cuts each command down to a moment. It goes last, and so overrides the sample's own budget.
TINY = {
    "peers": ["--solvers", "arctour", "--seeds", "1", "--only", "knn-1000-*"],
    "textbook": ["--nodes", "40", "--densities", "0.3", "--starts", "1"],
}


def test_the_commands_in_the_manual_run(bench, doc_sample, shell, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shell("mkdir my-instances && arctour generate knn -o my-instances/knn-1000-mine.gr")
    script = doc_sample("bench/README.md", "sh")
    script += doc_sample("docs/performance.md", "sh", "The textbook searches")
    for line in script.splitlines():
        program, command, *flags = shlex.split(line, comments=True)
        assert program == "bench/run"
        report = bench(command, *flags, *TINY[command], "--seconds", "0.1").out
        assert "| knn-1000-" in report or "| 40 | 0.3 |" in report
