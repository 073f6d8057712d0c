"""Runs the sample of rules.md."""

import json


def test_two_windows_that_exclude_each_other_get_the_message_shown(doc_sample, shell, tmp_path):
    names = ["Depot", "Bakery", "School"]
    arcs = [f"{tail},{head},20" for tail in names for head in names if tail != head]
    (tmp_path / "legs.csv").write_text("\n".join(["from,to,minutes", *arcs]))
    (tmp_path / "rules.csv").write_text(
        "node,earliest,latest\nDepot,08:00,\nBakery,09:00,09:10\nSchool,09:00,09:15\n"
    )
    answer = json.loads(shell("arctour solve legs.csv --rules rules.csv --json", code=3))
    assert answer["obstacle"]["message"] + "\n" == doc_sample("docs/rules.md", "text")
