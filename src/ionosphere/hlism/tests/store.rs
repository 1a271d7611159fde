use std::fs::{self, File};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;
use tempfile::TempDir;

use super::database;
use crate::ionosphere::hlism::files::{Member, names};
use crate::ionosphere::hlism::{Database, install, read_any_form};
use crate::testing::{outside_data, seeded_properties};

/// A private installation of the database, to damage.
fn copy() -> (TempDir, PathBuf) {
    let scratch = TempDir::new().unwrap();
    let dir = scratch.path().join("hlism");
    install(database().dir(), &dir).unwrap();
    (scratch, dir)
}

fn load_error(dir: &Path) -> String {
    Database::load(dir).unwrap_err().message
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_text_form_equals_the_binary_form() {
    let folder = outside_data("hlism/usudb_text");
    let (_scratch, dir) = copy();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let windows =
            format!("\u{feff}{}", fs::read_to_string(&path).unwrap().replace('\n', "\r\n"));
        fs::remove_file(dir.join("usudb").join(&name[1..])).unwrap();
        fs::write(dir.join("usudb").join(name.to_uppercase()), windows).unwrap();
    }
    let (text, binary) = (Database::load(&dir).unwrap(), database());
    for (a, b) in text.case("nhshhbc").iter().zip(binary.case("nhshhbc")) {
        assert!(a.coefficients == b.coefficients && a.height_functions == b.height_functions);
    }
}

#[test]
#[ignore = "needs HLISM"]
fn a_damaged_or_partial_database_is_refused_by_file_name_with_hlism() {
    let (_scratch, dir) = copy();
    let path = dir.join("usudb/shwmlde.o2p");
    let mut bytes = fs::read(&path).unwrap();
    bytes[9000] ^= 1;
    fs::write(&path, &bytes).unwrap();
    assert!(load_error(&dir).contains("shwmlde.o2p is damaged: its checksum"));
    fs::write(&path, &bytes[..100]).unwrap();
    assert!(load_error(&dir).contains("it has 100 bytes, not 23544"));
    fs::remove_file(&path).unwrap();
    assert!(load_error(&dir).contains("lacks 1 of its 649 files (shwmlde.o2p)"));
}

#[test]
#[ignore = "needs HLISM"]
fn an_archive_installs_and_a_broken_one_changes_nothing_with_hlism() {
    let (scratch, dir) = copy();
    let (archive, target) = (scratch.path().join("pim.tar.gz"), scratch.path().join("data/hlism"));
    let mut builder =
        tar::Builder::new(GzEncoder::new(File::create(&archive).unwrap(), Compression::none()));
    builder.append_dir_all("package/libdata/PIM", &dir).unwrap();
    builder.into_inner().unwrap().finish().unwrap();
    install(&archive, &target).unwrap();
    install(&archive, &target).unwrap();

    File::options().write(true).open(&archive).unwrap().set_len(5_000_000).unwrap();
    assert!(install(&archive, &target).unwrap_err().message.contains("a whole .tar.gz archive"));
    assert_eq!(Database::load(&target).unwrap().dir(), target);
    assert_eq!(fs::read_dir(scratch.path().join("data")).unwrap().count(), 1);
}

#[test]
fn installing_never_replaces_a_folder_with_other_files() {
    let scratch = TempDir::new().unwrap();
    fs::write(scratch.path().join("thesis.tex"), "").unwrap();
    assert!(install(scratch.path(), scratch.path()).unwrap_err().message.contains("thesis.tex"));
}

#[test]
fn a_folder_that_is_named_must_hold_the_database() {
    let scratch = TempDir::new().unwrap();
    let message = Database::find(Some(scratch.path())).unwrap_err().message;
    assert!(message.contains("holds no HLISM database") && message.contains("hfray data install"));
    assert!(load_error(&scratch.path().join("absent")).contains("cannot read"));
    assert_eq!(names().len(), 108 * 6 + 1);
}

/// A height-function file in text form, in which every number is −1.5 and touches the one before.
fn text_file() -> String {
    let line = |count: usize| "-1.5000000E+00".repeat(count) + "\n";
    line(2) + &line(3) + &line(1) + &(line(5).repeat(7) + &line(2)).repeat(40)
}

#[test]
fn the_text_form_is_cut_by_column_and_a_fault_is_located() {
    let member = Member::named("fnhshhbc.oe").unwrap();
    let bytes = member.canonical(text_file().into()).unwrap();
    assert_eq!(bytes[..12], [(-1.5f32).to_le_bytes(), (-1.5f32).to_le_bytes(), [0; 4]].concat());
    assert_eq!(bytes.len(), 6364);
    let mut spoilt = text_file().into_bytes();
    spoilt[29 + 20] = b'?';
    assert_eq!(
        member.canonical(spoilt).unwrap_err().message,
        "line 2 has no number in columns 15 to 28"
    );
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn a_file_cut_short_or_spliced_is_read_as_one_kind_at_most(at in 0..20_000usize, junk: Vec<u8>, cut: bool) {
        let mut bytes = text_file().into_bytes();
        bytes.splice(at..if cut { bytes.len() } else { at }, junk);
        prop_assert!(read_any_form(&bytes) <= 1);
    }
}
