//! Puts a station's offsets into words.

use super::answer::{StationOffset, Verdict};

/// The median offset of real stations, as `docs/station.md` says. Neither end of a real circuit is ideal.
pub const USUAL_OFFSET_DB: f64 = -10.0;

/// Chosen: a station is weak if it is surely more than one S-unit under that, and works if it is surely less than two.
const WEAK_DB: f64 = USUAL_OFFSET_DB - 6.0;
const WORKING_DB: f64 = USUAL_OFFSET_DB - 12.0;

impl Verdict {
    pub(super) fn of_interval(lower_db: f64, upper_db: f64) -> Self {
        if upper_db < WEAK_DB {
            Self::Weak
        } else if lower_db > WORKING_DB {
            Self::Working
        } else {
            Self::Unsure
        }
    }
}

/// The verdict on the whole station, and the sentence that gives it. One band in one direction does not
/// count: among so many, some would look weak by chance.
pub fn summary(offsets: &[StationOffset]) -> (Verdict, String) {
    let wholes: Vec<_> = offsets.iter().filter(|one| one.depth() == 0).collect();
    let any_whole = |verdict| wholes.iter().any(|whole| whole.verdict == verdict);
    let weak_parts =
        wholes.iter().filter(|whole| whole.verdict != Verdict::Weak).filter_map(|whole| {
            let parts = offsets.iter().filter(|one| one.role == whole.role && one.depth() == 1);
            let names: Vec<_> =
                parts.filter(|one| one.verdict == Verdict::Weak).map(part).collect();
            (!names.is_empty())
                .then(|| format!("{} is weak {}", whole.activity(), names.join(" and ")))
        });
    let weak_parts: Vec<_> = weak_parts.collect();
    let (verdict, opening) = match (any_whole(Verdict::Weak), any_whole(Verdict::Working)) {
        (true, false) => (Verdict::Weak, "No"),
        (true, true) => (Verdict::Partly, "Only one way"),
        _ if !weak_parts.is_empty() => (Verdict::Partly, "Not everywhere"),
        (false, true) if any_whole(Verdict::Unsure) => (Verdict::Working, "Yes, at least one way"),
        (false, true) => (Verdict::Working, "Yes"),
        _ if wholes.iter().any(|whole| whole.offset_upper_db < USUAL_OFFSET_DB) => {
            (Verdict::Unsure, "Less well than most, though not surely faulty")
        }
        (false, false) => (Verdict::Unsure, "The log cannot tell"),
    };
    let figures: Vec<_> = wholes.iter().map(|whole| figures(whole)).collect();
    let levels = format!(
        "{}, where the usual station is {} dB worse",
        figures.join(" and "),
        -USUAL_OFFSET_DB
    );
    let clauses = [vec![levels], weak_parts].concat();
    (verdict, format!("{opening}: {}.", clauses.join("; ")))
}

fn part(offset: &StationOffset) -> String {
    match (offset.frequency_mhz, &offset.direction) {
        (Some(mhz), _) => format!("on {mhz} MHz"),
        (None, direction) => format!("to the {}", direction.as_deref().unwrap_or_default()),
    }
}

fn figures(whole: &StationOffset) -> String {
    let [db, lower_db, upper_db] =
        [whole.offset_db, whole.offset_lower_db, whole.offset_upper_db].map(|db| db.round() as i32);
    let level = match db {
        0 => "as predicted".to_owned(),
        1.. => format!("{db} dB better than predicted"),
        _ => format!("{} dB worse than predicted", -db),
    };
    format!("{} is {level} ({lower_db:+} to {upper_db:+} dB)", whole.activity())
}
