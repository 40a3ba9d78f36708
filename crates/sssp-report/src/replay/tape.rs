//! A transcript, kept as columns of small numbers while it is written.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Write;

use congest_core::{NodeId, Transcript};
use congest_graphs::NamedGraph;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sssp_lab::{Catalogue, Cell, Guide, Outcome};

use super::ReplayError;
use crate::text::visible;

/// The labels whose values are in the input's units.
const DISTANCES: [&str; 3] = ["estimate", "nearest source", "distance"];
/// The last round that a JavaScript number holds exactly.
const MAX_ROUND: u64 = (1 << 53) - 1;

/// One run of a phase. It holds the rounds after `start`, up to `end`.
#[derive(Serialize)]
pub(super) struct Span {
    /// An index into [`Tape::phase_names`].
    name: usize,
    parent: Option<usize>,
    start: u64,
    end: u64,
}

/// Rows of `N` numbers in order of round, each column as base-128 digits. Like values then stand
/// together, and compress well.
pub(super) struct Table<const N: usize> {
    pub rows: u64,
    last_round: u64,
    round_steps: Vec<u8>,
    columns: [Vec<u8>; N],
}

impl<const N: usize> Default for Table<N> {
    fn default() -> Self {
        let columns = std::array::from_fn(|_| Vec::new());
        Self { rows: 0, last_round: 0, round_steps: Vec::new(), columns }
    }
}

impl<const N: usize> Table<N> {
    fn push(&mut self, round: u64, row: [u64; N]) {
        put_number(&mut self.round_steps, round - self.last_round);
        self.columns.iter_mut().zip(row).for_each(|(column, value)| put_number(column, value));
        (self.rows, self.last_round) = (self.rows + 1, round);
    }

    pub fn append_to(&self, out: &mut Vec<u8>) {
        out.extend(&self.round_steps);
        self.columns.iter().for_each(|column| out.extend(column));
    }
}

