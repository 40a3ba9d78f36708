//! The examples run, and those of the first release stay as they were released.
//!
//! A program written against a release must keep working. If a released example no longer builds or
//! runs, mend the library and leave the example alone.

use std::path::Path;

use test_support::example;

/// A file under `crates/`, its arguments, and a part of what it prints.
type Example = (&'static str, &'static str, &'static str);

const RELEASED: [Example; 12] = [
    ("bclique/examples/median.rs", "", "simulated: median"),
    ("congest-cluster/examples/processes.rs", "", "the ring weighs"),
    ("congest-core/examples/leader.rs", "", "gossip chose"),
    ("congest-graphs/examples/describe.rs", "", "at hop depth"),
    ("hopsets/examples/landmarks.rs", "", "node 25 lies"),
    ("pram/examples/trade_off.rs", "hub-path:300 40", "hop depth 298"),
    ("scaling/examples/calls.rs", "", "distances: ["),
    ("skeleton/examples/race.rs", "", "rounds"),
    ("sssp-lab/examples/auxiliary.rs", "", "Δ = "),
    ("sssp-lab/examples/node_program.rs", "", "gossip: "),
    ("sssp-lab/examples/skeleton_solver.rs", "", "step 4: solve skeleton"),
    ("sssp-report/examples/replay_and_plots.rs", "", "has the plots"),
];
/// It has a test of its own, so Cargo builds it only as that test.
const RELEASED_WITH_A_TEST: &str = "sssp-cli/examples/own_algorithm.rs";
const LATER: [Example; 1] = [("sssp-lab/examples/own_ports.rs", "", "offers: ")];

#[test]
fn each_example_runs() {
    for (file, arguments, expected) in RELEASED.into_iter().chain(LATER) {
        let (name, folder) = (Path::new(file).file_stem().unwrap(), tempfile::tempdir().unwrap());
        let mut command = example(name.to_str().unwrap());
        let run = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
        assert!(run.status.success(), "{file}: {}", String::from_utf8_lossy(&run.stderr));
        assert!(String::from_utf8_lossy(&run.stdout).contains(expected), "{file}");
    }
}

#[test]
fn the_released_examples_are_unchanged() {
    let files = RELEASED.iter().map(|example| example.0).chain([RELEASED_WITH_A_TEST]);
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let text: String =
        files.map(|file| std::fs::read_to_string(crates.join(file)).unwrap()).collect();
    assert_eq!(
        xxhash_rust::xxh3::xxh3_64(text.replace('\r', "").as_bytes()),
        14_068_485_401_491_382_654
    );
}
