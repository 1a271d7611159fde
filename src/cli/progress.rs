//! A progress bar for long runs.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::job::Job;

const REFRESH: Duration = Duration::from_millis(200);

/// Runs `work`, with a bar on standard error if that is a terminal and the work is not done at once.
pub fn shown<T>(work: impl FnOnce(&Job) -> T) -> T {
    let job = &Job::default();
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}");
            let bar = ProgressBar::no_length().with_style(style.expect("a valid template"));
            while finished.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                let (done, total) = job.progress();
                bar.set_length(total.max(1));
                bar.set_position(done);
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work(job)
    })
}
