//! Files that appear whole or not at all, and streams that may close.

mod content;
mod gzip;
mod scratch;

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

pub use self::content::{Content, with_tabs};
use self::gzip::Gzip;
use self::scratch::Scratch;
use crate::failure::{Failure, Result};
use crate::terminal;

/// Somewhere to write, which has been found to be writable.
#[derive(Clone, Debug)]
pub struct Destination {
    /// The path as the user gave it, or nothing for the default.
    given: Option<PathBuf>,
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Stdout,
    Stderr,
    /// A FIFO, a device or an open descriptor, which must be written in place.
    Stream(PathBuf),
    /// A regular file to create or replace, by its path with every link resolved.
    File(PathBuf),
}

/// What has been written to a [`Destination`]. If that is a file, it is unchanged until the commit.
pub struct Draft<'a> {
    destination: &'a Destination,
    gzip: Option<Gzip>,
    scratch: Option<Scratch>,
}

impl Destination {
    pub const STDOUT: Self = Self { given: None, kind: Kind::Stdout };

    /// Checks now that `path` can be written, and leaves nothing behind. `-` is standard output.
    pub fn new(path: &Path) -> Result<Self> {
        let kind = Kind::of(path).map_err(|error| unwritable(path, error))?;
        Ok(Self { given: Some(path.into()), kind })
    }

    pub fn optional(path: Option<&Path>) -> Result<Option<Self>> {
        path.map(Self::new).transpose()
    }

    pub fn or_stdout(path: Option<&Path>) -> Result<Self> {
        path.map_or(Ok(Self::STDOUT), Self::new)
    }

    /// Fails if one of `outputs` would replace another, or one of the `inputs`.
    pub fn check_distinct<'a>(
        outputs: impl IntoIterator<Item = &'a Self>,
        inputs: &[Option<&Path>],
    ) -> Result<()> {
        let inputs: Vec<_> = inputs.iter().filter_map(|&it| identity(it?)).collect();
        let mut taken = Vec::new();
        for output in outputs {
            let Kind::File(file) = &output.kind else { continue };
            let is_input = identity(file).is_some_and(|it| inputs.contains(&it));
            if is_input || taken.contains(&file) {
                let other = if is_input { "an input" } else { "another output" };
                return Err(output.fault(io::Error::other(format!("it is also {other}"))));
            }
            taken.push(file);
        }
        Ok(())
    }

    /// Tells the user if the file's name promises something other than its `content`.
    pub fn holding(self, content: Content) -> Self {
        self.given.as_deref().and_then(|it| content.surprise(it)).inspect(|it| terminal::warn(it));
        self
    }

    /// Whether this is the default of standard output, and that is a terminal.
    pub fn is_default_terminal(&self) -> bool {
        self.given.is_none() && io::stdout().is_terminal()
    }

    pub fn is_stdout(&self) -> bool {
        self.kind == Kind::Stdout
    }

    /// Starts writing, in gzip if the name ends in `.gz`. The writer does not buffer.
    pub fn open(&self) -> Result<(Box<dyn Write + Send>, Draft<'_>)> {
        let mut draft = Draft { destination: self, gzip: None, scratch: None };
        let out: Box<dyn Write + Send> = match &self.kind {
            Kind::Stdout => Box::new(io::stdout()),
            Kind::Stderr => Box::new(io::stderr()),
            Kind::Stream(path) => {
                Box::new(File::options().append(true).open(path).map_err(|it| self.fault(it))?)
            }
            Kind::File(path) => {
                let (file, scratch) = Scratch::beside(path).map_err(|it| self.fault(it))?;
                draft.scratch = Some(scratch);
                Box::new(file)
            }
        };
        if !self.given.as_deref().is_some_and(content::is_gzip) {
            return Ok((out, draft));
        }
        Ok((Box::new(draft.gzip.insert(Gzip::new(out)).clone()), draft))
    }

    /// Writes everything. A reader that leaves early is no fault.
    pub fn draft(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Draft<'_>> {
        let (mut out, draft) = self.open()?;
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(self.fault(error)),
            _ => Ok(draft),
        }
    }

    /// Writes a command's only output.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        Draft::commit_all(vec![self.draft(write)?])
    }

    fn fault(&self, error: io::Error) -> Failure {
        unwritable(self.given.as_deref().unwrap_or(Path::new("standard output")), error)
    }
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::Usage(format!("can't write {}: {error}", path.display()))
}

/// What all names of one file share. `-` is standard input.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let metadata = match path == Path::new("-") {
        true => File::from(io::stdin().as_fd().try_clone_to_owned().ok()?).metadata(),
        false => fs::metadata(path),
    };
    metadata.ok().map(|it| (it.dev(), it.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok()
}

impl Draft<'_> {
    /// Puts the files in their places, once all of them are whole and on the disk.
    pub fn commit_all(drafts: Vec<Self>) -> Result<()> {
        for draft in &drafts {
            match draft.gzip.iter().try_for_each(Gzip::finish) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
                ended => ended.and_then(|()| draft.scratch.iter().try_for_each(Scratch::sync)),
            }
            .map_err(|it| draft.destination.fault(it))?;
        }
        drafts.into_iter().try_for_each(|draft| {
            draft.scratch.map_or(Ok(()), Scratch::commit).map_err(|it| draft.destination.fault(it))
        })
    }
}

impl Kind {
    fn of(given: &Path) -> io::Result<Self> {
        // This also reports a loop of links, so the walk below ends.
        let existing = match fs::metadata(given) {
            Ok(metadata) => Some(metadata.file_type()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut path = given.to_path_buf();
        loop {
            if let Some(kind) = Self::of_descriptor(&path, existing.is_some()) {
                return Ok(kind);
            }
            let Ok(target) = fs::read_link(&path) else { break };
            path = std::path::absolute(path)?.with_file_name(target);
        }
        let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_in_slash || existing.is_some_and(|it| it.is_dir()) {
            return Err(io::Error::other("it is a folder"));
        }
        if existing.is_some_and(|it| !it.is_file()) {
            // Opening a FIFO would wait for its reader.
            return Ok(Self::Stream(path));
        }
        if existing.is_some() {
            // A rename would replace even a read-only file.
            File::options().append(true).open(&path)?;
        }
        let path = std::path::absolute(path)?;
        let (folder, name) =
            path.parent().zip(path.file_name()).ok_or(ErrorKind::InvalidFilename)?;
        let path = fs::canonicalize(folder)?.join(name);
        Scratch::beside(&path)?;
        Ok(Self::File(path))
    }

    /// The file behind a descriptor must not be replaced: the shell may have opened it to append.
    fn of_descriptor(path: &Path, exists: bool) -> Option<Self> {
        let is_descriptor = || path.starts_with("/dev/fd") || path.starts_with("/proc");
        match path.to_str()? {
            "-" | "/dev/stdout" | "/dev/fd/1" | "/proc/self/fd/1" => Some(Self::Stdout),
            "/dev/stderr" | "/dev/fd/2" | "/proc/self/fd/2" => Some(Self::Stderr),
            _ => (exists && is_descriptor()).then(|| Self::Stream(path.into())),
        }
    }
}

/// A writer that drops everything once its reader has left, so that a run can go on without it.
pub struct OutlastsReader<W>(pub Option<W>);

impl<W: Write> OutlastsReader<W> {
    fn attempt(&mut self, action: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        match self.0.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.0 = None,
            result => result?,
        }
        Ok(())
    }
}

impl<W: Write> Write for OutlastsReader<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush)
    }
}
