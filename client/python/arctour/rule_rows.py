"""Finds the rows of rules in what users hold: dicts, tuples, frames, and tables of places."""

import difflib
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any, NamedTuple

from arctour.errors import InvalidRequestError
from arctour.header import fold, words_of
from arctour.notes import note
from arctour.times import is_blank, unit_of

COLUMNS = "earliest", "latest", "service", "after", "skip_cost"
_BY_FOLDED_NAME = {fold(name): name for name in COLUMNS}
_NODE_NAMES = "node", "stop", "place", "name", "id"
# A column with one of these words was probably meant to bind the route.
UNHEEDED_WORDS = {
    *("closed", "blocked", "forbidden", "earliest", "latest", "window", "due", "deadline"),
    *("after", "before", "skip", "optional", "demand"),
}
_UNHEEDED_BESIDE_STOPS = UNHEEDED_WORDS | {
    *("ready", "open", "opens", "opening", "close", "closes", "closing", "tw", "until", "service"),
    *("dwell", "duration", "time", "hours", "predecessor", "pickup", "dropoff", "penalty", "prize"),
}


class Rule(NamedTuple):
    """What holds for one stop. docs/clients.md says what each field means and may hold."""

    node: Hashable
    earliest: float | str | time | datetime | timedelta | None = None
    latest: float | str | time | datetime | timedelta | None = None
    service: float | str | timedelta | None = None
    after: Hashable | Iterable[Hashable] | None = None
    skip_cost: float | None = None


class RuleRow(NamedTuple):
    where: str  # What a message calls the row.
    node: Any
    cells: dict[str, Any]  # Those of COLUMNS that are not empty.


def read_rule_rows(rules: Any) -> list[RuleRow]:
    """The rows of the argument `rules`."""
    if hasattr(rules, "iloc") and hasattr(rules, "columns"):
        if _node_column(rules.columns) is None and not _only_counts(rules.index):
            rules = rules.assign(node=rules.index)
        records = [(f"rules row {i!r}", row) for i, row in records_of(rules)]
    elif isinstance(rules, Mapping) and all(isinstance(row, Mapping) for row in rules.values()):
        records = [(f"rules[{node!r}]", {**row, "node": node}) for node, row in rules.items()]
    elif isinstance(rules, str | bytes | Mapping | Rule) or not isinstance(rules, Iterable):
        raise InvalidRequestError(
            f"rules cannot be a {type(rules).__name__} like this one: give a list of Rule, a list "
            'of dicts, a pandas frame, or a dict such as {"Mill": {"latest": "09:00"}}'
        )
    else:
        records = _records_of_rows(list(rules))
    names = list(dict.fromkeys(name for _, row in records for name in row))
    node = _node_column(names)
    columns = _rule_columns(names)
    if records and node is None:
        raise InvalidRequestError(f"rules has no column 'node', only {names}")
    others = [name for name in names if name != node and name not in columns]
    for name in others:
        if meant := _meant_by(name):
            raise InvalidRequestError(f"rules has a column {name!r}; did you mean {meant!r}?")
    if others and not columns:
        raise InvalidRequestError(f"rules has none of the columns {list(COLUMNS)}, only {names}")
    if others:
        note(f"the route takes no account of the rules' columns {others}")
    return _rows(((where, row.get(node), row) for where, row in records), columns)


def rules_beside(
    role: str, labels: Sequence[Any], records: Sequence[tuple[Any, Mapping[Any, Any]]]
) -> list[RuleRow]:
    """The rules in a table that lists places or stops: one (index, row) for each label."""
    names = list(dict.fromkeys(name for _, row in records for name in row))
    columns = _rule_columns(names)
    for name in [name for name, column in columns.items() if column == "service"]:
        cells = [row[name] for _, row in records if not is_blank(row.get(name))]
        if cells and not any(re.search(r"\d", str(cell)) for cell in cells):
            del columns[name]  # It holds words such as "express".
    if unheeded := [name for name in names if name not in columns and _looks_binding(name)]:
        note(f"the route takes no account of the columns {unheeded}")
    rows = zip(labels, records, strict=True)
    return _rows(((f"{role} row {i!r}", label, row) for label, (i, row) in rows), columns)


