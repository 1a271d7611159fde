//! Warnings that tell an operator why a result is poor, and what to try.

use super::answer::Outlook;
use super::problem::LinkProblem;
use crate::Warning;

/// On the outlook of one instant, or on those of several hours.
pub fn on_outlooks(problem: &LinkProblem, outlooks: &[&Outlook]) -> Vec<Warning> {
    let best = outlooks.iter().map(|outlook| outlook.best().reliability);
    above_muf(problem, outlooks).into_iter().chain(isotropic_antennas(problem, best)).collect()
}

fn above_muf(problem: &LinkProblem, outlooks: &[&Outlook]) -> Option<Warning> {
    let mut closed = outlooks.iter().enumerate().filter_map(|(hour, outlook)| {
        let (muf_mhz, fot_mhz) = (outlook.muf_mhz?, outlook.fot_mhz?);
        let all_above = outlook.frequencies.iter().all(|row| row.frequency_mhz > muf_mhz);
        // A ground wave may make the MUF beside the point.
        let works = outlook.best().ground_wave.is_some()
            && outlook.best().reliability >= problem.stations.required_reliability;
        (all_above && !works).then_some((hour, muf_mhz, fot_mhz))
    });
    let (hour, muf_mhz, fot_mhz) = closed.next()?;
    let when = match outlooks.len() {
        1 => String::new(),
        all => {
            let (count, time) = (closed.count() + 1, problem.after(hour).ok()?.time);
            format!(" in {count} of the {all} hours, first at {}", time.strftime("%F %R UTC"))
        }
    };
    let message = format!(
        "every frequency asked for is above the MUF{when}: it is {muf_mhz:.1} MHz, so try \
         {:.1} MHz, which is under it on nine days in ten",
        (fot_mhz * 10.0).floor() / 10.0
    );
    Some(Warning::new("above_muf", message))
}

/// Given the best reliability of each hour, site or cell: warns if most are poor and no antenna
/// was named.
pub fn isotropic_antennas(
    problem: &LinkProblem,
    reliabilities: impl Iterator<Item = f64>,
) -> Option<Warning> {
    let (poor, all) = reliabilities.fold((0, 0), |(poor, all), reliability| {
        (poor + usize::from(reliability < problem.stations.required_reliability), all + 1)
    });
    let message = "this result is poor, and rests on the default isotropic antennas; real ones \
                   often gain 5 to 12 dB at each end, so send `tx_antenna` and `rx_antenna`";
    (problem.default_antennas && 2 * poor > all)
        .then(|| Warning::new("isotropic_antennas", message))
}

/// The warnings of a run of hours: all those of the first, and then each new kind once.
pub fn on_hours(problem: &LinkProblem, hourly: Vec<Vec<Warning>>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if !problem.checked.model.spec.source.changes_with_time() {
        let message =
            "this ionosphere does not change with time, so the hours differ only in their noise";
        warnings.push(Warning::new("frozen_ionosphere", message));
    }
    for (hour, of_hour) in hourly.into_iter().enumerate() {
        for warning in of_hour {
            if hour == 0 || warnings.iter().all(|known| known.code != warning.code) {
                warnings.push(warning);
            }
        }
    }
    warnings
}
