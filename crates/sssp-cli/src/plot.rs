//! `sssp plot`: a sweep's figures and its summary, from its `runs.csv`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Args;
use sssp_lab::{Catalogue, Sweep, SweepRow, read_runs};
use sssp_report::Summary;

use crate::failure::{Failure, Result};
use crate::output::Destination;
use crate::terminal;

/// Draw a sweep's plots and write its summary again, beside its runs.csv, without running anything
#[derive(Args)]
#[command(after_help = "Example:\n  sssp plot results")]
pub struct Plot {
    /// The sweep's folder, or its runs.csv
    #[arg(value_name = "FOLDER")]
    runs: PathBuf,

    #[command(flatten)]
    print: PrintArgs,
}

#[derive(Args)]
pub struct PrintArgs {
    /// Leave out the captions under the plots, and write them to captions.txt
    #[arg(long, alias = "no-caption")]
    no_captions: bool,
}

impl Plot {
    pub fn run(self, catalogue: &Catalogue) -> Result<()> {
        let file = if self.runs.is_dir() { self.runs.join(Sweep::FILE_NAME) } else { self.runs };
        let rows = read_runs(&file)?;
        if rows.is_empty() {
            return Err(Failure::Usage(format!("{}: it has no runs to plot", file.display())));
        }
        self.print.write(&rows, catalogue, file.parent().unwrap_or(Path::new("")))
    }
}

impl PrintArgs {
    /// Writes the plots and the summary of `rows` into `folder`, and lists them.
    pub fn write(&self, rows: &[SweepRow], catalogue: &Catalogue, folder: &Path) -> Result<()> {
        let (plots, summary) = (sssp_report::plots_with(rows, catalogue), Summary::new(rows));
        let mut files =
            vec![("summary.csv".into(), summary.csv()), ("summary.tex".into(), summary.latex())];
        if self.no_captions {
            let captions = plots.iter().map(|it| format!("{}\n{}\n\n", it.file_name, it.caption));
            files.push(("captions.txt".into(), captions.collect()));
        }
        // A figure against n is dropped once its runs are on the curves of another figure.
        let names: BTreeSet<_> = plots.iter().map(|plot| plot.file_name.clone()).collect();
        let against_n =
            names.iter().filter_map(|name| Some(format!("{}.svg", name.rsplit_once("-by-")?.0)));
        for name in against_n.collect::<BTreeSet<_>>().difference(&names) {
            if folder.join(name).exists() {
                terminal::warn(format_args!("{name} is from fewer runs, and is no longer drawn"));
            }
        }
        files.extend(plots.into_iter().map(|plot| {
            (plot.file_name, if self.no_captions { plot.svg_without_caption } else { plot.svg })
        }));
        for (name, text) in files {
            let path = folder.join(name);
            Destination::new(&path)?.write(|out| out.write_all(text.as_bytes()))?;
            terminal::say(path.display());
        }
        Ok(())
    }
}
