mod layouts;

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::Timestamp;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{Grid, TimedGrid, Upload};
use crate::earth::Position;
use crate::ionosphere::Ionosphere;
use crate::testing::{assert_close, seeded_properties};
use crate::{ErrorKind, Result};

const CLASSIC: &[u8] = include_bytes!("../../../../tests/data/grid_classic.nc");
const NETCDF4: &[u8] = include_bytes!("../../../../tests/data/grid_netcdf4.nc");
const HUGE: &[u8] = include_bytes!("../../../../tests/data/grid_huge.nc");
const PRESSURE_LEVELS: &[u8] = include_bytes!("../../../../tests/data/grid_pressure_levels.nc");
const HEIGHTS_KM: [f64; 6] = [80.0, 150.0, 250.0, 300.0, 350.0, 500.0];

fn read(members: Value) -> Result<TimedGrid> {
    let upload: Upload = serde_json::from_value(members).unwrap();
    Ok(Arc::new(Grid::read(&upload, 100_000)?).at(Timestamp::UNIX_EPOCH))
}

fn refusal(members: Value) -> String {
    read(members).unwrap_err().to_string()
}

fn layer_cm3(height_km: f64) -> f64 {
    1e6 * (-((height_km - 300.0) / 100.0).powi(2)).exp()
}

/// A grid of that layer times exp(`tilt(lat, lon)`).
fn arrays(lat: &[f64], lon: &[f64], heights_km: &[f64], tilt: fn(f64, f64) -> f64) -> Value {
    let column = |lat, lon| -> Vec<f64> {
        heights_km.iter().map(|&height| layer_cm3(height) * tilt(lat, lon).exp()).collect()
    };
    let ne: Vec<Vec<_>> =
        lat.iter().map(|&a| lon.iter().map(|&b| column(a, b)).collect()).collect();
    json!({"lat": lat, "lon": lon, "height_km": heights_km, "ne_cm3": ne})
}

fn profile(scale: f64) -> Value {
    json!({"height_km": HEIGHTS_KM, "ne_cm3": HEIGHTS_KM.map(|height| scale * layer_cm3(height))})
}

/// The tilt of the NetCDF fixtures.
fn plane(lat: f64, lon: f64) -> f64 {
    lat / 100.0 + lon / 200.0
}

/// A tilt that is smooth over the whole sphere.
fn wave(lat: f64, lon: f64) -> f64 {
    Position::new(lat, lon).up().y
}

fn ln_ne(grid: &TimedGrid, lat: f64, lon: f64, height_km: f64) -> f64 {
    let (mut ne, mut collisions) = ([0.0], [0.0]);
    grid.sampler(&[height_km]).column(Position::new(lat, lon), &mut ne, &mut collisions);
    assert!(ne[0] > 0.0 && ne[0].is_finite() && collisions[0] > 0.0 && collisions[0].is_finite());
    ne[0].ln()
}

fn covers(grid: &TimedGrid, lat: f64, lon: f64) -> bool {
    grid.grid.check_covers(Position::new(lat, lon), String::new).is_ok()
}

fn evenly(from: i32, to: i32, step: usize) -> Vec<f64> {
    (from..=to).step_by(step).map(f64::from).collect()
}

#[test]
fn json_and_both_netcdf_formats_give_the_function_that_was_sampled() {
    let forms = [
        arrays(&[30.0, 45.0, 50.0, 60.0], &[-20.0, 0.0, 10.0], &HEIGHTS_KM, plane),
        json!({"netcdf": STANDARD.encode(CLASSIC)}),
        json!({"netcdf": STANDARD.encode(CLASSIC), "variable": "bare", "units": "m⁻³"}),
        json!({"netcdf": STANDARD.encode(NETCDF4).replace("AAAA", "AA\r\nAA")}),
    ];
    for form in forms {
        let grid = read(form).unwrap();
        // ln Ne is a quadratic, which the interpolation reproduces up to single precision.
        assert_close!(
            ln_ne(&grid, 47.0, 3.0, 280.0),
            layer_cm3(280.0).ln() + plane(47.0, 3.0),
            1e-5
        );
        let peaks = grid.peaks(Position::new(30.0, 0.0));
        assert_close!(peaks.fof2_mhz, 8.9787 * 0.15f64.exp(), 1e-3);
        assert_close!(peaks.hmf2_km, 300.0, 1e-3);
    }
}

