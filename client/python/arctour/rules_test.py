"""Rules and durations, from what users hold to the request."""

import csv
import io
from datetime import datetime, time, timedelta, timezone

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from arctour import AssumptionWarning, InvalidRequestError, Place, Rule
from arctour.request import write_request
from arctour.v1 import solver_pb2 as pb

pytestmark = pytest.mark.filterwarnings("error::arctour.AssumptionWarning")

ARCS = [(tail, head, 1) for tail in (1, 2, 3) for head in (1, 2, 3) if tail != head]
TABLE = "node,Earliest,latest,service,after,Skip cost\n2,5,9,,1,\n2,,,1.5,3,\n3,,,,,7\n1,,,,,\n"
TIMES = pd.DataFrame(ARCS, columns=["from", "to", "seconds"])
RULES = [
    pb.Rule(node=1, earliest=5, latest=9, service=1.5, after=[0, 2]),
    pb.Rule(node=2, skip_cost=7),
]


def problem_of(data=TIMES, **options):
    problem = pb.Problem()
    write_request(data, options, problem, pb.Options())
    return problem


@pytest.mark.parametrize(
    "rules",
    [
        [Rule(2, 5, 9, 1.5, after=(1, 3)), Rule(3, skip_cost=7)],
        {2: {"earliest": 5, "latest": 9, "service": 1.5, "after": [1, 3]}, 3: {"skip_cost": 7}},
        list(csv.DictReader(io.StringIO(TABLE))),
        list(csv.reader(io.StringIO(TABLE))),
        pd.read_csv(io.StringIO(TABLE)),
        pd.read_csv(io.StringIO(TABLE)).convert_dtypes(),
        pd.read_csv(io.StringIO(TABLE), index_col="node"),
    ],
)
def test_every_kind_of_table_gives_the_same_rules(rules):
    problem = problem_of(rules=rules)
    assert (list(problem.rules), problem.clock_times) == (RULES, False)


def test_a_table_of_stops_or_places_holds_rules():
    stops = pd.read_csv(io.StringIO(TABLE))
    assert list(problem_of(stops=stops).rules) == RULES

    doors = pd.DataFrame({"name": ["a", "b"], "lat": [1.5, 2], "lon": [3, 4], "latest": [None, 60]})
    features = [
        {"geometry": {"type": "Point", "coordinates": [3, 1.5]}, "properties": properties}
        for properties in ({"name": "a"}, {"name": "b", "latest": 60})
    ]
    for places in doors, {"features": features}:
        problem = problem_of(places, rules=[Rule("b", service=5)])
        assert list(problem.rules) == [pb.Rule(node=1, latest=60, service=5)]


def test_a_repeated_name_in_after_is_not_taken_for_a_rows_number():
    doors = pd.DataFrame({"id": [1, 2, 2], "lat": 1.5, "lon": [3, 4, 4], "after": [None, 1, None]})
    assert problem_of(doors[:2]).rules[0].after == [0]
    with pytest.raises(InvalidRequestError, match="places row 1: after needs each place"):
        problem_of(doors)


def test_a_tuple_that_is_a_label_is_one_stop_and_a_large_id_is_not_rounded():
    grid = nx.grid_2d_graph(2, 2)
    assert problem_of(grid, rules=[Rule((1, 1), after=(0, 1))]).rules[0].after == [1]
    large = 2**53 + 1
    rules = pd.DataFrame({"node": [large], "latest": [0.5]})
    arcs = [(large - 1, large, 1), (large, large - 1, 1)]
    assert problem_of(arcs, rules=rules).rules[0].node == 1


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("08:30", 8.5),
        (" 8:30:00 ", 8.5),
        ("8:30 AM", 8.5),
        ("8:30 p.m.", 20.5),
        ("12:30am", 0.5),
        ("12 PM", 12),
        ("25:30", 25.5),
        ("2031-05-04 08:30", 8.5),
        (time(8, 30), 8.5),
        (timedelta(hours=8.5), 8.5),
        (pd.Timestamp("2031-05-04 08:30"), 8.5),
        (np.datetime64("2031-05-04T08:30:00.000000000"), 8.5),
    ],
)
def test_a_clock_time_is_seconds_since_midnight(cell, hours):
    problem = problem_of(rules=[Rule(2, earliest=0, latest=cell)])
    assert (problem.rules[0].latest, problem.clock_times) == (3600 * hours, True)


def test_dates_count_from_the_first_midnight_in_any_zone():
    east = timezone(timedelta(hours=2))
    opens, closes = datetime(2031, 5, 4, 22, tzinfo=east), "2031-05-05T01:00Z"
    (rule,) = problem_of(rules=[Rule(2, opens, closes)]).rules
    assert (rule.earliest, rule.latest) == (22 * 3600, 27 * 3600)


