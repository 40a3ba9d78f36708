//! How many messages each link has carried, for the congestion.

use crate::graph::Links;

/// A link's count is its sender's plus its own.
pub(crate) struct Traffic {
    /// For each owned node, the messages that crossed all its links. The background may correct a
    /// count before the foreground has added its part, so it is signed.
    pub by_node: Vec<i64>,
    /// Empty until a node sends to one neighbour.
    by_port: Vec<u64>,
}

impl Traffic {
    pub fn new(nodes: usize) -> Self {
        Self { by_node: vec![0; nodes], by_port: Vec::new() }
    }

    /// Adds messages that crossed single ports of `links`.
    pub fn add_to_ports(&mut self, links: &Links, messages: impl Iterator<Item = (u32, u64)>) {
        for (port, count) in messages {
            self.by_port.resize(links.targets.len(), 0);
            self.by_port[port as usize] += count;
        }
    }

    /// The most messages that an owned node has sent over one of its `links`.
    pub fn congestion(&self, links: &Links) -> u64 {
        let busiest = |(row, common): (usize, &i64)| {
            let ports = Some(links.ports(row)).filter(|ports| !ports.is_empty())?;
            Some(
                *common as u64
                    + self.by_port.get(ports).and_then(|own| own.iter().max()).unwrap_or(&0),
            )
        };
        self.by_node.iter().enumerate().filter_map(busiest).max().unwrap_or(0)
    }
}
