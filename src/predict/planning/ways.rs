//! The two ways round the Earth: the better of them, and whether the one that was not asked for is.

use super::answer::Outlook;
use super::outlook::one_way;
use super::problem::LinkProblem;
use crate::earth::Way;
use crate::environment::Resources;
use crate::homing::Effort;
use crate::job::Job;
use crate::{Result, Warning};

/// A way that is more than this many times as long is not tried unasked. It would seldom win, and
/// would cost more than the answer.
const LONGEST_TRIED_RATIO: f64 = 4.0;

/// The other way is far better if it is this much louder, and at least this reliable, where the way
/// that was asked for is not reliable enough.
const FAR_BETTER_DB: f64 = 10.0;
const WORTHWHILE_RELIABILITY: f64 = 0.05;

/// The outlook of a problem, and the warnings on its model. Paths are homed if there is an `effort`.
pub fn predict(
    problem: &LinkProblem,
    frequencies_mhz: &[f64],
    effort: Option<Effort>,
    resources: &Resources,
    job: &Job,
) -> Result<(Outlook, Vec<Warning>)> {
    if !problem.both_ways {
        return one_way(problem, frequencies_mhz, effort, resources, job);
    }
    let other = problem.other_way();
    let (short, mut warnings) = one_way(problem, frequencies_mhz, None, resources, job)?;
    let (long, on_long) = one_way(&other, frequencies_mhz, None, resources, job)?;
    let (mut outlook, mut more) = (better_of(short, long), on_long);
    // Each way is fitted and searched only for the frequencies at which it won.
    for (way, problem) in [(Way::Short, problem), (Way::Long, &other)] {
        let is_best = outlook.best().path == Some(way);
        let rows: Vec<_> =
            outlook.frequencies.iter_mut().filter(|row| row.path == Some(way)).collect();
        if effort.is_some() && !rows.is_empty() {
            let won_mhz: Vec<f64> = rows.iter().map(|row| row.frequency_mhz).collect();
            let (homed, on_fit) = one_way(problem, &won_mhz, effort, resources, job)?;
            for (row, with_paths) in rows.into_iter().zip(homed.frequencies) {
                *row = with_paths;
                row.path = Some(way);
            }
            if is_best {
                outlook.environment = homed.environment;
            }
            more.extend(on_fit);
        }
    }
    for warning in more {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    Ok((outlook, warnings))
}

/// At each frequency the better way, with the higher of the MUFs and the lower of the LUFs.
pub fn better_of(mut short: Outlook, mut long: Outlook) -> Outlook {
    let rows = std::mem::take(&mut short.frequencies)
        .into_iter()
        .zip(std::mem::take(&mut long.frequencies));
    let better = rows.map(|(short, long)| {
        let (mut row, way) =
            if long.is_better_than(&short) { (long, Way::Long) } else { (short, Way::Short) };
        row.path = Some(way);
        row
    });
    let luf_mhz = short.luf_mhz.into_iter().chain(long.luf_mhz).reduce(f64::min);
    let higher = if long.muf_mhz > short.muf_mhz { long } else { short };
    let mut outlook = Outlook { luf_mhz, frequencies: better.collect(), ..higher };
    outlook.best_frequency_mhz = outlook.best().frequency_mhz;
    outlook
}

/// Tries the other way round in one hour of some: that in which the way asked for does worst.
pub fn other_way_better(
    problem: &LinkProblem,
    outlooks: &[&Outlook],
    resources: &Resources,
    job: &Job,
) -> Result<Option<Warning>> {
    let is_enough = |reliability: f64| reliability >= problem.stations.required_reliability;
    let hours = (0..outlooks.len())
        .filter(|&hour| !outlooks[hour].frequencies.iter().all(|row| is_enough(row.reliability)));
    let worst = hours.reduce(|worst, hour| {
        if outlooks[worst].best().is_better_than(outlooks[hour].best()) { hour } else { worst }
    });
    // Only the models of the whole globe are sure to reach round it.
    let Some(hour) = worst.filter(|_| !problem.both_ways && problem.spec.model.takes_nowcast())
    else {
        return Ok(None);
    };
    let (other, rows) = (problem.after(hour)?.other_way(), &outlooks[hour].frequencies);
    if other.distance_km()? > LONGEST_TRIED_RATIO * problem.distance_km()? {
        return Ok(None);
    }
    let frequencies_mhz: Vec<f64> = rows.iter().map(|row| row.frequency_mhz).collect();
    let (outlook, _) = one_way(&other, &frequencies_mhz, None, resources, job)?;
    let far_better = rows.iter().zip(&outlook.frequencies).filter(|(asked, other)| {
        !is_enough(asked.reliability)
            && other.reliability >= WORTHWHILE_RELIABILITY
            && other.snr_db >= asked.snr_db + FAR_BETTER_DB
    });
    let best = far_better.max_by(|a, b| a.1.reliability.total_cmp(&b.1.reliability));
    Ok(best.map(|(asked, better)| {
        let way = if other.spec.route.way == Way::Long { "long" } else { "short" };
        let message = format!(
            "the {way} path is far better on {} MHz at {}: {:.0} % reliable against {:.0} %. Send \
             \"path\": \"both\" for the better way at each frequency",
            better.frequency_mhz,
            other.time.strftime("%F %R UTC"),
            100.0 * better.reliability,
            100.0 * asked.reliability
        );
        Warning::new("other_way_better", message)
    }))
}
