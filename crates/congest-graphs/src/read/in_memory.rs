//! Building a graph from edges that are in memory, with the readers' exact weights.

use std::io::{Cursor, Write};
use std::str::FromStr;

use congest_core::{Edge, Graph, NodeId};

use super::error::{Fault, Result};
use super::number::Number;
use super::scale::Extent;
use crate::{NamedGraph, Names, ReadErrorKind};

/// A decimal weight that is zero or more, held exactly. A float counts as its shortest decimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weight(Number);

impl Weight {
    /// The weight of an edge that is closed, and so is no edge.
    pub const INFINITE: Self = Self(Number::INFINITE);

    fn parse(text: &[u8]) -> Result<Self, ReadErrorKind> {
        Number::weight(text).map(Self).map_err(Fault::into_kind)
    }
}

impl From<u64> for Weight {
    fn from(whole: u64) -> Self {
        Self(Number::integer(whole))
    }
}

impl TryFrom<f64> for Weight {
    type Error = ReadErrorKind;

    fn try_from(value: f64) -> Result<Self, ReadErrorKind> {
        let mut text = Cursor::new([0; 32]);
        write!(text, "{value:?}").map_err(ReadErrorKind::Io)?;
        Self::parse(&text.get_ref()[..text.position() as usize])
    }
}

impl FromStr for Weight {
    type Err = ReadErrorKind;

    fn from_str(text: &str) -> Result<Self, ReadErrorKind> {
        Self::parse(text.as_bytes())
    }
}

/// Collects edges with decimal weights, and scales them to integers as the readers do.
///
/// ```
/// use congest_core::NodeId;
/// use congest_graphs::GraphBuilder;
///
/// let mut builder = GraphBuilder::default();
/// builder.add(NodeId(0), NodeId(1), 27.5.try_into()?);
/// builder.add(NodeId(1), NodeId(2), 10.into());
/// let roads = builder.finish(["Bern", "Thun", "Spiez"].into_iter().collect(), None)?;
/// assert_eq!((roads.decimals, roads.graph.size().max_weight), (1, 275));
/// # Ok::<(), congest_graphs::ReadErrorKind>(())
/// ```
#[derive(Default)]
pub struct GraphBuilder {
    /// Each weight is a [`Number`]'s digits, until [`finish`](Self::finish) scales it.
    edges: Vec<Edge>,
    places: Vec<u16>,
    extent: Extent,
}

impl GraphBuilder {
    /// Adds an edge that goes one way, unless its weight is infinite.
    pub fn add(&mut self, from: NodeId, to: NodeId, weight: Weight) {
        if weight != Weight::INFINITE {
            self.extent.include(weight.0, 0);
            self.edges.push(Edge { from, to, weight: weight.0.digits });
            self.places.push(weight.0.places);
        }
    }

    /// The graph whose nodes have these `names`. Its weights keep as many decimals as fit, up to `decimals`.
    pub fn finish(self, names: Names, decimals: Option<u32>) -> Result<NamedGraph, ReadErrorKind> {
        let Self { mut edges, places, extent } = self;
        let scale = extent.scale(names.len(), decimals).map_err(Fault::into_kind)?;
        for (edge, places) in edges.iter_mut().zip(places) {
            let weight = Number { digits: edge.weight, places, cut: false };
            edge.weight = weight.scaled(scale.decimals).expect("the largest weight fits");
        }
        let graph = Graph::from_edges(names.len(), edges);
        let mut named = NamedGraph::new(graph.map_err(|it| Fault::from(it).into_kind())?, names);
        named.decimals = scale.decimals.into();
        named.digest ^= u64::from(scale.decimals);
        named.weights_rounded = scale.rounding.is_some();
        named.warnings.extend(scale.rounding);
        Ok(named)
    }
}
