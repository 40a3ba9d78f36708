//! `sssp plot`: a sweep's figures, from its `runs.csv`.

use std::path::{Path, PathBuf};

use clap::Args;
use sssp_lab::{Catalogue, Sweep, SweepRow, read_runs};

use crate::failure::{Failure, Result};
use crate::output::Destination;
use crate::terminal;

/// Draw a sweep's plots again, beside its runs.csv, without running anything
#[derive(Args)]
#[command(after_help = "Example:\n  sssp plot results")]
pub struct Plot {
    /// The sweep's folder, or its runs.csv
    #[arg(value_name = "FOLDER")]
    runs: PathBuf,
}

impl Plot {
    pub fn run(self, catalogue: &Catalogue) -> Result<()> {
        let file = if self.runs.is_dir() { self.runs.join(Sweep::FILE_NAME) } else { self.runs };
        let rows = read_runs(&file)?;
        if rows.is_empty() {
            return Err(Failure::Usage(format!("{}: it has no runs to plot", file.display())));
        }
        draw(&rows, catalogue, file.parent().unwrap_or(Path::new("")))
    }
}

/// Writes the plots of `rows` into `folder`, and lists them.
pub fn draw(rows: &[SweepRow], catalogue: &Catalogue, folder: &Path) -> Result<()> {
    for plot in sssp_report::plots_with(rows, catalogue) {
        let path = folder.join(plot.file_name);
        Destination::new(&path)?.write(|out| out.write_all(plot.svg.as_bytes()))?;
        terminal::say(path.display());
    }
    Ok(())
}
