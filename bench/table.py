"""Markdown tables, and the way their figures are written. Infinity stands for "never"."""

import math
from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    cells = ([str(cell).replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def figure(value: float, unit: str = "") -> str:
    """Three significant digits, with no exponent."""
    if not math.isfinite(value):
        return "never"
    rounded = float(f"{value:.3g}")
    places = max(0, 2 - math.floor(math.log10(abs(rounded)))) if rounded else 0
    return f"{rounded:,.{places}f}{unit}"


def whole(cost: float) -> str:
    return f"{cost:,.0f}" if math.isfinite(cost) else "no tour"


def percent(share: float) -> str:
    return figure(100 * share, "%") if math.isfinite(share) else "no tour"


def yes_no(holds: bool) -> str:
    return "yes" if holds else "**no**"
