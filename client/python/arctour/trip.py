"""How a route runs along the streets of a network. Seconds, metres and degrees."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from arctour.v1 import solver_pb2 as pb


@dataclass(frozen=True)
class Leg:
    """The way from one stop to the next."""

    start: Any
    end: Any
    duration: float
    distance: float
    geometry: list[tuple[float, float]] = field(repr=False)  # (longitude, latitude) pairs.


@dataclass(frozen=True)
class Waypoint:
    """The point of a street that stands for a place."""

    place: Any
    latitude: float
    longitude: float
    distance: float  # How far the place was moved.
    street: str  # Empty if the street has no name.


def read_trip(trip: pb.Trip, tour: Sequence[Any], places: Sequence[Any]) -> dict[str, Any]:
    """The fields of a Solution that come from its trip. `tour` and `places` hold labels."""
    line = list(zip(trip.line.x, trip.line.y, strict=True))
    spans = itertools.pairwise([0, *(leg.last_point for leg in trip.legs)])
    ends = itertools.pairwise([*tour, *tour[:1]])
    return {
        "duration": trip.duration,
        "distance": trip.distance,
        "geometry": line,
        "legs": [
            Leg(start, end, leg.duration, leg.distance, line[first : last + 1])
            for leg, (start, end), (first, last) in zip(trip.legs, ends, spans, strict=False)
        ],
        "waypoints": [
            Waypoint(place, point.latitude, point.longitude, point.distance, point.street)
            for place, point in zip(places, trip.waypoints, strict=True)
        ],
        "attribution": trip.attribution,
    }
