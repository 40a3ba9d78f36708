//! The engine through its public interface, beside its peers. Throughput is in deliveries.

mod peers;

use std::sync::Arc;
use std::time::Duration;

use congest_core::{Congest, Graph, Machine, NodeId, Options, Result};
use congest_graphs::Spec;
use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, Criterion, SamplingMode, Throughput};
use hopsets::{Rounding, Waves};
use sssp_skeleton::bellman_ford;

use self::peers::{Rows, bare_loop, on_timely};

fn generate(spec: &str) -> Graph {
    spec.parse::<Spec>().unwrap().generate().unwrap().graph
}

fn start(graph: &Graph, threads: usize) -> Congest {
    Congest::new(graph, NodeId(0), Options::default().threads(threads)).unwrap()
}

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    group
}

/// Times `work` on one thread and on two, after the network's setup. Only deliveries that are
/// really run count towards the throughput.
fn engine<R>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    graph: &Graph,
    work: impl Fn(&mut Congest) -> Result<R>,
) {
    let deliveries = |network: Congest| {
        let nothing = network.local(|_| ());
        let run = network.finish(nothing).unwrap().statistics;
        run.total.cost.deliveries - run.fast_forwarded_deliveries
    };
    let mut network = start(graph, 1);
    work(&mut network).unwrap();
    group.throughput(Throughput::Elements(deliveries(network) - deliveries(start(graph, 1))));
    for (threads, label) in [(1, "one thread"), (2, "two threads")] {
        group.bench_function(format!("{name}, {label}"), |bencher| {
            bencher.iter_batched_ref(
                || start(graph, threads),
                |it| work(it).unwrap(),
                BatchSize::PerIteration,
            );
        });
    }
}

/// Waves from 64 sources that each cover the whole graph, as at the paper's coarse scales.
fn waves(network: &mut Congest) -> Result<()> {
    let nodes = network.facts().nodes as u32;
    let sources: Vec<_> = (0..nodes).step_by(nodes as usize / 64).map(NodeId).collect();
    let mut waves = Waves::new(Rounding::new(nodes.isqrt().into(), 1, 1 << 18)?);
    waves.only_at_sources = true;
    waves.run(network, &network.edges(), &sources).map(drop)
}

fn against_peers(criterion: &mut Criterion, spec: &str, with_waves: bool) {
    let graph = generate(spec);
    let rows = Arc::new(Rows::new(&graph));
    let (distances, deliveries) = bare_loop(&rows);
    let mut network = start(&graph, 1);
    let routes = bellman_ford(&mut network).unwrap().routes;
    assert!(
        network.finish(routes.map(|_, it| it.distance().unwrap())).unwrap().values == distances
    );
    assert!(on_timely(rows.clone()) == distances);

    let mut group = group(criterion, spec);
    group.throughput(Throughput::Elements(deliveries));
    group.bench_function("bare loop", |bencher| bencher.iter(|| bare_loop(&rows)));
    group.bench_function("timely", |bencher| bencher.iter(|| on_timely(rows.clone())));
    engine(&mut group, "bellman-ford", &graph, bellman_ford);
    if with_waves {
        engine(&mut group, "waves", &graph, waves);
    }
}

fn whole_runs(criterion: &mut Criterion) {
    let mut group = group(criterion, "whole runs");
    let path = generate("path:1000000");
    for (threads, label) in [(1, "one thread"), (2, "two threads")] {
        group.bench_function(
            format!("bellman-ford with setup on path:1000000, {label}"),
            |bencher| {
                bencher.iter(|| bellman_ford(&mut start(&path, threads)).unwrap());
            },
        );
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    against_peers(&mut criterion, "grid:250000", false);
    against_peers(&mut criterion, "grid:250000,shuffle=1", false);
    against_peers(&mut criterion, "grid:10000", true);
    against_peers(&mut criterion, "grid:10000,shuffle=1", true);
    whole_runs(&mut criterion);
    criterion.final_summary();
}
