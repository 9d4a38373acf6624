//! The paper's claims about the eight experiments that it looks into, and about their trees.

use itertools::Itertools;

use super::claim::{Claim, Standing};
use crate::construct::{Construction, Proof, Prover, Verdict};
use crate::equiv::Relation;
use crate::error::Result;
use crate::evolve::Fitness;
use crate::expr::{Expr, Node, Op, Tree};
use crate::input::{ReadOptions, Reader, Text};
use crate::report::analysis::{Analysis, TreeRow};
use crate::report::document::{Block, Cell, Document, Figure, Table};
use crate::report::statistics::{Rate, median_interval};
use crate::report::{paper, plots, summary};

const CONCATENATION: &str = "concatenation";

/// The smallest tree within the lower quartile of sizes that has IF at its root, on one literal.
fn simplest(analysis: &Analysis) -> Option<(&Expr, &TreeRow)> {
    let quartile = plots::Sizes::of(analysis).before.lower_quartile;
    let fits = |expr: &Expr| match expr.nodes() {
        [Node::Op(Op::If), condition @ ..] => {
            matches!(condition.iter().find(|node| **node != Node::Op(Op::Not)), Some(Node::Leaf(_)))
                && expr.size() as f64 <= quartile
        }
        _ => false,
    };
    let trees = analysis
        .results
        .iter()
        .flat_map(|results| &results.runs)
        .map(|run| &run.expr)
        .zip(&analysis.trees);
    trees.filter(|(expr, _)| fits(expr)).min_by_key(|(expr, _)| expr.size())
}

fn printed_trees(prover: &Prover, xnor_implies: bool) -> Result<Vec<(Expr, Proof)>> {
    let trees = Reader::new(ReadOptions { xnor_implies, ..ReadOptions::default() })
        .trees(&Text::new("the paper's examples", paper::EXAMPLES))?;
    trees
        .into_iter()
        .map(|Tree { expr, .. }| Ok((expr.clone(), prover.prove(&Construction::new(expr)?)?)))
        .collect()
}

fn is_concatenation(proof: &Proof) -> bool {
    proof.verdict == Verdict::General && proof.known_as.as_deref() == Some(CONCATENATION)
}

fn seed_claims(eight: &[&Analysis]) -> [Claim; 3] {
    let four = |is_c: bool| {
        eight.iter().filter(move |analysis| {
            analysis.settings().is_some_and(|s| s.seeds == 4 && (s.fitness == Fitness::C) == is_c)
        })
    };
    let rate = |is_c, test: &dyn Fn(&[String]) -> bool| {
        Rate::of(
            four(is_c)
                .flat_map(|analysis| &analysis.trees)
                .map(|tree| test(&tree.simplified.seeds_used)),
        )
    };
    let (at_most_two, later) = (
        rate(false, &|seeds| seeds.len() <= 2),
        rate(false, &|seeds| seeds.iter().any(|seed| seed == "f2" || seed == "f3")),
    );
    let [in_c, in_others] = [true, false].map(|is_c| rate(is_c, &|seeds| seeds.len() == 4));
    let unions = four(true)
        .chain(four(false))
        .map(|analysis| format!("{} in {}", analysis.seeds_used.len(), analysis.title))
        .join(", ");
    [
        Claim::new(
            "With four seeds and fitness A or B, the trees shrink to two.",
            at_most_two.is_all(),
            format!(
                "At most two seeds are live in {at_most_two}, and just one in {}.",
                rate(false, &|seeds| seeds.len() == 1)
            ),
        ),
        Claim::new(
            "Those trees never use f2 or f3.",
            later.hits == 0,
            format!("One of the two is live in {later}."),
        )
        .or_because(
            "The method does not favour f0 and f1: objective 2 picks whichever seed has the \
             fewest Walsh values at its peak. We have not found why the paper saw f0 and f1 \
             only.",
        ),
        Claim::new(
            "Only fitness C makes the trees use all four seeds.",
            in_c.hits > 0 && in_others.hits == 0,
            format!(
                "All four are live in {in_c} under C, and in {in_others} under A and B. The \
                 seeds live in any tree number {unions}."
            ),
        )
        .or_because(
            "The census shows that no general construction with two additional variables has \
             more than two live seeds. The paper's own example for C has two, f1 and f3, so \
             its 4 may be the union over trees.",
        ),
    ]
}

