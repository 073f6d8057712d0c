"""Runs the example of algorithms.md, with each of the textbook searches."""

import json


def test_each_search_streams_better_tours_and_the_two_reversing_ones_agree(doc_sample, shell):
    generate, solve = doc_sample("docs/algorithms.md", "sh", "Algorithms").splitlines()
    shell(generate)
    tours = {}
    for algorithm in ("ts-sag", "ts-ci", "ts-3opt"):
        command = solve.replace("ts-sag", algorithm).replace("--json", "--json-lines")
        start, *_, result = map(json.loads, shell(command).splitlines())
        assert result["cost"] < start["cost"]
        assert (result["iterations"], result["stop_reason"]) == (20, "iteration_limit")
        tours[algorithm] = result["tour"]
    assert json.loads(shell(solve))["tour"] == tours["ts-ci"] != tours["ts-3opt"]


def test_without_reverse_arcs_a_reversing_search_returns_the_constructed_tour(shell, tmp_path):
    # Each node has arcs to the next three, so that no arc has a reverse.
    arcs = [(tail, (tail + step) % 41) for tail in range(41) for step in (1, 2, 3)]
    lines = [f"a {tail + 1} {head + 1} {1 + tail * head % 17}\n" for tail, head in arcs]
    (tmp_path / "ring.gr").write_text(f"p sp 41 {len(arcs)}\n" + "".join(lines))
    for algorithm in ("ts-sag", "ts-ci"):
        command = f"arctour solve ring.gr --algorithm {algorithm} --iterations 20 --json"
        result = json.loads(shell(command))
        assert (result["iterations"], result["stop_reason"]) == (0, "no_move")
        assert sorted(result["tour"]) == list(range(1, 42))
