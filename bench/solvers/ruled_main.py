"""ruled_main.py PEER PROBLEM.npz SEED SECONDS prints [seconds, tour] for each better route.

The problem has the arrays of bench.ruled.Ruled; `windows` is empty if there are none. Routes that
break a rule or leave out a stop may be printed too. The clocks are those of routing_main.py.
"""

import json
import sys
from datetime import timedelta
from typing import Any

import numpy as np

from bench.solvers.routing_main import VROOM_SHARE, Matrix, Stopwatch, guided_local_search


def unpaired(costs: Matrix, order: Matrix) -> list[int]:
    return sorted(set(range(1, len(costs))) - set(order.ravel().tolist()))


def ortools(
    costs: Matrix, windows: Matrix, order: Matrix, is_open: bool, seed: int, budget: float
) -> None:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    size = len(costs)
    nodes = pywrapcp.RoutingIndexManager(size, 1, [0], [size - 1 if is_open else 0])
    model = pywrapcp.RoutingModel(nodes)
    legs = model.RegisterTransitMatrix(np.maximum(costs, 0).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(legs)
    model.AddConstantDimension(1, size + 1, True, "place")
    place = model.GetDimensionOrDie("place").CumulVar
    if is_open:
        # Only the rules that no others imply, and none about the ends.
        before = np.zeros((size, size), dtype=np.int64)
        before[order[:, 0], order[:, 1]] = 1
        for first, second in (1 + np.argwhere((before > before @ before)[1:-1, 1:-1])).tolist():
            model.solver().Add(place(nodes.NodeToIndex(first)) < place(nodes.NodeToIndex(second)))
        # Its cheapest-arc path is slow to meet such rules, so it starts from a greedy route.
        route, left = [0], np.arange(1, size - 1)
        while len(left):
            ready = left[before[np.ix_(left, left)].sum(axis=0) == 0]
            route.append(int(ready[costs[route[-1], ready].argmin()]))
            left = left[left != route[-1]]
        return guided_local_search(model, nodes, route[1:], budget, is_open)

    horizon = int(windows.max())
    model.AddDimension(legs, horizon, horizon, False, "time")
    time = model.GetDimensionOrDie("time").CumulVar
    time(model.End(0)).SetMax(int(windows[0, 1]))
    for stop, (earliest, latest) in enumerate(windows.tolist()):
        index = nodes.NodeToIndex(stop) if stop else model.Start(0)
        time(index).SetRange(earliest, latest)
        if stop:
            # Its search needs a first route. This lets that one leave stops out, at a cost above
            # any route's.
            model.AddDisjunction([index], int(costs.max(axis=1).sum()) + 1)
    for pair in order.tolist():
        first, second = map(nodes.NodeToIndex, pair)
        model.AddPickupAndDelivery(first, second)
        model.solver().Add(model.VehicleVar(first) == model.VehicleVar(second))
        model.solver().Add(place(first) <= place(second))
    insertion = routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_INSERTION
    guided_local_search(model, nodes, insertion, budget)


def pyvrp(
    costs: Matrix, windows: Matrix, order: Matrix, is_open: bool, seed: int, budget: float
) -> None:
    import pyvrp

    times, singles, pairs = windows.tolist(), unpaired(costs, order), order.tolist()
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in costs],
        clients=[pyvrp.Client(x, tw_early=times[x][0], tw_late=times[x][1]) for x in singles],
        depots=[pyvrp.Depot(0, *times[0])],
        vehicle_types=[pyvrp.VehicleType(tw_early=times[0][0], tw_late=times[0][1])],
        distance_matrices=[costs],
        duration_matrices=[costs],
        shipments=[pyvrp.Shipment(a, b, *times[a], 0, *times[b]) for a, b in pairs],
    )

    def stop_of(visit: Any) -> int:
        if visit.is_client():
            return singles[int(visit.idx)]
        return int(pairs[visit.idx][visit.is_delivery()])

    def report(best: Any) -> None:
        if best.is_feasible():
            watch.report(lambda: [0, *(stop_of(x) for x in best.routes()[0] if not x.is_depot())])

    callbacks = pyvrp.IteratedLocalSearchCallbacks()
    callbacks.on_start = lambda search: report(search.initial_solution)
    callbacks.on_best = report
    parameters = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=callbacks))
    watch = Stopwatch()
    pyvrp.solve(data, lambda _: watch.seconds > budget, seed, False, params=parameters)


def vroom(
    costs: Matrix, windows: Matrix, order: Matrix, is_open: bool, seed: int, budget: float
) -> None:
    import vroom

    def step(kind: Any, stop: int) -> Any:
        return kind(stop, location=stop, time_windows=[vroom.TimeWindow(*windows[stop].tolist())])

    problem = vroom.Input()
    problem.set_durations_matrix("car", costs)
    shift = vroom.TimeWindow(*windows[0].tolist())
    problem.add_vehicle(vroom.Vehicle(0, start=0, end=0, time_window=shift))
    problem.add_job([step(vroom.Job, stop) for stop in unpaired(costs, order)])
    for pair in order.tolist():
        problem.add_job(vroom.Shipment(*(step(vroom.ShipmentStep, stop) for stop in pair)))
    watch = Stopwatch()
    limit = timedelta(seconds=VROOM_SHARE * budget)
    solution = problem.solve(exploration_level=5, nb_threads=1, timeout=limit)
    seconds = watch.seconds
    print(json.dumps([seconds, solution.routes["location_index"].tolist()[:-1]]), flush=True)


if __name__ == "__main__":
    peer = {"ortools": ortools, "pyvrp": pyvrp, "vroom": vroom}[sys.argv[1]]
    given = np.load(sys.argv[2])
    rules = given["windows"], given["order"], bool(given["is_open"])
    peer(given["costs"], *rules, int(sys.argv[3]), float(sys.argv[4]))
