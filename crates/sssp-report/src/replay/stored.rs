//! The graph of a stored transcript, as far as the transcript tells it.

use std::collections::HashMap;
use std::io::BufRead;

use congest_core::Graph;
use congest_graphs::NamedGraph;

use super::ReplayError;
use super::line::{Header, INPUT_EDGES, Line, TREE_PARENT, in_edges, parse};

/// The description of a graph whose weights and directions are not known.
pub(super) const LINKS_ONLY: &str = "the links that a transcript shows";

#[derive(Default)]
struct Sketch {
    header: Header,
    names: Vec<String>,
    ids: HashMap<String, u32>,
    /// The nodes that have listed their incoming edges, in the order of the run's ids.
    listed: Vec<u32>,
    edges: Vec<(u32, u32, u64)>,
    links: Vec<(u32, u32)>,
}

pub(super) fn graph(transcript: impl BufRead, max_nodes: usize) -> Result<NamedGraph, ReplayError> {
    let mut sketch = Sketch::default();
    for (line, text) in (1..).zip(transcript.split(b'\n')) {
        let added = match line {
            1 => Header::parse(&text?).map(|header| sketch.header = header),
            _ => parse(&text?).map(|event| sketch.add(&event)),
        };
        added.map_err(|cause| ReplayError::Transcript { line, cause })?;
        let count = sketch.header.nodes.unwrap_or(0).max(sketch.names.len());
        if count > max_nodes {
            return Err(ReplayError::GraphTooLarge { what: "nodes", count, limit: max_nodes });
        }
    }
    sketch.finish().map_err(|cause| ReplayError::Transcript { line: 1, cause })
}

impl Sketch {
    fn id(&mut self, name: &str) -> u32 {
        self.ids.get(name).copied().unwrap_or_else(|| {
            self.names.push(name.into());
            *self.ids.entry(name.into()).or_insert(self.names.len() as u32 - 1)
        })
    }

    fn add(&mut self, line: &Line<'_>) {
        let Some(node) = line.from.as_ref().or(line.node.as_ref()).map(|it| self.id(it)) else {
            return;
        };
        let label = line.show.as_deref();
        let parent = line.value.as_str().filter(|_| label == Some(TREE_PARENT));
        if let Some(other) = line.to.as_deref().or(parent).map(|it| self.id(it)) {
            self.links.push((node, other));
        }
        if let Some(edges) = in_edges(&line.value).filter(|_| label == Some(INPUT_EDGES)) {
            self.listed.push(node);
            for (tail, weight) in edges {
                let tail = self.id(tail);
                self.edges.push((tail, node, weight));
            }
        }
    }

    fn finish(mut self) -> Result<NamedGraph, String> {
        let source = self.header.source.take().inspect(|name| _ = self.id(name));
        // Nodes with no link to the source's component never appear.
        for number in 1..=self.header.nodes.unwrap_or(0).saturating_sub(self.names.len()) {
            self.id(&format!("(silent node {number})"));
        }
        if self.names.is_empty() {
            return Err("it is empty".into());
        }
        let has_edges = !self.listed.is_empty();
        if !has_edges {
            self.edges = self.links.iter().flat_map(|&(a, b)| [(a, b, 0), (b, a, 0)]).collect();
        }
        // The run's order gives the picture that a replay of the run has.
        let mut order: Vec<u32> = (0..self.names.len() as u32).collect();
        order.sort_by_cached_key(|id| self.listed.iter().position(|it| it == id));
        let mut place = order.clone();
        (0..).zip(&order).for_each(|(at, &id)| place[id as usize] = at);
        let edges =
            self.edges.iter().map(|&(a, b, weight)| (place[a as usize], place[b as usize], weight));
        let graph = Graph::from_edges(order.len(), edges).map_err(|cause| cause.to_string())?;
        let mut named =
            NamedGraph::new(graph, order.iter().map(|&id| &*self.names[id as usize]).collect());
        named.decimals = self.header.decimals.unwrap_or(0);
        named.default_source = named.source(source.as_deref()).map_err(|it| it.to_string())?;
        if !has_edges {
            named.description = LINKS_ONLY.into();
            named.warnings.push("the transcript holds no edges, so only the links of its trees are drawn; give the graph as well to see all".into());
        }
        Ok(named)
    }
}
