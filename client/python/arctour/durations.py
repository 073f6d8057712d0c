"""Reads how long each arc takes, where that is not what it costs."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from arctour.arcs import as_costs
from arctour.errors import InvalidRequestError
from arctour.graph import Graph
from arctour.times import unit_of


def read_timed_graph(
    data: Any, durations: Any, weight: Hashable | None, missing: float | None, directed: bool | None
) -> tuple[Graph, NDArray[np.float64], int]:
    """The graph, a duration for each of its arcs, and the seconds in their unit, or else 0.

    `durations` names a column or an attribute, has a number for each arc, or is a second graph.
    """
    is_frame = hasattr(data, "iloc") and hasattr(data, "columns")
    is_name = isinstance(durations, str | int)
    unit = unit_of(durations) if is_name else int(_are_spans(durations))
    if is_frame and not is_name and _is_flat(durations):
        _check_count(len(durations), len(data))
        data, durations, is_name = data.assign(_durations=durations), "_durations", True
    if is_frame and is_name:
        if durations not in data.columns:
            raise InvalidRequestError(f"durations: the frame has no column {durations!r}")
        data, unit = data.copy(deep=False), 1 if _are_spans(data[durations]) else unit
        data[durations] = _in_seconds(data[durations])
    # Without its durations, a frame has one column fewer that may be the cost.
    priced = data.drop(columns=durations) if is_frame and is_name and weight is None else data
    graph = Graph.of(priced, weight, missing=missing, directed=directed)
    if graph.is_places:
        raise InvalidRequestError("durations are for arcs, and places have none")
    if is_name:
        if not is_frame and not hasattr(data, "is_directed"):
            raise InvalidRequestError("a name for durations is for a frame or a NetworkX graph")
        timed = Graph.of(data, durations, directed=directed)
    elif _is_flat(durations):
        given = Graph.of(data, weight, directed=True)
        _check_count(len(durations), len(given.costs))
        timed = Graph.of(replace(given, costs=_in_seconds(durations)), directed=directed)
    else:
        if isinstance(durations, np.ndarray) and _are_spans(durations):
            durations = _in_seconds(durations)
        if is_frame and isinstance(durations, np.ndarray) and durations.shape == data.shape:
            durations = type(data)(durations, index=data.index, columns=data.columns)
        timed = Graph.of(durations, directed=directed)
    return graph, _matched(graph, timed), unit or unit_of(timed.cost_name)


def _is_flat(values: Any) -> bool:
    if hasattr(values, "ndim"):
        return bool(values.ndim == 1) and getattr(getattr(values, "index", 0), "nlevels", 1) == 1
    return isinstance(values, list | tuple) and not any(hasattr(v, "__len__") for v in values[:1])


def _check_count(durations: int, arcs: int) -> None:
    if durations != arcs:
        raise InvalidRequestError(f"there are {durations} durations, but {arcs} arcs")


def _are_spans(values: Any) -> bool:
    if getattr(getattr(values, "dtype", None), "kind", "") == "m":
        return True
    return _is_flat(values) and hasattr(next(iter(values), None), "total_seconds")


def _in_seconds(values: Any) -> NDArray[np.float64]:
    if _are_spans(values):
        values = np.asarray(values, dtype="timedelta64[us]") / np.timedelta64(1, "s")
    return as_costs(values)


def _matched(graph: Graph, timed: Graph) -> NDArray[np.float64]:
    """For each arc of `graph`, the cost of the arc of `timed` that has the same ends.

    Parallel arcs are matched in their order. A loop, which no route takes, needs no duration.
    """
    numbers = np.asarray(graph.numbers_of(timed.labels, "durations"), dtype=np.int64)
    count = len(graph.labels)
    wanted = graph.tails.astype(np.int64) * count + graph.heads.astype(np.int64)
    known = numbers[timed.tails] * count + numbers[timed.heads]
    wanted_order, known_order = np.argsort(wanted, kind="stable"), np.argsort(known, kind="stable")
    wanted, known = wanted[wanted_order], known[known_order]
    first_wanted, first_known = np.searchsorted(wanted, wanted), np.searchsorted(known, wanted)
    wanted_count = np.searchsorted(wanted, wanted, "right") - first_wanted
    known_count = np.searchsorted(known, wanted, "right") - first_known
    is_road = wanted // count != wanted % count
    if (unmatched := is_road & (wanted_count != known_count)).any():
        arc = int(unmatched.argmax())
        tail, head = (graph.labels[node] for node in divmod(int(wanted[arc]), count))
        raise InvalidRequestError(
            f"from {tail!r} to {head!r}, the number of arcs is {wanted_count[arc]}, but the "
            f"number of durations is {known_count[arc]}"
        )
    partners = first_known + np.arange(len(wanted)) - first_wanted
    durations = np.zeros(len(wanted))
    durations[wanted_order[is_road]] = timed.costs[known_order[partners[is_road]]]
    return durations
