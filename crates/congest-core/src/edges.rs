//! Edge weights on a [`Congest`](crate::Congest) network.

use std::fmt;
use std::sync::Arc;

use crate::graph::{Links, NO_EDGE};
use crate::layout::Layout;
use crate::{Edge, Graph, InEdge};

/// A weight for some of a [`Congest`](crate::Congest) network's edges, each known only to its head.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Edges {
    pub(crate) links: Arc<Links>,
    pub(crate) weights: Arc<Vec<u64>>,
    /// The links are between the slots of this layout. The engine's own programs need no ids, and
    /// run on edges with the default one.
    pub(crate) layout: Layout,
}

impl Edges {
    pub(crate) fn of(graph: &Graph) -> Self {
        Self {
            links: graph.links.clone(),
            weights: graph.weights.clone(),
            layout: Layout::default(),
        }
    }

    /// The edges of a whole graph, with its nodes laid out along the light ones.
    pub(crate) fn laid_out(graph: &Graph) -> Self {
        let (layout, links, weights) = Layout::of(graph);
        Self { links: Arc::new(links), weights: Arc::new(weights), layout }
    }

    /// These edges, for a program that knows the nodes by their slots.
    pub(crate) fn between_slots(&self) -> Self {
        Self { layout: Layout::default(), ..self.clone() }
    }

    pub(crate) fn is_on(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.links, &other.links)
    }

    /// These edges, with no links besides. Each must have an end that `self` owns.
    pub(crate) fn only(&self, edges: Vec<Edge>) -> Self {
        let (links, weights) = Links::directed(self.links.owned.clone(), edges);
        Self { links: Arc::new(links), weights: Arc::new(weights), layout: Layout::default() }
    }

    /// These edges, on the links of `self`.
    pub(crate) fn marking(&self, edges: Vec<Edge>) -> Self {
        let mut weights = vec![NO_EDGE; self.weights.len()];
        for edge in edges {
            let port = self.links.row(edge.from).and_then(|row| self.links.port_to(row, edge.to));
            weights[port.expect("the edge runs along a link")] = edge.weight;
        }
        Self { weights: Arc::new(weights), ..self.clone() }
    }

    /// Visits each edge into an owned node, by ascending tail, with its port and its head's index.
    #[inline]
    pub(crate) fn for_each_in(&self, mut visit: impl FnMut(usize, usize, InEdge)) {
        let links = &*self.links;
        for row in links.rows_by_sender() {
            let from = self.layout.id(links.sender(row));
            for port in links.ports(row) {
                let (head, weight) = (links.targets[port].index(), self.weights[port]);
                if weight != NO_EDGE && links.owned.contains(&head) {
                    visit(port, head - links.owned.start, InEdge { from, weight });
                }
            }
        }
    }

    pub(crate) fn map(&self, mut visit: impl FnMut(usize, InEdge) -> Option<u64>) -> Self {
        let mut weights = vec![NO_EDGE; self.weights.len()];
        self.for_each_in(|port, head, edge| weights[port] = visit(head, edge).unwrap_or(NO_EDGE));
        Self { weights: Arc::new(weights), ..self.clone() }
    }
}

impl fmt::Debug for Edges {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Edges").finish_non_exhaustive()
    }
}
