//! Writing distances and a shortest-path tree.

use std::io::{self, Write};
use std::path::Path;

use congest_core::NodeId;

use super::escape::{NameStyle, Syntax};
use super::page::{GRAPHML_END, GRAPHML_GRAPH, GRAPHML_START, Page};
use crate::Names;
use crate::read::format::extension;

/// A format in which a shortest-path tree can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeFormat {
    /// A `node,distance,parent` row for every node. An unreachable node's distance is `inf`.
    #[default]
    Csv,
    /// The same as GraphML, for Graphviz.
    Dot,
    /// The reached nodes, each with its `distance`, and the tree's edges with their `weight`.
    GraphMl,
    /// As CSV, with tabs between the cells.
    Tsv,
}

impl TreeFormat {
    /// The format that a file's extension stands for, if any, looking past `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        match extension(path)?.as_str() {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "dot" | "gv" => Some(Self::Dot),
            "graphml" | "xml" => Some(Self::GraphMl),
            _ => None,
        }
    }
}

/// Distances from a source, and the tree that achieves them. The slices are indexed by node.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    /// The nodes' names.
    pub names: &'a Names,
    /// The decimal places by which the distances are scaled.
    pub decimals: u32,
    /// Each node's distance, or `None` if it is unreachable.
    pub distances: &'a [Option<u64>],
    /// Each node's parent. The slice is empty if there are only distances.
    pub parents: &'a [Option<NodeId>],
}

impl Tree<'_> {
    /// The nodes of the path from the source to `target`, or only `target` if it has no parent.
    pub fn path_to(&self, target: NodeId) -> Vec<NodeId> {
        let back = std::iter::successors(Some(target), |node| *self.parents.get(node.index())?);
        // The parents of a wrong answer may form a cycle.
        let mut path: Vec<_> = back.take(self.distances.len()).collect();
        path.reverse();
        path
    }
}

/// The nodes of a tree that are written, in order.
#[derive(Clone, Copy)]
struct Part<'a> {
    distances: &'a [Option<u64>],
    parents: &'a [Option<NodeId>],
    only: Option<&'a [NodeId]>,
}

impl Part<'_> {
    fn nodes(&self) -> impl Iterator<Item = (NodeId, Option<u64>)> {
        let count = self.only.map_or(self.distances.len(), <[_]>::len);
        let nodes = (0..count).map(|at| self.only.map_or(NodeId(at as u32), |only| only[at]));
        nodes.map(|node| (node, self.distances[node.index()]))
    }

    fn reached(&self) -> impl Iterator<Item = (NodeId, u64)> {
        self.nodes().filter_map(|(node, distance)| Some((node, distance?)))
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        *self.parents.get(node.index())?
    }

    /// Each edge as parent, child and weight.
    fn edges(&self) -> impl Iterator<Item = (NodeId, NodeId, u64)> {
        self.reached().filter_map(|(node, distance)| {
            let parent = self.parent(node)?;
            Some((parent, node, distance.saturating_sub(self.distances[parent.index()]?)))
        })
    }
}

/// Writes `tree`. `style` matters only for CSV and TSV.
///
/// # Panics
/// If a distance or a parent belongs to a node that has no name.
pub fn tree(
    out: impl Write,
    tree: Tree<'_>,
    format: TreeFormat,
    style: NameStyle,
) -> io::Result<()> {
    part(out, tree, None, format, style)
}

/// Like [`tree`], with only the nodes of the [path](Tree::path_to) to `target`, from the source on.
pub fn path(
    out: impl Write,
    tree: Tree<'_>,
    target: NodeId,
    format: TreeFormat,
    style: NameStyle,
) -> io::Result<()> {
    part(out, tree, Some(&tree.path_to(target)), format, style)
}

fn part(
    mut out: impl Write,
    tree: Tree<'_>,
    only: Option<&[NodeId]>,
    format: TreeFormat,
    style: NameStyle,
) -> io::Result<()> {
    type Body = fn(&mut Page, Part) -> io::Result<()>;
    let (syntax, body): (Syntax, Body) = match format {
        TreeFormat::Csv => (Syntax::Csv(style), csv),
        TreeFormat::Tsv => (Syntax::Tsv(style), csv),
        TreeFormat::Dot => (Syntax::DotId, dot),
        TreeFormat::GraphMl => (Syntax::Xml, graphml),
    };
    let mut page = Page::new(&mut out, tree.names, tree.decimals, syntax);
    body(&mut page, Part { distances: tree.distances, parents: tree.parents, only })?;
    page.finish()
}

fn csv(page: &mut Page, tree: Part) -> io::Result<()> {
    page.text("node").gap().text("distance").gap().text("parent").end_line()?;
    tree.nodes().try_for_each(|(node, distance)| {
        page.name(node).gap();
        match distance {
            Some(distance) => page.decimal(distance).gap(),
            None => page.text("inf").gap(),
        };
        if let Some(parent) = tree.parent(node) {
            page.name(parent);
        }
        page.end_line()
    })
}

fn dot(page: &mut Page, tree: Part) -> io::Result<()> {
    page.text("digraph shortest_paths {").end_line()?;
    for (node, distance) in tree.reached() {
        page.text("  \"").name(node).text("\" [label=\"").name_in(Syntax::DotLabel, node);
        page.text("\\n")
            .decimal(distance)
            .text("\", distance=")
            .decimal(distance)
            .text("];")
            .end_line()?;
    }
    for (parent, node, weight) in tree.edges() {
        page.text("  \"").name(parent).text("\" -> \"").name(node);
        page.text("\" [label=\"")
            .decimal(weight)
            .text("\", weight=")
            .decimal(weight)
            .text("];")
            .end_line()?;
    }
    page.text("}").end_line()
}

fn graphml(page: &mut Page, tree: Part) -> io::Result<()> {
    page.text(GRAPHML_START).graphml_key("node", "distance").graphml_key("edge", "weight");
    page.text(GRAPHML_GRAPH);
    for (node, distance) in tree.reached() {
        page.text("    <node id=\"").name(node).text("\"><data key=\"distance\">");
        page.decimal(distance).text("</data></node>").end_line()?;
    }
    tree.edges().try_for_each(|(parent, node, weight)| page.graphml_edge(parent, node, weight))?;
    page.text(GRAPHML_END);
    Ok(())
}
