"""Reads the cells of rules that hold a time of day, a length of time or a number.

Each function raises a ValueError that says what the cell is not.
"""

import math
import re
from datetime import datetime, time, timedelta
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from arctour.header import words_of

_CLOCK = re.compile(
    r"(?P<hours>\d{1,2})(:(?P<minutes>[0-5]\d)(:(?P<seconds>[0-5]\d(\.\d+)?))?)?"
    r"\s*((?P<half>[ap])\.? ?m\.?)?",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
_AMOUNT = re.compile(r"(-?\d+(?:\.\d+)?)\s*([a-z]+)\.?", re.IGNORECASE)
UNITS = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1),
    **dict.fromkeys(["min", "mins", "minute", "minutes"], 60),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 3600),
}


class Time(NamedTuple):
    value: float | datetime  # In seconds if there is a `unit`, since midnight if it `is_clock`.
    unit: int = 0  # The seconds in the unit that it was written in, or 0 for a plain number.
    is_clock: bool = False


def unit_of(name: object) -> int:
    """The seconds in the unit that a column's name ends with, as "service (min)" does, or 0."""
    return UNITS.get("".join(words_of(name)[-1:]), 0)


def is_blank(cell: Any) -> bool:
    """Whether it is empty text, or what Python, NumPy or pandas has for a missing value."""
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, Number | datetime | np.generic):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ == "NAType"


def read_number(cell: Any) -> float:
    try:
        # Python would take True for 1, and "1_0" for 10.
        if isinstance(cell, bool | np.bool_ | np.timedelta64) or "_" in str(cell):
            raise ValueError
        if not math.isnan(number := float(cell)):
            return number
    except (OverflowError, TypeError, ValueError):
        pass
    raise ValueError("is not a number")


def read_moment(cell: Any) -> Time:
    cell = _as_builtin(cell)
    if isinstance(cell, str) and _DATE.match(cell):
        try:
            cell = datetime.fromisoformat(cell.replace("Z", "+00:00"))
        except ValueError:
            raise ValueError("is not a date and a time") from None
    if isinstance(cell, datetime):
        return Time(cell, 1, is_clock=True)
    if isinstance(cell, time) and cell.tzinfo is not None:
        raise ValueError("has a time zone but no date: give the local time, or a datetime")
    if (seconds := _seconds_of(cell)) is not None:
        return Time(seconds, 1, is_clock=True)
    return _read_amount(cell, 'a time such as "08:30" or "8:30 AM"')


def read_length(cell: Any) -> Time:
    cell = _as_builtin(cell)
    if (seconds := _seconds_of(cell)) is not None and "m" not in str(cell).lower():
        return Time(seconds, 1)
    return _read_amount(cell, 'a length of time such as "5 min" or "0:05"')


def _read_amount(cell: Any, otherwise: str) -> Time:
    amount = _AMOUNT.fullmatch(cell) if isinstance(cell, str) else None
    if amount and (unit := UNITS.get(amount[2].lower())):
        return Time(float(amount[1]) * unit, unit)
    try:
        return Time(read_number(cell))
    except ValueError:
        raise ValueError(f"is not a number or {otherwise}") from None


def _as_builtin(cell: Any) -> Any:
    if isinstance(cell, np.datetime64):
        return cell.astype("datetime64[us]").item()
    if isinstance(cell, np.timedelta64):
        return cell.astype("timedelta64[us]").item()
    return cell.strip() if isinstance(cell, str) else cell


def _seconds_of(cell: Any) -> float | None:
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    clock = _CLOCK.fullmatch(cell) if isinstance(cell, str) else None
    if clock is None or not (clock["minutes"] or clock["half"]):
        return None
    hours = int(clock["hours"])
    if clock["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if clock["half"].lower() == "p" else 0)
    return 3600 * hours + 60 * int(clock["minutes"] or 0) + float(clock["seconds"] or 0)
