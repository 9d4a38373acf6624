//! Elimination among tens of thousands of vectors, by the method of the four Russians.
//!
//! The vectors are taken a *panel* at a time, and plain elimination finds the panel's pivots. All
//! later vectors must then be reduced by those. For every five pivots a table holds all 32 sums, so
//! one addition does the work of five.

use fearless_simd::dispatch;
use itertools::Itertools;

use super::span::Span;
use super::wide::{BLOCK_BITS, Block, Wide, sum};
use crate::boolean::kernel::level;
use crate::control::checkpoint;

const PIVOTS_PER_TABLE: usize = 5;
/// So many tables of single blocks fill three quarters of a first-level cache of 32 KiB.
const TABLES: usize = 12;
/// The pivots of one pass over the vectors. One word says which of them a vector needs.
const PASS: usize = TABLES * PIVOTS_PER_TABLE;
/// A panel's passes follow each other while their data is still in the second-level cache.
const PANEL: usize = 4 * PASS;

/// A block that lies within one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line(Block);

type Tables = [[Line; 1 << PIVOTS_PER_TABLE]; TABLES];

/// A span of wide vectors. The vectors of each panel are 0 at the leads of all panels before it.
#[derive(Default)]
pub(crate) struct WideSpan {
    panels: Vec<Span<Wide>>,
}

/// The vectors that await their turn. Strip `i` has block `i` of each, so a pass reads it in order.
struct Waiting {
    strips: Vec<Vec<Line>>,
    /// Those before this one have had their turn.
    next: usize,
    count: usize,
}

/// The pivots of one pass, and for each waiting vector a bit for each of them that it needs.
struct Pass<'a> {
    pivots: Vec<&'a Wide>,
    needs: Vec<u64>,
}

#[inline(always)]
fn fill(tables: &mut Tables, blocks: &[Block; PASS]) {
    for (table, blocks) in tables.iter_mut().zip(blocks.as_chunks::<PIVOTS_PER_TABLE>().0) {
        for (bit, block) in blocks.iter().enumerate() {
            for without in 0..1 << bit {
                table[1 << bit | without].0 = sum(&table[without].0, block);
            }
        }
    }
}

impl Pass<'_> {
    /// `lines` are the vectors' blocks in this strip.
    #[inline(always)]
    fn apply(&self, strip: usize, lines: &mut [Line], tables: &mut Tables) {
        let blocks: [Block; PASS] = std::array::from_fn(|at| {
            self.pivots.get(at).map_or(Block::default(), |pivot| pivot.0[strip])
        });
        if blocks.as_flattened().iter().all(|&word| word == 0) {
            return;
        }
        fill(tables, &blocks);
        for (line, &needs) in lines.iter_mut().zip(&self.needs) {
            let mut total = line.0;
            for (at, table) in tables.iter().enumerate() {
                let entry = (needs >> (at * PIVOTS_PER_TABLE)) as usize % table.len();
                total = sum(&total, &table[entry].0);
            }
            line.0 = total;
        }
    }
}

impl Waiting {
    fn new(vectors: impl ExactSizeIterator<Item = Wide>) -> Self {
        let count = vectors.len();
        let mut strips = Vec::new();
        for Wide(blocks) in vectors {
            checkpoint();
            strips.resize_with(blocks.len(), || Vec::with_capacity(count));
            strips.iter_mut().zip(blocks).for_each(|(strip, block)| strip.push(Line(block)));
        }
        Self { strips, next: 0, count }
    }

    fn take_panel(&mut self) -> Vec<Wide> {
        let taken = self.next..self.count.min(self.next + PANEL);
        self.next = taken.end;
        taken.map(|at| Wide(self.strips.iter().map(|strip| strip[at].0).collect())).collect()
    }

    /// The bits of each vector at these ascending positions. Most of them are neighbours, which
    /// are copied together.
    #[inline(always)]
    fn bits_at(&self, leads: &[usize]) -> Vec<u64> {
        let mut gathered = vec![0; self.count - self.next];
        let mut done = 0;
        for run in leads.chunk_by(|&lead, &next| next == lead + 1 && next % 64 != 0) {
            let lines = &self.strips[run[0] / BLOCK_BITS][self.next..];
            let word = run[0] % BLOCK_BITS / 64;
            let mask = (1 << run.len()) - 1;
            for (bits, line) in gathered.iter_mut().zip(lines) {
                *bits |= (line.0[word] >> (run[0] % 64) & mask) << done;
            }
            done += run.len();
        }
        gathered
    }

