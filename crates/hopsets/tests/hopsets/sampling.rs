use congest_core::*;
use hopsets::Sampling;

use crate::support::SOURCE;

const NODES: u32 = 2000;

fn sample(sampling: &Sampling, hops: u64, seed: u64) -> Vec<bool> {
    let star = Graph::from_edges(NODES as usize, (1..NODES).map(|node| (0, node, 1))).unwrap();
    let mut network = Congest::new(&star, SOURCE, Options::default().seed(seed)).unwrap();
    let before = network.clock();
    let chosen = sampling.sample(&mut network, hops);
    assert_eq!(network.clock(), before, "sampling takes no round");
    network.finish(chosen).unwrap().values
}

#[test]
fn a_sample_meets_every_long_run_and_is_small() {
    for (sampling, run) in [(Sampling::Paper, 100), (Sampling::SingleSource, 200)] {
        let expected = sampling.rate(NODES.into(), 200) * f64::from(NODES);
        for seed in 0..30 {
            let chosen = sample(&sampling, 200, seed);
            assert!(chosen.windows(run).all(|run| run.contains(&true)), "seed {seed}");
            let size = chosen.iter().filter(|&&chosen| chosen).count() as f64;
            assert!((0.75 * expected..1.25 * expected).contains(&size), "seed {seed}");
        }
    }
}

#[test]
fn the_source_is_always_chosen() {
    let chosen = |sampling| {
        (0..).zip(sample(&sampling, 9, 1)).filter(|it| it.1).map(|it| it.0).collect::<Vec<_>>()
    };
    assert_eq!(chosen(Sampling::Rate(0.0)), [0]);
    assert_eq!(chosen(Sampling::Fixed(vec![NodeId(7), NodeId(3)])), [0, 3, 7]);
    assert_eq!(chosen(Sampling::Paper).len(), NODES as usize);
}

#[test]
fn a_hub_is_favoured_unless_the_rate_is_given() {
    let star = Graph::from_edges(NODES as usize, (0..NODES - 1).map(|node| (node, NODES - 1, 1)));
    let star = star.unwrap();
    for (sampling, has_hub) in [(Sampling::Lean, true), (Sampling::Rate(0.01), false)] {
        let mut network = Congest::new(&star, SOURCE, Options::default()).unwrap();
        let edges = network.edges();
        let chosen = sampling.sample_by_degree(&mut network, &edges, 1000).unwrap();
        let chosen = network.finish(chosen).unwrap().values;
        assert_eq!(chosen[NODES as usize - 1], has_hub);
        assert!((8..40).contains(&chosen.iter().filter(|&&chosen| chosen).count()));
    }
}
