//! The command line: one file for each command, with arguments in and output out.

mod apply;
mod build;
mod census;
mod console;
mod equiv;
mod evolve;
mod inputs;
mod inspect;
mod progress;
mod prove;
mod search;
mod simplify;
mod study;
mod test;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::error::{Context, Result, check_range};
use console::Console;

/// Evolve, simplify, classify and prove constructions of balanced, highly nonlinear Boolean
/// functions.
///
/// Exit status: 0 done, 1 a negative answer (not equivalent, not proved), 2 an error.
#[derive(Parser)]
#[command(name = "gpcons", version, max_term_width = 100)]
#[command(
    after_help = "Examples:\n  gpcons evolve --runs 4\n  gpcons simplify corpus/\n  gpcons equiv --report"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Every command")]
struct Common {
    /// Print one JSON object a line
    #[arg(long, global = true)]
    json: bool,
    /// The threads to use; results do not depend on it (default: one for each core)
    #[arg(long, global = true, value_name = "N")]
    threads: Option<usize>,
    /// The random seed of evolve, search, study, test, apply and build (default: 0)
    #[arg(long, global = true, value_name = "N")]
    rng_seed: Option<u64>,
}

#[derive(Subcommand)]
enum Command {
    Evolve(evolve::Evolve),
    Simplify(simplify::Simplify),
    Equiv(equiv::Equiv),
    Prove(prove::Prove),
    Test(test::Test),
    Census(census::Census),
    Apply(apply::Apply),
    Build(build::Build),
    Search(search::Search),
    Inspect(inspect::Inspect),
    Study(study::Study),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  gpcons completions bash > gpcons.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or write one for each command
    #[command(after_help = "Examples:\n  gpcons man > gpcons.1\n  gpcons man --out man1")]
    Man {
        /// The folder for all pages
        #[arg(long, value_name = "DIR")]
        out: Option<std::path::PathBuf>,
    },
}

/// What a command that did its work has to say.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Yes,
    No,
}

impl Answer {
    fn of(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

fn dispatch(command: Command, common: &Common, console: &mut Console) -> Result<Answer> {
    let mut text = Vec::new();
    match command {
        Command::Equiv(command) => return command.run(console),
        Command::Prove(command) => return command.run(console),
        Command::Evolve(command) => command.run(common, console)?,
        Command::Simplify(command) => command.run(console)?,
        Command::Test(command) => command.run(common, console)?,
        Command::Census(command) => command.run(console)?,
        Command::Apply(command) => command.run(common, console)?,
        Command::Build(command) => command.run(common, console)?,
        Command::Search(command) => command.run(common, console)?,
        Command::Inspect(command) => command.run(console)?,
        Command::Study(command) => command.run(common, console)?,
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Cli::command(), "gpcons", &mut text)
        }
        Command::Man { out: None } => clap_mangen::Man::new(Cli::command())
            .render(&mut text)
            .at("cannot make the manual page")?,
        Command::Man { out: Some(folder) } => {
            std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
                .cannot("write to", &folder)?;
        }
    }
    console.text(String::from_utf8_lossy(&text))?;
    Ok(Answer::Yes)
}

fn execute(Cli { command, common }: Cli) -> Result<Answer> {
    crate::boolean::kernel::requested_level()?;
    common.threads.map(|threads| check_range("--threads", threads, 1..=1024)).transpose()?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(common.threads.unwrap_or(0))
        .build()
        .at("cannot start threads")?;
    pool.install(|| {
        let mut console = Console::new(common.json);
        let answer = dispatch(command, &common, &mut console);
        let flushed = console::unless_closed(console.flush());
        answer.and_then(|answer| flushed.map(|()| answer))
    })
}

/// Runs the command line with these arguments, the program's name first. It is the binary's whole
/// `main`.
pub fn run_cli(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(message) => {
            let _ = message.print();
            return ExitCode::from(if message.use_stderr() { 2 } else { 0 });
        }
    };
    match execute(cli) {
        Ok(answer) => ExitCode::from(u8::from(answer == Answer::No)),
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            console::note(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}
