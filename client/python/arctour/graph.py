"""Turns what users hold into numbered arcs, and remembers what they call each node.

Arrays, matrices and frames are converted with no Python loop over the arcs. SciPy, pandas and
NetworkX are recognised by their methods, and so need not be installed.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from arctour.errors import InvalidRequestError

# The names that are tried, in order, for the columns of a frame and the attributes of an edge.
_END_NAMES = (
    ("tail", "head"),
    ("from", "to"),
    ("source", "target"),
    ("origin", "destination"),
    ("u", "v"),
)
_COST_NAMES = ("cost", "weight", "length", "distance")


@dataclass(frozen=True, eq=False)
class Graph:
    """Arc i runs from labels[tails[i]] to labels[heads[i]] at costs[i].

    Clients call `Graph.of` on whatever they are given. Call a `from_` method yourself to choose
    among columns, or to convert once for many solves.
    """

    labels: Sequence[Any] = field(repr=False)
    tails: NDArray[np.integer[Any]]
    heads: NDArray[np.integer[Any]]
    costs: NDArray[np.float64]
    coordinates: NDArray[np.float64] | None = None  # One (x, y) row a node, for the dashboard.
    geographic: bool = False  # Whether those are longitude and latitude.

    @classmethod
    def of(cls, data: Any, weight: Hashable | None = None) -> Graph:
        """Tells the kind of `data`. `weight` names the cost of a frame or a NetworkX graph."""
        if hasattr(data, "is_directed"):
            return cls.from_networkx(data, weight=weight)
        if hasattr(data, "iloc") and hasattr(data, "columns"):
            square = len(data) == len(data.columns) > 0 and set(data.columns) == set(data.index)
            if square and weight is None:
                return cls._from_square_frame(data)
            return cls.from_frame(data, cost=weight)
        if weight is not None:
            raise InvalidRequestError("weight is for a pandas frame or a NetworkX graph")
        if isinstance(data, Graph):
            return data
        if hasattr(data, "tocoo"):
            return cls.from_matrix(data)
        if isinstance(data, np.ndarray) and data.ndim == 2:
            return cls._from_table(data)
        if isinstance(data, tuple) and len(data) == 3 and all(hasattr(c, "dtype") for c in data):
            return cls.from_arrays(*data)
        if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
            raise InvalidRequestError(
                f"a {type(data).__name__} is not a graph: give (tail, head, cost) tuples, NumPy "
                "arrays, a SciPy sparse matrix, a pandas frame or a NetworkX graph"
            )
        return cls.from_arcs(data)

    @classmethod
    def from_arcs(cls, arcs: Iterable[Sequence[Any]], nodes: Iterable[Hashable] = ()) -> Graph:
        """From (tail, head, cost) tuples. Nodes rank as in `nodes`, and then as they appear."""
        rows = list(arcs)
        for i, row in enumerate(rows):
            if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 3:
                raise InvalidRequestError(f"arc {i} is {row!r}, not (tail, head, cost)")
        ends = [end for tail, head, _ in rows for end in (tail, head)]
        labels, numbers = _number(ends, nodes)
        return cls(labels, numbers[0::2], numbers[1::2], _costs([row[2] for row in rows]))

    @classmethod
    def from_arrays(cls, tails: ArrayLike, heads: ArrayLike, costs: ArrayLike) -> Graph:
        """From three columns. The values in `tails` and `heads` are the labels."""
        tails, heads, costs = _column(tails), _column(heads), _costs(costs)
        if costs.ndim != 1 or not tails.shape == heads.shape == costs.shape:
            raise InvalidRequestError(
                "tails, heads and costs must be flat and of one length, but their shapes are "
                f"{tails.shape}, {heads.shape} and {costs.shape}"
            )
        # NumPy would otherwise find a common type, and turn 1 into "1" or 1.0.
        common = None if tails.dtype.kind == heads.dtype.kind else object
        labels, numbers = _number_array(np.stack([tails, heads], axis=1, dtype=common).ravel())
        return cls(labels, numbers[0::2], numbers[1::2], costs)

    @classmethod
    def from_matrix(cls, matrix: Any, labels: Sequence[Hashable] | None = None) -> Graph:
        """From a square matrix of costs, row to column.

        The arcs of a SciPy sparse matrix are its stored entries, zeros included. Those of a dense
        one are all entries but infinity and NaN.
        """
        sparse = hasattr(matrix, "tocoo")
        matrix = matrix.tocoo() if sparse else _costs(matrix)
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InvalidRequestError(f"a cost matrix must be square, not {matrix.shape}")
        count = matrix.shape[0]
        if labels is not None and not len(labels) == len(set(labels)) == count:
            raise InvalidRequestError(f"a matrix of {count} rows needs {count} distinct labels")
        names = range(count) if labels is None else list(labels)
        if sparse:
            return cls(names, matrix.row, matrix.col, _costs(matrix.data))
        tails, heads = np.nonzero((matrix < np.inf) & ~np.eye(count, dtype=bool))
        return cls(names, tails, heads, matrix[tails, heads])

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        tail: Hashable | None = None,
        head: Hashable | None = None,
        cost: Hashable | None = None,
    ) -> Graph:
        """From a pandas frame with one row an arc. Columns with the usual names are found."""
        columns = {str(name).lower(): name for name in frame.columns}
        if tail is None and head is None:
            pairs = (pair for pair in _END_NAMES if columns.keys() >= set(pair))
            tail, head = (columns.get(name) for name in next(pairs, _END_NAMES[0]))
        if cost is None:
            cost = next((columns[name] for name in _COST_NAMES if name in columns), None)
        for role, name in ("tail", tail), ("head", head), ("cost", cost):
            if name is None or name not in frame.columns:
                raise InvalidRequestError(
                    f"the frame has no {name or role!r} column, only {list(frame.columns)}: name "
                    "them with Graph.from_frame(frame, tail=..., head=..., cost=...)"
                )
            if (blank := frame[name].isna()).any():
                raise InvalidRequestError(f"column {name!r} is empty in row {blank.idxmax()}")
        return cls.from_arrays(frame[tail], frame[head], frame[cost])

    @classmethod
    def from_networkx(cls, graph: Any, weight: Hashable | None = None) -> Graph:
        """From any NetworkX or OSMnx graph. An undirected edge is two arcs.

        With no `weight`, the cost is the edges' cost, weight, length or distance. If they have no
        attributes at all, it is 1.
        """
        edges = list(graph.edges(data=True))
        attributes = set().union(*(data for _, _, data in edges))
        if weight is None and attributes:
            weight = next((name for name in _COST_NAMES if name in attributes), None)
            if weight is None:
                raise InvalidRequestError(
                    f"say with weight= which of {sorted(map(str, attributes))} is an edge's cost"
                )
        arcs = []
        for tail, head, data in edges:
            if weight is not None and weight not in data:
                raise InvalidRequestError(f"the edge from {tail!r} to {head!r} has no {weight!r}")
            arcs.append((tail, head, data.get(weight, 1)))
        if not graph.is_directed():
            arcs += [(head, tail, cost) for tail, head, cost in arcs]
        geographic = str(graph.graph.get("crs")).lower() == "epsg:4326"
        converted = cls.from_arcs(arcs, nodes=graph)
        return replace(converted, coordinates=_coordinates(graph), geographic=geographic)

    def numbers_of(self, labels: Iterable[Hashable], role: str) -> list[int]:
        """The nodes' numbers. `role` says in an error where an unknown label stood."""
        try:
            return [self._numbers[label] for label in labels]
        except KeyError as unknown:
            raise InvalidRequestError(f"{role}: the graph has no node {unknown}") from None

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, itertools.count()))

    @classmethod
    def _from_square_frame(cls, frame: Any) -> Graph:
        if frame.columns.tolist() == [0, 1, 2]:  # Unnamed, and so as ambiguous as an array.
            return cls._from_table(frame.to_numpy())
        return cls.from_matrix(frame[frame.index].to_numpy(), frame.index.tolist())

    @classmethod
    def _from_table(cls, table: NDArray[Any]) -> Graph:
        if table.shape == (3, 3):
            raise InvalidRequestError(
                "a 3 by 3 array may be three arcs or a cost matrix: say which, with "
                "Graph.from_arrays(*array.T) or Graph.from_matrix(array)"
            )
        if table.shape[1] != 3:
            return cls.from_matrix(table)
        table = np.asarray(table)
        ends = table[:, :2]
        # Fractional costs force whole node numbers into floats.
        if ends.dtype.kind == "f" and np.all((abs(ends) < 2**53) & (ends == np.floor(ends))):
            ends = ends.astype(np.int64)
        return cls.from_arrays(ends[:, 0], ends[:, 1], table[:, 2])


