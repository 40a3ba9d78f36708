//! Running one algorithm on one graph.

use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use congest_core::{Congest, Machine, NodeId, Options, Progress, Transcript};
use congest_graphs::NamedGraph;
use congest_graphs::write::Tree;
use sssp_skeleton::{Forecast, Route, Solution, Stage};

use crate::values::{given, merged};
use crate::{Algorithm, Call, Error, Phase, Report, Result, Settings, Values};

/// A graph, a source and settings, on which any [`Algorithm`] can run.
///
/// ```
/// use sssp_lab::{Builtin, Experiment};
///
/// let file = "from,to,km\nBern,Thun,27\nThun,Spiez,10\n";
/// let roads = congest_graphs::read(file.as_bytes(), "roads.csv", &Default::default())?;
/// let thun = roads.names.find("Thun")?;
/// let outcome = Experiment::new(&roads).source(thun).solve(&Builtin::BellmanFord)?;
/// assert_eq!(outcome.distances, [None, Some(0), Some(10)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Experiment<'a> {
    pub(crate) graph: &'a NamedGraph,
    pub(crate) source: NodeId,
    pub(crate) settings: Settings,
    notes: Values,
    observers: Vec<Observer>,
}

type Observer = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// What an [observer](Experiment::observe) is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The nodes have learned n and D, and the algorithm is about to start.
    Started {
        /// The algorithm's name.
        algorithm: &'a str,
        /// What it is likely to cost, if it can tell.
        forecast: Option<Forecast>,
    },
    /// A few more milliseconds have been simulated.
    Progress(&'a Progress),
    /// The same on shared memory.
    PramProgress(&'a sssp_pram::Progress),
}

/// The result of a run. In a run across processes, only rank 0's is whole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Each node's distance, scaled as the graph's weights are, or `None` if it is unreachable.
    pub distances: Vec<Option<u64>>,
    /// Each node's parent.
    pub parents: Vec<Option<NodeId>>,
    /// How to repeat the run, and what it cost.
    pub report: Report,
}

impl Outcome {
    /// The result on `graph`, as [`congest_graphs::write::tree`] takes it.
    pub fn tree<'a>(&'a self, graph: &'a NamedGraph) -> Tree<'a> {
        let Self { distances, parents, .. } = self;
        Tree { names: &graph.names, decimals: graph.decimals, distances, parents }
    }
}

/// What a [`Solution`] holds besides its routes.
pub(crate) struct Findings {
    calls: Vec<Call>,
    hops: Values,
    stage: Option<String>,
}

impl Findings {
    pub fn new(
        calls: &[sssp_skeleton::Call],
        hops: Option<u64>,
        inner_hops: Option<u64>,
        stage: Option<Stage>,
    ) -> Self {
        Self {
            calls: calls.iter().map(|&call| call.into()).collect(),
            hops: given([("hops", hops), ("inner_hops", inner_hops)]),
            stage: stage.map(|stage| stage.to_string()),
        }
    }
}

impl<'a> Experiment<'a> {
    /// An experiment on `graph`, from its default source and with the default settings.
    pub fn new(graph: &'a NamedGraph) -> Self {
        let (settings, notes, observers) = Default::default();
        Self { graph, source: graph.default_source, settings, notes, observers }
    }

    /// Sets the source.
    ///
    /// # Panics
    /// If the graph has no such node.
    pub fn source(self, source: NodeId) -> Self {
        assert!(source.index() < self.graph.graph.node_count(), "the graph has no node {source}");
        Self { source, ..self }
    }

    /// Sets the seed, the bandwidth and the limits.
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Adds a key to the report's `parameters`, such as where the graph came from.
    pub fn parameter(mut self, key: &str, value: impl Into<serde_json::Value>) -> Self {
        self.notes.insert(key.into(), value.into());
        self
    }

    /// Tells `observer` how each run is getting on.
    pub fn observe(mut self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.observers.push(Arc::new(observer));
        self
    }

