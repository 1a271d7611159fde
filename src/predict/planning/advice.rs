//! Warnings that tell an operator why a result is poor, and what to try.

use super::answer::{FieldMethod, Outlook};
use super::problem::LinkProblem;
use crate::Warning;
use crate::predict::CommonFields;
use crate::warning::unused;

/// Some warnings name the hour or a figure of it, and would otherwise come 168 times.
const MOST_OF_A_KIND: usize = 4;

/// On the outlook of one instant, or on those of several hours.
pub fn on_outlooks(problem: &LinkProblem, outlooks: &[&Outlook]) -> Vec<Warning> {
    let best = outlooks.iter().map(|outlook| outlook.best().reliability);
    let all = [
        above_muf(problem, outlooks),
        isotropic_antennas(problem, best),
        end_in_space(problem),
        no_signal(outlooks),
    ];
    all.into_iter().flatten().collect()
}

/// Only homed paths go through a fit, so without them `smoothing` has nothing to act on.
pub fn unused_smoothing(common: &CommonFields, with_paths: bool) -> Option<Warning> {
    (common.smoothing.is_some() && !with_paths).then(|| unused("smoothing", "no `paths` are homed"))
}

pub fn end_in_space(problem: &LinkProblem) -> Option<Warning> {
    let message = "an end is in or above the ionosphere, so the level and the reliability count only \
                   the line of sight; rays that are turned back are listed in a link's `paths`";
    problem.limits().has_end_in_space().then(|| Warning::new("direct_only", message))
}

/// Says what the levels of a silent frequency stand for, unless another frequency has a signal.
fn no_signal(outlooks: &[&Outlook]) -> Option<Warning> {
    let message = "nothing arrives on the median day, so the levels only stand for silence, as \
                   `no_signal` marks; allow more hops or a lower horizon, or try another frequency";
    let mut rows = outlooks.iter().flat_map(|outlook| &outlook.frequencies);
    rows.all(|row| row.no_signal).then(|| Warning::new("no_signal", message))
}

/// Whether every frequency is above the MUF, and no ground wave or line of sight makes that beside the point.
pub fn is_above_muf(outlook: &Outlook, required_reliability: f64) -> bool {
    let (rows, best) = (&outlook.frequencies, outlook.best());
    outlook.muf_mhz.is_some_and(|muf_mhz| rows.iter().all(|row| row.frequency_mhz > muf_mhz))
        && !((best.ground_wave.is_some() || best.method == FieldMethod::Rays)
            && best.reliability >= required_reliability)
}

fn above_muf(problem: &LinkProblem, outlooks: &[&Outlook]) -> Option<Warning> {
    let mut closed = outlooks.iter().enumerate().filter_map(|(hour, outlook)| {
        is_above_muf(outlook, problem.stations.required_reliability).then_some((
            hour,
            outlook.muf_mhz?,
            outlook.fot_mhz?,
        ))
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

/// The warnings of a run of hours: each one once, and no more than a few of one kind.
pub fn on_hours(problem: &LinkProblem, hourly: Vec<Vec<Warning>>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if !problem.spec.model.changes_with_time() {
        let message =
            "this ionosphere does not change with time, so the hours differ only in their noise";
        warnings.push(Warning::new("frozen_ionosphere", message));
    }
    for (hour, of_hour) in hourly.into_iter().enumerate() {
        for warning in of_hour {
            let alike = warnings.iter().filter(|known| known.code == warning.code).count();
            if (hour == 0 || alike < MOST_OF_A_KIND) && !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    warnings
}
