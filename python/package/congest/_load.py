"""`load`: telling what kind of input a graph is, and how it should be read."""

import operator
import os
import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from . import _convert, _native
from ._frames import DEFAULT_WEIGHT
from ._graph import Graph
from ._warn import warn
from .errors import InputWarning, OptionError, RoundingWarning

_SPEC = re.compile(r"[\w-]{2,}:[^/\\]*")
_MOST_DECIMALS = 18


@dataclass(frozen=True)
class Reading:
    """The keywords of `load` that say how to understand an input."""

    weight: _convert.WeightKey = DEFAULT_WEIGHT
    undirected: bool | None = None
    decimals: int | None = None
    format: str | None = None
    names: str | None = None

    def __post_init__(self) -> None:
        if self.undirected not in (True, False, None):
            raise OptionError(f"undirected is {self.undirected!r}, but it must be True or False")
        if self.decimals is not None:
            whole_number("decimals", self.decimals, 0, _MOST_DECIMALS)
        for key in ("format", "names"):
            if not isinstance(getattr(self, key), str | None):
                raise OptionError(f"{key} is {getattr(self, key)!r}, but it must be a string")
        if not isinstance(self.weight, Hashable):
            raise OptionError(f"weight is {self.weight!r}, but it must name an attribute")

    @classmethod
    def take(cls, options: dict[str, Any]) -> "Reading":
        """Remove these keywords from `options`."""
        return cls(**{key: options.pop(key) for key in vars(cls()) if key in options})

    @property
    def column(self) -> str | None:
        """The weight, as the readers of files name it."""
        if callable(self.weight):
            raise OptionError("weight can be a function only for a networkx graph")
        if self.weight == DEFAULT_WEIGHT:
            return None
        return "none" if self.weight is None else str(self.weight)

    def allow_only(self, keys: tuple[str, ...], kind: str) -> None:
        """Refuse any other keyword, which would have no effect on this `kind` of input."""
        for key, default in vars(Reading()).items():
            if key not in keys and getattr(self, key) != default:
                raise OptionError(f"{key} does not apply to {kind}")


def whole_number(key: str, value: Any, least: int, most: int = 2**63) -> int:
    is_whole = hasattr(value, "__index__") and not isinstance(value, bool)
    if not (is_whole and least <= value <= most):
        limits = f"from {least}" if most == 2**63 else f"from {least} to {most}"
        raise OptionError(f"{key} is {value!r}, but it must be a whole number {limits}")
    return operator.index(value)


def load(
    graph: Any,
    *,
    weight: _convert.WeightKey = DEFAULT_WEIGHT,
    undirected: bool | None = None,
    decimals: int | None = None,
    format: str | None = None,  # noqa: A002
    names: str | None = None,
    reverse: bool = False,
) -> Graph:
    """Convert a graph once, for many runs. `solve`, `compare` and `replay` also take all this.

    Args:
        graph: A networkx graph, a SciPy sparse matrix, a DataFrame of edges, an iterable of
            (u, v), (u, v, weight) or (u, v, attributes), a file's path, or a generator's spec
            such as "tree-path:4096".
        weight: The attribute or column that holds the weights, or None to make each weight 1.
            For networkx it can also be a function of (u, v, attributes).
        undirected: True makes every edge go both ways. Otherwise edges go one way, unless the
            input says that it is undirected. False also silences the warning about that.
        decimals: The most decimals that the weights keep. The default is as many as fit.
        format: A file's format, if neither its name nor its contents tell it.
        names: The attribute that holds the nodes' names in a GraphML or GML file.
        reverse: True turns every edge round, which gives the distances to a source.

    Raises:
        GraphError: The input is not a graph.
        WeightError: A weight is negative or not a number.
    """
    return load_as(graph, Reading(weight, undirected, decimals, format, names), reverse)


def load_as(graph: Any, reading: Reading, reverse: bool) -> Graph:
    if reverse not in (True, False):
        raise OptionError(f"reverse is {reverse!r}, but it must be True or False")
    if isinstance(graph, Graph):
        reading.allow_only((), "a graph that is already loaded")
        return graph._reversed() if reverse else graph
    if isinstance(graph, str) and _SPEC.fullmatch(graph) and not os.path.exists(graph):
        reading.allow_only((), "a generated graph")
        loaded = Graph(_native.Graph.generate(graph), {"generate": graph})
    elif isinstance(graph, str | os.PathLike):
        loaded = _read(os.fsdecode(graph), reading)
    else:
        reading.allow_only(("weight", "undirected", "decimals"), "a graph in memory")
        loaded = _convert.convert(graph, reading.weight, reading.undirected, reading.decimals)
    for warning in loaded._native.warnings():
        is_of_rounding = loaded._native.weights_rounded and "rounded" in warning
        warn(warning, RoundingWarning if is_of_rounding else InputWarning)
    return loaded._reversed() if reverse else loaded


def _read(path: str, reading: Reading) -> Graph:
    origin = vars(reading) | {"weight": reading.column, "undirected": bool(reading.undirected)}
    return Graph(_native.Graph.read(path, reading), {"file": path} | origin)