@pytest.mark.parametrize("cell", ["5 min", "0:05", time(0, 5), timedelta(minutes=5)])
def test_a_service_time_may_have_a_unit(cell):
    assert problem_of(rules=[Rule(2, latest="9:00", service=cell)]).rules[0].service == 300


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ([Rule(1), Rule(22, latest=1)], r"rules\[1\]: there is no stop 22; did you mean '2'"),
        ({2: {"after": 9}}, r"rules\[2\], after: there is no stop 9"),
        ([Rule(2, after=2)], "is the stop itself"),
        ([Rule(2, "10:00", "9:00")], r"rules\[0\]: latest '9:00' is before earliest '10:00'"),
        ([Rule(2, 5), Rule(2, latest=4)], r"rules\[1\].*earliest 5 in rules\[0\].*closes before"),
        ([Rule(2, 5), Rule(2, 6)], r"rules\[1\]: earliest 6 contradicts earliest 5 in rules\[0\]"),
        ([Rule(2, "8:00"), Rule(3, 9)], r"rules\[1\]: earliest 9 is a plain number, but"),
        ([Rule(2, "2031-05-04 08:00", "2031-05-05 08:00"), Rule(3, "9:00")], "has no date"),
        ([Rule(2, "2031-05-04 08:00", "2031-05-04T09:00Z")], "time zone"),
        ([Rule(2, "13:00 PM")], "is not a number or a time"),
        ([Rule(2, "8:75")], "is not a number or a time"),
        ([Rule(2, service="5 pm")], "is not a number or a length of time"),
        ([Rule(2, service=-1)], "service -1 is negative"),
        ([Rule(2, skip_cost=True)], "skip_cost True is not a number"),
        (pd.DataFrame({"node": [2, None], "latest": [1, 2]}), "rules row 1 names no node"),
        (pd.DataFrame({"latest": [1]}), "no column 'node'"),
        ([{"node": 2, "earliest": 1, "lastest": 2}], "'lastest'; did you mean 'latest'"),
        ([{"node": 2, "latest_2": 2}], "did you mean 'latest'"),
        ([{"node": 2, "from": 1, "until": 2}], "none of the columns"),
        ([(2, 5, 9)], r"rules\[0\] is \(2, 5, 9\)"),
        ("rules.csv", "rules cannot be a str"),
    ],
)
def test_a_bad_rule_is_refused_with_its_row_and_cause(rules, message):
    with pytest.raises(InvalidRequestError, match=message):
        problem_of(rules=rules)


def test_legs_and_rules_are_put_into_one_unit():
    roads = TIMES.rename(columns={"seconds": "minutes"})
    clocked = problem_of(roads, rules=[{"node": 2, "Latest time": "1:00", "Service (min)": 2}])
    assert list(clocked.rules) == [pb.Rule(node=1, latest=3600, service=120)]
    assert (set(clocked.costs), set(clocked.durations)) == ({1}, {60})
    plain = problem_of(roads, rules=[Rule(2, latest=60, service=timedelta(minutes=2))])
    assert (list(plain.rules), plain.durations) == ([pb.Rule(node=1, latest=60, service=2)], [])
    timed = problem_of(roads.assign(h=2), durations="h", rules=[Rule(2, latest="9:00")])
    assert set(timed.durations) == {7200}


def test_a_rule_for_a_node_that_is_no_stop_is_refused():
    assert problem_of(stops=[2], start=1, rules=[Rule(1, 5)]).rules
    with pytest.raises(InvalidRequestError, match=r"rules\[0\]: 3 is not one of the stops"):
        problem_of(stops=[1, 2], rules=[Rule(3, 5)])


@pytest.mark.parametrize(
    ("data", "rules", "words"),
    [
        (ARCS, [{"node": 2, "latest": 1, "demand": 3}], "no account of .*'demand'"),
        (TIMES, [Rule(2, "8:00", service=5)], "service 5 is read as seconds"),
        (ARCS, [Rule(2, "8:00")], "the costs are read as seconds"),
        (ARCS, [Rule(2, 480, service="5 min")], "the costs are read as minutes"),
        ([Place("a", 1, 2), Place("b", 1, 3)], [Rule("b", "8:00")], "with no network"),
        (pd.DataFrame({"lat": [1], "lon": [2], "service": ["express"]}), None, "'service'"),
    ],
)
def test_what_may_not_be_meant_is_noted(data, rules, words):
    with pytest.warns(AssumptionWarning, match=words):
        problem_of(data, rules=rules)


ROADS = pd.DataFrame({"from": list("abbc"), "to": list("bcca"), "km": [1, 2, 3, 4]})
TIMED = [("a", "b", 1, 10), ("b", "c", 2, 20), ("b", "c", 3, 0), ("c", "a", 4, 40)]
MINUTES = [10, 20, 0, 40]


def timed_arcs(data, **options):
    problem = problem_of(data, **options)
    ends = [[problem.labels[node] for node in end] for end in (problem.tails, problem.heads)]
    return sorted(zip(*ends, problem.costs, problem.durations, strict=True))


@pytest.mark.parametrize(
    ("data", "durations"),
    [
        (ROADS.assign(minutes=MINUTES), "minutes"),
        (ROADS.assign(time=pd.to_timedelta(MINUTES, "s")), "time"),
        (ROADS, MINUTES),
        ([arc[:3] for arc in TIMED], np.array(MINUTES)),
        (
            [arc[:3] for arc in TIMED],
            [("c", "a", 40), ("b", "c", 20), ("a", "b", 10), ("b", "c", 0)],
        ),
        (nx.MultiDiGraph([(a, b, {"cost": km, "t": t}) for a, b, km, t in TIMED]), "t"),
    ],
)
def test_each_arc_keeps_its_own_duration(data, durations):
    assert timed_arcs(data, durations=durations) == TIMED
    kept = [arc for arc in TIMED if arc[2] != 1]
    both_ways = sorted(kept + [(head, tail, *rest) for tail, head, *rest in kept])
    assert timed_arcs(data, durations=durations, missing=1, directed=False) == both_ways


def test_a_second_matrix_is_matched_by_its_labels_and_may_have_no_gap():
    costs = pd.DataFrame([[0, 1], [2, 0]], list("ab"), list("ab"))
    for times in (10 * costs).loc[::-1, ::-1], 10 * costs.to_numpy():
        assert timed_arcs(costs, durations=times) == [("a", "b", 1, 10), ("b", "a", 2, 20)]
    with pytest.raises(InvalidRequestError, match="from 'b' to 'a'.*durations is 0"):
        problem_of(costs, durations=[("a", "b", 5)])
    with pytest.raises(InvalidRequestError, match="3 durations, but 4 arcs"):
        problem_of(ROADS, durations=[1, 2, 3])
