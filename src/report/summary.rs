//! Sentences and tables that both the terminal and the reports show.

use std::cmp::Reverse;

use itertools::Itertools;

use super::analysis::{Analysis, Class, Outcomes};
use super::document::{Cell, Table};
use super::scored;
use crate::construct::Verdict;
use crate::equiv::classes_of;
use crate::evolve::Settings;
use crate::expr::{Expr, Kind, Side, seed_names};
use crate::words::{counted, heading};

/// A longer formula is cut in tables; report.json has it whole.
const MAX_FORMULA: usize = 200;

const MAX_POSITIONS: usize = 8;

/// The first members of a class, each with its label.
pub(crate) fn positions<'a>(members: &[usize], label: impl Fn(usize) -> Option<&'a str>) -> Cell {
    let mut first =
        members.iter().take(MAX_POSITIONS).map(|&at| heading(&at.to_string(), label(at)));
    Cell::text(first.join(" ") + if members.len() > MAX_POSITIONS { " .." } else { "" })
}

pub(crate) const UPPER_BOUND: &str = "Terminals with rot or wt are taken as independent of the \
    others, so for trees with them the classes and live seeds are upper bounds.";

pub(crate) fn formula(expr: &Expr) -> Cell {
    let text = expr.to_string();
    let start: String = text.chars().take(MAX_FORMULA).collect();
    Cell::Code(if start.len() < text.len() { start + " .." } else { text })
}

pub(crate) fn names(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(" ") }
}

/// How many seeds some trees use each, and among which: "1 to 2 of f0 f1 f3".
pub(crate) fn seeds_of(counts: impl IntoIterator<Item = usize>, seeds: &[String]) -> String {
    match counts.into_iter().minmax().into_option().filter(|_| !seeds.is_empty()) {
        None => names(&[]),
        Some((least, most)) if least == most => format!("{most} of {}", names(seeds)),
        Some((least, most)) => format!("{least} to {most} of {}", names(seeds)),
    }
}

fn class_row(number: usize, class: &Class) -> Vec<Cell> {
    let proof = class.proof.as_ref();
    vec![
        Cell::number(number),
        Cell::number(class.members.len()),
        Cell::text(seeds_of([seed_names(&class.function.terminals).len()], &class.seeds_used)),
        Cell::text(proof.map(|proof| proof.verdict).iter().join("")),
        Cell::text(proof.and_then(|proof| proof.known_as.as_ref()).iter().join("")),
        Cell::number(class.size),
        formula(&class.expr),
    ]
}

/// The classes, with what is proved of them for the experiment's own goal.
pub(crate) fn classes(analysis: &Analysis) -> Table {
    let mut table = verdicts(analysis);
    if analysis.has_own_score() {
        table.header.push("proved of that formula".to_owned());
        for (row, class) in table.rows.iter_mut().zip(&analysis.classes) {
            row.push(Cell::text(class.proof.as_ref().map(scored::proved).unwrap_or_default()));
        }
    }
    table
}

/// The classes, in the same columns for every experiment.
pub(super) fn verdicts(analysis: &Analysis) -> Table {
    let header =
        ["class", "formulas", "seeds used", "verdict", "known as", "size", "simplest formula"];
    Table::new(header, (1..).zip(&analysis.classes).map(|(number, class)| class_row(number, class)))
}

/// What an experiment looks for, with the words that the rest of its summary uses.
pub(crate) fn task(settings: &Settings) -> String {
    let names = |kind: Kind| {
        let terminals = settings.terminal_list().into_iter().filter(|own| own.kind() == kind);
        terminals.map(|terminal| terminal.to_string()).collect_vec()
    };
    let seeds = (0..settings.seeds).map(|index| format!("f{index}"));
    let seeds = seeds.chain(names(Kind::Seed(Side::G))).join(" ");
    let variables = Some(names(Kind::Variable)).filter(|names| !names.is_empty());
    format!(
        "Each run evolves a formula that builds a function of {} variables from smaller functions, \
         the seeds {seeds}{}.",
        settings.built_vars(),
        variables
            .map(|names| format!(", and the variables {}", names.join(" ")))
            .unwrap_or_default()
    )
}

fn target_reached(outcomes: &Outcomes, settings: &Settings, runs: &str) -> Vec<String> {
    let several_sizes =
        settings.encoding.definition().evolution.several_sizes && settings.groups > 1;
    let smaller = if several_sizes { ", and the best published at the smaller sizes" } else { "" };
    let target = match (outcomes.target, outcomes.target_score) {
        (Some(nonlinearity), _) => format!("balanced, nonlinearity {nonlinearity}{smaller}"),
        (None, Some(score)) => format!("a score of {score} for every function"),
        (None, None) => return Vec::new(),
    };
    let mut lines = vec![format!(
        "{} of {runs} reached the target ({target}) on their training seeds, and {} on fresh ones.",
        outcomes.reached_target, outcomes.reached_target_on_unseen
    )];
    if outcomes.reached_target == 0 && outcomes.target.is_some() {
        lines.push(match outcomes.best_nonlinearity {
            Some(best) => format!("The best balanced run has nonlinearity {best}."),
            None => "No run was balanced on all its training seeds.".to_owned(),
        });
    }
    lines
}

