"""Writes a graph and the keyword arguments of a solve as a request."""

import difflib
import itertools
import math
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from os import PathLike
from typing import Any, Literal, TypedDict

from arctour.durations import read_timed_graph
from arctour.errors import InvalidRequestError
from arctour.graph import Graph
from arctour.places import Kerb, Place, as_places
from arctour.rule_rows import RuleRow, read_rule_rows, read_stop_table
from arctour.rules import write_rules
from arctour.times import unit_of
from arctour.v1 import solver_pb2 as pb

Algorithm = Literal["auto", "ts-sag", "ts-ci", "ts-3opt"]
_KERBS = {None: pb.KERB_UNSPECIFIED, "left": pb.KERB_LEFT, "right": pb.KERB_RIGHT}


class SolveOptions(TypedDict, total=False):
    """The keyword arguments of solve, stream and submit. None is the same as leaving one out."""

    weight: Hashable | None  # The column or edge attribute that holds the cost.
    missing: float | None  # A cost that stands for no arc, such as 0 or -1.
    directed: bool | None  # True: each row or cell is one arc. False: every arc runs both ways.

    stops: Iterable[Hashable] | Literal["all"] | None  # Visit these; any node may be passed again.
    start: Hashable | None
    end: Hashable | None
    open: bool | None  # Drop the way back to the start.
    initial_tour: Iterable[Hashable] | None  # A warm start: the answer is never worse.

    network: str | PathLike[str] | None  # A server's name for it; for `arctour.solve`, a file.
    u_turn_cost: float | None  # For leaving a stop the way one came. It may be infinite.
    kerb: Kerb | None  # The side of the vehicle on which each stop must be.
    any_start: bool | None  # Lets an open route begin elsewhere than at the first place.

    rules: Any  # Time windows, service times, order and skip costs: rows, a dict or a frame.
    durations: Any  # How long each arc takes, for the rules, if not what it costs.

    time_limit: float | timedelta | None  # Seconds: 10, unless there is an iteration limit.
    iteration_limit: int | None
    stall_limit: float | timedelta | None  # Seconds without a better tour.
    target_cost: float | None
    target_gap: float | None
    until_settled: bool | None  # End when more time would not pay.
    seed: int | None
    threads: int | None
    algorithm: Algorithm | None


def write_request(
    data: Any, options: SolveOptions, problem: pb.Problem, limits: pb.Options
) -> Graph:
    """Fills `problem` and `limits`, and returns the graph whose labels the answer will need."""
    known = SolveOptions.__annotations__
    for name in options.keys() - known.keys():
        hint = "".join(f"; did you mean {n!r}?" for n in difflib.get_close_matches(name, known, 1))
        raise TypeError(f"unexpected keyword argument {name!r}{hint}")
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    weight, missing, directed = (given.get(name) for name in ("weight", "missing", "directed"))
    if "network" in given:
        data = _on_network(data)
    if "durations" in given:
        graph, durations, unit = read_timed_graph(
            data, given["durations"], weight, missing, directed
        )
        problem.durations.extend(durations.tolist())
    else:
        graph = Graph.of(data, weight, missing=missing, directed=directed)
        unit = 1 if "network" in given else unit_of(graph.cost_name)
    (_write_places if graph.is_places else _write_graph)(graph, problem)
    _write_network(given, problem)
    rules: list[RuleRow] = [*graph.rules, *read_rule_rows(given.get("rules", ()))]
    if hasattr(given.get("stops"), "columns"):
        given["stops"], beside = read_stop_table(given["stops"])
        rules += beside
    _write_route(graph, given, problem)
    write_rules(rules, graph, unit, problem)
    _write_limits(given, limits)
    return graph


def _on_network(data: Any) -> Graph:
    if isinstance(data, Graph) and data.is_places:
        return data
    is_graph = isinstance(data, Graph) or hasattr(data, "is_directed")
    if is_graph or isinstance(data, str | PathLike) or not isinstance(data, Iterable):
        raise InvalidRequestError(
            f"with a network, give the places to visit, and not a {type(data).__name__}: a list of "
            "Place, a list of the network's nodes, a pandas frame or GeoJSON"
        )
    return Graph.from_places(as_places(data))


def _names_of(graph: Graph) -> list[str]:
    """Empty for nodes that count from 0."""
    if graph.labels == range(len(graph.labels)):
        return []
    # Only messages and maps show these, so text that is not valid Unicode may be mended.
    return [str(label).encode(errors="replace").decode() for label in graph.labels]


