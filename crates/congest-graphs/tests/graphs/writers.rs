//! Shortest-path trees as files.

use congest_core::NodeId;
use congest_graphs::Names;
use congest_graphs::write::{self, NameStyle, Tree, TreeFormat};

use crate::*;

fn tree(format: TreeFormat, style: NameStyle) -> String {
    let names: Names = ["=SUM(A1)", "<\"b\", c>", "-7"].into_iter().collect();
    let (distances, parents) = (&[Some(0), Some(250), None], &[None, Some(NodeId(0)), None]);
    let mut file = Vec::new();
    write::tree(&mut file, Tree { names: &names, decimals: 2, distances, parents }, format, style)
        .unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn a_formula_stays_text_in_csv_unless_raw() {
    let safe = "node,distance,parent\n'=SUM(A1),0,\n\"<\"\"b\"\", c>\",2.5,'=SUM(A1)\n-7,inf,\n";
    assert_eq!(tree(TreeFormat::Csv, NameStyle::Safe), safe);
    assert_eq!(tree(TreeFormat::Csv, NameStyle::Raw), safe.replace('\'', ""));
}

#[test]
fn dot_and_graphml_hold_the_reached_nodes() {
    let dot = tree(TreeFormat::Dot, NameStyle::Safe);
    assert!(
        dot.contains(r#""=SUM(A1)" -> "<\"b\", c>" [label="2.5", weight=2.5];"#)
            && !dot.contains("-7"),
        "{dot}"
    );
    let read_back = load(tree(TreeFormat::GraphMl, NameStyle::Safe));
    assert_eq!((edges(&read_back), read_back.names.len()), ("=SUM(A1)><\"b\", c>=2.5".into(), 2));
}
