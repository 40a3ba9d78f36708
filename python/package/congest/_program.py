"""What the author of a node program sees."""

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal, TypeAlias

from ._graph import Graph
from ._native import Outbox

Message: TypeAlias = "int | bool | tuple[Message, ...] | None"
Wake: TypeAlias = bool | int | None


class NodeId(int):
    """A node's id, from 0. In a message it takes ⌈log₂ n⌉ bits, and results show it as its node."""

    __slots__ = ()


@dataclass(frozen=True)
class Node:
    """All that a node knows at the start. Weights are integers: see `Graph.decimals`.

    Attributes:
        id: Its own id.
        neighbours: The nodes that it has a link to, whichever way the edges point.
        in_edges: The weight of each edge into it, by the neighbour that the edge comes from.
        out_edges: The weight of each edge out of it, by the neighbour that the edge goes to.
        source: The source's id. This and the next three are paid for by the setup.
        n: The number of nodes that are linked to the source. If there are others, ids can pass it.
        max_weight: The largest weight.
        diameter_bound: A number from the hop diameter D to 2D.
        bandwidth: The bits that a link carries in a round.
    """

    id: NodeId
    neighbours: tuple[NodeId, ...]
    in_edges: Mapping[NodeId, int]
    out_edges: Mapping[NodeId, int]
    source: NodeId
    n: int
    max_weight: int
    diameter_bound: int
    bandwidth: int
    _seed: int = field(repr=False)

    @property
    def is_source(self) -> bool:
        """Whether this node is the source."""
        return self.id == self.source

    @cached_property
    def random(self) -> random.Random:
        """This node's own random stream, which the run's seed decides."""
        return random.Random(self._seed)


class Program:
    """What one node does. Give a subclass as an algorithm, and each node gets its own object.

    In each round, the nodes that are awake `send`, and then every message is `receive`d. All are
    awake in round 1. Both methods return when the node should next be awake: True for the next
    round, the number of a later round, or False or None for no new wish. Every wish is kept.

    The simulator enforces the bandwidth and the rules on sending. It can't stop objects that share
    a global or a class attribute, and the rounds of such a program mean nothing.

    >>> import congest
    >>> class Hops(congest.Program):
    ...     output = "hops"
    ...
    ...     def __init__(self, node):
    ...         self.hops = 0 if node.is_source else None
    ...
    ...     def send(self, out):
    ...         if self.hops is not None:
    ...             out.broadcast(self.hops)
    ...
    ...     def receive(self, message, sender, weight):
    ...         if self.hops is None:
    ...             self.hops = message + 1
    ...             return True
    >>> congest.solve([("a", "b"), ("b", "c")], algorithm=Hops).values
    {'a': 0, 'b': 1, 'c': 2}

    Attributes:
        output: The attribute that holds a node's answer, or None. The default, "distance", makes
            it a program for shortest paths, which may also set `parent`.
        model: "broadcast", or "plain" to allow a different message for each neighbour.
        rounds: How many rounds it runs, or a function that gives that from n. With None it runs
            until no node wishes to wake, and pays for finding that out.
        says: A message in words, for the replay. Each part of the message fills a gap: `{weight}`
            in the graph's unit, or `{}` as it is.
    """

    output: ClassVar[str | None] = "distance"
    model: ClassVar[Literal["broadcast", "plain"]] = "broadcast"
    rounds: ClassVar[int | Callable[[int], int] | None] = None
    says: ClassVar[str | None] = None

    def __init__(self, node: Node) -> None:
        """Set up the state of `node`."""

    def send(self, out: Outbox) -> Wake:
        """Put this round's message, if any, into `out`."""
        raise NotImplementedError

    def receive(self, message: Any, sender: NodeId, weight: int | None) -> Wake:
        """Take a message. `weight` is that of the edge from `sender`, or None if there is none."""
        raise NotImplementedError

    @staticmethod
    def check(graph: Graph, values: dict[Any, Any]) -> bool:
        """Say whether the nodes' outputs are right, for `compare` and `sweep`.

        A program for shortest paths is checked against Dijkstra's algorithm instead.
        """
        raise NotImplementedError
