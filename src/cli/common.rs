//! What every command has: three flags, and an answer.

/// The flags of every command.
#[derive(clap::Args)]
#[command(next_help_heading = "Every command")]
pub(super) struct Common {
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub json: bool,
    /// The threads to use; results do not depend on it (default: one for each core)
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// The random seed of evolve, search, find, study, test, apply and build (default: 0)
    #[arg(long, global = true, value_name = "N")]
    pub rng_seed: Option<u64>,
    /// The path by which the program was called, if that is a whole one. Under Python it is the
    /// command's script, while the running executable is the interpreter.
    #[arg(skip)]
    pub program: Option<std::path::PathBuf>,
}

impl Common {
    pub(super) fn rng_seed(&self) -> u64 {
        self.rng_seed.unwrap_or(0)
    }
}

/// What a command that did its work has to say.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Yes,
    No,
}

impl Answer {
    pub(super) fn of(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}
