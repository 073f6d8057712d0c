import pytest

from bench.maps.highway_code import HighwayCode
from bench.maps.streets import Relation, Streets

#  1 - 2 - 3 - 4
#      |   |
#      5 - 6
POINTS = {1: (0, 0), 2: (1, 0), 3: (2, 0), 4: (3, 0), 5: (1, -1), 6: (2, -1)}
WAYS = {12: [1, 2], 23: [2, 3], 34: [3, 4], 25: [2, 5, 6, 3]}
STRAIGHT, ROUND = [1, 2, 3, 4], [1, 2, 5, 6, 3, 4]


def violations(route, middle=None, node=None, restriction=None):
    """The route begins and ends part-way along its first and last piece."""
    streets = Streets(
        {key: (x * 10_000, y * 10_000) for key, (x, y) in POINTS.items()},
        {5: node or {}},
        {key: ({"highway": "residential"}, nodes) for key, nodes in WAYS.items()},
    )
    streets.ways[23][0].update(middle or {})
    if restriction:
        tags, via, to = restriction
        members = [("w", 12, "from"), (*via, "via"), ("w", to, "to")]
        streets.restrictions.append(Relation({"type": "restriction"} | tags, members))
    line = [[part / 1000 for part in POINTS[key]] for key in route]
    for end, inner in (0, 1), (-1, -2):
        line[end] = [(a + b) / 2 for a, b in zip(line[end], line[inner], strict=True)]
    return HighwayCode(streets, "car").violations(line)


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ({"middle": {"oneway": "-1"}}, "way 23 is one-way"),
        ({"middle": {"access": "private"}}, "way 23 has access=private"),
        ({"middle": {"highway": "footway"}}, "way 23 is a footway"),
        ({"middle": {"vehicle": "destination"}}, "way 23 is closed to through traffic"),
        (
            {"restriction": ({"restriction": "no_straight_on"}, ("n", 2), 23)},
            "no_straight_on from way 12",
        ),
        (
            {"restriction": ({"restriction": "only_right_turn"}, ("n", 2), 25)},
            "only_right_turn from way 12",
        ),
        (
            {"restriction": ({"restriction": "no_straight_on"}, ("w", 23), 34)},
            "no_straight_on from way 12",
        ),
    ],
)
def test_the_straight_route_breaks_a_rule_that_the_way_round_keeps(rule, fault):
    assert violations(STRAIGHT, **rule) == [fault]
    assert violations(ROUND, **rule) == []


def test_a_barrier_and_a_jump_are_found():
    assert violations(ROUND, node={"barrier": "bollard"}) == ["node 5 is a barrier"]
    assert "no way leads" in violations([1, 2, 6, 3, 4])[0]