    /// Makes all vectors 0 at the panel's leads.
    #[inline(always)]
    fn reduce_by(&mut self, panel: &mut Span<Wide>) {
        if self.next == self.count {
            return;
        }
        panel.separate_leads();
        let by_lead = panel.leads().zip(panel.basis()).sorted_by_key(|&(lead, _)| lead);
        let (leads, pivots): (Vec<usize>, Vec<&Wide>) = by_lead.unzip();
        let mut passes = Vec::new();
        for (leads, pivots) in leads.chunks(PASS).zip(pivots.chunks(PASS)) {
            passes.push(Pass { pivots: pivots.to_vec(), needs: self.bits_at(leads) });
        }
        let mut tables = [[Line::default(); _]; _];
        for (strip, lines) in self.strips.iter_mut().enumerate() {
            for pass in &passes {
                pass.apply(strip, &mut lines[self.next..], &mut tables);
            }
        }
    }
}

/// Adds the vectors, and appends to `leads` the lead that each gives.
#[inline(always)]
fn eliminated(vectors: Vec<Wide>, leads: &mut Vec<Option<usize>>) -> Span<Wide> {
    let mut panel = Span::default();
    for vector in vectors {
        let is_new = panel.add(vector);
        leads.push(panel.last_lead().filter(|_| is_new));
    }
    panel
}

impl WideSpan {
    pub(crate) fn rank(&self) -> usize {
        self.panels.iter().map(Span::rank).sum()
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = usize> {
        self.panels.iter().flat_map(Span::leads)
    }

    /// Adds vectors of one length. For each it gives the latest position to which adding earlier
    /// vectors can move its first 1, or `None` if they can cancel it. `watch` hears the share of
    /// the work that is done.
    pub(crate) fn extend(
        &mut self,
        vectors: impl ExactSizeIterator<Item = Wide>,
        watch: impl Fn(f64),
    ) -> Vec<Option<usize>> {
        let level = level();
        let mut waiting = Waiting::new(vectors);
        let mut leads = Vec::with_capacity(waiting.count);
        for panel in &mut self.panels {
            checkpoint();
            dispatch!(level, _ => waiting.reduce_by(panel));
        }
        while waiting.next < waiting.count {
            checkpoint();
            watch(1.0 - (1.0 - waiting.next as f64 / waiting.count as f64).powi(3));
            let vectors = waiting.take_panel();
            let mut panel = dispatch!(level, _ => eliminated(vectors, &mut leads));
            dispatch!(level, _ => waiting.reduce_by(&mut panel));
            self.panels.push(panel);
        }
        leads
    }

    /// The solution of all equations that agrees with `unknowns` at the free positions.
    pub(crate) fn solution(&self, unknowns: Wide) -> Wide {
        self.panels.iter().rev().fold(unknowns, |unknowns, panel| panel.solution(unknowns))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boolean::linear::Equation;
    use crate::random::Rng;

    #[test]
    fn it_gives_the_leads_of_plain_elimination() {
        let mut rng = Rng::for_test(33);
        for (count, bits, sparseness) in [(1300, 1100, 2), (1100, 1700, 400), (700, 3, 2)] {
            let mut random = || Wide::from_fn(bits, |_| rng.below(sparseness) == 0);
            let vectors = std::iter::repeat_with(&mut random).take(count).collect_vec();
            let mut plain = Vec::new();
            eliminated(vectors.clone(), &mut plain);
            let mut span = WideSpan::default();
            let leads =
                vectors.chunks(count - 90).flat_map(|some| span.extend(some.iter().cloned(), drop));
            assert_eq!(leads.collect_vec(), plain);
            let solution = span.solution(random());
            assert!(vectors.iter().all(|equation| equation.holds_for(&solution)));
        }
    }
}
