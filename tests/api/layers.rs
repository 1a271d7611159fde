//! The source keeps to its layers, by `scripts/check-layers.py`.

use std::path::Path;
use std::process::Command;

/// What the script finds wrong with the crate whose `lib.rs` is in this folder, one fault a line.
fn faults(source: &Path) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/check-layers.py");
    let output = Command::new("python3").arg(script).arg(source).output().expect("python3 runs");
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.success(), said.is_empty(), "{said}");
    said.trim_end().to_owned()
}

/// The faults of a small sound crate, once this line is added to one of its files.
fn faults_with(changed: &str, line: &str) -> String {
    let files = [
        ("lib.rs", "mod earth;\nmod ray;\npub use ray::Fan;"),
        ("earth.rs", "pub struct Position;"),
        ("ray/mod.rs", "mod fan;\nmod step;\npub use fan::*;\npub use step::advance;"),
        ("ray/fan.rs", "use super::advance;\npub struct Fan;"),
        ("ray/step.rs", "use crate::earth::{self, Position};\npub fn advance() {}"),
    ];
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("ray")).unwrap();
    for (name, code) in files {
        let added = if name == changed { line } else { "" };
        std::fs::write(folder.path().join(name), format!("{code}\n{added}")).unwrap();
    }
    faults(folder.path())
}

#[test]
fn no_files_import_each_other_in_a_circle_and_no_import_runs_upward() {
    let found = faults(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(found.is_empty(), "{found}");
}

#[test]
fn circles_and_upward_imports_are_found_through_reexports() {
    let circle = "circle: ray/fan.rs takes advance from ray/step.rs; \
                  ray/step.rs takes Fan from ray/fan.rs";
    for line in
        ["use crate::Fan as Rays;", "fn f(_: super::Fan) {}", "use super::*;\nfn f(_: Fan) {}"]
    {
        assert_eq!(faults_with("ray/step.rs", line), circle, "{line}");
    }
    let found = faults_with("earth.rs", "use crate::{ray::{Fan}};");
    assert!(found.contains("upward: earth.rs takes Fan from ray/fan.rs"), "{found}");
}

#[test]
fn comments_strings_and_tests_are_not_imports() {
    let line = "// crate::Fan\nconst A: &str = \"crate::Fan\";\n#[cfg(test)]\nmod tests { use crate::Fan; }";
    assert_eq!(faults_with("earth.rs", line), "");
}
