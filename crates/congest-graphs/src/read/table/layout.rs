//! Finding where a table's data start, and what its columns are.

use std::collections::HashSet;

use super::body::{Body, counts_columns};
use super::cells::{Row, comment};
use super::header::end_columns;
use super::separator::{Grid, names};
use crate::ReadOptions;
use crate::read::chooser::{names_a_label, names_a_weight};
use crate::read::error::{Result, fault};
use crate::read::marks::is_numeric;
use crate::read::number::whole;

pub(super) struct Layout {
    /// The first line that may hold an edge.
    pub first_line: u64,
    /// The header's names, or none.
    pub names: Vec<String>,
    /// The commonest number of cells in a row.
    pub width: usize,
    pub source: usize,
    pub target: usize,
    /// Whether the first column numbers the rows, with no header to say so.
    pub has_index: bool,
    /// The number of edges, if a first row `NODES EDGES` states it, and that row's line.
    pub edges: Option<(u64, u64)>,
    pub warnings: Vec<String>,
}

impl Layout {
    pub fn new(grid: &Grid, options: &ReadOptions) -> Result<Self> {
        let body = Body::new(&grid.rows);
        let (top, has_header) = body.top();
        let (above, data) = grid.rows.split_at(top);
        let mut layout = Self {
            first_line: grid.comments.last().map_or(0, |(_, line)| *line) + 1,
            names: Vec::new(),
            width: Grid::width(data),
            source: body.margin,
            target: body.margin + 1,
            has_index: false,
            edges: None,
            warnings: Vec::new(),
        };
        if let Some(last) = above.last() {
            let breaks = last.cells().flatten().filter(|&&byte| byte == b'\n').count();
            layout.first_line = last.line + breaks as u64 + 1;
        }
        if let Some(title) = above[..top - usize::from(has_header)].first() {
            if data.is_empty() && !has_header {
                let text = title.show();
                return Err(
                    fault!(Malformed, "an edge needs two nodes, unlike {text}").at(title.line)
                );
            }
            let (line, text, first) = (title.line, title.show(), layout.first_line);
            layout.warnings.push(format!(
                "line {line}, {text}, is taken as a title; the edges start at line {first}"
            ));
        }
        match above.last().filter(|_| has_header) {
            Some(header) => layout.name_columns(header, data)?,
            None => layout.without_header(grid, &body, data)?,
        }
        if layout.names.is_empty() && layout.width > 2 && body.margin == 0 {
            layout.find_index(data, grid.separator, options)?;
        }
        Ok(layout)
    }

    /// Whether a header names the ends, which leaves no doubt that the rows are edges.
    pub fn has_named_ends(&self) -> bool {
        end_columns(&self.names).is_some()
    }

    /// pandas and R number the rows even if they write no header. The next two columns are then alike.
    fn find_index(&mut self, data: &[Row], separator: u8, options: &ReadOptions) -> Result<()> {
        let Some(first) = data.iter().map(|row| whole(row.get(0))).collect::<Option<Vec<_>>>()
        else {
            return Ok(());
        };
        let [tails, heads] =
            [1, 2].map(|column| data.iter().map(|row| row.get(column)).collect::<HashSet<_>>());
        let (shared, are_texts) =
            (heads.intersection(&tails).count(), tails.union(&heads).all(|it| !is_numeric(it)));
        let counts = first.iter().zip(first[0].min(1)..).all(|(&index, count)| index == count);
        let line = data[0].line;
        if are_texts
            && first.is_sorted_by(|a, b| a < b)
            && (shared > 0 || (counts && first[0] == 0 && self.width > 3))
        {
            (self.has_index, self.source, self.target) = (true, 1, 2);
            self.warnings.push(
                "column 1 is taken as an index, and the edges go from column 2 to column 3".into(),
            );
            return Ok(());
        }
        // In a path or a tree, the tails count up too.
        let is_path = data
            .iter()
            .zip(&first)
            .rev()
            .skip(1)
            .all(|(row, tail)| whole(row.get(1)) == tail.checked_add(1));
        // Rows that were filtered leave gaps. Spaces are no sign of a data frame, so they need more.
        let may_be_index = match separator {
            super::cells::SPACES if self.width == 3 => counts,
            _ => first.is_sorted_by(|a, b| a < b),
        };
        let are_alike =
            heads.len() > 1 && 2 * shared >= heads.len().min(tails.len()) / (1 + data.len() / 200);
        if may_be_index && data.len() > 2 && !is_path && are_alike && options.format.is_none() {
            let doubt = "column 1 rises from row to row, and is read as the tails; if it is an index, add a header that names the columns source and target";
            if self.width > 3 && options.weight.is_none() {
                return Err(fault!(Malformed, "column 1 rises from row to row, so it may be an index or the tails; add a header that names the columns source and target").at(line));
            }
            self.warnings.push(doubt.into());
        }
        Ok(())
    }

