//! One run of a sweep.

use std::collections::HashSet;
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};

use congest_graphs::write::spreadsheet_text;
use congest_graphs::{Info, NamedGraph, Spec, SpecError};
use sssp_skeleton::Forecast;

use super::row::SweepRow;
use crate::trial::Trial;
use crate::{Cancellation, Error, Event, Experiment, Report, Result, Runnable, Settings};

/// What the threads of a sweep tell the one that writes.
pub(super) enum News {
    Started(Spec, String, Option<Forecast>),
    Ended(Box<Result<SweepRow>>),
}

pub(super) struct Job<'a> {
    spec: Spec,
    algorithm: &'a Runnable<'a>,
    /// Made by the first job on this graph, and freed with the last.
    subject: Arc<OnceLock<Result<Subject, SpecError>>>,
}

/// A graph, with what all runs on it share.
struct Subject {
    graph: NamedGraph,
    info: Info,
}

impl Subject {
    fn new(spec: &Spec) -> Result<Self, SpecError> {
        let graph = spec.generate()?;
        let info = Info::measure(&graph, graph.default_source);
        Ok(Self { graph, info })
    }
}

impl<'a> Job<'a> {
    /// The runs that have no row yet.
    pub fn missing(
        graphs: Vec<Spec>,
        algorithms: &'a [Runnable<'a>],
        rows: &[SweepRow],
    ) -> Vec<Self> {
        let done: HashSet<_> = rows.iter().map(|row| (&*row.spec, &*row.algorithm)).collect();
        let mut jobs = Vec::new();
        for spec in graphs {
            let (text, subject) = (spec.to_string(), Arc::default());
            for algorithm in algorithms.iter().filter(|it| !done.contains(&(&*text, it.name()))) {
                jobs.push(Self { spec: spec.clone(), algorithm, subject: Arc::clone(&subject) });
            }
        }
        jobs
    }

    pub fn run(
        self,
        settings: &Settings,
        cancellation: &Cancellation,
        news: Sender<News>,
    ) -> Result<SweepRow> {
        let Self { spec, algorithm, subject } = self;
        let subject = subject.get_or_init(|| Subject::new(&spec));
        let Subject { graph, info } = subject.as_ref().map_err(Clone::clone)?;

        let own = Settings { seed: spec.seed(), threads: Some(1), ..settings.clone() };
        let announced = spec.clone();
        let experiment = Experiment::new(graph)
            .settings(own)
            .cancellation(cancellation.clone())
            .observe(move |event| {
                if let Event::Started { algorithm, forecast } = event {
                    _ = news.send(News::Started(announced.clone(), algorithm.into(), forecast));
                }
            });
        let trial = Trial::run(&experiment, algorithm);
        // A row would keep the run from being made again.
        if cancellation.is_cancelled() && trial.report.is_none() {
            return Err(Error::Cancelled);
        }
        Ok(SweepRow {
            format_version: SweepRow::FORMAT_VERSION,
            family: spec.family().name.into(),
            spec: spec.to_string(),
            algorithm: algorithm.name().into(),
            seed: spec.seed(),
            status: trial.status,
            nodes: info.nodes as u64,
            edges: info.edges,
            diameter: info.diameter.at_least.into(),
            diameter_at_most: info.diameter.at_most.into(),
            hop_depth: info.hop_depth.into(),
            rounds: trial.rounds(),
            messages: trial.messages(),
            seconds: trial.seconds,
            agrees: trial.agrees,
            note: spreadsheet_text(&trial.note).into(),
            steps: trial.report.as_ref().map(Report::steps).unwrap_or_default(),
            findings: trial.report.as_ref().map(|it| it.findings.clone()).unwrap_or_default(),
            stage: trial.report.and_then(|report| report.stage),
            parameters: algorithm.parameters().clone(),
            problem: algorithm.problem().into(),
            model: algorithm.model().map(|model| model.to_string()),
            settings: settings.values(),
        })
    }
}
