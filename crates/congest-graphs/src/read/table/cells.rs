//! Splitting a row into cells.
//!
//! This is RFC 4180, widened for what the `csv` crate can't do: runs of spaces as the separator,
//! spaces around quotes, and a Python dictionary as the last cell.

use crate::read::error::{Fault, Result, fault, show};
use crate::read::input::{Input, too_long};
use crate::read::limits::{ATTRIBUTES, LINE_BYTES};
use crate::read::text::trim;

/// The separator that stands for any run of spaces and tabs.
pub(super) const SPACES: u8 = b' ';

#[derive(Clone, Default)]
pub(super) struct Row {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// A bit for each of the first cells that was in quotes.
    quoted: u64,
    /// The line on which the row starts.
    pub line: u64,
    /// Whether the last cell is a Python dictionary.
    pub has_dictionary: bool,
    separator: u8,
}

impl Row {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// A cell, which is empty if the row is too short.
    pub fn get(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends.get(column) else { return &[] };
        &self.bytes[column.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.quoted.unbounded_shr(column as u32) & 1 == 1
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|column| self.get(column))
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.get(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn show(&self) -> String {
        show(&self.cells().collect::<Vec<_>>().join(&self.separator))
    }

    /// Starts a row with `text`. Returns whether a quote is still open, which [`Self::close`] ends.
    pub fn split(&mut self, text: &[u8], separator: u8, line: u64) -> Result<bool> {
        self.bytes.clear();
        self.ends.clear();
        (self.line, self.has_dictionary, self.separator, self.quoted) = (line, false, separator, 0);
        // Tab-separated files that were edited by hand have rows with spaces instead.
        let lacks_tabs = separator == b'\t' && !text.contains(&b'\t');
        self.extend(text, if lacks_tabs { SPACES } else { separator }, false)
    }

    /// Reads on until the open quote closes and the row ends.
    pub fn close(&mut self, input: &mut Input, separator: u8) -> Result<()> {
        loop {
            let Some((text, _)) = input.next_line()? else {
                return Err(fault!(CutShort, "a quote opens here and never closes").at(self.line));
            };
            self.bytes.push(b'\n');
            if self.bytes.len() > LINE_BYTES {
                return Err(Fault::from(too_long("quoted cell")).at(self.line));
            } else if !self.extend(text, separator, true).map_err(|fault| fault.at(self.line))? {
                return Ok(());
            }
        }
    }

    fn extend(&mut self, mut rest: &[u8], separator: u8, mut quoted: bool) -> Result<bool> {
        let ends_cell = |byte: u8| byte == separator || (separator == SPACES && byte == b'\t');
        loop {
            if !quoted {
                rest = skip_padding(rest, separator);
                let is_comment = self.len() >= 2 && rest.starts_with(b"#");
                if separator == SPACES && (rest.is_empty() || is_comment) {
                    return Ok(false);
                } else if let Some(inside) = rest.strip_prefix(b"\"") {
                    (rest, quoted) = (inside, true);
                }
            }
            let length = if std::mem::take(&mut quoted) {
                let Some(after) = self.unquote(rest) else { return Ok(true) };
                (rest, self.quoted) = (after, self.quoted | 1_u64.unbounded_shl(self.len() as u32));
                let length = rest.iter().position(|&byte| ends_cell(byte)).unwrap_or(rest.len());
                if !trim(&rest[..length]).is_empty() {
                    return Err(fault!(Malformed, "{} follows a closing quote", show(rest)));
                }
                length
            } else {
                self.has_dictionary = self.len() == 2 && is_dictionary(rest);
                let start = if separator == b'\t' { 0 } else { tuple_length(rest) };
                let end = rest[start..].iter().position(|&byte| ends_cell(byte));
                let length =
                    end.filter(|_| !self.has_dictionary).map_or(rest.len(), |end| start + end);
                self.bytes.extend_from_slice(trim(&rest[..length]));
                length
            };
            self.ends.push(self.bytes.len());
            if self.len() > ATTRIBUTES {
                return Err(fault!(Limit, "the row passes the limit of {ATTRIBUTES} columns"));
            }
            let Some(after) = rest.get(length + 1..) else { return Ok(false) };
            rest = after;
        }
    }

    /// Copies up to the closing quote. Returns what follows it, if it is on this line.
    fn unquote<'a>(&mut self, mut rest: &'a [u8]) -> Option<&'a [u8]> {
        while let Some(quote) = memchr::memchr(b'"', rest) {
            self.bytes.extend_from_slice(&rest[..quote]);
            if rest.get(quote + 1) != Some(&b'"') {
                return Some(&rest[quote + 1..]);
            }
            self.bytes.push(b'"');
            rest = &rest[quote + 2..];
        }
        self.bytes.extend_from_slice(rest);
        None
    }
}

#[inline]
fn skip_padding(text: &[u8], separator: u8) -> &[u8] {
    let is_padding = |byte: u8| byte == b' ' || (byte == b'\t' && separator != b'\t');
    &text[text.iter().take_while(|&&byte| is_padding(byte)).count()..]
}

fn is_dictionary(text: &[u8]) -> bool {
    matches!(text, [b'{', b'}' | b'\'' | b'"', ..])
}

/// The length of a name such as `(0, 1)` or `((0, 1), 'a')`, which networkx writes for a tuple.
#[inline]
fn tuple_length(text: &[u8]) -> usize {
    const LONGEST: usize = 256;
    let mut depth = 0;
    let end =
        text.iter().take(if text.starts_with(b"(") { LONGEST } else { 0 }).position(|&byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
    end.filter(|&end| text[..end].contains(&b',')).unwrap_or(0)
}

/// The text of a comment line, after its marks.
pub(super) fn comment(line: &[u8]) -> Option<&[u8]> {
    let line = line.trim_ascii_start();
    let marks = line.iter().take_while(|byte| matches!(byte, b'#' | b'%')).count();
    if marks > 0 { Some(&line[marks..]) } else { line.strip_prefix(b"//") }
}
