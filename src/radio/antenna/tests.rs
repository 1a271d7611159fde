use serde_json::{Value, json};

use super::*;
use crate::Result;
use crate::earth::Position;
use crate::input::read_value;
use crate::radio::request::Antenna;
use crate::testing::{Seeded, assert_close, rows};

/// At this frequency a wavelength is 20 m.
pub const MHZ: f64 = 14.9896229;
pub const METAL: Surface = Surface { relative_permittivity: 1.0, conductivity_s_m: 1e12 };
const VACUUM: Surface = Surface { relative_permittivity: 1.0, conductivity_s_m: 1e-15 };

#[expect(clippy::needless_pass_by_value, reason = "the cases are built in the call")]
pub fn resolve(request: Value) -> Result<AimedAntenna> {
    read_value::<Antenna>(&request)?.resolve("tx_antenna", &[MHZ])
}

pub fn north_facing(model: AntennaModel, ground: Surface) -> AimedAntenna {
    AimedAntenna { model, bearing_deg: Some(0.0), ground, warnings: Arc::default() }
}

fn dipole(height_m: f64, ground: Surface) -> AimedAntenna {
    north_facing(AntennaModel::Aloft(WireAloft::new(WireShape::Dipole, height_m, ground)), ground)
}

pub fn gain_dbi(antenna: &AimedAntenna, azimuth_deg: f64, elevation_deg: f64) -> f64 {
    antenna.radiation(MHZ, azimuth_deg, elevation_deg, 0.0).gain_dbi
}

