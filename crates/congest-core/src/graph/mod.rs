//! The input: a directed graph with integer weights, whose edges are also the network's links.

mod ghosts;
mod ids;
mod links;
mod locality;
mod share;

use std::sync::Arc;

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

pub use ids::{Edge, NodeId};
pub(crate) use links::{Links, NO_EDGE};
pub(crate) use locality::along_light_edges;
pub use share::Share;

/// The size of a whole input, self-loops and parallel edges included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GraphSize {
    /// n, the number of nodes.
    pub nodes: usize,
    /// The number of directed edges.
    pub edges: u64,
    /// W, the largest weight.
    pub max_weight: u64,
}

/// Why a graph can't be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// An edge names a node that the graph doesn't have.
    #[error("an edge names node {node}, but the graph has only {nodes} nodes")]
    NodeOutOfRange {
        /// The node that was named.
        node: NodeId,
        /// The number of nodes.
        nodes: usize,
    },
    /// There are more nodes than [`Graph::MAX_NODES`].
    #[error("{0} nodes are more than the limit of {max}", max = Graph::MAX_NODES)]
    TooManyNodes(usize),
    /// One process would hold more edges than [`Graph::MAX_EDGES`].
    #[error("{0} edges are more than the limit of {max} in one process", max = Graph::MAX_EDGES)]
    TooManyEdges(usize),
    /// n·W reaches [`Graph::DISTANCE_LIMIT`].
    #[error(
        "weight {max_weight} is too large for {nodes} nodes: \
         the nodes times the largest weight must stay below 2^62"
    )]
    WeightTooLarge {
        /// The largest weight.
        max_weight: u64,
        /// The number of nodes.
        nodes: usize,
    },
}

/// A directed graph with non-negative integer weights, or one process's share of it.
///
/// Parallel edges keep the lightest, and self-loops are dropped. Cloning is cheap.
///
/// ```
/// use congest_core::Graph;
///
/// let graph = Graph::from_edges(3, [(0, 1, 7), (0, 1, 4), (1, 2, 0)])?;
/// assert_eq!(graph.edges().map(|edge| edge.weight).collect::<Vec<_>>(), [4, 0]);
/// # Ok::<(), congest_core::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    size: GraphSize,
    share: Share,
    pub(crate) links: Arc<Links>,
    pub(crate) weights: Arc<Vec<u64>>,
}

impl Graph {
    /// The most nodes that a graph may have.
    pub const MAX_NODES: usize = u32::MAX as usize - 1;
    /// The most directed edges that one process may hold.
    pub const MAX_EDGES: usize = u32::MAX as usize / 2;
    /// n·W must stay below this, so that sums of distances fit in 64 bits.
    pub const DISTANCE_LIMIT: u64 = 1 << 62;

    /// Builds a graph on the nodes `0..nodes`, from [`Edge`]s or `(from, to, weight)` triples.
    /// A `Vec<Edge>` is consumed without a copy.
    pub fn from_edges(
        nodes: usize,
        edges: impl IntoIterator<Item: Into<Edge>>,
    ) -> Result<Self, GraphError> {
        let edges: Vec<Edge> = edges.into_iter().map(Into::into).collect();
        let size = GraphSize { nodes, edges: edges.len() as u64, max_weight: 0 };
        Self::from_share(size, Share::WHOLE, edges)
    }

    /// Builds one process's share of a graph whose whole has the given `size`.
    ///
    /// `edges` must hold every edge with an end in [`Share::owned`]. Others are dropped.
    pub fn from_share(
        mut size: GraphSize,
        share: Share,
        mut edges: Vec<Edge>,
    ) -> Result<Self, GraphError> {
        let nodes = size.nodes;
        if nodes > Self::MAX_NODES {
            return Err(GraphError::TooManyNodes(nodes));
        }
        for edge in &edges {
            let node = edge.from.max(edge.to);
            if node.index() >= nodes {
                return Err(GraphError::NodeOutOfRange { node, nodes });
            }
            size.max_weight = size.max_weight.max(edge.weight);
        }
        if size.max_weight.saturating_mul(nodes as u64) >= Self::DISTANCE_LIMIT {
            return Err(GraphError::WeightTooLarge { max_weight: size.max_weight, nodes });
        }
        let owned = share.owned(nodes);
        if owned.len() < nodes {
            edges.retain(|e| owned.contains(&e.from.index()) || owned.contains(&e.to.index()));
        }
        if edges.len() > Self::MAX_EDGES {
            return Err(GraphError::TooManyEdges(edges.len()));
        }
        let (links, weights) = Links::undirected(owned, edges);
        Ok(Self { size, share, links: Arc::new(links), weights: Arc::new(weights) })
    }

    /// Copies any petgraph graph. Node `v` gets the id `graph.to_index(v)`, and an undirected edge
    /// becomes an edge each way.
    ///
    /// ```
    /// use congest_core::Graph;
    /// use petgraph::graph::UnGraph;
    ///
    /// let roads = UnGraph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 9)]);
    /// let graph = Graph::from_petgraph(&roads, |road| u64::from(*road.weight()))?;
    /// assert_eq!(graph.size().edges, 4);
    /// # Ok::<(), congest_core::GraphError>(())
    /// ```
    pub fn from_petgraph<G>(
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> u64,
    ) -> Result<Self, GraphError>
    where
        G: IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let id = |node| NodeId(graph.to_index(node) as u32);
        let mut edges = Vec::new();
        for edge in graph.edge_references() {
            let (from, to, weight) = (id(edge.source()), id(edge.target()), weight(edge));
            edges.push(Edge { from, to, weight });
            if !graph.is_directed() && from != to {
                edges.push(Edge { from: to, to: from, weight });
            }
        }
        Self::from_edges(graph.node_bound(), edges)
    }

    /// The size of the whole input.
    pub fn size(&self) -> GraphSize {
        self.size
    }

    /// n, the number of nodes in the whole graph.
    pub fn node_count(&self) -> usize {
        self.size.nodes
    }

    /// The part of the graph that this value holds.
    pub fn share(&self) -> Share {
        self.share
    }

    /// The bits in a word: ⌈log₂(n·(W+1))⌉, and at least 16.
    pub fn word_bits(&self) -> u64 {
        let values = (self.size.max_weight + 1) * self.size.nodes as u64;
        u64::from(values.next_power_of_two().ilog2()).max(16)
    }

    /// The edges that this share holds, by tail and then by head.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.links.rows_by_sender().flat_map(|row| self.out_edges(self.links.sender(row)))
    }

    /// The edges out of `node` that this share holds, by head.
    pub fn out_edges(&self, node: NodeId) -> impl Iterator<Item = Edge> + '_ {
        let ports = self.links.row(node).map_or(0..0, |row| self.links.ports(row));
        ports
            .map(move |port| Edge {
                from: node,
                to: self.links.targets[port],
                weight: self.weights[port],
            })
            .filter(|edge| edge.weight != NO_EDGE)
    }

    /// All nodes of a whole graph, in an order that keeps the ends of light edges near each other. A
    /// search that stores its nodes so stays in the cache, whatever their ids are. Linear time.
    ///
    /// # Panics
    /// If this is only one process's share.
    pub fn nodes_along_light_edges(&self) -> Vec<NodeId> {
        assert_eq!(self.share, Share::WHOLE, "the order needs the whole graph");
        along_light_edges(&self.links, &self.weights).collect()
    }

    /// The nodes that share a link with `node`, whichever way the edge points, in ascending order.
    pub fn neighbours(&self, node: NodeId) -> &[NodeId] {
        self.links.row(node).map_or(&[], |row| self.links.receivers(row))
    }
}
