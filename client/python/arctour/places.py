"""Reads places, which are points or nodes of a network, by the rules that docs/formats.md gives."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arctour.errors import InvalidRequestError
from arctour.header import columns_with, find_column
from arctour.notes import note
from arctour.rule_rows import RuleRow, rules_beside, rules_in_frame
from arctour.times import is_blank

_LONGITUDE = "longitude", "lon", "lng", "long"
_LATITUDE = "latitude", "lat"
_NODE = "node", "nodeid", "osmid"

Kerb = Literal["left", "right"]


class Place(NamedTuple):
    """A latitude and a longitude in degrees, an x and a y, or a node. The name is its label."""

    name: Hashable
    latitude: float | None = None
    longitude: float | None = None
    x: float | None = None
    y: float | None = None
    # On a network only.
    node: Hashable | None = None  # An OpenStreetMap id, or a label of an arc list.
    radius: float | None = None  # The furthest that it may be from a street, in metres.
    kerb: Kerb | None = None  # In place of the solve's own.


class Places(NamedTuple):
    labels: Sequence[Any]
    coordinates: NDArray[np.float64]  # One (x, y) row a place, or NaN for a node.
    geographic: bool
    places: Sequence[Place] = ()  # Empty, or for each place what only a network heeds.
    rules: Sequence[RuleRow] = ()


def has_places(frame: Any) -> bool:
    return _find_axes(frame) is not None or _has_points(frame)


def read_places(data: Any, planar: bool) -> Places:
    if hasattr(data, "iloc"):
        places = _from_frame(data, planar)
    elif isinstance(data, Mapping):
        places = _from_geojson(data)
    else:
        places = _from_list(data)
    if not places.labels:
        raise InvalidRequestError("there are no places")
    unplaced = ~np.isfinite(places.coordinates).all(axis=1)
    if places.places:
        unplaced &= np.array([place.node is None for place in places.places])
    if unplaced.any():
        raise InvalidRequestError(f"{places.labels[int(unplaced.argmax())]!r} has no coordinates")
    return places._replace(geographic=places.geographic and not planar)


def as_places(data: Any) -> Any:
    """On a network, a bare label stands for the place at that node."""
    if isinstance(data, Mapping) or hasattr(data, "columns"):
        return data
    rows = data.tolist() if hasattr(data, "tolist") else data
    return [
        Place(row, node=row) if isinstance(row, str | int | np.integer) else row for row in rows
    ]


def _as_coordinates(rows: Any) -> NDArray[np.float64]:
    try:
        return np.asarray(rows, dtype=np.float64).reshape(-1, 2)
    except (TypeError, ValueError) as error:
        raise InvalidRequestError(f"a coordinate is not a number: {error}") from None


def _tells_apart(labels: Sequence[Any]) -> bool:
    return len(set(labels) - {None, ""}) == len(labels)


def _refuse_after(rules: Sequence[RuleRow]) -> None:
    """For places that go by their numbers, which a name in `after` could be mistaken for."""
    for row in rules:
        if "after" in row.cells:
            raise InvalidRequestError(
                f"{row.where}: after needs each place to have a name of its own. To name several "
                "stops, put a list in one cell, or give rules="
            )


def _from_list(data: Iterable[Any]) -> Places:
    rows = list(data)
    if not all(isinstance(row, Place) for row in rows):
        raise InvalidRequestError(
            "bare numbers may be latitude first or last: give Place(name, latitude, longitude) or "
            "Place(name, x=..., y=...) for each"
        )
    labels = [place.name for place in rows]
    if len(set(labels)) < len(labels):
        raise InvalidRequestError("each place needs a name of its own")
    geographic = any(place.latitude is not None for place in rows)
    pairs = [(at.longitude, at.latitude) if geographic else (at.x, at.y) for at in rows]
    return Places(labels, _as_coordinates(pairs), geographic, rows)


def _from_geojson(data: Mapping[str, Any]) -> Places:
    features = data.get("features", ())
    for i, feature in enumerate(features):
        if (feature.get("geometry") or {}).get("type") != "Point":
            raise InvalidRequestError(f"feature {i} is not a Point")
    properties = [feature.get("properties") or {} for feature in features]
    names = [row.get("name") for row in properties]
    pairs = [feature["geometry"]["coordinates"][:2] for feature in features]
    system = str((data.get("crs") or {}).get("properties", {}).get("name", "CRS84"))
    geographic = system.upper().endswith(("CRS84", ":4326", ":4269", ":4258"))
    labels = names if _tells_apart(names) else range(len(names))
    rules = rules_beside("places", labels, list(enumerate(properties)))
    if labels is not names and any(name is not None for name in names):
        _refuse_after(rules)
    return Places(labels, _as_coordinates(pairs), geographic, rules=rules)


def _has_points(frame: Any) -> bool:
    return hasattr(type(frame), "geom_type") and bool((frame.geom_type == "Point").all())


def _find_axes(frame: Any) -> tuple[list[Hashable], bool] | None:
    """The columns of x and y, and whether their names say that they are degrees."""

    def axis(names: Sequence[str]) -> Hashable | None:
        worded = columns_with(frame, names)
        return worded[0] if len(worded) == 1 else find_column(frame, names)

    degrees = [axis(_LONGITUDE), axis(_LATITUDE)]
    plane = [
        find_column(frame, [end, f"{end}coord", other])
        for end, other in (("x", "easting"), ("y", "northing"))
    ]
    return (degrees, True) if None not in degrees else (plane, False) if None not in plane else None


def _lies_on_the_earth(at: NDArray[np.float64]) -> bool:
    """Made-up points fill a box at the origin, and places on the Earth lie far from 0° 0°."""
    if len(at) == 0 or not np.all(abs(at) <= [180, 90]) or np.all(at == np.floor(at)):
        return False
    low, high = at.min(axis=0), at.max(axis=0)
    return bool(2 * max(*low, *-high) > max(high - low))


def _from_frame(frame: Any, planar: bool) -> Places:
    if _has_points(frame):
        at, degrees = (
            np.column_stack([frame.geometry.x, frame.geometry.y]),
            frame.crs and frame.crs.is_geographic,
        )
    elif (axes := _find_axes(frame)) is not None:
        at, degrees = _as_coordinates(frame[axes[0]]), axes[1] or None
    elif find_column(frame, _NODE) is not None:
        at, degrees = np.full((len(frame), 2), np.nan), True
    else:
        raise InvalidRequestError(
            "found no coordinates: call their columns lat and lon, or x and y, or on a network "
            "give the column node"
        )
    if degrees is None and not planar and (degrees := _lies_on_the_earth(at)):
        note(
            "x and y look like longitude and latitude, so costs are metres. If they are not "
            "degrees, use Graph.from_places(frame, planar=True)"
        )
    axis_columns = (_find_axes(frame) or ([], False))[0]
    likely = [
        find_column(frame, ["name"]),
        *columns_with(frame, ["name", "label", "title"]),
        *columns_with(frame, ["node", "stop", "place", "id", "osmid"]),
    ]
    # An index that the caller has set names the places, and one that only counts them comes last.
    choices = [
        frame[column].tolist()
        for column in likely
        if column is not None and column not in axis_columns and frame[column].notna().all()
    ]
    choices.insert(
        len(choices) if frame.index.name is None and frame.index.dtype.kind in "iu" else 0,
        frame.index.tolist(),
    )
    labels = next(filter(_tells_apart, choices), range(len(frame)))
    rules = rules_in_frame("places", labels, frame)
    names = [frame[column].tolist() for column in likely if column not in (None, *axis_columns)]
    if (
        names
        and list(labels) not in names
        and frame.index.dtype.kind in "iu"
        and not frame.index.name
    ):
        _refuse_after(rules)
    return Places(labels, at, bool(degrees), _network_cells(frame, labels, at), rules)


def _network_cells(frame: Any, labels: Sequence[Any], at: NDArray[np.float64]) -> list[Place]:
    """Each row's node and kerb. Where a row has coordinates, its node is only a name."""
    unplaced = np.isnan(at).sum(axis=1) == 2
    node, kerb = find_column(frame, _NODE), find_column(frame, ["kerb"])
    if kerb is None and not unplaced.any():
        return []

    def cells(name: Hashable | None) -> list[Any]:
        column = [None] * len(frame) if name is None else frame[name].tolist()
        return [None if is_blank(cell) else cell for cell in column]

    return [
        Place(label, node=node if lacks else None, kerb=kerb)
        for label, node, kerb, lacks in zip(labels, cells(node), cells(kerb), unplaced, strict=True)
    ]
