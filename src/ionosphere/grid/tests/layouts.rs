//! NetCDF as models write it. `scripts/grid-fixtures.py` samples one known function in each layout.

use std::path::Path;

use super::*;

fn file_at(path: &Path, mut members: Value) -> Value {
    members["netcdf"] = STANDARD.encode(std::fs::read(path).unwrap()).into();
    members
}

fn fixture(name: &str, members: Value) -> Value {
    let path = format!("{}/tests/data/grid_{name}.nc", env!("CARGO_MANIFEST_DIR"));
    file_at(Path::new(&path), members)
}

fn at_time(members: Value, time: &str) -> TimedGrid {
    read(members).unwrap().grid.at(format!("2024-03-20T{time}Z").parse().unwrap())
}

/// ln(density) at one place, less that of the function that was sampled.
fn ln_ratio(grid: &TimedGrid) -> f64 {
    ln_ne(grid, 47.0, 3.0, 280.0) - layer_cm3(280.0).ln() - plane(47.0, 3.0)
}

fn codes(grid: &TimedGrid) -> Vec<&'static str> {
    grid.warnings(&[]).iter().map(|warning| warning.code).collect()
}

#[test]
fn each_layout_gives_the_function_that_was_sampled() {
    let axes = json!({"lat": "a", "lon": "b", "height": "c"});
    let cases: [(&str, Value, f64, &[&str]); 11] = [
        ("noted", json!({"axes": {"lat": "lat", "lon": "lon"}}), 1.0, &["grid_time_unknown"]),
        ("ions", json!({}), 1.0, &["grid_ions_summed"]),
        ("ions", json!({"variable": ["NO_plus_density", "o_plus_density"]}), 1.0, &[]),
        ("ions", json!({"variable": "O_plus_density"}), 0.75, &["grid_ions_left_out"]),
        ("undated", json!({"time_index": 0}), 1.0, &[]),
        ("undated", json!({"time_index": 1}), 4.0, &[]),
        ("axes", json!({"variable": "cf"}), 1.0, &[]),
        ("axes", json!({"variable": "unmarked", "axes": axes}), 1.0, &[]),
        ("occultation", json!({"time_index": 0}), 1.0, &["grid_values_missing"]),
        ("group", json!({}), 1.0, &[]),
        ("group", json!({"variable": "/ionosphere/ne"}), 1.0, &[]),
    ];
    for (name, members, scale, warnings) in cases {
        let grid = read(fixture(name, members)).unwrap();
        // ln Ne is a quadratic, which the interpolation reproduces up to single precision.
        assert_close!(ln_ratio(&grid), scale.ln(), 1e-5);
        assert_eq!(codes(&grid), warnings, "{name}");
        assert!(!grid.grid.changes_with_time());
    }
}

#[test]
fn ghost_cells_are_dropped_and_the_rest_goes_round_the_earth() {
    let grid = read(fixture("ghosts", json!({}))).unwrap();
    for (lat, lon) in [(75.0, 30.0), (-75.0, 330.0), (0.0, 180.0)] {
        assert_close!(ln_ne(&grid, lat, lon, 300.0), 1e6f64.ln() + plane(lat, lon), 1e-5);
    }
    // The ghosts hold NaN. Over the whole Earth the function reaches a foF2 of 30 MHz.
    assert!(covers(&grid, 0.0, 0.0));
    assert_eq!(codes(&grid), ["grid_density_unusual"]);
}

#[test]
fn pressure_levels_take_their_heights_from_a_variable_geometric_or_geopotential() {
    for members in [json!({}), json!({"axes": {"height": "Z"}})] {
        let grid = at_time(fixture("pressure_levels", members), "11:00");
        // At these two corners the level near the peak differs in height by 60 km.
        for (lat, lon) in [(30.0, -20.0), (60.0, 10.0)] {
            let peaks = grid.peaks(Position::new(lat, lon));
            assert_close!(peaks.hmf2_km, 300.0, 0.01);
            assert_close!(peaks.fof2_mhz, 8.9787 * (plane(lat, lon) / 2.0).exp(), 1e-3);
        }
        assert_eq!(codes(&grid), ["grid_values_missing"]);
    }
}

#[test]
fn times_are_interpolated_and_the_nearest_holds_outside_them() {
    let cases = [
        ("10:59", 0.0, true),
        ("11:00", 0.0, false),
        ("11:15", 0.25, false),
        ("12:00", 1.0, false),
        ("18:00", 1.0, true),
    ];
    for (time, hours, is_outside) in cases {
        let grid = at_time(fixture("pressure_levels", json!({})), time);
        assert_close!(ln_ratio(&grid), hours * 4f64.ln(), 1e-5);
        assert_eq!(codes(&grid).contains(&"grid_time_outside"), is_outside, "{time}");
        assert!(grid.grid.changes_with_time());
    }
    let picked = at_time(fixture("pressure_levels", json!({"time_index": 1})), "03:00");
    assert_close!(ln_ratio(&picked), 4f64.ln(), 1e-5);
    assert!(!picked.grid.changes_with_time() && !codes(&picked).contains(&"grid_time_outside"));
}

