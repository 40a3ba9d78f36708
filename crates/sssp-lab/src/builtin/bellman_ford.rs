//! The baseline's entry.

use super::typed::Builtin;
use crate::Entry;

pub(super) fn entry() -> Entry {
    Entry::new("The baseline: exact, in hop depth + O(D) rounds", [], |_| Builtin::BellmanFord)
        .cite("Bellman (1958) and Ford (1956)")
        .explain(
            "bellman-ford",
            "A node whose estimate fell tells its neighbours, who add their edge's weight and keep \
             the least, so paths grow by one edge a round.",
        )
}
