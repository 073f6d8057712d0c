from itertools import permutations

import numpy as np
import pytest

from bench.graph import NotATour
from bench.headed import Headed

STOP_OF = np.array([0, 1, 1, 2, 3, 3])


def headed(costs):
    return Headed("round", costs, None, costs[:0, :2], stop_of=STOP_OF)


def test_a_route_takes_the_headings_that_suit_both_legs():
    costs = np.full((6, 6), 10)
    costs[0, 1], costs[0, 2], costs[2, 3] = 1, 3, 2
    assert headed(costs).route_cost(np.array([2, 3, 0, 1])) == 3 + 2 + 10 + 10
    with pytest.raises(NotATour):
        headed(costs).route_cost(np.array([0, 1, 2]))


@pytest.mark.parametrize("seed", range(5))
def test_the_best_tour_of_the_matrix_is_the_best_route(seed):
    problem = headed(np.random.default_rng(seed).integers(100, size=(6, 6)))
    matrix = problem.tour_matrix(1000)
    tours = [np.array([0, *rest]) for rest in permutations(range(1, 6))]
    best = min(tours, key=lambda tour: matrix[tour, np.roll(tour, -1)].sum())
    routes = [np.array([0, *rest]) for rest in permutations(range(1, 4))]
    assert problem.tour_cost(best) == min(map(problem.route_cost, routes))
