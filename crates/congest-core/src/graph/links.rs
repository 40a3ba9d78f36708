//! The links of a network as flat arrays, laid out for pushing a broadcast to its receivers.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::ghosts::Ghosts;
use super::ids::{Edge, NodeId};

/// The weight that stands for a link with no edge in that direction.
pub(crate) const NO_EDGE: u64 = u64::MAX;

/// Nodes whose ids differ by at most this tend to be in the cache together.
const NEAR_IDS: u32 = 4096;

/// One row of receivers for each sender, in ascending order.
///
/// The rows of the owned nodes come first, and are complete. They are followed by one row for each
/// ghost, a neighbour that another process owns, which lists only owned receivers.
#[derive(Debug)]
pub(crate) struct Links {
    pub owned: Range<usize>,
    ghosts: Ghosts,
    pub offsets: Vec<u32>,
    pub targets: Vec<NodeId>,
    /// Whether many links join nodes whose ids are far apart.
    pub is_scattered: bool,
}

impl Links {
    /// One-way links along `edges`, and the weight on each. Parallel edges keep the lightest, and
    /// self-loops are dropped. Every edge must have an owned end.
    pub fn directed(owned: Range<usize>, edges: Vec<Edge>) -> (Self, Vec<u64>) {
        let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let ghosts = Ghosts::new(ends.filter(|node| !owned.contains(&node.index())));
        let offsets = Vec::new();
        let far = edges.iter().filter(|edge| edge.from.0.abs_diff(edge.to.0) > NEAR_IDS).count();
        let is_scattered = far > edges.len() / 8;
        let mut links =
            Self { owned, ghosts, offsets, targets: vec![NodeId(0); edges.len()], is_scattered };
        let mut weights = vec![0; edges.len()];

        links.offsets = links.row_ends(edges.iter().map(|edge| edge.from));
        for edge in edges.into_iter().rev() {
            let row = links.known_row(edge.from);
            links.offsets[row] -= 1;
            let port = links.offsets[row] as usize;
            (links.targets[port], weights[port]) = (edge.to, edge.weight);
        }
        links.tidy_rows(&mut weights);
        (links, weights)
    }

    /// Links in both directions along `edges`. A link against a one-way edge weighs [`NO_EDGE`].
    ///
    /// The missing directions are merged in place, so memory peaks at 28 bytes an edge.
    pub fn undirected(owned: Range<usize>, edges: Vec<Edge>) -> (Self, Vec<u64>) {
        let (mut links, mut weights) = Self::directed(owned, edges);
        let (tail_offsets, tails) = links.tails();
        if tail_offsets == links.offsets && tails == links.targets {
            return (links, weights);
        }

        let room = 2 * tails.len();
        links.targets.reserve_exact(tails.len());
        links.targets.resize(room, NodeId(0));
        weights.reserve_exact(tails.len());
        weights.resize(room, NO_EDGE);
        // Merging from the back never overwrites an edge that is still to be read.
        let (targets, mut free) = (&mut links.targets[..], room);
        for row in (0..tail_offsets.len() - 1).rev() {
            let (first_head, first_tail) =
                (links.offsets[row] as usize, tail_offsets[row] as usize);
            let (mut head, mut tail) =
                (links.offsets[row + 1] as usize, tail_offsets[row + 1] as usize);
            links.offsets[row + 1] = free as u32;
            while (head > first_head) | (tail > first_tail) {
                // One more than the id, and 0 for a list that has run out.
                let last = |ids: &[NodeId], end: usize, first| {
                    (ids[end.max(1) - 1].0 + 1) * u32::from(end > first)
                };
                let (next_head, next_tail) =
                    (last(targets, head, first_head), last(&tails, tail, first_tail));
                free -= 1;
                weights[free] =
                    select_unpredictable(next_head >= next_tail, weights[head.max(1) - 1], NO_EDGE);
                targets[free] = NodeId(next_head.max(next_tail) - 1);
                head -= usize::from(next_head >= next_tail);
                tail -= usize::from(next_tail >= next_head);
            }
        }
        links.offsets[1..].iter_mut().for_each(|offset| *offset -= free as u32);
        links.targets.drain(..free);
        links.targets.shrink_to_fit();
        weights.drain(..free);
        weights.shrink_to_fit();
        (links, weights)
    }