    fn name_columns(&mut self, header: &Row, data: &[Row]) -> Result<()> {
        self.names = names(header);
        // R writes row numbers with no name above them.
        let is_numbered = |(number, row): (u64, &Row)| whole(row.get(0)) == Some(number);
        let is_wider = data.iter().all(|row| row.filled() == header.len() + 1);
        if is_wider && data.len() > 1 && (1..).zip(data).all(is_numbered) {
            self.names.insert(0, String::new());
        }
        self.width = self.names.len();
        if self.names.iter().filter(|name| name.eq_ignore_ascii_case("weight")).count() > 1 {
            self.warnings
                .push("several columns are called weight; --weight takes a column's number".into());
        }
        if self.width == 2 && names_a_weight(&self.names[1]) && self.names[1].len() > 1 {
            let fault =
                fault!(Malformed, "the header {} has no two columns of nodes", header.show());
            return Err(fault.at(header.line));
        }
        (self.source, self.target) = end_columns(&self.names).unwrap_or_else(|| {
            let is_other =
                |name: &str| names_a_weight(name) || (names_a_label(name) && name.len() <= 2);
            let mut free =
                (self.source..self.width).filter(|&column| !is_other(&self.names[column]));
            let (source, target) =
                free.next().zip(free.next()).unwrap_or((self.source, self.target));
            self.warnings.push(format!(
                "line {}, {}, is taken as a header, of edges from column {} to column {}",
                header.line,
                header.show(),
                source + 1,
                target + 1
            ));
            (source, target)
        });
        Ok(())
    }

    fn without_header(&mut self, grid: &Grid, body: &Body, data: &[Row]) -> Result<()> {
        if let Some((text, line)) = grid.comments.last() {
            let mut row = Row::default();
            let is_sound = matches!(
                row.split(comment(text).unwrap_or_default(), grid.separator, *line),
                Ok(false)
            );
            let is_header = is_sound && row.len() == self.width && !row.cells().any(is_numeric);
            // A remark such as "target follows source" must not turn the edges round.
            let is_plain = |ends| ends == (0, 1) || grid.separator != super::cells::SPACES;
            if is_header && end_columns(&names(&row)).is_some_and(is_plain) {
                return self.name_columns(&row, data);
            }
        }
        let [first, rest @ ..] = data else { return Ok(()) };
        if matches!(first.get(self.target), b"->" | b"--" | b"<->" | b"=>") {
            let fault = fault!(Malformed, "expected FROM TO [WEIGHT], not {}", first.show());
            return Err(fault.at(first.line));
        }
        // The years 1995 to 2033, in seconds.
        let is_time = |row: &Row| matches!(whole(row.get(2)), Some(800_000_000..2_000_000_000));
        if self.width == 3 && data.len() >= 100 && data.iter().all(is_time) {
            self.warnings
                .push("column 3 looks like times; --weight none gives every edge 1".into());
        }
        if let (2, Some(nodes), Some(edges)) =
            (first.len(), whole(first.get(0)), whole(first.get(1)))
        {
            let rows = rest.len() as u64;
            let is_within =
                |row: &Row| (0..2).all(|end| whole(row.get(end)).is_some_and(|id| id <= nodes));
            let agrees = rows > 0 && (edges == rows || (!grid.is_whole && edges > rows));
            if agrees && rest.iter().all(is_within) {
                let (line, text) = (first.line, first.show());
                if rest.iter().all(|row| row.len() > 2) {
                    (self.first_line, self.edges) = (line + 1, Some((edges, line)));
                    self.warnings.push(format!(
                        "line {line}, {text}, is taken to count the nodes and edges"
                    ));
                } else if edges == rows || edges > nodes {
                    self.warnings.push(format!(
                        "line {line}, {text}, is read as an edge; \
                         remove it if it counts the nodes and edges"
                    ));
                }
            }
        }
        let is_doubtful = self.edges.is_none()
            && (body.is_edge(first).is_none() || may_number_columns(grid, first, rest));
        if !rest.is_empty() && is_doubtful {
            self.warnings.push(format!(
                "line {}, {}, is read as an edge; \
                 if it is a header, name the columns source and target",
                first.line,
                first.show()
            ));
        }
        Ok(())
    }
}

/// Whether the `first` row may be pandas' `0,1,2`. Many edge lists start so, and spaces or two columns
/// are no sign of pandas. So those also need a repeat of the edge, weights that are otherwise floats,
/// or many other rows that are in no order.
fn may_number_columns(grid: &Grid, first: &Row, rest: &[Row]) -> bool {
    let is_repeated = rest.iter().any(|row| (0..2).all(|end| row.get(end) == first.get(end)));
    let is_alone_whole = first.len() > 2 && rest.iter().all(|row| row.get(2).contains(&b'.'));
    let is_likely =
        grid.separator == b',' || (grid.separator != super::cells::SPACES && first.len() > 2);
    let is_unordered = rest.len() >= 20
        && 4 * rest.windows(2).filter(|it| whole(it[0].get(0)) > whole(it[1].get(0))).count()
            > rest.len();
    counts_columns(first)
        && grid.comments.is_empty()
        && (is_likely || is_repeated || is_alone_whole || is_unordered)
}
