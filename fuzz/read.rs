//! Any bytes are a graph or an error, and a graph survives being written and read again.

#![no_main]

use congest_graphs::write::{self, GraphFormat, NameStyle};
use congest_graphs::{Format, ReadOptions, read};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    // The last byte chooses the options, so that a graph file is a seed as it stands.
    let choice = usize::from(file.last().map_or(0, |byte| byte ^ b'\n'));
    let mut options = ReadOptions::default();
    options.memory_limit = Some(1 << 24);
    options.format = (choice & 15).checked_sub(1).and_then(|it| Format::ALL.get(it).copied());
    options.weight = [None, Some("3"), Some("none"), Some("cost")][choice >> 4 & 3].map(Into::into);
    options.names = (choice & 64 != 0).then(|| "label".into());
    options.undirected = choice & 128 != 0;
    let Ok(named) = read(file, "input", &options) else { return };
    named.direction_hint_from(named.default_source);

    let mut copy = Vec::new();
    write::graph(&mut copy, &named, GraphFormat::Dimacs, NameStyle::Raw).unwrap();
    let again = read(&copy[..], "copy.gr", &ReadOptions::default()).unwrap();
    assert!(
        again
            .graph
            .edges()
            .map(|it| (it.from, it.to))
            .eq(named.graph.edges().map(|it| (it.from, it.to)))
    );
});
