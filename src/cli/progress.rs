//! Progress of long runs on standard error: a bar on a terminal, and an occasional line elsewhere.

use std::sync::{Mutex, Once};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use super::console::{tell, with_flags};
use crate::corpus::Stored;
use crate::corpus::runner::{self, Progress, Task, Workload};
use crate::error::Result;
use crate::message::Message;
use crate::symmetry::Glimpse;
use crate::words::counted;

const LINE_EVERY: Duration = Duration::from_secs(60);
/// As a shell reports a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

/// Passes on warnings, and shows no progress.
pub(super) struct Warnings;

impl Progress for Warnings {
    fn warn(&self, warning: Message) {
        // All files of a command are in one place, so what holds for one holds for all.
        static WARNED: Once = Once::new();
        WARNED.call_once(|| tell(format_args!("warning: {}", with_flags(&warning))));
    }
}

struct Tally {
    done: usize,
    runs: usize,
    /// The cost of the finished runs.
    cost: u64,
    last_line: Instant,
}

struct Bar {
    bar: ProgressBar,
    tally: Mutex<Tally>,
}

impl Bar {
    fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:32} {msg}");
        Self {
            bar: ProgressBar::new(1)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
            tally: Mutex::new(Tally { done: 0, runs: 0, cost: 0, last_line: Instant::now() }),
        }
    }

    fn time_left(&self) -> Duration {
        let done = self.bar.position();
        let to_do = self.bar.length().unwrap_or(0).saturating_sub(done);
        self.bar.elapsed().mul_f64(to_do as f64 / done.max(1) as f64)
    }

    fn show(&self, message: String, tally: &mut Tally) {
        if self.bar.is_hidden() && tally.last_line.elapsed() > LINE_EVERY {
            tell(&message);
            tally.last_line = Instant::now();
        }
        self.bar.set_message(message);
    }
}

impl Progress for Bar {
    fn start(&self, &Workload { stored_runs, runs, cost }: &Workload) {
        if stored_runs > 0 {
            let found = counted(stored_runs, "run");
            tell(format_args!("Found {found} already on disk; {runs} to do."));
        }
        if let Ok(mut tally) = self.tally.lock() {
            tally.runs = runs;
        }
        self.bar.set_length(cost);
        self.bar.set_message(format!("0/{runs} runs"));
    }

    fn advance(&self, cost: u64) {
        let Ok(mut tally) = self.tally.lock() else { return };
        tally.done += 1;
        tally.cost += cost;
        self.bar.set_position(tally.cost);
        let left = HumanDuration(self.time_left());
        let message = format!("{}/{} runs, about {left} left", tally.done, tally.runs);
        self.show(message, &mut tally);
    }

    fn glimpse(&self, glimpse: &Glimpse, cost: u64) {
        let Ok(mut tally) = self.tally.lock() else { return };
        self.bar.set_position(tally.cost + (glimpse.spent.min(1.0) * cost as f64) as u64);
        self.show(format!("{}/{} runs, {glimpse}", tally.done, tally.runs), &mut tally);
    }

    fn warn(&self, warning: Message) {
        self.bar.suspend(|| Warnings.warn(warning));
    }
}

/// Does the tasks' missing runs.
pub(super) fn complete(tasks: &[Task]) -> Result<Vec<Stored>> {
    // Every finished run is on disk already, so there is nothing to wind down.
    let _ = ctrlc::set_handler(|| {
        tell("\ninterrupted: the finished runs are safe, and the same command will carry on");
        std::process::exit(INTERRUPTED);
    });
    let progress = Bar::new();
    let results = runner::complete(tasks, &progress);
    progress.bar.finish_and_clear();
    results
}

/// A bar for so many functions, which shows only on a terminal.
pub(super) fn for_functions(count: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {pos}/{len} functions, {elapsed}");
    let bar = ProgressBar::new(count as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(Duration::from_secs(1));
    bar.with_finish(ProgressFinish::AndClear)
}
