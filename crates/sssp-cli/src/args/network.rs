//! The seed, the threads, and the network's limits.

use clap::Args;
use sssp_lab::Settings;

use super::parse;

#[derive(Args)]
#[command(next_help_heading = "Network")]
pub struct NetworkArgs {
    /// The seed of all randomness
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,

    /// The most threads to use. Results don't depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse::count::<usize>, allow_negative_numbers = true)]
    threads: Option<usize>,

    /// The words that a link carries in a round [default: 4]
    #[arg(long, value_name = "WORDS", value_parser = parse::count::<u64>, allow_negative_numbers = true)]
    bandwidth: Option<u64>,

    /// End a run that needs more rounds
    #[arg(long, value_name = "N")]
    max_rounds: Option<u64>,

    /// Run every delivery, where the engine would compute a schedule. Results stay the same
    #[arg(long)]
    step_by_step: bool,
}

impl NetworkArgs {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.seed, settings.threads) = (self.seed, self.threads);
        settings.bandwidth_words = self.bandwidth.unwrap_or(settings.bandwidth_words);
        (settings.max_rounds, settings.step_by_step) = (self.max_rounds, self.step_by_step);
        settings
    }

    pub fn has_bandwidth(&self) -> bool {
        self.bandwidth.is_some()
    }

    /// Each flag that shared memory has no use for, and whether it was given.
    pub fn flags(&self) -> [(&'static str, bool); 3] {
        [
            ("--bandwidth", self.bandwidth.is_some()),
            ("--max-rounds", self.max_rounds.is_some()),
            ("--step-by-step", self.step_by_step),
        ]
    }
}
