//! All of `sssp`, with one more algorithm and its option `--delta`.

use std::process::ExitCode;

use congest_core::{Arrival, Congest, Machine, Network, Outbox, Program, Result, Until, Wake};
use sssp_lab::{Algorithm, Catalogue, Entry, Parameter, Route, Solution};

/// Bellman-Ford in which a node keeps its news until its distance is below `limit`.
struct Bucket {
    limit: u64,
}

impl Program for Bucket {
    /// The route, and its distance if the neighbours have not heard it yet.
    type State = (Route, Option<u64>);
    type Message = u64;

    fn send(&self, (_, news): &mut Self::State, out: &mut impl Outbox<u64>) -> Wake {
        if let Some(distance) = news.take_if(|distance| *distance < self.limit) {
            out.broadcast(distance);
        }
        Wake::NEVER
    }

    fn receive(&self, state: &mut Self::State, arrival: Arrival, heard: &u64) -> Wake {
        let Some(offer) = arrival.weight.map(|weight| heard + weight) else { return Wake::NEVER };
        let is_shorter = state.0.distance().is_none_or(|known| offer < known);
        if is_shorter {
            *state = (Route::new(Some(offer), Some(arrival.from)), Some(offer));
        }
        Wake::next_if(is_shorter)
    }
}

/// Settles the distances in buckets of width `delta`, which trades rounds for messages.
struct DeltaStepping {
    delta: u64,
}

impl Algorithm for DeltaStepping {
    fn name(&self) -> &str {
        "delta-stepping"
    }

    fn run(&self, network: &mut Congest) -> Result<Solution> {
        let (source, edges) = (network.facts().source, network.edges());
        let start = |node| (node == source).then_some(0);
        let mut states = network.local(|node| (Route::new(start(node), None), start(node)));
        let (mut nearest, mut buckets) = (Some(0_u64), 0);
        while let Some(distance) = nearest {
            let bucket = Bucket { limit: distance.saturating_add(self.delta) };
            nearest = network.phase("bucket", |network| {
                network.run(&bucket, &edges, &mut states, Until::Quiet)?;
                network.reduce(&states, |_, state| state.1, u64::min)
            })?;
            buckets += 1;
        }
        network.report("buckets", buckets);
        Ok(states.into_map(|_, (route, _)| route).into())
    }
}

fn delta_stepping() -> Entry {
    let delta = Parameter::whole("delta", "The width of a bucket", 1..).defaults_to(2000);
    let build = |given: &sssp_lab::Arguments| DeltaStepping { delta: given.get("delta") };
    Entry::new("Exact, one bucket of distances at a time", [delta], build)
        .cite("After Meyer and Sanders (2003)")
        .explain(
            "bucket",
            "Bellman-Ford settles the nearest bucket, and the nodes agree on the next.",
        )
}

fn main() -> ExitCode {
    sssp_cli::main(Catalogue::builtin().with(delta_stepping()))
}
