//! A file beside its final place, which is removed on an error or an interrupt.

use std::fs::{self, File};
use std::io;
use std::io::ErrorKind::{InvalidInput, Unsupported};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The scratch files that exist. Whoever makes or removes one holds the lock meanwhile.
static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Scratch {
    file: File,
    path: PathBuf,
    target: PathBuf,
}

impl Scratch {
    /// Makes an empty file in the folder of `target`, with the permissions that `target` has or would get.
    pub fn beside(target: &Path) -> io::Result<(File, Self)> {
        #[cfg(unix)]
        clean_up_on_signals();
        let folder = target.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        let scratch = {
            let mut live = live();
            let mut builder = tempfile::Builder::new();
            let made = builder.prefix(".sssp-").make_in(folder, |path| File::create_new(path))?;
            let (file, path) = made.keep().map_err(|it| it.error)?;
            live.push(path.clone());
            Self { file, path, target: target.into() }
        };
        if let Ok(existing) = fs::metadata(target) {
            // Some file systems have no permissions to set.
            _ = scratch.file.set_permissions(existing.permissions());
        }
        Ok((scratch.file.try_clone()?, scratch))
    }

    /// Without this, a crash soon after the rename could leave an empty file in place of the old one.
    pub fn sync(&self) -> io::Result<()> {
        match self.file.sync_all() {
            // Some file systems can't.
            Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
            result => result,
        }
    }

    pub fn commit(self) -> io::Result<()> {
        fs::rename(&self.path, &self.target)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut live = live();
        _ = fs::remove_file(&self.path);
        live.retain(|path| *path != self.path);
    }
}

/// From now on, a signal that ends the process removes the scratch files first.
#[cfg(unix)]
fn clean_up_on_signals() {
    use signal_hook::consts::signal::*;

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        // With a handler, a write past the limit on a file's size fails like one to a full disk.
        _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
        let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
        let fatal = fatal.into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(fatal) else { return };
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                let live = live();
                live.iter().for_each(|path| _ = fs::remove_file(path));
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}

/// Whether the parent asked for `signal` to be ignored, as `nohup` does.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    use std::io::IsTerminal;

    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|it| u128::from_str_radix(it.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Other systems don't tell. Under nohup, standard error is no terminal.
        None => signal == signal_hook::consts::SIGHUP && !io::stderr().is_terminal(),
    }
}
