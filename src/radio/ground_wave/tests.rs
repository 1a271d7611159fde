use serde_json::{Value, json};

use super::*;
use crate::input::read_value;
use crate::radio::noise::ManMadeNoise;
use crate::radio::request::{Antenna, Signal};
use crate::testing::{Seeded, assert_close, rows};

/// There is no sea within 1600 km to the north-east of here.
const INLAND: Position = Position { lat_deg: 40.0, lon_deg: 80.0 };

fn stations(tx_antenna: &Value, rx_antenna: &Value) -> Stations {
    let resolve =
        |antenna| read_value::<Antenna>(antenna).unwrap().resolve("antenna", &[]).unwrap();
    Stations {
        power_w: 1000.0,
        tx_antenna: resolve(tx_antenna),
        rx_antenna: resolve(rx_antenna),
        noise: ManMadeNoise::RURAL,
        requirement: Signal::default().resolve("signal").unwrap(),
        required_reliability: 0.5,
    }
}

fn short_monopole(ground: &str) -> Value {
    json!({"type": "fixed", "gain_dbi": 4.771, "polarisation": "vertical", "ground": ground})
}

fn inland(stations: &Stations, frequency_mhz: f64, distance_km: f64) -> Option<GroundReception> {
    GroundWave::new(stations, frequency_mhz).reception(INLAND, 45.0, distance_km)
}

/// The largest difference from a table of NTIA's LFMF model, where that is above 0 dB(µV/m).
fn worst_error_db(table: &str) -> f64 {
    let cases = rows(table).into_iter().filter(|case| case.number("field_dbuvm") > 0.0);
    let errors_db = cases.map(|case| {
        let antenna = short_monopole(case.text("ground"));
        let wave = inland(
            &stations(&antenna, &antenna),
            case.number("frequency_mhz"),
            case.number("distance_km"),
        );
        (wave.unwrap().field_dbuvm - case.number("field_dbuvm")).abs()
    });
    errors_db.max_by(f64::total_cmp).unwrap()
}

#[test]
fn agrees_with_lfmf() {
    for table in [
        include_str!("../../../tests/data/ground_wave.csv"),
        include_str!("../../../tests/data/ground_wave_seeded.csv"),
    ] {
        let worst_db = worst_error_db(table);
        println!("worst error: {worst_db:.3} dB");
        // Twice the measured figure, most of which is the interpolation of the table.
        assert!(worst_db < 0.2, "{worst_db} dB");
    }
}

#[test]
fn the_basic_loss_is_that_of_the_recommendation() {
    // P.368 gives 142.0 + 20 log f − E between isotropic antennas on the ground, for the field of
    // 1 kW. A short monopole has 1.76 dB over each of those.
    let antenna = short_monopole("wet");
    let wave = inland(&stations(&antenna, &antenna), 5.0, 40.0).unwrap();
    let basic_loss_db = 142.0 + 20.0 * 5f64.log10() - wave.field_dbuvm;
    assert_close!(wave.received_dbw, 30.0 - basic_loss_db + 2.0 * 1.76, 0.05);
}

#[test]
fn a_coast_gives_millingtons_sum_and_the_recovery_over_sea() {
    let antenna = short_monopole("average");
    let stations = stations(&antenna, &antenna);
    let wave = GroundWave::new(&stations, 3.6);
    let coast_at = |coast_km: f64, distance_km: f64| {
        let attenuation_db =
            wave.millington_db(distance_km, |km| f64::from(u8::from(km > coast_km)));
        109.54 - 20.0 * distance_km.log10() + attenuation_db
    };
    // From LFMF's fields over land at 30 and 60 km and over sea at the same, by hand.
    let (from_land, from_sea) = (41.84 - 79.52 + 72.81, 79.52 - 41.84 + 28.64);
    let expected = f64::midpoint(from_land, from_sea);
    assert_close!(coast_at(30.0, 60.0), expected, 0.2);
    assert!(coast_at(30.0, 40.0) > coast_at(30.0, 30.0) + 3.0);
}

#[test]
fn the_mask_makes_the_open_sea_sea_whatever_the_antennas_stand_on() {
    let antenna = short_monopole("dry");
    let stations = stations(&antenna, &antenna);
    let wave = GroundWave::new(&stations, 7.1).reception(Position::new(30.0, -40.0), 0.0, 100.0);
    // LFMF over sea.
    assert_close!(wave.unwrap().field_dbuvm, 65.14, 0.1);
}

#[test]
fn it_is_the_same_both_ways_and_has_no_steps_among_islands() {
    let (wet, dry) = (json!({"type": "vertical", "ground": "wet"}), short_monopole("dry"));
    let (out, back) = (stations(&wet, &dry), stations(&dry, &wet));
    let (out, back) = (GroundWave::new(&out, 2.182), GroundWave::new(&back, 2.182));
    let mut seeded = Seeded(368);
    for _ in 0..200 {
        let mut in_the_aegean =
            || Position::new(seeded.between(37.0, 39.5), seeded.between(22.0, 26.0));
        let (a, b) = (in_the_aegean(), in_the_aegean());
        let distance_km = a.distance_km(b);
        let level = |km| out.reception(a, a.bearing_deg(b), km).unwrap().received_dbw;
        let reverse = back.reception(b, b.bearing_deg(a), distance_km).unwrap();
        assert_close!(level(distance_km), reverse.received_dbw, 1e-6);
        // A coast changes the level by a few dB in a kilometre at most.
        assert_close!(level(distance_km * 1.0001), level(distance_km), 0.2);
    }
}

#[test]
fn only_vertical_antennas_have_one_and_only_within_reach() {
    let vertical = json!("vertical");
    for other in ["isotropic", "dipole", "yagi", "inverted_v", "end_fed"] {
        assert_eq!(inland(&stations(&vertical, &json!(other)), 3.6, 10.0), None, "{other}");
    }
    let pair = stations(&vertical, &vertical);
    assert_eq!(inland(&pair, 28.2, 900.0), None);
    assert!(inland(&pair, 3.6, 0.0).unwrap().received_dbw < 30.0);
    // A quarter-wave has a gain of 3.28 where a short monopole has 3.
    assert_close!(inland(&pair, 3.6, 30.0).unwrap().field_dbuvm, 41.84 + 0.39, 0.1);
}

#[test]
fn a_vertical_from_nec_has_the_ground_wave_of_the_built_in_one() {
    let file =
        json!({"type": "file", "text": include_str!("../../../tests/data/antennas/vertical.out")});
    let [from_file, built_in] = [file, json!("vertical")]
        .map(|antenna| inland(&stations(&antenna, &json!("vertical")), 7.1, 30.0).unwrap());
    // Twice the measured error, which comes of judging a quarter-wave at 10° as if it were short.
    assert_close!(from_file.field_dbuvm, built_in.field_dbuvm, 0.8);
}
