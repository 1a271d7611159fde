//! Installing the HLISM database, and the models that need it.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::harness::{Server, fan, hfray, number, numbers};

/// The database that `HFRAY_HLISM_DIR` names, or the installed one.
pub fn database() -> PathBuf {
    let installed =
        || dirs::data_dir().map(|dir| dir.join("hfray/hlism")).filter(|dir| dir.exists());
    let dir = std::env::var_os("HFRAY_HLISM_DIR").map(PathBuf::from).or_else(installed);
    dir.expect("the HLISM database is not installed")
}

/// Whether a subcommand succeeds for a user with this home, and all that it prints.
fn as_user(home: &Path, arguments: &[&str]) -> (bool, String) {
    let output =
        hfray().env("HOME", home).env("XDG_DATA_HOME", home).args(arguments).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
#[ignore = "needs HLISM"]
fn an_installed_database_is_found_and_a_damaged_one_stops_the_start_with_hlism() {
    let home = tempfile::tempdir().unwrap();
    let (found, said) = as_user(home.path(), &["data", "status"]);
    assert!(!found && said.contains("hfray data install"), "{said}");
    let source = database();
    let (installed, said) = as_user(home.path(), &["data", "install", source.to_str().unwrap()]);
    assert!(installed, "{said}");

    let request = home.path().join("request.json");
    std::fs::write(&request, fan(json!({"by": "+", "points": false})).to_string()).unwrap();
    let (_, answer) = as_user(home.path(), &["trace", request.to_str().unwrap()]);
    assert_eq!(serde_json::from_str::<Value>(&answer).unwrap()["environment"]["model"], "blended");

    let dir = said.trim().strip_prefix("Installed the HLISM database in ").unwrap();
    std::fs::write(Path::new(dir).join("usudb/nhshhbc.op"), vec![0; 23544]).unwrap();
    let (started, said) = as_user(home.path(), &["serve", "--listen", "127.0.0.1:0"]);
    assert!(!started && said.contains("nhshhbc.op is damaged"), "{said}");
}

#[test]
#[ignore = "needs HLISM"]
fn by_and_kp_move_the_rays_of_the_sample_problem_with_hlism() {
    let dir = database();
    let server = Server::start(&format!("--hlism-dir {}", dir.display()));
    for model in ["hlism", "blended"] {
        let range_km = |by: &str, kp: f64| {
            let request = fan(
                json!({"ionosphere": {"model": model}, "by": by, "kp": kp, "elevation_deg": 20}),
            );
            number(&server.answer("trace", &request)["rays"][0]["hops"][0]["ground_range_km"])
        };
        let sample_km = range_km("+", 5.0);
        assert!((range_km("-", 5.0) - sample_km).abs() > 1.0, "{model}");
        assert!((range_km("+", 2.0) - sample_km).abs() > 1.0, "{model}");
    }
}

#[test]
#[ignore = "needs HLISM"]
fn the_reference_profiles_hold_through_the_api_with_hlism() {
    let dir = database();
    let server = Server::start(&format!("--hlism-dir {}", dir.display()));
    let mut table = csv::Reader::from_reader(&include_bytes!("../data/hlism_profiles.csv")[..]);
    let header = table.headers().unwrap().clone();
    let heights: Vec<&str> = header.iter().filter_map(|name| name.strip_prefix("ne_")).collect();
    for row in table.records().map(Result::unwrap) {
        let request = json!({"at": {"lat": &row[1], "lon": &row[2]}, "time": &row[3], "f107": &row[4],
            "kp": &row[5], "by": &row[6], "height_km": heights,
            "ionosphere": {"model": "hlism", "bottomside": "native"}});
        let ne_cm3 = numbers(&server.answer("profile", &request)["ne_cm3"]);
        assert_eq!(ne_cm3.len(), 37);
        for (ours, pims) in ne_cm3.iter().zip(row.iter().skip(header.len() - 37)) {
            let miss = (ours / pims.parse::<f64>().unwrap()).log10().abs();
            assert!(miss < 0.001, "{miss} in log10 Ne in row {}", &row[0]);
        }
    }
}
