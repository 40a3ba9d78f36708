//! An order of the nodes in which those that talk most are near each other, whatever their ids.

use std::collections::VecDeque;

use super::ids::NodeId;
use super::links::Links;

/// The nodes of a whole graph in breadth-first order, where a link waits for all that are much
/// lighter. Searches mostly follow light edges, so their ends should lie together.
pub(crate) fn along_light_edges<'a>(
    links: &'a Links,
    weights: &'a [u64],
) -> impl Iterator<Item = NodeId> + 'a {
    let mut is_placed = vec![false; links.rows()];
    let mut roots = (0..links.rows() as u32).map(NodeId);
    // A queue for each number of hexadecimal digits in a weight, and a bit for each that is in use.
    let (mut queues, mut in_use): ([VecDeque<NodeId>; 16], u32) = Default::default();
    std::iter::from_fn(move || {
        loop {
            let lightest = in_use.trailing_zeros() as usize;
            let node = match queues.get_mut(lightest).map(VecDeque::pop_front) {
                Some(Some(node)) => node,
                Some(None) => {
                    in_use &= in_use - 1;
                    continue;
                }
                None => roots.next()?,
            };
            if std::mem::replace(&mut is_placed[node.index()], true) {
                continue;
            }
            for port in
                links.ports(node.index()).filter(|&it| !is_placed[links.targets[it].index()])
            {
                let digits = weights[port].max(1).ilog2() / 4;
                queues[digits as usize].push_back(links.targets[port]);
                in_use |= 1 << digits;
            }
            return Some(node);
        }
    })
}
