//! Tables of small numbers and of texts, in the form that the page reads.

use std::collections::HashMap;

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
    pub fn push(&mut self, round: u64, row: [u64; N]) {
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
    pub fn number(&mut self, text: &str) -> usize {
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
