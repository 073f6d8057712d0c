"""Reads a pandas frame with one row an arc, by the rules that docs/formats.md gives for files."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from arctour.arcs import Arcs, as_costs, number_columns
from arctour.directions import apply_directions, find_direction_column, says_one_way
from arctour.errors import InvalidRequestError
from arctour.header import columns_with, find_column, fold, is_total, words_of
from arctour.matrix import note_zeros
from arctour.notes import note
from arctour.rule_rows import UNHEEDED_WORDS

_END_NAMES = (
    "tail head, from to, source target, origin destination, u v, src dst, source destination, "
    "src dest, origin dest, init term, start end, node1 node2, i j, level0 level1, "
    "var1 var2, row col"
)
# These are the cost whatever other columns there are, the first of them first.
COST_NAMES = ("cost", "weight", "length", "distance")
COST_WORDS = {
    *COST_NAMES,
    "costs",
    "len",
    "dist",
    "time",
    "traveltime",
    "duration",
    "km",
    "miles",
    "meters",
    "metres",
    "seconds",
    "minutes",
}
_WAYS = ("ab", "ba"), ("ft", "tf"), ("forward", "backward"), ("forward", "reverse"), ("fwd", "bwd")
_MOST_DEGREES_PER_METRE = 1e-4


def find_ends(frame: Any) -> tuple[Hashable | None, Hashable | None]:
    for pair in _END_NAMES.split(", "):
        tail, head = (
            find_column(frame, [end, f"{end}id", f"{end}node", f"{end}nodeid", f"node{end}"])
            for end in pair.split()
        )
        if tail is not None and head is not None:
            return tail, head
    return None, None


def read_frame(
    frame: Any,
    tail: Hashable | None,
    head: Hashable | None,
    cost: Hashable | None,
    missing: float | None,
    directed: bool | None,
) -> tuple[list[Any], Arcs, Hashable]:
    """The labels, the arcs, and the column of their costs."""
    if frame.index.nlevels > 1 and tail not in frame.columns and find_ends(frame)[0] is None:
        frame = frame.reset_index()  # OSMnx and `stack` keep the ends there.
    if tail is None and head is None:
        tail, head = find_ends(frame)
    _require(frame, tail=tail, head=head)
    if (
        len(frame)
        and (is_total(frame[tail].iloc[-1]) or is_total(frame.index[-1]))
        and frame[head].isna().iloc[-1]
    ):
        note("the last row is skipped as a row of totals")
        frame = frame.iloc[:-1]
    cost = _guess_cost(frame, tail, head) if cost is None else cost
    _require(frame, cost=cost)
    for name in tail, head, cost:
        if (blank := frame[name].isna()).any():
            raise InvalidRequestError(f"column {name!r} is empty in row {blank.idxmax()}")
    if unheeded := columns_with(frame, UNHEEDED_WORDS):
        note(f"the route takes no account of the columns {unheeded}")
    labels, arcs = number_columns(frame[tail], frame[head], frame[cost])
    directions = find_direction_column(frame) if directed is None else None
    if (back := _costs_each_way(frame, cost, arcs.costs)) is not None:
        forth_costs, back_costs = back
        both = (forth_costs >= 0) & (back_costs >= 0)
        if directions and np.any(both & says_one_way(frame[directions[0]], directions[1])):
            note(
                f"a row is one-way by {directions[0]!r}, but has a cost each way. The costs decide"
            )
        arcs = arcs._replace(costs=forth_costs).joined(Arcs(arcs.heads, arcs.tails, back_costs))
        arcs = arcs.where(arcs.costs >= 0)
    elif directions:
        arcs = apply_directions(arcs, frame[directions[0]], directions[1])
    if (
        missing is None
        and len(labels) >= 3
        and len(frame) in (len(labels) ** 2, len(labels) * (len(labels) - 1))
    ):
        note_zeros(arcs)
    return labels, arcs, cost


def _require(frame: Any, **columns: Hashable | None) -> None:
    for role, name in columns.items():
        if name is None or name not in frame.columns:
            raise InvalidRequestError(
                f"the frame has no {name or role!r} column, only {list(frame.columns)}: name "
                "them with Graph.from_frame(frame, tail=..., head=..., cost=...)"
            )


def _partner_of(frame: Any, cost: Hashable) -> Hashable | None:
    """The column with the cost of the way back."""
    name = fold(cost)
    names = [
        spelled
        for back in ("reverse", "rev", "r", "backward", "back", "return")
        for spelled in (back + name, name + back)
    ]
    names += [back + name.removeprefix(forth) for forth, back in _WAYS if name.startswith(forth)]
    names += [name.removesuffix(forth) + back for forth, back in _WAYS if name.endswith(forth)]
    return find_column(frame, names)


def _guess_cost(frame: Any, tail: Hashable, head: Hashable) -> Hashable | None:
    named = columns_with(frame, COST_WORDS)
    taken = {tail, head, *(_partner_of(frame, column) for column in named)}
    likely = [
        column
        for column in named
        if column not in taken
        and words_of(column)[0] != "reverse"
        and frame[column].dtype.kind in "iufm"
    ]
    cost = find_column(frame, COST_NAMES)
    if cost is None and len(likely) > 1:
        raise InvalidRequestError(f"any of {likely} may be the cost: choose with weight=")
    if cost is None and not likely:
        likely = [
            column
            for column in frame.columns
            if column not in taken and fold(column) not in ("unnamed0", "index")
        ]
        if (
            len(likely) != 1
            or fold(likely[0]).endswith(("id", "key"))
            or find_direction_column(frame)
        ):
            return None
        note(f"the cost is read from the column {likely[0]!r}")
    cost = likely[0] if cost is None else cost
    metres = find_column(frame, ["lengthm"])
    if fold(cost) == "cost" and metres is not None and _partner_of(frame, cost) is not None:
        # In what osm2pgrouting makes, `cost` is a length in degrees.
        in_degrees = abs(as_costs(frame[cost])) < _MOST_DEGREES_PER_METRE * as_costs(frame[metres])
        if 2 * in_degrees.sum() > len(frame):
            note(f"{cost!r} is in degrees, so the cost is read from {metres!r}")
            cost = metres
    if others := [column for column in likely if column != cost]:
        note(f"the cost is in {cost!r}, and not in {others}. To choose, give weight=")
    return cost


def _costs_each_way(frame: Any, cost: Hashable, costs: Any) -> tuple[Any, Any] | None:
    """None unless the frame has a cost for the way back. A negative one or NaN closes its way."""

    def of(column: Hashable) -> Any:
        return as_costs(frame[column].astype(object).where(frame[column].notna(), np.nan))

    if (partner := _partner_of(frame, cost)) is not None:
        return costs, of(partner)
    # The signs of pgRouting's own two columns hold for any other cost.
    forth, back = find_column(frame, ["cost"]), find_column(frame, ["reversecost"])
    if forth is None or back is None:
        return None
    return np.where(of(forth) >= 0, costs, -1), np.where(of(back) >= 0, costs, -1)
