//! Which way each edge goes. The reverse edges are added at the end, when the file has said all it will.

use std::collections::TryReserveError;

use congest_core::Edge;
use xxhash_rust::xxh3::xxh3_64;

use super::Ends;

/// What a file says of all its edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Direction {
    /// Nothing, so they are taken to go one way.
    Unstated,
    Directed,
    /// Each edge is listed once and goes both ways.
    Undirected,
    /// Each edge is listed from both its ends.
    ListedBothWays,
}

/// What one edge says of itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Way {
    AsTheFile,
    One,
    Both,
    /// A two-way street. Some programs list those once, and others from both ends.
    Street,
}

impl Way {
    const ALL: [Self; 4] = [Self::AsTheFile, Self::One, Self::Both, Self::Street];
}

const LOOPS: usize = Way::ALL.len();

#[derive(Default)]
pub(super) struct Ways {
    /// For each kept edge, up to the last that has a way of its own.
    own: Vec<Way>,
    /// Over the whole file, the open and the closed edges of each way, and then the loops.
    counts: [[u64; 2]; LOOPS + 1],
    /// It is 0 if each street is also listed from its other end.
    street_balance: u64,
}

impl Ways {
    #[inline(always)]
    pub fn count(&mut self, way: Way, (from, to): Ends, is_closed: bool) {
        self.counts[if from == to { LOOPS } else { way as usize }][usize::from(is_closed)] += 1;
        if way == Way::Street {
            let hash = |a: u32, b: u32| xxh3_64(&(u64::from(a) << 32 | u64::from(b)).to_le_bytes());
            self.street_balance =
                self.street_balance.wrapping_add(hash(from, to)).wrapping_sub(hash(to, from));
        }
    }

    /// Notes the way of the kept edge at `position`.
    #[inline(always)]
    pub fn note(&mut self, position: usize, way: Way) {
        if way != Way::AsTheFile {
            self.own.resize(position, Way::AsTheFile);
            self.own.push(way);
        }
    }

    pub fn reopen(&mut self) {
        self.counts = self.counts.map(|[open, closed]| [open + closed, 0]);
    }

    pub fn closed(&self) -> u64 {
        self.counts.iter().map(|count| count[1]).sum()
    }

    /// The ways that occur.
    fn present(&self) -> impl Iterator<Item = Way> {
        Way::ALL.into_iter().filter(|&way| self.counts[way as usize] != [0; 2])
    }

    pub fn is_any_stated(&self) -> bool {
        self.present().any(|way| way != Way::AsTheFile)
    }

    fn is_mirrored(&self, way: Way, file: Direction, undirected: bool) -> bool {
        match way {
            _ if undirected => file != Direction::ListedBothWays,
            Way::AsTheFile => file == Direction::Undirected,
            Way::One => false,
            Way::Both => true,
            Way::Street => self.street_balance != 0 || file == Direction::Undirected,
        }
    }

    /// Adds the reverses that the file does not list to the kept `edges`. Returns the open edges of
    /// the whole graph.
    pub fn mirror(
        &self,
        edges: &mut Vec<Edge>,
        file: Direction,
        undirected: bool,
    ) -> Result<u64, TryReserveError> {
        let is_mirrored = Way::ALL.map(|way| self.is_mirrored(way, file, undirected));
        if self.present().any(|way| is_mirrored[way as usize]) {
            let way = |position: usize| *self.own.get(position).unwrap_or(&Way::AsTheFile);
            let mirrored = (0..edges.len()).filter(|&position| is_mirrored[way(position) as usize]);
            edges.try_reserve_exact(mirrored.clone().count())?;
            for position in mirrored {
                let Edge { from, to, weight } = edges[position];
                edges.extend((from != to).then_some(Edge { from: to, to: from, weight }));
            }
        }
        let copies = is_mirrored.iter().map(|&it| 1 + u64::from(it)).chain([1]);
        Ok(copies.zip(self.counts).map(|(copies, [open, _])| copies * open).sum())
    }

    pub fn describe(&self, file: Direction, undirected: bool) -> &'static str {
        let is_two_way = |way| {
            undirected || file == Direction::ListedBothWays || self.is_mirrored(way, file, false)
        };
        let ways: Vec<_> = self.present().map(is_two_way).collect();
        match ways[..] {
            [] if is_two_way(Way::AsTheFile) => "undirected",
            _ if !ways.contains(&true) => "directed",
            _ if !ways.contains(&false) => "undirected",
            _ => "partly directed",
        }
    }
}