pub(super) fn claims(eight: &[&Analysis], prover: &Prover) -> Result<Vec<Claim>> {
    let trees = || eight.iter().flat_map(|analysis| &analysis.trees);
    let general = Rate::of(trees().map(|tree| tree.verdict == Some(Verdict::General)));
    let short = eight
        .iter()
        .map(|analysis| (analysis, analysis.with_verdict(Verdict::General).count()))
        .filter(|(analysis, count)| *count < analysis.trees.len());
    let short =
        short.map(|(analysis, count)| format!(" In {}, {count} are.", analysis.title)).join("");
    let mut claims = vec![
        Claim::new(
            "All eight experiments always end in a general construction.",
            general.is_all(),
            format!("{general} are proved general.{short}"),
        )
        .or_because(
            "With 4-variable seeds, a construction that is not general can fit four training \
             groups as well as a general one, or better.",
        ),
    ];

    let sizes = trees().map(|tree| tree.simplified.size_before).sorted().collect_vec();
    let ([low, median, high], least, most) =
        (median_interval(&sizes), sizes.first().unwrap_or(&0), sizes.last().unwrap_or(&0));
    let evidence = format!(
        "The median is {median} (95% interval {low} to {high}), and sizes run from \
         {least} to {most}; the paper's run from 6 to 120."
    );
    claims.push(
        Claim::new("The median tree has 35 to 40 nodes.", low <= 40 && high >= 35, evidence)
            .or_because(
                "A run's result here is the first tree to reach its best fitness, and sizes \
                 depend on details of the operators that the paper leaves open.",
            ),
    );

    let counts = |relation| {
        eight
            .iter()
            .filter_map(|analysis| analysis.relations[&relation])
            .map(|count| count.classes)
            .minmax()
            .into_option()
            .unwrap_or((0, 0))
    };
    let [exact, output, perm] = [Relation::Exact, Relation::Output, Relation::Perm].map(counts);
    let evidence = format!(
        "They give {} to {} under exact, {} to {} under output, and {} to {} under perm.",
        exact.0, exact.1, output.0, output.1, perm.0, perm.1
    ) + " The paper describes perm, under which general constructions have 10 classes at \
        most, but Espresso's check is equality.";
    claims.push(
        Claim::new(
            "Thirty runs give 11 to 27 different solutions.",
            [exact, output].iter().any(|(low, high)| *low >= 11 && *high <= 27),
            evidence,
        )
        .or_because(
            "The table of classes has each experiment; there are few where objective 2 \
             singles out a few constructions on the training seeds.",
        ),
    );
    claims.extend(seed_claims(eight));

    let chosen = eight
        .iter()
        .filter_map(|analysis| simplest(analysis).map(|(_, tree)| analysis.name_of(tree)))
        .collect_vec();
    let named = |name| chosen.iter().filter(|other| **other == Some(name)).count();
    let evidence = format!(
        "{} of the eight have a tree that meets the paper's three criteria: {} are the \
         concatenation, and {} the direct sum, which is the concatenation of one seed \
         with itself.",
        chosen.len(),
        named(CONCATENATION),
        named("direct sum")
    );
    let mut claim = Claim::new(
        "The simplest tree of each experiment is the concatenation.",
        named(CONCATENATION) + named("direct sum") == chosen.len(),
        evidence,
    );
    if claim.standing == Standing::Holds && chosen.len() < eight.len() {
        claim.standing = Standing::Undecided;
    }
    claims.push(claim);

    let [as_printed, other_xnor] = [printed_trees(prover, false)?, printed_trees(prover, true)?]
        .map(|trees| trees.iter().filter(|(_, proof)| is_concatenation(proof)).count());
    let evidence =
        format!("{as_printed} of 8 are, and {other_xnor} of 8 if XNOR(a, b) means NOT(a) OR b.");
    claims.push(
        Claim::new(
            "The paper's eight example trees are all the concatenation.",
            as_printed == 8,
            evidence,
        )
        .or_because(
            "The tree of (4,5,12,A) ignores v1. Other public code by three of the authors \
             computes XNOR in that way; that the paper did too is our inference.",
        ),
    );

    let census = prover.census(4, 2, Relation::Affine)?;
    let names = census
        .list
        .iter()
        .map(|class| class.known_as.as_deref().unwrap_or("an unknown one"))
        .collect_vec();
    let evidence = format!(
        "The census proves that four seeds allow {} general constructions, in {} affine \
         classes: {}.",
        census.general,
        names.len(),
        names.join(" and ")
    );
    claims.push(Claim::new(
        "The concatenation is the only general construction under this encoding (the \
         paper's hypothesis).",
        names.iter().all(|name| [CONCATENATION, "direct sum"].contains(name)),
        evidence,
    ));
    Ok(claims)
}

