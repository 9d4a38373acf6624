//! A table of an S-box as a heat map.

use base64::prelude::{BASE64_STANDARD, Engine};
use itertools::{Itertools, iproduct};
use maud::{Markup, html};

use super::canvas::{GRID, INK, legend, px, svg};
use crate::error::{Error, ErrorKind, Result};
use crate::sbox::Grid;

const SIDE: f64 = 320.0;
const LEFT: f64 = 44.0;
const TOP: f64 = 36.0;
/// With more rows or columns, a cell stands for several entries and shows the largest.
const MAX_CELLS: usize = 256;
/// Up to here each cell has room for its number.
const MAX_NUMBERED: usize = 16;

type Colour = [u8; 3];
const POSITIVE: Colour = [0x21, 0x66, 0xac];
const NEGATIVE: Colour = [0xd6, 0x73, 0x1a];
const TRIVIAL: Colour = [0xc8, 0xc8, 0xc8];

struct Heat<'a> {
    grid: &'a Grid,
    rows: usize,
    /// The largest magnitude that is not trivial.
    most: u32,
}

fn css([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Heat<'_> {
    /// `None` for a trivial entry.
    fn entry(&self, row: usize, column: usize) -> Option<i32> {
        (!self.grid.kind.is_trivial(row, column))
            .then(|| self.grid.entries[row * self.grid.columns + column])
    }

    fn colour(&self, entry: Option<i32>) -> Colour {
        let Some(entry) = entry else { return TRIVIAL };
        let full = if entry < 0 { NEGATIVE } else { POSITIVE };
        full.map(|part| {
            255 - (u64::from(255 - part) * u64::from(entry.unsigned_abs()) / u64::from(self.most))
                as u8
        })
    }

    fn numbered_cells(&self) -> Markup {
        let [width, height] = [self.grid.columns, self.rows].map(|count| SIDE / count as f64);
        html! {
            @for (row, entries) in self.grid.rows().enumerate() {
                @for (column, &entry) in entries.iter().enumerate().filter(|(_, it)| **it != 0) {
                    @let [x, y] = [LEFT + width * column as f64, TOP + height * row as f64];
                    @let shown = self.entry(row, column);
                    @let is_dark = shown.is_some_and(|it| 3 * it.unsigned_abs() > 2 * self.most);
                    rect x=(x) y=(y) width=(width) height=(height) fill=(css(self.colour(shown))) {}
                    text x=(px(x + width / 2.0)) y=(px(y + height / 2.0 + 3.5)) font-size="10"
                        text-anchor="middle" fill=(if is_dark { "#fff" } else { INK }) { (entry) }
                }
            }
        }
    }

    /// A shape for each of 65,536 cells would make a page of megabytes.
    fn png(&self) -> std::result::Result<Vec<u8>, png::EncodingError> {
        let [height, width] = [self.rows, self.grid.columns].map(|count| count.min(MAX_CELLS));
        let [down, across] = [self.rows / height, self.grid.columns / width];
        let pixels = iproduct!(0..height, 0..width).flat_map(|(y, x)| {
            let places = iproduct!(y * down..(y + 1) * down, x * across..(x + 1) * across);
            let entries = places.filter_map(|(row, column)| self.entry(row, column));
            self.colour(entries.max_by_key(|entry| entry.abs()))
        });
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.write_header()?.write_image_data(&pixels.collect_vec())?;
        Ok(bytes)
    }

    fn cells(&self) -> Result<Markup> {
        if self.rows.max(self.grid.columns) <= MAX_NUMBERED {
            return Ok(self.numbered_cells());
        }
        let bytes = self.png().map_err(|cause| Error::caused_by(ErrorKind::Internal, cause))?;
        Ok(html! {
            image x=(LEFT) y=(TOP) width=(SIDE) height=(SIDE) preserveAspectRatio="none"
                style="image-rendering:pixelated"
                href={ "data:image/png;base64," (BASE64_STANDARD.encode(bytes)) } {}
        })
    }

    fn axes(&self) -> Markup {
        let index = self.grid.kind.index();
        let marks = |count: usize| {
            let step = if count <= MAX_NUMBERED { 1 } else { count / 8 };
            (0..count)
                .step_by(step)
                .map(move |at| (at, px(SIDE * (at as f64 + 0.5) / count as f64)))
        };
        let middle = TOP + SIDE / 2.0;
        html! {
            text x=(LEFT + SIDE / 2.0) y="13" text-anchor="middle" { "output " (index) ", in hex" }
            text transform={ "translate(12 " (middle) ") rotate(-90)" }
                text-anchor="middle" { "input " (index) }
            g font-size="10" {
                @for (at, x) in marks(self.grid.columns) {
                    text x=(LEFT + x) y=(TOP - 5.0) text-anchor="middle" { (format!("{at:x}")) }
                }
                @for (at, y) in marks(self.rows) {
                    text x=(LEFT - 5.0) y=(px(TOP + y + 3.5))
                        text-anchor="end" { (format!("{at:x}")) }
                }
            }
            rect x=(LEFT) y=(TOP) width=(SIDE) height=(SIDE) fill="none" stroke=(GRID) {}
        }
    }
}

pub(in crate::report) fn heat_map(grid: &Grid) -> Result<String> {
    let heat = Heat { grid, rows: grid.rows().len(), most: grid.magnitudes().fold(1, u32::max) };
    let below = TOP + SIDE + 10.0;
    let content = html! {
        (heat.cells()?)
        (heat.axes())
        (legend(LEFT, below, &css(POSITIVE), &heat.most.to_string()))
        @if grid.entries.iter().any(|&entry| entry < 0) {
            (legend(LEFT + 70.0, below, &css(NEGATIVE), &format!("-{}", heat.most)))
        }
    };
    Ok(svg(LEFT + SIDE + 8.0, below + 18.0, grid.kind.title(), &content))
}
