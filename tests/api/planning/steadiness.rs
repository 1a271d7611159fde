//! One answer however it is asked for, and no jumps. The circuits are seeded; `HFRAY_SEED` and
//! `HFRAY_CIRCUITS` choose others, and more.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use super::{first, list};
use crate::harness::{Server, assert_near, number, with};

struct Circuits(TestRng);

impl Circuits {
    fn new(salt: u8) -> Self {
        let seed: u8 = std::env::var("HFRAY_SEED").map_or(1, |seed| seed.parse().unwrap());
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[[seed, salt]; 16].concat()))
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    /// Half are even in distance from 50 to 20,000 km, and half in its logarithm. Some go the long way.
    fn some(mut self, usual: usize) -> Vec<Value> {
        let count = std::env::var("HFRAY_CIRCUITS").map_or(usual, |count| count.parse().unwrap());
        let circuit = |number: usize| {
            let (lat, lon) = (self.between(-0.93, 0.93).asin(), self.between(-180.0, 180.0));
            let km = if number.is_multiple_of(2) {
                self.between(50.0, 20_000.0)
            } else {
                50.0 * 400f64.powf(self.between(0.0, 1.0))
            };
            let ((sin, cos), bearing) =
                ((km / 6371.0).sin_cos(), self.between(0.0, 360.0).to_radians());
            let far_lat = (lat.sin() * cos + lat.cos() * sin * bearing.cos()).asin();
            let east = (bearing.sin() * sin * lat.cos()).atan2(cos - lat.sin() * far_lat.sin());
            json!({"tx": {"lat": lat.to_degrees(), "lon": lon}, "rx": {"lat": far_lat.to_degrees(), "lon": lon + east.to_degrees()},
                "path": if number % 8 == 6 { "long" } else { "short" },
                "time": format!("2020-{:02}-15T{:02}:00Z", self.between(1.0, 12.99) as u8, self.between(0.0, 23.99) as u8),
                "f107": self.between(70.0, 220.0), "kp": self.between(0.0, 5.0), "paths": false,
                "signal": "cw", "tx_antenna": "dipole", "rx_antenna": "dipole"})
        };
        (0..count).map(circuit).collect()
    }
}

fn percentile(values: &mut [f64], percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) * percent / 100]
}

#[test]
fn the_answer_is_the_same_from_either_end_and_for_any_frequencies() {
    let server = Server::start("");
    for circuit in Circuits::new(1).some(24) {
        let link = server.answer("link", &circuit);
        let swapped = server.answer(
            "link",
            &with(circuit.clone(), json!({"tx": circuit["rx"], "rx": circuit["tx"]})),
        );
        // The two directions sample the model at places that differ in their last bits.
        assert_near(
            &swapped["muf_mhz"],
            number(&link["muf_mhz"]),
            0.002 * number(&link["muf_mhz"]),
        );
        for (out, back) in list(&link["frequencies"]).iter().zip(list(&swapped["frequencies"])) {
            for level in ["field_strength_dbuvm", "received_power_dbw"] {
                assert_near(&back[level], number(&out[level]), 0.2);
            }
        }
        let others = json!({"frequency_mhz": [link["muf_mhz"], 14.1], "hours": 1});
        let hour = &server.answer("forecast", &with(circuit, others))["hours"][0];
        assert_eq!([&hour["muf_mhz"], &hour["luf_mhz"]], [&link["muf_mhz"], &link["luf_mhz"]]);
        assert_eq!(hour["frequencies"][1], link["frequencies"][4]);
        assert_near(&hour["frequencies"][0]["muf_probability"], 0.5, 0.005);
    }
}

#[test]
fn leaving_the_paths_out_changes_no_other_figure() {
    let server = Server::start("");
    for circuit in Circuits::new(2).some(4) {
        let [mut with_paths, mut without] = [true, false]
            .map(|paths| server.answer("link", &with(circuit.clone(), json!({"paths": paths}))));
        for link in [&mut with_paths, &mut without] {
            link["environment"].take();
            for row in link["frequencies"].as_array_mut().unwrap() {
                let of_paths = ["paths", "multipath_spread_ms", "reason", "nearest_landing_km"];
                row.as_object_mut().unwrap().retain(|name, _| !of_paths.contains(&name.as_str()));
            }
        }
        assert_eq!(with_paths, without);
    }
}

