//! The equivalence graph, as an adjacency matrix and as a drawing.

use itertools::Itertools;
use maud::html;
use petgraph::visit::EdgeRef;

use super::{class_colour, px, svg};
use crate::equiv::graph::equivalence_graph;
use crate::report::analysis::Class;

const SIDE: f64 = 240.0;
const MAX_DRAWN_CLASSES: usize = 30;
const MAX_DRAWN_MEMBERS: usize = 12;

/// With trees in order of class, the matrix is a row of squares on the diagonal.
pub(in crate::report) fn matrix(classes: &[Class]) -> String {
    let cell = SIDE / classes.iter().map(|class| class.members.len()).sum::<usize>() as f64;
    let squares = |sizes: Vec<usize>, from: f64| {
        let placed = sizes.into_iter().scan(from, |next, size| {
            Some((std::mem::replace(next, *next + size as f64 * cell), size as f64 * cell))
        });
        placed.collect_vec()
    };
    let outer = squares(classes.iter().map(|class| class.members.len()).collect(), 1.0);
    let visible = outer.iter().take_while(|(_, side)| *side >= 2.0).count();
    let content = html! {
        rect x="0.5" y="0.5" width=(SIDE + 1.0) height=(SIDE + 1.0) fill="none" stroke="#9aa5b1" {}
        @for (index, &(start, side)) in outer.iter().enumerate().take(visible) {
            g fill=(class_colour(index)) {
                rect x=(px(start)) y=(px(start)) width=(px(side)) height=(px(side)) opacity="0.35" {}
                @for (start, side) in squares(classes[index].identical.clone(), start).into_iter().filter(|(_, side)| *side >= 1.0) {
                    rect x=(px(start)) y=(px(start)) width=(px(side)) height=(px(side)) {}
                }
            }
        }
        // Squares too small to see are the diagonal itself.
        @if let Some(&(start, _)) = outer.get(visible) {
            path d={ "M" (px(start)) " " (px(start)) "L" (SIDE + 1.0) " " (SIDE + 1.0) } stroke="#566270" {}
        }
    };
    svg(SIDE + 2.0, SIDE + 2.0, "Adjacency matrix, ordered by class", &content)
}

/// Each class is a clique, drawn on a circle above its number of trees.
pub(in crate::report) fn graph(classes: &[Class]) -> String {
    const WIDTH: f64 = 300.0;
    let (mut x, mut y, mut row_height) = (0.0, 0.0, 0.0f64);
    let mut groups = Vec::new();
    for (index, class) in classes.iter().enumerate().take(MAX_DRAWN_CLASSES) {
        let count = class.members.len().min(MAX_DRAWN_MEMBERS);
        let radius = if count == 1 { 0.0 } else { 8.0 + 2.6 * count as f64 };
        let side =
            (2.0 * radius + 16.0).max(8.0 * class.members.len().to_string().len() as f64 + 12.0);
        if x + side > WIDTH {
            (x, y, row_height) = (0.0, y + row_height, 0.0);
        }
        let (centre_x, centre_y) = (x + side / 2.0, y + radius + 8.0);
        let point = |node: usize| {
            let (sin, cos) = (std::f64::consts::TAU * node as f64 / count as f64).sin_cos();
            (px(centre_x + radius * sin), px(centre_y - radius * cos))
        };
        let clique = equivalence_graph(&[&(0..count).collect_vec()]);
        let edges = clique
            .edge_references()
            .map(|edge| (point(edge.source().index()), point(edge.target().index())));
        let path = edges.map(|((x1, y1), (x2, y2))| format!("M{x1} {y1} {x2} {y2}")).join("");
        groups.push(html! {
            g fill=(class_colour(index)) {
                path d=(path) stroke=(class_colour(index)) stroke-opacity="0.5" stroke-width="0.7" {}
                @for (x, y) in (0..count).map(point) { circle cx=(x) cy=(y) r="3.5" {} }
            }
            text x=(px(centre_x)) y=(px(centre_y + radius + 17.0)) text-anchor="middle" { (class.members.len()) }
        });
        (x, row_height) = (x + side, row_height.max(2.0 * radius + 32.0));
    }
    let more = classes.len().saturating_sub(MAX_DRAWN_CLASSES);
    let content = html! {
        @for group in groups { (group) }
        @if more > 0 { text x="4" y=(px(y + row_height + 12.0)) { "and " (more) " smaller or equal classes" } }
    };
    svg(WIDTH, y + row_height + if more > 0 { 18.0 } else { 0.0 }, "Equivalence graph", &content)
}
