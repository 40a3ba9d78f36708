//! Making the runs that a folder lacks.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};

use congest_graphs::Spec;
use sssp_skeleton::Forecast;

use super::job::{Job, News};
use super::plan::Sweep;
use super::row::SweepRow;
use super::store::Store;
use super::subject::Origin;
use crate::error::check_names;
use crate::{Algorithm, Error, Result, Runnable};

/// How a [`Sweep`] is getting on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SweepEvent<'a> {
    /// The folder has been read.
    Planned {
        /// The runs that were asked for.
        runs: usize,
        /// Those of them that the folder already has.
        done: usize,
    },
    /// A run on a generated graph starts.
    Started {
        /// Its graph.
        spec: &'a Spec,
        /// Its algorithm's name.
        algorithm: &'a str,
        /// What it is likely to cost, if the algorithm can tell.
        forecast: Option<Forecast>,
    },
    /// A run on a file starts.
    #[non_exhaustive]
    StartedOnFile {
        /// The file.
        path: &'a Path,
        /// Its algorithm's name.
        algorithm: &'a str,
        /// What it is likely to cost, if the algorithm can tell.
        forecast: Option<Forecast>,
    },
    /// A run has ended, and its row is in the file.
    Finished(&'a SweepRow),
}

impl Sweep {
    /// Makes the runs that `runs.csv` in `folder` lacks, and appends a row as each ends. Returns all
    /// rows of the file, earlier ones too.
    ///
    /// A run that fails or passes a limit gets a row that says so. A run that was stopped is made again
    /// if the limits have changed, and one that failed if the version has. Algorithms may share a name if their parameters differ.
    pub fn run(
        &self,
        algorithms: &[&dyn Algorithm],
        folder: impl AsRef<Path>,
        observe: impl FnMut(SweepEvent<'_>),
    ) -> Result<Vec<SweepRow>> {
        let algorithms: Vec<_> = algorithms.iter().map(|&it| Runnable::borrowing(it)).collect();
        self.run_any(&algorithms, folder, observe)
    }

    /// Like [`run`](Self::run), for algorithms on a network that solve any problems.
    pub fn run_any(
        &self,
        algorithms: &[Runnable<'_>],
        folder: impl AsRef<Path>,
        mut observe: impl FnMut(SweepEvent<'_>),
    ) -> Result<Vec<SweepRow>> {
        check_distinct(algorithms)?;
        let mut jobs = self.jobs(algorithms)?;
        let mut store = Store::open(folder.as_ref())?;
        store.mend()?;
        let runs = jobs.len();
        drop_done(&mut jobs, &store.rows);
        observe(SweepEvent::Planned { runs, done: runs - jobs.len() });

        let threads = self.settings.thread_count().min(jobs.len());
        let (jobs, abandoned) = (Mutex::new(jobs.into_iter()), AtomicBool::new(false));
        let next = || jobs.lock().ok()?.next().filter(|_| !abandoned.load(Ordering::Relaxed));
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, threads) {
                scope.spawn(move || {
                    while let Some(job) = next() {
                        let row = job.run(&self.cancellation, sender.clone());
                        _ = sender.send(News::Ended(Box::new(row)));
                    }
                });
            }
            let written = receiver.iter().try_for_each(|news| {
                match news {
                    News::Started(subject, name, forecast) => {
                        observe(started(&subject.origin, &name, forecast));
                    }
                    News::Ended(row) => {
                        store.append((*row)?)?;
                        observe(SweepEvent::Finished(&store.rows[store.rows.len() - 1]));
                    }
                }
                Ok::<_, Error>(())
            });
            abandoned.store(true, Ordering::Relaxed);
            written
        })?;
        Ok(store.rows)
    }
}

fn started<'a>(
    origin: &'a Origin,
    algorithm: &'a str,
    forecast: Option<Forecast>,
) -> SweepEvent<'a> {
    match origin {
        Origin::Generated(spec) => SweepEvent::Started { spec, algorithm, forecast },
        Origin::File(file) => SweepEvent::StartedOnFile { path: &file.path, algorithm, forecast },
    }
}

fn check_distinct(algorithms: &[Runnable<'_>]) -> Result<()> {
    let mut by_parameters = HashMap::<_, Vec<_>>::new();
    for algorithm in algorithms {
        algorithm.require_rounds()?;
        by_parameters.entry(algorithm.parameters()).or_default().push(algorithm.name());
    }
    by_parameters.into_values().try_for_each(|names| check_names(names.into_iter()))
}

fn drop_done(jobs: &mut Vec<Job<'_>>, rows: &[SweepRow]) {
    let mut tries = HashMap::<_, Vec<_>>::new();
    for row in rows {
        for options in [row.options(), row.parameters.clone()] {
            tries.entry(row.identity(options)).or_default().push(row);
        }
    }
    jobs.retain(|job| {
        let settles = |row: &&SweepRow| row.settles(&job.settings.values());
        !tries.get(&job.identity()).is_some_and(|rows| rows.iter().any(settles))
    });
}
