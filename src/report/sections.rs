//! The parts that reports are made of.

use itertools::Itertools;

use super::analysis::{Analysis, Class};
use super::document::{Block, Cell, Document, Figure, MAX_DETAILED, NamedTable, Table, plot};
use super::plots::{self, Sizes};

use super::{examined, summary};
use crate::construct::encoding::Argument;
use crate::construct::{Proof, Verdict};
use crate::corpus::Results;
use crate::equiv::Relation;
use crate::evolve::Settings;
use crate::words::{counted, rounded};

/// The classes listed for each experiment, and those drawn.
const MAX_LISTED: usize = 30;
const MAX_DRAWN: usize = 10;
/// A page shows so many lines of a lemma, and so many characters of each.
const MAX_LEMMA_LINES: usize = 24;
const MAX_LEMMA_WIDTH: usize = 400;

pub(crate) const TERMS: &str = "A tree is a formula that builds a large Boolean function from \
    small ones, its seeds f0, f1, .., and from additional variables v0, v1, ... It is general if \
    it is proved to give a balanced, highly nonlinear function from any such seeds; conditional if \
    that needs more of the seeds; and refuted if it fails on some.";
const ABOUT_RUNS: &str = "The target is a balanced function of the given nonlinearity on every \
    training group. The optimum is the best fitness that any tree can have; it is known up to four \
    terminals. A run overfitted if it met the target or the general bound in training, but is not \
    general. The last column counts the trees that name a seed or variable with no effect.";
const ABOUT_THE_DRAW: &str = "The runs of an experiment share one draw of training seeds, and \
    these counts hold for that draw. Try others with --rng-seed N, or with `draws` in a study.";
const ABOUT_SECOND_PHASE: &str = " The second phase builds functions of 6 to 18 variables from \
    fresh seeds, and counts the runs that meet the general bound at every size.";
const ABOUT_BLOCKS: &str = "The block encoding's terminals were chosen with Dobbertin's \
    construction in mind. Finding it there is a rediscovery, and shows only that the search can \
    assemble it from those parts.";
const ABOUT_CLASSES: &str = "Each relation includes those to its left. A cell has the number of \
    classes and, in parentheses, the size of the largest; a dash means that a tree is past the \
    relation's limit. Seeds used are those live in any tree.";
const ABOUT_THE_PAPERS_CLASSES: &str = " The paper's counts come from Espresso's equality check, \
    so they compare with exact or output.";
const ABOUT_OWN_SCORES: &str = "Where an experiment has a score of its own, the target and the \
    best are values of that score on a run's worst function. Such a run overfitted if it reached \
    the target in training, but not on the unseen seeds. It takes no part in a second phase.";
const ABOUT_SIZES: &str = "Nodes before and after simplification. Boxes span the quartiles, and \
    whiskers the whole range.";
const ABOUT_MATRIX: &str =
    "Adjacency matrix, ordered by class. Darker squares are identical functions.";
const ABOUT_GRAPH: &str = "Equivalence graph: a clique for each class, with its number of trees \
    (at most 12 are drawn).";
const ABOUT_CONVERGENCE: &str =
    "Best fitness of each run (the first 30), and the median of all in orange.";

/// `held` is the number of runs that passed the second phase, if there was one. Only an experiment
/// that evolved constructions has a row.
fn runs_row(analysis: &Analysis, held: Option<usize>) -> Option<Vec<Cell>> {
    let outcomes = analysis.outcomes.filter(|_| analysis.settings().is_some())?;
    let runs = analysis.trees.len();
    let target = analysis.target();
    let best = match analysis.has_own_score() {
        true => outcomes.best_score.map(rounded),
        false => outcomes.best_nonlinearity.map(|best| best.to_string()),
    };
    let mut row = vec![
        Cell::text(&analysis.title),
        Cell::number(runs),
        Cell::optional(target),
        Cell::optional(best),
        Cell::optional(target.map(|_| outcomes.reached_target)),
        Cell::optional(outcomes.at_optimum),
        Cell::optional(target.map(|_| outcomes.reached_target_on_unseen)),
    ];
    row.extend(held.map(|held| Cell::optional((!analysis.has_own_score()).then_some(held))));
    let general = analysis.with_verdict(Verdict::General).count();
    row.extend([general, outcomes.overfitted, outcomes.dodged_penalty].map(Cell::number));
    Some(row)
}

