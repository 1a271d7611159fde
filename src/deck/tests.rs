//! Decks against the 1975 results and against geometry.

use serde_json::{Value, json};

use super::{DeckEvent, DeckOutcome, DeckRay, DeckResponse};
use crate::environment::Config;
use crate::predict::Predictor;
use crate::testing::{assert_close, outside_data, rows};

pub const EXAMPLE: &str = include_str!("../../examples/gravity_wave.deck");
const AKP_EXAMPLE: &str = include_str!("../../examples/akpmodel.deck");

/// A plain parabolic layer from 200 to 400 km, and one frequency that it reflects.
pub const PARABOLA: &str = "7=6 101=8 102=300 103=100";

pub fn predictor() -> &'static Predictor {
    static PREDICTOR: std::sync::LazyLock<Predictor> =
        std::sync::LazyLock::new(|| Predictor::new(Config::default()).unwrap());
    &PREDICTOR
}

/// One run from words such as `7=6` and, for degrees, `15=30d`.
pub fn cards(words: &str) -> String {
    let card = |word: &str| {
        let (index, value) = word.split_once('=').unwrap();
        let number: f64 = value.trim_end_matches('d').parse().unwrap();
        format!(
            "{index:>3}{:<14}{}\n",
            format!("{number:.6E}"),
            if value.ends_with('d') { "1" } else { "" }
        )
    };
    format!("T01  TEST\n{}\n", words.split_whitespace().map(card).collect::<String>())
}

pub fn attempt(deck: &str, mut options: Value) -> crate::Result<DeckResponse> {
    options["deck"] = deck.into();
    predictor().deck(options.to_string())
}

fn parabola_rays(words: &str) -> Vec<DeckRay> {
    let answer = attempt(&cards(&format!("{PARABOLA} {words}")), json!({"density": "QPARAB"}));
    answer.unwrap().runs.remove(0).rays
}

/// The ray's records, as in `T1 R1 G2`.
fn story(ray: &DeckRay) -> String {
    let records =
        ray.events.iter().filter_map(|event| Some(format!("{}{}", event.rayset?, event.hop)));
    records.collect::<Vec<_>>().join(" ")
}