/// The greatest gain towards north, and its elevation.
fn peak(antenna: &AimedAntenna) -> (f64, f64) {
    let gains = (1..=90).map(f64::from).map(|up| (gain_dbi(antenna, 0.0, up), up));
    gains.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// The share of the power fed in that leaves above the horizon.
pub fn skyward_share(antenna: &AimedAntenna) -> f64 {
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
    let free = dipole(10.0, VACUUM);
    assert_close!(gain_dbi(&free, 0.0, 40.0), 2.15, 0.005);
    // Its half-power beamwidth is 78°.
    assert_close!(gain_dbi(&free, 39.0, 1e-3), 2.15 - 3.01, 0.02);

    let over_metal = |height_m| dipole(height_m, METAL);
    assert_close!(gain_dbi(&over_metal(5.0), 0.0, 90.0), 7.5, 0.05);
    let (gain, elevation_deg) = peak(&over_metal(10.0));
    assert_close!(gain, 8.4, 0.05);
    assert_close!(elevation_deg, 30.0, 0.0);

    let monopole = north_facing(AntennaModel::Monopole(Monopole::QuarterWave), METAL);
    assert_close!(gain_dbi(&monopole, 77.0, 0.1), 5.16, 0.01);
}

/// Within 10 dB of the pattern's peak the error is in dB. Further down, where a null's depth says
/// little, it is the error in field strength as if at that level.
#[test]
fn wires_agree_with_nec2c_from_10_degrees_up() {
    let cuts = rows(include_str!("../../../tests/data/nec_gains.csv"));
    let elevations = || (10..=90).step_by(10);
    let mut failures = Vec::new();
    for case in
        cuts.chunk_by(|a, b| ["antenna", "frequency_mhz"].iter().all(|c| a.text(c) == b.text(c)))
    {
        let request: Value = case[0].text("antenna").parse().unwrap();
        let (antenna, mhz) = (resolve(request.clone()).unwrap(), case[0].number("frequency_mhz"));
        let pairs =
            case.iter().flat_map(|cut| elevations().map(move |up| (cut, up))).map(|(cut, up)| {
                let ours = antenna.radiation(mhz, cut.number("azimuth_deg"), f64::from(up), 0.0);
                [ours.gain_dbi, cut.number(&up.to_string())].map(|dbi| 10f64.powf(dbi / 20.0))
            });
        let pairs: Vec<_> = pairs.collect();
        let floor = pairs.iter().map(|pair| pair[1]).fold(0.0, f64::max) / 10f64.sqrt();
        let errors_db = pairs
            .iter()
            .map(|[ours, nec]| 20.0 * (1.0 + (ours - nec) / nec.max(floor)).log10().abs());
        let worst_db = errors_db.fold(0.0, f64::max);
        println!("{worst_db:.2} dB: {request} at {mhz} MHz");
        if worst_db > nec_tolerance_db(&request) {
            failures.push(format!("{request} at {mhz} MHz is {worst_db:.2} dB out"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// About twice the measured error, up to the 1 dB that the models are held to.
fn nec_tolerance_db(request: &Value) -> f64 {
    let is_exact = matches!(request["type"].as_str(), Some("dipole" | "vertical"));
    if is_exact && request["ground"] != "sea" { 0.2 } else { 1.0 }
}

#[test]
fn a_whips_losses_count_only_when_it_sends() {
    let whip = resolve(json!("whip")).unwrap();
    let [sent, taken] =
        [whip.clone(), whip.receiving()].map(|whip| whip.radiation(3.6, 0.0, 30.0, 0.0).gain_dbi);
    // 0.36 Ω of radiation resistance, against 10 Ω in the ground and 8.2 Ω in the coil.
    assert_close!(sent - taken, 10.0 * (0.36f64 / 18.56).log10(), 0.1);
}

#[test]
fn power_is_conserved() {
    for height_m in [2.0, 7.0, 25.0] {
        let dipole = dipole(height_m, METAL);
        assert_close!(skyward_share(&dipole), 1.0, 0.01, "dipole at {height_m} m");
    }
    assert_close!(
        skyward_share(&north_facing(AntennaModel::Monopole(Monopole::QuarterWave), METAL)),
        1.0,
        0.01
    );
    for gain_dbi in [4.0, 7.5, 20.0] {
        let beam = Beam::new(gain_dbi, 60.0);
        let yagi = north_facing(AntennaModel::Yagi { height_m: 10.0, beam }, VACUUM);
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
    // The field strength is what is interpolated.
    let mixed = |a_dbi: f64, b_dbi: f64, share: f64| {
        20.0 * ((1.0 - share) * 10f64.powf(a_dbi / 20.0) + share * 10f64.powf(b_dbi / 20.0)).log10()
    };
    assert_close!(gain_dbi(&antenna, 90.0, 22.5), mixed(12.0, 0.0, 0.25), 1e-12);
    assert_close!(gain_dbi(&antenna, 30.0, 0.0), mixed(12.0, 4.0, 0.5), 1e-12);
    assert_close!(gain_dbi(&antenna, 210.0, 0.0), LEAST_GAIN_DBI, 1e-12);

    let banded = resolve(json!({
        "type": "pattern", "frequency_mhz": [10, 20], "elevation_deg": [0, 90],
        "gain_dbi": [[0, 2], [10, 12]],
    }))
    .unwrap();
    assert_close!(
        banded.radiation(12.0, 333.0, 45.0, 0.0).gain_dbi,
        mixed(mixed(0.0, 2.0, 0.5), mixed(10.0, 12.0, 0.5), 0.2),
        1e-12
    );
}

#[test]
fn a_table_falls_to_a_null_at_the_horizon_and_serves_its_band() {
    for (elevations, gains) in
        [(json!([0, 5, 90]), json!([-99.99, -3.78, 0])), (json!([5, 90]), json!([-3.78, 0]))]
    {
        let table = json!({"type": "pattern", "frequency_mhz": [14], "elevation_deg": elevations, "gain_dbi": [gains]});
        let antenna = resolve(table).unwrap();
        // Seven tenths of the field at 5°.
        assert_close!(gain_dbi(&antenna, 0.0, 3.5), -6.88, 0.005);
        assert!(antenna.band_mhz().contains(&14.35) && !antenna.band_mhz().contains(&18.1));
    }
}

#[test]
fn a_nec_pattern_turns_its_main_lobe_to_the_other_end_unless_its_x_axis_has_a_bearing() {
    let rows = [(0, -9), (90, 6), (180, -9), (270, -3)].map(|(phi, dbi)| {
        [0, 45, 90].map(|theta| format!("{theta} {phi} 0 0 {dbi} 0 0 LINEAR 0 0 1 0\n")).concat()
    });
    let text = format!("FREQUENCY : 14 MHz\nRADIATION PATTERNS\n{}", rows.concat());
    let turned = resolve(json!({"type": "file", "text": text})).unwrap();
    assert_close!(gain_dbi(&turned, 0.0, 20.0), 6.0, 1e-9);
    let x_to_the_east = resolve(json!({"type": "file", "text": text, "bearing_deg": 90})).unwrap();
    assert_close!(gain_dbi(&x_to_the_east, 180.0, 20.0), -3.0, 1e-9);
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
        (json!({"type": "fixed", "gain_dbi": 41}), "gain_dbi"),
        (json!({"type": "isotropic", "ground": "sea"}), "ground"),
        (json!({"type": "whip", "length_m": 30}), "length_m"),
        (json!({"type": "file", "path": "dipole.out"}), "path"),
        (json!("file"), "text"),
        (json!("curtain"), "designation"),
        (json!("HR 4/4"), "designation"),
        (json!("HR 40/4/0.5"), "designation"),
        (json!({"type": "curtain", "designation": "HRS 4/4/1", "slew_deg": 60}), "slew_deg"),
        (json!({"type": "curtain", "designation": "HR 4/4/1", "design_mhz": 2}), "design_mhz"),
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
    let field = Some(FarField { vertical: Complex64::ONE, horizontal: -Complex64::I });
    let wave = Radiation { gain_dbi: 0.0, field, azimuth_deg: 0.0, elevation_deg: 0.0 };
    let axes = Position::new(10.0, 20.0).axes();
    assert_close!(wave.ordinary_share(&axes, axes.north * 0.2), 0.0, 1e-9);
    assert_close!(wave.ordinary_share(&axes, axes.north * -0.2), 1.0, 1e-9);
}

#[test]
fn gains_and_shares_are_bounded_in_every_direction() {
    let mut seeded = Seeded(5);
    let axes = Position::new(50.0, 0.0).axes();
    for name in ["isotropic", "dipole", "vertical", "yagi", "inverted_v", "end_fed", "whip"] {
        let antenna = resolve(json!(name)).unwrap();
        for case in 0..2000 {
            let elevation_deg = [0.0, 90.0, seeded.between(-1.0, 90.0)][case % 3];
            let azimuth_deg = [0.0, 90.0, 180.0, seeded.between(0.0, 360.0)][case % 4];
            let frequency_mhz = 10f64.powf(seeded.between(-1.0, 2.477));
            let wave = antenna.radiation(frequency_mhz, azimuth_deg, elevation_deg, 0.0);
            assert!((LEAST_GAIN_DBI..14.0).contains(&wave.gain_dbi), "{name}: {wave:?}");
            let y = axes.direction(seeded.between(0.0, 360.0), seeded.between(-90.0, 90.0)) * 0.1;
            assert!((0.0..1.000001).contains(&wave.ordinary_share(&axes, y)), "{name}: {wave:?}");
        }
    }
}
