//! What a file's name asks for, and what is written.

use std::io::Read;

use super::*;

fn unzipped(folder: &Folder, name: &str) -> String {
    let mut text = String::new();
    let file = fs::File::open(folder.path(name)).unwrap();
    flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    text
}

#[test]
fn every_output_can_be_gzip_and_every_table_tsv() {
    let folder = Folder::new();
    let ended =
        folder.run("solve roads.csv -o d.tsv.gz --report r.json.GZ --transcript t.jsonl.gz");
    assert!(!ended.stderr.contains("warning"), "{}", ended.stderr);
    assert_eq!(unzipped(&folder, "d.tsv.gz"), FROM_BERN.replace(',', "\t"));
    assert_has(&unzipped(&folder, "r.json.GZ"), &["\"rounds\""]);
    assert_eq!(
        unzipped(&folder, "t.jsonl.gz"),
        folder.run("solve roads.csv --transcript -").stdout
    );

    folder.run("compare roads.csv --algorithms adaptive -o c.tsv.gz");
    assert_has(&unzipped(&folder, "c.tsv.gz"), &["\trounds\t", "adaptive\t"]);
    folder.run("generate grid:9 -o g.tsv.gz");
    assert!(unzipped(&folder, "g.tsv.gz").starts_with("source\ttarget\tweight\n"));
    assert_eq!(folder.run("solve g.tsv.gz").stdout, folder.run("solve --generate grid:9").stdout);

    let table =
        Folder::of_example("luby").run("solve roads.csv --algorithm luby --output-format tsv");
    assert!(table.stdout.starts_with("node\t") && !table.stdout.contains(','), "{}", table.stdout);
}

#[test]
fn a_name_that_promises_another_format_is_told_what_was_written() {
    let folder = Folder::new();
    for (command, said) in [
        ("generate grid:9 -o x.mtx", "x.mtx is written as DIMACS"),
        ("generate grid:9 -o x.gml.gz", "as DIMACS, in gzip"),
        ("solve roads.csv -o x.xlsx", "x.xlsx is written as CSV"),
        ("solve roads.csv -o x.csv.xz", "not as .xz"),
        ("solve roads.csv --report x.csv", "x.csv is written as JSON"),
        ("compare roads.csv --algorithms adaptive -o x.md", "as a plain table"),
        ("replay roads.csv -o x.pdf", "x.pdf is written as HTML"),
    ] {
        assert_has(&folder.run(command).stderr, &[said]);
    }
    for name in ["x", "x.txt", "x.2", "x.CSV"] {
        assert!(!folder.run(&format!("solve roads.csv -o {name}")).stderr.contains("written as"));
    }
}

#[test]
fn dot_keeps_ids_as_they_are_and_weighs_the_edges() {
    let folder = Folder::new();
    folder.write("firms.csv", "from,to,km\nA&B,<C>,2.5\n");
    let dot = folder.run("solve firms.csv --output-format dot").stdout;
    assert_has(&dot, &["\"A&B\" -> \"<C>\" [", "weight=2.5"]);
}
