//! Explore, Solve and Refine.

use congest_core::{Congest, Edges, InEdge, Local, Machine, Network, Result, Until, wire_struct};
use hopsets::{Nearest, NearestSources, Route};

use super::refine::{Refine, Walker};
use crate::announced::Announced;
use crate::reports::{Reporter, Reports};

/// What is left to do, as a convergecast finds it.
#[derive(Clone, Copy, Default)]
pub(super) struct Verdict {
    pub is_inexact: bool,
    pub lacks_parents: bool,
}
wire_struct!(Verdict { is_inexact, lacks_parents });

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
            walkers: routes.zip(chosen, |node, route, &chosen| {
                Walker::new(node, route.distance(), source, chosen)
            }),
            nearest: chosen.map(|node, &chosen| Nearest::new(chosen.then_some(node))),
            reports: Reports::new(network, &chosen.select(|_, &chosen| chosen.then_some(()))),
            announced: Announced::new(source),
        }
    }

    /// Every node finds some skeleton nodes that are near it.
    pub fn explore(
        &mut self,
        network: &mut Congest,
        search: NearestSources,
        rounds: u64,
    ) -> Result<()> {
        let until = Until::QuietWithin(rounds);
        network
            .phase("explore", |it| search.run(it, self.edges, &mut self.nearest, until).map(drop))
    }

    /// Skeleton nodes report edges to the root, in at most this many `trips`, and all nodes hear the
    /// skeleton's distances. Every node then extends those by the paths that it knows.
    ///
    /// Each trip has the edge that would lower a node's distance most, and the first also has its
    /// lightest edge from each direction.
    pub fn solve(&mut self, network: &mut Congest, trips: u64) -> Result<()> {
        let in_skeleton = self.walkers.select(|_, walker| walker.in_skeleton.then_some(*walker));
        let edges = in_skeleton.zip(&self.nearest, |node, walker, nearest| {
            // An edge that is heavier than its head's whole path can't shorten that path.
            let may_help = |edge: &InEdge| {
                edge.from != node && walker.distance().is_none_or(|own| edge.weight <= own)
            };
            let all: Vec<_> = nearest.edges().chain(walker.last_edge()).filter(may_help).collect();
            (all, nearest.nearest_by_neighbour().filter(may_help).collect::<Vec<_>>())
        });
        let writes =
            |node, report: &mut Reporter, (all, lightest): &(Vec<_>, Vec<_>), known: &Announced| {
                let is_first = report.is_empty();
                lightest.iter().for_each(|&edge| report.add(edge));
                if !is_first || lightest.is_empty() || super::plan::knob("BEST", 0) == 1 {
                    known.improvement(node, all).inspect(|&(_, edge)| report.add(edge));
                }
            };
        network.phase("solve", |network| {
            for _ in 0..trips {
                if !self.reports.send(network, &edges, writes, &mut self.announced)? {
                    break;
                }
            }
            Ok(())
        })?;

        let announced = self.announced.table();
        self.walkers.update_with(&self.nearest, |node, walker, nearest| {
            let own = walker.in_skeleton.then_some(InEdge { from: node, weight: 0 });
            for edge in walker.last_edge().into_iter().chain(nearest.edges()).chain(own) {
                walker
                    .consider(announced.get(edge.from.index()).copied().unwrap_or(u64::MAX), edge);
            }
        });
        network.observe("estimate", &self.walkers, |_, walker| walker.distance())
    }

    /// Bellman-Ford goes on from the nodes that have news.
    pub fn refine(
        &mut self,
        network: &mut Congest,
        until: Until,
        passes_the_skeleton: bool,
    ) -> Result<()> {
        let refine = Refine { announced: self.announced.table(), passes_the_skeleton };
        network
            .phase("refine", |it| it.run(&refine, self.edges, &mut self.walkers, until).map(drop))
    }

    /// If every node's distance has been heard, every edge obeys the triangle inequality.
    pub fn check(&self, network: &mut Congest) -> Result<Verdict> {
        let offer = |_, walker: &Walker| {
            let (is_inexact, lacks_parents) = (walker.is_unsent(), walker.lacks_a_parent());
            (is_inexact || lacks_parents).then_some(Verdict { is_inexact, lacks_parents })
        };
        let either = |a: Verdict, b: Verdict| Verdict {
            is_inexact: a.is_inexact || b.is_inexact,
            lacks_parents: a.lacks_parents || b.lacks_parents,
        };
        Ok(network
            .phase("verify", |it| it.reduce(&self.walkers, offer, either))?
            .unwrap_or_default())
    }

    pub fn into_routes(self) -> Local<Route> {
        self.walkers.into_map(|node, walker| walker.route(node))
    }
}
