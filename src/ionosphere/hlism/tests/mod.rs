//! Tests against PIM 1.7's own output, and of what is built on it. Most need the database.

mod blended;
mod published;
mod store;

use std::path::PathBuf;
use std::sync::LazyLock;

use jiff::{SignedDuration, Timestamp};

use super::Database;
use crate::earth::Position;
use crate::ionosphere::{Drivers, Ionosphere, Nowcast};
use crate::testing::Seeded;

/// The database that `HFRAY_HLISM_DIR` names, or the installed one.
pub fn database() -> &'static Database {
    static DATABASE: LazyLock<Option<Database>> = LazyLock::new(|| {
        let dir = std::env::var_os("HFRAY_HLISM_DIR").map(PathBuf::from);
        Database::find(dir.as_deref()).unwrap()
    });
    DATABASE.as_ref().expect("the HLISM database is not installed")
}

fn drivers(time: &str, f107: f64, kp: f64, by_positive: bool) -> Drivers {
    Drivers {
        time: time.parse().unwrap(),
        f107,
        kp,
        ap: None,
        by_positive: Some(by_positive),
        nowcast: Nowcast::default(),
    }
}

fn sample_problem() -> Drivers {
    drivers("1991-07-15T18:00:00Z", 200.0, 5.0, true)
}

fn random_drivers(random: &mut Seeded, lowest_f107: f64, highest_f107: f64) -> Drivers {
    let since_1990 = SignedDuration::from_secs(random.between(0.0, 1e9) as i64);
    Drivers {
        time: Timestamp::from_second(631_152_000).unwrap() + since_1990,
        f107: random.between(lowest_f107, highest_f107),
        kp: random.between(0.0, 9.0),
        ap: None,
        by_positive: Some(random.between(0.0, 1.0) < 0.5),
        nowcast: Nowcast::default(),
    }
}

/// A place in either hemisphere, poleward of a latitude, with equal areas equally likely.
fn random_place(random: &mut Seeded, lowest_lat_deg: f64) -> Position {
    let lat_deg = random.between(lowest_lat_deg.to_radians().sin(), 1.0).asin().to_degrees();
    Position::new(lat_deg.copysign(random.between(-1.0, 1.0)), random.between(-180.0, 180.0))
}

/// log₁₀ of the density at each height above each place.
fn log10_columns(model: &dyn Ionosphere, places: &[Position], heights_km: &[f64]) -> Vec<Vec<f64>> {
    let sampler = model.sampler(heights_km);
    let column = |&at: &Position| {
        let (mut ne, mut collisions) = (vec![0.0; heights_km.len()], vec![0.0; heights_km.len()]);
        sampler.column(at, &mut ne, &mut collisions);
        assert!(ne.iter().chain(&collisions).all(|x| x.is_finite() && *x > 0.0), "{at:?}: {ne:?}");
        ne.into_iter().map(f64::log10).collect()
    };
    places.iter().map(column).collect()
}

fn log10_column(model: &dyn Ionosphere, at: Position, heights_km: &[f64]) -> Vec<f64> {
    log10_columns(model, &[at], heights_km).remove(0)
}

fn steps(from: f64, to: f64, step: f64) -> Vec<f64> {
    (0..=((to - from) / step).round() as usize).map(|i| from + step * i as f64).collect()
}

fn codes(model: &dyn Ionosphere, at: Position) -> Vec<&'static str> {
    model.warnings(&[at]).iter().map(|warning| warning.code).collect()
}
