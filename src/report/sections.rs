//! The parts that reports are made of.

use itertools::Itertools;

use super::analysis::{Analysis, Class};
use super::document::{Block, Cell, Document, Figure, Table};
use super::plots::{self, Spread};
use super::statistics::Rate;
use super::{paper, summary};
use crate::construct::{Encoding, Verdict};
use crate::corpus::Results;
use crate::equiv::Relation;
use crate::text::counted;

/// The experiments that get plots of their own, the classes listed for each, and those drawn.
pub(super) const MAX_DETAILED: usize = 16;
const MAX_LISTED: usize = 30;
const MAX_DRAWN: usize = 10;

pub(super) fn spreads(analysis: &Analysis) -> (Spread, Spread) {
    let sizes = || analysis.trees.iter().map(|tree| &tree.simplified);
    (Spread::of(sizes().map(|tree| tree.size_before)), Spread::of(sizes().map(|tree| tree.size)))
}

impl Document {
    /// `second_phase` has, for each experiment, how many runs hold at every size.
    pub(super) fn runs(&mut self, analyses: &[&Analysis], second_phase: Option<&[usize]>) {
        let row = |(at, analysis): (usize, &&Analysis)| {
            let (outcomes, runs) = (
                analysis.outcomes.filter(|_| analysis.settings().is_some())?,
                analysis.trees.len(),
            );
            let mut row = vec![
                Cell::text(&analysis.title),
                Cell::number(runs),
                Cell::number(outcomes.target),
                Cell::optional(outcomes.best_nonlinearity),
            ];
            row.extend([
                Cell::number(outcomes.reached_target),
                Cell::number(Rate(outcomes.reached_target, runs).interval()),
                Cell::number(outcomes.reached_target_on_unseen),
            ]);
            row.extend(second_phase.map(|held| Cell::number(held[at])));
            row.extend(
                [
                    analysis.with_verdict(Verdict::General).count(),
                    outcomes.overfitted,
                    outcomes.dodged_penalty,
                ]
                .map(Cell::number),
            );
            Some(row)
        };
        let rows = analyses.iter().enumerate().filter_map(row).collect_vec();
        if rows.is_empty() {
            return;
        }
        self.heading(2, "Runs");
        let tested = if second_phase.is_some() {
            " The second phase builds functions of 6 to 18 variables from fresh seeds, and counts the runs that meet the general bound at every size."
        } else {
            ""
        };
        self.paragraph(format!(
            "The target is a balanced function of the given nonlinearity on every training group; the interval is Wilson's 95% for that rate. \
             A run overfitted if it met the target or the general bound in training, but is not general. It dodged the penalty if its tree names a dead terminal.{tested}"
        ));
        let header =
            ["experiment", "runs", "target", "best", "at target", "interval", "on unseen seeds"]
                .into_iter()
                .chain(second_phase.map(|_| "second phase"));
        self.table(
            "runs",
            Table::new(header.chain(["proved general", "overfitted", "dodged"]), rows),
        );
        if analyses
            .iter()
            .filter_map(|analysis| analysis.settings())
            .any(|settings| settings.encoding == Encoding::Block && settings.terminals.is_empty())
        {
            self.paragraph("The block encoding's terminals were chosen with Dobbertin's construction in mind. Finding it there is a rediscovery, and shows only that the search can assemble it from those parts.");
        }
    }

    pub(super) fn classes(&mut self, analyses: &[&Analysis]) {
        self.heading(2, "Classes");
        let compared = analyses.iter().any(|analysis| paper::row_for(analysis).is_some());
        let note = if compared {
            " The paper's counts come from Espresso's equality check, so they compare with exact or output."
        } else {
            ""
        };
        self.paragraph(format!(
            "Each relation includes those to its left. A cell has the number of classes and, in parentheses, the size of the largest; a dash means that a tree is past the relation's limit. \
             Seeds used are those live in any tree.{note}"
        ));
        if analyses.iter().any(|analysis| analysis.upper_bound) {
            self.paragraph(summary::UPPER_BOUND);
        }
        let row = |analysis: &&Analysis| {
            let counts = analysis.relations.values().map(|count| {
                Cell::optional(count.map(|count| format!("{} ({})", count.classes, count.max_size)))
            });
            let live = analysis
                .live_seed_counts()
                .into_iter()
                .map(|(seeds, trees)| format!("{seeds} in {trees}"))
                .join(", ");
            let mut row = [Cell::text(&analysis.title), Cell::number(analysis.trees.len())]
                .into_iter()
                .chain(counts)
                .collect_vec();
            row.extend([Cell::text(summary::names(&analysis.seeds_used)), Cell::text(live)]);
            let printed = paper::row_for(analysis);
            row.extend(
                [
                    printed.map(|row| format!("{} ({})", row.classes, row.max_size)),
                    printed.map(|row| row.seeds_used.to_string()),
                ]
                .map(Cell::optional)
                .into_iter()
                .filter(|_| compared),
            );
            row
        };
        let header = ["experiment".to_owned(), "trees".to_owned()]
            .into_iter()
            .chain(Relation::ALL.map(|relation| relation.to_string()));
        let last = ["seeds used", "live seeds per tree", "paper: classes", "paper: seeds"]
            .map(str::to_owned);
        self.table(
            "classes",
            Table::new(
                header.chain(last.into_iter().take(if compared { 4 } else { 2 })),
                analyses.iter().map(row),
            ),
        );
    }

