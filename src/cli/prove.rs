//! `gpcons prove`.

use super::common::Answer;
use super::console::{Console, unless_closed};
use super::inputs::Inputs;
use crate::construct::{Proof, Verdict};
use crate::error::Result;
use crate::expr::Tree;
use crate::job::constructions::ProveRequest;
use crate::job::{Input, Sourced};
use crate::words::one_line;

const EXAMPLES: &str = "Examples:
  gpcons prove -e 'IF(v0, f0, f1 XOR v1)'
  gpcons prove -e 'IF([y=0], f(x), x.y)' --latex";

/// Prove or refute constructions, and name the known ones
///
/// The verdict is general, conditional, refuted (with the seeds on which it fails) or unknown.
/// `general` never comes from testing. The exit status is 1 unless all are general.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Prove {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    request: ProveRequest,
    /// Print each lemma as LaTeX
    #[arg(long)]
    latex: bool,
}

fn headline(tree: &Tree, proof: &Proof) -> String {
    let gain = proof.gain.map_or(String::new(), |gain| format!(", gain {gain}"));
    let details = match proof.verdict {
        Verdict::General => gain,
        Verdict::Conditional => format!(" on {}{gain}", proof.conditions.join(", ")),
        Verdict::Refuted | Verdict::Unknown => String::new(),
    };
    one_line(&format!("{}: {}{details}", tree.heading(), proof.verdict))
}

impl Prove {
    fn print(&self, tree: &Tree, proof: &Proof, console: &mut Console) -> Result<()> {
        if console.json {
            return console.object(&Sourced::about(tree, proof));
        }
        // In LaTeX, all but the lemma is a comment.
        let mark = if self.latex { "% " } else { "" };
        console.line(format_args!("{mark}{}", headline(tree, proof)))?;
        console.line(if self.latex { &proof.latex } else { &proof.lemma })?;
        if let Some(known) = &proof.known {
            console.line(format_args!("{mark}{}", one_line(&known.to_string())))?;
        }
        console.line("")
    }

    pub(super) fn run(self, console: &mut Console) -> Result<Answer> {
        let mut all_general = true;
        self.request.run(&self.inputs.read(Input::constructions)?, |formula, proof| {
            all_general &= proof.verdict == Verdict::General;
            unless_closed(self.print(&formula.tree, &proof, console))
        })?;
        Ok(Answer::of(all_general))
    }
}
