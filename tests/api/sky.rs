//! The Sun and the auroral ovals.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, number, warnings, with};

#[test]
fn the_sun_stands_over_the_tropic_and_the_ovals_grow_in_a_storm() {
    let server = Server::start("");
    let solstice = json!({"tx": "JJ00aa", "rx": "JK00aa", "time": "2024-06-20T18:00Z", "kp": 1});
    let quiet = server.answer("sky", &solstice);
    assert_near(&quiet["subsolar"]["lat"], 23.44, 0.02);
    // Six hours west of Greenwich, with the equation of time at −1.7 minutes.
    assert_near(&quiet["subsolar"]["lon"], -89.57, 0.05);
    assert_near(&quiet["path"]["distance_km"], 1111.95, 0.01);
    assert_eq!(quiet["warnings"], json!([]));

    let storm = server.answer("sky", &with(solstice, json!({"kp": 7, "f107": 150})));
    assert!(warnings(&storm, "unused_field")[0].contains("f107"));
    for (hemisphere, sign) in [(0, 1.0), (1, -1.0)] {
        let mean_lat = |sky: &Value, edge: &str| {
            let ring = sky["auroral_ovals"][hemisphere][edge].as_array().unwrap();
            sign * ring.iter().map(|at| number(&at["lat"])).sum::<f64>() / ring.len() as f64
        };
        assert!(mean_lat(&quiet, "poleward") > mean_lat(&quiet, "equatorward"));
        assert!(mean_lat(&quiet, "equatorward") > mean_lat(&storm, "equatorward") + 5.0);
        assert!(mean_lat(&storm, "equatorward") > 50.0);
    }
}
