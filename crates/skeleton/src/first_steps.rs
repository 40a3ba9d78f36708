//! Steps 1 to 4, which the exact algorithms and the approximation share.

use congest_core::{InEdge, Local, Machine, Network, NodeId, Result};
use hopsets::{EagerWaves, Sampling, Standing, Waves};
use sssp_scaling::Instance;

use crate::hops::EagerPass;
use crate::skeleton::{GrowingSkeleton, list};
use crate::{Hops, Parameters, Skeleton, Solver, memory, show};

/// Checks the settings. Lean constants also centre the tree, if the `step_4` rounds that this can
/// shorten are likely to be more than it costs.
pub(crate) fn prepare(
    network: &mut impl Network,
    parameters: &Parameters,
    step_4: f64,
) -> Result<()> {
    parameters.validate()?;
    match parameters.is_lean() && step_4 > 3.0 * network.facts().diameter_bound as f64 {
        true => network.phase("centre the tree", Network::centre_root),
        false => Ok(()),
    }
}

/// The parts and settings of Steps 1 to 4.
#[derive(Clone, Debug)]
pub(crate) struct FirstSteps<H, S> {
    pub searches: H,
    pub solver: S,
    pub parameters: Parameters,
    pub sampling: Sampling,
    pub hops: u64,
}

/// One sample, and what has been found from it.
pub(crate) struct Attempt<M: Machine> {
    /// The graph's edges, less those that are known to be on no shortest path.
    pub edges: M::Edges,
    pub skeleton: GrowingSkeleton,
    /// Whether Step 2 has run all that the guarantee needs, so that this is the last try.
    pub is_complete: bool,
    waves: Waves,
    eager: Option<(EagerWaves, EagerPass<M>)>,
    /// Each node's estimates from the skeleton nodes.
    estimates: Local<Vec<InEdge>>,
    /// The weight of the lightest path that each node knew after the last try.
    upper_bounds: Local<Option<u64>>,
    start: u64,
}

impl<M: Machine> Attempt<M> {
    /// The weight of the lightest path that each node knows: to a skeleton node whose distance was
    /// announced, and on from there. Nothing is sent.
    pub fn best_paths(&self) -> Local<Option<u64>> {
        let announced = &self.skeleton.distances;
        self.estimates.zip(&self.upper_bounds, |node, edges, &earlier| {
            let through = announced.best_through(edges).map(|(distance, _)| distance);
            [through, announced.of(node), earlier].into_iter().flatten().min()
        })
    }

    /// Adds paths of these `weights` from the `source` to the estimates of Step 2. Nothing is sent.
    pub fn add_paths_from(&mut self, source: NodeId, weights: &Local<Option<u64>>) {
        self.estimates.update_with(weights, |_, edges, &weight| {
            edges.extend(weight.map(|weight| InEdge { from: source, weight }));
            edges.sort_unstable();
            edges.dedup_by_key(|edge| edge.from);
        });
    }

    /// Keeps the `upper_bounds` that a failed try has left. An edge that is heavier than its head's
    /// bound is on no shortest path. Nothing is sent.
    pub fn tighten(&mut self, machine: &M, upper_bounds: Local<Option<u64>>) {
        self.upper_bounds = upper_bounds;
        self.edges = machine.map_edges(&self.edges, &mut self.upper_bounds, |bound, edge| {
            bound.is_none_or(|bound| edge.weight <= bound).then_some(edge.weight)
        });
    }

    /// The hops that an early try may relax for, besides O(D). A try that fails then wastes only a
    /// share of the rounds so far.
    pub fn early_hops(&self, machine: &M, hops: u64) -> u64 {
        ((machine.clock() - self.start) / 4).min(hops)
    }
}

impl<H, S> FirstSteps<H, S> {
    /// h, for a machine of this many nodes.
    pub fn hops(&self, nodes: u64) -> u64 {
        self.hops.clamp(1, nodes)
    }

    /// Waves with a relative error of 1/`precision`, for the h-hop paths of `graph`.
    pub fn waves<E>(&self, graph: &Instance<E>, nodes: u64, precision: u64) -> Result<Waves> {
        let (hops, lean) = (self.hops(nodes), self.parameters.is_lean());
        let rounding =
            self.parameters.rounding(hops, precision, graph.max_weight, graph.max_distance);
        let mut waves = Waves::new(rounding?);
        (waves.schedule, waves.stop_at_sources, waves.until_quiet) =
            (self.parameters.schedule, lean, lean);
        Ok(waves)
    }

