//! Step 4 of Lemmas 5.2 and 6.2: everyone learns the whole skeleton.

use congest_core::{Local, Machine, Result};

use crate::sequential::{KnownGraph, Shortcut};
use crate::{Skeleton, Solver};

/// Each skeleton node broadcasts its incoming edges, and solves the skeleton on its own.
///
/// One round in the clique, and O(k² + D) on a CONGEST network, for k skeleton nodes.
/// [`SixSteps`](crate::SixSteps) has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gather;

impl<M: Machine> Solver<M> for Gather {
    fn solve(&self, machine: &mut M, skeleton: &Skeleton) -> Result<Local<Option<u64>>> {
        let edges = machine.gather(&skeleton.in_edges, |head, edges| {
            edges.iter().map(|&edge| Shortcut::new(head, edge)).collect::<Vec<_>>()
        })?;
        let mut known = KnownGraph::new(machine.facts().source);
        known.extend(edges);
        Ok(skeleton.in_edges.map(|node, _| known.distance(node)))
    }
}
