"""Runs the samples of networks.md."""

import json

import pytest


def test_headings_cost_more_and_an_arc_list_keeps_its_costs(doc_sample, shell):
    free, headed, listed = map(json.loads, shell(doc_sample("docs/networks.md", "sh")).splitlines())
    assert len(free["tour"]) == len(headed["tour"]) == 30
    assert free["duration"] == pytest.approx(free["cost"])
    assert headed["duration"] == pytest.approx(headed["cost"])
    assert free["geometry"][0] == free["geometry"][-1]
    assert free["cost"] < headed["cost"]
    assert listed["cost"] == 2.5


def test_the_example_town_is_the_generated_one(shell):
    shell(
        "arctour generate map --nodes 1500 --stops 30 --output made.osm\n"
        "cmp made.osm examples/town.osm\n"
        "cmp made.addresses.csv examples/addresses.csv"
    )


def test_prepare_gives_the_same_bytes_for_a_packed_map_and_spares_the_map(shell):
    shell(
        "gzip < examples/town.osm > town.osm.gz\n"
        "arctour prepare town.osm.gz -o a.network\n"
        "arctour prepare examples/town.osm -o b.network\n"
        "cmp a.network b.network"
    )
    assert "it is the map itself" in shell(
        "arctour prepare town.osm.gz -o town.osm.gz 2>&1", code=2
    )
