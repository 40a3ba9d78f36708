"""Which columns of a DataFrame hold its edges. Any guess is a warning."""

import numbers
from collections.abc import Hashable
from typing import Any

from . import _native
from ._warn import warn
from .errors import GraphError, WeightError

DEFAULT_WEIGHT = "weight"


def edge_columns(frame: Any, weight: Hashable) -> list[Hashable]:
    """The columns of the two ends, and then that of the weights if there is one."""
    # pandas reads an index that it has saved as a column "Unnamed: 0".
    columns = [column for column in frame.columns if not str(column).startswith("Unnamed: ")]
    _refuse_unless_edges(frame, columns)
    weights = _named_weights(columns, weight)
    unplaced = [column for column in columns if column not in weights]
    if len(unplaced) < 2:
        raise GraphError(f"a DataFrame needs columns for an edge's two ends, and has {columns}")
    told = _native.end_columns([str(column) for column in unplaced])
    ends = [unplaced[position] for position in told or (0, 1)]
    for end in ends:
        cells = frame[end]
        if (cells.isna() if hasattr(cells, "isna") else cells.is_null()).any():
            raise GraphError(f"a node is missing in the column {end!r}")

    others, guesses = [column for column in unplaced if column not in ends], []
    if others and not told:
        guesses.append(f"edges go from {ends[0]!r} to {ends[1]!r}, for want of source and target")
    if others and not weights and weight is not None:
        weights = [column for column in others if len(others) == 1 or _has_numbers(frame[column])]
        if len(weights) != 1:
            raise WeightError(f"give weight=None, or the weights' column among {others}")
        guesses.append(f"the weights are from {weights[0]!r}, because weight= names no column")
    # Columns with no names are as plain as a list of (u, v, weight).
    if guesses and columns != [0, 1, 2]:
        warn("in this DataFrame, " + "; and ".join(guesses))
    return ends + weights


def _refuse_unless_edges(frame: Any, columns: list[Hashable]) -> None:
    if len(set(columns)) < len(columns):
        raise GraphError(f"the DataFrame's columns repeat a name: {columns}")
    is_square = len(frame) == len(columns) and list(getattr(frame, "index", ())) == columns
    if is_square and all(_has_numbers(frame[column]) for column in columns):
        raise GraphError(
            "a DataFrame whose index equals its columns could be a matrix or edges; give "
            "scipy.sparse.csr_array(matrix), or name the columns source, target and weight"
        )


def _named_weights(columns: list[Hashable], weight: Hashable) -> list[Hashable]:
    if weight in columns:
        return [weight]
    if weight not in (DEFAULT_WEIGHT, None):
        raise WeightError(f"the DataFrame has no column {weight!r}; it has {columns}")
    return [column for column in columns if str(column).lower() == weight][:1]


def _has_numbers(column: Any) -> bool:
    """Whether one of the first cells is a number other than NaN, which also stands for no text."""
    return any(isinstance(it, numbers.Number) and it == it for it in column.head(100))
