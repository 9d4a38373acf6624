//! Slips in the paper's text and tables. No experiment bears on them, so they get no verdict.

use itertools::Itertools;

use super::examples::Example;
use super::printed;
use crate::boolean::records;
use crate::construct::Prover;
use crate::construct::build::build;
use crate::equiv::Relation;
use crate::error::Result;
use crate::report::document::{Cell, Document, Table};

pub(super) struct Misprint {
    printed: String,
    correction: String,
}

fn largest_tree(prover: &Prover) -> Result<Misprint> {
    let [as_printed, implied] = [Example::all(prover, false)?, Example::all(prover, true)?]
        .map(|trees| trees.iter().filter(|tree| tree.is_concatenation()).count());
    Ok(Misprint {
        printed: "All eight example trees are the concatenation.".to_owned(),
        correction: format!(
            "As printed, {as_printed} are: the tree of (4,5,12,A) ignores v1. If XNOR(a, b) means \
             NOT(a) OR b, as in other public code by three of the authors, {implied} are. That the \
             paper used that code is an inference."
        ),
    })
}

fn best_known() -> Misprint {
    let wrong = (4..).zip(printed::BEST_KNOWN);
    let wrong = wrong.filter(|&(vars, value)| records::best_known_balanced(vars) != Some(value));
    let wrong = wrong.collect_vec();
    let printed = wrong.iter().map(|(vars, value)| format!("{value} at n = {vars}")).join(" and ");
    let known = wrong.iter().filter_map(|&(vars, _)| records::best_known_balanced(vars));
    Misprint {
        printed: format!("The best known balanced nonlinearity is {printed}."),
        correction: format!("The published values are {}.", known.into_iter().join(" and ")),
    }
}

fn odd_values() -> Misprint {
    let values = printed::DIRECT.iter().flat_map(|size| [size.least, size.best]);
    Misprint {
        printed: format!("Direct search gives {}.", values.filter(|own| own % 2 == 1).join(", ")),
        correction: "A balanced function's nonlinearity is even. These look like objective 2 \
            rounded up, and compare with one less."
            .to_owned(),
    }
}

/// It rests on a premise, so it is no sure slip.
pub(super) fn doubt_about_equivalence(prover: &Prover) -> Result<String> {
    let classes = prover.census(4, 2, Relation::Perm)?.list.len();
    Ok(format!(
        "One point stays open. The paper says that Espresso's check allows negation and \
         permutation. With both allowed, all constructions that the census proves general form \
         {classes} classes, fewer than any count in the paper's table. So if its trees are general \
         in that sense, the table did not use both. That the check tested only equality is an \
         inference, with mixed support: the claims on the number of solutions give each relation."
    ))
}

pub(super) fn all(prover: &Prover) -> Result<Vec<Misprint>> {
    let lemma = Misprint {
        printed: "In Lemma 1, the seeds' nonlinearity is 2^n - S/2.".to_owned(),
        correction: "It is 2^(n-1) - S/2; the lemma's conclusion stands.".to_owned(),
    };
    Ok(vec![largest_tree(prover)?, best_known(), odd_values(), lemma])
}

pub(super) fn section(document: &mut Document, misprints: &[Misprint]) {
    document.heading(2, "Misprints");
    document.paragraph("These are slips of the text, not failed experiments.");
    let rows =
        misprints.iter().map(|own| vec![Cell::text(&own.printed), Cell::text(&own.correction)]);
    document.table("misprints", Table::new(["in the paper", "correction"], rows));
}

pub(super) fn records_table(document: &mut Document) -> Result<()> {
    let rows = (4..).zip(printed::BEST_KNOWN).map(|(vars, printed)| {
        Ok(vec![
            Cell::number(vars),
            Cell::number(printed),
            Cell::optional(records::best_known_balanced(vars)),
            Cell::number(build(vars, &[], 0)?.nonlinearity),
        ])
    });
    document.heading(2, "Published nonlinearities");
    let header = ["variables", "paper", "best published", "gpcons build"];
    document.table("records", Table::new(header, rows.collect::<Result<Vec<_>>>()?));
    Ok(())
}
