//! The paper's tables of direct search and of the best known nonlinearities.

use itertools::Itertools;

use super::claim::Claim;
use crate::boolean::records;
use crate::construct::build::build;
use crate::corpus::Results;
use crate::error::Result;
use crate::report::document::{Cell, Document, Table};
use crate::report::statistics::{Mean, Rate, mean};
use crate::report::{paper, summary};

/// One size: the paper's row, and our nonlinearities.
struct Size {
    printed: paper::Direct,
    values: Vec<usize>,
}

impl Size {
    fn all(searches: &[Results]) -> Vec<Self> {
        let size = |printed: paper::Direct| {
            Some(Self {
                printed,
                values: summary::nonlinearities(
                    searches.iter().find(|results| results.experiment.vars() == printed.vars)?,
                ),
            })
        };
        paper::DIRECT.into_iter().filter_map(size).filter(|size| !size.values.is_empty()).collect()
    }

    /// How far our mean is above the paper's, if chance does not explain it. The paper gives no
    /// spread, so ours stands for both; its values may include objective 2's fraction, below 1.
    fn difference(&self) -> Option<f64> {
        let Mean { value: ours, half_width } = mean(&self.values);
        Some(ours - self.printed.mean)
            .filter(|difference| difference.abs() > std::f64::consts::SQRT_2 * half_width + 1.0)
    }
}

pub(super) fn claims(searches: &[Results]) -> Vec<Claim> {
    let sizes = Size::all(searches);
    let settled = sizes
        .iter()
        .filter(|size| size.printed.percent_at_best == 100)
        .map(|size| {
            (
                size.printed.vars,
                Rate::of(size.values.iter().map(|&value| value == size.printed.best)),
            )
        })
        .collect_vec();
    let differing = sizes
        .iter()
        .filter_map(|size| Some(format!("{:+.1} at n = {}", size.difference()?, size.printed.vars)))
        .collect_vec();
    let misprinted = (4..).zip(paper::BEST_KNOWN).filter_map(|(vars, printed)| {
        let known = records::best_known_balanced(vars).filter(|&known| known != printed)?;
        Some(format!("{known} at n = {vars}, not {printed}"))
    });
    let misprinted = misprinted.collect_vec();
    vec![
        Claim::new(
            "Direct search always ends at 240, 992 and 65280 for 9, 11 and 17 variables.",
            settled.iter().all(|(_, rate)| rate.is_all()),
            format!(
                "It does in {}.",
                settled.iter().map(|(vars, rate)| format!("{rate} at n = {vars}")).join(", ")
            ),
        ),
        Claim::new(
            "The mean nonlinearities of direct search are those of the paper's table.",
            differing.is_empty(),
            format!(
                "They agree within the 95% interval at {} of {} sizes.{}",
                sizes.len() - differing.len(),
                sizes.len(),
                if differing.is_empty() {
                    String::new()
                } else {
                    format!(" Ours differ by {}.", differing.join(", "))
                }
            ),
        )
        .or_because("We have not found the cause; the paper leaves details of its operators open."),
        Claim::new(
            "The best known nonlinearities are those of the paper's table.",
            misprinted.is_empty(),
            format!(
                "The published records that gpcons goes by differ at {} sizes.",
                misprinted.len()
            ),
        )
        .or_because(&format!("They are {}; 32638 is the upper bound.", misprinted.join(", and "))),
    ]
}

pub(super) fn tables(document: &mut Document, searches: &[Results]) -> Result<()> {
    document.heading(2, "Direct search");
    document.paragraph(
        "A balanced function's nonlinearity is even. The paper's odd values look like \
         objective 2 rounded up, and compare with one less.",
    );
    let row = |size: &Size| {
        let paper::Direct { vars, least, mean: average, best, percent_at_best: share } =
            size.printed;
        let Mean { value: ours, half_width } = mean(&size.values);
        let (low, high) = size.values.iter().minmax().into_option().unwrap_or((&0, &0));
        let at_best =
            100 * size.values.iter().filter(|value| *value == high).count() / size.values.len();
        let cells = [
            vars.to_string(),
            size.values.len().to_string(),
            low.to_string(),
            least.to_string(),
            format!("{ours:.1}"),
            format!("{half_width:.1}"),
            average.to_string(),
        ];
        cells
            .into_iter()
            .chain([high.to_string(), best.to_string(), format!("{at_best}%"), format!("{share}%")])
            .map(Cell::Number)
            .collect()
    };
    let header = [
        "variables",
        "runs",
        "least",
        "paper: least",
        "mean",
        "95% half-width",
        "paper: mean",
        "best",
        "paper: best",
        "at best",
        "paper: at best",
    ];
    document.table("direct", Table::new(header, Size::all(searches).iter().map(row)));

    document.heading(2, "Best known nonlinearities");
    let row = |(vars, printed): (usize, usize)| {
        Ok(vec![
            Cell::number(vars),
            Cell::number(printed),
            Cell::optional(records::best_known_balanced(vars)),
            Cell::number(build(vars, &[], 0)?.nonlinearity),
        ])
    };
    document.table(
        "records",
        Table::new(
            ["variables", "paper", "best known", "gpcons build"],
            (4..).zip(paper::BEST_KNOWN).map(row).collect::<Result<Vec<_>>>()?,
        ),
    );
    Ok(())
}
