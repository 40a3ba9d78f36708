//! What each phase of a run cost.

use std::ops::AddAssign;

/// The name given to what a phase with children spent outside them.
const OTHER: &str = "other";

/// One phase of a finished run, with a cost of type `C`.
///
/// Repeats merge under one name, and the children's costs sum to their parent's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase<C> {
    /// The phase's name. The whole run has an empty one.
    pub name: String,
    /// How often the phase ran.
    pub runs: u64,
    /// The cost of all its runs, children included.
    pub cost: C,
    /// Its parts, in the order in which they first ran.
    pub phases: Vec<Phase<C>>,
}

impl<C> Phase<C> {
    /// The first phase of this name, at any depth below this one.
    pub fn find(&self, name: &str) -> Option<&Self> {
        self.phases.iter().find_map(|it| if it.name == name { Some(it) } else { it.find(name) })
    }
}

/// The phases of a run in progress.
#[derive(Debug)]
pub struct Ledger<C> {
    /// Entry 0 is the whole run.
    entries: Vec<Entry<C>>,
    open: Vec<usize>,
}

#[derive(Debug, Default)]
struct Entry<C> {
    name: String,
    runs: u64,
    own_cost: C,
    children: Vec<usize>,
}

impl<C: Copy + Default + PartialEq + AddAssign> Default for Ledger<C> {
    fn default() -> Self {
        Self { entries: vec![Entry { runs: 1, ..Entry::default() }], open: Vec::new() }
    }
}

impl<C: Copy + Default + PartialEq + AddAssign> Ledger<C> {
    /// Opens a phase inside the current one.
    pub fn enter(&mut self, name: &str) {
        let (parent, fresh) = (self.current(), self.entries.len());
        let mut siblings = self.entries[parent].children.iter().copied();
        let entry = siblings.find(|&child| self.entries[child].name == name).unwrap_or(fresh);
        if entry == fresh {
            self.entries.push(Entry { name: name.to_owned(), ..Entry::default() });
            self.entries[parent].children.push(fresh);
        }
        self.entries[entry].runs += 1;
        self.open.push(entry);
    }

    /// Closes the current phase.
    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Adds to the current phase's cost.
    pub fn charge(&mut self, cost: C) {
        let current = self.current();
        self.entries[current].own_cost += cost;
    }

    /// The names of the open phases, outermost first, joined by ` / `.
    pub fn path(&self) -> String {
        let names: Vec<&str> = self.open.iter().map(|&open| &*self.entries[open].name).collect();
        names.join(" / ")
    }

    /// The whole run as a tree.
    pub fn summary(&self) -> Phase<C> {
        self.subtree(0)
    }

    /// What each phase spent outside its children, in an order that all processes share.
    pub(crate) fn own_costs(&mut self) -> impl Iterator<Item = &mut C> {
        self.entries.iter_mut().map(|entry| &mut entry.own_cost)
    }

    fn current(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    fn subtree(&self, entry: usize) -> Phase<C> {
        let Entry { name, runs, own_cost, children } = &self.entries[entry];
        let mut phases: Vec<_> = children.iter().map(|&child| self.subtree(child)).collect();
        let mut cost = *own_cost;
        phases.iter().for_each(|phase| cost += phase.cost);
        if !phases.is_empty() && *own_cost != C::default() {
            phases.push(Phase { name: OTHER.into(), runs: *runs, cost: *own_cost, phases: vec![] });
        }
        Phase { name: name.clone(), runs: *runs, cost, phases }
    }
}

/// The cost of a phase on a [`Congest`](crate::Congest) network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Rounds, idle ones included.
    pub rounds: u64,
    /// Sends. A broadcast is one.
    pub messages: u64,
    /// Arrivals of one message over one link.
    pub deliveries: u64,
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.rounds += other.rounds;
        // A background program's part is a correction to the driver's, and can be below zero.
        self.messages = self.messages.wrapping_add(other.messages);
        self.deliveries = self.deliveries.wrapping_add(other.deliveries);
    }
}