/// `second_phase` has, for each experiment, how many runs hold at every size.
pub(crate) fn runs_table(analyses: &[&Analysis], second_phase: Option<&[usize]>) -> Table {
    let rows = (analyses.iter().enumerate())
        .filter_map(|(at, analysis)| runs_row(analysis, second_phase.map(|held| held[at])));
    let mut header =
        vec!["experiment", "runs", "target", "best", "at target", "at optimum", "on unseen seeds"];
    header.extend(second_phase.map(|_| "second phase"));
    header.extend(["proved general", "overfitted", "with idle names"]);
    Table::new(header, rows)
}

/// Whether the terminals are those that were chosen to make Dobbertin's construction easy to find.
fn favours_dobbertin(settings: &Settings) -> bool {
    settings.encoding.definition().argument == Argument::Dobbertin && settings.terminals.is_empty()
}

fn classes_row(analysis: &Analysis, beside_the_paper: bool) -> Vec<Cell> {
    let mut row = vec![Cell::text(&analysis.title), Cell::number(analysis.trees.len())];
    for count in analysis.relations.values() {
        row.push(Cell::optional(
            count.map(|count| format!("{} ({})", count.classes, count.max_size)),
        ));
    }
    let mut live =
        analysis.live_seed_counts().into_iter().map(|(seeds, trees)| format!("{seeds} in {trees}"));
    row.extend([Cell::text(summary::names(&analysis.seeds_used)), Cell::text(live.join(", "))]);
    if beside_the_paper {
        let printed = examined::row_for(analysis);
        row.push(Cell::optional(printed.map(|row| format!("{} ({})", row.classes, row.max_size))));
        row.push(Cell::optional(printed.map(|row| row.seeds_used)));
    }
    row
}

fn sizes_row(analysis: &Analysis) -> Vec<Cell> {
    let Sizes { before, after, .. } = Sizes::of(analysis);
    let mut row = vec![Cell::text(&analysis.title)];
    for spread in [before, after] {
        row.extend([spread.least, spread.median, spread.most].map(Cell::number));
    }
    let results = analysis.trees.iter().map(|tree| &tree.simplified);
    row.push(Cell::number(results.clone().filter(|result| result.minimal).count()));
    row.push(Cell::number(results.filter(|result| result.by_rules).count()));
    row
}

/// The plots of experiment number `number`.
fn plots_of(number: usize, analysis: &Analysis) -> Vec<Figure> {
    let sizes = analysis.classes.iter().map(|class| class.members.len()).collect_vec();
    let mut figures = vec![
        plot(format!("matrix-{number}"), ABOUT_MATRIX, plots::matrix(&analysis.classes)),
        plot(format!("graph-{number}"), ABOUT_GRAPH, plots::graph(&sizes)),
    ];
    if let Some(Results { experiment, runs }) = &analysis.results {
        let svg = plots::convergence(runs, experiment.gp().population.div_ceil(10) as u64);
        figures.push(plot(format!("convergence-{number}"), ABOUT_CONVERGENCE, svg));
    }
    figures
}

/// The classes of all experiments in one table.
fn formulas(analyses: &[&Analysis]) -> Table {
    let mut all = Table::new(["experiment"], []);
    for analysis in analyses {
        let Table { header, rows } = summary::verdicts(analysis);
        all.header.splice(1.., header);
        all.rows
            .extend(rows.into_iter().map(|row| [vec![Cell::text(&analysis.title)], row].concat()));
    }
    all
}

fn drawings(class: &Class) -> Vec<Figure> {
    let mut figures = Vec::new();
    if let Some(svg) = plots::tree(&class.expr, &[]) {
        figures.push(Figure { file: None, caption: "The simplest formula.".to_owned(), svg });
    }
    if class.example != class.expr
        && plots::can_draw(&class.example)
        && let Some(svg) = plots::tree(&class.example, &class.dead_nodes())
    {
        let size = class.example.size();
        let caption = format!("A member of {size} nodes; dead and constant subtrees are grey.");
        figures.push(Figure { file: None, caption, svg });
    }
    figures
}

fn start_of_lemma(proof: &Proof) -> String {
    let lines = proof.lemma.lines().take(MAX_LEMMA_LINES);
    lines.map(|line| line.chars().take(MAX_LEMMA_WIDTH).collect::<String>()).join("\n")
}

