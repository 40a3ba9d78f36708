//! `--processes` treats every input, good or bad, as one process does.

use crate::support::Folder;

const ROADS: &str = "from,to,km\nBern,Thun,27.5\nThun,Spiez,10\nBern,Spiez,40\nChur,Davos,58\n";

/// More than a pipe holds.
fn long_list() -> String {
    (1..40_000).map(|node| format!("{} {node} {}\n", node / 3, node % 17)).collect()
}

#[test]
fn files_and_pipes_give_the_distances_of_one_process() {
    let folder = Folder::new();
    let pipes: &[_] = if cfg!(unix) { &["-", "/dev/stdin"] } else { &["-"] };
    for text in [ROADS, &long_list()] {
        folder.write("graph", text);
        let expected = folder.solve("graph").success();
        assert_eq!(folder.solve("graph --processes 3").success(), expected);
        for pipe in pipes {
            let running = folder.start(&format!("{pipe} --processes 3"));
            assert_eq!(running.feed(text).finish().success(), expected);
        }
    }
}

#[test]
fn there_may_be_one_process_or_more_than_nodes() {
    let folder = Folder::new();
    folder.write("graph", "a b 4\nb c 1\n");
    for algorithm in ["adaptive", "dijkstra-skeleton", "clique-skeleton"] {
        for processes in [1, 5] {
            let arguments = format!("graph --algorithm {algorithm} --processes {processes}");
            let tree = folder.solve(&arguments).success();
            assert_eq!(tree, "node,distance,parent\na,0,\nb,4,a\nc,5,b\n");
        }
    }
}

#[test]
fn a_failure_has_the_message_and_exit_code_of_one_process() {
    let (folder, bad_list) = (Folder::new(), long_list() + "7 8 -1\n" + &long_list());
    folder.write("bad", &bad_list);
    folder.write("roads", ROADS);
    let cases = [
        ("bad", 2),
        ("-", 2),
        ("missing", 2),
        (".", 2),
        ("roads --source Rome", 2),
        ("roads --output missing/out.csv", 2),
        ("roads --algorithm dijkstra-skeleton --skeleton missing", 2),
        ("--generate grid:100 --max-rounds 57 --output out.csv", 1),
        ("--generate grid:100 --bandwidth 1 --max-rounds 99 --transcript log", 1),
    ];
    for (arguments, code) in cases {
        let solve = |way| folder.start(&format!("{arguments} {way}")).feed(&bad_list).finish();
        let expected = solve("");
        expected.assert_error(code, "");
        assert_eq!(solve("--processes 3"), expected, "{arguments}");
        assert_eq!(folder.files().len(), 2, "{arguments}");
    }
}

#[test]
fn flags_that_make_no_sense_together_are_usage_errors() {
    let cases = [
        ("--algorithm pram --processes 2", "--processes is not used by pram"),
        ("--algorithm pram --hosts hosts --rank 0", "--hosts is not used by pram"),
        ("--processes 0", "1..=64"),
        ("--processes 2 --hosts hosts --rank 0", "cannot be used with"),
        ("--processes 2 --rank 0", "cannot be used with"),
        ("--hosts hosts", "--rank"),
        ("--rank 1", "--hosts"),
        ("--peer-timeout 5", "--processes"),
        ("--processes 2 --peer-timeout 0", "above 0"),
        ("--hosts missing --rank 0", "missing: "),
        ("--hosts hosts --rank 2", "there is no rank 2"),
    ];
    let folder = Folder::new();
    folder.list_hosts(2);
    for (flags, expected) in cases {
        let ended = folder.solve(&format!("--generate path:5 {flags}"));
        assert_eq!(ended.status.code(), Some(2), "{flags}");
        assert!(ended.stderr.contains(expected), "{flags}: {}", ended.stderr);
    }
}
