//! Explore, Solve and Refine.

use congest_core::{Congest, Edges, Ending, InEdge, Local, Machine, Network, Result, Until};
use hopsets::{Nearest, Route, nearest_sources};

use super::refine::{Refine, Walker};
use crate::announced::Announced;
use crate::reports::{Reporter, Reports};

/// The nodes' state from the sampling of the skeleton to the end.
pub(super) struct Passes<'a> {
    edges: &'a Edges,
    walkers: Local<Walker>,
    nearest: Local<Nearest>,
    reports: Reports,
    announced: Announced,
}

impl<'a> Passes<'a> {
    pub fn new(
        network: &Congest,
        edges: &'a Edges,
        routes: &Local<Route>,
        chosen: &Local<bool>,
    ) -> Self {
        let source = network.facts().source;
        Self {
            edges,
            walkers: routes
                .zip(chosen, |_, route, &chosen| Walker::new(route.distance(), source, chosen)),
            nearest: chosen.map(|node, &chosen| Nearest::new(chosen.then_some(node))),
            reports: Reports::new(network, &chosen.select(|_, &chosen| chosen.then_some(()))),
            announced: Announced::new(source),
        }
    }

    /// Every node finds its `breadth` nearest skeleton nodes.
    pub fn explore(
        &mut self,
        network: &mut Congest,
        breadth: usize,
        rounds: u64,
    ) -> Result<Ending> {
        network.phase("explore", |network| {
            nearest_sources(
                network,
                self.edges,
                &mut self.nearest,
                breadth,
                Until::QuietWithin(rounds),
            )
        })
    }

    /// Skeleton nodes send the root their new edges, and it broadcasts the distances that fell.
    /// Every node then extends those by the paths that it knows.
    pub fn solve(&mut self, network: &mut Congest) -> Result<()> {
        let useful = self.useful_edges();
        let writes = |_, report: &mut Reporter, edges: &Vec<InEdge>, _: &Announced| {
            edges.iter().for_each(|&edge| report.add(edge));
        };
        network.phase("solve", |network| {
            self.reports.send(network, &useful, writes, &mut self.announced)
        })?;

        let announced = &self.announced;
        self.walkers.update_with(&self.nearest, |node, walker, nearest| {
            for edge in walker.last_edge().into_iter().chain(nearest.edges()) {
                if let Some(tail) = announced.of(edge.from) {
                    walker.consider(tail, edge);
                }
            }
            if let Some(own) = announced.of(node).filter(|_| walker.in_skeleton) {
                walker.trail.distance = walker.trail.distance.min(own);
            }
        });
        network.observe("estimate", &self.walkers, |_, walker| walker.distance())
    }

    /// Bellman-Ford goes on. If it ends quiet, every distance is exact.
    pub fn refine(&mut self, network: &mut Congest, rounds: u64) -> Result<Ending> {
        network.phase("refine", |network| {
            network.run(&Refine, self.edges, &mut self.walkers, Until::QuietWithin(rounds))
        })
    }

    pub fn into_distances(self) -> Local<Option<u64>> {
        self.walkers.into_map(|_, walker| walker.distance())
    }

    /// An edge that is heavier than its head's whole path can't shorten that path.
    fn useful_edges(&self) -> Local<Vec<InEdge>> {
        let in_skeleton = self.walkers.select(|_, walker| walker.in_skeleton.then_some(*walker));
        in_skeleton.zip(&self.nearest, |node, walker, nearest| {
            let explored = nearest.edges().filter(|edge| edge.weight < walker.trail.distance);
            explored.chain(walker.last_edge()).filter(|edge| edge.from != node).collect()
        })
    }
}
