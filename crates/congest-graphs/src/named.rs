//! A graph, with what is needed to speak of it in its input's terms.

use congest_core::{Edge, Graph, NodeId};
use xxhash_rust::xxh3::Xxh3;

use crate::{Decimal, Names, UnknownNode};

/// A graph with its node names and the scale of its weights.
///
/// Every field but `graph` is the same in each [`Share`](congest_core::Share) of one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedGraph {
    /// The graph, or one process's share of it. Its weights are the input's times 10^`decimals`.
    pub graph: Graph,
    /// The input's own ids or names.
    pub names: Names,
    /// The decimal places that the weights keep.
    pub decimals: u32,
    /// Whether a weight lost digits.
    pub weights_rounded: bool,
    /// The lowest id of a numbered input, otherwise the first node in the file.
    pub default_source: NodeId,
    /// One line on how the input was understood: format, direction and weight.
    pub description: String,
    /// What the user should be told, one message each.
    pub warnings: Vec<String>,
    /// A hash of the whole input and of how it was read. It detects accidents, not forgery.
    pub digest: u64,
}

impl NamedGraph {
    /// Gives names to the nodes of `graph`. The digest covers the edges that `graph` holds.
    ///
    /// # Panics
    /// Unless there is exactly one name for each node.
    ///
    /// ```
    /// use congest_core::{Graph, NodeId};
    /// use congest_graphs::NamedGraph;
    ///
    /// let graph = Graph::from_edges(2, [(0, 1, 7)])?;
    /// let named = NamedGraph::new(graph, ["Ulm", "Bonn"].into_iter().collect());
    /// assert_eq!(named.source(Some("Bonn"))?, NodeId(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(graph: Graph, names: Names) -> Self {
        assert_eq!(names.len(), graph.node_count(), "each node needs one name");
        let mut hash = Xxh3::with_seed(names.len() as u64);
        for edge in graph.edges() {
            let ends = u64::from(edge.from.0) << 32 | u64::from(edge.to.0);
            hash.update(&(u128::from(ends) << 64 | u128::from(edge.weight)).to_le_bytes());
        }
        Self::plain(graph, names, "a graph built in memory".into(), hash.digest())
    }

    pub(crate) fn plain(graph: Graph, names: Names, description: String, digest: u64) -> Self {
        Self {
            graph,
            names,
            decimals: 0,
            weights_rounded: false,
            default_source: NodeId(0),
            description,
            warnings: Vec::new(),
            digest,
        }
    }

    /// The same graph with every edge turned round, so that distances from a source become distances to it.
    pub fn reversed(self) -> Self {
        let turned = self.graph.edges().map(|it| Edge { from: it.to, to: it.from, ..it }).collect();
        let graph = Graph::from_share(self.graph.size(), self.graph.share(), turned);
        let graph = graph.expect("the graph keeps its size and its weights");
        Self {
            graph,
            description: format!("{}, reversed", self.description),
            digest: !self.digest,
            ..self
        }
    }

    /// The node called `name`, or the default source if no name is given.
    pub fn source(&self, name: Option<&str>) -> Result<NodeId, UnknownNode> {
        name.map_or(Ok(self.default_source), |name| self.names.find(name))
    }

    /// A weight or distance of the graph, in the input's units.
    pub fn decimal(&self, scaled: u64) -> Decimal {
        Decimal::new(scaled, self.decimals)
    }
}

/// Names each node by its [`NodeId`], from 0.
impl From<Graph> for NamedGraph {
    fn from(graph: Graph) -> Self {
        let names = Names::numbered(0, graph.node_count());
        Self::new(graph, names)
    }
}
