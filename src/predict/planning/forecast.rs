//! One circuit, hour by hour.

use rayon::prelude::*;
use serde_json::json;

use super::answer::{ForecastHour, ForecastResponse};
use super::problem::check_rows;
use super::requests::ForecastRequest;
use super::{advice, ways};
use crate::environment::Resources;
use crate::homing::Effort;
use crate::input::planner_deck::{PlannerDeck, Program};
use crate::input::{Limits, read_built_pair, read_pair, read_tree, text, within};
use crate::job::{Job, Workload};
use crate::predict::CommonFields;
use crate::smoothing::Method;
use crate::{Result, Warning};

/// A week.
const MOST_HOURS: f64 = 168.0;

/// The value of `hours`, checked.
pub fn hour_count(hours: usize) -> Result<usize> {
    within("hours", hours as f64, 1.0..=MOST_HOURS).map(|_| hours)
}

impl ForecastRequest {
    /// Reads JSON, which may have a `deck`, or such a deck alone.
    pub fn read(body: &[u8], limits: &Limits) -> Result<(CommonFields, Self)> {
        let text = text::decode(body)?;
        let tree = Program::of(&text).map(|_| json!({"deck": text}));
        let (common, request): (_, Self) =
            tree.as_ref().map_or_else(|| read_pair(body, limits), read_built_pair)?;
        let Some(mut deck) = request.deck else { return Ok((common, request)) };
        let mut tree = tree.map_or_else(|| read_tree(body, limits), Ok)?;
        deck.fill(&mut tree);
        let (common, mut request): (_, Self) = read_built_pair(&tree)?;
        request.deck = Some(deck);
        Ok((common, request))
    }

    pub fn answer(
        mut self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<ForecastResponse> {
        let (radio, sweep) = (self.radio(), self.frequencies()?);
        let count = hour_count(self.hours.unwrap_or(24))?;
        let effort = self.paths.unwrap_or(true).then_some(Effort::QUICK);
        check_rows(count as f64 * sweep.count(), effort.is_some(), "frequency_mhz", resources)?;
        let frequencies_mhz = sweep.frequencies_mhz()?;
        let idle = advice::unused_smoothing(&common, effort.is_some());
        common.default_method(Method::Spline);
        let problem = radio.resolve(common, &frequencies_mhz, resources, job)?;
        let searches = if effort.is_some() { sweep.count() } else { 1.0 };
        job.expect(Workload::planned(problem.planned_km()?, count as f64 * searches));
        job.announce(problem.ways() * count * frequencies_mhz.len());

        let answers = (0..count).into_par_iter().with_max_len(1).map(|hour| {
            let problem = problem.after(hour)?;
            let (outlook, warnings) =
                ways::predict(&problem, &frequencies_mhz, effort, resources, job)?;
            Ok((ForecastHour { time: problem.time, outlook }, warnings))
        });
        let (hours, hourly): (Vec<ForecastHour>, Vec<Vec<Warning>>) =
            answers.collect::<Result<_>>()?;
        let outlooks: Vec<_> = hours.iter().map(|hour| &hour.outlook).collect();
        let mut warnings: Vec<Warning> = self.deck.iter().flat_map(PlannerDeck::warnings).collect();
        warnings.extend_from_slice(&problem.warnings);
        warnings.extend(idle);
        warnings.extend(advice::on_hours(&problem, hourly));
        warnings.extend(advice::on_outlooks(&problem, &outlooks));
        warnings.extend(ways::other_way_better(&problem, &outlooks, resources, job)?);
        Ok(ForecastResponse {
            environment: problem.with_reports(hours[0].outlook.environment.clone()),
            path: problem.spec.route.used(),
            system: problem.system_used(),
            hours,
            warnings,
        })
    }
}
