//! The card decks of Jones and Stephenson (1975), with the AKPMODEL cards of Ferguson and
//! Shellman (1991).
//!
//! The whole deck is read and checked first. Rays then go through the ordinary tracer, and the
//! events and hops of the 1975 program are found afterwards on the curves that it leaves.

mod akp;
mod answer;
mod cards;
mod columns;
mod fan;
mod foreign;
mod hops;
mod listing;
mod milestones;
mod models;
mod options;
mod raysets;
mod run;
mod tracing;
mod values;

#[cfg(test)]
mod reading_tests;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::Deserialize;
use utoipa::ToSchema;

pub use answer::{DeckEvent, DeckLabel, DeckModels, DeckOutcome, DeckRay, DeckResponse, DeckRun};
pub use options::{DeckOptions, OPTIONS};

use self::columns::RunMedium;
use self::options::{Collisions, Field, name_of};
use self::run::{Run, Source};
use crate::environment::{Environment, Resources};
use crate::input::{Limits, read_built_pair, read_pair, text};
use crate::job::{Job, Workload};
use crate::predict::{EnvironmentUsed, Predictor};
use crate::{Error, ErrorKind, Result, Warning};

/// The least that an event takes in memory, or in any form of the answer but the raysets.
const EVENT_BYTES: usize = 250;

/// A deck sent inside a JSON object.
#[derive(Deserialize, ToSchema)]
pub struct DeckText {
    /// The cards, one a line.
    deck: String,
}

impl Predictor {
    /// Runs a card deck of Jones and Stephenson (1975), as `POST /v1/deck` does. The request is the
    /// cards, or JSON such as `{"deck": "…", "density": "QPARAB"}` to name the models.
    ///
    /// # Errors
    /// If a card is not valid, with its line and columns, or if the work is beyond the limits.
    pub fn deck(&self, request: impl AsRef<[u8]>) -> Result<DeckResponse> {
        self.compute(|resources, job| answer(request.as_ref(), &[], resources, job))
    }
}

/// Runs a deck. `body` is the cards, or a JSON object that has them as `deck` beside any options.
pub fn answer(
    body: &[u8],
    named: &[(String, String)],
    resources: &Resources,
    job: &Job,
) -> Result<DeckResponse> {
    let (deck, options) = request(body, named, &resources.limits)?;
    let (runs, mut warnings) = run::read(&deck, &options, resources, job)?;
    let rays: f64 = runs.iter().map(|run| run.fan.rays()).sum();
    job.expect(Workload::DeckRays(rays));
    job.announce(rays as usize);

    let mut events = 0;
    let mut account = |more: usize| {
        const ADVICE: &str = "ask for fewer rays or hops, or fewer routine lines (W71)";
        events += more;
        resources.limits.check_points(events as f64, ADVICE)?;
        resources.limits.check_response_bytes(events * EVENT_BYTES, ADVICE)
    };
    let (mut fit, mut answers) = (None, Vec::new());
    for run in runs {
        if let Source::NewFit(order) = &run.density {
            fit = Some(order.spec.prepare(&order.footprint, resources, job, &mut warnings)?);
        }
        let answer = execute(run, fit.as_ref(), &mut account, job)?;
        warnings.extend(unfinished(&answer));
        answers.push(answer);
    }
    let mut distinct: Vec<Warning> = Vec::new();
    for warning in warnings {
        if !distinct.contains(&warning) {
            distinct.push(warning);
        }
    }
    Ok(DeckResponse { runs: answers, warnings: distinct })
}

/// Reads and checks a request as [`answer`] does, but fits and traces nothing.
#[cfg(any(test, feature = "internals"))]
pub fn check(body: &[u8], resources: &Resources) -> Result<()> {
    let (deck, options) = request(body, &[], &resources.limits)?;
    run::read(&deck, &options, resources, &Job::default()).map(drop)
}

fn request(
    body: &[u8],
    named: &[(String, String)],
    limits: &Limits,
) -> Result<(String, DeckOptions)> {
    let members =
        named.iter().map(|(name, value)| (name.as_str(), value.as_str())).chain([("deck", "")]);
    let members: serde_json::Value = members.collect();
    let (_, options): (DeckText, DeckOptions) = read_built_pair(&members)?;
    let text = text::decode(body)?;
    let (deck, options) = if text.trim_start().starts_with('{') {
        let (DeckText { deck }, inner): (_, DeckOptions) = read_pair(body, limits)?;
        (text::decode(deck.as_bytes())?.into_owned(), options.merge(inner)?)
    } else {
        (text.into_owned(), options)
    };
    foreign::refuse(&deck)?;
    Ok((deck, options))
}

fn execute(
    run: Run,
    fit: Option<&(Arc<Environment>, EnvironmentUsed)>,
    account: &mut dyn FnMut(usize) -> Result<()>,
    job: &Job,
) -> Result<DeckRun> {
    let (models, index) = (run.models, run.models.index);
    let (rays, environment) = if let Source::Analytic(analytic, nominal_km) = &run.density {
        let run_medium = RunMedium { medium: &analytic.medium(), index };
        let peak_km = |lat_rad| analytic.peak_km(lat_rad).unwrap_or(*nominal_km);
        (tracing::rays(&run, &run_medium, &peak_km, account, job)?, None)
    } else {
        let (fitted, used) =
            fit.ok_or_else(|| Error::new(ErrorKind::Internal, "AKPMODEL has no fit"))?;
        let base = fitted.fit().ok_or_else(|| {
            Error::invalid("environment_id", "names an analytic medium, but AKPMODEL needs a fit")
        })?;
        let (igrf, top_km) = (models.field == Field::Igrf, base.height_range_km().1);
        if run.fan.height_km.max(run.fan.receiver_km) >= top_km {
            let message = format!(
                "line {}: the heights W3 and W20 must be under the top of the fit, {top_km} km",
                run.title.line
            );
            return Err(Error::invalid("deck", message));
        }
        let medium = run.overlay.over(base, igrf, models.collisions == Collisions::Akpmodel);
        // A fit's own gyrofrequency vector points along the field.
        let run_medium = RunMedium { medium: &medium, index };
        let cached = used.cached || matches!(run.density, Source::LastFit);
        let environment = EnvironmentUsed { cached, ..used.clone() };
        (tracing::rays(&run, &run_medium, &|_| top_km, account, job)?, Some(environment))
    };
    let models = DeckModels {
        density: name_of(models.density),
        perturbation: name_of(models.perturbation),
        field: name_of(models.field),
        collisions: name_of(models.collisions),
        index: name_of(index),
    };
    let Run { title, values, .. } = run;
    Ok(DeckRun {
        id: title.id,
        title: title.text,
        line: title.line,
        models,
        w: values,
        environment,
        rays,
    })
}

/// Warns of rays that were cut short by something that the user can change.
fn unfinished(run: &DeckRun) -> Vec<Warning> {
    let causes = [
        (DeckOutcome::StepLimit, "step_limit", "used up the steps of a hop; raise W23 or W42"),
        (
            DeckOutcome::LeftGrid,
            "left_grid",
            "left the fitted grid; a new fit with a larger W22 covers more",
        ),
    ];
    let warning = |(outcome, code, text): (_, _, &str)| {
        let count = run.rays.iter().filter(|ray| ray.outcome == outcome).count();
        (count > 0).then(|| {
            Warning::new(code, format!("line {}: {count} of the run's rays {text}", run.line))
        })
    };
    causes.into_iter().filter_map(warning).collect()
}
