//! How cards are read, well formed or not.

use std::time::Duration;

use proptest::prelude::*;
use serde_json::json;

use super::cards::Reader;
use super::tests::{EXAMPLE, PARABOLA, attempt, cards, predictor};
use crate::job::Job;
use crate::testing::{assert_close, seeded_properties};
use crate::{Config, ErrorKind, Limits, Predictor};

const CHAPMAN: &str = "7=6 15=30d 101=8 102=300 103=60 104=0.5";

/// A sound run with more lines before its blank card, the first of them on line 8.
fn with(lines: &str) -> String {
    format!("{}\n{lines}\n", cards(CHAPMAN).trim_end())
}

#[test]
fn values_are_fortran_reals_with_unit_flags() {
    for (card, expected) in [
        ("300 3.65       E4", 36_500.0),
        ("300-1.5D-1", -0.15),
        ("300          .5+2", 50.0),
        ("300 90.          1      DEGREES", std::f64::consts::FRAC_PI_2),
        ("300 637.          1", 0.1),
        ("300 10.            1", 18.52),
        ("300 1.E4            1", 3.048_006_096),
        ("300 6370.         11", 1.852),
        ("  2 5000.\n300 500.         01", 0.1),
        ("300 1.\n300 2.", 2.0),
    ] {
        let answer = predictor().deck(with(card)).unwrap();
        assert_close!(answer.runs[0].w[&300], expected, 1e-12, "{card}");
    }
}

#[test]
fn a_bad_card_is_named_by_line_and_columns() {
    for (lines, expected) in [
        ("401 1.", "line 8, columns 1-3: the W index must be from 1 to 400"),
        ("7   1.", "line 8, columns 1-3: the W index must end in column 3"),
        ("  7 6,5", "line 8, columns 4-17: \"6,5\" is not a number"),
        ("  7 1.E999", "line 8, columns 4-17: \"1.E999\" is not a number"),
        ("  7\t6.", "line 8, column 4: a tab"),
        ("  7 6.            X", "line 8, column 19: a unit flag"),
        ("  4 6.           11", "line 8, columns 18-21: these unit flags contradict"),
        ("  4 40.", "line 8, columns 4-17: W4 (latitude) must be from -90 to 90, not 2291.8"),
        ("  7 14200.", "line 8, columns 4-17: W7 (frequency in MHz)"),
        ("  8 3.\n  9 1.", "line 9, columns 4-17: W9 (frequency step) does not lead"),
        (" 22 2.5", "line 8, columns 4-17: W22 (most hops) must be whole"),
        ("103 0.", "line 8, columns 4-17: W103 (scale_km of the density CHAPX) must be"),
        ("150 1.", "line 1: this run has no card for W152"),
        ("200 1.", "line 8, columns 4-17: W200 announces HARMONY"),
        ("\n  7 6.", "line 9, columns 1-17: this is a W card"),
        ("100 1.", "line 8, columns 4-17: W100 = 1 announces a table, but the deck ends"),
        ("100 1.\n\nNEXT RUN", "line 10, columns 1-4: the table of W100"),
        ("100 1.\n\n   3\n    100.        1.E4", "line 10, columns 1-4: the table has 1 of its 3"),
        ("100 1.\n\n   2\n100. 1.\n200. 2.", "line 11, columns 9-20: the value must lie"),
        (
            "100 1.\n\n   2\n    100.        1.E4\n     90.        1.E5",
            "line 12, columns 1-8: TABLEX's heights must ascend",
        ),
        (
            "250 1.\n\n   2\n    100.        1.E4\n    190.       -1.E5",
            "line 12, columns 9-20: TABLEZ's values must be from 0",
        ),
        ("111 2.\n112 30.", "line 9, columns 4-17: W112 (day) cannot be 30"),
        ("113 91.", "line 8, columns 4-17: W113 (year, in full)"),
        ("114 1275.", "line 8, columns 4-17: W114 (UT as HHMM) cannot have 75 minutes"),
        ("116 47.", "line 8, columns 4-17: W116 (kp)"),
        ("120 9.", "line 8, columns 4-17: W120 (horizontal_control_factor) must be from"),
    ] {
        let error = predictor().deck(with(lines)).unwrap_err();
        assert_eq!(error.field.as_deref(), Some("deck"));
        assert!(error.message.starts_with(expected), "{lines:?} gave {error}");
    }
}

#[test]
fn a_deck_reads_the_same_however_it_was_saved() {
    let runs = |bytes: &[u8]| json!(predictor().deck(bytes).unwrap().runs);
    let windows = format!("\u{feff}{}\u{1a}", EXAMPLE.replace('\n', "\r\n"));
    let padded: String =
        EXAMPLE.lines().flat_map(|line| [format!("{line:<80}"), "\n".into()]).collect();
    let stripped = EXAMPLE.replace("END OF RUN", "");
    for form in [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        padded.into_bytes(),
        stripped.trim_end().into(),
        format!("{EXAMPLE}\n\n\n").into_bytes(),
        json!({"deck": EXAMPLE}).to_string().into_bytes(),
    ] {
        assert_eq!(runs(&form), runs(EXAMPLE.as_bytes()));
    }
    let as_curl_strips_it = predictor().deck(EXAMPLE.replace('\n', ""));
    assert!(as_curl_strips_it.unwrap_err().message.contains("--data-binary"));
}