fn generality(analysis: &Analysis, runs: &str) -> String {
    let general = analysis.with_verdict(Verdict::General).count();
    if general == 0 {
        return format!("0 of {runs} are proved general, which is to work for all balanced seeds.");
    }
    format!("{general} of {runs} are proved general: they work for all balanced seeds of any size.")
}

/// How many runs reached the target, and what a reader must know before trusting that.
pub(crate) fn outcomes(analysis: &Analysis) -> Vec<String> {
    const FROM_FILE: &str =
        "The fresh seeds are the seed file's further ones, or else affine changes of those in it.";
    let Some(outcomes) = analysis.outcomes else { return Vec::new() };
    let Some(settings) = analysis.settings() else { return Vec::new() };
    let runs = counted(analysis.trees.len(), "run");
    let mut lines = target_reached(&outcomes, settings, &runs);
    lines.extend(analysis.results.iter().flat_map(scored::outcomes));
    lines.extend(outcomes.optimum.zip(outcomes.at_optimum).map(|(optimum, count)| {
        format!("{count} of {runs} reached the optimum: no formula scores above {optimum} here.")
    }));
    lines.extend(settings.seed_file.is_some().then(|| FROM_FILE.to_owned()));
    lines.extend((!analysis.has_own_score()).then(|| generality(analysis, &runs)));
    lines.extend(analysis.upper_bound.then(|| UPPER_BOUND.to_owned()));
    if outcomes.overfitted > 0 && !analysis.has_own_score() {
        lines.push(format!(
            "{} overfitted: good on the training seeds, but not general; {} of them already fail \
             on the fresh seeds.",
            counted(outcomes.overfitted, "run"),
            outcomes.overfitted_on_unseen
        ));
    }
    if outcomes.dodged_penalty > 0 {
        lines.push(format!(
            "In {}, the formula names a seed or variable that has no effect; --penalty live scores \
             that lower.",
            counted(outcomes.dodged_penalty, "run")
        ));
    }
    lines
}

/// What the rates of an experiment that evolved constructions do not show.
pub(crate) fn caution(settings: &Settings) -> &'static str {
    if settings.seed_file.is_some() {
        return "These rates hold for the seeds of this file. Other seeds can give other ones.";
    }
    "These rates hold for this draw of training seeds. Try others with --rng-seed N, or `draws` in \
     a study."
}

/// Introduces the table of an experiment's classes.
pub(crate) fn class_count(analysis: &Analysis) -> String {
    format!(
        "The formulas fall into {}. Within one they are {}",
        counted(analysis.classes.len(), "class"),
        analysis.relation.in_words()
    )
}

/// How many classes the experiments have together, if they can be compared.
fn pooled_classes(analyses: &[&Analysis]) -> String {
    let classes = analyses.iter().flat_map(|analysis| &analysis.classes);
    let functions = classes.map(|class| class.function.clone()).collect_vec();
    if let Ok(relation) = analyses.iter().map(|analysis| analysis.relation).all_equal_value()
        && let Ok(classes) = classes_of(&functions, relation)
    {
        return format!("{} ({})", counted(classes.len(), "class"), relation.in_words());
    }
    format!("{}, counted by experiment", counted(functions.len(), "class"))
}

/// "3 rediscover the concatenation".
fn rediscoveries(name: Option<&str>, count: usize) -> String {
    let Some(name) = name else { return format!("{count} not in the catalogue") };
    let verb = if count == 1 { "rediscovers" } else { "rediscover" };
    let article = if name.starts_with(char::is_uppercase) { "" } else { "the " };
    format!("{count} {verb} {article}{name}")
}

/// Which known constructions the general trees are, the commonest first.
fn general_kinds(analyses: &[&Analysis]) -> String {
    let names = analyses.iter().flat_map(|analysis| {
        analysis.with_verdict(Verdict::General).map(|tree| analysis.name_of(tree))
    });
    let counts = names
        .counts()
        .into_iter()
        .sorted_by_key(|&(name, count)| (name.is_none(), Reverse(count), name));
    counts.map(|(name, count)| rediscoveries(name, count)).join(", ")
}

/// What the trees amount to, in one sentence.
pub(super) fn finding(analyses: &[&Analysis]) -> String {
    let trees: usize = analyses.iter().map(|analysis| analysis.trees.len()).sum();
    let mut sentence = format!(
        "{} from {} {} {}",
        counted(trees, "tree"),
        counted(analyses.len(), "experiment"),
        if trees == 1 { "forms" } else { "form" },
        pooled_classes(analyses)
    );
    for verdict in Verdict::ALL {
        let count: usize =
            analyses.iter().map(|analysis| analysis.with_verdict(verdict).count()).sum();
        if count > 0 && verdict == Verdict::General {
            sentence += &format!("; {count} proved general ({})", general_kinds(analyses));
        } else if count > 0 {
            sentence += &format!("; {count} {verdict}");
        }
    }
    sentence + "."
}
