//! The trees that the paper prints, our own simplest ones, and its closing hypothesis.

use itertools::Itertools;

use super::claim::{Claim, Standing};
use super::printed;
use super::trials::{Formula, is_piecewise};
use crate::construct::{Construction, Proof, Prover, Verdict};
use crate::equiv::Relation;
use crate::error::Result;
use crate::expr::{Expr, Tree};
use crate::input::{ReadOptions, Reader, Text};
use crate::report::analysis::Analysis;
use crate::report::document::{Block, Cell, Document, Figure, Table};
use crate::report::{plots, summary};
use crate::simplify::{Simplifier, dead_nodes};

const ABOUT_SIMPLEST: &str = "The paper's criteria are a size within the lower quartile, IF at the \
    root, and a single literal as its condition. A dash means that no run's tree meets all three.";

/// One of the paper's trees.
pub(super) struct Example {
    expr: Expr,
    proof: Proof,
}

impl Example {
    pub(super) fn all(prover: &Prover, xnor_implies: bool) -> Result<Vec<Self>> {
        let trees = Reader::new(ReadOptions { xnor_implies, ..ReadOptions::default() })
            .trees(&Text::new("the paper's examples", printed::EXAMPLES))?;
        let examples = trees.into_iter().map(|Tree { expr, .. }| {
            Ok(Self { proof: prover.prove(&Construction::new(expr.clone())?)?, expr })
        });
        examples.collect()
    }

    pub(super) fn is_concatenation(&self) -> bool {
        self.proof.verdict == Verdict::General
            && Formula::named(self.proof.known_as.as_deref()) == Formula::Concatenation
    }

    fn row(&self, printed: &printed::Examined) -> Result<Vec<Cell>> {
        Ok(vec![
            Cell::text(printed.name),
            Cell::number(self.expr.size()),
            Cell::text(self.proof.verdict),
            Cell::text(self.proof.known_as.iter().join("")),
            summary::formula(&Simplifier::new().simplify(&self.expr)?.expr),
        ])
    }

    fn drawn(&self, caption: &str) -> Option<Figure> {
        let svg = plots::tree(&self.expr, &dead_nodes(&self.expr))?;
        Some(Figure { file: None, caption: caption.to_owned(), svg })
    }
}

/// The census settles it, whatever the runs show.
pub(super) fn hypothesis(prover: &Prover) -> Result<Claim> {
    let census = prover.census(4, 2, Relation::Affine)?;
    let names = census.list.iter().map(|class| class.known_as.as_deref());
    let names = names.map(|name| name.unwrap_or("an unknown one")).collect_vec();
    let evidence = format!(
        "This is the paper's closing hypothesis. The census proves that, of all constructions with \
         four seeds and two additional variables, {} are general for all balanced seeds. As worded \
         the hypothesis fails, since their truth tables differ, and not only their syntax. It \
         holds with two changes: an affine change of the variables and signs is allowed, and the \
         concatenation's two seeds may be the same, which makes it the direct sum. The census's \
         classes are then the {}.",
        census.general,
        names.join(" and the ")
    );
    let holds = names.iter().all(|name| Formula::named(Some(name)) != Formula::Other);
    let standing = if holds { Standing::Amended } else { Standing::Differs };
    let text = "The concatenation is the only general construction";
    Ok(Claim::new(text, standing, evidence).central())
}

fn simplest_row(analysis: &Analysis) -> Vec<Cell> {
    let quartile = plots::Sizes::of(analysis).before.lower_quartile;
    let runs = analysis.results.iter().flat_map(|results| &results.runs).zip(&analysis.trees);
    let fitting = runs.filter(|(run, _)| is_piecewise(&run.expr));
    let fitting = fitting.filter(|(run, _)| run.expr.size() as f64 <= quartile);
    let title = Cell::text(&analysis.title);
    let Some((run, tree)) = fitting.min_by_key(|(run, _)| run.expr.size()) else {
        return vec![title, Cell::Missing, Cell::text("-"), Cell::text("-"), Cell::text("-")];
    };
    let name = analysis.name_of(tree).map(str::to_owned);
    vec![
        title,
        Cell::number(run.expr.size()),
        Cell::text(name.unwrap_or_else(|| tree.verdict.iter().join(""))),
        summary::formula(&tree.simplified.expr),
        summary::formula(&run.expr),
    ]
}

pub(super) fn tables(document: &mut Document, eight: &[&Analysis], prover: &Prover) -> Result<()> {
    document.heading(2, "The simplest constructions");
    document.paragraph(ABOUT_SIMPLEST);
    let header = ["experiment", "size", "known as", "simplified", "as evolved"];
    document.table("simplest", Table::new(header, eight.iter().copied().map(simplest_row)));

    document.paragraph("The paper's own examples, as printed:");
    let examples = Example::all(prover, false)?;
    let rows = examples.iter().zip(&printed::EXAMINED).map(|(example, row)| example.row(row));
    let header = ["experiment", "size", "verdict", "known as", "simplified"];
    document.table("examples", Table::new(header, rows.collect::<Result<Vec<_>>>()?));

    let [smallest, .., largest] = &examples[..] else { return Ok(()) };
    let figures = [
        smallest.drawn("The paper's smallest tree."),
        largest.drawn("Its largest; dead and constant subtrees are grey."),
    ];
    document.blocks.push(Block::Figures(figures.into_iter().flatten().collect()));
    document.paragraph("The paper's lemma, as derived here:");
    document.blocks.push(Block::Preformatted(smallest.proof.lemma.clone()));
    Ok(())
}
