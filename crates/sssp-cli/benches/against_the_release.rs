//! Whole runs of `sssp solve`, beside those of the first release. The runs take turns, so that a busy
//! machine slows all alike.
//!
//! It builds that release from the repository's history, unless `SSSP_RELEASE` names its binary.
//! Arguments are specs, in place of the usual ones.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const RELEASE: &str = "2f84c1e";
const SPECS: [&str; 5] = [
    "tree-strip:65536",
    "skip-path:65536",
    "tree-path:65536",
    "chord-path:65536",
    "deep-tree:65536",
];
const REPEATS: usize = 5;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::null()).output()?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(format!("{command:?} failed").into())
    }
}

fn released_binary() -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("SSSP_RELEASE") {
        return Ok(path.into());
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(RELEASE);
    let (archive, repository) =
        (folder.join("source.tar"), concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    std::fs::create_dir_all(&folder)?;
    run(Command::new("git")
        .args(["-C", repository, "archive", RELEASE, "--output"])
        .arg(&archive))?;
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&folder))?;
    let build = ["build", "--release", "--package", "sssp-cli", "--target-dir", "target"];
    run(Command::new(env!("CARGO")).args(build).current_dir(&folder))?;
    Ok(folder.join("target/release/sssp"))
}

/// The time that the report gives, which has the layout in it but not the generating of the graph.
fn seconds(binary: &Path, spec: &str, threads: &str) -> Result<f64> {
    let arguments = ["solve", "--generate", spec, "--threads", threads, "--report", "-"];
    Ok(sssp_lab::Report::read(&run(Command::new(binary).args(arguments))?[..])?.seconds)
}

fn main() -> Result<()> {
    let (released, present) = (released_binary()?, Path::new(env!("CARGO_BIN_EXE_sssp")));
    let given: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    println!(
        "adaptive, median of {REPEATS}    release  one thread  × release  two threads  shuffled / ordered"
    );
    for spec in if given.is_empty() { SPECS.map(String::from).to_vec() } else { given } {
        let ordered = format!("{spec},shuffle=0");
        let ways = [
            (&*released, &spec, "1"),
            (present, &spec, "1"),
            (present, &spec, "2"),
            (present, &ordered, "1"),
        ];
        let mut times = ways.map(|_| Vec::new());
        for _ in 0..REPEATS {
            for ((binary, spec, threads), times) in ways.iter().zip(&mut times) {
                times.push(seconds(binary, spec, threads)?);
            }
        }
        let [old, one, two, ordered] =
            times.map(|mut times| *times.select_nth_unstable_by(REPEATS / 2, f64::total_cmp).1);
        let (speed_up, by_threads, by_ids) = (old / one, one / two, one / ordered);
        println!(
            "{spec:22} {old:7.2} s {one:9.2} s {speed_up:10.2} {by_threads:11.2}× {by_ids:19.2}"
        );
    }
    Ok(())
}
