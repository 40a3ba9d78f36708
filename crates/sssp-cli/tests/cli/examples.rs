//! Binaries of a user's own, with an algorithm or a problem that `sssp` lacks.

use super::*;

/// Compares, sweeps and replays, and returns the comparison.
fn study(folder: &Folder, flags: &str, algorithm: &str) -> serde_json::Value {
    folder.run(&format!("compare --generate path:60 --algorithms {algorithm} {flags} -o c.json"));
    let comparison = folder.json("c.json");
    let rows = comparison["rows"].as_array().unwrap();
    assert!(rows.len() == 2 && rows.iter().all(|row| row["agrees"] == true), "{comparison}");

    let graphs = "--families random,grid --sizes 16,36 --seeds 2";
    folder.run(&format!("sweep {graphs} --algorithms {algorithm} {flags} -o out"));
    let runs = sssp_lab::read_runs(folder.path("out/runs.csv")).unwrap();
    assert!(runs.len() == 8 && runs.iter().all(|run| run.agrees == Some(true)));
    let prefix = format!("{}-", runs[0].problem).replace("shortest-paths-", "");
    assert_has(&folder.read(&format!("out/{prefix}rounds-grid.svg")), &[algorithm]);

    folder.run(&format!("replay roads.csv --algorithm {algorithm} {flags} -o run.html"));
    assert!(folder.read("run.html").starts_with("<!doctype html>"));
    comparison
}

#[test]
fn a_short_binary_adds_an_algorithm_and_its_option_to_every_command() {
    assert!(include_str!("../../examples/delta_stepping.rs").lines().count() < 100);
    let folder = Folder::of_example("delta_stepping");
    for command in ["solve", "compare", "sweep", "replay"] {
        let help = folder.run(&format!("{command} --help")).stdout;
        assert_has(&help, &["delta-stepping", "--delta", "The width of a bucket"]);
    }
    assert_has(&folder.run("algorithms").stdout, &["delta-stepping", "Meyer", "bellman-ford"]);

    for (flags, buckets) in [("", 1), ("--delta 50", 3), ("--delta 50 --processes 2", 3)] {
        let solve = format!("solve roads.csv --algorithm delta-stepping {flags} --report r.json");
        assert_eq!(folder.run(&solve).stdout, FROM_BERN);
        assert_eq!(folder.json("r.json")["findings"]["buckets"], buckets);
    }
    folder.fails(2, "solve roads.csv --algorithm delta-stepping --delta 0", "at least 1");
    folder.fails(2, "solve roads.csv --delta 5", "delta-stepping");
    let comparison = study(&folder, "--delta 700", "delta-stepping");
    assert_eq!(comparison["rows"][1]["report"]["parameters"]["delta"], 700);
}

#[test]
fn lubys_independent_set_has_its_own_output_check_and_baseline() {
    let folder = Folder::of_example("luby");
    assert!(!folder.run("replay --help").stdout.contains("bellman-ford"));
    let by_id = folder.run("solve roads.csv --algorithm largest-id").stdout;
    assert_eq!(by_id, "node,in_set\nBern,0\nThun,0\nSpiez,1\nChur,1\n");
    let comparison = study(&folder, "", "luby");
    assert_eq!(comparison["problem"], "maximal-independent-set");
    assert!(comparison["rows"][1]["ratio"].as_f64().unwrap() < 0.8);
    assert_eq!(comparison["baseline"], "largest-id");

    folder.write("apart.csv", "from,to\na,b\nc,d\n");
    folder.fails(2, "solve apart.csv", "luby needs a connected graph");
}

#[test]
fn all_pairs_are_written_in_the_inputs_names_and_units() {
    let folder = Folder::of_example("all_pairs");
    let table = folder.run("solve roads.csv").stdout;
    assert_has(&table, &["node,source,distance\n", "\nSpiez,Chur,237.5\n"]);
    assert_eq!(table.lines().count(), 1 + 2 + 3 + 4 + 1);
    assert!(study(&folder, "", "pipelined")["rows"][1]["ratio"].as_f64().unwrap() < 0.1);
}

#[test]
fn the_catalogue_is_listed_as_json() {
    let listed: serde_json::Value = Folder::new().run("algorithms --json").stdout.parse().unwrap();
    assert_eq!(listed[0]["name"], "bellman-ford");
    assert_eq!(listed[0]["model"], "broadcast");
    assert_eq!(listed.as_array().unwrap().len(), sssp_lab::Catalogue::builtin().entries().len());
}
