//! Reads a whole deck into runs that have been checked, before any ray is traced.

use std::collections::BTreeMap;

use super::akp::{self, Order};
use super::cards::{Reader, Title, fault};
use super::fan::DeckFan;
use super::models::{ALREADY_FITTED, Models, Tables};
use super::options::{DeckOptions, Density, Perturbation, name_of};
use super::values::Values;
use crate::analytic::{Analytic, Overlay};
use crate::environment::Resources;
use crate::input::Limits;
use crate::job::Job;
use crate::{Error, ErrorKind, Result, Warning};

const MAX_RUNS: usize = 1000;

pub struct Run {
    pub title: Title,
    pub values: BTreeMap<u16, f64>,
    pub models: Models,
    pub overlay: Overlay,
    pub density: Source,
    pub fan: DeckFan,
}

/// Where a run's density comes from.
pub enum Source {
    /// With the height of penetration, for a model that has no peak.
    Analytic(Box<Analytic>, f64),
    NewFit(Box<Order>),
    /// W100 = 9: the fit of an earlier run.
    LastFit,
}

/// The runs of a deck, and the caveats on how it was read.
pub fn read(
    deck: &str,
    options: &DeckOptions,
    resources: &Resources,
    job: &Job,
) -> Result<(Vec<Run>, Vec<Warning>)> {
    if deck.trim().len() > 80 && !deck.trim().contains('\n') {
        let message = "is all on line 1; with curl, send it by --data-binary, since -d strips the \
                       line ends";
        return Err(Error::new(ErrorKind::Malformed, message).at("deck"));
    }
    let (mut reader, mut w, mut tables) = (Reader::new(deck), Values::default(), Tables::default());
    let (mut runs, mut warnings, mut rays) = (Vec::<Run>::new(), Vec::new(), 0.0);
    while let Some(title) = reader.title()? {
        job.check()?;
        if runs.len() == MAX_RUNS {
            let message = format!("a deck may have at most {MAX_RUNS} runs; split it");
            return Err(fault(ErrorKind::TooLarge, title.line, &(1..=80), message));
        }
        w.start_run(title.line, reader.cards()?)?;
        let models = Models::choose(options, &mut w, &mut tables, &mut reader)?;
        let fan = DeckFan::read(&w, models)?;
        rays += fan.rays();
        check_rays(rays, &title, &resources.limits)?;
        let overlay = models.overlay(&w, &tables)?;
        let density = if models.density == Density::Akpmodel {
            let has_fit = runs.iter().any(|run| matches!(run.density, Source::NewFit(_)));
            let keep = w.is(100, |flag| flag == ALREADY_FITTED) && w.given(100).is_some();
            if keep && !has_fit && options.environment_id.is_none() {
                let message = format!(
                    "line {}: W100 = 9 says that the coefficients are computed, but no earlier run \
                     or `environment_id` has any, so they were computed now",
                    title.line
                );
                warnings.push(Warning::new("fit_computed", message));
            }
            if keep && has_fit {
                Source::LastFit
            } else {
                Source::NewFit(Box::new(akp::order(
                    &w,
                    &fan,
                    options,
                    resources,
                    job,
                    &mut warnings,
                )?))
            }
        } else {
            let analytic = models.analytic(&overlay, &w, &tables)?;
            Source::Analytic(Box::new(analytic), nominal_peak_km(models.density, &w)?)
        };
        runs.push(Run { title, values: w.nonzero(), models, overlay, density, fan });
    }
    if runs.is_empty() {
        let message = "is empty; a run is a title card, W cards and a blank card";
        return Err(Error::new(ErrorKind::Malformed, message).at("deck"));
    }
    warnings.extend(option_warnings(options, &runs));
    warnings.extend(reader.warnings());
    warnings.extend(w.warnings());
    Ok((runs, warnings))
}

fn check_rays(rays: f64, title: &Title, limits: &Limits) -> Result<()> {
    let advice = format!(
        "use larger steps in W9, W13 and W17 (the run at line {}), or split the deck",
        title.line
    );
    limits.check_rays(rays, &advice).map_err(|error| error.at("deck"))
}

/// LINEAR and EXPX grow for ever, so a set height says when a ray has penetrated them.
fn nominal_peak_km(density: Density, w: &Values) -> Result<f64> {
    if density == Density::Linear {
        w.within(102, "height of penetration", w.get(103).max(1.0)..=1e5)
    } else {
        Ok(350.0)
    }
}

fn option_warnings(options: &DeckOptions, runs: &[Run]) -> Vec<Warning> {
    let mut assumed: Vec<String> = Vec::new();
    for Run { models, .. } in runs {
        let perturbed = models.perturbation != Perturbation::None;
        for (option, name, inferred) in [
            ("density", name_of(models.density), options.density.is_none()),
            (
                "perturbation",
                name_of(models.perturbation),
                options.perturbation.is_none() && perturbed,
            ),
            ("field", name_of(models.field), options.field.is_none()),
            ("collisions", name_of(models.collisions), options.collisions.is_none()),
        ] {
            let entry = format!("`{option}` {name}");
            if inferred && !assumed.contains(&entry) {
                assumed.push(entry);
            }
        }
    }
    let message = format!(
        "a deck does not name its models, so these options were assumed: {}",
        assumed.join(", ")
    );
    let mut warnings =
        Vec::from_iter((!assumed.is_empty()).then(|| Warning::new("models_assumed", message)));

    let perturbed = runs.iter().any(|run| run.models.perturbation != Perturbation::None);
    let fitted = runs.iter().any(|run| run.models.density == Density::Akpmodel);
    let fitted_anew = fitted && options.environment_id.is_none();
    let no_fit = "no run makes a new fit with AKPMODEL";
    for (option, unused, reason) in [
        (
            "perturbation",
            options.perturbation.is_some_and(|named| named != Perturbation::None) && !perturbed,
            "no run sets W150",
        ),
        ("ionosphere", options.ionosphere.is_some() && !fitted_anew, no_fit),
        ("smoothing", options.smoothing.is_some() && !fitted_anew, no_fit),
        ("environment_id", options.environment_id.is_some() && !fitted, "no run uses AKPMODEL"),
    ] {
        let message = format!("`{option}` was not used: {reason}");
        warnings.extend(unused.then(|| Warning::new("unused_field", message)));
    }
    warnings
}
