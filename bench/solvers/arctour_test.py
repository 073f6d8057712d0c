import json

import pytest

from bench.instance import Instance
from bench.journal import Run
from bench.solvers.arctour import record_answers

SOUND = {"status": "feasible", "tour": [1, 2, 3], "cost": 6, "lower_bound": 5}


def record(tmp_path, *answers):
    (tmp_path / "ring.gr").write_text("p sp 3 3\na 1 2 1\na 2 3 2\na 3 1 3\n")
    lines = [json.dumps({"seconds": 0.5, "iterations": 0} | answer) for answer in answers]
    record_answers(Instance(tmp_path / "ring.gr"), lines, run := Run())
    return run


def test_sound_answers_make_a_trace(tmp_path):
    run = record(tmp_path, SOUND, SOUND | {"status": "optimal", "lower_bound": 6, "seconds": 1})
    assert (run.fault, run.trace, run.status, run.seconds) == ("", [(0.5, 6)], "optimal", 1)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"cost": 5}, "costs 6, not 5"),
        ({"tour": [1, 3, 2]}, "missing arc 1 -> 3"),
        ({"lower_bound": 7}, "cost 6 and bound 7"),
    ],
)
def test_a_wrong_improvement_is_a_fault_though_the_result_is_sound(tmp_path, change, fault):
    assert fault in record(tmp_path, SOUND | change, SOUND).fault


def test_optimal_needs_a_bound_that_meets_the_cost(tmp_path):
    assert "optimal with cost 6" in record(tmp_path, SOUND | {"status": "optimal"}).fault