#[test]
fn descending_axes_give_the_same_grid_and_a_changed_density_another() {
    let up = read(arrays(&[30.0, 45.0], &[-20.0, 0.0, 10.0], &[100.0, 300.0], plane)).unwrap();
    let mut members = arrays(&[45.0, 30.0], &[10.0, 0.0, -20.0], &[300.0, 100.0], plane);
    assert_eq!(read(members.clone()).unwrap().grid.sha256, up.grid.sha256);
    members["ne_cm3"][1][1][1] = json!(5);
    assert_ne!(read(members).unwrap().grid.sha256, up.grid.sha256);
}

#[test]
fn one_profile_holds_everywhere_and_zero_is_a_density() {
    let grid = read(json!({"height_km": [60, 200, 300, 400], "ne_m3": [0, 0, 1e12, 0]})).unwrap();
    assert_eq!(grid.margin_km(Position::new(-89.0, 7.0)), None);
    assert_close!(ln_ne(&grid, -89.0, 7.0, 300.0), 1e6f64.ln(), 1e-5);
    assert_close!(ln_ne(&grid, 10.0, 170.0, 130.0), 0.0, 0.05);
}

#[test]
fn a_region_across_the_date_line_is_read_however_it_is_numbered() {
    let numberings = [
        [160.0, 170.0, 180.0, 190.0, 200.0],
        [160.0, 170.0, -180.0, -170.0, -160.0],
        [-160.0, -170.0, 180.0, 170.0, 160.0],
        [-180.0, -170.0, -160.0, 160.0, 170.0],
    ];
    for lon in numberings {
        let grid = read(arrays(&[-10.0, 0.0, 10.0], &lon, &HEIGHTS_KM, wave)).unwrap();
        for at in [179.0, -176.0] {
            assert_close!(ln_ne(&grid, 0.0, at, 300.0), 1e6f64.ln() + wave(0.0, at), 1e-3);
        }
        assert!(
            covers(&grid, 0.0, -160.0) && !covers(&grid, 0.0, -159.0) && !covers(&grid, 0.0, 0.0)
        );
    }
}

#[test]
fn a_global_grid_has_no_edge_and_no_seam() {
    let layouts = [
        (evenly(-90, 90, 10), evenly(-180, 180, 10)),
        (evenly(-90, 90, 10), evenly(0, 350, 10)),
        (evenly(-85, 85, 10), evenly(-175, 175, 10)),
    ];
    for (lat, lon) in layouts {
        let grid = read(arrays(&lat, &lon, &HEIGHTS_KM, wave)).unwrap();
        for (lat, lon) in
            [(20.0, 177.0), (20.0, -178.0), (-33.0, -4.0), (90.0, 40.0), (-88.0, 90.0)]
        {
            assert_eq!(grid.margin_km(Position::new(lat, lon)), None);
            assert_close!(ln_ne(&grid, lat, lon, 300.0), 1e6f64.ln() + wave(lat, lon), 1e-3);
        }
    }
}

#[test]
fn a_place_outside_is_named_along_with_the_extent() {
    let grid = read(json!({"netcdf": STANDARD.encode(CLASSIC)})).unwrap();
    assert_close!(grid.margin_km(Position::new(61.0, 0.0)).unwrap(), -111.19, 0.01);
    assert_eq!(ln_ne(&grid, 70.0, 30.0, 300.0), ln_ne(&grid, 60.0, 10.0, 300.0));
    let error =
        grid.grid.check_covers(Position::new(40.0, 12.0), || "the receiver".into()).unwrap_err();
    assert_eq!(
        error.message,
        "the receiver, at lat 40.00, lon 12.00, is outside the uploaded grid, which covers \
         latitudes 30.00 to 60.00 and longitudes -20.00 eastward to 10.00"
    );
}

#[test]
fn wrong_units_are_refused_with_the_fof2_that_they_imply() {
    let message = refusal(profile(1e6));
    assert!(
        message.contains("foF2 of 8979 MHz") && message.contains("in m-3? That would give 8.98")
    );
    let message = refusal(json!({"height_km": HEIGHTS_KM, "ne_m3": HEIGHTS_KM.map(layer_cm3)}));
    assert!(message.contains("foF2 of 0.00898 MHz") && message.contains("in cm-3?"));
    let warnings = read(profile(10.0)).unwrap().warnings(&[]);
    assert!(warnings[0].code == "grid_density_unusual" && warnings[0].message.contains("28.4 MHz"));
}

#[test]
fn missing_and_fill_values_are_refused_with_their_place() {
    for (value, said) in
        [(json!(null), "NaN"), (json!(-999), "negative"), (json!(9.97e36), "a fill value?")]
    {
        let mut members = profile(1.0);
        members["ne_cm3"][1] = value;
        let message = refusal(members);
        assert!(message.contains(said) && message.contains("150.0 km") && message.contains("foF2"));
    }
    let message = refusal(json!({"netcdf": STANDARD.encode(CLASSIC), "variable": "gappy"}));
    assert!(message.contains("the first at lat 50.00, lon 10.00, 300.0 km"), "{message}");
}

