//! The line that a terminal shows while a long search runs.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::search::{Item, Supervisor};

/// A quicker search shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Progress(Mutex<State>);

#[derive(Default)]
struct State {
    running: Vec<String>,
    finished: usize,
}

/// Runs `work` on `total` claims and queries, with a line on standard error that is gone afterwards.
pub fn show<T>(total: usize, work: impl FnOnce(&dyn Supervisor) -> T) -> T {
    let (progress, start) = (&Progress::default(), Instant::now());
    std::thread::scope(|scope| {
        let (_alive, ended) = mpsc::channel::<()>();
        let goes_on = move |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        // Without the thread there is no line, and the work is still done.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            if goes_on(PATIENCE) {
                let style = ProgressStyle::with_template("{spinner} {wide_msg}");
                let bar =
                    ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
                while goes_on(TICK) {
                    bar.set_message(progress.state().describe(total, start.elapsed()));
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        });
        work(progress)
    })
}

impl State {
    fn describe(&self, total: usize, elapsed: Duration) -> String {
        let activity = match &self.running[..] {
            [] => "checking".to_owned(),
            names => format!("searching {}", names.join(", ")),
        };
        format!("{} s, {} of {total} done, {activity}", elapsed.as_secs(), self.finished.min(total))
    }
}

impl Progress {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Supervisor for Progress {
    fn start(&self, item: Item) -> Result<(), String> {
        self.state().running.push(item.name().to_owned());
        Ok(())
    }

    fn finish(&self, item: Item) {
        let mut state = self.state();
        state.running.retain(|name| name != item.name());
        state.finished += 1;
    }
}
