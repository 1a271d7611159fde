use proptest::prelude::*;

use super::{Content, MAX_BYTES};
use crate::radio::antenna::Polarisation;
use crate::radio::antenna::pattern::Pattern;
use crate::testing::{assert_close, outside_data};

const NEC_DIPOLE: &str = include_str!("../../../../tests/data/antennas/dipole.out");
const VOACAP_BEAM: &str = include_str!("../../../../tests/data/antennas/beam.11");

fn read(bytes: &[u8]) -> Result<Pattern, String> {
    match super::read(bytes)?.content {
        Content::Table(pattern) => Ok((*pattern).clone()),
        Content::Curtain(..) => Err("is a curtain".into()),
    }
}

fn caveat(text: &str) -> String {
    super::read(text.as_bytes()).unwrap().caveat.unwrap_or_default()
}

/// A VOACAP file whose blocks have these headings, in Fortran's touching columns.
fn voacap(
    kind: u8,
    max_gain: f64,
    headings: &[String],
    gain: impl Fn(usize, usize) -> f64,
) -> String {
    let mut lines = vec![format!(
        "Made up\n 4     4 parameters\n{max_gain:6.2}  [ 1] Max Gain dBi..:\n  {kind}    [ 2] Antenna Type..:\n  \
         0.0   [ 3] Efficiency\n14.000  [ 4] Frequency"
    )];
    for (block, heading) in headings.iter().enumerate() {
        let gains: Vec<_> = (0..91).map(|up| format!("{:7.3}", gain(block, up))).collect();
        let rows: Vec<_> = gains.chunks(10).map(<[String]>::concat).collect();
        lines.push(format!("{heading:9}{}", rows.join("\n         ")));
    }
    lines.join("\n")
}

/// NEC's output with a gain at each of these θ and φ.
fn nec(thetas: &[i32], phis: &[i32], gain: impl Fn(i32, i32) -> f64) -> String {
    let rows = phis.iter().flat_map(|&phi| thetas.iter().map(move |&theta| (theta, phi))).map(
        |(theta, phi)| {
            let gain = gain(theta, phi);
            format!(
                "{theta}.00 {phi}.00 0.00-999.99 {gain:.2} 0.0 0.0 LINEAR 1.0E-01 5.0 0.0E+00 0.0\n"
            )
        },
    );
    format!(
        "FREQUENCY= 1.4000E+01 MHZ\n- - RADIATION PATTERNS - -\nTHETA PHI\n{}",
        rows.collect::<String>()
    )
}

#[test]
fn voacap_tables_give_their_gains() {
    let azimuths: Vec<_> = (0..360).map(|azimuth| format!("{azimuth:5}")).collect();
    let gain = |block: usize, up: usize| 12.0 - block as f64 / 10.0 - up as f64 / 2.0;
    let type_13 = read(voacap(13, 12.0, &azimuths, gain).as_bytes()).unwrap();
    assert_close!(type_13.gain_dbi(14.0, -10.0, 30.0), 12.0 - 35.0 - 15.0, 1e-9);
    assert_eq!(type_13.listed_mhz, Some((14.0, 14.0)));

    let frequencies: Vec<_> = (1..=30).map(|mhz| format!("{mhz:2} -1.70")).collect();
    let from_2_mhz = |block, up| if block == 0 { 0.0 } else { gain(block, up) };
    let type_14 = read(voacap(14, 3.0, &frequencies, from_2_mhz).as_bytes()).unwrap();
    assert_close!(type_14.gain_dbi(21.0, 77.0, 90.0), 3.0 + 12.0 - 2.0 - 45.0, 1e-9);
    assert_eq!(type_14.listed_mhz, Some((2.0, 30.0)));

    assert_close!(read(VOACAP_BEAM.as_bytes()).unwrap().gain_dbi(7.0, 0.0, 20.0), 9.0, 1e-9);
    let type_0 = read(VOACAP_BEAM.replace("  11 ", "   0 ").as_bytes()).unwrap();
    assert_close!(type_0.gain_dbi(7.0, 50.0, 1.0), 9.0, 1e-9);
}

#[test]
fn a_max_gain_that_is_in_doubt_draws_a_caveat() {
    let azimuths: Vec<_> = (0..360).map(|azimuth| format!("{azimuth:5}")).collect();
    for (text, gain_dbi, words) in [
        (voacap(13, 12.0, &azimuths, |_, _| 12.0), 12.0, "was not added"),
        (voacap(13, 12.0, &azimuths, |_, _| 0.0), 12.0, "was added"),
        (voacap(11, 12.0, &[String::new()], |_, _| 12.0), 24.0, "already peaks there"),
    ] {
        assert_close!(read(text.as_bytes()).unwrap().gain_dbi(14.0, 0.0, 9.0), gain_dbi, 1e-9);
        assert!(caveat(&text).contains(words), "{words}");
    }
    assert_eq!(caveat(VOACAP_BEAM), "");
}

#[test]
fn directive_gains_lose_what_the_efficiency_says() {
    let gain_dbi = |text: &str| read(text.as_bytes()).unwrap().gain_dbi(7.1, 0.0, 45.0);
    let lossy = NEC_DIPOLE.replace("100.00 Percent", " 10.00 Percent");
    let directive = lossy.replace("POWER GAINS", "DIRECTIVE GAINS");
    assert_close!(gain_dbi(&lossy), gain_dbi(NEC_DIPOLE), 0.0);
    assert_close!(gain_dbi(&directive), gain_dbi(NEC_DIPOLE) - 10.0, 1e-9);
    let unknown = directive.replace("EFFICIENCY", "");
    assert!(read(unknown.as_bytes()).unwrap_err().contains("no EFFICIENCY"));

    let aloft = NEC_DIPOLE.replace("FINITE GROUND - SOMMERFELD SOLUTION", "FREE SPACE");
    assert!(caveat(&aloft).contains("free space") && caveat(NEC_DIPOLE).is_empty());
}

