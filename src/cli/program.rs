//! The program as a whole: which command runs, on how many threads, and with what exit status.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};

use super::common::{Answer, Common};
use super::console::{self, Console};
use super::{
    apply, build, census, equiv, evolve, find, inspect, properties, prove, search, simplify, study,
    test,
};
use crate::control::Control;
use crate::error::{Context, Result};
const NEGATIVE_ANSWER: u8 = 1;
const FAILURE: u8 = 2;

const EXAMPLES: &str = "Examples:
  gpcons evolve --runs 4
  gpcons simplify corpus/
  gpcons equiv --report";

/// Find, check and compare Boolean functions for ciphers, and the formulas that build them.
///
/// A construction is a formula that builds a large function from small ones, its seeds (f0, f1,
/// ..), and some additional variables (v0, v1, ..). Any formula is also called a tree.
///
/// Exit status: 0 done, 1 a negative answer (not equivalent, not proved, not found), 2 an error.
#[derive(Parser)]
#[command(name = "gpcons", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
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
    Find(find::Find),
    Build(build::Build),
    Search(search::Search),
    Inspect(inspect::Inspect),
    Properties(properties::Properties),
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
        out: Option<PathBuf>,
    },
}

fn print_completions(shell: clap_complete::Shell, console: &mut Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gpcons", &mut script);
    console.text(String::from_utf8_lossy(&script))
}

fn print_manual(console: &mut Console) -> Result<()> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Cli::command()).render(&mut page).at("cannot make the manual page")?;
    console.text(String::from_utf8_lossy(&page))
}

fn write_manual(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder))
        .cannot("write to", folder)
}

fn dispatch(command: Command, common: &Common, console: &mut Console) -> Result<Answer> {
    match command {
        Command::Equiv(command) => return command.run(console),
        Command::Prove(command) => return command.run(console),
        Command::Find(command) => return command.run(common, console),
        Command::Evolve(command) => command.run(common, console)?,
        Command::Simplify(command) => command.run(console)?,
        Command::Test(command) => command.run(common, console)?,
        Command::Census(command) => command.run(console)?,
        Command::Apply(command) => command.run(common, console)?,
        Command::Build(command) => command.run(common, console)?,
        Command::Search(command) => command.run(common, console)?,
        Command::Inspect(command) => command.run(console)?,
        Command::Properties(command) => command.run(console)?,
        Command::Study(command) => command.run(common, console)?,
        Command::Completions { shell } => print_completions(shell, console)?,
        Command::Man { out: None } => print_manual(console)?,
        Command::Man { out: Some(folder) } => write_manual(&folder)?,
    }
    Ok(Answer::Yes)
}

fn execute(Cli { command, common }: Cli) -> Result<Answer> {
    crate::boolean::kernel::requested_level()?;
    Control::new().run(common.threads, || {
        let mut console = Console::new(common.json);
        let answer = dispatch(command, &common, &mut console);
        let flushed = console::unless_closed(console.flush());
        answer.and_then(|answer| flushed.map(|()| answer))
    })
}

/// Other tools call the random seed `--seed`, and clap would suggest a flag about seed functions.
fn suggest_rng_seed(message: &mut clap::Error) {
    let given = message.get(ContextKind::InvalidArg).map(ToString::to_string);
    if given.is_some_and(|flag| matches!(&*flag, "--seed" | "--random-seed")) {
        message.insert(ContextKind::SuggestedArg, ContextValue::String("--rng-seed".to_owned()));
        message.remove(ContextKind::Usage);
    }
}

/// Runs the command line with these arguments, the program's name first. It is the binary's whole
/// `main`.
pub fn run_cli(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut arguments = arguments.into_iter().peekable();
    let program = arguments.peek().map(PathBuf::from);
    let mut cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(mut message) => {
            suggest_rng_seed(&mut message);
            let _ = message.print();
            return if message.use_stderr() { FAILURE.into() } else { ExitCode::SUCCESS };
        }
    };
    cli.common.program = program.filter(|path| path.is_absolute() && path.is_file());
    match execute(cli) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => NEGATIVE_ANSWER.into(),
        Err(error) if console::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(format_args!("error: {}", console::with_flags(error.message())));
            FAILURE.into()
        }
    }
}
