//! Refinement on seeded paths.

use serde_json::{Value, json};

use super::tests::{Case, misses_km, parameters};
use super::{Fit, FitInputs, Footprint, HOP_REACH_KM, Plan};
use crate::earth::{Geomagnetic, Igrf, PathFrame, Position, Sun};
use crate::ionosphere::Drivers;
use crate::job::Job;
use crate::ray::Settings;
use crate::testing::{Seeded, percentiles};

/// A path anywhere, or for every third seed one that starts under or beside an auroral oval.
fn seeded_case(seed: u64) -> Case {
    let mut random = Seeded(1_000_003 * seed + 17);
    let time = jiff::Timestamp::from_second(random.between(1.0e9, 1.7e9) as i64).unwrap();
    let geomagnetic = Geomagnetic::new(&Igrf::at(time), &Sun::at(time));
    let tx = loop {
        let lat_deg = random.between(-1.0, 1.0).asin().to_degrees();
        let tx = Position::new(lat_deg, random.between(-180.0, 180.0));
        if !seed.is_multiple_of(3)
            || (55.0..75.0).contains(&geomagnetic.place(tx.up()).lat_deg.abs())
        {
            break tx;
        }
    };
    let (f107, kp) = (random.between(70.0, 220.0), random.between(0.0, 7.0));
    Case {
        name: "seeded",
        frame: PathFrame::new(tx, random.between(0.0, 360.0)),
        distance_km: random.between(500.0, 8000.0),
        drivers: Drivers { time, f107, kp, ..super::tests::cases().remove(0).drivers },
    }
}

/// The median landing errors of `akp` and `spline` over the footprint of a trace, against a grid of
/// 30 km and 180 heights.
fn median_errors_km(case: &Case) -> [f64; 2] {
    let inputs = FitInputs::new(case.model(), case.drivers.time);
    let fan = |plan: &Plan| {
        let settings = Settings { tolerance_km: 0.1, ..Settings::default() };
        case.fan(&Fit::new(plan, &inputs, &Job::default()).unwrap(), &settings)
    };
    let plan = |reach_km: f64, options: Value| {
        let mut footprint = Footprint::new(case.frame);
        footprint
            .cover_path(case.distance_km.min(reach_km))
            .cover(case.frame.bearing_deg, reach_km);
        Plan::new(&footprint, &parameters(options))
    };
    let mut fine =
        plan(HOP_REACH_KM, json!({"method": "spline", "spacing_km": 30, "height_nodes": 180}));
    // First hops keep near the path, so a strip will do.
    (fine.along.first, fine.across.first, fine.across.last) = (-3, -4, 4);
    let exact = fan(&fine);
    ["akp", "spline"].map(|method| {
        let rays = fan(&plan(case.distance_km + HOP_REACH_KM, json!({"method": method})));
        let misses_km = misses_km(&rays, &exact);
        misses_km[misses_km.len() / 2]
    })
}

/// `HFRAY_SEEDED_PATHS=200` runs the whole set, which takes minutes.
#[test]
fn the_default_grids_serve_on_seeded_paths() {
    let count = std::env::var("HFRAY_SEEDED_PATHS").map_or(6, |count| count.parse().unwrap());
    let medians_km = (100..100 + count).flat_map(|seed| median_errors_km(&seeded_case(seed)));
    let [typical_km, most_km, worst_km] = percentiles("paths", medians_km.collect(), [50, 80, 100]);
    assert!(typical_km < 0.3 && most_km < 1.0);
    // About one path in a hundred, at high latitudes, passes 3 km.
    assert!(worst_km < 10.0);
}