    /// The links of a whole graph, with row i taken from `rows[i]` and each receiver v called
    /// `names[v]`. Within a row, the order stays. `weights` may be empty, if none are wanted.
    pub fn renumbered(
        &self,
        rows: &[NodeId],
        names: &[NodeId],
        weights: &[u64],
    ) -> (Self, Vec<u64>) {
        let (mut offsets, mut targets) =
            (Vec::with_capacity(rows.len() + 1), Vec::with_capacity(self.targets.len()));
        let (mut new_weights, mut far) = (Vec::with_capacity(weights.len()), 0);
        offsets.push(0);
        // The rows' lengths first: with nothing else to wait for, those scattered reads overlap.
        let spans: Vec<_> = rows
            .iter()
            .map(|row| self.offsets[row.index()]..self.offsets[row.index() + 1])
            .collect();
        for (sender, span) in (0_u32..).zip(spans) {
            for port in span.start as usize..span.end as usize {
                let target = names[self.targets[port].index()];
                far += usize::from(target.0.abs_diff(sender) > NEAR_IDS);
                targets.push(target);
                new_weights.extend(weights.get(port));
            }
            offsets.push(targets.len() as u32);
        }
        let (owned, ghosts, is_scattered) =
            (0..rows.len(), Ghosts::new(std::iter::empty()), far > targets.len() / 8);
        (Self { owned, ghosts, offsets, targets, is_scattered }, new_weights)
    }

    /// The transposed rows: each row's offset, and the tails of the edges into it in ascending order.
    fn tails(&self) -> (Vec<u32>, Vec<NodeId>) {
        let mut offsets = self.row_ends(self.targets.iter().copied());
        let mut tails = vec![NodeId(0); self.targets.len()];
        for row in self.rows_by_sender().rev() {
            let tail = self.sender(row);
            for &head in self.receivers(row) {
                let free = &mut offsets[self.known_row(head)];
                *free -= 1;
                tails[*free as usize] = tail;
            }
        }
        (offsets, tails)
    }

    /// Where each row would end if it had one entry for each mention in `nodes`. Filling each row
    /// from its end then leaves its offset at its start, which makes a counting sort.
    fn row_ends(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<u32> {
        let mut ends = vec![0; self.owned.len() + self.ghosts.ids().len() + 1];
        nodes.for_each(|node| ends[self.known_row(node)] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += *end;
            *end = total;
        }
        ends
    }

    /// Sorts each row, and removes self-loops and all but the lightest of parallel edges.
    fn tidy_rows(&mut self, weights: &mut Vec<u64>) {
        let mut entries = Vec::new();
        let mut kept = 0;
        for row in 0..self.rows() {
            let sender = self.sender(row);
            entries.clear();
            entries.extend(self.ports(row).map(|port| (self.targets[port], weights[port])));
            entries.sort_unstable();
            entries.dedup_by_key(|&mut (target, _)| target);
            self.offsets[row] = kept as u32;
            for &(target, weight) in entries.iter().filter(|&&(target, _)| target != sender) {
                (self.targets[kept], weights[kept]) = (target, weight);
                kept += 1;
            }
        }
        let rows = self.rows();
        self.offsets[rows] = kept as u32;
        self.targets.truncate(kept);
        self.targets.shrink_to_fit();
        weights.truncate(kept);
        weights.shrink_to_fit();
    }

    pub fn rows(&self) -> usize {
        self.offsets.len() - 1
    }

    /// All rows, in ascending order of their senders.
    pub fn rows_by_sender(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let owned = self.owned.len();
        let below = self.ghosts.ids().partition_point(|ghost| ghost.index() < self.owned.start);
        (owned..owned + below).chain(0..owned).chain(owned + below..self.rows())
    }

    #[inline]
    pub fn sender(&self, row: usize) -> NodeId {
        match row.checked_sub(self.owned.len()) {
            None => NodeId((self.owned.start + row) as u32),
            Some(ghost) => self.ghosts.ids()[ghost],
        }
    }

    /// The row of `sender`, if it is owned or a ghost.
    #[inline]
    pub fn row(&self, sender: NodeId) -> Option<usize> {
        if self.owned.contains(&sender.index()) {
            return Some(sender.index() - self.owned.start);
        }
        self.ghosts.rank(sender).map(|ghost| self.owned.len() + ghost)
    }

    #[inline]
    fn known_row(&self, sender: NodeId) -> usize {
        self.row(sender).expect("each end of an edge has a row")
    }

    #[inline]
    pub fn ports(&self, row: usize) -> Range<usize> {
        self.offsets[row] as usize..self.offsets[row + 1] as usize
    }

    #[inline]
    pub fn receivers(&self, row: usize) -> &[NodeId] {
        &self.targets[self.ports(row)]
    }

    pub fn port_to(&self, row: usize, to: NodeId) -> Option<usize> {
        self.receivers(row).binary_search(&to).ok().map(|found| self.ports(row).start + found)
    }
}
