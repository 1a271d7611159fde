//! The pattern of an antenna.

use serde_json::json;

use crate::harness::{Server, assert_near, number};

#[test]
fn a_dipole_over_the_sea_has_the_lobe_that_its_image_gives() {
    // One wavelength up, the first lobe is at asin(1/4) and the first null at 30°.
    let antenna = json!({"type": "dipole", "height_m": 20, "ground": "sea"});
    let request = json!({"antenna": antenna, "frequency_khz": 14990});
    let pattern = Server::start("").answer("antenna", &request);
    let broadside = &pattern["gain_dbi"][0];
    assert_near(&pattern["peak"]["azimuth_deg"], 0.0, 0.0);
    // The table's step is 1°.
    assert_near(&pattern["peak"]["elevation_deg"], 14.5, 1.0);
    // 2.15 dBi, and 6.02 dB from the image, less up to 0.2 dB from their coupling.
    assert_near(&pattern["peak"]["gain_dbi"], 8.17, 0.4);
    assert!(number(&broadside[30]) < -15.0);
    assert_eq!(pattern["azimuth_deg"][18], 90.0);
    assert!(number(&pattern["gain_dbi"][18][14]) < number(&broadside[14]) - 10.0);
    assert!(pattern["serves"].is_null());
}

#[test]
fn a_table_is_given_back_turned_to_its_bearing_and_only_in_its_band() {
    let server = Server::start("");
    let antenna = json!({"type": "pattern", "bearing_deg": 90, "frequency_mhz": [7],
        "azimuth_deg": [0, 180], "elevation_deg": [0, 20, 90],
        "gain_dbi": [[[-10, 9, 0], [-20, -6, 0]]]});
    let pattern = server.answer("antenna", &json!({"antenna": antenna}));
    assert_eq!(pattern["frequency_mhz"], 7.0);
    assert_eq!(
        pattern["peak"],
        json!({"azimuth_deg": 90.0, "elevation_deg": 20.0, "gain_dbi": 9.0})
    );
    assert_eq!(pattern["gain_dbi"][270 / 5][20], -6.0);
    assert_near(&pattern["serves"]["to_mhz"], 7.0 * 1.15, 1e-9);

    let at = |mhz| server.post("antenna", &json!({"antenna": antenna, "frequency_mhz": mhz}));
    at(json!("20m")).assert_problem(422, "antenna.frequency_mhz", "covers 7 MHz");
    at(json!([7, 7.1])).assert_problem(422, "frequency_mhz", "one frequency");
    let with_time = json!({"antenna": "dipole", "time": "now"});
    server.post("antenna", &with_time).assert_problem(422, "time", "");
}