#[test]
fn other_faults_name_their_field_and_cause() {
    let two = [100.0, 300.0];
    let classic = STANDARD.encode(CLASSIC);
    let cases = [
        (json!({}), "ne_cm3: a grid needs exactly one of"),
        (json!({"ne_cm3": [1e5, 1e6]}), "height_km: is required"),
        (json!({"ne_cm3": [1e5, 1e6], "height_km": [1, 2, 3]}), "ne_cm3: has the shape [2], but"),
        (json!({"ne_cm3": [1e5, 1e6], "height_km": [1e5, 3e5]}), "not metres or radii"),
        (json!({"ne_cm3": [1e5, 1e6], "height_km": [200, 200]}), "200.0 follows 200.0 at index 1"),
        (json!({"ne_cm3": [1e5, 1e6], "height_km": two, "units": "m-3"}), "units: goes only with"),
        (arrays(&[0.0, 100.0], &[0.0, 1.0], &two, plane), "lat: the latitudes must be from -90"),
        (arrays(&[0.0], &[0.0, 1.0], &two, plane), "lat: the latitudes must have at least two"),
        (arrays(&[0.0, 1.0], &[0.0, 400.0], &two, wave), "go round at most once"),
        (json!({"netcdf": "ionosphere.nc"}), "The server reads no path or URL"),
        (json!({"netcdf": classic, "lat": two}), "lat: cannot be given with `netcdf`"),
        (json!({"netcdf": classic, "variable": "x"}), "the file has: lat, lon, height, Ne, gappy"),
        (
            json!({"netcdf": classic, "variable": "bare"}),
            "units: the variable `bare` states no units",
        ),
        (json!({"netcdf": classic, "units": "1e12 m-3"}), "units: must be `m-3` or `cm-3`"),
        (json!({"netcdf": STANDARD.encode(&CLASSIC[..800])}), "a whole NetCDF file"),
    ];
    for (members, expected) in cases {
        let message = refusal(members);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn ragged_arrays_are_refused() {
    for ne in [
        json!([[[1, 2], [3]]]),
        json!([1, [2]]),
        json!([[1], 2]),
        json!([[[[1]]]]),
        json!([]),
        json!(5),
    ] {
        assert!(serde_json::from_value::<Upload>(json!({"ne_cm3": ne})).is_err(), "{ne}");
    }
}

#[test]
fn a_small_file_that_claims_a_huge_grid_is_refused_unread() {
    let error = read(json!({"netcdf": STANDARD.encode(HUGE)})).unwrap_err();
    assert!(error.kind == ErrorKind::TooLarge && error.message.contains("1000000000 densities"));
}

#[test]
fn a_grid_that_misses_the_d_region_or_the_peak_is_flagged() {
    let grid = read(json!({"height_km": [150, 200, 250], "ne_cm3": [1e5, 2e5, 5e5]})).unwrap();
    let codes: Vec<_> = grid.warnings(&[Position::new(0.0, 0.0)]).iter().map(|w| w.code).collect();
    assert_eq!(codes, ["grid_without_d_region", "grid_ends_below_peak"]);
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn a_spoilt_netcdf_file_is_refused_or_gives_sound_columns(
        file in prop::sample::select(vec![CLASSIC, NETCDF4, PRESSURE_LEVELS]),
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let mut bytes = file.to_vec();
        for (index, byte) in changes {
            bytes[index.index(file.len())] = byte;
        }
        match read(json!({"netcdf": STANDARD.encode(bytes)})) {
            Ok(grid) => prop_assert!(ln_ne(&grid, 47.0, 3.0, 280.0) < 25.0),
            Err(error) => prop_assert!(error.field.is_some()),
        }
    }

    #[test]
    fn any_axes_are_refused_or_give_back_their_nodes(
        lat in prop::collection::vec(-9..=9i32, 1..4),
        lon in prop::collection::vec(-12..=12i32, 1..6),
    ) {
        let lat: Vec<f64> = lat.iter().map(|&i| f64::from(10 * i)).collect();
        let lon: Vec<f64> = lon.iter().map(|&i| f64::from(30 * i)).collect();
        if let Ok(grid) = read(arrays(&lat, &lon, &HEIGHTS_KM, wave)) {
            for (&a, &b) in lat.iter().flat_map(|a| lon.iter().map(move |b| (a, b))) {
                prop_assert!(covers(&grid, a, b));
                assert_close!(ln_ne(&grid, a, b, 300.0), 1e6f64.ln() + wave(a, b), 1e-5);
            }
        }
    }
}
