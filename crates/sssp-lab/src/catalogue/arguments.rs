//! The values of an algorithm's options.

use std::collections::HashMap;

use congest_core::NodeId;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::Values;

/// The values of an [`Entry`](crate::Entry)'s options, checked and with the defaults filled in.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    /// `null` for an option with neither a value nor a default.
    pub(super) values: Values,
    pub(super) nodes: HashMap<String, Vec<NodeId>>,
}

impl Arguments {
    /// The value of the option `name`. Ask for an `Option` if it has no default.
    ///
    /// # Panics
    /// If the entry has no such option, or `T` is not its type. [`Entry::new`](crate::Entry::new)
    /// calls the constructor once, so such a mistake usually shows at once.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> T {
        let value =
            self.values.get(name).unwrap_or_else(|| panic!("the entry has no option {name:?}"));
        T::deserialize(value)
            .unwrap_or_else(|cause| panic!("the option {name:?} has another type: {cause}"))
    }

    /// The nodes that the option `name` lists, in ascending order, if it was given.
    pub fn nodes(&self, name: &str) -> Option<&[NodeId]> {
        self.nodes.get(name).map(Vec::as_slice)
    }

    /// Like [`get`](Self::get), for code that several entries share: `None` if this one lacks the option.
    pub(crate) fn optional<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        self.values.contains_key(name).then(|| self.get(name)).flatten()
    }

    /// The options that have a value.
    pub(super) fn into_values(self) -> impl Iterator<Item = (String, Value)> {
        self.values.into_iter().filter(|(_, value)| !value.is_null())
    }
}
