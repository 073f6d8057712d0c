from datetime import timedelta

import pytest

from arctour import InvalidRequestError
from arctour.request import write_request
from arctour.v1 import solver_pb2 as pb


def request_of(**options):
    request = pb.StreamRequest()
    write_request([("a", "b", 1), ("b", "a", 2)], options, request.problem, request.options)
    return request


def test_zero_and_empty_are_sent_and_none_is_not():
    request = request_of(start="a", iteration_limit=0, target_cost=0, stops=[], end=None)
    assert request.problem.HasField("start")
    assert request.problem.HasField("stops")
    assert not request.problem.HasField("end")
    assert [field.name for field, _ in request.options.ListFields()] == [
        "iteration_limit",
        "target_cost",
    ]


def test_options_are_translated():
    request = request_of(
        time_limit=1.5, stall_limit=timedelta(minutes=1), algorithm="ts-3opt", initial_tour="ba"
    )
    assert request.options.time_limit.ToMilliseconds() == 1500
    assert request.options.stall_limit.seconds == 60
    assert request.options.algorithm == pb.ALGORITHM_TS_3OPT
    assert request.problem.initial_tour == [1, 0]
    assert request.problem.labels == ["a", "b"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stops": ["a", "z"]}, "stops: the graph has no node 'z'"),
        ({"stops": "a"}, "give a list"),
        ({"start": 0}, "start: the graph has no node 0"),
        ({"time_limit": float("inf")}, "time_limit is inf"),
        ({"seed": -1}, "seed is -1"),
        ({"algorithm": "lkh"}, "choose auto"),
        ({"weight": "length"}, "weight is for"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InvalidRequestError, match=message):
        request_of(**options)


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        request_of(timelimit=1)
