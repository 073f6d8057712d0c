"""Checks rows of rules, and writes them into a request. An error names the row and the cause."""

import difflib
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import datetime, time
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from arctour.arcs import plain_spelling
from arctour.errors import InvalidRequestError
from arctour.graph import Graph
from arctour.notes import note
from arctour.rule_rows import RuleRow
from arctour.times import Time, is_blank, read_length, read_moment, read_number
from arctour.v1 import solver_pb2 as pb

_T = TypeVar("_T")
_UNIT_NAMES = {1: "seconds", 60: "minutes", 3600: "hours"}


class _Cell(NamedTuple):
    row: RuleRow
    column: str

    def __str__(self) -> str:
        return f"{self.column} {self.row.cells[self.column]!r}"

    def fail(self, cause: str) -> InvalidRequestError:
        return InvalidRequestError(f"{self.row.where}: {self} {cause}")

    def read(self, reader: Callable[[Any], _T]) -> _T:
        try:
            return reader(self.row.cells[self.column])
        except ValueError as error:
            raise self.fail(str(error)) from None


def write_rules(rows: Sequence[RuleRow], graph: Graph, leg_unit: int, problem: pb.Problem) -> None:
    """`problem` has all else. `leg_unit` is the seconds in the legs' unit of time, or 0."""
    stops = _Stops(graph, problem)
    values = _Values()
    nodes = [stops.number_of(row.node, row.where) for row in rows]

    def cells(*columns: str) -> list[tuple[int, _Cell]]:
        pairs = zip(nodes, rows, strict=True)
        return [(n, _Cell(row, name)) for n, row in pairs for name in columns if name in row.cells]

    ends = [(node, cell, cell.read(read_moment)) for node, cell in cells("earliest", "latest")]
    times = ends + [(node, cell, cell.read(read_length)) for node, cell in cells("service")]
    problem.clock_times = any(when.is_clock for *_, when in ends)
    in_seconds = _ruler([(cell, when) for _, cell, when in ends])
    leg_unit = leg_unit or _assume_unit([when for *_, when in times], problem)
    # The solver counts clock times in seconds, and other times in the unit of the legs.
    wanted = 1 if problem.clock_times else leg_unit
    for node, cell, when in times:
        value = in_seconds(when) / wanted if when.unit else in_seconds(when) * (leg_unit / wanted)
        if not (cell.column == "latest" and value == math.inf):
            values.put(node, cell, value)
    if leg_unit != wanted:
        seconds = leg_unit * np.asarray(problem.durations or problem.costs)
        problem.durations[:] = seconds.tolist()
    bare = [
        cell for _, cell, when in times if cell.column == "service" and when.value and not when.unit
    ]
    if bare and problem.clock_times:
        note(
            f"{bare[0]} is read as {_UNIT_NAMES[leg_unit]}. To choose, give '5 min' or a timedelta"
        )
    for node, cell in cells("skip_cost"):
        if (cost := cell.read(read_number)) != math.inf:
            values.put(node, cell, cost)
    values.check_windows()

    rules = {node: problem.rules.add(node=node) for node in dict.fromkeys(nodes)}
    for (node, column), (value, _) in values.items():
        setattr(rules[node], column, value)
    for node, cell in cells("after"):
        earlier = stops.numbers_in(cell)
        if node in earlier:
            raise cell.fail("is the stop itself")
        rules[node].after.extend(earlier)


class _Values(dict[tuple[int, str], tuple[float, _Cell]]):
    """The number for each node and column, and the cell that gave it."""

    def put(self, node: int, cell: _Cell, value: float) -> None:
        if not 0 <= value < math.inf:
            raise cell.fail("is negative" if value < 0 else "is infinite")
        other, rival = self.setdefault((node, cell.column), (value, cell))
        if other != value:
            raise cell.fail(f"contradicts {rival} in {rival.row.where}")

    def check_windows(self) -> None:
        for (node, column), (closes, cell) in self.items():
            opens, rival = self.get((node, "earliest"), (0, cell))
            if column == "latest" and closes < opens:
                where = "" if rival.row is cell.row else f" in {rival.row.where}"
                raise cell.fail(f"is before {rival}{where}: the window closes before it opens")


