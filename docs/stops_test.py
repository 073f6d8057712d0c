"""Runs the samples of stops.md."""

import json


def test_the_closed_route_returns_and_the_open_one_has_its_ends(doc_sample, shell, tmp_path):
    *_, closed, opened = shell(doc_sample("docs/stops.md", "sh")).splitlines()
    closed, opened = json.loads(closed), json.loads(opened)
    stops = set(map(int, (tmp_path / "village.stops").read_text().split()))
    assert sorted(closed["tour"]) == sorted(stops)
    assert closed["path"][0] == closed["path"][-1] == closed["tour"][0]
    assert sorted(opened["tour"]) == sorted(stops | {1, 2})
    assert (opened["path"][0], opened["path"][-1]) == (1, 2)


def test_a_stop_that_is_cut_off_gets_the_message_shown(doc_sample, shell, tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,cost\nIsland,Mill,1\n")
    (tmp_path / "stops").write_text("Mill\nIsland\n")
    answer = json.loads(shell("arctour solve roads.csv --stops stops --json", code=3))
    assert answer["obstacle"]["message"] + "\n" == doc_sample("docs/stops.md", "text")
