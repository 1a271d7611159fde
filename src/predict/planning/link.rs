//! One circuit: at an instant, and hour by hour.

use jiff::SignedDuration;
use rayon::prelude::*;

use super::outlook::{footprint, outlook};
use super::system::{QUICK_DEPTH_DB, Task};
use super::{ForecastHour, ForecastRequest, ForecastResponse, LinkRequest, LinkResponse, Outlook};
use crate::environment::{CheckedFields, CommonFields, Model, Resources};
use crate::input::within;
use crate::job::{Job, Workload};
use crate::link::circuit::PATH_DEPTH_DB;
use crate::smoothing::Method;
use crate::{Error, Result, Warning};

/// The link in one scenario, with the warnings on that scenario.
fn answer_at(
    task: &Task,
    checked: &CheckedFields,
    frequencies_mhz: &[f64],
    hour: usize,
    resources: &Resources,
    job: &Job,
) -> Result<(Outlook, Vec<Warning>)> {
    let prepared = checked.prepare(&footprint(task), resources, job)?;
    let time = task.time + SignedDuration::from_hours(hour as i64);
    Ok((outlook(task, &prepared, frequencies_mhz, time, job)?, prepared.warnings))
}

fn distance_km(task: &Task) -> Result<f64> {
    let message = "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"";
    task.checked.route.distance_km().ok_or_else(|| Error::invalid("rx", message))
}

impl LinkRequest {
    pub fn answer(
        mut self,
        common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<LinkResponse> {
        let (system, sweep) = (self.radio(), self.frequencies()?);
        system.check_cost(sweep.count(), "frequency_mhz", "use a larger step", resources)?;
        let frequencies_mhz = sweep.frequencies_mhz()?;
        let task = system.resolve(common, &frequencies_mhz, PATH_DEPTH_DB, resources)?;
        let task = Task { threads: rayon::current_num_threads(), ..task };
        job.expect(Workload::PlannedKm(distance_km(&task)?.max(2000.0) * sweep.count()));
        job.announce(frequencies_mhz.len());
        let (outlook, mut warnings) =
            answer_at(&task, &task.checked, &frequencies_mhz, 0, resources, job)?;
        warnings.extend_from_slice(&task.warnings);
        Ok(LinkResponse {
            path: task.checked.route.used(),
            system: task.system_used(),
            outlook,
            warnings,
        })
    }
}

impl ForecastRequest {
    pub fn answer(
        mut self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<ForecastResponse> {
        let (system, sweep) = (self.radio(), self.frequencies()?);
        let count = within("hours", self.hours.unwrap_or(24) as f64, 1.0..=168.0)?;
        system.check_cost(
            count * sweep.count(),
            "frequency_mhz",
            "ask for fewer frequencies or hours",
            resources,
        )?;
        let frequencies_mhz = sweep.frequencies_mhz()?;
        common.default_method(Method::Spline);
        let task = system.resolve(common, &frequencies_mhz, QUICK_DEPTH_DB, resources)?;
        distance_km(&task)?;
        if task.time.checked_add(SignedDuration::from_hours(count as i64)).is_err() {
            return Err(Error::invalid("time", "is too late for the hours that follow it"));
        }
        job.expect(Workload::PlannedKm(f64::INFINITY));
        job.announce(count as usize * frequencies_mhz.len());

        let answers = (0..count as usize).into_par_iter().with_max_len(1).map(|hour| {
            let time = task.time + SignedDuration::from_hours(hour as i64);
            let (outlook, warnings) = answer_at(
                &task,
                &task.checked.at_time(time),
                &frequencies_mhz,
                hour,
                resources,
                job,
            )?;
            Ok((ForecastHour { time, outlook }, warnings))
        });
        let (hours, hourly): (Vec<ForecastHour>, Vec<Vec<Warning>>) =
            answers.collect::<Result<_>>()?;
        let mut warnings = task.warnings.clone();
        if matches!(hours[0].outlook.environment.model, Model::Grid | Model::Analytic) {
            let message = "this ionosphere does not change with time, so the hours differ only in their noise";
            warnings.push(Warning::new("frozen_ionosphere", message));
        }
        // The first hour's warnings, and then each new kind once.
        for (hour, warning) in hourly
            .into_iter()
            .enumerate()
            .flat_map(|(hour, all)| all.into_iter().map(move |one| (hour, one)))
        {
            if hour == 0 || warnings.iter().all(|known| known.code != warning.code) {
                warnings.push(warning);
            }
        }
        let environment = hours[0].outlook.environment.clone();
        Ok(ForecastResponse {
            environment,
            path: task.checked.route.used(),
            system: task.system_used(),
            hours,
            warnings,
        })
    }
}
