//! The folklore baseline: one node learns the whole graph.

mod relay;
mod tree;

use congest_core::{Congest, Machine, Network, NodeId, Result, Until, words};
use sssp_skeleton::Solution;

use self::relay::{Relay, Station};
use self::tree::{Grow, Place};

/// Exact shortest paths in O(m + D) rounds of plain CONGEST.
///
/// Every edge is pipelined up a breadth-first tree to the node of highest degree, which runs
/// Dijkstra's algorithm and routes each answer back down. The root's links work in parallel, so this
/// takes O(D) rounds if each of the root's subtrees has few edges, as under a hub.
///
/// ```
/// use congest_core::*;
///
/// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 0), (0, 2, 6)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default().model(Model::Plain))?;
/// let solution = sssp_rivals::collect(&mut network)?;
/// assert_eq!(network.finish(solution.routes)?.values[2].parent(), Some(NodeId(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn collect(network: &mut Congest) -> Result<Solution> {
    let (facts, edges) = (network.facts(), network.edges());
    let places = network.phase("root the tree", |network| {
        let degrees = network.neighbours(|_, neighbours| neighbours.len() as u64);
        network.saying(|&(degree, node): &(u64, NodeId)| {
            words!("{} has the highest degree, {}", node, degree)
        });
        let highest = network.reduce(&degrees, |node, &degree| Some((degree, node)), Ord::max)?;
        let root = highest.map_or(facts.source, |(_, node)| node);
        let mut places = network.local(|node| Place::new(node, root));
        network.run(&Grow, &edges, &mut places, Until::Rounds(facts.diameter_bound + 1))?;
        network.observe("way to the root", &places, |node, place| {
            place.parent.filter(|&it| it != node)
        })?;
        Ok(places)
    })?;

    let mut stations = places.into_map(|node, place| Station::new(node, place, facts.source));
    network.fold_in(&edges, &mut stations, Station::add_own);
    let (encoding, bandwidth) = (network.encoding(), network.bandwidth().unwrap_or(u64::MAX));
    let relay = Relay { source: facts.source, encoding, bandwidth };
    network
        .phase("collect and answer", |it| it.run(&relay, &edges, &mut stations, Until::Quiet))?;
    Ok(stations.into_map(|_, station| station.route).into())
}