def _write_places(graph: Graph, problem: pb.Problem) -> None:
    assert graph.coordinates is not None
    for (x, y), name in itertools.zip_longest(graph.coordinates.tolist(), _names_of(graph)):
        if math.isnan(x):
            problem.places.add(name=name)
        elif graph.geographic:
            problem.places.add(name=name, longitude=x, latitude=y)
        else:
            problem.places.add(name=name, x=x, y=y)
    for place, message in zip(graph.places, problem.places, strict=False):
        _write_approach(place, message)


def _write_approach(place: Place, message: pb.Place) -> None:
    if (node := place.node) is not None:
        # A column of ids with a gap in it holds floats.
        message.node = str(int(node) if isinstance(node, float) and node.is_integer() else node)
    if place.radius is not None:
        with _blaming(f"the radius of {place.name!r}", place.radius):
            message.radius = place.radius
    if place.kerb is not None:
        message.kerb = _kerb(f"the kerb of {place.name!r}", place.kerb)


def _kerb(name: str, side: Any) -> pb.Kerb:
    if (word := side.strip().lower() if isinstance(side, str) else side) not in (*_KERBS,):
        raise InvalidRequestError(f'{name} is {side!r}: choose "left" or "right"')
    return _KERBS[word]


def _write_network(given: dict[str, Any], problem: pb.Problem) -> None:
    if "network" not in given:
        # A server that is too old would skip these, and not refuse them.
        for name in ("u_turn_cost", "kerb", "any_start"):
            if given.get(name):
                raise InvalidRequestError(f"{name} is for places on a network: give network= too")
        return
    if not isinstance(name := given["network"], str) or not name:
        raise InvalidRequestError(
            f"network is {name!r}: give a name from client.networks(). For a file, use "
            "arctour.solve, or local_server(networks={NAME: FILE})"
        )
    problem.network = name
    with _blaming("u_turn_cost", cost := given.get("u_turn_cost", 0)):
        problem.u_turn_cost = cost
    problem.kerb = _kerb("kerb", given.get("kerb"))
    problem.any_start = bool(given.get("any_start"))


def _write_graph(graph: Graph, problem: pb.Problem) -> None:
    problem.node_count = len(graph.labels)
    # Both tolist and extend loop in C.
    problem.tails.extend(graph.tails.tolist())
    problem.heads.extend(graph.heads.tolist())
    problem.costs.extend(graph.costs.tolist())
    problem.labels.extend(_names_of(graph))
    if graph.coordinates is not None:
        problem.coordinates.x.extend(graph.coordinates[:, 0].tolist())
        problem.coordinates.y.extend(graph.coordinates[:, 1].tolist())
        problem.coordinates.geographic = graph.geographic


def _write_route(graph: Graph, given: dict[str, Any], problem: pb.Problem) -> None:
    if isinstance(stops := given.get("stops"), str):
        if stops != "all":
            raise InvalidRequestError(f'stops is {stops!r}: give a list of nodes, or "all"')
        problem.stops.all = True
    elif stops is not None:
        problem.stops.SetInParent()  # An empty list must not mean the whole graph.
        problem.stops.nodes.extend(graph.numbers_of(stops, "stops"))
    for name in given.keys() & {"start", "end"}:
        setattr(problem, name, graph.numbers_of([given[name]], name)[0])
    problem.open = bool(given.get("open"))
    tour = graph.numbers_of(given.get("initial_tour", ()), "initial_tour")
    is_open = problem.open or ("end" in given and given["end"] != given.get("start"))
    # NetworkX and OR-Tools give the way back to the first node too.
    problem.initial_tour.extend(
        tour[:-1] if len(tour) > 1 and tour[0] == tour[-1] and not is_open else tour
    )


def _write_limits(given: dict[str, Any], limits: pb.Options) -> None:
    for name in given.keys() & {"time_limit", "stall_limit"}:
        with _blaming(name, value := given[name]):
            seconds = value.total_seconds() if isinstance(value, timedelta) else float(value)
            getattr(limits, name).FromNanoseconds(math.ceil(seconds * 1e9))
    for name in given.keys() & {"iteration_limit", "target_cost", "target_gap", "seed", "threads"}:
        with _blaming(name, given[name]):
            setattr(limits, name, given[name])
    limits.until_settled = bool(given.get("until_settled"))
    if "algorithm" in given:
        with _blaming("algorithm", given["algorithm"]):
            name = "ALGORITHM_" + str(given["algorithm"]).upper().replace("-", "_")
            if name not in pb.Algorithm.keys():  # noqa: SIM118 (it is no dict)
                raise ValueError("choose auto, ts-sag, ts-ci or ts-3opt")
            limits.algorithm = getattr(pb, name)


@contextmanager
def _blaming(name: str, value: object) -> Iterator[None]:
    try:
        yield
    except (OverflowError, TypeError, ValueError) as error:
        raise InvalidRequestError(f"{name} is {value!r}: {error}") from None