def rules_in_frame(role: str, labels: Sequence[Any], frame: Any) -> list[RuleRow]:
    binding = [_looks_binding(name) for name in frame.columns]
    return rules_beside(role, labels, records_of(frame.loc[:, binding])) if any(binding) else []


def read_stop_table(frame: Any) -> tuple[list[Any], list[RuleRow]]:
    """The stops of a frame, and the rules beside them."""
    if (node := _node_column(frame.columns)) is not None:
        stops = frame[node].tolist()
    elif not _only_counts(frame.index):
        stops = frame.index.tolist()
    else:
        raise InvalidRequestError(f"stops has no column 'node', only {list(frame.columns)}")
    return stops, rules_in_frame("stops", stops, frame)


def records_of(frame: Any) -> list[tuple[Any, dict[Any, Any]]]:
    """Each row's index and cells. A cell keeps its column's type, so a large id is not rounded."""
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise InvalidRequestError(f"the frame has two columns {twice!r}")
    columns = {name: frame[name].tolist() for name in frame.columns}
    return [
        (index, {name: cells[i] for name, cells in columns.items()})
        for i, index in enumerate(frame.index.tolist())
    ]


def _records_of_rows(rows: list[Any]) -> list[tuple[str, Any]]:
    first = rows[0] if rows else None
    is_header = type(first) in (list, tuple) and _node_column(rows[0]) is not None
    header = rows[0] if is_header else None
    records = []
    for i, row in list(enumerate(rows))[is_header:]:
        if hasattr(row, "_asdict"):
            row = row._asdict()
        elif header and isinstance(row, list | tuple) and len(row) <= len(header):
            row = dict(zip(header, row, strict=False))
        if not isinstance(row, Mapping):
            raise InvalidRequestError(
                f"rules[{i}] is {row!r}: give a Rule, a dict, or cells under a row of column names"
            )
        records.append((f"rules[{i}]", row))
    return records


def _rows(
    records: Iterable[tuple[str, Any, Mapping[Any, Any]]], columns: Mapping[Any, str]
) -> list[RuleRow]:
    rows = []
    for where, node, row in records:
        cells: dict[str, Any] = {}
        for name, column in columns.items():
            if is_blank(row.get(name)):
                continue
            if column in cells:
                raise InvalidRequestError(f"{where} has two cells for {column!r}")
            cells[column] = row[name]
            if unit_of(name) and re.fullmatch(r"-?\d+(\.\d+)?", text := str(row[name]).strip()):
                cells[column] = f"{text} {words_of(name)[-1]}"
        if cells and is_blank(node):
            raise InvalidRequestError(f"{where} names no node")
        if cells:
            rows.append(RuleRow(where, node, cells))
    return rows


def _node_column(names: Iterable[Any]) -> Any:
    folded = {fold(name): name for name in names}
    return next((folded[name] for name in _NODE_NAMES if name in folded), None)


def _rule_columns(names: Iterable[Any]) -> dict[Any, str]:
    """A time's name may go on with "time" or a unit, as "Service time (min)" does."""
    columns = {}
    for name in names:
        stem = fold(name).removesuffix(words_of(name)[-1] if unit_of(name) else "")
        stem = re.sub(r"(time|duration)?(in)?$", "", stem)
        if column := _BY_FOLDED_NAME.get(stem if stem in COLUMNS[:3] else fold(name)):
            columns[name] = column
    return columns


def _meant_by(name: Any) -> str | None:
    """The column of which `name` is a misspelling, or a longer form such as "latest_2"."""
    close = difflib.get_close_matches(fold(name), _BY_FOLDED_NAME, 1, cutoff=0.8)
    worded = [folded for folded in _BY_FOLDED_NAME if fold(name).startswith(folded)]
    return next((_BY_FOLDED_NAME[folded] for folded in close + worded), None)


def _looks_binding(name: Any) -> bool:
    return _meant_by(name) is not None or not _UNHEEDED_BESIDE_STOPS.isdisjoint(words_of(name))


def _only_counts(index: Any) -> bool:
    return index.name is None and index.dtype.kind in "iu"
