use serde_json::Value;

use super::{
    codes, database, drivers, log10_column, random_drivers, random_place, sample_problem, steps,
};
use crate::earth::Position;
use crate::ionosphere::hlism::conditions::HlismDrivers;
use crate::ionosphere::hlism::database::HEIGHTS_KM;
use crate::ionosphere::hlism::published::HlismAsPublished;
use crate::ionosphere::hlism::{Bottomside, Hlism};
use crate::ionosphere::{Drivers, Global, Ionosphere};
use crate::testing::{Seeded, assert_close, rows};

/// PIM works in single precision, which puts it up to 0.0004 out in log₁₀ of the density.
const LOG10_TOLERANCE: f64 = 0.001;

#[test]
#[ignore = "needs HLISM"]
fn native_profiles_and_peaks_match_pim_with_hlism() {
    let database = database();
    let mut worst: f64 = 0.0;
    for row in rows(include_str!("../../../../tests/data/hlism_profiles.csv")) {
        let id = row.text("id");
        let by_positive = row.number("by_sign") > 0.0;
        let drivers =
            drivers(row.text("time_utc"), row.number("f107"), row.number("kp"), by_positive);
        let at = Position::new(row.number("lat_deg"), row.number("lon_deg"));
        let published = HlismAsPublished::new(database, HlismDrivers::new(&drivers).unwrap());
        let (lat_deg, local_time_h) = published.magnetic(at);
        assert_close!(lat_deg, row.number("mlat_deg"), 1e-3, "latitude in row {id}");
        assert_close!(local_time_h, row.number("mlt_h"), 1e-3, "local time in row {id}");

        let model = Hlism::new(database, &drivers, Bottomside::Native).unwrap();
        for (height, got) in HEIGHTS_KM.iter().zip(log10_column(&model, at, &HEIGHTS_KM)) {
            let expected = row.number(&format!("ne_{height}")).log10();
            assert_close!(got, expected, LOG10_TOLERANCE, "row {id} at {height} km");
            worst = worst.max((got - expected).abs());
        }
        let peaks = model.peaks(at);
        assert_close!(peaks.fof2_mhz, row.number("fof2_mhz"), 1e-3, "foF2 in row {id}");
        assert_close!(peaks.hmf2_km, row.number("hmf2_km"), 0.05, "hmF2 in row {id}");
        assert_close!(peaks.foe_mhz, row.number("foe_mhz"), 1e-3, "foE in row {id}");
    }
    println!("largest difference from PIM: {worst:.5} in log10 Ne");
}

#[test]
#[ignore = "needs HLISM"]
fn the_sample_problem_matches_pim_with_hlism() {
    let database = database();
    let grid: Value =
        serde_json::from_str(include_str!("../../../../tests/data/hlism_sample_grid.json"))
            .unwrap();
    let model = Hlism::new(database, &sample_problem(), Bottomside::Native).unwrap();
    for (x, y) in (0..12).flat_map(|x| (0..3).map(move |y| (x, y))) {
        let [lat, lon] = ["lat_deg", "lon_deg"].map(|name| grid[name][x][y].as_f64().unwrap());
        for (z, got) in
            log10_column(&model, Position::new(lat, lon), &HEIGHTS_KM).iter().enumerate()
        {
            let expected = grid["ne_cm3"][x][y][z].as_f64().unwrap().log10();
            assert_close!(*got, expected, LOG10_TOLERANCE, "node {x}, {y}, {z}");
        }
    }
}

#[test]
#[ignore = "needs HLISM"]
fn the_bottomsides_differ_only_below_the_f_region_with_hlism() {
    let database = database();
    let (drivers, at) = (sample_problem(), Position::new(60.0, -90.0));
    let heights = [60.0, 80.0, 100.0, 130.0, 164.0, 300.0, 800.0];
    let [native, patched, joined] =
        [Bottomside::Native, Bottomside::Report1991, Bottomside::Global].map(|bottomside| {
            log10_column(&Hlism::new(database, &drivers, bottomside).unwrap(), at, &heights)
        });
    assert_eq!(patched[4..], native[4..]);
    assert_eq!(joined[4..], native[4..]);
    assert_close!(patched[0], 2.0, 1e-12);
    assert_close!(patched[2], 3.0, 1e-12);
    assert!(patched.iter().take(5).is_sorted());
    for (got, global) in
        joined.iter().zip(log10_column(&Global::under_hlism(&drivers), at, &heights[..3]))
    {
        assert_close!(*got, global, 1e-9);
    }
}

#[test]
#[ignore = "needs HLISM"]
fn every_bottomside_is_finite_and_bounded_at_every_height_with_hlism() {
    let database = database();
    let (mut random, heights) = (Seeded(31), steps(0.0, 2000.0, 5.0));
    for _ in 0..200 {
        let (drivers, at) =
            (random_drivers(&mut random, 60.0, 400.0), random_place(&mut random, 0.0));
        for bottomside in [Bottomside::Native, Bottomside::Report1991, Bottomside::Global] {
            let model = Hlism::new(database, &drivers, bottomside).unwrap();
            let highest = log10_column(&model, at, &heights).into_iter().fold(f64::MIN, f64::max);
            assert!(highest < 7.0, "{highest} for {drivers:?} at {at:?}");
            assert!(model.peaks(at).fof2_mhz < 30.0);
        }
    }
}

#[test]
#[ignore = "needs HLISM"]
fn known_defects_draw_warnings_where_they_apply_with_hlism() {
    let database = database();
    let warned = |drivers: &Drivers, lat_deg: f64| {
        codes(
            &Hlism::new(database, drivers, Bottomside::Native).unwrap(),
            Position::new(lat_deg, -90.0),
        )
    };
    let bad = drivers("1991-03-23T11:00:00Z", 210.0, 1.0, false);
    assert!(warned(&sample_problem(), 60.0).is_empty());
    assert_eq!(warned(&sample_problem(), 30.0), ["hlism_latitude_out_of_range"]);
    assert_eq!(warned(&bad, 60.0), ["hlism_bad_case"]);
    assert!(warned(&bad, -85.0).is_empty());
    assert!(warned(&Drivers { kp: 3.5, ..bad.clone() }, 60.0).is_empty());
    assert!(warned(&Drivers { f107: 130.0, ..bad }, 60.0).is_empty());
    assert!(warned(&drivers("1991-03-23T13:00:00Z", 210.0, 1.0, false), 60.0).is_empty());
    let extreme = drivers("1991-04-22T00:00:00Z", 250.0, 8.0, true);
    assert_eq!(
        warned(&extreme, 60.0),
        ["hlism_flux_extrapolated", "hlism_drivers_limited", "hlism_season_switch"]
    );
}

#[test]
fn the_sign_of_by_is_required() {
    let error = HlismDrivers::new(&Drivers { by_positive: None, ..sample_problem() }).unwrap_err();
    assert!(error.message.contains("By component"), "{error}");
}
