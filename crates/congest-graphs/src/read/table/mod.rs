//! Edge lists, CSV and TSV: one edge on each row, in a layout that the first rows reveal.

mod body;
mod cells;
mod dictionary;
mod header;
mod impostors;
mod layout;
mod missing;
mod remarks;
mod separator;

use cells::{Row, SPACES, comment};
pub use header::end_columns;
use layout::Layout;
use missing::Missing;
use remarks::Remarks;
use separator::Grid;

use super::Format;
use super::builder::{Builder, Direction};
use super::chooser::Chooser;
use super::error::{Result, fault, show};
use super::input::Input;
use super::number::leading_id;
use super::text;

struct Table<'a> {
    layout: Layout,
    separator: u8,
    remarks: Remarks,
    chooser: Chooser<'a>,
    /// Each column other than the ends, with its attribute.
    values: Vec<(usize, usize)>,
    missing: Missing,
    has_marked_name: bool,
}

/// `named` is the format that the user or the file's extension names, if any.
pub(super) fn read(
    input: &mut Input,
    builder: &mut Builder,
    named: Option<Format>,
    file: &str,
) -> Result<String> {
    let separators: &[u8] = match builder.options.format {
        Some(Format::EdgeList) => b" ",
        Some(Format::Csv) => b"\t;|,",
        Some(Format::Tsv) => b"\t",
        _ => b"\t;|, ",
    };
    let prefer_marks = matches!(named, Some(Format::Csv | Format::Tsv));
    let grid = Grid::best(input.sample(), separators, prefer_marks)?;
    let layout = Layout::new(&grid, builder.options);
    if !layout.as_ref().is_ok_and(Layout::has_named_ends) {
        impostors::check(input.sample(), &grid, file, builder)?;
    }
    let mut table = Table::new(layout?, grid, builder)?;
    let (separator, is_plain) = (table.separator, table.is_plain());
    let mut row = Row::default();
    while let Some((text, line)) = input.next_line()? {
        if line < table.layout.first_line {
            // Only for the warning: with no header, `#rust,#go` may have been meant as an edge.
            if table.layout.names.is_empty() && separator != SPACES {
                table.is_comment(text, line, builder);
            }
        } else if is_plain
            && let Some((from, to, value)) = plain_row(text, separator)
            && value.is_empty() == table.values.is_empty()
        {
            if let Some(&(_, attribute)) = table.values.first() {
                table.chooser.offer(attribute, value, line)?;
            }
            let (ends, weight) = (builder.numbered_ends(from, to)?, table.chooser.take(builder)?);
            builder.edge(ends, weight, line)?;
        } else if !table.is_comment(text, line, builder) {
            if row.split(text, separator, line)? {
                row.close(input, separator)?;
            }
            table.add(&row, input.is_unterminated(), builder).map_err(|fault| fault.at(line))?;
        }
    }
    if row.len() < table.layout.width {
        builder.check_last_weight(input)?;
    }
    table.finish(builder)
}

/// Two ids and perhaps a number, with one separator between each, as nearly every row is.
#[inline]
fn plain_row(text: &[u8], separator: u8) -> Option<(u64, u64, &[u8])> {
    let is_separator = |byte| byte == separator || (separator, byte) == (SPACES, b'\t');
    let (from, &[gap, ref rest @ ..]) = leading_id(text)? else { return None };
    let (to, rest) = leading_id(rest).filter(|_| is_separator(gap))?;
    let value = match *rest {
        [] => rest,
        [gap, ref value @ ..] if is_separator(gap) => value,
        _ => return None,
    };
    value.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')).then_some((from, to, value))
}

impl<'a> Table<'a> {
    fn new(mut layout: Layout, grid: Grid, builder: &mut Builder<'a>) -> Result<Self> {
        let mut remarks = Remarks::default();
        grid.comments.iter().for_each(|(text, line)| remarks.note(text, *line));
        builder.direction = remarks.direction.unwrap_or(Direction::Unstated);
        builder.warnings.append(&mut layout.warnings);
        if remarks.is_bipartite {
            builder
                .warnings
                .push("the graph is bipartite: its sides are named L1, L2... and R1, R2...".into());
        }
        let mut chooser = Chooser::new(builder.options, "column");
        chooser.semicolons = grid.separator == b';';
        let missing = Missing::new(&grid, &layout);
        let has_dictionaries = grid.rows.iter().any(|row| row.has_dictionary);
        let is_filled = |column| grid.rows.iter().any(|row| !row.get(column).is_empty());
        let columns = match layout.names.len() {
            0 if has_dictionaries => 0,
            0 => (0..layout.width).rfind(|&column| is_filled(column)).map_or(0, |last| last + 1),
            named => named,
        };
        let (separator, values) = (grid.separator, Vec::new());
        let mut table =
            Self { layout, separator, remarks, chooser, values, missing, has_marked_name: false };
        table.add_columns(0..columns)?;
        Ok(table)
    }

