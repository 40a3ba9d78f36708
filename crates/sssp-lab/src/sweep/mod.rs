//! Graphs × seeds × algorithms, on all cores.

mod job;
mod row;
mod store;

use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};

use congest_graphs::Spec;
use sssp_skeleton::Forecast;

use self::job::{Job, News};
pub use self::row::SweepRow;
use self::store::Store;
pub use self::store::read_runs;
use crate::error::check_names;
use crate::{Algorithm, Cancellation, Error, Result, Runnable, Settings};

/// Many runs on generated graphs, each checked by its problem.
///
/// ```
/// use sssp_lab::{Builtin, Sweep};
///
/// let folder = tempfile::tempdir()?;
/// let sweep = Sweep::new(&["layered"], &[100, 200])?.vary("diameter", &[2, 8])?.seeds(3);
/// let rows = sweep.run(&[&Builtin::BellmanFord], folder.path(), |_| ())?;
/// assert_eq!(rows.len(), 12);
/// assert!(rows.iter().all(|row| row.rounds >= Some(row.hop_depth)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sweep {
    graphs: Vec<Spec>,
    seeds: u64,
    settings: Settings,
    cancellation: Cancellation,
}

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
    /// A run starts.
    Started {
        /// Its graph.
        spec: &'a Spec,
        /// Its algorithm's name.
        algorithm: &'a str,
        /// What it is likely to cost, if the algorithm can tell.
        forecast: Option<Forecast>,
    },
    /// A run has ended, and its row is in the file.
    Finished(&'a SweepRow),
}

impl Sweep {
    /// The file in a sweep's folder that holds its rows.
    pub const FILE_NAME: &str = store::FILE_NAME;
    const MAX_RUNS: u64 = 1_000_000;

    /// Each family at each size, with one seed.
    pub fn new(families: &[impl AsRef<str>], sizes: &[usize]) -> Result<Self> {
        let pairs = sizes.iter().flat_map(|&size| families.iter().map(move |it| (it, size)));
        let graphs = pairs.map(|(family, size)| Spec::new(family.as_ref(), size));
        Ok(Self {
            graphs: graphs.collect::<Result<_, _>>()?,
            seeds: 1,
            settings: Settings::default(),
            cancellation: Cancellation::default(),
        })
    }

    /// Takes each graph with each of these values for a key of its generator, which every family
    /// must have. One value fixes the key.
    pub fn vary(self, key: &str, values: &[u64]) -> Result<Self> {
        let mut graphs = Vec::new();
        for graph in &self.graphs {
            for value in values {
                let mut graph = graph.clone();
                graph.set(key, &value.to_string())?;
                graphs.push(graph);
            }
        }
        Ok(Self { graphs, ..self })
    }

    /// Takes this many seeds, from that of the settings up. Each seeds both a graph and its runs.
    pub fn seeds(self, seeds: u64) -> Self {
        Self { seeds, ..self }
    }

    /// Sets the first seed and each run's limits. `threads` is how many runs go on at once.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Makes the sweep end with [`Error::Cancelled`] once `cancellation` is cancelled. The runs that
    /// were cut short get no row, so the sweep can be resumed.
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation, ..self }
    }

    /// Makes the runs that `runs.csv` in `folder` lacks, and appends a row as each ends. Returns all
    /// rows of the file, earlier ones too.
    ///
    /// A run that fails or passes a limit gets a row that says so. A folder whose rows have other
    /// settings, or other parameters for one of `algorithms`, is refused and left as it was.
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
        algorithms.iter().try_for_each(Runnable::require_rounds)?;
        check_names(algorithms.iter().map(Runnable::name))?;
        let graphs = self.seeded_graphs(algorithms.len())?;
        let mut store = Store::open(folder.as_ref())?;
        self.check_same_settings(&store.rows, algorithms).map_err(|cause| store.refuse(cause))?;
        store.mend()?;

        let runs = graphs.len() * algorithms.len();
        let jobs = Job::missing(graphs, algorithms, &store.rows);
        observe(SweepEvent::Planned { runs, done: runs - jobs.len() });

        let threads = self.settings.thread_count().min(jobs.len());
        let (jobs, abandoned) = (Mutex::new(jobs.into_iter()), AtomicBool::new(false));
        let next = || jobs.lock().ok()?.next().filter(|_| !abandoned.load(Ordering::Relaxed));
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, threads) {
                scope.spawn(move || {
                    while let Some(job) = next() {
                        let row = job.run(&self.settings, &self.cancellation, sender.clone());
                        _ = sender.send(News::Ended(Box::new(row)));
                    }
                });
            }
            let written = receiver.iter().try_for_each(|news| {
                match news {
                    News::Started(spec, algorithm, forecast) => observe(SweepEvent::Started {
                        spec: &spec,
                        algorithm: &algorithm,
                        forecast,
                    }),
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

    /// Each graph with each seed, once, and the small ones first: an interrupted sweep has those.
    fn seeded_graphs(&self, algorithms: usize) -> Result<Vec<Spec>> {
        if self.seeds.saturating_mul((self.graphs.len() * algorithms) as u64) > Self::MAX_RUNS {
            return Err(Error::Invalid(format!("a sweep has at most {} runs", Self::MAX_RUNS)));
        }
        let (mut graphs, mut seen) = (Vec::new(), HashSet::new());
        for graph in &self.graphs {
            graph.check()?;
            for offset in 0..self.seeds {
                let mut graph = graph.clone();
                graph.set_seed(self.settings.seed.wrapping_add(offset));
                if seen.insert(graph.to_string()) {
                    graphs.push(graph);
                }
            }
        }
        graphs.sort_by_key(Spec::nodes);
        Ok(graphs)
    }

    fn check_same_settings(
        &self,
        rows: &[SweepRow],
        algorithms: &[Runnable<'_>],
    ) -> Result<(), String> {
        let settings = self.settings.values();
        for row in rows {
            let algorithm = algorithms.iter().find(|it| it.name() == row.algorithm);
            let parameters = algorithm.map(|it| it.parameters().clone());
            let (before, now) = match parameters.filter(|now| !row.has_parameters(now)) {
                _ if row.settings != settings => (&row.settings, settings),
                Some(parameters) => (&row.parameters, parameters),
                None => continue,
            };
            let [before, now] = [before.clone(), now].map(serde_json::Value::from);
            return Err(format!(
                "its runs of {} were made with {before}, not {now}: \
                 use the same settings, or another folder",
                row.algorithm
            ));
        }
        Ok(())
    }
}