    /// Step 1: sample skeleton nodes that meet every run of `gap` nodes. Timed waves name a source by
    /// its rank, so for them the sample is broadcast.
    pub fn sample<M: Machine>(
        &self,
        machine: &mut M,
        graph: &Instance<M::Edges>,
        waves: Waves,
        gap: u64,
    ) -> Result<Attempt<M>>
    where
        H: Hops<M>,
    {
        let (source, start, lean) =
            (machine.facts().source, machine.clock(), self.parameters.is_lean());
        machine.note("h", self.hops(machine.facts().nodes));
        machine.phase("step 1: sample", |machine| {
            let chosen = match lean {
                true => self.sampling.sample_by_degree(machine, &graph.edges, gap)?,
                false => self.sampling.sample(machine, gap),
            };
            let pass = self.searches.eager_pass(machine, waves.rounding, graph);
            let (eager, skeleton) = match pass {
                Some(pass) if self.parameters.is_eager() => {
                    let eager = EagerWaves::new(machine, &graph.edges, &chosen, waves.rounding)?;
                    let skeleton = GrowingSkeleton::new(source, &chosen, eager.sources());
                    (Some((eager, pass)), skeleton)
                }
                _ => {
                    let in_edges = chosen.select(|_, &chosen| chosen.then(Vec::new));
                    let nodes = list(machine, &in_edges)?;
                    (None, GrowingSkeleton::of(source, Skeleton { nodes, in_edges }))
                }
            };
            machine.observe("skeleton", &chosen, |_, &chosen| chosen.then_some(true))?;
            Ok(Attempt {
                edges: graph.edges.clone(),
                skeleton,
                is_complete: false,
                waves,
                eager,
                estimates: machine.local(|_| Vec::new()),
                upper_bounds: machine.local(|_| None),
                start,
            })
        })
    }

    /// Step 2: approximate h-hop distances from each skeleton node. Eager waves pause when their
    /// estimates are worth a try, and go on in the next call.
    pub fn estimate<M: Machine>(&self, machine: &mut M, attempt: &mut Attempt<M>) -> Result<()>
    where
        H: Hops<M>,
        S: Solver<M>,
    {
        let Attempt { edges, skeleton, waves, eager, .. } = attempt;
        let (nodes, size) = (machine.facts().nodes, skeleton.size);
        let check_memory = |machine: &M, search: &dyn Fn(u64) -> u128| {
            let bytes = |size| search(size) + self.solver.bytes(size);
            memory::check(machine, size, bytes, &self.sampling, self.hops(nodes))
        };
        (attempt.estimates, attempt.is_complete) = machine.phase("step 2: waves", |machine| {
            let Some((eager, pass)) = eager else {
                check_memory(machine, &|size| self.searches.bytes(waves, nodes, size))?;
                let sources = skeleton.listed(machine)?.nodes;
                return Ok((self.searches.waves(machine, edges, &sources, waves)?, true));
            };
            loop {
                check_memory(machine, &|other| {
                    eager.bytes() * u128::from(other) / u128::from(size)
                })?;
                match pass(eager, machine, edges)? {
                    Standing::Refining => {}
                    standing => return Ok((eager.estimates(), standing == Standing::Complete)),
                }
            }
        })?;
        Ok(())
    }

    /// Step 3: a skeleton node's estimates are its incoming edges. Nothing is sent.
    pub fn connect<M: Machine>(&self, machine: &mut M, attempt: &mut Attempt<M>) -> Result<()> {
        machine.phase("step 3: skeleton graph", |machine| {
            attempt.skeleton.in_edges.update_with(&attempt.estimates, |node, edges, estimates| {
                *edges = estimates.iter().copied().filter(|edge| edge.from != node).collect();
            });
            show::skeleton_edges(machine, &attempt.skeleton.in_edges)
        })
    }

    /// Step 4: each skeleton node's distance in the skeleton. With lean constants, all nodes hear it.
    pub fn solve<M: Machine>(
        &self,
        machine: &mut M,
        Attempt { skeleton, .. }: &mut Attempt<M>,
    ) -> Result<Local<Option<u64>>>
    where
        S: Solver<M>,
    {
        machine.phase("step 4: solve skeleton", |machine| {
            skeleton.distances.observe(machine, &skeleton.in_edges)?;
            let distances = if self.parameters.is_lean() {
                self.solver.solve_for_all(machine, skeleton)?;
                skeleton.own_distances()
            } else {
                let listed = skeleton.listed(machine)?;
                self.solver.solve(machine, &listed)?
            };
            machine.observe(show::SKELETON_DISTANCE, &distances, |_, &distance| distance)?;
            Ok(distances)
        })
    }
}
