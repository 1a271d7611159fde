use serde_json::{Value, json};

use super::curtain::{Curtain, CurtainDesign};
use super::tests::{METAL, MHZ, gain_dbi, north_facing, resolve, skyward_share};
use super::{AimedAntenna, AntennaModel};
use crate::testing::{assert_close, outside_data, rows};

/// The greatest gain within 60° of the boresight, and its azimuth and elevation.
fn main_lobe(antenna: &AimedAntenna, mhz: f64) -> [f64; 3] {
    let directions =
        (-60..=60).flat_map(|off| (2..=180).map(move |up| (f64::from(off), f64::from(up) / 2.0)));
    let gains =
        directions.map(|(off, up)| [antenna.radiation(mhz, off, up, 0.0).gain_dbi, off, up]);
    gains.max_by(|a, b| a[0].total_cmp(&b[0])).unwrap()
}

fn from_file(path: &str) -> Value {
    json!({"type": "file", "text": std::fs::read_to_string(outside_data(path)).unwrap()})
}

#[test]
fn one_dipole_without_a_screen_is_the_dipole() {
    let [curtain, dipole] = [json!("H 1/1/0.5"), json!("dipole")].map(|one| resolve(one).unwrap());
    for (azimuth_deg, elevation_deg) in [(0.0, 28.0), (50.0, 10.0), (200.0, 45.0), (90.0, 30.0)] {
        let [ours, wire] = [&curtain, &dipole].map(|one| gain_dbi(one, azimuth_deg, elevation_deg));
        // Only the wire counts what its near field loses in the soil.
        assert_close!(ours, wire, 0.1);
    }
}

#[test]
fn a_curtain_conserves_power() {
    for (designation, design_mhz) in
        [("HR 4/4/0.5", None), ("H 2/1/0.3", Some(20.0)), ("HRS 8/6/1", Some(9.0))]
    {
        let mut design = CurtainDesign::designated(designation).unwrap();
        (design.design_mhz, design.slew_deg) = (design_mhz, 20.0);
        let curtain = north_facing(AntennaModel::Curtain(Curtain::new(design, METAL)), METAL);
        assert_close!(skyward_share(&curtain), 1.0, 0.01, "{designation}");
    }
}

/// NEC's curtains are fed by voltage, before a screen of finite size.
#[test]
fn slewed_curtains_agree_with_nec2c() {
    for row in rows(include_str!("../../../tests/data/nec_curtains.csv")) {
        let (request, mhz) = (row.text("antenna"), row.number("frequency_mhz"));
        let antenna = resolve(request.parse().unwrap()).unwrap();
        let [nec_dbi, off, up] =
            ["peak_dbi", "azimuth_deg", "elevation_deg"].map(|name| row.number(name));
        let [peak_dbi, azimuth_deg, elevation_deg] = main_lobe(&antenna, mhz);
        let there_dbi = antenna.radiation(mhz, off, up, 0.0).gain_dbi;
        println!(
            "{:+.2} dB, {:+}°, {:+}°: {request} at {mhz}",
            peak_dbi - nec_dbi,
            azimuth_deg - off,
            elevation_deg - up
        );
        assert_close!(peak_dbi, nec_dbi, 1.0, "{request}");
        assert_close!(there_dbi, nec_dbi, 1.0, "{request}");
        assert_close!(elevation_deg, up, 2.0, "{request}");
    }
}

#[test]
fn a_designation_has_many_spellings_and_a_file_is_one_more() {
    let lobe = |request: Value| gain_dbi(&resolve(request).unwrap(), 10.0, 9.0);
    for text in ["hr4/4/.5", "AHR(S) 4/4/0,5", "AHRS-4-4-0.5"] {
        assert_close!(lobe(json!(text)), lobe(json!("HR 4/4/0.5")), 0.0, "{text}");
    }
    let file = |design_mhz: f64| {
        let values = [0.0, 1.0, 13.0, 0.005, 10.0, 4.0, 4.0, design_mhz, 0.5, 15.0, 0.25, 0.6, 3.0];
        let lines = values.iter().zip(1..).map(|(value, index)| format!("{value} [{index:2}]\n"));
        json!({"type": "file", "text": lines.collect::<Vec<_>>().concat()})
    };
    let named = |design_mhz: Option<f64>| json!({"type": "curtain", "designation": "HRS 4/4/0.5", "slew_deg": 15, "design_mhz": design_mhz});
    assert_close!(lobe(file(10.0)), lobe(named(None)), 0.01);
    assert_close!(lobe(file(12.0)), lobe(named(Some(12.0))), 0.05);
    let caveats =
        [file(10.0), file(12.0), named(Some(MHZ / 2.0))].map(|one| resolve(one).unwrap().warnings);
    assert!(caveats[0][0].message.contains("cut for each") && caveats[1].is_empty());
    assert!(caveats[2][0].message.contains("taken as matched"));
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn curtains_have_the_main_lobes_of_the_itu() {
    for row in rows(&std::fs::read_to_string(outside_data("link/curtains.csv")).unwrap()) {
        let name = row.text("designation");
        let antenna = resolve(json!(name)).unwrap();
        let [peak_dbi, _, up] = main_lobe(&antenna, 10.0);
        let ratio_db = peak_dbi - antenna.radiation(10.0, 180.0, up, 0.0).gain_dbi;
        println!("{name}: {peak_dbi:.2} dBi at {up}°, {ratio_db:.1} dB from front to back");
        assert_close!(peak_dbi, row.number("peak_dbi"), 2.0, "{name}");
        assert_close!(up, row.number("peak_elevation_deg"), 2.0, "{name}");
        assert_close!(ratio_db, row.number("front_to_back_db"), 2.0, "{name}");
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn curtains_have_the_gains_of_voacap() {
    // The first file states no gain.
    for number in 2..=18 {
        let request = from_file(&format!("voacap/antennas/default/ccir.{number:03}"));
        let stated = request["text"].as_str().unwrap().lines().nth(2).unwrap();
        let stated_dbi: f64 = stated.split_whitespace().next().unwrap().parse().unwrap();
        let [peak_dbi, ..] = main_lobe(&resolve(request).unwrap(), 10.0);
        println!("ccir.{number:03}: {:+.2} dB", peak_dbi - stated_dbi);
        assert_close!(peak_dbi, stated_dbi, 1.0, "ccir.{number:03}");
    }
    let table: crate::radio::request::Antenna =
        crate::input::read_value(&from_file("user_files/antennas/sample.13")).unwrap();
    let (table, model) =
        (table.resolve("antenna", &[]).unwrap(), resolve(json!("HR 4/4/.5")).unwrap());
    for azimuth_deg in [0.0, 6.0, 12.0, 18.0, 42.0] {
        assert_close!(gain_dbi(&model, azimuth_deg, 9.0), gain_dbi(&table, azimuth_deg, 9.0), 0.5);
    }
}
