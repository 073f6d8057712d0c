"""Turns what users hold into numbered arcs or places, and remembers what they call each node.

Arrays, matrices and frames are converted with no Python loop over the arcs. SciPy, pandas and
NetworkX are recognised by their methods, and so need not be installed.
"""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from arctour.arcs import Arcs, as_costs, number, number_columns, plain_spelling
from arctour.errors import InvalidRequestError
from arctour.frame import COST_NAMES, COST_WORDS, find_ends, read_frame
from arctour.header import columns_with, words_of
from arctour.matrix import aligned, cells_of, has_empty_diagonal, read_matrix, without_totals
from arctour.notes import note
from arctour.places import Place, has_places, read_places
from arctour.rule_rows import RuleRow


@dataclass(frozen=True, eq=False)
class Graph:
    """Arc i runs from labels[tails[i]] to labels[heads[i]] at costs[i].

    Clients call `Graph.of` on whatever they are given. Call a `from_` method yourself to choose
    among columns, or to convert once for many solves. Wherever they are taken, `missing` is a cost
    that stands for no arc, and `directed` overrides what the data suggests: True takes each row or
    cell as one arc, and False adds the reverse of every arc.
    """

    labels: Sequence[Any] = field(repr=False)
    tails: NDArray[np.integer[Any]]
    heads: NDArray[np.integer[Any]]
    costs: NDArray[np.float64]
    coordinates: NDArray[np.float64] | None = None  # One (x, y) row a node, for the dashboard.
    geographic: bool = False  # Whether those are longitude and latitude.
    is_places: bool = False  # Whether there are no arcs, and legs run between those.
    places: Sequence[Place] = field(default=(), repr=False)  # Any nodes, radiuses and kerbs.
    rules: Sequence[RuleRow] = field(default=(), repr=False)  # Those in a table of places.
    cost_name: Hashable | None = None  # The column or attribute, whose name may tell the unit.

    @classmethod
    def of(
        cls,
        data: Any,
        weight: Hashable | None = None,
        *,
        missing: float | None = None,
        directed: bool | None = None,
    ) -> Graph:
        """Tells the kind of `data`. `weight` names the cost of a frame or a NetworkX graph."""
        if hasattr(data, "is_directed"):
            return cls.from_networkx(data, weight=weight)._adjusted(missing, directed)
        if hasattr(data, "to_frame") and getattr(getattr(data, "index", None), "nlevels", 1) == 2:
            data = data.to_frame("cost").rename_axis(["from", "to"])  # A stacked matrix.
        if hasattr(data, "iloc") and hasattr(data, "columns"):
            return cls._of_frame(data, weight, missing, directed)
        if weight is not None:
            raise InvalidRequestError("weight is for a pandas frame or a NetworkX graph")
        if isinstance(data, Graph):
            return data._adjusted(missing, directed)
        if isinstance(data, Mapping) and "features" in data:
            return cls.from_places(data)
        if isinstance(data, tuple) and len(data) == 3 and all(hasattr(c, "dtype") for c in data):
            return cls.from_arrays(*data)._adjusted(missing, directed)
        if hasattr(data, "tocoo"):
            return cls.from_matrix(data, missing=missing, directed=directed)
        if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
            raise InvalidRequestError(
                f"a {type(data).__name__} is not a graph: give (tail, head, cost) tuples, the rows "
                "of a matrix, places, NumPy arrays, a SciPy sparse matrix, a pandas frame or a "
                "NetworkX graph"
            )
        is_array = isinstance(data, np.ndarray) and data.ndim == 2
        return cls._of_rows(
            data if is_array or isinstance(data, tuple) else list(data), missing, directed
        )

    @classmethod
    def from_arcs(cls, arcs: Iterable[Sequence[Any]], nodes: Iterable[Hashable] = ()) -> Graph:
        """From (tail, head, cost) tuples. Nodes rank as in `nodes`, and then as they appear."""
        rows = list(arcs)
        for i, row in enumerate(rows):
            if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 3:
                raise InvalidRequestError(f"arc {i} is {row!r}, not (tail, head, cost)")
        ends = [end for tail, head, _ in rows for end in (tail, head)]
        labels, numbers = number(ends, nodes)
        return cls(labels, numbers[0::2], numbers[1::2], as_costs([row[2] for row in rows]))

    @classmethod
    def from_arrays(cls, tails: ArrayLike, heads: ArrayLike, costs: ArrayLike) -> Graph:
        """From three columns. The values in `tails` and `heads` are the labels."""
        labels, arcs = number_columns(tails, heads, costs)
        return cls(labels, *arcs)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        labels: Sequence[Hashable] | None = None,
        *,
        missing: float | None = None,
        directed: bool | None = None,
    ) -> Graph:
        """From a square matrix of costs, row to column. With no `labels`, nodes count from 0.

        The arcs of a SciPy sparse matrix are its stored entries, zeros included. Those of a dense
        one are all entries but infinity, NaN and masked ones. In both, the largest value of a
        number type is no arc. A frame's columns are matched to its rows by their labels.
        """
        if hasattr(matrix, "iloc"):
            frame = aligned(matrix)
            if frame is not None and labels is not None and set(labels) == set(frame.index):
                frame = aligned(frame.reindex(labels))
            if (
                frame is None
                and not set(matrix.index).isdisjoint(matrix.columns)
                and matrix.index.dtype.kind not in "iu"
            ):
                raise InvalidRequestError(
                    "only some of the frame's rows and columns have the same labels"
                )
            matrix = cells_of(matrix if frame is None else frame)
        count, arcs = read_matrix(matrix, missing, directed)
        if labels is not None and not len(labels) == len(set(labels)) == count:
            raise InvalidRequestError(f"a matrix of {count} rows needs {count} distinct labels")
        return cls(range(count) if labels is None else list(labels), *arcs)

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        tail: Hashable | None = None,
        head: Hashable | None = None,
        cost: Hashable | None = None,
        *,
        missing: float | None = None,
        directed: bool | None = None,
    ) -> Graph:
        """From a pandas frame with one row an arc. Columns with the usual names are found.

        A column such as `reverse_cost`, `oneway` or `directed` says which ways each row runs.
        """
        labels, arcs, cost = read_frame(frame, tail, head, cost, missing, directed)
        return cls(labels, *arcs, cost_name=cost)._adjusted(missing, directed)

    @classmethod
    def from_places(cls, places: Any, *, planar: bool = False) -> Graph:
        """From `Place` tuples, a frame with coordinates, a GeoDataFrame or GeoJSON of points.

        With no network, a leg costs the great-circle distance in metres, or the straight line
        between x and y. `planar` says that the coordinates are not degrees, whatever they look
        like. Columns such as `earliest` and `latest` are rules.
        """
        found = read_places(places, planar)
        none = np.empty(0, dtype=np.int64)
        return cls(tails=none, heads=none, costs=np.empty(0), is_places=True, **found._asdict())

    @classmethod
    def from_networkx(cls, graph: Any, weight: Hashable | None = None) -> Graph:
        """From any NetworkX or OSMnx graph. An undirected edge is two arcs.

        With no `weight`, the cost is the edges' cost, weight, length or distance. If they have no
        attributes at all, it is 1.
        """
        edges = list(graph.edges(data=True))
        attributes = set().union(*(data for _, _, data in edges))
        if weight is None and attributes:
            weight = next((name for name in COST_NAMES if name in attributes), None)
            if weight is None:
                raise InvalidRequestError(
                    f"say with weight= which of {sorted(map(str, attributes))} is an edge's cost"
                )
            others = sorted(
                str(name) for name in attributes - {weight} if COST_WORDS & {*words_of(name)}
            )
            if others:
                note(f"the cost is in {weight!r}, and not in {others}. To choose, give weight=")
        arcs = []
        for tail, head, data in edges:
            if weight is not None and weight not in data:
                raise InvalidRequestError(f"the edge from {tail!r} to {head!r} has no {weight!r}")
            arcs.append((tail, head, data.get(weight, 1)))
        if not graph.is_directed():
            arcs += [(head, tail, cost) for tail, head, cost in arcs]
        geographic = str(graph.graph.get("crs")).lower() == "epsg:4326"
        converted = cls.from_arcs(arcs, nodes=graph)
        return replace(
            converted, coordinates=_coordinates(graph), geographic=geographic, cost_name=weight
        )

    def numbers_of(self, labels: Iterable[Hashable], role: str) -> list[int]:
        """The nodes' numbers. `role` says in an error where an unknown label stood."""
        try:
            return [
                self._numbers[label]
                if label in self._numbers
                else self._plain_numbers[plain_spelling(label)]
                for label in labels
            ]
        except KeyError as unknown:
            raise InvalidRequestError(f"{role}: the graph has no node {unknown}") from None

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, itertools.count()))

    @cached_property
    def _plain_numbers(self) -> dict[Hashable, int]:
        return dict(zip(map(plain_spelling, self.labels), itertools.count()))

    def _adjusted(self, missing: float | None, directed: bool | None) -> Graph:
        arcs = Arcs(self.tails, self.heads, self.costs).without(missing)
        tails, heads, costs = arcs.both_ways() if directed is False else arcs
        return self if costs is self.costs else replace(self, tails=tails, heads=heads, costs=costs)

    @classmethod
    def _of_frame(
        cls, frame: Any, weight: Hashable | None, missing: float | None, directed: bool | None
    ) -> Graph:
        """The one place that decides what a frame is."""
        has_ends = find_ends(frame)[0] is not None
        if weight is None:
            body = frame if has_ends or has_places(frame) else without_totals(frame)
            if (square := aligned(body)) is not None:
                if square.columns.tolist() == [
                    0,
                    1,
                    2,
                ]:  # Unnamed, and so as ambiguous as an array.
                    return cls._of_rows(cells_of(square), missing, directed)
                return cls.from_matrix(
                    square, square.index.tolist(), missing=missing, directed=directed
                )
            if has_places(frame) and not (has_ends and columns_with(frame, COST_WORDS)):
                return cls.from_places(frame)
            if not has_ends and len(body) > 1 and has_empty_diagonal(cells_of(body)):
                labels = (body.columns if body.index.dtype.kind in "iu" else body.index).tolist()
                note(
                    "rows and columns have different labels, and are taken to be in the same order"
                )
                return cls.from_matrix(body, labels, missing=missing, directed=directed)
        return cls.from_frame(frame, cost=weight, missing=missing, directed=directed)

    @classmethod
    def _of_rows(cls, rows: Any, missing: float | None, directed: bool | None) -> Graph:
        """The one place that decides what an array or a list of rows is."""
        is_array = isinstance(rows, np.ndarray)
        if len(rows) and isinstance(rows[0], Place):
            return cls.from_places(rows)
        if _is_matrix(rows):
            return cls.from_matrix(rows, missing=missing, directed=directed)
        graph = cls._from_table(rows) if is_array else cls.from_arcs(rows)
        arcs = Arcs(graph.tails, graph.heads, graph.costs)
        if (
            directed is None
            and arcs.lead_nowhere()
            and any(isinstance(label, float) for label in graph.labels)
        ):
            raise InvalidRequestError(
                "these rows look like places: give Place(name, latitude, longitude) for each. If "
                "they are arcs, use Graph.from_arcs"
            )
        return graph._adjusted(missing, directed)

    @classmethod
    def _from_table(cls, table: NDArray[Any]) -> Graph:
        ends = np.asarray(table)[:, :2]
        # Fractional costs force whole node numbers into floats.
        if ends.dtype.kind == "f" and np.all((abs(ends) < 2**53) & (ends == np.floor(ends))):
            ends = ends.astype(np.int64)
        costs = table[:, 2] if np.ma.isMaskedArray(table) else np.asarray(table)[:, 2]
        return cls.from_arrays(ends[:, 0], ends[:, 1], costs)


