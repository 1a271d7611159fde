//! Prints the speed table, each time beside the error measured in the same run.
//!
//! Times are the best of several runs. The unit is the time of one ray of the crate ionotrace.
#![allow(clippy::unwrap_used)]

mod fits;
mod http;
mod memory;
mod planning;
mod rays;
mod sample;

use std::hint::black_box;
use std::time::{Duration, Instant};

use ionotrace::TraceConfig;
use ionotrace::params::{RayMode, RefractiveIndexModel};

/// The least time of `work` in seconds, over at least three runs and about half a second.
fn seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let (begun, mut best, mut runs) = (Instant::now(), Duration::MAX, 0);
    while runs < 3 || begun.elapsed() < Duration::from_millis(600) {
        let start = Instant::now();
        black_box(work());
        (best, runs) = (best.min(start.elapsed()), runs + 1);
    }
    best.as_secs_f64()
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The time of one ionotrace ray in seconds, averaged over the elevations of the Chapman fan.
fn unit_s() -> f64 {
    let configs: Vec<TraceConfig> = (0..=40)
        .map(|step| {
            let mut config = TraceConfig::new(10.0, 5.0 + f64::from(step));
            config.ray_mode = RayMode::Ordinary;
            (config.azimuth_deg, config.tx_lat_deg) = (45.0, 40.0);
            (config.params.fc, config.params.hm, config.params.sh, config.params.fh) =
                (8.0, 300.0, 60.0, 0.8);
            config.params.rindex_model = RefractiveIndexModel::WithFieldNoCollisions;
            config.print_every = config.max_steps;
            config
        })
        .collect();
    seconds(|| configs.iter().map(|config| config.trace().unwrap().ground_range_km).sum::<f64>())
        / configs.len() as f64
}

/// Prints the rows of the table.
struct Table {
    unit_s: f64,
}

impl Table {
    fn row(work: &str, target: &str, measured: &str, error: &str) {
        println!("| {work} | {target} | {measured} | {error} |");
    }

    fn timed(&self, work: &str, target: &str, time_s: f64, error: &str) {
        let units = time_s / self.unit_s;
        let measured = if units < 10.0 {
            format!("{units:.3} units ({:.1} µs)", time_s * 1e6)
        } else {
            format!("{units:.0} units ({:.1} ms)", time_s * 1e3)
        };
        Self::row(work, target, &measured, error);
    }
}

fn main() {
    // Words on the command line pick the parts to run, as in: cargo bench --features internals -- fits
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let runs = |part: &str| wanted.is_empty() || wanted.iter().any(|word| word == part);
    let (table, sample) = (Table { unit_s: unit_s() }, sample::Sample::new());
    println!(
        "One unit is {:.1} µs. The sample problem's model is {}.\n",
        table.unit_s * 1e6,
        sample.model_name()
    );
    Table::row("Work", "Target", "Measured", "Error in the same run");
    Table::row("---", "---", "---", "---");
    if runs("rays") {
        rays::rows(&table, &sample);
    }
    if runs("fits") {
        fits::rows(&table, &sample);
    }
    if runs("http") {
        http::row(&sample);
    }
    if runs("growth") {
        memory::rows(&sample);
    }
    if runs("planning") {
        planning::rows(&table, &sample);
    }
    if runs("fits") {
        fits::comparison(&sample);
    }
}
