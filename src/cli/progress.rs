//! Progress of long runs on standard error: a bar on a terminal, and an occasional line elsewhere.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::console::note;
use crate::corpus::Results;
use crate::corpus::runner::{self, Progress, Task};
use crate::error::Result;
use crate::text::counted;

const LINE_EVERY: Duration = Duration::from_secs(60);
/// As a shell reports a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

struct Bar {
    bar: ProgressBar,
    /// Runs done, runs to do, and when the last line was written.
    state: Mutex<(usize, usize, Instant)>,
}

impl Progress for Bar {
    fn start(&self, stored_runs: usize, runs: usize, cost: u64) {
        if stored_runs > 0 {
            note(format_args!(
                "Found {} already on disk; {runs} to do.",
                counted(stored_runs, "run")
            ));
        }
        if let Ok(mut state) = self.state.lock() {
            state.1 = runs;
        }
        self.bar.set_length(cost);
        self.bar.set_message(format!("0/{runs} runs"));
    }

    fn advance(&self, cost: u64) {
        let Ok(mut state) = self.state.lock() else { return };
        state.0 += 1;
        self.bar.inc(cost);
        let left = self.bar.elapsed().mul_f64(
            (self.bar.length().unwrap_or(0).saturating_sub(self.bar.position())) as f64
                / self.bar.position().max(1) as f64,
        );
        let message = format!("{}/{} runs, about {} left", state.0, state.1, HumanDuration(left));
        if self.bar.is_hidden() && state.2.elapsed() > LINE_EVERY {
            note(&message);
            state.2 = Instant::now();
        }
        self.bar.set_message(message);
    }
}

/// Does the tasks' missing runs.
pub(super) fn complete(tasks: &[Task]) -> Result<Vec<Results>> {
    // Every finished run is on disk already, so there is nothing to wind down.
    let _ = ctrlc::set_handler(|| {
        note("\ninterrupted: the finished runs are safe, and the same command will carry on");
        std::process::exit(INTERRUPTED);
    });
    let style = ProgressStyle::with_template("{bar:32} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = Bar {
        bar: ProgressBar::new(1).with_style(style),
        state: Mutex::new((0, 0, Instant::now())),
    };
    let results = runner::complete(tasks, &bar);
    bar.bar.finish_and_clear();
    results
}
