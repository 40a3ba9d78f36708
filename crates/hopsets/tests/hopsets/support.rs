use congest_core::*;
use proptest::prelude::*;
pub use test_support::seeded;

pub const SOURCE: NodeId = NodeId(0);

/// Weakly connected graphs. A third of the weights are zero, and the others differ widely in size.
pub fn graphs() -> impl Strategy<Value = Graph> {
    let weight = || {
        prop_oneof![Just(0), 1..9_u64, (0..40_u32, 1..99_u64).prop_map(|(shift, it)| it << shift)]
    };
    (2..24_u32).prop_flat_map(move |n| {
        let path = proptest::collection::vec((weight(), 0..8), n as usize - 1);
        let chords = proptest::collection::vec((0..n, 0..n, weight()), 0..2 * n as usize);
        (path, chords).prop_map(move |(path, chords)| {
            let path = (0..)
                .zip(path)
                .map(|(v, (w, way))| if way > 0 { (v, v + 1, w) } else { (v + 1, v, w) });
            Graph::from_edges(n as usize, path.chain(chords)).unwrap()
        })
    })
}

pub fn start(graph: &Graph) -> Congest {
    Congest::new(graph, SOURCE, Options::default()).unwrap()
}

/// petgraph's distances from `source`, over paths with no `blocked` node inside.
pub fn dijkstra(graph: &Graph, source: NodeId, blocked: &[NodeId]) -> Vec<Option<u64>> {
    let edges = graph.edges().filter(|edge| edge.from == source || !blocked.contains(&edge.from));
    test_support::dijkstra_on(graph.node_count(), edges, source)
}

/// The least weights of paths with at most `hops` edges and no `blocked` node inside.
pub fn hop_distances(
    graph: &Graph,
    source: NodeId,
    blocked: &[NodeId],
    hops: u64,
) -> Vec<Option<u64>> {
    let mut distances = vec![None; graph.node_count()];
    distances[source.index()] = Some(0);
    for _ in 0..hops {
        let before = distances.clone();
        for edge in
            graph.edges().filter(|edge| edge.from == source || !blocked.contains(&edge.from))
        {
            let offered = before[edge.from.index()].map(|tail| tail + edge.weight);
            distances[edge.to.index()] =
                offered.into_iter().chain(distances[edge.to.index()]).min();
        }
    }
    distances
}

/// Runs `work` as a phase, and returns each node's edges with the phase's cost.
pub fn measure(
    graph: &Graph,
    work: impl FnOnce(&mut Congest) -> Result<Local<Vec<InEdge>>>,
) -> (Vec<Vec<(NodeId, u64)>>, Cost) {
    let mut network = start(graph);
    let edges = network.phase("work", work).unwrap();
    let run = network
        .finish(edges.map(|_, own| own.iter().map(|it| (it.from, it.weight)).collect()))
        .unwrap();
    (run.values, run.statistics.total.find("work").unwrap().cost)
}

/// The nodes whose bit is set in `mask`, and the source.
pub fn sources(graph: &Graph, mask: u32) -> Vec<NodeId> {
    (0..graph.node_count() as u32).filter(|node| (mask | 1) >> node & 1 == 1).map(NodeId).collect()
}
