//! The subcommands' files, messages and exit codes.

use serde_json::json;

use crate::harness::{Server, fan, run};

#[test]
fn a_file_is_answered_in_the_format_of_the_output_and_warnings_go_to_standard_error() {
    let folder = tempfile::tempdir().unwrap();
    let [request, figure] = ["request.json", "rays.svg"].map(|name| folder.path().join(name));
    std::fs::write(&request, fan(json!({"kp": null})).to_string()).unwrap();
    let output = run(&["trace", request.to_str().unwrap(), "-o", figure.to_str().unwrap()], "");
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("warning: `kp` was not given"));
    assert!(std::fs::read_to_string(figure).unwrap().contains("<svg"));
}

#[test]
fn failures_exit_with_1_and_name_their_cause() {
    let cases = [
        (run(&["trace"], fan(json!({"kp": 47})).to_string()), "error: kp: must be"),
        (run(&["trace", "missing.json"], ""), "cannot read missing.json"),
        (run(&["trace", "--max-rays", "1"], fan(json!({})).to_string()), "--max-rays"),
        (run(&["serve", "--api-keys", ""], ""), "list of API keys is empty"),
        (run(&["serve", "--listen", "8080"], ""), "cannot listen on 8080"),
    ];
    for (output, words) in cases {
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.contains(words) && output.stdout.is_empty(), "{message}");
    }
}

#[test]
fn the_health_probe_tells_a_live_server_from_a_dead_one() {
    let server = Server::start("--path-prefix /hf --api-keys secret");
    let address = server.address.clone();
    assert!(run(&["health", "--listen", &address], "").status.success());
    drop(server);
    assert!(!run(&["health", "--listen", &address], "").status.success());
}

#[test]
fn an_example_is_printed_whatever_variables_are_set() {
    let output = crate::harness::hfray()
        .args(["link", "--example"])
        .env("HFRAY_THREADS", "1")
        .output()
        .unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("frequency_mhz"));
}
