//! `runs.csv`: a file that only ever grows by whole lines.
//!
//! No cell holds a line break, and the last cell is a JSON object. So a last line that lacks its line
//! break and the end of that object was cut short by an interruption, and is not read.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::row::{FIRST_COLUMNS, HEADER, SweepRow};
use crate::error::check_version;
use crate::{Error, Result, Values};

pub(super) const FILE_NAME: &str = "runs.csv";

/// Reads a `runs.csv` of this release or an earlier one, also after a spreadsheet has saved it. A last
/// line that was cut short is left out.
pub fn read_runs(path: impl AsRef<Path>) -> Result<Vec<SweepRow>> {
    let path = path.as_ref();
    parse(whole_rows(&fs::read(path).map_err(at(path))?), path)
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    |cause| Error::Io { path: path.into(), cause }
}

fn cells(line: &[u8]) -> csv::ByteRecord {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line);
    reader.byte_records().next().and_then(std::result::Result::ok).unwrap_or_default()
}

/// `bytes` without a last line that was cut short. A spreadsheet may leave out the last line break.
fn whole_rows(bytes: &[u8]) -> &[u8] {
    let Some(last_break) = bytes.iter().rposition(|byte| b"\r\n".contains(byte)) else {
        return &[];
    };
    let (header, last) = (cells(bytes), cells(&bytes[last_break + 1..]));
    let is_cut = |cell: &[u8]| serde_json::from_slice::<Values>(cell).is_err_and(|it| it.is_eof());
    let ends_in_json =
        matches!(header.iter().next_back(), Some(b"settings" | b"findings" | b"input"));
    let is_torn = last.len() < header.len() || (ends_in_json && is_cut(&last[header.len() - 1]));
    if is_torn { &bytes[..=last_break] } else { bytes }
}

fn parse(text: &[u8], path: &Path) -> Result<Vec<SweepRow>> {
    let fault = |line, cause| Error::Runs { path: path.into(), line, cause };
    let unreadable = |error: csv::Error| {
        fault(error.position().map(|it| line_at(text, it)), cause_of(&error, &Default::default()))
    };
    let mut reader = csv::Reader::from_reader(text);
    let header = reader.headers().map_err(unreadable)?.clone();
    if header.get(0).is_some_and(|first| first != "format_version") {
        return Err(fault(Some(1), "it is not the header of a sweep".into()));
    }
    let is_blank = |record: &csv::StringRecord| record.iter().all(str::is_empty);
    let rows = reader.records().filter(|it| !it.as_ref().is_ok_and(is_blank)).map(|record| {
        let record = record.map_err(unreadable)?;
        let line = record.position().map(|position| line_at(text, position));
        if let Ok(version) = record[0].parse() {
            check_version(version, SweepRow::FORMAT_VERSION).map_err(|cause| fault(line, cause))?;
        }
        // Spreadsheets write TRUE and FALSE.
        let cells = header.iter().zip(&record);
        let cells =
            cells.map(|(name, it)| if name == "agrees" { it.to_lowercase() } else { it.into() });
        let row = cells.collect::<csv::StringRecord>().deserialize(Some(&header));
        row.map_err(|error| fault(line, cause_of(&error, &header)))
    });
    rows.collect()
}

/// The line of a record. The reader's own count is one short after a carriage return and a line feed.
fn line_at(text: &[u8], position: &csv::Position) -> u64 {
    let rest = text[position.byte() as usize..].iter().take_while(|byte| b"\r\n".contains(byte));
    position.line() + rest.filter(|&&byte| byte == b'\n').count() as u64
}

fn cause_of(error: &csv::Error, header: &csv::StringRecord) -> String {
    match error.kind() {
        csv::ErrorKind::Deserialize { err, .. } => {
            match err.field().and_then(|at| header.get(at as usize)) {
                Some(column) => format!("in the column {column}: {}", err.kind()),
                None => err.to_string(),
            }
        }
        csv::ErrorKind::UnequalLengths { expected_len, len, .. } => {
            format!("expected {expected_len} cells, not {len}")
        }
        _ => error.to_string(),
    }
}

