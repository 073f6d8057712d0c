"""On a map, the order that the search chooses under headings is the best of all orders."""

import csv
import itertools
import math
from pathlib import Path

import pytest

import arctour

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.mark.parametrize(
    "headings",
    [{"u_turn_cost": 90}, {"u_turn_cost": math.inf}, {"kerb": "left", "u_turn_cost": 30}],
)
def test_no_other_order_costs_less(headings):
    with (EXAMPLES / "addresses.csv").open() as file:
        rows = csv.DictReader(file)
        doors = [
            arctour.Place(x["name"], float(x["latitude"]), float(x["longitude"])) for x in rows
        ]
    for first in range(0, 30, 5):
        places = arctour.Graph.from_places(doors[first : first + 5])
        start, *others = (door.name for door in doors[first : first + 5])
        options = {"network": EXAMPLES / "town.osm", **headings}
        best = arctour.solve(places, **options)
        costs = [
            arctour.solve(places, initial_tour=[start, *order], iteration_limit=0, **options).cost
            for order in itertools.permutations(others)
        ]
        assert (best.status, best.cost) == ("optimal", min(costs))
        assert best.cost < max(costs)
