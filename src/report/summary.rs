//! Sentences and tables that both the terminal and the reports show.

use itertools::Itertools;

use super::analysis::{Analysis, Class};
use super::document::{Cell, Table};
use super::statistics::{self, Rate};
use crate::construct::{Encoding, Verdict};
use crate::corpus::Results;
use crate::equiv::classes_of;
use crate::expr::seed_names;
use crate::text::counted;

/// A longer formula is cut in tables; report.json has it whole.
const MAX_FORMULA: usize = 200;

pub(crate) const UPPER_BOUND: &str = "Terminals with rot or wt are taken as independent of the others, so for trees with them the classes and live seeds are upper bounds.";

pub(crate) fn formula(expr: &crate::Expr) -> Cell {
    let text = expr.to_string();
    Cell::Code(if text.chars().count() > MAX_FORMULA {
        text.chars().take(MAX_FORMULA).collect::<String>() + " .."
    } else {
        text
    })
}

pub(crate) fn names(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(" ") }
}

pub(crate) fn classes(analysis: &Analysis) -> Table {
    let row = |(index, class): (usize, &Class)| {
        let proof = class.proof.as_ref();
        vec![
            Cell::number(index + 1),
            Cell::number(class.members.len()),
            Cell::number(seed_names(&class.function.terminals).len()),
            Cell::text(names(&class.seeds_used)),
            Cell::text(proof.map(|proof| proof.verdict).iter().join("")),
            Cell::text(proof.and_then(|proof| proof.known_as.as_ref()).iter().join("")),
            Cell::number(class.size),
            formula(&class.expr),
        ]
    };
    Table::new(
        [
            "class",
            "trees",
            "seeds each",
            "seeds in all",
            "verdict",
            "known as",
            "size",
            "simplest formula",
        ],
        analysis.classes.iter().enumerate().map(row),
    )
}

/// How many runs reached the target, and what a reader must know before trusting that.
pub(crate) fn outcomes(analysis: &Analysis) -> Vec<String> {
    let (Some(outcomes), Some(settings)) = (analysis.outcomes, analysis.settings()) else {
        return Vec::new();
    };
    let (runs, target) = (
        counted(analysis.trees.len(), "run"),
        format!(
            "balanced, nonlinearity {} with {} variables",
            outcomes.target,
            settings.built_vars()
        ),
    );
    let block = settings.encoding == Encoding::Block;
    let mut lines = vec![format!(
        "{} of {runs} reached the target ({target}{}); {} on seeds they had not seen.",
        outcomes.reached_target,
        if block && settings.groups > 1 { ", and the best known at the smaller sizes" } else { "" },
        outcomes.reached_target_on_unseen
    )];
    if outcomes.reached_target == 0 {
        lines.push(outcomes.best_nonlinearity.map_or_else(
            || "No run was balanced on all its training seeds.".to_owned(),
            |best| format!("The best balanced run has nonlinearity {best}."),
        ));
    }
    if settings.seed_file.is_some() {
        lines.push("The unseen seeds are the seed file's further ones, or else affine changes of those in it.".to_owned());
    }
    let uses = analysis
        .live_seed_counts()
        .into_iter()
        .map(|(seeds, trees)| format!("{} in {}", counted(seeds, "seed"), counted(trees, "tree")))
        .join(", ");
    lines.push(format!(
        "Proved general: {} of {runs}. Really used: {uses}.",
        analysis.with_verdict(Verdict::General).count()
    ));
    if analysis.upper_bound {
        lines.push(UPPER_BOUND.to_owned());
    }
    if outcomes.overfitted > 0 {
        lines.push(format!(
            "{} overfitted: good on the training seeds, but not general; {} of them already fail on the unseen seeds.",
            counted(outcomes.overfitted, "run"),
            outcomes.overfitted_on_unseen
        ));
    }
    if outcomes.dodged_penalty > 0 {
        lines.push(format!("{} dodged the penalty by naming terminals that are dead; --penalty live counts those as missing.", counted(outcomes.dodged_penalty, "run")));
    }
    lines
}

/// What the trees amount to, in one sentence.
pub(super) fn finding(analyses: &[&Analysis]) -> String {
    let trees = || {
        analyses.iter().flat_map(|analysis| analysis.trees.iter().map(move |tree| (analysis, tree)))
    };
    let functions = analyses
        .iter()
        .flat_map(|analysis| &analysis.classes)
        .map(|class| class.function.clone())
        .collect_vec();
    let relation = analyses.iter().map(|analysis| analysis.relation).min().unwrap_or_default();
    let pooled = analyses
        .iter()
        .all(|analysis| analysis.relation == relation)
        .then(|| classes_of(&functions, relation).ok())
        .flatten();
    let classes = pooled.map_or_else(
        || format!("{}, counted by experiment", counted(functions.len(), "class")),
        |classes| format!("{} under {relation}", counted(classes.len(), "class")),
    );
    let mut sentence = format!(
        "{} from {} form{} {classes}",
        counted(trees().count(), "tree"),
        counted(analyses.len(), "experiment"),
        if trees().count() == 1 { "s" } else { "" }
    );
    let general = trees()
        .filter(|(_, tree)| tree.verdict == Some(Verdict::General))
        .map(|(analysis, tree)| analysis.name_of(tree))
        .counts();
    if !general.is_empty() {
        let kind = |(name, count): (&Option<&str>, &usize)| {
            name.map_or_else(
                || format!("{count} not in the catalogue"),
                |name| {
                    format!(
                        "{count} rediscover{} {}",
                        if *count == 1 { "s" } else { "" },
                        with_article(name)
                    )
                },
            )
        };
        let kinds = general
            .iter()
            .sorted_by_key(|(name, count)| (name.is_none(), std::cmp::Reverse(**count), **name))
            .map(kind)
            .join(", ");
        sentence += &format!("; {} proved general ({kinds})", general.values().sum::<usize>());
    }
    for verdict in [Verdict::Conditional, Verdict::Refuted, Verdict::Unknown] {
        let count = trees().filter(|(_, tree)| tree.verdict == Some(verdict)).count();
        if count > 0 {
            sentence += &format!("; {count} {verdict}");
        }
    }
    sentence + "."
}

fn with_article(name: &str) -> String {
    if name.starts_with(char::is_uppercase) { name.to_owned() } else { format!("the {name}") }
}

/// The nonlinearities of the runs that are balanced.
pub(super) fn nonlinearities(results: &Results) -> Vec<usize> {
    results.runs.iter().filter(|run| run.score.balanced).map(|run| run.score.nonlinearity).collect()
}

pub(crate) fn searches<'a>(searches: impl IntoIterator<Item = &'a Results>) -> Table {
    let row = |results: &Results| {
        let (values, experiment) = (nonlinearities(results), &results.experiment);
        let best = values.iter().max();
        vec![
            Cell::text(experiment.title()),
            Cell::number(results.runs.len()),
            Cell::number(values.len()),
            Cell::optional(values.iter().min()),
            Cell::optional(best.map(|_| format!("{:.1}", statistics::mean(&values).0))),
            Cell::optional(best),
            Cell::number(values.iter().filter(|value| Some(*value) == best).count()),
            Cell::number(experiment.gp().target_for(experiment.vars())),
            Cell::number(Rate::of(results.runs.iter().map(|run| run.score.reached_target)).0),
        ]
    };
    Table::new(
        [
            "experiment",
            "runs",
            "balanced",
            "least",
            "mean",
            "best",
            "runs at best",
            "target",
            "at target",
        ],
        searches.into_iter().map(row),
    )
}
