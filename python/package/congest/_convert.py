"""Other libraries' graphs, recognised by their methods so that none of them is imported."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from . import _native
from ._frames import DEFAULT_WEIGHT, edge_columns
from ._graph import Graph
from ._warn import warn
from .errors import GraphError, OptionError, WeightError

WeightKey: TypeAlias = Hashable | Callable[[Any, Any, Any], Any] | None


def convert(graph: Any, weight: WeightKey, undirected: bool | None, decimals: int | None) -> Graph:
    states_direction = undirected is not None
    if hasattr(graph, "adjacency") and hasattr(graph, "is_multigraph"):
        kind, states_direction = f"networkx {type(graph).__name__}", True
        builder = _from_networkx(graph, weight, bool(undirected))
    elif callable(weight):
        raise OptionError("weight can be a function only for a networkx graph")
    elif hasattr(graph, "tocoo"):
        kind, builder = "sparse matrix", _from_matrix(graph, weight, bool(undirected))
    elif hasattr(graph, "columns") and hasattr(graph, "dtypes"):
        kind, builder = "DataFrame of edges", _from_frame(graph, weight, bool(undirected))
    elif type(graph).__module__.startswith("networkx.") and "Edge" in type(graph).__name__:
        kind, states_direction = "networkx edges", True
        builder = _from_edge_view(graph, weight, bool(undirected))
    else:
        kind, builder = "list of edges", _from_edges(graph, weight, bool(undirected))
    description = f"{kind}, undirected" if undirected else kind
    native = builder.finish(description, decimals, not states_direction)
    origin = {"python": kind, "weight": weight, "undirected": undirected, "decimals": decimals}
    if callable(weight):
        origin["weight"] = getattr(weight, "__name__", "a function")
    return Graph(native, origin, builder.ids, builder.has_floats)


def _from_networkx(graph: Any, weight: WeightKey, undirected: bool) -> _native.Builder:
    ids: dict[Hashable, int] = dict(zip(graph, itertools.count()))
    # An undirected graph's adjacency has both directions already.
    builder = _native.Builder(ids, weight, undirected and graph.is_directed())
    if callable(weight):
        edges = ((u, v, weight(u, v, it)) for u, row in graph.adjacency() for v, it in row.items())
        builder.add_edges(edge for edge in edges if edge[2] is not None)
    else:
        builder.add_adjacency(graph.adjacency(), graph.is_multigraph())
        _account_for_missing_weights(builder, weight)
    return builder


def _from_edge_view(view: Any, weight: WeightKey, undirected: bool) -> _native.Builder:
    if callable(view):
        view = view(data=True)
    elif getattr(view, "keys", False) is True:
        raise GraphError("the edges' keys would be taken for weights; give the graph itself")
    is_directed = type(view).__name__.startswith(("Out", "In"))
    builder = _from_edges(view, weight, undirected or not is_directed)
    if weight is not None and len(next(iter(view), ())) == 2:
        warn("these edges lack their data, so each weighs 1; give data=True, or weight=None")
    return builder


def _from_edges(edges: Any, weight: WeightKey, undirected: bool) -> _native.Builder:
    if hasattr(edges, "shape"):
        raise GraphError(
            "a dense array could be a matrix or edges; give scipy.sparse.csr_array(matrix), or a "
            "list of (u, v, weight)"
        )
    if _looks_like_a_matrix(edges):
        warn("these lists are taken as edges; for a matrix, give scipy.sparse.csr_array(matrix)")
    if isinstance(edges, Mapping | bytes) or not isinstance(edges, Iterable):
        raise GraphError(
            f"a value of type {type(edges).__name__} is no graph; give a networkx graph, a sparse "
            "matrix, a list or DataFrame of edges, a path or a generator's spec"
        )
    builder = _native.Builder({}, weight, undirected)
    builder.add_edges(edges)
    _account_for_missing_weights(builder, weight)
    return builder


def _looks_like_a_matrix(rows: Any) -> bool:
    return (
        isinstance(rows, list)
        and len(rows) in (2, 3)
        and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
        and all(row[at] == 0 for at, row in enumerate(rows))
    )


def _account_for_missing_weights(builder: _native.Builder, weight: WeightKey) -> None:
    """As in networkx, an edge with no weight weighs 1. But that is often a mistyped name."""
    if weight is None or builder.weightless is None:
        return
    tail, head, numeric = builder.weightless
    edge = f"edge {(tail, head)!r}"
    others = f"; {edge} has {', '.join(map(repr, numeric))}" if numeric else ""
    if builder.has_weights:
        warn(f"{edge} has no {weight!r}, while others have; each such edge weighs 1")
    elif weight != DEFAULT_WEIGHT:
        raise WeightError(f"no edge has the attribute {weight!r}{others}")
    elif numeric:
        warn(f"no edge has a {weight!r}, so each weighs 1{others}; give weight=None or its name")


def _from_matrix(matrix: Any, weight: WeightKey, undirected: bool) -> _native.Builder:
    if weight not in (DEFAULT_WEIGHT, None):
        raise OptionError(f"weight is {weight!r}, but a matrix has no attributes")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GraphError(f"the matrix has the shape {matrix.shape}, but it must be square")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    if matrix.format == "bsr":
        # Its blocks are padded with zeros. In other formats a stored zero is an edge.
        entries.eliminate_zeros()
    builder = _native.Builder({node: node for node in range(matrix.shape[0])}, weight, undirected)
    builder.add_edges(zip(*map(_cells, (entries.row, entries.col, entries.data)), strict=True))
    return builder


def _from_frame(frame: Any, weight: WeightKey, undirected: bool) -> _native.Builder:
    builder = _native.Builder({}, weight, undirected)
    columns = edge_columns(frame, weight)
    builder.add_edges(zip(*(_cells(frame[column]) for column in columns), strict=True))
    return builder


def _cells(column: Any) -> list[Any]:
    # Widened to Python's float, a short float would no longer be its own shortest decimal.
    if str(column.dtype).lower() in ("float16", "float32"):
        return list(column.to_numpy() if hasattr(column, "to_numpy") else column)
    cells: list[Any] = column.tolist() if hasattr(column, "tolist") else column.to_list()
    return cells
