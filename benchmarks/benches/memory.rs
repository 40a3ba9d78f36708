//! The peak of the heap while Bellman-Ford runs, graph included, beside the budget of 32 bytes an
//! edge and 100 a node.

use congest_core::{Congest, Options};
use congest_graphs::Spec;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{:<30}{:>10}{:>10}{:>10}{:>11}", "graph", "nodes", "edges", "peak MB", "of budget");
    let small =
        ["grid:250000,max=1", "random:125000", "path:500000", "grid:250000,max=1,shuffle=1"];
    let large = ["grid:2500000,max=1", "random:1250000", "path:5000000"];
    for spec in small.into_iter().chain(large) {
        let input = spec.parse::<Spec>()?.generate()?;
        let options = sssp_skeleton::with_head_start(Options::default());
        HEAP.reset_peak_usage();
        let mut network = Congest::new(&input.graph, input.default_source, options)?;
        let solution = sssp_skeleton::bellman_ford(&mut network)?;
        network.finish(solution.routes)?;

        let (size, peak) = (input.graph.size(), HEAP.peak_usage() as f64);
        let share = peak / (32.0 * size.edges as f64 + 100.0 * size.nodes as f64);
        println!("{spec:<30}{:>10}{:>10}{:>10.1}{share:>11.2}", size.nodes, size.edges, peak / 1e6);
    }
    Ok(())
}
