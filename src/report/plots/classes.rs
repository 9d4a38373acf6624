//! The equivalence graph, as an adjacency matrix and as a drawing.

use itertools::Itertools;
use maud::{Markup, html};

use super::canvas::{class_colour, px, svg};
use crate::report::analysis::Class;

const SIDE: f64 = 240.0;
const GRAPH_WIDTH: f64 = 300.0;
const MAX_DRAWN_CLASSES: usize = 30;
const MAX_DRAWN_MEMBERS: usize = 12;

/// A square on the diagonal.
#[derive(Clone, Copy)]
struct Square {
    start: f64,
    side: f64,
}

/// Squares of so many cells each, one after another.
fn squares(sizes: impl Iterator<Item = usize>, mut start: f64, cell: f64) -> Vec<Square> {
    let squares = sizes.map(|size| {
        let square = Square { start, side: size as f64 * cell };
        start += square.side;
        square
    });
    squares.collect()
}

fn rectangle(square: Square, opacity: Option<&str>) -> Markup {
    let [start, side] = [square.start, square.side].map(px);
    html! { rect x=(start) y=(start) width=(side) height=(side) opacity=[opacity] {} }
}

/// A pale square for the class, and on it a dark one for each set of identical functions.
fn class_square(index: usize, class: &Class, whole: Square, cell: f64) -> Markup {
    let identical = squares(class.identical.iter().copied(), whole.start, cell);
    html! {
        g fill=(class_colour(index)) {
            (rectangle(whole, Some("0.35")))
            @for square in identical { @if square.side >= 1.0 { (rectangle(square, None)) } }
        }
    }
}

/// With trees in order of class, the matrix is a row of squares on the diagonal.
pub(in crate::report) fn matrix(classes: &[Class]) -> String {
    let sizes = classes.iter().map(|class| class.members.len());
    let cell = SIDE / sizes.clone().sum::<usize>() as f64;
    let outer = squares(sizes, 1.0, cell);
    let visible = outer.iter().take_while(|square| square.side >= 2.0).count();
    let end = SIDE + 1.0;
    let content = html! {
        rect x="0.5" y="0.5" width=(end) height=(end) fill="none" stroke="#9aa5b1" {}
        @for index in 0..visible { (class_square(index, &classes[index], outer[index], cell)) }
        // Squares too small to see are the diagonal itself.
        @if let Some(start) = outer.get(visible).map(|square| px(square.start)) {
            path d={ "M" (start) " " (start) "L" (end) " " (end) } stroke="#566270" {}
        }
    };
    svg(SIDE + 2.0, SIDE + 2.0, "Adjacency matrix, ordered by class", &content)
}

/// A class as a *clique*: points on a circle, each joined to all others.
struct Clique {
    members: usize,
    drawn: usize,
    radius: f64,
}

impl Clique {
    fn of(members: usize) -> Self {
        let drawn = members.min(MAX_DRAWN_MEMBERS);
        Self { members, drawn, radius: if drawn == 1 { 0.0 } else { 8.0 + 2.6 * drawn as f64 } }
    }

    /// Room for the circle, and for the number below it.
    fn width(&self) -> f64 {
        (2.0 * self.radius + 16.0).max(8.0 * self.members.to_string().len() as f64 + 12.0)
    }

    /// Round trips over the points that together take every edge. They make half as long a path as
    /// single edges would.
    fn tours(&self) -> impl Iterator<Item = Vec<usize>> {
        let count = self.drawn;
        (1..=count / 2).flat_map(move |stride| {
            let length = (1..=count).find(|steps| steps * stride % count == 0).unwrap_or(count);
            (0..count / length)
                .map(move |start| (0..=length).map(|at| (start + at * stride) % count).collect())
        })
    }

    fn draw(&self, left: f64, top: f64, colour: &str) -> Markup {
        let [centre_x, centre_y] = [left + self.width() / 2.0, top + self.radius + 8.0];
        let angles =
            (0..self.drawn).map(|at| std::f64::consts::TAU * at as f64 / self.drawn as f64);
        let points = angles
            .map(|angle| {
                [centre_x + self.radius * angle.sin(), centre_y - self.radius * angle.cos()].map(px)
            })
            .collect_vec();
        let edges = self.tours().map(|tour| {
            let stops = tour.iter().map(|&at| points[at].iter().join(" "));
            format!("M{}", stops.collect_vec().join(" "))
        });
        let edges = edges.collect::<String>();
        let below = px(centre_y + self.radius + 17.0);
        html! {
            g fill=(colour) {
                path d=(edges) stroke=(colour) stroke-opacity="0.5" stroke-width="0.7" {}
                @for [x, y] in points { circle cx=(x) cy=(y) r="3.5" {} }
            }
            text x=(px(centre_x)) y=(below) text-anchor="middle" { (self.members) }
        }
    }
}

/// The cliques in rows, each above its number of members. The largest come first.
pub(in crate::report) fn graph(sizes: &[usize]) -> String {
    let mut left = 0.0;
    let mut top = 0.0;
    let mut row_height = 0.0f64;
    let mut drawings = Vec::new();
    for (index, clique) in sizes.iter().copied().map(Clique::of).enumerate().take(MAX_DRAWN_CLASSES)
    {
        if left + clique.width() > GRAPH_WIDTH {
            left = 0.0;
            top += std::mem::take(&mut row_height);
        }
        drawings.push(clique.draw(left, top, class_colour(index)));
        left += clique.width();
        row_height = row_height.max(2.0 * clique.radius + 32.0);
    }
    let bottom = top + row_height;
    let more = sizes.len().saturating_sub(MAX_DRAWN_CLASSES);
    let content = html! {
        @for drawing in drawings { (drawing) }
        @if more > 0 {
            text x="4" y=(px(bottom + 12.0)) { "and " (more) " smaller or equal classes" }
        }
    };
    svg(GRAPH_WIDTH, bottom + if more > 0 { 18.0 } else { 0.0 }, "Equivalence graph", &content)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tours_take_every_edge() {
        for members in 1..=MAX_DRAWN_MEMBERS {
            let tours = Clique::of(members).tours().collect_vec();
            let edges = tours.iter().flat_map(|tour| tour.windows(2));
            let edges = edges.map(|ends| ends.iter().sorted().collect_vec());
            assert_eq!(edges.unique().count(), members * (members - 1) / 2);
        }
    }
}