/// An open `runs.csv`, locked against other sweeps.
pub(super) struct Store {
    path: PathBuf,
    file: File,
    /// The bytes of the whole lines.
    length: u64,
    pub rows: Vec<SweepRow>,
    /// Whether the file is from a release with fewer columns, or was saved by another program.
    needs_rewriting: bool,
    /// The file that rewriting replaced. Its lock stops a sweep that opened it just before.
    replaced: Option<File>,
}

impl Store {
    /// Opens or creates the file, and changes nothing in it.
    pub fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).map_err(at(folder))?;
        let path = folder.join(FILE_NAME);
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        let file = file.map_err(at(&path))?;
        let mut store = Self {
            file,
            path,
            length: 0,
            rows: Vec::new(),
            needs_rewriting: false,
            replaced: None,
        };
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = store.file.try_lock() {
            return Err(store.refuse("another sweep is writing to it".into()));
        }
        let mut bytes = Vec::new();
        store.file.read_to_end(&mut bytes).map_err(at(&store.path))?;
        let text = whole_rows(&bytes);
        (store.rows, store.length) = (parse(text, &store.path)?, text.len() as u64);

        let is_torn_header = text.is_empty() && HEADER.as_bytes().starts_with(&bytes);
        let (known, found) = (HEADER.trim_end().split(',').map(str::as_bytes), cells(&bytes));
        let is_known = found.len() >= FIRST_COLUMNS && known.take(found.len()).eq(&found);
        let is_as_written = text.starts_with(HEADER.as_bytes()) && text.ends_with(b"\n");
        store.needs_rewriting = !text.is_empty() && !is_as_written;
        if !is_known && !is_torn_header {
            return Err(store.refuse("its columns are not those that a sweep writes".into()));
        }
        Ok(store)
    }

    pub fn refuse(&self, cause: String) -> Error {
        Error::Runs { path: self.path.clone(), line: None, cause }
    }

    /// Drops a torn last line, brings the file to the form in which rows are appended, and writes the header
    /// if there is none.
    pub fn mend(&mut self) -> Result<()> {
        if self.needs_rewriting {
            return self.rewrite();
        }
        self.file.set_len(self.length).map_err(at(&self.path))?;
        if self.length == 0 { self.write(HEADER.as_bytes()) } else { Ok(()) }
    }

    pub fn append(&mut self, row: SweepRow) -> Result<()> {
        self.write(&self.lines(std::slice::from_ref(&row))?)?;
        self.rows.push(row);
        Ok(())
    }

    fn lines(&self, rows: &[SweepRow]) -> Result<Vec<u8>> {
        let mut lines = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        rows.iter()
            .try_for_each(|row| lines.serialize(row))
            .map_err(|error| self.refuse(error.to_string()))?;
        lines.into_inner().map_err(|error| self.refuse(error.to_string()))
    }

    /// Replaces the file in one step, so that an interruption leaves either the old or the new one.
    fn rewrite(&mut self) -> Result<()> {
        let text = [HEADER.as_bytes(), &self.lines(&self.rows)?].concat();
        let replace = || {
            let path = fs::canonicalize(&self.path)?;
            let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            draft.write_all(&text)?;
            draft.as_file().set_permissions(self.file.metadata()?.permissions())?;
            draft.as_file().sync_all()?;
            _ = draft.as_file().try_lock();
            Ok(draft.persist(path)?)
        };
        let file = replace().map_err(at(&self.path))?;
        self.replaced = Some(std::mem::replace(&mut self.file, file));
        self.length = text.len() as u64;
        Ok(())
    }

    /// Writes after the last whole line, whatever an earlier write that failed has left there.
    fn write(&mut self, line: &[u8]) -> Result<()> {
        let written =
            self.file.seek(SeekFrom::Start(self.length)).and_then(|_| self.file.write_all(line));
        written.map_err(at(&self.path))?;
        self.length += line.len() as u64;
        Ok(())
    }
}