#[test]
fn nec_angles_are_from_the_zenith_and_anticlockwise() {
    let thetas: Vec<i32> = (-18..=18).map(|step| step * 10).collect();
    let gain = |theta: i32, phi: i32| f64::from(theta) / 10.0 + f64::from(phi) / 100.0;
    let pattern = read(nec(&thetas, &[0, 60, 120], gain).as_bytes()).unwrap();
    assert_close!(pattern.gain_dbi(14.0, -60.0, 20.0), gain(70, 60), 1e-9);
    assert_close!(pattern.gain_dbi(14.0, 120.0, 20.0), gain(-70, 60), 1e-9);
    assert_eq!(pattern.polarisation, Some(Polarisation::Vertical));

    let one_plane = read(nec(&thetas, &[90], gain).as_bytes()).unwrap();
    assert_close!(one_plane.gain_dbi(14.0, 0.0, 20.0), gain(70, 90), 1e-9);
    assert_close!(one_plane.gain_dbi(14.0, 180.0, 20.0), gain(-70, 90), 1e-9);

    let two = NEC_DIPOLE.to_owned() + "\n" + &nec(&thetas, &[0], gain);
    assert_eq!(read(two.as_bytes()).unwrap().listed_mhz, Some((7.1, 14.0)));
}

#[test]
fn a_file_without_a_whole_table_is_refused_with_the_reason() {
    let no_pattern = &NEC_DIPOLE[..NEC_DIPOLE.find("RADIATION").unwrap()];
    for (text, words) in [
        (VOACAP_BEAM.replace("  11 ", "   7 "), "type 7, which has no table"),
        (VOACAP_BEAM.replace("  11 ", "   1 "), "needs its parameter 3"),
        (VOACAP_BEAM.replace("  11 ", "  13 "), "cut short"),
        (VOACAP_BEAM.replace("-30.0", "-3O.0"), "\"-3O.0\" on line 6"),
        (VOACAP_BEAM.to_owned() + "1.0\n", "past the 91 numbers"),
        (no_pattern.to_owned(), "add an RP card"),
        (nec(&[80], &[0, 90, 180, 270], |_, _| 0.0), "no cut in elevation"),
        (nec(&[0, 30, 60, 90], &[0, 45, 90], |_, _| 0.0), "half of the azimuths"),
        (nec(&[0, 30, 60, 90], &[0], |_, _| 99.0), "99 dBi on line 4"),
        ("CE\nGW 1 9 0 0 0 0 0 5 .01\nGE 1\n".to_owned(), "NEC model"),
        ("dipole.out".to_owned(), "not the name"),
        (" ".repeat(MAX_BYTES + 1), "limit"),
    ] {
        let message = read(text.as_bytes()).unwrap_err();
        assert!(message.contains(words), "{words}: {message}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for clean in [NEC_DIPOLE, VOACAP_BEAM] {
        let separated = |mark: &str| {
            let lines =
                clean.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(mark));
            lines.collect::<Vec<_>>().join("\n")
        };
        let windows = format!("\u{feff}My antenna, 2024\r\n{}", clean.replace('\n', "\r\n"));
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let forms = [
            windows.into(),
            utf16,
            separated(";").into(),
            separated("\t").into(),
            clean.replace('.', ",").into(),
        ];
        for (index, form) in forms.iter().enumerate() {
            assert!(read(form).unwrap() == read(clean.as_bytes()).unwrap(), "form {index}");
        }
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn files_from_other_programs_give_the_gains_that_they_list() {
    let open =
        |name: &str| read(&std::fs::read(outside_data("user_files/antennas").join(name)).unwrap());
    for (name, mhz, azimuth_deg, elevation_deg, listed_dbi) in [
        ("sample.11", 7.0, 0.0, 3.0, -7.6),
        ("swwhip.voa", 7.0, 0.0, 90.0, -21.9),
        ("const17.voa", 7.0, 0.0, 30.0, 17.0),
        ("sample.13", 11.85, 1.0, 9.0, 21.174),
        ("sample.14", 3.0, 0.0, 11.0, -0.102),
        ("sample.14x", 3.0, 0.0, 11.0, 3.0 - 0.102),
        ("141-10_0.t13", 10.0, 30.0, 10.0, 8.51),
        ("diphalf.nout", 298.0, 0.0, 20.0, 4.42),
        ("dip-4n.4out", 600.0, 0.0, 90.0, 1.92),
    ] {
        assert_close!(
            open(name).unwrap().gain_dbi(mhz, azimuth_deg, elevation_deg),
            listed_dbi,
            1e-9,
            "{name}"
        );
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded_properties())]

    #[test]
    fn a_damaged_file_is_refused_or_gives_possible_gains(
        is_nec: bool,
        at in 0.0..1.0f64,
        lost in 0..40usize,
        added in "[-0-9.,E \\[\\]\n]{0,8}",
        azimuth_deg in -360.0..360.0f64,
        elevation_deg in 0.0..90.0f64,
    ) {
        let mut text = if is_nec { NEC_DIPOLE } else { VOACAP_BEAM }.to_owned();
        let start = (at * text.len() as f64) as usize;
        text.replace_range(start..text.len().min(start + lost), &added);
        if let Ok(pattern) = read(text.as_bytes()) {
            prop_assert!(pattern.gain_dbi(7.1, azimuth_deg, elevation_deg) <= 40.001);
        }
    }
}
