//! Graphs that are built from edges in memory.

use congest_core::NodeId;
use congest_graphs::{GraphBuilder, NamedGraph, Names, ReadErrorKind, Weight};

use crate::{edges, load};

fn path(weights: &[f64], decimals: Option<u32>) -> Result<NamedGraph, ReadErrorKind> {
    let mut builder = GraphBuilder::default();
    for (from, &weight) in (0..).zip(weights) {
        builder.add(NodeId(from), NodeId(from + 1), weight.try_into()?);
    }
    builder.finish(Names::numbered(0, weights.len() + 1), decimals)
}

#[test]
fn a_float_is_its_shortest_decimal_as_in_a_file() {
    let built = path(&[0.1, 2.5e-7, 30.0, -0.0], None).unwrap();
    assert_eq!(edges(&built), edges(&load("0 1 0.1\n1 2 0.00000025\n2 3 30\n3 4 0\n")));
    assert!(!built.weights_rounded && built.warnings.is_empty());
}

#[test]
fn an_infinite_weight_leaves_the_edge_out() {
    assert_eq!(edges(&path(&[1.0, f64::INFINITY], None).unwrap()), "0>1=1");
}

#[test]
fn rounding_is_reported() {
    for (weights, asked) in [([1e12, 1.0 / 3.0], None), ([1.0, 0.25], Some(1))] {
        let built = path(&weights, asked).unwrap();
        assert!(built.weights_rounded && built.warnings[0].contains("rounded"));
    }
    assert!(path(&[1.0, f64::MIN_POSITIVE], None).unwrap().weights_rounded);
}

#[test]
fn weights_that_differ_only_in_scale_have_different_digests() {
    assert_ne!(path(&[15.0], None).unwrap().digest, path(&[1.5], None).unwrap().digest);
}

#[test]
fn bad_weights_and_ends_are_refused() {
    let fault = |weight| path(&[weight], None).unwrap_err().to_string();
    assert!(fault(-2.5).contains("-2.5 is negative"));
    assert!(fault(f64::NAN).contains("not a finite number"));
    assert!(fault(f64::MAX).contains("too large") && fault(4e18).contains("too large"));
    assert!("heavy".parse::<Weight>().is_err());

    let mut builder = GraphBuilder::default();
    builder.add(NodeId(0), NodeId(2), 1.into());
    assert!(builder.finish(Names::numbered(0, 2), None).is_err());
}
