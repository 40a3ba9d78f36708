//! `sssp replay`: one run as a page to step through.

use std::path::PathBuf;

use clap::Args;
use congest_core::Share;
use indicatif::{DecimalBytes, HumanCount};
use sssp_report::ReplayError;

use crate::args::{InputArgs, NetworkArgs, Tuning, parse};
use crate::failure::{Failure, Result};
use crate::invocation::Invocation;
use crate::output::{Content, Destination};
use crate::progress::Progress;
use crate::terminal;

const EXAMPLES: &str = "\
The page is one file, and needs no network.

Examples:
  sssp replay --generate tree-path:200 --output run.html
  sssp replay --generate grid:36 --algorithm dijkstra-skeleton --output theorem.html
  sssp replay roads.csv --source Bern --algorithm bellman-ford --output roads.html";

/// Record one run as a web page, to step through round by round
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Replay {
    /// The algorithm
    #[arg(long, value_name = "NAME")]
    algorithm: String,

    /// Write the page here, or to standard output for -
    #[arg(long, short, value_name = "FILE.html")]
    output: PathBuf,

    /// Give up on a run with more messages and changes of state than this
    #[arg(long, value_name = "N", value_parser = parse::count::<u64>)]
    #[arg(default_value_t = sssp_report::Replay::DEFAULT_MAX_EVENTS)]
    max_events: u64,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    network: NetworkArgs,
}

impl Replay {
    pub fn run(self, invocation: &Invocation) -> Result<()> {
        let tuning = Tuning::of(invocation);
        tuning.check(std::slice::from_ref(&self.algorithm))?;
        let destination = Destination::new(&self.output)?.holding(Content::HTML);
        Destination::check_distinct([&destination], &tuning.inputs(self.input.file.as_deref()))?;
        let input = self.input.load(Share::WHOLE)?;
        let algorithm = tuning.build_one(&self.algorithm, &input.named.names)?;

        let (settings, progress) = (self.network.settings(), Progress::new("starting"));
        let experiment = input.experiment(settings.clone()).observe(progress.observer(&settings));
        let replay = sssp_report::Replay::new(&experiment).max_events(self.max_events);
        let title = format!("{} on {}", self.algorithm, self.input.name());
        let (page, outcome) =
            replay.title(title).catalogue(invocation.catalogue.clone()).run_any(&algorithm)?;
        drop(progress);

        destination.write(|out| out.write_all(page.as_bytes()))?;
        terminal::say(format_args!(
            "{}: {} rounds and {} messages, in a page of {}",
            self.output.display(),
            HumanCount(outcome.report.cost.rounds()),
            HumanCount(outcome.report.cost.messages()),
            DecimalBytes(page.len() as u64),
        ));
        Ok(())
    }
}

impl From<ReplayError> for Failure {
    fn from(error: ReplayError) -> Self {
        match error {
            ReplayError::Run(cause) => cause.into(),
            ReplayError::RunTooLarge { .. } => Self::Usage(format!("{error} with --max-events")),
            ReplayError::GraphTooLarge { .. } => {
                Self::Usage(format!("{error} with `sssp solve --transcript FILE`"))
            }
            _ => Self::usage(error),
        }
    }
}