pub(super) fn tables(document: &mut Document, eight: &[&Analysis], prover: &Prover) -> Result<()> {
    document.heading(2, "The simplest constructions");
    document.paragraph(
        "The paper's criteria are a size within the lower quartile, IF at the root, and \
         a single literal as its condition. A dash means that no run's tree meets all \
         three.",
    );
    let row = |analysis: &&Analysis| {
        let found = simplest(analysis);
        let text = |value: Option<String>| Cell::Text(value.unwrap_or_else(|| "-".to_owned()));
        let formula = |expr: Option<&Expr>| expr.map_or_else(|| text(None), summary::formula);
        let name = found.and_then(|(_, tree)| {
            analysis
                .name_of(tree)
                .map(str::to_owned)
                .or(tree.verdict.map(|verdict| verdict.to_string()))
        });
        vec![
            Cell::text(&analysis.title),
            Cell::optional(found.map(|(expr, _)| expr.size())),
            text(name),
            formula(found.map(|(_, tree)| &tree.simplified.expr)),
            formula(found.map(|(expr, _)| expr)),
        ]
    };
    document.table(
        "simplest",
        Table::new(
            ["experiment", "size", "known as", "simplified", "as evolved"],
            eight.iter().map(row),
        ),
    );

    document.paragraph("The paper's own examples, as printed:");
    let printed = printed_trees(prover, false)?;
    let row = |((expr, proof), row): (&(Expr, Proof), &paper::Examined)| {
        let simplified = summary::formula(&crate::Simplifier::new().simplify(expr)?.expr);
        Ok(vec![
            Cell::text(row.name),
            Cell::number(expr.size()),
            Cell::text(proof.verdict),
            Cell::text(proof.known_as.iter().join("")),
            simplified,
        ])
    };
    document.table(
        "examples",
        Table::new(
            ["experiment", "size", "verdict", "known as", "simplified"],
            printed.iter().zip(&paper::EXAMINED).map(row).collect::<Result<Vec<_>>>()?,
        ),
    );
    let drawn = [
        (printed.first(), "The paper's smallest tree."),
        (printed.last(), "Its largest; dead and constant subtrees are grey."),
    ];
    let figure = |(tree, caption): (Option<&(Expr, Proof)>, &str)| {
        Some(Figure {
            file: None,
            caption: caption.to_owned(),
            svg: plots::tree(&tree?.0, &crate::simplify::dead_nodes(&tree?.0))?,
        })
    };
    document.blocks.push(Block::Figures(drawn.into_iter().filter_map(figure).collect()));
    document.paragraph(
        "The paper's lemma, as derived here. The paper gives the seeds' nonlinearity as \
         2^n - S/2, which should be 2^(n-1) - S/2.",
    );
    document
        .blocks
        .extend(printed.first().map(|(_, proof)| Block::Preformatted(proof.lemma.clone())));
    Ok(())
}
