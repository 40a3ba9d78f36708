//! The limits that a shell sets on a process.

use super::*;

fn under(folder: &Folder, limit: &str, arguments: &str) -> Ended {
    folder.in_shell(&format!("ulimit {limit}; exec"), arguments).output().unwrap().into()
}

#[test]
fn a_graph_that_passes_a_limit_on_memory_is_refused_with_its_size() {
    let folder = Folder::new();
    folder.write("wide.gr", "p sp 16000000 1\na 1 2 3\n");
    for (limit, command, size) in [
        ("-v 4194304", "solve --generate grid:40000000", "40000000 nodes"),
        ("-d 4194304", "generate grid:40000000", "40000000 nodes"),
        ("-v 4194304", "sweep --families grid --sizes 9,40000000 -o out", "40000000 nodes"),
        ("-v 4194304", "info --generate path:1000000000", "2000000000 edges"),
        ("-v 400000", "solve --generate star:3000000", "3000000 nodes"),
        ("-v 400000", "solve --generate grid:500000 --algorithm clique-skeleton", "500000 nodes"),
        ("-v 300000", "solve wide.gr", "16000000 nodes"),
    ] {
        let ended = under(&folder, limit, command);
        assert_has(&ended.stderr, &[size, "can be used"]);
        assert_eq!(ended.code, Some(2), "{command}");
    }
    assert_eq!(under(&folder, "-v 400000", "solve roads.csv").stdout, FROM_BERN);
}

#[test]
fn a_limit_on_the_size_of_a_file_leaves_no_draft() {
    let folder = Folder::new();
    for output in ["out.gr", "out.gr.gz"] {
        let ended = under(&folder, "-f 1", &format!("generate grid:1000 -o {output}"));
        assert_has(&ended.stderr, &["can't write"]);
        assert_eq!((ended.code, folder.names()), (Some(2), vec!["roads.csv".into()]));
    }
}

#[test]
fn far_more_processes_than_cores_get_a_warning() {
    let folder = Folder::new();
    let allowed = fs::read_to_string("/proc/self/status").unwrap();
    let allowed = allowed.split("Cpus_allowed_list:").nth(1).unwrap().trim_start();
    let core: String = allowed.chars().take_while(char::is_ascii_digit).collect();
    for (processes, warnings) in [(2, 0), (5, 1)] {
        let command = format!("solve roads.csv --processes {processes}");
        let mut command = folder.in_shell(&format!("exec taskset -c {core}"), &command);
        let ended = Ended::from(command.output().unwrap());
        assert_eq!(ended.stdout, FROM_BERN);
        assert_eq!(ended.stderr.matches("will be slow").count(), warnings);
    }
}
