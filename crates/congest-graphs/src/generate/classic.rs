//! The textbook families. All their edges are light, and go both ways.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::canvas::{Canvas, scale_down};
use super::key::Shape;

pub(super) fn path(canvas: &mut Canvas, _: &Shape) {
    canvas.strip(canvas.nodes, 1);
}

pub(super) fn ring(canvas: &mut Canvas, _: &Shape) {
    canvas.strip(canvas.nodes, 1);
    canvas.light_link(canvas.nodes - 1, 0);
}

pub(super) fn star(canvas: &mut Canvas, _: &Shape) {
    (1..canvas.nodes).for_each(|leaf| canvas.light_link(0, leaf));
}

pub(super) fn grid(canvas: &mut Canvas, shape: &Shape) {
    canvas.strip(canvas.nodes, shape.value("width"));
}

/// A random recursive tree, which keeps the graph connected, and then uniformly random links.
pub(super) fn random(canvas: &mut Canvas, shape: &Shape) {
    let nodes = canvas.nodes;
    for node in 1..nodes {
        let parent = canvas.between(0, node - 1);
        canvas.light_link(parent, node);
    }
    for _ in nodes - 1..nodes * shape.value("degree") / 2 {
        let one = canvas.between(0, nodes - 1);
        let other = (one + canvas.between(1, nodes - 1)) % nodes;
        canvas.light_link(one, other);
    }
}

/// Random points in a square, linked when near. Integer arithmetic keeps it portable.
pub(super) fn geometric(canvas: &mut Canvas, shape: &Shape) {
    const SIDE: u64 = 1 << 30;
    // A disc of this radius holds `degree` points on average; 355/113 stands for π.
    let area =
        u128::from(SIDE * SIDE) * u128::from(shape.value("degree")) / u128::from(canvas.nodes);
    let radius = ((area * 113 / 355).isqrt() as u64).max(1);
    let cell = |(x, y): (u32, u32)| (u64::from(y) / radius, u64::from(x) / radius);

    // The source is the centre, where it is least likely to be cut off.
    let centre = (SIDE as u32 / 2, SIDE as u32 / 2);
    let mut points = vec![centre];
    for _ in 1..canvas.nodes {
        points.push((canvas.between(0, SIDE - 1) as u32, canvas.between(0, SIDE - 1) as u32));
    }
    points.sort_unstable_by_key(|&point| (cell(point), point));
    let source = points.iter().position(|&point| point == centre).unwrap_or(0);
    let id = |place: usize| ((place + points.len() - source) % points.len()) as u64;

    let (mut below, mut below_end, mut beside_end) = (0, 0, 0);
    for (place, &point) in points.iter().enumerate() {
        let (row, column) = cell(point);
        let advance = |cursor: &mut usize, to| {
            *cursor += points[*cursor..].iter().take_while(|&&other| cell(other) < to).count();
        };
        advance(&mut beside_end, (row, column + 2));
        advance(&mut below, (row + 1, column.saturating_sub(1)));
        advance(&mut below_end, (row + 1, column + 2));
        for other in (place + 1..beside_end).chain(below..below_end) {
            let (dx, dy) = (point.0.abs_diff(points[other].0), point.1.abs_diff(points[other].1));
            let squared = u64::from(dx).pow(2) + u64::from(dy).pow(2);
            if squared < radius.saturating_mul(radius) {
                let spread = u128::from(canvas.max - canvas.min + 1) * u128::from(squared.isqrt());
                canvas.link(
                    id(place),
                    id(other),
                    canvas.min + (spread / u128::from(radius)) as u64,
                );
            }
        }
    }
}

/// Barabási and Albert's model, by Sanders and Schulz's method: a link's far end copies a random
/// earlier end, which is recomputed from a hash, so no list of ends is kept.
pub(super) fn preferential(canvas: &mut Canvas, shape: &Shape) {
    let (links, seed) = (shape.value("links"), canvas.between(0, u64::MAX));
    let owner = |link: u64| link / links + 1;
    let far_end = |mut link: u64| loop {
        // Only the links of earlier nodes count, so there are no self-loops.
        let earlier = link - link % links;
        if earlier == 0 {
            return 0;
        }
        let end = scale_down(xxh3_64_with_seed(&link.to_le_bytes(), seed), u128::from(2 * earlier));
        link = end / 2;
        if end.is_multiple_of(2) {
            return owner(link);
        }
    };
    for link in 0..(canvas.nodes - 1) * links {
        canvas.light_link(owner(link), far_end(link));
    }
}