#[test]
fn the_level_is_continuous_in_frequency() {
    let server = Server::start("");
    for circuit in Circuits::new(3).some(12) {
        let muf_mhz = number(&server.answer("link", &circuit)["muf_mhz"]);
        let sweep = json!({"from": 0.8 * muf_mhz, "to": 1.1 * muf_mhz, "step": 0.002 * muf_mhz});
        let link = server.answer("link", &with(circuit.clone(), json!({"frequency_mhz": sweep})));
        for pair in list(&link["frequencies"]).windows(2) {
            // The median SNR does fall steeply at the MUF, from the rays' level to that of scatter.
            assert_near(
                &pair[1]["field_strength_dbuvm"],
                number(&pair[0]["field_strength_dbuvm"]),
                0.8,
            );
            assert_near(&pair[1]["reliability"], number(&pair[0]["reliability"]), 0.02);
        }
    }
}

#[test]
fn one_distribution_gives_the_snr_the_reliability_the_power_and_the_luf() {
    let (server, mut rows) = (Server::start(""), 0);
    for circuit in Circuits::new(7).some(40) {
        for (share, name) in
            [(0.5, "snr_db"), (0.9, "snr_lower_decile_db"), (0.1, "snr_upper_decile_db")]
        {
            let circuit = with(circuit.clone(), json!({"required_reliability": share}));
            let link = server.answer("link", &circuit);
            let required_db = number(&link["system"]["required_snr_db"]);
            for row in list(&link["frequencies"]) {
                let margin_db = number(&row[name]) - required_db;
                assert!(
                    margin_db.abs() < 0.02
                        || (margin_db > 0.0) == (number(&row["reliability"]) > share),
                    "{row}"
                );
                if let Some(power_w) = row["required_power_w"].as_f64() {
                    // The power is given to three figures.
                    assert!((margin_db - 10.0 * (100.0 / power_w).log10()).abs() < 0.05, "{row}");
                    rows += 1;
                }
            }
            if link["luf_mhz"].as_f64().is_some_and(|mhz| mhz > 2.0) {
                let row = first(&server, &with(circuit, json!({"frequency_mhz": link["luf_mhz"]})));
                assert_near(&row["reliability"], share, 0.01);
            }
        }
    }
    assert!(rows > 300);
}

#[test]
fn a_band_that_rays_carry_seldom_lacks_a_path() {
    let (server, mut open, mut pathless) = (Server::start(""), 0, 0);
    for circuit in Circuits::new(6).some(40) {
        let link = server.answer("link", &with(circuit, json!({"paths": true})));
        for row in list(&link["frequencies"]) {
            if row["method"] == "rays" && number(&row["reliability"]) >= 0.1 {
                open += 1;
                pathless += u32::from(list(&row["paths"]).is_empty());
            }
        }
    }
    println!("{pathless} of {open} open bands lack a path");
    assert!(open > 50 && 20 * pathless <= open, "{pathless} of {open}");
}

#[test]
fn few_usable_hours_stand_out_from_both_neighbours() {
    let (server, mut rows, mut usable, mut spikes) = (Server::start(""), 0, 0, [0, 0]);
    // It takes about 10,000 usable hours to measure so small a share.
    for circuit in Circuits::new(4).some(200) {
        let forecast = server.answer("forecast", &circuit);
        for hours in list(&forecast["hours"]).windows(3) {
            for band in 0..list(&hours[0]["frequencies"]).len() {
                let read = |name: &str| {
                    [0, 1, 2].map(|hour| number(&hours[hour]["frequencies"][band][name]))
                };
                let shares = read("reliability");
                rows += 1;
                // An hour that drops out of a usable run counts too.
                if shares[1].max(shares[0].min(shares[2])) >= 0.5 {
                    usable += 1;
                    for (count, [before, now, after]) in
                        spikes.iter_mut().zip(["field_strength_dbuvm", "snr_db"].map(read))
                    {
                        *count += u32::from(
                            now > before.max(after) + 8.0 || now < before.min(after) - 8.0,
                        );
                    }
                }
            }
        }
    }
    println!("{spikes:?} in the field and in the SNR, of {usable} usable hours in {rows} rows");
    let [of_field, of_snr] = spikes.map(f64::from);
    assert!(usable > 1000 && of_field <= 0.002 * f64::from(usable), "{of_field} of {usable}");
    // A true median falls to the level of scatter in any one hour in which the MUF dips under the frequency.
    assert!(of_snr <= 0.003 * f64::from(rows), "{of_snr} of {rows}");
}

