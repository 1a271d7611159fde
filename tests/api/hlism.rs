//! Installing the HLISM database, and the models that need it.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::harness::{Server, fan, hfray, number};

/// The database that `HFRAY_HLISM_DIR` names, or the installed one. Without it a test is skipped.
fn database() -> Option<PathBuf> {
    let installed =
        || dirs::data_dir().map(|dir| dir.join("hfray/hlism")).filter(|dir| dir.exists());
    let dir = std::env::var_os("HFRAY_HLISM_DIR").map(PathBuf::from).or_else(installed);
    if dir.is_none() {
        // Written past the test harness, which hides what a passing test prints.
        std::io::stderr().write_all(b"skipped: the HLISM database is not installed\n").unwrap();
    }
    dir
}

/// Whether a subcommand succeeds for a user with this home, and all that it prints.
fn as_user(home: &Path, arguments: &[&str]) -> (bool, String) {
    let output =
        hfray().env("HOME", home).env("XDG_DATA_HOME", home).args(arguments).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn an_installed_database_is_found_and_a_damaged_one_stops_the_start() {
    let home = tempfile::tempdir().unwrap();
    let (found, said) = as_user(home.path(), &["data", "status"]);
    assert!(!found && said.contains("hfray data install"), "{said}");
    let Some(source) = database() else { return };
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
fn by_and_kp_move_the_rays_of_the_sample_problem() {
    let Some(dir) = database() else { return };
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
