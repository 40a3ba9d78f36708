//! A graph, with what is needed to speak of it in its input's terms.

use congest_core::{Edge, Graph, NodeId};
use xxhash_rust::xxh3::Xxh3;

use crate::{Decimal, Name, Names, UnknownNode};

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
    /// The labels that a GraphML or GML file gives its nodes, beside their ids. They may repeat, or be empty.
    pub labels: Option<Names>,
    /// The decimal places that the weights keep.
    pub decimals: u32,
    /// Whether a weight lost digits.
    pub weights_rounded: bool,
    /// The lowest id of a numbered input, otherwise the first node in the file.
    pub default_source: NodeId,
    /// One line on how the input was understood: format, direction and weight.
    pub description: String,
    /// Whether the edges go one way only because the input does not say.
    pub is_direction_assumed: bool,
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
            labels: None,
            is_direction_assumed: false,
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

    /// The node called `name`, or else the one node that has it as its label.
    pub fn find(&self, name: &str) -> Result<NodeId, UnknownNode> {
        let Some(labels) = self.labels.as_ref().filter(|_| !name.is_empty()) else {
            return self.names.find(name);
        };
        self.names.find(name).or_else(|mut unknown| {
            let nodes = (0..).map(NodeId).zip(labels.iter());
            let nodes: Vec<_> =
                nodes.filter(|it| it.1 == Name::Text(name)).map(|it| it.0).collect();
            match (&nodes[..], labels.find(name)) {
                (&[node], _) => return Ok(node),
                (_, Err(similar)) if name.parse::<f64>().is_err() => {
                    unknown.nearest.truncate(1);
                    unknown.nearest.splice(
                        ..0,
                        similar.nearest.into_iter().filter(|it| !it.is_empty()).take(2),
                    );
                }
                _ => {
                    unknown.labelled =
                        nodes.iter().map(|&it| self.names.name(it).to_string()).collect()
                }
            }
            Err(unknown)
        })
    }

    /// The node that [`find`](Self::find) gives for `name`, or the default source if no name is given.
    pub fn source(&self, name: Option<&str>) -> Result<NodeId, UnknownNode> {
        name.map_or(Ok(self.default_source), |name| self.find(name))
    }

    /// What to tell the user if a source has `reached` so few of the nodes `linked` to it that the file
    /// may have been meant as undirected.
    pub fn direction_hint(&self, reached: u64, linked: u64) -> Option<String> {
        (self.is_direction_assumed && 2 * reached < linked).then(|| {
            format!(
                "the source reaches {reached} of the {linked} nodes that are linked to it, and the input does \
                 not say that its edges go one way; if they go both ways, pass --undirected"
            )
        })
    }

    /// The [`direction_hint`](Self::direction_hint) for `source`, in a whole graph.
    pub fn direction_hint_from(&self, source: NodeId) -> Option<String> {
        let graph = Some(&self.graph).filter(|_| self.is_direction_assumed)?;
        let reached =
            count_reached(graph, source, |node| graph.out_edges(node).map(|edge| edge.to));
        let linked = (2 * reached < graph.node_count() as u64)
            .then(|| count_reached(graph, source, |node| graph.neighbours(node).iter().copied()));
        self.direction_hint(reached, linked?)
    }

    /// A weight or distance of the graph, in the input's units.
    pub fn decimal(&self, scaled: u64) -> Decimal {
        Decimal::new(scaled, self.decimals)
    }
}

fn count_reached<I: Iterator<Item = NodeId>>(
    graph: &Graph,
    source: NodeId,
    next: impl Fn(NodeId) -> I,
) -> u64 {
    let (mut seen, mut open, mut count) = (vec![false; graph.node_count()], vec![source], 0);
    seen[source.index()] = true;
    while let Some(node) = open.pop() {
        count += 1;
        open.extend(next(node).filter(|it| !std::mem::replace(&mut seen[it.index()], true)));
    }
    count
}

/// Names each node by its [`NodeId`], from 0.
impl From<Graph> for NamedGraph {
    fn from(graph: Graph) -> Self {
        let names = Names::numbered(0, graph.node_count());
        Self::new(graph, names)
    }
}
