"""The answer of a solve, in the caller's own labels."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, cast

from arctour.errors import too_old_for
from arctour.trip import Leg, Waypoint, read_trip
from arctour.v1 import solver_pb2 as pb

Status = Literal["optimal", "feasible", "infeasible", "no_tour_found"]


class Sample(NamedTuple):
    """How a solve stood when a better tour arrived."""

    seconds: float
    cost: float
    lower_bound: float


@dataclass(frozen=True)
class Obstacle:
    """Why no tour exists, and the nodes at fault."""

    message: str
    nodes: list[Any]


@dataclass(frozen=True)
class Solution:
    status: Status
    tour: list[Any]  # Each node or stop once; the arc back is implied. Empty if there is no tour.
    cost: float  # Infinite if there is no tour.
    lower_bound: float  # No tour costs less.
    seconds: float
    iterations: int
    stop_reason: str | None  # Such as "proven" or "time_limit". None in an improvement.
    obstacle: Obstacle | None
    path: list[Any] = field(repr=False)  # With stops, every node driven. In a result only.
    leg_costs: list[float] = field(repr=False)  # From each entry of `tour` to the next. Likewise.
    history: list[Sample] = field(repr=False)  # The improvements that arrived. Likewise.

    # With rules. Clock times are seconds since midnight.
    arrivals: list[float] = field(default_factory=list, repr=False)  # When each service begins.
    waits: list[float] = field(default_factory=list, repr=False)  # How long one waits before that.
    finish: float | None = field(default=None, repr=False)  # When the route is back, or done.
    skipped: list[Any] = field(default_factory=list)  # The stops that are left out.

    # On a network with coordinates, in a result only.
    duration: float | None = field(default=None, repr=False)  # Seconds on the way.
    distance: float | None = field(default=None, repr=False)  # Metres.
    geometry: list[tuple[float, float]] = field(default_factory=list, repr=False)  # (lon, lat).
    legs: list[Leg] = field(default_factory=list, repr=False)  # From each entry of `tour`.
    waypoints: list[Waypoint] = field(default_factory=list, repr=False)  # For each place, as given.
    attribution: str = field(default="", repr=False)  # Whom a map of it must credit, if anyone.

    @property
    def gap(self) -> float:
        """(cost - lower_bound) / cost: at most this share of the cost can still be saved."""
        return 1 - self.lower_bound / self.cost if self.cost > 0 else 0.0


def read_solution(
    message: pb.Solution, labels: Sequence[Any] | None, history: Iterable[Sample] = ()
) -> Solution:
    """With no `labels`, nodes keep their numbers."""

    def named(nodes: Iterable[int]) -> list[Any]:
        return list(nodes if labels is None else map(labels.__getitem__, nodes))

    tour, places = named(message.tour), named(range(len(message.trip.waypoints)))
    trip = read_trip(message.trip, tour, places) if message.HasField("trip") else {}
    return Solution(
        status=cast(Status, enum_name(pb.Status, message.status, "STATUS_")),
        tour=tour,
        cost=message.cost if message.tour else math.inf,
        lower_bound=message.lower_bound,
        seconds=message.elapsed.ToNanoseconds() / 1e9,
        iterations=message.iterations,
        stop_reason=enum_name(pb.StopReason, message.stop_reason, "STOP_REASON_"),
        obstacle=Obstacle(_in_our_terms(message.obstacle.message), named(message.obstacle.nodes))
        if message.HasField("obstacle")
        else None,
        path=named(message.path),
        leg_costs=list(message.leg_costs),
        history=list(history),
        arrivals=list(message.arrivals),
        waits=list(message.waits),
        finish=message.finish if message.arrivals else None,
        skipped=named(message.skipped),
        **trip,
    )


def check_heeded(message: pb.Solution) -> None:
    """For an answer to a problem with rules. A server that skipped them has solved another one."""
    # A job that is cancelled before it runs has an empty result, which no solver has seen.
    never_ran = not message.tour and message.stop_reason == pb.STOP_REASON_CANCELLED
    if not message.with_rules and not never_ran:
        raise too_old_for("rules")


def _in_our_terms(message: str) -> str:
    """Spells the solver's hint as this client takes it. Older servers name a flag there."""
    return re.sub(r"give the stops( with --stops)?\.$", 'give stops=[...] or stops="all".', message)


def enum_name(enum: Any, value: int, prefix: str) -> str | None:
    """The command line's name for a value. None for zero; a newer server's value is "unknown"."""
    if value == 0:
        return None
    return (
        str(enum.Name(value)).removeprefix(prefix).lower() if value in enum.values() else "unknown"
    )