#[test]
fn the_muf_is_as_smooth_as_that_of_p533_and_seldom_far_under_the_peers() {
    let server = Server::start("");
    let table = include_str!("../../data/peer_mufs.csv").lines().skip(1);
    let rows: Vec<Vec<f64>> =
        table.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let (mut squares, mut under) = ([0.0; 2], 0);
    for day in rows.chunks(24) {
        let [_, tx_lat, tx_lon, rx_lat, rx_lon, _, year, month, r12, ..] = day[0][..] else {
            panic!()
        };
        let request = json!({"tx": {"lat": tx_lat, "lon": tx_lon}, "rx": {"lat": rx_lat, "lon": rx_lon}, "kp": 2,
            "time": format!("{year}-{month:02}-15T00:00Z"), "sunspot_number": r12, "frequency_mhz": 10, "paths": false});
        let ours: Vec<f64> = list(&server.answer("forecast", &request)["hours"])
            .iter()
            .map(|hour| number(&hour["muf_mhz"]))
            .collect();
        under +=
            ours.iter().zip(day).filter(|(mhz, row)| **mhz < 0.8 * row[10].min(row[11])).count();
        for (sum, mufs) in squares.iter_mut().zip([ours, day.iter().map(|row| row[10]).collect()]) {
            *sum += mufs
                .windows(3)
                .map(|three| (three[0] * three[2] / three[1].powi(2)).ln().powi(2))
                .sum::<f64>();
        }
    }
    let [ours, p533] = squares.map(|sum| (sum / (rows.len() / 24 * 22) as f64).sqrt());
    println!(
        "second differences of ln MUF: {ours:.3} against {p533:.3}; {under} of {} hours far under",
        rows.len()
    );
    assert!(ours <= p533 && under as f64 <= 0.015 * rows.len() as f64);
}

#[test]
fn maps_agree_with_links() {
    let (server, mut levels_db, mut mufs) = (Server::start(""), Vec::new(), Vec::new());
    let settings = [(14.1, 20_000), (7.1, 8000), (21.1, 4000), (3.6, 1500)].into_iter().cycle();
    for (circuit, (frequency_mhz, range_km)) in Circuits::new(5).some(4).into_iter().zip(settings) {
        let circuit = with(circuit, json!({"path": null, "frequency_mhz": frequency_mhz}));
        let area = json!({"rx": null, "paths": null, "max_range_km": range_km, "grid_deg": range_km / 750});
        for cell in list(&server.answer("coverage", &with(circuit.clone(), area))["cells"])
            .iter()
            .step_by(3)
        {
            let link = server.answer(
                "link",
                &with(circuit.clone(), json!({"rx": {"lat": cell["lat"], "lon": cell["lon"]}})),
            );
            levels_db
                .push((number(&cell["snr_db"]) - number(&link["frequencies"][0]["snr_db"])).abs());
            mufs.push((number(&cell["muf_mhz"]) / number(&link["muf_mhz"])).ln().abs());
        }
    }
    let ([median_db, most_db], muf) =
        ([50, 95].map(|at| percentile(&mut levels_db, at)), percentile(&mut mufs, 50));
    println!(
        "{} cells: median {median_db:.2} dB, 95 % {most_db:.2} dB; MUF {muf:.3} at the median",
        mufs.len()
    );
    // A map's ladder is not sharpened, so its MUF is within half a rung: 1.5 % at the median.
    assert!(median_db <= 1.0 && most_db <= 4.0 && muf < 0.03);
}

#[test]
fn a_cell_has_the_take_off_angle_of_its_strongest_ray() {
    let server = Server::start("");
    let request = json!({"tx": "JN58", "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2, "frequency_mhz": 18.1});
    let map = server
        .answer("coverage", &with(request.clone(), json!({"max_range_km": 2000, "grid_deg": 5})));
    let cell =
        list(&map["cells"]).iter().find(|cell| cell["lat"] == 35.0 && cell["lon"] == 10.0).unwrap();
    let link = first(&server, &with(request, json!({"rx": {"lat": 35, "lon": 10}})));
    // The month's mean takes in the high ray, and days with another height.
    assert_near(&cell["elevation_deg"], number(&link["paths"][0]["elevation_deg"]), 3.0);
}
