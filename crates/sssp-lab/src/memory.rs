//! How much memory this process may use.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use congest_core::{Graph, Share};
use congest_graphs::{Footprint, NamedGraph, Spec};
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use crate::{Error, Result};

/// What the engine and the answer take at each node, whatever the algorithm.
const RUN_NODE_BYTES: u64 = 128;

/// The bytes that this process may use: the least of the machine's memory, the limits of its control
/// groups, and what was left of its limits on address space and data at the first call.
pub fn usable_memory() -> u64 {
    static BYTES: LazyLock<u64> = LazyLock::new(|| {
        let ram = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
        let machine = Some(System::new_with_specifics(ram).total_memory()).filter(|&it| it > 0);
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let limits = [machine, group_limit(&groups, Path::new("/sys/fs/cgroup")), own_limit()];
        limits.into_iter().flatten().min().unwrap_or(u64::MAX)
    });
    *BYTES
}

/// Generates one process's share of a graph, unless it needs more than the [`usable_memory`].
pub fn generate(spec: &Spec, share: Share) -> Result<NamedGraph> {
    check_spec(spec, share)?;
    Ok(spec.generate_share(share)?)
}

pub(crate) fn check_spec(spec: &Spec, share: Share) -> Result<()> {
    spec.check()?;
    check(spec.footprint(share.processes()), spec)
}

/// Refuses a run of an `algorithm` that takes `node_bytes` of its own at each node.
pub(crate) fn check_run(graph: &Graph, algorithm: &str, node_bytes: u64) -> Result<()> {
    let (size, processes) = (graph.size(), graph.share().processes() as u64);
    let need = Footprint::of_loading(size.nodes as u64 / processes, size.edges / processes);
    check(need.plus_for_each_node(RUN_NODE_BYTES + node_bytes), algorithm)
}

fn check(need: Footprint, subject: impl ToString) -> Result<()> {
    need.check(usable_memory())
        .map_err(|cause| Error::TooLarge { subject: subject.to_string(), cause })
}

/// The least limit of the control `groups`, of either version, and of all the groups above them.
fn group_limit(groups: &str, mount: &Path) -> Option<u64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (mount.to_path_buf(), "memory.max"),
            _ if controllers.split(',').any(|it| it == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read =
            |it: &Path| fs::read_to_string(root.join(it).join(file)).ok()?.trim().parse().ok();
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(of_line).min()
}

/// What `ulimit -v` and `ulimit -d` leave.
#[cfg(unix)]
fn own_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let used = |key: &str| {
        let kib = status.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next();
        Some(kib?.parse::<u64>().ok()? << 10)
    };
    let left =
        |(resource, key)| Some(getrlimit(resource).current?.saturating_sub(used(key).unwrap_or(0)));
    [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")].into_iter().filter_map(left).min()
}

#[cfg(not(unix))]
fn own_limit() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_on_the_way_to_the_root_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("jobs/7/step/memory.max", "max\n"),
            ("jobs/7/memory.max", "4000\n"),
            ("jobs/memory.max", "9000\n"),
            ("jobs/8/memory.max", "5\n"),
            ("memory/old/memory.limit_in_bytes", "3000\n"),
        ] {
            let file = mount.path().join(file);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, limit).unwrap();
        }
        let limit = |groups| group_limit(groups, mount.path());
        assert_eq!(limit("0::/jobs/7/step\n"), Some(4000));
        assert_eq!(limit("5:cpu:/jobs/8\n4:memory,pids:/old/hidden\n0::/jobs\n"), Some(3000));
        assert_eq!(limit("0::/\n"), None);
    }
}