def _is_matrix(rows: Any) -> bool:
    is_array = isinstance(rows, np.ndarray)
    if is_array and rows.shape != (3, 3):
        return bool(rows.shape[1] != 3)
    if not all(hasattr(row, "__len__") and not isinstance(row, str | Mapping) for row in rows[:3]):
        return False
    if [len(row) for row in rows[:4]] != [3, 3, 3]:
        # An arc has three cells. A matrix's last row ends at the diagonal, or just before it.
        return (
            len(rows) > 0
            and len(rows[0]) != 3
            and len(rows) - len(rows[-1]) in ((0,) if len(rows[0]) > 1 else (0, 1))
        )
    if not is_array and any(isinstance(cell, str) for row in rows for cell in row):
        return False
    if not has_empty_diagonal(rows):
        if is_array:
            raise InvalidRequestError(
                "a 3 by 3 array may be three arcs or a cost matrix: say which, with "
                "Graph.from_arrays(*array.T) or Graph.from_matrix(array)"
            )
        return False
    if isinstance(rows, list) and isinstance(rows[0], tuple):
        note("these tuples are read as three arcs. If they are a matrix, use Graph.from_matrix")
        return False
    note("this is read as a matrix. If it is three arcs, use Graph.from_arcs")
    return True


def _coordinates(graph: Any) -> NDArray[np.float64] | None:
    """The x and y of a NetworkX graph's nodes, if each has them."""
    try:
        places = np.array([(at["x"], at["y"]) for at in graph.nodes.values()], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    return places if places.ndim == 2 and np.isfinite(places).all() else None
