use super::*;

#[test]
fn a_generated_file_is_the_graph_of_its_spec() {
    let folder = Folder::new();
    let direct = folder.run("solve --generate skip-path:30:5").stdout;
    folder.write("piped.gr", &folder.run("generate skip-path:30:5").stdout);
    folder.run("generate skip-path:30:5 -o g.graphml");
    assert!(
        folder.read("piped.gr").starts_with("p sp 30 ")
            && folder.read("g.graphml").starts_with('<')
    );
    for file in ["piped.gr", "g.graphml"] {
        assert_eq!(folder.run(&format!("solve {file}")).stdout, direct, "{file}");
    }
    assert!(folder.run("generate path:2 --output-format csv").stdout.starts_with("source,target"));
}

#[test]
fn info_measures_the_graph() {
    let folder = Folder::new();
    let text = folder.run("info roads.csv").stdout;
    assert_has(
        &text,
        &["km", "weights    10 to 200", "3 nodes, of 4", "diameter   2", "hop depth  2"],
    );
    let json = folder.run("info --generate layered:99,depth=50 --json").stdout;
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["hop_depth"], 50);
}

#[test]
fn compare_writes_a_table_csv_or_json() {
    let folder = Folder::new();
    let table = folder.run("compare roads.csv --epsilon 0.5").stdout;
    assert_eq!(table.matches("agrees").count(), 7, "{table}");
    assert_has(&table, &["× bellman-ford", " 1.00 ", "within ε = 0.5"]);

    folder.run("compare --generate hub-path:2000 --algorithms adaptive,adaptive -o c.json");
    let rows = folder.json("c.json")["rows"].take();
    assert!(rows[1]["ratio"].as_f64().unwrap() < 0.5 && rows.get(2).is_none());
    folder.run("compare roads.csv --bandwidth 1 -o c.tex");
    assert_has(
        &folder.read("c.tex"),
        &["collect & plain & ", "elkin & broadcast & not applicable", "16 bits"],
    );
    folder.run("compare roads.csv -o c.csv");
    assert!(folder.read("c.csv").starts_with("algorithm,status,rounds,"));
}

#[test]
fn compare_goes_on_past_a_limit_and_exits_1_for_a_failure() {
    let folder = Folder::new();
    let flags = "--algorithms dijkstra-skeleton,adaptive --constants paper --time-limit 0.2";
    let table = folder.run(&format!("compare --generate tree-path:3000 {flags}")).stdout;
    let rows: Vec<_> = table.lines().rev().collect();
    assert_has(rows[1], &["dijkstra-skeleton", "stopped: out of time"]);
    assert!(rows[0].starts_with("adaptive"));

    let hopeless = folder.exits(1, &format!("compare --generate ring:20 {HOPELESS}"));
    assert_has(&hopeless.stdout, &["failed: "]);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let folder = Folder::new();
    for command in ["", "solve", "compare", "sweep", "generate", "info"] {
        assert_has(&folder.run(&format!("{command} --help")).stdout, &["Examples:\n  sssp "]);
    }
    assert_has(&folder.run("help generate").stdout, &["lower-bound", "diameter:"]);
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&folder.run(&format!("completions {shell}")).stdout, &["inner-hops", "pram"]);
    }
}

#[test]
fn replay_writes_a_page_or_says_what_to_do() {
    let folder = Folder::new();
    folder.run("replay roads.csv --output run.html");
    let page = folder.read("run.html");
    assert_has(&page, &["<canvas"]);
    folder.run("replay roads.csv --source Chur --output other.html");
    assert_ne!(folder.read("other.html"), page);

    folder.fails(2, "replay --generate grid:100 --max-events 50 --output run.html", "--max-events");
    assert_eq!(folder.read("run.html"), page);
}

#[test]
fn an_algorithm_for_undirected_graphs_refuses_a_directed_one_and_fails_no_comparison() {
    let folder = Folder::new();
    folder.fails(2, "solve roads.csv --algorithm elkin", "elkin needs an undirected graph");
    folder.fails(2, "solve roads.csv --algorithm elkin --processes 2", "needs an undirected graph");
    folder.run("solve roads.csv --algorithm elkin --undirected");
    let table = folder.run("compare roads.csv").stdout;
    let row = |name| table.lines().find(|line| line.starts_with(name)).unwrap();
    assert_has(row("elkin"), &["broadcast", "not applicable"]);
    assert_has(row("collect"), &["plain", "agrees"]);
    folder.run("sweep --families skip-path,ring --sizes 20 --seeds 1 --algorithms elkin -o out");
    assert_has(&folder.read("out/runs.csv"), &["not-applicable", "finished"]);
}

#[test]
fn a_stored_transcript_makes_a_page_with_or_without_its_graph() {
    let folder = Folder::new();
    folder.run("solve roads.csv --source Thun --transcript t.jsonl.gz --algorithm clique-skeleton");
    let alone = folder.run("replay --transcript t.jsonl.gz -o alone.html");
    assert!(!alone.stderr.contains("warning"), "{}", alone.stderr);
    let with_graph = folder.run("replay roads.csv --transcript t.jsonl.gz --seed 4 -o with.html");
    assert_has(&with_graph.stderr, &["--seed is not used"]);
    assert!(folder.read("alone.html") == folder.read("with.html"));

    folder.write("empty.jsonl", "");
    for (arguments, cause) in [
        ("roads.csv --reverse --transcript t.jsonl.gz", "edges differ"),
        ("--generate path:9 --transcript t.jsonl.gz", "the run had 4 nodes"),
        ("--transcript roads.csv", "roads.csv: line 1"),
        ("--transcript empty.jsonl", "it is empty"),
        ("--transcript none.jsonl", "none.jsonl"),
        ("--transcript t.jsonl.gz --max-events 9", "--max-events"),
        ("", "--transcript"),
    ] {
        folder.fails(2, &format!("replay {arguments} -o page.html"), cause);
    }
}
