use rayon::prelude::*;

use super::Answer;
use super::console::{Console, unless_closed};
use super::inputs::{Catalogues, Constructions};
use crate::construct::{Proof, Verdict};
use crate::error::{Context, Result};
use crate::text::one_line;

const CHUNK: usize = 1024;

/// Prove or refute constructions, and name the known ones
///
/// The verdict is general, conditional, refuted (with the seeds on which it fails) or unknown.
/// `general` never comes from testing. The exit status is 1 unless all are general.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gpcons prove -e 'IF(v0, f0, f1 XOR v1)'\n  gpcons prove -e 'IF([y=0], f(x), x.y)' --latex"
)]
pub(super) struct Prove {
    #[command(flatten)]
    constructions: Constructions,
    /// Print each lemma as LaTeX
    #[arg(long)]
    latex: bool,
    #[command(flatten)]
    catalogues: Catalogues,
}

impl Prove {
    fn print(&self, source: &str, proof: &Proof, console: &mut Console) -> Result<()> {
        if console.json {
            return console.sourced(source, proof);
        }
        let conditions = if proof.verdict != Verdict::Conditional {
            String::new()
        } else {
            format!(" on {}", proof.conditions.join(", "))
        };
        let gain = proof
            .gain
            .filter(|_| matches!(proof.verdict, Verdict::General | Verdict::Conditional))
            .map_or(String::new(), |gain| format!(", gain {gain}"));
        let head = one_line(&format!("{source}: {}{conditions}{gain}", proof.verdict));
        let (mark, lemma) = if self.latex { ("% ", &proof.latex) } else { ("", &proof.lemma) };
        let known = proof
            .known
            .iter()
            .map(|known| format!("{mark}{}\n", one_line(&known.to_string())))
            .collect::<String>();
        console.line(format_args!("{mark}{head}\n{lemma}\n{known}"))
    }

    pub(super) fn run(self, console: &mut Console) -> Result<Answer> {
        let prover = self.catalogues.prover()?;
        let (sources, constructions) = self.constructions.load()?;
        let mut all_general = true;
        for (sources, constructions) in sources.chunks(CHUNK).zip(constructions.chunks(CHUNK)) {
            let proofs: Vec<_> =
                constructions.par_iter().map(|construction| prover.prove(construction)).collect();
            for (source, proof) in sources.iter().zip(proofs) {
                let proof = proof.at(source)?;
                all_general &= proof.verdict == Verdict::General;
                unless_closed(self.print(source, &proof, console))?;
            }
        }
        Ok(Answer::of(all_general))
    }
}
