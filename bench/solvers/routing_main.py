"""routing_main.py PEER MATRIX.npy SEED SECONDS... prints [seconds, tour] for each better tour.

A tour of null says that the last one is proven optimal.

Each peer is imported where it is used, as their native libraries need not get along. Its clock
starts once it has been handed the matrix, and stands still while a tour is being printed.
"""

import json
import sys
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.int64]

# The share of each budget that VROOM is told of, so that its answer is in by the mark.
VROOM_SHARE = 0.9


class Stopwatch:
    def __init__(self) -> None:
        self._zero = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._zero

    def report(self, read_tour: Callable[[], list[int]]) -> None:
        seconds = self.seconds
        print(json.dumps([seconds, read_tour()]), flush=True)
        self._zero = time.monotonic() - seconds


def ortools(matrix: Matrix, seed: int, budgets: list[float]) -> None:
    """Guided local search from the cheapest-arc path. It takes no seed."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    nodes = pywrapcp.RoutingIndexManager(len(matrix), 1, 0)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    first = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    guided_local_search(model, nodes, first, budgets[-1])


def guided_local_search(
    model: Any, nodes: Any, first_solution: int | list[int], budget: float, is_open: bool = False
) -> None:
    """`first_solution` is a strategy, or the nodes of a route between its ends."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    search = pywrapcp.DefaultRoutingSearchParameters()
    if isinstance(first_solution, int):
        search.first_solution_strategy = first_solution
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    # Its own clock does not stand still, so the stopwatch ends the search, at some solution.
    search.time_limit.FromMilliseconds(int(1250 * budget))
    best = float("inf")

    def read_tour() -> list[int]:
        tour, index = [], model.Start(0)
        while not model.IsEnd(index):
            tour.append(nodes.IndexToNode(index))
            index = model.NextVar(index).Value()
        return tour + [nodes.IndexToNode(index)] * is_open

    def on_solution() -> None:
        nonlocal best
        if watch.seconds > budget:
            model.CancelSearch()
        elif (cost := model.CostVar().Min()) < best:
            best = cost
            watch.report(read_tour)

    model.AddAtSolutionCallback(on_solution)
    watch = Stopwatch()
    if isinstance(first_solution, int):
        model.SolveWithParameters(search)
    else:
        model.CloseModelWithParameters(search)
        route = model.ReadAssignmentFromRoutes([list(map(nodes.NodeToIndex, first_solution))], True)
        model.SolveFromAssignmentWithParameters(route, search)


def pyvrp(matrix: Matrix, seed: int, budgets: list[float]) -> None:
    """Its default search, with one vehicle."""
    import pyvrp

    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in matrix],
        clients=[pyvrp.Client(node) for node in range(1, len(matrix))],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType()],
        distance_matrices=[matrix],
        duration_matrices=[np.zeros_like(matrix)],
    )

    def report(best: Any) -> None:
        watch.report(lambda: [0, *(one.idx + 1 for one in best.routes()[0] if one.is_client())])

    callbacks = pyvrp.IteratedLocalSearchCallbacks()
    callbacks.on_start = lambda search: report(search.initial_solution)
    callbacks.on_best = report
    parameters = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=callbacks))
    watch = Stopwatch()
    pyvrp.solve(data, lambda _: watch.seconds > budgets[-1], seed, False, params=parameters)


def vroom(matrix: Matrix, seed: int, budgets: list[float]) -> None:
    """Its search for one vehicle. It tells only its last tour, so it runs for each budget.

    It may give up well before a short limit, so an early end does not show that it was done.
    """
    import vroom

    for budget in budgets:
        problem = vroom.Input()
        problem.set_durations_matrix("car", matrix)
        # Under the wrapper's default limits, VROOM would take its far slower many-vehicle search.
        problem.add_vehicle(vroom.Vehicle(0, start=0, end=0, max_tasks=None, max_distance=None))
        problem.add_job([vroom.Job(node, location=node) for node in range(1, len(matrix))])
        watch = Stopwatch()
        limit = timedelta(seconds=VROOM_SHARE * budget)
        solution = problem.solve(exploration_level=5, nb_threads=1, timeout=limit)
        seconds = watch.seconds
        print(json.dumps([seconds, solution.routes["location_index"].tolist()[:-1]]), flush=True)


def cpsat(matrix: Matrix, seed: int, budgets: list[float]) -> None:
    """A circuit constraint over all arcs, on one worker with all its cuts."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    nodes = range(len(matrix))
    arcs = [(a, b, model.new_bool_var("")) for a in nodes for b in nodes if a != b]
    model.add_circuit(arcs)
    costs = [int(matrix[a, b]) for a, b, _ in arcs]
    model.minimize(cp_model.LinearExpr.weighted_sum([taken for _, _, taken in arcs], costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = budgets[-1]

    def read_tour(solution: Any) -> list[int]:
        after = {a: b for a, b, taken in arcs if solution.boolean_value(taken)}
        tour = [0]
        while after[tour[-1]] != 0:
            tour.append(after[tour[-1]])
        return tour

    watch = Stopwatch()
    methods = {"on_solution_callback": lambda self: watch.report(lambda: read_tour(self))}
    reporter = type("Reporter", (cp_model.CpSolverSolutionCallback,), methods)()
    if solver.solve(model, reporter) == cp_model.OPTIMAL:
        print(json.dumps([watch.seconds, None]), flush=True)


if __name__ == "__main__":
    peer = {"ortools": ortools, "pyvrp": pyvrp, "vroom": vroom, "cpsat": cpsat}[sys.argv[1]]
    peer(np.load(sys.argv[2]), int(sys.argv[3]), [float(word) for word in sys.argv[4:]])
