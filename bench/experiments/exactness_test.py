import pytest

from bench.experiments.exactness import judge
from bench.journal import Run


def tour(cost, bound):
    return Run([(0, cost)], "optimal" if cost == bound else "feasible", lower_bound=bound)


@pytest.mark.parametrize(
    ("ours", "exact", "outcome"),
    [
        (tour(10, 10), tour(10, 10), "optimum proven"),
        (tour(10, 9), tour(10, 10), "optimum found"),
        (tour(12, 10), tour(10, 10), "dearer tour"),
        (tour(11, 11), tour(10, 10), "wrong"),
        (tour(12, 11), tour(10, 10), "wrong"),
        (tour(9, 8), tour(10, 10), "wrong"),
        (Run(status="infeasible"), tour(10, 10), "wrong"),
        (Run(status="no_tour_found", lower_bound=11), tour(10, 10), "wrong"),
        (Run(status="no_tour_found"), tour(10, 10), "tour missed"),
        (tour(10, 9), Run(status="infeasible"), "wrong"),
        (Run(status="infeasible"), Run(status="infeasible"), "infeasible proven"),
    ],
)
def test_each_broken_promise_is_wrong(ours, exact, outcome):
    assert judge(ours, exact) == outcome
