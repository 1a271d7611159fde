use serde_json::{Value, json};

use super::*;
use crate::Result;
use crate::earth::Position;
use crate::testing::{Seeded, assert_close};

/// At this frequency a wavelength is 20 m.
const MHZ: f64 = 14.9896229;
const METAL: Surface = Surface { relative_permittivity: 1.0, conductivity_s_m: 1e12 };
const VACUUM: Surface = Surface { relative_permittivity: 1.0, conductivity_s_m: 0.0 };

fn resolve(request: Value) -> Result<AimedAntenna> {
    serde_json::from_value::<Antenna>(request).unwrap().resolve("tx_antenna", &[MHZ])
}

fn north_facing(model: Model) -> AimedAntenna {
    AimedAntenna { model, bearing_deg: Some(0.0) }
}

fn gain_dbi(antenna: &AimedAntenna, azimuth_deg: f64, elevation_deg: f64) -> f64 {
    antenna.radiation(MHZ, azimuth_deg, elevation_deg, 0.0).gain_dbi
}

/// The greatest gain towards north, and its elevation.
fn peak(antenna: &AimedAntenna) -> (f64, f64) {
    let gains = (1..=90).map(f64::from).map(|up| (gain_dbi(antenna, 0.0, up), up));
    gains.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// The share of the power fed in that leaves above the horizon.
fn skyward_share(antenna: &AimedAntenna) -> f64 {
    let mut sum = 0.0;
    for up in (0..90).map(|step| f64::from(step) + 0.5) {
        for azimuth in (0..180).map(|step| f64::from(step) * 2.0) {
            sum += 10f64.powf(gain_dbi(antenna, azimuth, up) / 10.0) * up.to_radians().cos();
        }
    }
    sum * 1f64.to_radians() / 360.0
}

#[test]
fn wires_have_their_textbook_gains() {
    let free = north_facing(Model::Dipole { height_m: 10.0, ground: VACUUM });
    assert_close!(gain_dbi(&free, 0.0, 40.0), 2.15, 0.005);
    // Its half-power beamwidth is 78°.
    assert_close!(gain_dbi(&free, 39.0, 1e-3), 2.15 - 3.01, 0.02);

    let over_metal = |height_m| north_facing(Model::Dipole { height_m, ground: METAL });
    assert_close!(gain_dbi(&over_metal(5.0), 0.0, 90.0), 7.5, 0.05);
    let (gain, elevation_deg) = peak(&over_metal(10.0));
    assert_close!(gain, 8.4, 0.05);
    assert_close!(elevation_deg, 30.0, 0.0);

    let monopole = north_facing(Model::Vertical { ground: METAL });
    assert_close!(gain_dbi(&monopole, 77.0, 0.1), 5.16, 0.01);
}

#[test]
fn dipoles_half_a_wavelength_apart_have_carters_impedance() {
    let impedance = wire::mutual_impedance_ohm(0.5);
    assert_close!(impedance.re, -12.5, 0.1);
    assert_close!(impedance.im, -29.9, 0.1);
}

#[test]
fn power_is_conserved() {
    for height_m in [2.0, 7.0, 25.0] {
        let dipole = north_facing(Model::Dipole { height_m, ground: METAL });
        assert_close!(skyward_share(&dipole), 1.0, 0.01, "dipole at {height_m} m");
    }
    assert_close!(skyward_share(&north_facing(Model::Vertical { ground: METAL })), 1.0, 0.01);
    for gain_dbi in [4.0, 7.5, 20.0] {
        let beam = Beam::new(gain_dbi, 60.0);
        let yagi = north_facing(Model::Yagi { height_m: 10.0, ground: VACUUM, beam });
        assert_close!(skyward_share(&yagi), 0.5, 0.005, "Yagi of {gain_dbi} dBi");
    }
}

#[test]
fn real_ground_never_adds_power() {
    for ground in ["sea", "wet", "average", "dry"] {
        for height_m in [1.0, 2.0, 5.0, 12.0] {
            let request = json!({"type": "dipole", "height_m": height_m, "ground": ground});
            let share = skyward_share(&resolve(request).unwrap());
            assert!((0.1..1.0).contains(&share), "{share} at {height_m} m over {ground}");
        }
    }
}

/// The figures are the round ones commonly quoted for these antennas.
#[test]
fn average_ground_gives_the_familiar_lobes() {
    for (request, expected_dbi, expected_deg) in [
        (json!("vertical"), 0.0, 26.0),
        (json!("dipole"), 7.3, 28.0),
        (json!({"type": "yagi", "height_m": 20}), 12.8, 14.0),
    ] {
        let (gain, elevation_deg) = peak(&resolve(request.clone()).unwrap());
        assert_close!(gain, expected_dbi, 0.5, "{request}");
        assert_close!(elevation_deg, expected_deg, 1.0, "{request}");
    }
}

#[test]
fn a_beam_faces_the_other_end_unless_given_a_bearing() {
    let gain = |request, towards_deg| {
        resolve(request).unwrap().radiation(MHZ, 250.0, 1.0, towards_deg).gain_dbi
    };
    let front = gain(json!("Yagi"), 250.0);
    assert_close!(gain(json!({"type": "yagi", "bearing_deg": -110}), 0.0), front, 1e-9);
    assert_close!(gain(json!({"type": "yagi", "bearing_deg": 70}), 250.0), front - 20.0, 0.01);
}

#[test]
fn a_pattern_is_interpolated_and_wraps_round() {
    let antenna = resolve(json!({
        "type": "pattern", "bearing_deg": 90,
        "azimuth_deg": [0, 120, 240], "elevation_deg": [90, 0],
        "gain_dbi": [[0, 12], [0, -999.99], [0, 4]],
    }))
    .unwrap();
    assert_close!(gain_dbi(&antenna, 90.0, 22.5), 9.0, 1e-12);
    assert_close!(gain_dbi(&antenna, 30.0, 0.0), 8.0, 1e-12);
    assert_close!(gain_dbi(&antenna, 210.0, 0.0), LEAST_GAIN_DBI, 1e-12);

    let banded = resolve(json!({
        "type": "pattern", "frequency_mhz": [10, 20], "elevation_deg": [0, 90],
        "gain_dbi": [[0, 2], [10, 12]],
    }))
    .unwrap();
    assert_close!(banded.radiation(12.0, 333.0, 45.0, 0.0).gain_dbi, 3.0, 1e-12);
}

#[test]
fn refusals_name_the_member() {
    let pattern = |elevations, gains| json!({"type": "pattern", "elevation_deg": elevations, "gain_dbi": gains});
    let mut narrow_band = pattern(json!([0, 90]), json!([[1, 1], [1, 1]]));
    narrow_band["frequency_mhz"] = json!([3, 7]);
    for (request, member) in [
        (json!("fixed"), "gain_dbi"),
        (json!("pattern"), "elevation_deg"),
        (json!({"type": "fixed", "gain_dbi": [1, 2]}), "gain_dbi"),
        (json!({"type": "fixed", "gain_dbi": "NaN"}), "gain_dbi"),
        (json!({"type": "vertical", "height_m": 3}), "height_m"),
        (json!({"type": "dipole", "height_m": 0}), "height_m"),
        (pattern(json!([0, 45]), json!([1, 1])), "elevation_deg"),
        (pattern(json!([0, 0, 90]), json!([1, 1, 1])), "elevation_deg"),
        (pattern(json!([0, 90]), json!([1, 1, 1])), "gain_dbi"),
        (pattern(json!([0, 90]), json!([[1], [1]])), "gain_dbi"),
        (narrow_band, "frequency_mhz"),
    ] {
        let field = resolve(request.clone()).unwrap_err().field.unwrap();
        assert_eq!(field, format!("tx_antenna.{member}"), "{request}");
    }
}

#[test]
fn across_the_magnetic_field_the_ordinary_wave_lies_along_it() {
    let axes = Position::new(0.0, 20.0).axes();
    let overhead = |bearing_deg: f64, y| {
        let dipole = resolve(json!({"type": "dipole", "bearing_deg": bearing_deg})).unwrap();
        dipole.radiation(MHZ, 33.0, 90.0, 0.0).ordinary_share(&axes, y)
    };
    // A dipole that faces east has its wire north to south.
    assert_close!(overhead(90.0, axes.north * 0.1), 1.0, 1e-9);
    assert_close!(overhead(0.0, axes.north * 0.1), 0.0, 1e-9);
    assert_close!(overhead(30.0, axes.north * 0.1), 0.25, 1e-9);
    // Along the field both waves are circular.
    assert_close!(overhead(30.0, axes.up * 0.1), 0.5, 1e-9);
}

#[test]
fn a_wave_that_turns_with_the_electrons_is_extraordinary() {
    // Sent north, its field turns from up to east: clockwise, looking along the ray.
    let field = Some(Field { vertical: Complex64::ONE, horizontal: -Complex64::I });
    let wave = Radiation { gain_dbi: 0.0, field, azimuth_deg: 0.0, elevation_deg: 0.0 };
    let axes = Position::new(10.0, 20.0).axes();
    assert_close!(wave.ordinary_share(&axes, axes.north * 0.2), 0.0, 1e-9);
    assert_close!(wave.ordinary_share(&axes, axes.north * -0.2), 1.0, 1e-9);
}

#[test]
fn gains_and_shares_are_bounded_in_every_direction() {
    let mut seeded = Seeded(5);
    let axes = Position::new(50.0, 0.0).axes();
    for name in ["isotropic", "dipole", "vertical", "yagi"] {
        let antenna = resolve(json!(name)).unwrap();
        for case in 0..2000 {
            let elevation_deg = [0.0, 90.0, seeded.between(-1.0, 90.0)][case % 3];
            let azimuth_deg = [0.0, 90.0, 180.0, seeded.between(0.0, 360.0)][case % 4];
            let frequency_mhz = 10f64.powf(seeded.between(-1.0, 2.0));
            let wave = antenna.radiation(frequency_mhz, azimuth_deg, elevation_deg, 0.0);
            assert!((LEAST_GAIN_DBI..14.0).contains(&wave.gain_dbi), "{name}: {wave:?}");
            let y = axes.direction(seeded.between(0.0, 360.0), seeded.between(-90.0, 90.0)) * 0.1;
            assert!((0.0..1.000001).contains(&wave.ordinary_share(&axes, y)), "{name}: {wave:?}");
        }
    }
}