fn drawn_class(number: usize, class: &Class) -> Block {
    let mut summary = format!("Class {number}: {}", counted(class.members.len(), "tree"));
    let mut content = vec![Block::Figures(drawings(class))];
    if let Some(derivation) = class.derivation() {
        content.push(Block::Paragraph("How that member is simplified:".to_owned()));
        content.push(Block::Preformatted(derivation));
    }
    if let Some(proof) = &class.proof {
        summary += &format!(", {}", proof.verdict);
        summary.extend(proof.known_as.iter().map(|name| format!(", {name}")));
        content.push(Block::Preformatted(start_of_lemma(proof)));
        content.extend(proof.known.as_ref().map(|known| Block::Paragraph(known.to_string())));
    }
    Block::Folded { summary, starts_open: number == 1, content }
}

impl Document {
    pub(super) fn runs(&mut self, analyses: &[&Analysis], second_phase: Option<&[usize]>) {
        let table = runs_table(analyses, second_phase);
        if table.rows.is_empty() {
            return;
        }
        self.heading(2, "Runs");
        self.paragraph(format!("{ABOUT_RUNS}{}", second_phase.map_or("", |_| ABOUT_SECOND_PHASE)));
        self.table("runs", table);
        if analyses.iter().any(|analysis| analysis.has_own_score()) {
            self.paragraph(ABOUT_OWN_SCORES);
        }
        self.paragraph(ABOUT_THE_DRAW);
        if analyses.iter().filter_map(|analysis| analysis.settings()).any(favours_dobbertin) {
            self.paragraph(ABOUT_BLOCKS);
        }
    }

    pub(crate) fn classes(&mut self, analyses: &[&Analysis]) {
        let compared = analyses.iter().any(|analysis| examined::row_for(analysis).is_some());
        self.heading(2, "Classes");
        self.paragraph(format!(
            "{ABOUT_CLASSES}{}",
            if compared { ABOUT_THE_PAPERS_CLASSES } else { "" }
        ));
        if analyses.iter().any(|analysis| analysis.upper_bound) {
            self.paragraph(summary::UPPER_BOUND);
        }
        let relations = Relation::ALL.map(|relation| relation.to_string());
        let mut header = vec!["experiment", "trees"];
        header.extend(relations.iter().map(String::as_str));
        header.extend(["seeds used", "live seeds per tree"]);
        if compared {
            header.extend(["paper: classes", "paper: seeds"]);
        }
        let rows = analyses.iter().map(|analysis| classes_row(analysis, compared));
        self.table("classes", Table::new(header, rows));
    }

    pub(crate) fn sizes(&mut self, analyses: &[&Analysis]) {
        self.heading(2, "Tree sizes");
        let header = [
            "experiment",
            "least",
            "median",
            "most",
            "least after",
            "median after",
            "most after",
            "proved minimal",
            "by rules alone",
        ];
        self.table(
            "sizes",
            Table::new(header, analyses.iter().map(|analysis| sizes_row(analysis))),
        );
        let rows =
            analyses.iter().take(MAX_DETAILED).map(|analysis| Sizes::of(analysis)).collect_vec();
        self.blocks.push(Block::Figures(vec![plot(
            "sizes".to_owned(),
            ABOUT_SIZES,
            plots::box_plot(&rows),
        )]));
    }

    fn experiment(&mut self, number: usize, analysis: &Analysis) {
        self.heading(3, &analysis.title);
        let mut sentences = Vec::from_iter(analysis.settings().map(summary::task));
        sentences.extend(summary::outcomes(analysis));
        sentences.push(summary::class_count(analysis) + ".");
        self.paragraph(sentences.join(" "));
        self.show(&summary::classes(analysis), MAX_LISTED, "tables/formulas.csv");
        self.blocks.push(Block::Figures(plots_of(number, analysis)));
        let drawn = (1..=MAX_DRAWN).zip(&analysis.classes);
        self.blocks.extend(drawn.map(|(number, class)| drawn_class(number, class)));
    }

    /// One section for each experiment.
    pub(crate) fn details(&mut self, analyses: &[&Analysis]) {
        self.heading(2, "The constructions");
        if analyses.len() > MAX_DETAILED {
            self.paragraph(format!(
                "These are the first {MAX_DETAILED} of {} experiments; tables/formulas.csv and \
                 report.json have them all.",
                analyses.len()
            ));
        }
        for (number, analysis) in (1..=MAX_DETAILED).zip(analyses) {
            self.experiment(number, analysis);
        }
        self.tables.push(NamedTable { name: "formulas", table: formulas(analyses) });
    }
}
