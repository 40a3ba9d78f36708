//! An answer as rows of typed cells.

use std::io::{self, Write};

use congest_core::NodeId;
use congest_graphs::NamedGraph;
use congest_graphs::write::{NameStyle, spreadsheet_text};

/// An answer as a table. Each row belongs to a node, and a node may have any number of rows.
///
/// ```
/// use congest_core::NodeId;
/// use congest_graphs::write::NameStyle;
/// use sssp_lab::{Cell, Table};
///
/// let file = "from,to,km\nBern,Thun,27.5\n";
/// let roads = congest_graphs::read(file.as_bytes(), "roads.csv", &Default::default())?;
/// let mut table = Table::new(&["source", "distance"]);
/// table.push(NodeId(1), [NodeId(0).into(), Cell::Distance(Some(275))]);
///
/// let mut csv = Vec::new();
/// table.write_csv(&mut csv, &roads, NameStyle::Safe)?;
/// assert_eq!(csv, b"node,source,distance\nThun,Bern,27.5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    columns: Vec<String>,
    nodes: Vec<NodeId>,
    /// Row after row.
    cells: Vec<Cell>,
}

/// One value of a [`Table`]. Its type decides how it is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// No value.
    Empty,
    /// Written as 1 or 0.
    Flag(bool),
    /// A whole number.
    Number(i128),
    /// A sum of weights, written in the input's units, or as `inf` for `None`.
    Distance(Option<u64>),
    /// A node, written by its name.
    Node(NodeId),
    /// Any text.
    Text(String),
}

macro_rules! cell_from {
    ($($type:ty => $variant:ident),+) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )+};
}

cell_from!(bool => Flag, u8 => Number, u32 => Number, u64 => Number, i32 => Number, i64 => Number);
cell_from!(NodeId => Node, &str => Text, String => Text);

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Cell {
    /// The value as text, with the names and units of `graph`.
    ///
    /// # Panics
    /// If it is a node that `graph` lacks.
    pub fn text(&self, graph: &NamedGraph) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Flag(flag) => u8::from(*flag).to_string(),
            Self::Number(number) => number.to_string(),
            Self::Distance(None) => "inf".into(),
            Self::Distance(Some(distance)) => graph.decimal(*distance).to_string(),
            Self::Node(node) => graph.names.name(*node).to_string(),
            Self::Text(text) => text.clone(),
        }
    }
}

impl Table {
    /// A table with no rows, and these columns after `node`.
    pub fn new(columns: &[&str]) -> Self {
        let columns = columns.iter().map(|&column| column.into()).collect();
        Self { columns, nodes: Vec::new(), cells: Vec::new() }
    }

    /// A table with one row for each node, in order of id, and one column after `node`.
    pub fn of_column(column: &str, values: impl IntoIterator<Item: Into<Cell>>) -> Self {
        let mut table = Self::new(&[column]);
        (0..).zip(values).for_each(|(node, value)| table.push(NodeId(node), [value.into()]));
        table
    }

    /// Adds a row.
    ///
    /// # Panics
    /// Unless there is one cell for each column.
    pub fn push(&mut self, node: NodeId, cells: impl IntoIterator<Item = Cell>) {
        self.nodes.push(node);
        self.cells.extend(cells);
        let expected = self.nodes.len() * self.columns.len();
        assert_eq!(self.cells.len(), expected, "a row has one cell for each column");
    }

    /// The columns after `node`.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Each row's node and cells.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (NodeId, &[Cell])> {
        let width = self.columns.len();
        self.nodes
            .iter()
            .enumerate()
            .map(move |(row, &node)| (node, &self.cells[row * width..][..width]))
    }

    /// Writes it as CSV, with the names and units of `graph`.
    ///
    /// # Panics
    /// If it mentions a node that `graph` lacks.
    pub fn write_csv(
        &self,
        out: impl Write,
        graph: &NamedGraph,
        style: NameStyle,
    ) -> io::Result<()> {
        let mut out = csv::Writer::from_writer(out);
        let mut write = |row: &mut dyn Iterator<Item = String>| {
            let safe = row.map(|text| match style {
                NameStyle::Raw => text,
                _ => spreadsheet_text(&text).into_owned(),
            });
            out.write_record(safe).map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(cause) => cause,
                other => io::Error::other(format!("{other:?}")),
            })
        };
        write(&mut std::iter::once("node".into()).chain(self.columns.iter().cloned()))?;
        for (node, cells) in self.rows() {
            write(&mut [Cell::Node(node)].iter().chain(cells).map(|cell| cell.text(graph)))?;
        }
        out.flush()
    }

    /// The largest id that it mentions.
    pub(crate) fn last_node(&self) -> Option<NodeId> {
        let in_cell = |cell: &Cell| if let Cell::Node(node) = cell { Some(*node) } else { None };
        self.nodes.iter().copied().chain(self.cells.iter().filter_map(in_cell)).max()
    }
}