    pub(super) fn sizes(&mut self, analyses: &[&Analysis]) {
        self.heading(2, "Tree sizes");
        let row = |analysis: &&Analysis| {
            let (before, after) = spreads(analysis);
            let values = [before, after]
                .into_iter()
                .flat_map(|Spread([least, _, median, _, most])| [least, median, most])
                .map(Cell::number);
            let minimal = analysis.trees.iter().filter(|tree| tree.simplified.minimal).count();
            [Cell::text(&analysis.title)]
                .into_iter()
                .chain(values)
                .chain([Cell::number(minimal)])
                .collect()
        };
        self.table(
            "sizes",
            Table::new(
                [
                    "experiment",
                    "least",
                    "median",
                    "most",
                    "least after",
                    "median after",
                    "most after",
                    "proved minimal",
                ],
                analyses.iter().map(row),
            ),
        );
        let rows = analyses
            .iter()
            .take(MAX_DETAILED)
            .map(|analysis| (analysis.title.as_str(), spreads(analysis).0, spreads(analysis).1))
            .collect_vec();
        let caption = "Nodes before and after simplification. Boxes span the quartiles, and whiskers the whole range.".to_owned();
        self.blocks.push(Block::Figures(vec![Figure {
            file: Some("sizes".to_owned()),
            caption,
            svg: plots::box_plot(&rows),
        }]));
    }

    pub(super) fn searches(&mut self, searches: &[Results]) {
        if !searches.is_empty() {
            self.heading(2, "Direct search");
            self.paragraph("The nonlinearity of each run's best function, over the runs in which that is balanced.");
            self.table("searches", summary::searches(searches));
        }
    }

    /// One section for each experiment.
    pub(super) fn details(&mut self, analyses: &[&Analysis]) {
        self.heading(2, "The constructions");
        if analyses.len() > MAX_DETAILED {
            self.paragraph(format!("These are the first {MAX_DETAILED} of {} experiments; tables/formulas.csv and report.json have them all.", analyses.len()));
        }
        let tables = analyses.iter().map(|analysis| summary::classes(analysis)).collect_vec();
        for ((number, analysis), classes) in (1..).zip(analyses).zip(&tables).take(MAX_DETAILED) {
            self.heading(3, &analysis.title);
            let relation = format!(
                "There {} {} under {}.",
                if analysis.classes.len() == 1 { "is" } else { "are" },
                counted(analysis.classes.len(), "class"),
                analysis.relation
            );
            self.paragraph(summary::outcomes(analysis).into_iter().chain([relation]).join(" "));
            self.show(classes, MAX_LISTED, "tables/formulas.csv");
            let figure = |name: &str, caption: &str, svg| Figure {
                file: Some(format!("{name}-{number}")),
                caption: caption.to_owned(),
                svg,
            };
            let mut figures = vec![
                figure(
                    "matrix",
                    "Adjacency matrix, ordered by class. Darker squares are identical functions.",
                    plots::matrix(&analysis.classes),
                ),
                figure(
                    "graph",
                    "Equivalence graph: a clique for each class, with its number of trees (at most 12 are drawn).",
                    plots::graph(&analysis.classes),
                ),
            ];
            figures.extend(analysis.results.as_ref().map(|results| {
                let svg = plots::convergence(
                    &results.runs,
                    results.experiment.gp().population.div_ceil(10) as u64,
                );
                figure(
                    "convergence",
                    "Best fitness of each run (the first 30), and the median of all in orange.",
                    svg,
                )
            }));
            self.blocks.push(Block::Figures(figures));
            self.blocks.extend((1..).zip(&analysis.classes).take(MAX_DRAWN).map(drawn_class));
        }
        let header = tables.first().map(|classes| classes.header.clone()).unwrap_or_default();
        let formulas = analyses.iter().zip(tables).flat_map(|(analysis, classes)| {
            classes.rows.into_iter().map(|row| [vec![Cell::text(&analysis.title)], row].concat())
        });
        self.tables.push((
            "formulas".to_owned(),
            Table::new(["experiment".to_owned()].into_iter().chain(header), formulas),
        ));
    }
}

fn drawn_class((number, class): (usize, &Class)) -> Block {
    let drawing =
        |caption: String, svg: Option<String>| svg.map(|svg| Figure { file: None, caption, svg });
    let mut figures =
        Vec::from_iter(drawing("The simplest formula.".to_owned(), plots::tree(&class.expr, &[])));
    if class.example != class.expr && class.example.size() <= 200 {
        let caption = format!(
            "A member of {} nodes; dead and constant subtrees are grey.",
            class.example.size()
        );
        figures.extend(drawing(caption, plots::tree(&class.example, &class.dead_nodes())));
    }
    let mut blocks = vec![Block::Figures(figures)];
    let mut title = format!("Class {number}: {}", counted(class.members.len(), "tree"));
    if let Some(proof) = &class.proof {
        title += &format!(
            ", {}{}",
            proof.verdict,
            proof.known_as.iter().map(|name| format!(", {name}")).join("")
        );
        blocks.push(Block::Preformatted(
            proof
                .lemma
                .lines()
                .map(|line| line.chars().take(400).collect::<String>())
                .take(24)
                .join("\n"),
        ));
        blocks.extend(proof.known.as_ref().map(|known| Block::Paragraph(known.to_string())));
    }
    Block::Folded(title, blocks)
}