def _column(values: Any) -> NDArray[Any]:
    if not hasattr(values, "dtype"):
        return np.fromiter(values, dtype=object)
    # As objects, the dates of a pandas column stay dates.
    return np.asarray(values, dtype=object if values.dtype.kind in "mM" else None)


def _costs(values: Any) -> NDArray[np.float64]:
    if getattr(getattr(values, "dtype", None), "kind", "f") in "cmM":
        raise InvalidRequestError(f"costs must be real numbers, not {values.dtype}")
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidRequestError(f"a cost is not a number: {error}") from None


def _number(
    ends: Collection[Hashable], first: Iterable[Hashable] = ()
) -> tuple[list[Any], NDArray[np.int64]]:
    """The distinct labels in order of appearance, and each end's place among them."""
    try:
        labels = list(dict.fromkeys(itertools.chain(first, ends)))
    except TypeError as error:
        raise InvalidRequestError(f"a node's label must be hashable: {error}") from None
    if any(isinstance(label, float) and np.isnan(label) for label in labels):
        raise InvalidRequestError("a node's label is NaN")
    numbers = dict(zip(labels, itertools.count()))
    return labels, np.fromiter(map(numbers.__getitem__, ends), np.int64, len(ends))


def _number_array(ends: NDArray[Any]) -> tuple[list[Any], NDArray[np.int64]]:
    """As _number, except that integers rank by value, so that 0 to n - 1 keep their numbers."""
    if ends.dtype.kind not in "iu":
        return _number(ends.tolist())
    labels, numbers = np.unique(ends, return_inverse=True)
    return labels.tolist(), numbers


def _coordinates(graph: Any) -> NDArray[np.float64] | None:
    """The x and y of a NetworkX graph's nodes, if each has them."""
    try:
        places = np.array([(at["x"], at["y"]) for at in graph.nodes.values()], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    return places if places.ndim == 2 and np.isfinite(places).all() else None
