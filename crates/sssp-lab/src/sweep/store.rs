//! `runs.csv`: a file that only ever grows by whole lines.
//!
//! No cell holds a line break. So a last line that does not end in one was cut short by an
//! interruption, and is not read.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::row::{FIRST_COLUMNS, HEADER, SweepRow};
use crate::error::check_version;
use crate::{Error, Result};

pub(super) const FILE_NAME: &str = "runs.csv";

/// Reads a `runs.csv` of this release or an earlier one. A torn last line is left out.
pub fn read_runs(path: impl AsRef<Path>) -> Result<Vec<SweepRow>> {
    let path = path.as_ref();
    parse(whole_lines(&fs::read(path).map_err(at(path))?), path)
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    |cause| Error::Io { path: path.into(), cause }
}

fn whole_lines(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1)]
}

fn parse(text: &[u8], path: &Path) -> Result<Vec<SweepRow>> {
    let fault = |line, cause| Error::Runs { path: path.into(), line, cause };
    let unreadable = |error: csv::Error| {
        let cause = match error.kind() {
            csv::ErrorKind::Deserialize { err, .. } => err.to_string(),
            csv::ErrorKind::UnequalLengths { expected_len, len, .. } => {
                format!("expected {expected_len} cells, not {len}")
            }
            _ => error.to_string(),
        };
        fault(error.position().map(csv::Position::line), cause)
    };
    let mut reader = csv::Reader::from_reader(text);
    let header = reader.headers().map_err(unreadable)?.clone();
    if header.get(0).is_some_and(|first| first != "format_version") {
        return Err(fault(Some(1), "it is not the header of a sweep".into()));
    }
    let rows = reader.records().map(|record| {
        let record = record.map_err(unreadable)?;
        if let Ok(version) = record[0].parse() {
            check_version(version, SweepRow::FORMAT_VERSION)
                .map_err(|cause| fault(record.position().map(csv::Position::line), cause))?;
        }
        record.deserialize(Some(&header)).map_err(unreadable)
    });
    rows.collect()
}

/// An open `runs.csv`, locked against other sweeps.
pub(super) struct Store {
    path: PathBuf,
    file: File,
    /// The bytes of the whole lines.
    length: u64,
    pub rows: Vec<SweepRow>,
    /// Whether the file is from a release with fewer columns.
    is_narrow: bool,
    /// The file that widening replaced. Its lock stops a sweep that opened it just before.
    replaced: Option<File>,
}

impl Store {
    /// Opens or creates the file, and changes nothing in it.
    pub fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).map_err(at(folder))?;
        let path = folder.join(FILE_NAME);
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        let file = file.map_err(at(&path))?;
        let mut store =
            Self { file, path, length: 0, rows: Vec::new(), is_narrow: false, replaced: None };
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = store.file.try_lock() {
            return Err(store.refuse("another sweep is writing to it".into()));
        }
        let mut bytes = Vec::new();
        store.file.read_to_end(&mut bytes).map_err(at(&store.path))?;
        let text = whole_lines(&bytes);
        (store.rows, store.length) = (parse(text, &store.path)?, text.len() as u64);

        let columns = HEADER.trim_end().as_bytes();
        let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let is_torn_header = text.is_empty() && columns.starts_with(first_line);
        let (known, found) = (HEADER.trim_end().split(','), String::from_utf8_lossy(first_line));
        let found: Vec<_> = found.trim_end().split(',').collect();
        let is_known = found.len() >= FIRST_COLUMNS && known.take(found.len()).eq(found);
        store.is_narrow = !text.is_empty() && first_line.trim_ascii_end() != columns;
        if !is_known && !is_torn_header {
            return Err(store.refuse("its columns are not those that a sweep writes".into()));
        }
        Ok(store)
    }

    pub fn refuse(&self, cause: String) -> Error {
        Error::Runs { path: self.path.clone(), line: None, cause }
    }

    /// Drops a torn last line, adds the columns that an earlier release lacked, and writes the header
    /// if there is none.
    pub fn mend(&mut self) -> Result<()> {
        if self.is_narrow {
            return self.widen();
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
    fn widen(&mut self) -> Result<()> {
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
