//! One suite for all machines. It is here because this crate can see all of them.

use bclique::Clique;
use congest_core::{Congest, Local, Machine, Result};
use sssp_pram::Pram;

use super::*;

/// What each operation gave, as sorted rows of numbers.
type Results = Vec<(&'static str, Vec<(u32, u64)>)>;

fn rows<M: Machine>(machine: &mut M, values: &Local<u64>) -> Result<Vec<(u32, u64)>> {
    let mut rows = machine.gather(values, |node, &value| [(node.0, value)])?;
    rows.sort_unstable();
    Ok(rows)
}

/// Each node's incoming edges, as one number that depends on their order.
fn digests<M: Machine>(machine: &M, edges: &M::Edges, at: &Local<u64>) -> Local<u64> {
    let mut digests = at.map(|_, _| 0);
    machine.fold_in(edges, &mut digests, |sum, edge| *sum = digest(*sum, edge.from, edge.weight));
    digests
}

fn digest(sum: u64, from: NodeId, weight: u64) -> u64 {
    (31 * sum + 7 * u64::from(from.0) + weight + 1) % 1009
}

/// Runs every operation at the nodes of `mask`, or with `None` on a value that is no selection.
fn exercise<M: Machine>(machine: &mut M, mask: Option<u16>) -> Result<Results> {
    let (all, edges) = (machine.local(|node| u64::from(node.0)), machine.edges());
    let mut at = match mask {
        Some(mask) => all.select(|node, &id| (mask >> node.0 & 1 == 1).then_some(id)),
        None => all.clone(),
    };
    let folded = digests(machine, &edges, &at);
    let mapped = machine.map_edges(&edges, &mut at, |id, edge| (edge.weight > 1).then_some(*id));
    let pulled = machine.pull(&edges, &mut at, |&id| Some(2 * id), |_, _, told| told.copied())?;
    let [mapped, pulled] = [mapped, pulled].map(|edges| digests(machine, &edges, &all));
    let sum = machine.reduce(&at, |_, &id| Some(id), |a, b| a + b)?;
    let [first, second] = [(); 2].map(|()| machine.draw(&at, |_, _, random| random.below(1 << 30)));
    let repeats = first.zip(&second, |_, first, second| u64::from(first == second));
    Ok(vec![
        ("fold_in", rows(machine, &folded)?),
        ("map_edges", rows(machine, &mapped)?),
        ("pull", rows(machine, &pulled)?),
        ("reduce", sum.map(|sum| (0, sum)).into_iter().collect()),
        ("draw", rows(machine, &repeats)?),
    ])
}

/// The same, straight from the graph.
fn expected(graph: &Graph, mask: u16) -> Results {
    let nodes = || 0..graph.node_count() as u32;
    let has = |node: NodeId| mask >> node.0 & 1 == 1;
    let chosen = || nodes().filter(|&node| has(NodeId(node)));
    let digest_at = |node: u32, weight: &dyn Fn(congest_core::Edge) -> Option<u64>| {
        let edges = graph.edges().filter(|edge| edge.to.0 == node && has(edge.to));
        let edges = edges.filter_map(|edge| Some((edge.from, weight(edge)?)));
        (node, edges.fold(0, |sum, (from, weight)| digest(sum, from, weight)))
    };
    let mapped = |node| digest_at(node, &|edge| (edge.weight > 1).then_some(edge.to.0.into()));
    let pulled = |node| digest_at(node, &|it| has(it.from).then_some(2 * u64::from(it.from.0)));
    let sum = chosen().map(u64::from).reduce(|a, b| a + b);
    vec![
        ("fold_in", chosen().map(|node| digest_at(node, &|edge| Some(edge.weight))).collect()),
        ("map_edges", nodes().map(mapped).collect()),
        ("pull", nodes().map(pulled).collect()),
        ("reduce", sum.map(|sum| (0, sum)).into_iter().collect()),
        ("draw", chosen().map(|node| (node, 0)).collect()),
    ]
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn all_machines_agree_on_whole_values_and_on_selections(
        chords in prop::collection::vec((0..12_u32, 0..12_u32, 0..5_u64), 0..30),
        mask in prop_oneof![1 => Just(None), 1 => Just(Some(0)), 6 => any::<u16>().prop_map(Some)],
    ) {
        let graph = Graph::from_edges(12, (1..12).map(|node| (node, node - 1, 3)).chain(chords)).unwrap();
        let expected = expected(&graph, mask.unwrap_or(u16::MAX));
        let mut network = Congest::new(&graph, SOURCE, Default::default()).unwrap();
        prop_assert_eq!(&exercise(&mut network, mask).unwrap(), &expected, "CONGEST");

        let mut in_edges = network.local(|_| Vec::new());
        network.fold_in(&network.edges(), &mut in_edges, |own, edge| own.push(edge));
        let mut simulated = Clique::simulate(&mut network, &in_edges, SOURCE).unwrap();
        prop_assert_eq!(&exercise(&mut simulated, mask).unwrap(), &expected, "simulated clique");
        let mut clique = Clique::new(&graph, SOURCE, 1).unwrap();
        prop_assert_eq!(&exercise(&mut clique, mask).unwrap(), &expected, "clique");
        let mut pram = Pram::new(&graph, SOURCE, 1).unwrap();
        prop_assert_eq!(&exercise(&mut pram, mask).unwrap(), &expected, "PRAM");
    }
}
