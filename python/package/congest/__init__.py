"""Distributed shortest paths, and node programs of your own, on a CONGEST simulator.

>>> import congest
>>> roads = [("Bern", "Thun", 27), ("Thun", "Spiez", 10), ("Bern", "Spiez", 41)]
>>> run = congest.solve(roads, source="Bern", undirected=True)
>>> run.distances["Spiez"], run.path("Spiez")
(37, ['Bern', 'Thun', 'Spiez'])
"""

from ._catalogue import algorithms
from ._commands import compare, replay, solve
from ._graph import Graph
from ._load import load
from ._native import VERSION, Outbox
from ._pictures import Plot, Replay
from ._program import Node, NodeId, Program
from ._run import Run
from ._sweep import Sweep, sweep
from ._tables import Comparison, Table
from .errors import (
    CongestError,
    GraphError,
    InputWarning,
    ModelError,
    NodeError,
    OptionError,
    ProgramError,
    RoundingWarning,
    RunError,
    StoppedError,
    TooLargeError,
    UnreachedError,
    WeightError,
)

__version__ = VERSION

__all__ = [
    "Comparison",
    "CongestError",
    "Graph",
    "GraphError",
    "InputWarning",
    "ModelError",
    "Node",
    "NodeError",
    "NodeId",
    "OptionError",
    "Outbox",
    "Plot",
    "Program",
    "ProgramError",
    "Replay",
    "RoundingWarning",
    "Run",
    "RunError",
    "StoppedError",
    "Sweep",
    "Table",
    "TooLargeError",
    "UnreachedError",
    "WeightError",
    "algorithms",
    "compare",
    "load",
    "replay",
    "solve",
    "sweep",
]
