//! Telling a missing end of an edge, which R, pandas and databases write as a word, from a name.

use super::cells::Row;
use super::layout::Layout;
use super::separator::Grid;
use crate::read::error::{Result, fault, show};
use crate::read::number;

const WORDS: [&str; 10] =
    ["NA", "NaN", "nan", "NULL", "null", "None", "\\N", "<NA>", "#N/A", "N/A"];

fn is_bare_word(row: &Row, column: usize) -> bool {
    !row.is_quoted(column) && WORDS.iter().any(|word| word.as_bytes() == row.get(column))
}

/// The columns of the ends, if such a word can't be a name there: all others are quoted, or are numbers.
/// Among bare names, `NA` may be Namibia.
pub(super) struct Missing(Option<[usize; 2]>);

impl Missing {
    pub fn new(grid: &Grid, layout: &Layout) -> Self {
        let ends = [layout.source, layout.target];
        let rows = grid.rows.iter().filter(|row| row.line >= layout.first_line);
        let others: Vec<_> = rows
            .flat_map(|row| ends.map(|end| (row, end)))
            .filter(|&(row, end)| !is_bare_word(row, end))
            .collect();
        let is_marked =
            |&(row, end): &(&Row, usize)| row.is_quoted(end) || number::id(row.get(end)).is_some();
        // Any writer quotes a name that holds a separator or a quote.
        let is_telling = |&(row, end): &(&Row, usize)| {
            !row.get(end).iter().any(|byte| [grid.separator, b'"', b'\n'].contains(byte))
        };
        Self((others.iter().all(is_marked) && others.iter().any(is_telling)).then_some(ends))
    }

    pub fn check(&self, row: &Row) -> Result<()> {
        let Some(end) = self.0.into_iter().flatten().find(|&end| is_bare_word(row, end)) else {
            return Ok(());
        };
        Err(fault!(
            Malformed,
            "{} has a missing end, {}; remove the row, or put quotes around the word if it is a name",
            row.show(),
            show(row.get(end))
        ))
    }
}
