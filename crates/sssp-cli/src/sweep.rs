//! `sssp sweep`: many runs on generated graphs.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use sssp_lab::{Catalogue, Runnable, Settings, Status, SweepEvent, SweepRow};

use crate::args::{NetworkArgs, Tuning, parse, tuning};
use crate::compare::{fail_on, is_wrong};
use crate::failure::{Failure, Result};
use crate::invocation::Invocation;
use crate::progress::{Progress, long_run_warning};
use crate::terminal;

const EXAMPLES: &str = "\
The same command resumes an interrupted sweep. More families, sizes, seeds or algorithms extend it.

Examples:
  sssp sweep --families hub-path,tree-path --sizes 1000,4000,16000 --seeds 5 --output results
  sssp sweep --families layered --sizes 1000 --vary diameter=2,8,32,128 \\
             --algorithms dijkstra-skeleton,clique-skeleton --output by-diameter";

/// Run families × sizes × algorithms × seeds on all cores, and plot the rounds
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Sweep {
    /// The families of graphs (see `sssp help generate`)
    #[arg(long, value_name = "A,B", value_delimiter = ',', required = true)]
    families: Vec<String>,

    /// The numbers of nodes
    #[arg(long, value_name = "N,M", value_delimiter = ',', required = true)]
    #[arg(value_parser = parse::count::<usize>)]
    sizes: Vec<usize>,

    /// The values to take for a key of the generator. Repeat it for more keys
    #[arg(long, value_name = "KEY=V,W", value_parser = key_and_values)]
    vary: Vec<(String, Vec<u64>)>,

    /// The algorithms [default: the default algorithm, and its problem's baseline]
    #[arg(long, alias = "algorithm", value_name = "X,Y", value_delimiter = ',')]
    algorithms: Vec<String>,

    /// How many seeds to take, from --seed up. Each seeds both a graph and its runs
    #[arg(long, value_name = "COUNT", value_parser = parse::count::<u64>, default_value_t = 3)]
    seeds: u64,

    /// Record a run as stopped after this time
    #[arg(long, value_name = "SECONDS", value_parser = parse::seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// The folder for runs.csv and the plots
    #[arg(long, short, value_name = "FOLDER")]
    output: PathBuf,

    #[command(flatten)]
    network: NetworkArgs,
}

fn key_and_values(text: &str) -> std::result::Result<(String, Vec<u64>), &'static str> {
    const FORM: &str = "it must be a key and whole numbers, as in diameter=2,8,32";
    let (key, values) = text.split_once('=').ok_or(FORM)?;
    let values = values.split(',').map(|value| value.trim().replace('_', "").parse().or(Err(FORM)));
    Ok((key.trim().to_lowercase(), values.collect::<std::result::Result<_, _>>()?))
}

impl Sweep {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let catalogue = &invocation.catalogue;
        let algorithms = Tuning::of(invocation).build(&self.names(catalogue)?, None)?;
        let mut settings = self.network.settings();
        settings.time_limit = self.time_limit.filter(|&limit| limit != Duration::MAX);

        let rows = self.make_runs(&algorithms, &settings)?;
        crate::plot::draw(&rows, catalogue, &self.output)?;
        let wrong = rows.iter().filter(|row| is_wrong(row.status, row.agrees));
        fail_on(wrong.map(|row| format!("{} on {}: {}", row.algorithm, row.spec, row.note)))
    }

    fn names(&self, catalogue: &Catalogue) -> Result<Vec<String>> {
        if !self.algorithms.is_empty() {
            return Ok(self.algorithms.clone());
        }
        let standard = tuning::default_entry(catalogue).build(&Default::default(), None)?;
        let baseline = standard.baseline().filter(|it| catalogue.get(it.name()).is_ok());
        Ok(baseline.iter().chain([&standard]).map(|it| it.name().into()).collect())
    }

    fn plan(&self) -> Result<sssp_lab::Sweep> {
        let mut sweep = sssp_lab::Sweep::new(&self.families, &self.sizes)?.seeds(self.seeds);
        for (at, (key, values)) in self.vary.iter().enumerate() {
            if self.vary[..at].iter().any(|(earlier, _)| earlier == key) {
                return Err(Failure::Usage(format!("--vary has the key {key} twice")));
            }
            sweep = sweep.vary(key, values)?;
        }
        Ok(sweep)
    }

    /// Returns all rows of the folder, earlier ones too.
    fn make_runs(&self, algorithms: &[Runnable<'_>], settings: &Settings) -> Result<Vec<SweepRow>> {
        let (sweep, progress) = (self.plan()?.settings(settings.clone()), Progress::new("sweep"));
        let (bar, mut new, mut has_warned) = (&progress.0, 0, false);
        let rows = sweep.run_any(algorithms, &self.output, |event| match event {
            SweepEvent::Planned { runs, done } => {
                Progress::set_length(bar, Some(runs as u64));
                bar.set_position(done as u64);
            }
            SweepEvent::Started { spec, algorithm, forecast } => {
                let (run, runs) = (format!("{algorithm} on {spec}"), bar.length().unwrap_or(0));
                bar.set_message(format!("{} of {runs} done: {run}", bar.position()));
                if !has_warned && let Some(warning) = long_run_warning(&run, forecast, settings) {
                    bar.suspend(|| terminal::warn(warning));
                    has_warned = true;
                }
            }
            SweepEvent::Finished(_) => {
                new += 1;
                bar.inc(1);
            }
            _ => {}
        })?;
        drop(progress);

        let count = |status| rows.iter().filter(|row| row.status == status).count();
        let refused = rows.iter().find(|row| row.status == Status::NotApplicable).map(|first| {
            format!(
                ", {} not applicable, such as {}: {}",
                count(Status::NotApplicable),
                first.spec,
                first.note
            )
        });
        terminal::say(format_args!(
            "{}: {} runs, {new} of them new: {} finished, {} stopped, {} failed{}",
            self.output.join(sssp_lab::Sweep::FILE_NAME).display(),
            rows.len(),
            count(Status::Finished),
            count(Status::Stopped),
            count(Status::Failed),
            refused.unwrap_or_default(),
        ));
        Ok(rows)
    }
}
