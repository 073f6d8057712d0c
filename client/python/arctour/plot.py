"""The convergence plot of a solve. It needs the extra `plot`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from arctour.solution import Sample, Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_convergence(solution: Solution, axes: Axes | None = None) -> Axes:
    """Draws the cost and the lower bound of a result over time, on `axes` or a new figure."""
    if not solution.history:
        raise ValueError("only the result of a solve that found a tour has a history to plot")
    if axes is None:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError("a plot needs Matplotlib: pip install matplotlib") from error
        axes = pyplot.subplots()[1]
    last = Sample(solution.seconds, solution.cost, solution.lower_bound)
    seconds, costs, bounds = zip(*solution.history, last, strict=True)
    axes.step(seconds, costs, where="post", label="best tour")
    # A bound of 0 says nothing, and would flatten both lines.
    known = [bound or float("nan") for bound in bounds]
    axes.step(seconds, known, where="post", linestyle="--", label="lower bound")
    axes.set(xlabel="seconds", ylabel="cost")
    axes.legend()
    return axes