fn first(ray: &DeckRay, kind: char) -> &DeckEvent {
    ray.events.iter().find(|event| event.rayset == Some(kind)).unwrap()
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_sample_case_reproduces_the_1975_results() {
    let folder = outside_data("rays");
    let answer = predictor().deck(std::fs::read(folder.join("sample_case.deck")).unwrap()).unwrap();
    assert_eq!(answer.runs.len(), 2);
    let printed = rows(&std::fs::read_to_string(folder.join("sample_case_1975.csv")).unwrap());
    // Against the 1975 figures at 0° and above it, and against a far more precise tracer.
    let (mut worst_km, mut compared) = ([0.0f64; 3], 0);
    for ray in answer.runs.iter().flat_map(|run| &run.rays) {
        let mut events: Vec<_> = ray.events[1..].iter().filter(|e| e.rayset.is_some()).collect();
        events.dedup_by(|b, a| a.rayset == Some('M') && a.group_path_km == b.group_path_km);
        let expected: Vec<_> = printed
            .iter()
            .filter(|row| row.number("launch_elevation_deg") == ray.elevation_deg)
            .collect();
        assert_eq!(events.len(), expected.len(), "{}", story(ray));
        for (event, row) in events.into_iter().zip(expected) {
            assert_eq!(
                format!("{}{}", event.rayset.unwrap(), event.hop),
                [row.text("event"), row.text("hop")].concat()
            );
            for (column, ours_km) in [
                ("ground_range_km", event.ground_range_km),
                ("group_path_km", event.group_path_km),
                ("phase_path_km", event.phase_path_km),
            ] {
                let which = usize::from(ray.elevation_deg > 0.0);
                worst_km[which] = worst_km[which].max((ours_km - row.number(column)).abs());
                worst_km[2] =
                    worst_km[2].max((ours_km - row.number(&format!("oracle_{column}"))).abs());
            }
            assert_close!(event.height_km, row.number("height_km"), 0.02);
            assert_close!(event.absorption_db, row.number("absorption_db"), 0.001);
            assert_close!(
                event.wave_normal_elevation_deg,
                row.number("wave_normal_elevation_deg"),
                0.02
            );
            for (column, ours) in [
                ("azimuth_deviation_tx_deg", event.azimuth_deviation_tx_deg),
                ("azimuth_deviation_local_deg", event.azimuth_deviation_local_deg),
            ] {
                if !row.text(column).is_empty() {
                    let apart_deg =
                        (ours.unwrap() - row.number(column) + 180.0).rem_euclid(360.0) - 180.0;
                    assert_close!(apart_deg, 0.0, 0.01, "{column} at {}°", ray.elevation_deg);
                }
            }
            compared += 1;
        }
    }
    println!("1975 sample case, worst km at 0°, at 15° to 90° and against DOP853: {worst_km:.3?}");
    assert!(compared == 50 && worst_km[0] < 3.0 && worst_km[1] < 0.2 && worst_km[2] < 0.05);
}

#[test]
fn hops_are_meetings_with_the_height_of_the_receiver() {
    // Launched at 40°, the ray turns near 216 km.
    for (words, expected) in [
        ("15=40d", "T1 R1"),
        ("15=40d 22=5", "T1 R1 G2 R2 R3 G4 R4 R5"),
        ("15=0d 22=3", "T1 R1 G2 R2 R3"),
        ("15=40d 22=3 20=210", "T1 R1 R2 G3 R3"),
        ("15=40d 22=4 20=250", "T1 M1 M2 G3 M3 M4"),
        ("15=40d 22=2 20=100 3=100", "T1 R1 G2 R2"),
        ("15=-40d 22=2 20=100 3=150", "T1 R1 G2 R2"),
        // From 150 km, a ray aimed 5° down misses the ground, and is ducted under the layer.
        ("15=-5d 22=3 3=150", "T1 M1 M2 M3"),
        ("15=90d 7=9", "T1 P1"),
        ("15=90d 7=9 20=500 22=2", "T1 R1 P2"),
        ("15=0d 22=2 3=100", "T1 M1 M2"),
        ("15=40d 23=2", "T1 S1"),
        ("15=40d 3=300", "T1 S1"),
    ] {
        assert_eq!(story(&parabola_rays(words)[0]), expected, "{words}");
    }
    assert_eq!(parabola_rays("15=40d 3=300")[0].outcome, DeckOutcome::Evanescent);
}

#[test]
fn a_vertical_echo_has_the_virtual_height_of_a_parabolic_layer() {
    let ray = &parabola_rays("15=90d")[0];
    let (echo, ratio) = (first(ray, 'R'), 6.0f64 / 8.0);
    assert_close!(echo.group_path_km, 2.0 * (200.0 + 100.0 * ratio * ratio.atanh()), 0.002);
    assert_close!(
        echo.extreme_height_km.unwrap(),
        300.0 - 100.0 * (1.0 - ratio * ratio).sqrt(),
        0.001
    );
    assert_eq!((echo.wave_normal_elevation_deg, echo.azimuth_deviation_tx_deg), (-90.0, None));
    assert_close!(first(&parabola_rays("15=90d 7=9")[0], 'P').height_km, 300.0, 1e-3);
}

#[test]
fn under_the_layer_the_columns_are_those_of_a_straight_line() {
    let ray = &parabola_rays("2=6000 4=-30d 5=100d 11=70d 15=20d 20=150")[0];
    let (event, launch_rad) = (first(ray, 'R'), 20f64.to_radians());
    let arrival_rad = (6000.0 * launch_rad.cos() / 6150.0).acos();
    assert_close!(event.ground_range_km, 6000.0 * (arrival_rad - launch_rad), 1e-3);
    assert_close!(event.wave_normal_elevation_deg, arrival_rad.to_degrees(), 1e-3);
    assert_close!(event.straight_line_km, event.group_path_km, 1e-3);
    assert_eq!(event.elevation_from_tx_deg, Some(20.0));
    assert_eq!([event.azimuth_deviation_tx_deg, event.azimuth_deviation_local_deg], [Some(0.0); 2]);
    assert_eq!(event.polarisation, Some([0.0, 1.0]));
}

#[test]
fn along_the_field_the_modes_are_circular_and_opposite() {
    let launch = |mode: i8| {
        let deck = cards(&format!("{PARABOLA} 1={mode} 7=12 15=90d 201=1 202=90d"));
        let answer = attempt(&deck, json!({"density": "QPARAB", "field": "CONSTY"})).unwrap();
        answer.runs[0].rays[0].events[0].polarisation
    };
    assert_eq!([launch(1), launch(-1)], [Some([0.0, -1.0]), Some([0.0, 1.0])]);
}

#[test]
fn sweeps_nest_and_w21_abandons_them() {
    let launches = |words: &str| -> Vec<_> {
        let rays = parabola_rays(words);
        rays.iter()
            .map(|ray| [ray.frequency_mhz, ray.azimuth_deg, ray.elevation_deg].map(|x| x as i32))
            .collect()
    };
    assert_eq!(
        launches("8=7 9=1 11=10d 12=0d 13=-10d 15=5d"),
        [[6, 10, 5], [6, 0, 5], [7, 10, 5], [7, 0, 5]]
    );
    assert_eq!(launches("15=0d 16=26d 17=10d").len(), 4);
    let sweep = "7=9 8=16 9=7 15=10d 16=90d 17=40d";
    assert_eq!(launches(sweep).len(), 6);
    assert_eq!(
        launches(&format!("{sweep} 21=1")),
        [[9, 0, 10], [9, 0, 50], [9, 0, 90], [16, 0, 10], [16, 0, 50]]
    );
    assert_eq!(launches("7=7 8=15 9=2 15=90d 21=1"), [[7, 0, 90], [9, 0, 90]]);
}

#[test]
fn tables_follow_their_run_and_carry_over() {
    let table = |points: &[(f64, f64)]| {
        let lines: String =
            points.iter().flat_map(|(h, v)| [format!("{h:8.2}{v:12.4E}"), "\n".into()]).collect();
        format!("{:4}\n{lines}", points.len())
    };
    let deck = [
        cards("7=5 15=90d 100=1 150=1 151=1 250=1"),
        table(&[(100.0, 1e5), (200.0, 2e5), (300.0, 4e5), (400.0, 1e5)]),
        table(&[(100.0, 10.0), (400.0, 10.0)]),
        table(&[(100.0, 1e3), (400.0, 1e3)]),
        cards("7=7"),
    ];
    let runs = attempt(&deck.concat(), json!({})).unwrap().runs;
    let models = &runs[1].models;
    assert_eq!(
        [&models.density, &models.perturbation, &models.collisions],
        ["TABLEX", "DOPPLER", "TABLEZ"]
    );
    let echo = first(&runs[0].rays[0], 'R');
    // With ν constant the loss is ν/2c times the group path less the phase path. A growing
    // density shortens the phase path, which raises the frequency.
    let nepers = 1e3 / (2.0 * 299_792.458) * (echo.group_path_km - echo.phase_path_km);
    assert_close!(echo.absorption_db, 8.685_89 * nepers, 1e-3);
    assert_close!(
        echo.doppler_hz,
        5e6 / 299_792.458 * 8.0616e-5 * 10.0 / 50.0 * echo.group_path_km,
        1e-4
    );
    assert_close!(first(&runs[1].rays[0], 'P').height_km, 300.0, 1e-3);
}

#[test]
fn each_model_takes_its_w_values_in_the_published_order() {
    let chapx = (
        "101=8 102=300 103=60 104=1",
        json!({"model": "CHAPX", "fc_mhz": 8, "hm_km": 300, "scale_km": 60, "alpha": 1}),
    );
    let wave = "151=250 152=90 153=0.1 154=0.2 155=300 156=150 157=0.3";
    let ring = "151=0.5 152=900 153=70 154=5d 155=260";
    let cases = [
        (
            "density",
            "101=8 102=300 103=60 104=0.5 105=0.1 106=9d 107=0.4 108=2d",
            json!({"model": "CHAPX", "fc_mhz": 8, "hm_km": 300, "scale_km": 60, "alpha": 0.5, "ripple": 0.1, "ripple_period_deg": 9, "gradient_per_rad": 0.4, "tilt_deg": 2}),
        ),
        (
            "density",
            "101=8 102=300 103=5",
            json!({"model": "VCHAPX", "fc_mhz": 8, "hm_km": 300, "chi": 5}),
        ),
        (
            "density",
            "101=8 102=300 103=60 104=2 105=110 106=10 107=0.4 108=0.5d",
            json!({"model": "DCHAPT", "fc_mhz": 8, "hm_km": 300, "scale_km": 60, "fc2_mhz": 2, "hm2_km": 110, "scale2_km": 10, "gradient_per_rad": 0.4, "tilt_deg": 0.5}),
        ),
        (
            "density",
            "101=3000 102=500 103=90",
            json!({"model": "LINEAR", "slope_cm3_per_km": 3000, "hmin_km": 90}),
        ),
        (
            "density",
            "101=8 102=300 103=90 104=1",
            json!({"model": "QPARAB", "fc_mhz": 8, "hm_km": 300, "ym_km": 90}),
        ),
        ("density", "", json!({"model": "BULGE"})),
        (
            "density",
            "101=1e5 102=200 103=0.03",
            json!({"model": "EXPX", "n0_cm3": 1e5, "h0_km": 200, "a_per_km": 0.03}),
        ),
        (
            "perturbation",
            &format!("{wave} 158=89d 159=4d 160=6d 161=0.1"),
            json!({"model": "WAVE2", "h0_km": 250, "scale_km": 90, "delta": 0.1, "speed_km_s": 0.2, "lambda_x_km": 300, "lambda_z_km": 150, "phase_cycles": 0.3, "colatitude_deg": 89, "lat_width_deg": 4, "lon_width_deg": 6, "group_speed_km_s": 0.1}),
        ),
        (
            "perturbation",
            "151=-0.4 152=2d 153=3d 154=1.5",
            json!({"model": "TROUGH", "delta": -0.4, "width_deg": 2, "lat_deg": 3, "south_factor": 1.5}),
        ),
        (
            "perturbation",
            ring,
            json!({"model": "TORUS", "delta": 0.5, "a_km": 900, "b_km": 70, "tilt_deg": 5, "h0_km": 260}),
        ),
        (
            "perturbation",
            &format!("{ring} 156=0.3 157=800 158=40 159=220"),
            json!({"model": "DTORUS", "delta": 0.5, "a_km": 900, "b_km": 70, "tilt_deg": 5, "h0_km": 260, "delta2": 0.3, "a2_km": 800, "b2_km": 40, "h2_km": 220}),
        ),
        (
            "perturbation",
            "151=0.5 152=100 153=1d 154=2d 155=3 156=100",
            json!({"model": "SHOCK", "delta": 0.5, "width_km": 100, "lat_deg": 1, "lon_deg": 2, "slope": 3, "h0_km": 100}),
        ),
        ("field", "201=1.2 202=60d", json!({"model": "CUBEY", "fh0_mhz": 1.2, "dip_deg": 60})),
        (
            "collisions",
            "251=2000 252=220",
            json!({"model": "CONSTZ", "nu_per_s": 2000, "hmin_km": 220}),
        ),
        (
            "collisions",
            "251=2000 252=220 253=0.02",
            json!({"model": "EXPZ", "nu_per_s": 2000, "h0_km": 220, "a_per_km": 0.02}),
        ),
    ];
    for (member, words, model) in cases {
        let density = if member == "density" { "" } else { chapx.0 };
        let switch = if member == "perturbation" { "150=1" } else { "" };
        let deck = cards(&format!("2=6371 7=7 11=20d 15=35d {density} {switch} {words}"));
        let answer = attempt(&deck, json!({member: model["model"]})).unwrap();
        assert!(
            answer.warnings.iter().all(|w| w.code == "models_assumed"),
            "{:?}",
            answer.warnings
        );
        let mut ionosphere = json!({"model": "analytic", "density": chapx.1});
        ionosphere[member] = model;
        let request = json!({"tx": {"lat": 0, "lon": 0}, "frequency_mhz": 7, "azimuth_deg": 20, "elevation_deg": 35, "tolerance_km": 0.001, "ionosphere": ionosphere});
        let traced = predictor().trace(request.to_string()).unwrap();
        let (hop, event) = (&traced.rays[0].hops[0], first(&answer.runs[0].rays[0], 'R'));
        assert_close!(event.group_path_km, hop.group_path_km, 0.01, "{words}");
        assert_close!(event.absorption_db, hop.absorption_db, 0.001, "{words}");
    }
}

#[test]
fn akpmodel_is_the_fit_that_a_trace_would_make_and_w100_keeps_it() {
    let options = json!({"ionosphere": "global", "smoothing": "akp", "field": "IGRF", "collisions": "AKPMODEL"});
    let answer = attempt(&[AKP_EXAMPLE, &cards("115=90")].concat(), options).unwrap();
    let environments: Vec<_> =
        answer.runs.iter().map(|run| run.environment.as_ref().unwrap()).collect();
    assert!(environments.iter().all(|e| e.id == environments[0].id) && environments[1].cached);
    assert!(
        answer.warnings.iter().any(|w| w.message.contains("W115 (line 26)")),
        "{:?}",
        answer.warnings
    );
    let request = json!({"tx": {"lat": 40, "lon": -90}, "time": "1991-07-15T18:00Z", "f107": 200, "kp": 5,
        "frequency_mhz": 12, "azimuth_deg": 0, "elevation_deg": 15, "max_hops": 2, "tolerance_km": 0.001});
    let traced = predictor().trace(request.to_string()).unwrap();
    let (hop, ray) = (&traced.rays[0].hops[1], &answer.runs[0].rays[1]);
    let last = ray.events.last().unwrap();
    assert_close!(last.ground_range_km, hop.ground_range_km, 0.05);
    assert_close!(last.absorption_db, hop.absorption_db, 0.01);

    // The dipole and IGRF must agree on the sense of the polarisation.
    let with_dipole =
        attempt(AKP_EXAMPLE, json!({"environment_id": traced.environment.id})).unwrap();
    let sense = |ray: &DeckRay| first(ray, 'R').polarisation.unwrap()[1].signum();
    assert_eq!(sense(&with_dipole.runs[0].rays[1]), sense(ray));
    assert_eq!(with_dipole.runs[0].rays[1].events.last().unwrap().absorption_db, 0.0);
}

#[test]
fn the_jumps_of_the_1991_fit_make_no_false_turns() {
    let answer = attempt(AKP_EXAMPLE, json!({"ionosphere": "global"})).unwrap();
    let stories: Vec<_> = answer.runs[0].rays.iter().map(story).collect();
    assert_eq!(stories, ["T1 R1 G2 R2 R3", "T1 R1 G2 R2 R3", "T1 P1", "T1 P1"]);
}

#[test]
fn the_smoothing_cards_reach_the_1991_procedure() {
    let fit = |words: &str| {
        let answer =
            attempt(&cards(&format!("4=60d 7=8 15=20d {words}")), json!({"ionosphere": "global"}))
                .unwrap();
        answer.runs[0].environment.as_ref().unwrap().fit.unwrap()
    };
    let usual = fit("111=7");
    assert_eq!((usual.method, fit("111=7 126=3").iterations), (crate::Method::Akp1991, 3));
    for words in
        ["118=200", "119=500", "120=0.7", "121=0.7", "122=0.3", "123=4", "124=0.05", "125=0.3"]
    {
        assert_ne!(fit(&format!("111=7 {words}")).max_residual, usual.max_residual, "{words}");
    }
}

#[test]
fn raysets_and_the_listing_have_their_published_columns() {
    let deck = cards(&format!("{PARABOLA} 2=6000 4=-30d 5=-100d 11=70d 15=20d 20=150 57=2"));
    let answer = attempt(&deck, json!({"density": "QPARAB"})).unwrap();
    let raysets = answer.raysets();
    let records: Vec<&str> = raysets.lines().collect();
    assert!(records.len() == 7 && records.iter().all(|record| record.len() == 80));
    assert!(records[1].starts_with("QPARAB     8.000E+00 3.000E+02 1.000E+02 0.000E+00"));
    assert_eq!(
        records[5],
        "T01N        0330000260000  1500000    60000   7000000   2000000         0  1001T"
    );
    let event = first(&answer.runs[0].rays[0], 'R');
    let field =
        |columns: std::ops::Range<usize>| records[6][columns].trim().parse::<f64>().unwrap();
    assert_close!(field(9..18) / 1e4, event.ground_range_km, 1e-4);
    assert_close!(field(30..36) / 1e3, event.wave_normal_elevation_deg, 1e-3);
    assert_close!(field(36..44) / 1e3, event.group_path_km, 1e-3);
    assert!(records[6].ends_with("     0     0     0     0    0  1001R"));

    let listing = answer.listing();
    assert!(listing.contains("PHASE") && !listing.contains("ABSORPTION"));
    let line = listing.lines().find(|line| line.contains("RCVR")).unwrap();
    assert!(line.contains(&format!("150.0000   {:.4}", event.ground_range_km)), "{line}");
}
