//! Running a program on a selection of the nodes.

use crate::{Arrival, Outbox, Program, Wake, Words};

/// The program at the nodes that have a state. The others send nothing, and ignore what they hear.
pub(crate) struct OnSelected<'a, P>(pub &'a P);

impl<P: Program> Program for OnSelected<'_, P> {
    type State = Option<P::State>;
    type Message = P::Message;
    const EDGES_ONLY: bool = P::EDGES_ONLY;

    fn send(&self, state: &mut Self::State, out: &mut impl Outbox<P::Message>) -> Wake {
        state.as_mut().map_or(Wake::NEVER, |state| self.0.send(state, out))
    }

    fn receive(&self, state: &mut Self::State, arrival: Arrival, message: &P::Message) -> Wake {
        state.as_mut().map_or(Wake::NEVER, |state| self.0.receive(state, arrival, message))
    }

    fn in_words(&self, message: &P::Message) -> Option<Words> {
        self.0.in_words(message)
    }

    fn show(&self, state: &Self::State) -> Option<(&'static str, u64)> {
        self.0.show(state.as_ref()?)
    }
}
