//! Reads a whole deck into runs that have been checked, before any ray is traced.

use std::collections::BTreeMap;

use super::akp::{self, Order};
use super::cards::{Reader, Title, fault};
use super::models::{ALREADY_FITTED, Models, Tables};
use super::options::{DeckOptions, Density, Field, Perturbation, name_of};
use super::values::Values;
use crate::analytic::{Analytic, Overlay};
use crate::earth::Position;
use crate::environment::Resources;
use crate::input::Limits;
use crate::job::Job;
use crate::math::rounded;
use crate::ray::{Launch, Mode};
use crate::{Error, ErrorKind, Result, Warning};

const MAX_RUNS: usize = 1000;
const FREQUENCY_MHZ: std::ops::RangeInclusive<f64> = 0.1..=300.0;

pub struct Run {
    pub title: Title,
    pub values: BTreeMap<u16, f64>,
    pub models: Models,
    pub overlay: Overlay,
    pub density: Source,
    pub fan: Fan,
}

/// Where a run's density comes from.
pub enum Source {
    /// With the height of penetration, for a model that has no peak.
    Analytic(Box<Analytic>, f64),
    NewFit(Box<Order>),
    /// W100 = 9: the fit of an earlier run.
    LastFit,
}

#[derive(Debug, Clone, Copy)]
pub struct CardSweep {
    pub first: f64,
    step: f64,
    pub count: usize,
}

impl CardSweep {
    /// Reads the first value from W`index`, and the last and the step from the two after it.
    fn read(
        w: &Values,
        index: u16,
        name: &str,
        end: impl Fn(u16) -> Result<f64>,
        step: f64,
    ) -> Result<Self> {
        let first = end(index)?;
        if step == 0.0 {
            return Ok(Self { first, step, count: 1 });
        }
        // The sweep stops at the value nearest its last; rounding must not decide a tie.
        let count = ((end(index + 1)? - first) / step + 1.5 + 1e-9).floor();
        if count < 1.0 || !step.is_finite() {
            let message = format!("({name} step) does not lead from W{index} to W{}", index + 1);
            return Err(w.invalid(index + 2, message));
        }
        Ok(Self { first, step, count: count as usize })
    }

    pub fn value(self, i: usize) -> f64 {
        rounded(self.first + self.step * i as f64, 10)
    }

    pub fn last(self) -> f64 {
        self.value(self.count - 1)
    }
}

/// The rays of a run, and the rules that end them.
#[derive(Debug, Clone)]
pub struct Fan {
    pub from: Position,
    pub height_km: f64,
    pub mode: Mode,
    pub frequencies_mhz: CardSweep,
    pub azimuths_deg: CardSweep,
    pub elevations_deg: CardSweep,
    pub receiver_km: f64,
    pub stop_at_penetration: bool,
    pub max_hops: u32,
    pub max_steps: u32,
    pub tolerance_km: f64,
    /// Zero for no routine lines.
    pub steps_between_lines: u32,
}

impl Fan {
    fn read(w: &Values, models: Models) -> Result<Self> {
        let top_km = if models.density == Density::Akpmodel { 1000.0 } else { 1e5 };
        let angles = |index: u16, name: &str, limit_deg: f64| {
            CardSweep::read(
                w,
                index,
                name,
                |end| w.angle_deg(end, name, limit_deg),
                w.degrees(index + 2),
            )
        };
        let frequency = |end: u16| w.within(end, "frequency in MHz", FREQUENCY_MHZ);
        let frequencies_mhz = CardSweep::read(w, 7, "frequency", frequency, w.get(9))?;
        if frequencies_mhz.count < usize::MAX
            && frequencies_mhz.last() < 0.5 * FREQUENCY_MHZ.start()
        {
            return Err(
                w.invalid(9, "(frequency step) overshoots W8 and takes the sweep under 0.05 MHz")
            );
        }
        // The answer always holds these sums; their W values shape only the listing and the raysets.
        for (index, name) in (57..).zip(["phase path", "absorption", "Doppler shift", "length"]) {
            w.whole(index, name, 0.0..=2.0)?;
        }
        w.get(72);
        Ok(Self {
            from: Position::new(
                w.angle_deg(4, "latitude", 90.0)?,
                w.angle_deg(5, "longitude", 720.0)?,
            ),
            height_km: w.within(3, "transmitter height", 0.0..=top_km)?,
            mode: match models.field {
                Field::None => Mode::NoField,
                _ if w.get(1) < 0.0 => Mode::Extraordinary,
                _ => Mode::Ordinary,
            },
            frequencies_mhz,
            azimuths_deg: angles(11, "azimuth", 720.0)?,
            elevations_deg: angles(15, "elevation", 90.0)?,
            receiver_km: w.within(20, "receiver height", 0.0..=top_km)?,
            stop_at_penetration: w.get(21) != 0.0,
            max_hops: w.whole(22, "most hops", 1.0..=100.0)?,
            max_steps: w.whole(23, "most steps in a hop", 1.0..=1e9)?,
            tolerance_km: (10.0 * w.within(42, "largest error in a step", 1e-15..=1.0)?).max(1e-6),
            steps_between_lines: w.whole(71, "steps between printed lines", 0.0..=1e9)?,
        })
    }

    /// As a float, since the product of three sweeps can overflow any integer.
    pub fn rays(&self) -> f64 {
        [self.frequencies_mhz, self.azimuths_deg, self.elevations_deg]
            .iter()
            .map(|sweep| sweep.count as f64)
            .product()
    }

    /// Each landing completes at least two of the 1975 hops, except perhaps the first.
    pub fn landings(&self) -> usize {
        self.max_hops as usize / 2 + 2
    }

    /// Frequency is the outer loop, and elevation the inner.
    pub fn launch(&self, i: usize) -> Launch {
        let (direction, elevation) = (i / self.elevations_deg.count, i % self.elevations_deg.count);
        Launch {
            from: self.from,
            height_km: self.height_km,
            frequency_mhz: self.frequencies_mhz.value(direction / self.azimuths_deg.count),
            mode: self.mode,
            azimuth_deg: self.azimuths_deg.value(direction % self.azimuths_deg.count),
            elevation_deg: self.elevations_deg.value(elevation),
            max_hops: self.landings(),
            stop_range_km: f64::INFINITY,
            tolerance_km: None,
            crossing_height_km: None,
        }
    }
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
        let fan = Fan::read(&w, models)?;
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
                Source::NewFit(Box::new(akp::order(&w, &fan, options, resources, &mut warnings)?))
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
