//! Prints the speed table, each time beside the error measured in the same run.
//!
//! The unit is the time of one ray of the crate ionotrace. Whatever is compared is run by turns,
//! since the speed of a shared machine drifts.
#![allow(clippy::unwrap_used)]

mod fits;
mod http;
mod memory;
mod planning;
mod rays;
mod reports;
mod sample;
mod voacap;

use std::hint::black_box;
use std::time::{Duration, Instant};

use ionotrace::TraceConfig;
use ionotrace::params::{RayMode, RefractiveIndexModel};

fn once<T>(work: &mut impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The times in seconds of two pieces of work, from the turn that has the median ratio. There are at
/// least seven turns, over at least two seconds.
fn by_turns<A, B>(mut first: impl FnMut() -> A, mut second: impl FnMut() -> B) -> (f64, f64) {
    let (begun, mut turns_s) = (Instant::now(), Vec::new());
    while turns_s.len() < 7 || begun.elapsed() < Duration::from_secs(2) {
        turns_s.push((once(&mut first), once(&mut second)));
    }
    turns_s.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
    turns_s[turns_s.len() / 2]
}

/// The time of the first piece of work over that of the second.
fn ratio<A, B>(first: impl FnMut() -> A, second: impl FnMut() -> B) -> f64 {
    let (first_s, second_s) = by_turns(first, second);
    first_s / second_s
}

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

/// ionotrace's rays at the elevations of the Chapman fan.
fn peer_rays() -> Vec<TraceConfig> {
    (0..=40)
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
        .collect()
}

/// Prints the rows of the table.
struct Table {
    peer_rays: Vec<TraceConfig>,
}

impl Table {
    fn row(work: &str, target: &str, measured: &str, error: &str) {
        println!("| {work} | {target} | {measured} | {error} |");
    }

    /// The time of one of the `count` like items that `run` makes, and the unit, in seconds.
    fn measure<T>(&self, count: usize, run: impl FnMut() -> T) -> (f64, f64) {
        let peer =
            || self.peer_rays.iter().map(|ray| ray.trace().unwrap().ground_range_km).sum::<f64>();
        let (all_s, peer_s) = by_turns(run, peer);
        (all_s / count as f64, peer_s / self.peer_rays.len() as f64)
    }

    fn timed(work: &str, target: &str, (time_s, unit_s): (f64, f64), error: &str) {
        let units = time_s / unit_s;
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
    let (table, sample) = (Table { peer_rays: peer_rays() }, sample::Sample::new());
    println!(
        "One unit is {:.1} µs. The sample problem's model is {}.\n",
        table.measure(1, || ()).1 * 1e6,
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
    let peer = (runs("voacap") || runs("reports")).then(voacap::Voacap::find).flatten();
    if let Some(peer) = peer.as_ref().filter(|_| runs("voacap")) {
        voacap::rows(peer, &sample);
    }
    if runs("reports") {
        reports::rows(peer.as_ref(), &sample);
    }
    if runs("planning") {
        planning::rows(&table, &sample);
    }
    if runs("fits") {
        fits::comparison(&table, &sample);
    }
}
