//! Writing a whole graph.

use std::io::{self, Write};
use std::path::Path;

use congest_core::{Graph, NodeId};

use super::escape::{NameStyle, Syntax};
use super::page::{GRAPHML_END, GRAPHML_GRAPH, GRAPHML_START, Page};
use crate::NamedGraph;
use crate::read::format::extension;

/// A format in which a graph can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// DIMACS `p sp`. It has no names: the nodes are numbered from 1, in order.
    #[default]
    Dimacs,
    /// `source,target,weight` rows. A node with no edge is kept as a self-loop of weight 0.
    Csv,
    /// GraphML, with a `weight` on each edge.
    GraphMl,
    /// As CSV, with tabs between the cells.
    Tsv,
}

impl GraphFormat {
    /// The format that a file's extension stands for, if any, looking past `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        match extension(path)?.as_str() {
            "gr" | "dimacs" => Some(Self::Dimacs),
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "graphml" | "xml" => Some(Self::GraphMl),
            _ => None,
        }
    }
}

/// Writes each directed edge of `named`, with its weight in the input's units.
/// `style` matters only for CSV and TSV.
pub fn graph(
    mut out: impl Write,
    named: &NamedGraph,
    format: GraphFormat,
    style: NameStyle,
) -> io::Result<()> {
    let syntax = match format {
        GraphFormat::Csv => Syntax::Csv(style),
        GraphFormat::Tsv => Syntax::Tsv(style),
        _ => Syntax::Xml,
    };
    let mut page = Page::new(&mut out, &named.names, named.decimals, syntax);
    match format {
        GraphFormat::Dimacs => dimacs(&mut page, &named.graph)?,
        GraphFormat::Csv | GraphFormat::Tsv => csv(&mut page, &named.graph)?,
        GraphFormat::GraphMl => graphml(&mut page, &named.graph)?,
    }
    page.finish()
}

fn nodes(graph: &Graph) -> impl Iterator<Item = NodeId> {
    (0..graph.node_count() as u32).map(NodeId)
}

fn dimacs(page: &mut Page, graph: &Graph) -> io::Result<()> {
    page.text(&format!("p sp {} {}", graph.node_count(), graph.edges().count())).end_line()?;
    graph.edges().try_for_each(|edge| {
        page.text("a ").integer(u64::from(edge.from.0) + 1);
        page.text(" ").integer(u64::from(edge.to.0) + 1);
        page.text(" ").decimal(edge.weight).end_line()
    })
}

fn csv(page: &mut Page, graph: &Graph) -> io::Result<()> {
    page.text("source").gap().text("target").gap().text("weight").end_line()?;
    for node in nodes(graph) {
        if graph.neighbours(node).is_empty() {
            page.name(node).gap().name(node).gap().text("0").end_line()?;
        }
        for edge in graph.out_edges(node) {
            page.name(node).gap().name(edge.to).gap().decimal(edge.weight).end_line()?;
        }
    }
    Ok(())
}

fn graphml(page: &mut Page, graph: &Graph) -> io::Result<()> {
    page.text(GRAPHML_START).graphml_key("edge", "weight").text(GRAPHML_GRAPH);
    for node in nodes(graph) {
        page.text("    <node id=\"").name(node).text("\"/>").end_line()?;
    }
    graph.edges().try_for_each(|edge| page.graphml_edge(edge.from, edge.to, edge.weight))?;
    page.text(GRAPHML_END);
    Ok(())
}
