//! An ionosphere that is ready for tracing: the fit of a model, or an analytic medium as it is.

use std::sync::Arc;

use super::cache::Weighed;
use super::medium::TracedMedium;
use super::model::UnsmoothedModel;
use super::spec::EnvironmentSpec;
use super::surroundings::Surroundings;
use crate::earth::Position;
use crate::ionosphere::Drivers;
use crate::ionosphere::waves::Waves;
use crate::job::{Job, Workload};
use crate::ray::Medium;
use crate::smoothing::{Fit, FitInputs, Method, Plan, RateTerm};
use crate::{Error, ErrorKind, Result, Warning};

pub struct Environment {
    pub id: String,
    pub spec: Arc<EnvironmentSpec>,
    /// With any waves on it.
    pub densities: UnsmoothedModel,
    /// Caveats on the model and the fit.
    pub warnings: Vec<Warning>,
    fit: Option<Arc<Fit>>,
    bounded: TracedMedium,
    unbounded: TracedMedium,
}

impl Environment {
    /// Samples the model on the spec's grid and fits it, unless it is analytic.
    pub(super) fn new(spec: &Arc<EnvironmentSpec>, job: &Job) -> Result<Self> {
        let (mut fit, mut surroundings, mut warnings) = (None, None, Vec::new());
        let (densities, calm, waves): (_, Arc<dyn Medium>, _) = if let (Some(plan), Some(drivers)) =
            (&spec.plan, &spec.drivers)
        {
            job.expect(Workload::FitNodes(plan.nodes()));
            let inputs = fit_inputs(spec, drivers)?;
            let fitted = Arc::new(Fit::new(plan, &inputs, job).map_err(|error| {
                if error.kind == ErrorKind::Invalid { error.inside("smoothing") } else { error }
            })?);
            warnings.extend(fitted.warnings().iter().cloned().chain(not_converged(&fitted, plan)));
            warnings.extend(inputs.igrf.warning().filter(|w| !fitted.warnings().contains(w)));
            let model = UnsmoothedModel::Sampled(Arc::clone(&inputs.ionosphere));
            // The 1991 fit is too far from the model for a tile of the model to continue it.
            if plan.parameters.method != Method::Akp1991 {
                surroundings = Some(Arc::new(Surroundings::new(plan.clone(), inputs)));
            }
            fit = Some(Arc::clone(&fitted));
            (model.with_waves(spec.waves_now()), fitted, spec.waves_now())
        } else {
            let densities = spec.densities()?;
            let UnsmoothedModel::Analytic(analytic) = &densities else {
                return Err(Error::new(ErrorKind::Internal, "the model has no grid"));
            };
            // An analytic medium carries its own waves.
            let medium = Arc::new(analytic.medium());
            (densities, medium, Waves::default())
        };
        let (with_doppler, ground) = (spec.with_doppler, spec.route.ground());
        let bounded = TracedMedium { calm, surroundings: None, waves, with_doppler, ground };
        let unbounded = TracedMedium { surroundings, ..bounded.clone() };
        let (id, spec) = (spec.id(), Arc::clone(spec));
        Ok(Self { id, spec, densities, warnings, fit, bounded, unbounded })
    }

    /// What rays go through. They end at the edge of the fit's grid.
    pub fn medium(&self) -> &dyn Medium {
        &self.bounded
    }

    /// The same, but continued past that edge for as far as the model is known.
    pub fn unbounded_medium(&self) -> &dyn Medium {
        &self.unbounded
    }

    /// The memory of the tiles that have been fitted past the edge.
    pub(super) fn tile_bytes(&self) -> usize {
        self.unbounded.surroundings.as_ref().map_or(0, |tiles| tiles.size_bytes())
    }

    /// The fit of the model over a sphere, without waves. Absent for an analytic medium.
    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_deref()
    }

    /// What waves multiply the fit's density by over a place.
    pub fn wave_factor(&self, at: Position) -> f64 {
        self.bounded.waves.factor(at)
    }

    pub fn covers(&self, place: Position) -> bool {
        self.fit().is_none_or(|fit| fit.covers(place))
    }
}

impl Weighed for Environment {
    fn size_bytes(&self) -> usize {
        let fit_bytes = self.fit().map_or(0, Fit::size_bytes);
        self.spec.size_bytes() + fit_bytes + self.tile_bytes()
    }
}

fn fit_inputs(spec: &EnvironmentSpec, drivers: &Drivers) -> Result<FitInputs> {
    let mut inputs = FitInputs::new(spec.ionosphere()?, drivers.time);
    inputs.ground = spec.route.ground();
    if spec.with_doppler {
        inputs.rate_terms = RateTerm::around(drivers.time, |time| spec.at_time(time).ionosphere())?;
    }
    Ok(inputs)
}

fn not_converged(fit: &Fit, plan: &Plan) -> Option<Warning> {
    let (report, max_error) = (fit.report(), plan.parameters.max_error);
    let message = format!(
        "the fit stopped after {} iterations with a residual of {:.3e}, above \
         `smoothing.max_error` ({max_error}); raise `smoothing.max_iterations`",
        report.iterations, report.max_residual
    );
    (report.max_residual > max_error).then(|| Warning::new("fit_not_converged", message))
}