    /// The graph.
    pub fn graph(&self) -> &'a NamedGraph {
        self.graph
    }

    /// The source.
    pub fn source_node(&self) -> NodeId {
        self.source
    }

    /// Runs `algorithm`.
    pub fn solve(&self, algorithm: &dyn Algorithm) -> Result<Outcome> {
        self.solve_with(algorithm, Options::default())
    }

    /// Runs `algorithm` with the [transcript](Self::transcript) and the transport of `options`.
    /// Its other settings are replaced by the experiment's.
    pub fn solve_with(&self, algorithm: &dyn Algorithm, options: Options) -> Result<Outcome> {
        self.simulate(algorithm, options).map_err(|cause| Error::of_run(cause, &self.graph.names))
    }

    /// A transcript to `out` that calls the nodes by their names, for [`Options::transcript`].
    pub fn transcript(&self, algorithm: &str, out: impl Write + Send + 'static) -> Transcript {
        let names = self.graph.names.clone();
        Transcript::new(out)
            .names(move |node| names.name(node).to_string())
            .header("algorithm", algorithm)
            .header("seed", self.settings.seed)
            .header("source", self.source_name())
            .header("decimals", self.graph.decimals)
    }

    fn simulate(
        &self,
        algorithm: &dyn Algorithm,
        options: Options,
    ) -> congest_core::Result<Outcome> {
        let (graph, start) = (&self.graph.graph, Instant::now());
        let watch = self.watch(start);
        let options = self.settings.apply(options).model(algorithm.model());
        let options = options.watch(move |progress| watch(Event::Progress(progress)));
        let mut network = Congest::new(graph, self.source, options)?;
        let (name, facts) = (algorithm.name(), network.facts());
        self.announce(name, algorithm.forecast(facts, graph.size().edges));

        let Solution { routes, calls, hops, inner_hops, stage, .. } =
            algorithm.run(&mut network)?;
        let findings = Findings::new(&calls, hops, inner_hops, stage);
        let finished = network.finish(routes)?;
        let statistics = finished.statistics;
        let parameters = merged([algorithm.parameters(), self.settings.values()]);
        let total = Phase::of(statistics.total);
        let mut outcome =
            self.outcome(name, parameters, findings, &finished.values, total, start)?;

        let report = &mut outcome.report;
        report.model = Some(algorithm.model().to_string());
        report.diameter_bound = Some(facts.diameter_bound);
        report.fast_forwarded_deliveries = Some(statistics.fast_forwarded_deliveries);
        report.bandwidth_bits = Some(statistics.bandwidth_bits);
        report.max_message_bits = Some(statistics.max_message_bits);
        Ok(outcome)
    }

    pub(crate) fn announce(&self, algorithm: &str, forecast: Option<Forecast>) {
        self.observers.iter().for_each(|tell| tell(Event::Started { algorithm, forecast }));
    }

    /// Passes an event on to the observers, and stops the run that began at `start` if its time is up.
    pub(crate) fn watch(&self, start: Instant) -> impl Fn(Event<'_>) -> ControlFlow<()> + use<> {
        let (observers, limit) = (self.observers.clone(), self.settings.time_limit);
        move |event| {
            observers.iter().for_each(|tell| tell(event));
            match limit.is_some_and(|limit| start.elapsed() >= limit) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        }
    }

    /// The outcome, with the part of the report that every machine has.
    pub(crate) fn outcome(
        &self,
        algorithm: &str,
        parameters: Values,
        findings: Findings,
        routes: &[Route],
        total: Phase,
        start: Instant,
    ) -> congest_core::Result<Outcome> {
        let (seconds, size) = (start.elapsed().as_secs_f64(), self.graph.graph.size());
        let is_stray = |route: &Route| route.parent().is_some_and(|it| it.index() >= size.nodes);
        let is_whole = routes.len() == size.nodes || self.graph.graph.share().rank() > 0;
        if !is_whole || routes.iter().any(is_stray) {
            let rule = "each node needs one route, whose parent is a node of the graph";
            return Err(congest_core::Error::CheckFailed(rule.into()));
        }
        let mut parameters = merged([parameters, findings.hops, self.notes.clone()]);
        let constants = parameters.get("constants").and_then(|it| it.as_str()).map(String::from);
        if constants.is_some() {
            parameters.shift_remove("constants");
        }
        let distances: Vec<_> = routes.iter().map(|route| route.distance()).collect();
        let report = Report {
            format_version: Report::FORMAT_VERSION,
            algorithm: algorithm.into(),
            constants,
            seed: self.settings.seed,
            source: self.source_name(),
            parameters,
            input: self.graph.description.clone(),
            nodes: size.nodes as u64,
            edges: size.edges,
            weights_rounded: self.graph.weights_rounded,
            reached: distances.iter().flatten().count() as u64,
            model: None,
            diameter_bound: None,
            cost: total.cost,
            fast_forwarded_deliveries: None,
            bandwidth_bits: None,
            max_message_bits: None,
            retries: findings.calls.iter().map(|call| call.retries).sum(),
            seconds,
            stage: findings.stage,
            calls: findings.calls,
            phases: total.phases,
        };
        Ok(Outcome { distances, parents: routes.iter().map(|it| it.parent()).collect(), report })
    }

    /// Empty for a graph with no nodes, on which no run starts.
    pub(crate) fn source_name(&self) -> String {
        let names = &self.graph.names;
        if names.is_empty() { String::new() } else { names.name(self.source).to_string() }
    }
}

impl fmt::Debug for Experiment<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut experiment = formatter.debug_struct("Experiment");
        experiment.field("graph", &self.graph.description).field("source", &self.source);
        experiment.field("settings", &self.settings).finish_non_exhaustive()
    }
}