    fn add_columns(&mut self, columns: std::ops::Range<usize>) -> Result<()> {
        let Layout { names, source, target, .. } = &self.layout;
        let is_third_weight = self.remarks.is_konect || columns.end == target + 2;
        let is_value = |column: &usize| {
            column != source && column != target && (*column > 0 || !self.layout.has_index)
        };
        for column in columns.filter(is_value).collect::<Vec<_>>() {
            let position = (column + 1).to_string();
            let name = match names.get(column) {
                // A blank name after the ends is no row number, and a repeated one is no copy.
                Some(name) if name.is_empty() && column > *source => &position,
                Some(name) if names[..column].contains(name) => &position,
                name => name.unwrap_or(&position),
            };
            let attribute = self.chooser.attribute(name.as_bytes())?;
            self.chooser.alias(attribute, &position);
            match names.is_empty() && column == target + 1 {
                true if is_third_weight => self.chooser.presume(attribute),
                // Text here may be the end of a name with a space in it.
                true if self.separator == SPACES => self.chooser.suspect(attribute),
                _ => {}
            }
            self.values.push((column, attribute));
        }
        Ok(())
    }

    fn is_plain(&self) -> bool {
        let Layout { source, target, width, .. } = self.layout;
        (source, target) == (0, 1)
            && width <= 3
            && self.chooser.signs.is_empty()
            && !self.remarks.is_bipartite
    }

    /// In CSV, a full row such as `#rust,#go,3` is an edge. Elsewhere the mark starts a comment.
    fn is_comment(&mut self, text: &[u8], line: u64, builder: &mut Builder) -> bool {
        let Some(remark) = comment(text) else { return false };
        let mut row = Row::default();
        let could_be_edge = remark.first().is_some_and(|byte| !byte.is_ascii_whitespace())
            && row.split(text, self.separator, line).is_ok()
            && row.len() == self.layout.width;
        let is_edge = could_be_edge && !self.layout.names.is_empty() && self.separator != SPACES;
        if could_be_edge && !std::mem::replace(&mut self.has_marked_name, true) {
            let (text, reading) = (show(text), if is_edge { "an edge" } else { "a comment" });
            builder.warnings.push(format!(
                "line {line}, {text}, is read as {reading}, like others of its kind"
            ));
        }
        !is_edge
    }

    fn add(&mut self, row: &Row, is_last: bool, builder: &mut Builder) -> Result<()> {
        let Layout { ref names, source, target, width, .. } = self.layout;
        let (from, to, filled) = (row.get(source), row.get(target), row.filled());
        let repeats_header = names.get(source).is_some_and(|name| name.as_bytes() == from)
            && row.cells().eq(names.iter().map(String::as_bytes));
        if filled == 0 || repeats_header {
            return Ok(());
        } else if from.is_empty() || to.is_empty() {
            let is_cut = is_last && row.len() < width;
            return Err(super::bad_line("an edge with two nodes", row.show(), is_cut));
        }
        self.missing.check(row)?;
        if row.has_dictionary && names.is_empty() {
            dictionary::offer(row.get(2), &mut self.chooser, row.line)?;
        } else {
            self.offer_values(row, filled)?;
        }
        self.chooser.prepare(builder)?;
        let ends = match self.remarks.is_bipartite {
            true => builder.named_ends(&[b"L", from].concat(), &[b"R", to].concat())?,
            false => builder.named_ends(from, to)?,
        };
        self.chooser.add_edge(builder, ends, row.line)
    }

    fn offer_values(&mut self, row: &Row, filled: usize) -> Result<()> {
        let Layout { target, width, .. } = self.layout;
        let has_header = !self.layout.names.is_empty();
        if !has_header && self.values.is_empty() && filled == target + 2 {
            self.add_columns(target + 1..filled)?;
        }
        let columns = self.values.len() + 2 + usize::from(self.layout.has_index);
        // With spaces between the cells, nothing shows which one a short row lacks.
        let is_short = self.separator == SPACES && (3..width).contains(&row.len());
        if (filled > columns.max(target + 1) || is_short) && !self.remarks.is_konect {
            let text = row.show();
            return Err(fault!(
                Malformed,
                "{text} has {filled} cells, but the table has {columns} columns; \
                 put quotes around a value that holds the separator"
            ));
        } else if self.remarks.is_konect && self.values.is_empty() && filled > 2 {
            self.add_columns(2..3)?;
        }
        self.values.iter().try_for_each(|&(column, attribute)| {
            self.chooser.offer(attribute, text::trim(row.get(column)), row.line)
        })
    }

    fn finish(self, builder: &mut Builder) -> Result<String> {
        if let Some((edges, line)) = self.layout.edges {
            builder.expect_listed(edges, line)?;
        }
        // A comment may count an undirected edge once or twice, so only a shortfall is refused.
        if let Some((edges, line)) = self.remarks.edges
            && builder.listed() < edges
        {
            match builder.listed() * 2 == edges {
                true => builder
                    .warnings
                    .push(format!("line {line} declares {edges} edges, twice those listed")),
                false => builder.expect_listed(edges, line)?,
            }
        }
        self.chooser.finish(builder)?;
        let format = match self.separator {
            _ if self.remarks.is_konect => "KONECT edge list".into(),
            SPACES => "edge list".into(),
            b'\t' => "tab-separated edge list".into(),
            b',' => "CSV".into(),
            other => format!("CSV with {:?} between cells", char::from(other)),
        };
        let Layout { names, source, target, .. } = &self.layout;
        let name = |column: &usize| names.get(*column).map(|name| show(name.as_bytes()));
        Ok(match name(source).zip(name(target)) {
            Some((source, target)) => format!("{format} ({source} to {target})"),
            None => format,
        })
    }
}