#[test]
fn a_lone_snapshot_is_flagged_far_from_its_time() {
    for (time, is_outside) in [("11:29", true), ("12:30", false)] {
        let grid = at_time(fixture("occultation", json!({})), time);
        assert_eq!(codes(&grid).contains(&"grid_time_outside"), is_outside, "{time}");
    }
}

#[test]
fn the_digest_covers_the_times_and_the_warnings() {
    let digest = |members| read(members).unwrap().grid.sha256.clone();
    let mut a_day_later = PRESSURE_LEVELS.to_vec();
    let day = a_day_later.windows(9).position(|text| text == b"2024-3-20").unwrap();
    a_day_later[day + 8] = b'1';
    let dated = digest(json!({"netcdf": STANDARD.encode(PRESSURE_LEVELS)}));
    assert_ne!(dated, digest(json!({"netcdf": STANDARD.encode(a_day_later)})));
    let named = json!({"variable": ["O_plus_density", "NO_plus_density"]});
    assert_ne!(digest(fixture("ions", json!({}))), digest(fixture("ions", named)));
}

#[test]
fn a_column_dies_away_where_its_ends_are_missing() {
    let members =
        json!({"height_km": [60, 70, 200, 300, 400, 900], "ne_cm3": [-1, -1, 1e4, 1e6, 1e5, null]});
    let grid = read(members).unwrap();
    assert_close!(ln_ne(&grid, 0.0, 0.0, 70.0), 0.0, 1e-6);
    // It goes on falling by a decade in 100 km.
    assert_close!(ln_ne(&grid, 0.0, 0.0, 900.0), 0.0, 0.01);
    assert!(grid.warnings(&[])[0].message.contains("foF2 of 8.98 MHz"));
}

#[test]
fn what_cannot_be_read_is_refused_with_the_reason() {
    let cases = [
        ("axes", json!({"variable": "magnetic"}), "`mlat` is a magnetic coordinate"),
        ("noted", json!({}), "`coordinate_system` says \"Quasi-Dipole magnetic\""),
        ("axes", json!({"variable": "curved"}), "`glat` must change along one dimension"),
        ("axes", json!({"variable": "unmarked"}), "axes.lat: must name the variable"),
        ("axes", json!({"variable": "cf", "axes": {"lat": "a"}}), "axes.lat: `a`(a = 4) cannot be"),
        ("axes", json!({"variable": ["cf", "unmarked"]}), "their dimensions differ"),
        ("axes", json!({"variable": ["cf", "CF"]}), "names `cf` twice"),
        ("axes", json!({}), "variable: must name the variable"),
        ("ghosts", json!({"variable": "Latitud"}), "did you mean `Latitude`?"),
        ("ghosts", json!({"variable": "x"}), "species23, e-"),
        ("undated", json!({}), "time_index: is required, from 0 to 1"),
        ("undated", json!({"time_index": 2}), "time_index: must be from 0 to 1, not 2"),
        ("undated", json!({"time_index": 0, "axes": {"time": "lat0"}}), "axes.time:"),
        ("group", json!({"variable": "packed"}), "compressed with Zstandard"),
    ];
    for (name, members, expected) in cases {
        let message = refusal(fixture(name, members));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_files_that_users_hold_are_read() {
    let folder = crate::testing::outside_data("user_files/grids");
    let members = |name: &str| {
        let units = name.starts_with("iri").then_some("m-3");
        file_at(&folder.join(name), json!({"units": units}))
    };
    let peaks = |name: &str| at_time(members(name), "11:00").peaks(Position::new(45.0, 30.0));
    let layouts = [
        "cf_axis_z",
        "cf_degrees_N",
        "gitm_layout",
        "iri2016_layout",
        "profile_with_track",
        "sami3_layout",
        "tiegcm_layout",
        "wam_ipe_layout",
        "xr_group",
        "xr_time2",
    ];
    for name in layouts {
        let peaks = peaks(&format!("{name}.nc"));
        // All sample one made-up ionosphere. Only IRI's heights are fine enough to catch its E peak.
        let foe_mhz = if name.starts_with("iri") { 3.5 } else { 3.2 };
        assert_close!(peaks.foe_mhz, foe_mhz, 0.1, "{name}");
        assert_close!(peaks.fof2_mhz, 8.98, 0.01, "{name}");
    }
    // The profile's own attributes give its critical frequency and the height of its peak.
    let cosmic = peaks("ionPrf_C001.2013.213.00.08.G29_2013.3520_nc");
    assert_close!(cosmic.fof2_mhz, 6.99, 0.02);
    assert_close!(cosmic.hmf2_km, 226.4, 2.0);
    assert!(refusal(members("magnetic_axes.nc")).contains("magnetic"));
    assert!(refusal(members("compress_zstd.nc")).contains("Zstandard"));
}