pub(super) fn put_number(out: &mut Vec<u8>, mut value: u64) {
    while value >= 128 {
        out.push(value as u8 | 128);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Distinct texts, numbered in order of first use.
#[derive(Default)]
pub(super) struct Texts(HashMap<String, usize>);

impl Texts {
    fn number(&mut self, text: &str) -> usize {
        self.0.get(text).copied().unwrap_or_else(|| {
            self.0.insert(text.to_owned(), self.0.len());
            self.0.len() - 1
        })
    }

    pub fn in_order(&self) -> Vec<&str> {
        let mut texts = vec![""; self.0.len()];
        self.0.iter().for_each(|(text, &number)| texts[number] = text);
        texts
    }
}

#[derive(Deserialize)]
struct Header {
    format_version: u64,
    algorithm: Option<String>,
    nodes: Option<usize>,
    bandwidth_bits: Option<u64>,
}

#[derive(Deserialize)]
struct Line<'a> {
    round: u64,
    from: Option<Cow<'a, str>>,
    to: Option<Cow<'a, str>>,
    #[serde(default)]
    bits: u32,
    #[serde(default)]
    message: Value,
    probe: Option<Cow<'a, str>>,
    enter: Option<Cow<'a, str>>,
    leave: Option<Cow<'a, str>>,
    show: Option<Cow<'a, str>>,
    node: Option<Cow<'a, str>>,
    #[serde(default)]
    value: Value,
}

/// Everything that the page needs of a run.
#[derive(Default)]
pub(super) struct Tape {
    /// Sender, receiver + 1 or 0 for all, 2·bits + whether a probe rides along, and contents.
    pub messages: Table<4>,
    /// Label, node and value. The empty text is no value, and `#7` is node 7.
    pub changes: Table<3>,
    pub texts: Texts,
    pub labels: Texts,
    pub phase_names: Texts,
    pub spans: Vec<Span>,
    pub rounds: u64,
    pub algorithm: Option<String>,
    pub bandwidth_bits: Option<u64>,
    /// The label that holds the answer after the last round, if the tape has the answer.
    pub answer_label: Option<String>,
    pub guide: Guide,
    catalogue: Catalogue,
    open: Vec<usize>,
    /// The span in which `estimate` counts edges, not weight.
    counting_edges: Option<usize>,
    lines: u64,
    nodes: HashMap<String, NodeId>,
    node_count: usize,
    decimals: u32,
    max_events: u64,
}

impl Tape {
    pub fn new(graph: &NamedGraph, max_events: u64, guide: Guide, catalogue: Catalogue) -> Self {
        let nodes = graph.names.iter().map(|name| name.to_string()).zip((0..).map(NodeId));
        let (node_count, decimals) = (graph.names.len(), graph.decimals);
        Self {
            nodes: nodes.collect(),
            node_count,
            decimals,
            max_events,
            guide,
            catalogue,
            ..Self::default()
        }
    }

    pub fn add_line(&mut self, text: &[u8]) -> Result<(), ReplayError> {
        self.lines += 1;
        let outcome = if self.lines == 1 { self.header(text) } else { self.event(text) };
        outcome.map_err(|cause| ReplayError::Transcript { line: self.lines, cause })?;
        if self.lines - 1 > self.max_events {
            return Err(ReplayError::RunTooLarge { limit: self.max_events, round: self.rounds });
        }
        Ok(())
    }

    /// Ends the phases that a transcript cut short leaves open.
    pub fn close(&mut self) -> Result<(), ReplayError> {
        if self.lines == 0 {
            return Err(ReplayError::Transcript { line: 1, cause: "it is empty".into() });
        }
        self.open.drain(..).for_each(|span| self.spans[span].end = self.rounds);
        Ok(())
    }

    /// Notes each node's part of the answer, after the last round.
    pub fn answer(&mut self, outcome: &Outcome, graph: &NamedGraph) {
        for ((node, &distance), &parent) in
            (0..).map(NodeId).zip(&outcome.distances).zip(&outcome.parents)
        {
            if let Some(distance) = distance {
                self.change("distance", node, &self.decimal(distance));
            }
            if let Some(parent) = parent {
                self.change("parent", node, &format!("#{parent}"));
            }
        }
        self.answer_label = match &outcome.table {
            Some(table) => self.answer_rows(table, graph),
            None => Some("distance".into()),
        };
    }

    /// Each column becomes a label. If a node has several rows, they are listed under one label instead.
    fn answer_rows(&mut self, table: &sssp_lab::Table, graph: &NamedGraph) -> Option<String> {
        let text = |cell: &Cell| match cell {
            Cell::Text(_) | Cell::Node(_) => describe(&cell.text(graph).into()),
            _ => cell.text(graph),
        };
        let mut rows = vec![Vec::new(); self.node_count];
        table.rows().for_each(|(node, cells)| rows[node.index()].push(cells));
        let columns: Vec<_> = table.columns().iter().map(|column| visible(column)).collect();
        if rows.iter().any(|own| own.len() > 1) {
            let label = format!("({})", columns.join(", "));
            for (node, own) in (0..).map(NodeId).zip(rows) {
                let row = |cells: &[Cell]| {
                    format!("({})", cells.iter().map(text).collect::<Vec<_>>().join(", "))
                };
                self.change(&label, node, &own.into_iter().map(row).collect::<Vec<_>>().join(" "));
            }
            return None;
        }
        for (node, cells) in table.rows() {
            for (label, cell) in columns.iter().zip(cells) {
                let shown =
                    if let Cell::Node(other) = cell { format!("#{other}") } else { text(cell) };
                self.change(label, node, &shown);
            }
        }
        columns.into_iter().next()
    }

    fn header(&mut self, text: &[u8]) -> Result<(), String> {
        let header: Header = parse(text)?;
        if header.format_version > Transcript::FORMAT_VERSION {
            return Err(format!("format {} is newer than this release", header.format_version));
        }
        if let Some(nodes) = header.nodes.filter(|&nodes| nodes != self.node_count) {
            return Err(format!("the run had {nodes} nodes, the graph has {}", self.node_count));
        }
        let entry = header.algorithm.as_ref().and_then(|name| self.catalogue.get(name).ok());
        let known = entry.map(|entry| entry.guide.clone()).unwrap_or_default();
        self.guide = std::mem::take(&mut self.guide).or(known).or(Guide::of_network());
        (self.algorithm, self.bandwidth_bits) = (header.algorithm, header.bandwidth_bits);
        Ok(())
    }

    fn event(&mut self, text: &[u8]) -> Result<(), String> {
        let line: Line<'_> = parse(text)?;
        if !(self.rounds..=MAX_ROUND).contains(&line.round) {
            return Err(format!("round {} is out of order, or past 2^53", line.round));
        }
        self.rounds = line.round;
        if let Some(from) = &line.from {
            let to = line.to.as_ref().map(|to| self.node(to)).transpose()?;
            let own = if line.probe.is_some() { &line.message["with"] } else { &line.message };
            let row = [
                self.node(from)?.0.into(),
                to.map_or(0, |to| u64::from(to.0) + 1),
                2 * u64::from(line.bits) + u64::from(line.probe.is_some()),
                self.texts.number(&describe(own)) as u64,
            ];
            self.messages.push(line.round, row);
        } else if let (Some(label), Some(node)) = (&line.show, &line.node) {
            self.show(label, self.node(node)?, &line.value)?;
        } else if let Some(name) = &line.enter {
            self.enter(name);
        } else if line.leave.is_some() {
            let span = self.open.pop().ok_or("it leaves a phase, but none is open")?;
            self.spans[span].end = line.round;
            self.counting_edges.take_if(|counting| *counting == span);
        } else {
            return Err("it is no message, phase or value".into());
        }
        Ok(())
    }

    fn enter(&mut self, name: &str) {
        if let Some(implied) = Guide::implied_by(name) {
            self.guide = std::mem::take(&mut self.guide).or(implied);
        }
        if self.guide.counts_edges(name) {
            self.counting_edges.get_or_insert(self.spans.len());
        }
        let (name, parent) = (self.phase_names.number(&visible(name)), self.open.last().copied());
        self.open.push(self.spans.len());
        self.spans.push(Span { name, parent, start: self.rounds, end: self.rounds });
    }

    fn show(&mut self, label: &str, node: NodeId, value: &Value) -> Result<(), String> {
        let counts_edges = self.counting_edges.is_some() && DISTANCES.contains(&label);
        let label = if counts_edges { "tight edges" } else { label };
        let text = match (value, value.as_u64()) {
            (Value::Null, _) => String::new(),
            (Value::String(name), _) => format!("#{}", self.node(name)?),
            (_, Some(scaled)) if DISTANCES.contains(&label) => self.decimal(scaled),
            _ => describe(value),
        };
        self.change(label, node, &text);
        Ok(())
    }

    fn change(&mut self, label: &str, node: NodeId, text: &str) {
        let (label, text) = (self.labels.number(label), self.texts.number(text));
        self.changes.push(self.rounds, [label as u64, node.0.into(), text as u64]);
    }

    fn decimal(&self, scaled: u64) -> String {
        congest_graphs::Decimal::new(scaled, self.decimals).to_string()
    }

    fn node(&self, name: &str) -> Result<NodeId, String> {
        self.nodes.get(name).copied().ok_or_else(|| format!("the graph has no node {name:?}"))
    }
}

fn parse<'a, T: Deserialize<'a>>(text: &'a [u8]) -> Result<T, String> {
    serde_json::from_slice(text).map_err(|error| {
        let cause = error.to_string();
        cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause).to_owned()
    })
}

/// A message's contents, as a person would write them.
fn describe(value: &Value) -> String {
    let mut text = String::new();
    put_value(&mut text, value, false);
    text
}

fn put_value(out: &mut String, value: &Value, is_nested: bool) {
    let parts: Vec<(Option<&String>, &Value)> = match value {
        Value::Array(items) => items.iter().map(|item| (None, item)).collect(),
        Value::Object(fields) => fields.iter().map(|(key, item)| (Some(key), item)).collect(),
        Value::Null => return out.push('–'),
        // The isolate keeps a right-to-left name from swapping the numbers beside it.
        Value::String(name) => {
            return write!(out, "\u{2068}{}\u{2069}", visible(name)).unwrap_or(());
        }
        plain => return write!(out, "{plain}").unwrap_or(()),
    };
    let brackets = is_nested || parts.is_empty();
    out.extend(brackets.then_some('('));
    for (position, (key, item)) in parts.into_iter().enumerate() {
        out.extend((position > 0).then_some(", "));
        out.extend(key.into_iter().flat_map(|key| [key, ": "]));
        put_value(out, item, true);
    }
    out.extend(brackets.then_some(')'));
}