#[test]
fn what_has_no_effect_draws_a_warning() {
    let messages = |deck: &str, options| {
        let warnings = attempt(deck, options).unwrap().warnings;
        warnings.into_iter().map(|warning| warning.message).collect::<Vec<_>>().join("\n")
    };
    for (lines, expected) in [
        ("  1 -1.", "W1 (line 8) had no effect: there is no magnetic field"),
        (" 16 1.", "W16 (line 8) had no effect: a sweep whose step is zero"),
        (" 41 2.\n 45 10.", "W41 (line 8), W45 (line 9) had no effect"),
        (" 81 1.", "W81 (line 8) had no effect: a deck draws no plots"),
        ("109 1.", "W109 (line 8) had no effect: the density model"),
        ("153 0.1", "W153 (line 8) had no effect: no perturbation"),
        ("  3 1.               1", "line 8: the 1 in columns 22-24"),
        (" 22 3", "line 8: a number without a decimal point"),
    ] {
        let found = messages(&with(lines), json!({}));
        assert!(found.contains(expected), "{lines:?} gave {found}");
    }
    assert!(
        messages(&cards(CHAPMAN), json!({"perturbation": "shock"})).contains("no run sets W150")
    );
    let all_named = json!({"density": "CHAPX", "perturbation": "WAVE", "field": "DIPOLY", "collisions": "EXPZ2"});
    assert_eq!(messages(EXAMPLE, all_named), "");
    assert!(
        messages(EXAMPLE, json!({}))
            .ends_with("`density` CHAPX, `perturbation` WAVE, `field` DIPOLY, `collisions` EXPZ2")
    );
}

#[test]
fn limits_hold_over_the_whole_deck() {
    let endless = cards(&format!("{CHAPMAN} 8=30 9=1e-300 16=80d 17=1e-300d"));
    assert_eq!(predictor().deck(endless).unwrap_err().kind, ErrorKind::TooLarge);
    let limited = |limits| Predictor::new(Config { limits, ..Config::default() }).unwrap();
    let few_rays = limited(Limits { max_rays: 7, ..Limits::default() });
    assert!(few_rays.deck(EXAMPLE).unwrap_err().message.contains("8 rays"));
    let few_points = limited(Limits { max_points: 50, ..Limits::default() });
    assert!(few_points.deck(EXAMPLE).unwrap_err().message.contains("--max-points"));
    let job = Job::default();
    job.cancel();
    let cancelled = super::answer(cards(PARABOLA).as_bytes(), &[], &predictor().resources, &job);
    assert_eq!(cancelled.unwrap_err().kind, ErrorKind::Cancelled);
}

fn any_value() -> impl Strategy<Value = f64> {
    let odd = prop::sample::select(vec![0.0, 1.0, -1.0, 2.0, 9.0, 1e-300, 1e300, 100.0, 0.5]);
    prop_oneof![odd, -2.0..2.0, 0.0..500.0]
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn a_written_card_reads_back(index in 1u16..=400, value in -1e6..1e6f64, left: bool, comment in "[ -~]{0,70}") {
        let text = format!("{value:.4}");
        let field = if left { format!("{text:<14}") } else { format!("{text:>14}") };
        let deck = format!("{index:>3}{field}       {comment}");
        let card = Reader::new(&deck).cards().unwrap()[0];
        prop_assert_eq!((card.index, card.value), (index, text.parse().unwrap()));
    }

    #[test]
    fn a_damaged_deck_is_read_or_refused_at_a_line(edits in prop::collection::vec((any::<prop::sample::Index>(), 0usize..30, "[ 0-9.E+\\-\t\né]{0,4}"), 1..5)) {
        let mut deck: Vec<char> = EXAMPLE.chars().collect();
        for (at, length, text) in edits {
            let at = at.index(deck.len());
            deck.splice(at..(at + length).min(deck.len()), text.chars());
        }
        let deck: String = deck.into_iter().collect();
        if let Err(error) = super::check(deck.as_bytes(), &predictor().resources) {
            prop_assert!(error.message.contains("line "), "{}", error);
        }
    }

    #[test]
    fn odd_values_give_finite_events_or_a_clear_error(
        changes in prop::collection::vec((prop::sample::select(vec![1, 2, 3, 4, 7, 15, 20, 22, 23, 24, 42, 71, 101, 102, 103, 104, 105, 106, 107, 108, 151, 152, 153, 154, 155, 156, 201, 202, 251, 252, 253]), any_value()), 1..4),
        density in prop::sample::select(vec!["CHAPX", "VCHAPX", "DCHAPT", "LINEAR", "BULGE"]),
        perturbation in prop::sample::select(vec!["WAVE", "TORUS", "SHOCK", "NONE"]),
        field in prop::sample::select(vec!["DIPOLY", "CONSTY"]),
        index in prop::sample::select(vec!["appleton_hartree", "sen_wyller"]),
    ) {
        let sound = "150=1 151=1 152=80 153=0.2 154=0.1 155=300 156=200 201=0.8 251=4e4 252=100 253=0.1 22=3";
        let changes: Vec<_> = changes.iter().map(|(index, value)| format!("{index}={value:e}")).collect();
        let deck = cards(&format!("{CHAPMAN} {sound} {}", changes.join(" ")));
        let request = json!({"deck": deck, "density": density, "perturbation": perturbation, "field": field, "index": index});
        // The limit turns an endless ray into a failure.
        let job = Job::with_time_limit(Duration::from_mins(1));
        match super::answer(request.to_string().as_bytes(), &[], &predictor().resources, &job) {
            Ok(answer) => {
                let listing = answer.listing() + &answer.raysets();
                prop_assert!(!listing.contains("NaN") && !listing.contains("inf"), "{}", listing);
            }
            Err(error) => prop_assert!(error.message.starts_with("line "), "{}", error),
        }
    }
}