def _ruler(moments: Sequence[tuple[_Cell, Time]]) -> Callable[[Time], float]:
    """Gives each time as one number. Dates count from the midnight before the first of them."""
    dates = [(cell, m.value) for cell, m in moments if isinstance(m.value, datetime)]
    clocks = [cell for cell, moment in moments if moment.is_clock]
    for cell, moment in moments if clocks else ():
        if not moment.unit and moment.value not in (0, math.inf):
            raise cell.fail(
                f"is a plain number, but {clocks[0]} in {clocks[0].row.where} is a clock time: "
                "write all times in one way"
            )
        has_date = isinstance(moment.value, datetime)
        if moment.is_clock and not has_date and len({date.date() for _, date in dates}) > 1:
            raise cell.fail("has no date, but other times are on several dates")
    for cell, date in dates:
        if (date.tzinfo is None) != (dates[0][1].tzinfo is None):
            rival = dates[0][0]
            raise cell.fail(f"and {rival} in {rival.row.where} must both have a time zone, or none")
    first = min((date for _, date in dates), default=datetime.min)
    midnight = datetime.combine(first.date(), time(), first.tzinfo)

    def in_seconds(moment: Time) -> float:
        if not isinstance(value := moment.value, datetime):
            return value
        if value.tzinfo is None:
            return (value - midnight).total_seconds()
        return value.timestamp() - midnight.timestamp()  # Right even if the clocks change.

    return in_seconds


def _assume_unit(times: Sequence[Time], problem: pb.Problem) -> int:
    """For legs whose unit of time is not known. It matters only if a rule has one."""
    units = [when.unit for when in times if when.unit]
    unit = 1 if problem.clock_times or not units else units[0]
    if units and problem.places:
        note(f"with no network, a leg takes as many {_UNIT_NAMES[unit]} as it is long")
    elif units:
        note(
            f"the {'durations' if problem.durations else 'costs'} are read as {_UNIT_NAMES[unit]}. "
            "To choose, end their column's name with a unit, or give durations= as timedeltas"
        )
    return unit


class _Stops:
    """Finds the stops that cells name. A table may hold as text what the graph has as a number."""

    def __init__(self, graph: Graph, problem: pb.Problem) -> None:
        self._graph = graph
        self._listed: set[int] | None = None
        if problem.HasField("stops") and not problem.stops.all:
            ends = [getattr(problem, end) for end in ("start", "end") if problem.HasField(end)]
            self._listed = {*problem.stops.nodes, *ends}

    def number_of(self, label: Any, where: str) -> int:
        if (node := self._find(label)) is None:
            close = difflib.get_close_matches(str(label), self._by_text, 1)
            hint = "".join(f"; did you mean {text!r}?" for text in close)
            raise InvalidRequestError(f"{where}: there is no stop {label!r}{hint}")
        if self._listed is not None and node not in self._listed:
            raise InvalidRequestError(f"{where}: {label!r} is not one of the stops")
        return node

    def numbers_in(self, cell: _Cell) -> list[int]:
        """Of one label or several. A tuple that is a label is one."""
        labels = cell.row.cells[cell.column]
        is_one = isinstance(labels, str) or not isinstance(labels, Iterable)
        if is_one or (isinstance(labels, tuple) and self._find(labels) is not None):
            labels = [labels]
        where = f"{cell.row.where}, {cell.column}"
        return [self.number_of(label, where) for label in labels if not is_blank(label)]

    def _find(self, label: Any) -> int | None:
        try:
            return self._graph.numbers_of([label], "")[0]
        except (InvalidRequestError, TypeError):
            whole = int(label) if isinstance(label, float) and label.is_integer() else label
            return self._by_text.get(plain_spelling(str(whole).strip()))

    @cached_property
    def _by_text(self) -> dict[Any, int | None]:
        """None for text that two labels share."""
        numbers: dict[Hashable, int | None] = {}
        for node, label in enumerate(self._graph.labels):
            text = plain_spelling(str(label))
            numbers[text] = None if text in numbers else node
        return numbers
