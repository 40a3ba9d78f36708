//! The progress bar, which only a terminal sees, and the warning before a long run.

use std::time::Duration;

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use sssp_lab::Forecast;
use sssp_lab::{Event, Settings};

use crate::terminal;

const DELIVERIES_A_SECOND: f64 = 1e8;
const LONG_RUN: Duration = Duration::from_secs(20 * 60);

const OPEN_ENDED: &str = "{spinner} {prefix} {elapsed} {wide_msg}";
const BOUNDED: &str = "{spinner} {prefix} {elapsed} [{bar:20}] {wide_msg}";

/// A line at the foot of the terminal, until it is dropped.
pub struct Progress(pub ProgressBar);

impl Progress {
    pub fn new(activity: &'static str) -> Self {
        let bar = ProgressBar::no_length().with_style(style(OPEN_ENDED)).with_prefix(activity);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    /// Shows a bar that is full at `length`, or only a spinner.
    pub fn set_length(bar: &ProgressBar, length: Option<u64>) {
        bar.set_style(style(if length.is_some() { BOUNDED } else { OPEN_ENDED }));
        bar.set_length(length.unwrap_or(u64::MAX));
        bar.set_position(0);
    }

    /// For [`sssp_lab::Experiment::observe`].
    pub fn observer(&self, settings: &Settings) -> impl Fn(Event<'_>) + Send + Sync + use<> {
        let (bar, settings) = (self.0.clone(), settings.clone());
        move |event| match event {
            Event::Started { algorithm, forecast } => {
                if let Some(warning) = long_run_warning(algorithm, forecast, &settings) {
                    bar.suspend(|| terminal::warn(warning));
                }
                let expected = forecast.map(|forecast| forecast.rounds as u64);
                Self::set_length(&bar, expected.into_iter().chain(settings.max_rounds).min());
                bar.set_prefix(algorithm.to_owned());
                bar.set_message("");
            }
            Event::Progress(progress) if !bar.is_hidden() => {
                bar.set_position(progress.rounds);
                bar.set_message(format!(
                    "round {}: {}",
                    HumanCount(progress.rounds),
                    progress.phase
                ));
            }
            Event::PramProgress(progress) if !bar.is_hidden() => {
                bar.set_message(format!(
                    "depth {}: {}",
                    HumanCount(progress.depth),
                    progress.phase
                ));
            }
            _ => {}
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ")
}

/// What to tell the user if `run` is likely to take very long.
pub fn long_run_warning(
    run: &str,
    forecast: Option<Forecast>,
    settings: &Settings,
) -> Option<String> {
    let Forecast { rounds, deliveries, .. } = forecast?;
    let time = Duration::from_secs_f64((deliveries / DELIVERIES_A_SECOND).min(1e15));
    (time.min(settings.time_limit.unwrap_or(time)) >= LONG_RUN).then(|| {
        format!(
            "{run} may take as long as {}, for about {rounds:.0e} rounds and {deliveries:.0e} \
             deliveries; --max-rounds sets a limit",
            HumanDuration(time)
        )
    })
}
