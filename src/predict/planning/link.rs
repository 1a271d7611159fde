//! One circuit at one instant.

use super::answer::{LinkResponse, Outlook};
use super::problem::check_rows;
use super::requests::LinkRequest;
use super::{advice, ways};
use crate::Result;
use crate::environment::Resources;
use crate::homing::Effort;
use crate::job::{Job, Workload};
use crate::predict::CommonFields;
use crate::warning::unused;

impl LinkRequest {
    pub fn answer(
        mut self,
        common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<LinkResponse> {
        let (radio, sweep) = (self.radio(), self.frequencies()?);
        let effort = self.paths.unwrap_or(true).then_some(Effort::THOROUGH);
        check_rows(sweep.count(), effort.is_some(), "frequency_mhz", resources)?;
        let frequencies_mhz = sweep.frequencies_mhz()?;
        let idle = advice::unused_smoothing(&common, effort.is_some());
        let mut problem = radio.resolve(common, &frequencies_mhz, resources, job)?;
        problem.warnings.extend(idle);
        let with_doppler = self.doppler == Some(true);
        problem.spec.with_doppler = with_doppler;
        if with_doppler && effort.is_none() {
            problem.warnings.push(unused("doppler", "there are no `paths`"));
        }
        let searches = if effort.is_some() { sweep.count() } else { 1.0 };
        job.expect(Workload::planned(problem.planned_km()?, searches));
        job.announce(problem.ways() * frequencies_mhz.len());

        let (outlook, mut warnings) =
            ways::predict(&problem, &frequencies_mhz, effort, resources, job)?;
        warnings.extend_from_slice(&problem.warnings);
        warnings.extend(advice::on_outlooks(&problem, &[&outlook]));
        warnings.extend(ways::other_way_better(&problem, &[&outlook], resources, job)?);
        Ok(LinkResponse {
            path: problem.spec.route.used(),
            system: problem.system_used(),
            outlook: Outlook { environment: problem.with_reports(outlook.environment), ..outlook },
            warnings,
        })
    }
}
