//! Progress of long runs on standard error: a bar on a terminal, and an occasional line elsewhere.

use std::io::{self, Write};
use std::sync::{LazyLock, Mutex, Once, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use super::console::{note, tell, with_flags};
use super::finding;
use crate::control;
use crate::corpus::runner::{Progress, Workload};
use crate::find::{Glimpse, Unfinished};
use crate::job::Listener;
use crate::message::Message;
use crate::words::{counted, one_line};

const LINE_EVERY: Duration = Duration::from_secs(60);
/// As a shell reports a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

static UNFINISHED: LazyLock<Unfinished> = LazyLock::new(Unfinished::default);
/// Set if an interruption is to print those; it says whether as JSON.
static PRINTS_JSON: OnceLock<bool> = OnceLock::new();

pub(super) fn print_best_if_interrupted(is_json: bool) {
    PRINTS_JSON.get_or_init(|| is_json);
}

/// Every finished run is on disk already, so there is nothing to wind down.
fn end_at_once() -> ! {
    tell("\ninterrupted: the finished runs are safe, and the same command will carry on");
    if let Some(&is_json) = PRINTS_JSON.get() {
        let runs = UNFINISHED.all();
        let texts = runs.iter().flat_map(|best| finding::text(best, true, is_json));
        let _ = io::stdout().write_all(texts.collect::<String>().as_bytes());
    }
    std::process::exit(INTERRUPTED)
}

/// The user of a command, who hears of a job on standard error.
pub(super) struct Terminal;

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

    fn advance(&self, run: usize, cost: u64) {
        UNFINISHED.end(run);
        let Ok(mut tally) = self.tally.lock() else { return };
        tally.done += 1;
        tally.cost += cost;
        self.bar.set_position(tally.cost);
        let left = HumanDuration(self.time_left());
        let message = format!("{}/{} runs, about {left} left", tally.done, tally.runs);
        self.show(message, &mut tally);
    }

    fn glimpse(&self, glimpse: &Glimpse, cost: u64) {
        let Glimpse { best, improved, .. } = *glimpse;
        UNFINISHED.keep(best);
        if let Some((name, value)) = improved.zip(best.objective) {
            let (name, time) = (one_line(name), self.bar.elapsed());
            self.bar
                .suspend(|| tell(format!("run {}: {name} {value}, after {time:.1?}", best.run)));
        }
        let Ok(mut tally) = self.tally.lock() else { return };
        self.bar.set_position(tally.cost + (glimpse.spent.min(1.0) * cost as f64) as u64);
        self.show(format!("{}/{} runs, {glimpse}", tally.done, tally.runs), &mut tally);
    }

    fn warn(&self, warning: Message) {
        // All files of a command are in one place, so what holds for one holds for all.
        static WARNED: Once = Once::new();
        let line = format!("warning: {}", with_flags(&warning));
        WARNED.call_once(|| self.bar.suspend(|| tell(line)));
    }

    fn note(&self, message: Message) {
        self.bar.suspend(|| note(message));
    }
}

fn bar(length: usize, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template);
    ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

impl Listener for Terminal {
    fn note(&self, message: Message) {
        note(message);
    }

    fn account(&self, account: Message) {
        note(account);
    }

    fn watch_runs(&self) -> Box<dyn Progress> {
        let _ = ctrlc::set_handler(|| end_at_once());
        let tally = Tally { done: 0, runs: 0, cost: 0, last_line: Instant::now() };
        Box::new(Bar { bar: bar(1, "{bar:32} {msg}"), tally: Mutex::new(tally) })
    }

    fn watch_functions(&self, count: usize) -> Box<dyn Fn(usize) + Sync> {
        let bar = bar(count, "{bar:32} {pos}/{len} functions, {elapsed}");
        bar.enable_steady_tick(Duration::from_secs(1));
        Box::new(move |done| bar.inc(done as u64))
    }
}

/// Shows the job's status on a terminal, for as long as it has one.
pub(super) fn show_status() {
    static LINE: LazyLock<ProgressBar> = LazyLock::new(|| bar(0, "{msg}"));
    control::observe_status(|status| {
        if status.is_empty() {
            return LINE.finish_and_clear();
        }
        LINE.reset();
        LINE.set_message(status.to_owned());
    });
}
