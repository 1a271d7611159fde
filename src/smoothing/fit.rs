//! A fitted ionosphere: how it is made, and how the tracer reads it as a medium.

use std::f64::consts::LN_10;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::akp::Refined;
use super::akp1991::Akp1991;
use super::bspline::{interpolate, subdivide};
use super::samples::{SampledProfiles, sample_field, sample_rate};
use super::table::TricubicTable;
use super::{FitInputs, Method, Plan};
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::job::Job;
use crate::math::simd::Engine;
use crate::ray::{Medium, Probe, load_vector};
use crate::{Result, Warning};

/// How a fit went.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct FitReport {
    /// The method used.
    pub method: Method,
    /// The number of points at which the field was matched to the model.
    pub nodes: usize,
    /// The corrections applied. A spline is solved directly, in none.
    pub iterations: u32,
    /// The worst mismatch at a node: in log10 Ne, or for `akp1991` as a share of the data's range.
    pub max_residual: f64,
}

/// The function that was fitted to the density.
pub(super) enum Function {
    /// Rays see it through the table, resampled on cells half as wide.
    Refined(Refined),
    /// Rays see it directly, and take only collisions and the field from the table.
    Akp1991(Akp1991),
    /// The table itself.
    Spline,
}

/// A smooth ionosphere over the footprint of a [`Plan`].
pub struct Fit {
    pub(super) plan: Plan,
    pub(super) function: Function,
    pub(super) table: TricubicTable,
    report: FitReport,
    warnings: Vec<Warning>,
}

impl Fit {
    /// Refines the plan where the model needs it, then samples and fits, on the calling thread.
    pub fn new(plan: &Plan, inputs: &FitInputs, job: &Job) -> Result<Self> {
        let ionosphere = inputs.ionosphere.as_ref();
        let plan = plan.refined(ionosphere);
        let parameters = &plan.parameters;
        let columns = SampledProfiles::of_grid(&plan, ionosphere, job)?;
        let collisions = interpolate(columns.log10_collisions_per_s, 3);
        let field = interpolate(sample_field(&plan, inputs, job)?, 2);
        let mut rate = sample_rate(&plan, inputs, job)?.map(|rate| interpolate(rate, 3));
        let mut report = FitReport {
            method: parameters.method,
            nodes: plan.nodes(),
            iterations: 0,
            max_residual: 0.0,
        };

        let (function, mut table) = if parameters.method == Method::Akp {
            let refined = Refined::solve(&columns.log10_ne_cm3, parameters, job)?;
            (report.iterations, report.max_residual) = (refined.iterations, refined.max_residual);
            let density = interpolate(refined.resample(job)?, 3);
            job.check()?;
            rate = rate.map(subdivide);
            let collisions = subdivide(collisions);
            (
                Function::Refined(refined),
                TricubicTable::new(&plan, 2, &density, &collisions, &field),
            )
        } else {
            let density = interpolate(columns.log10_ne_cm3, 3);
            let table = TricubicTable::new(&plan, 1, &density, &collisions, &field);
            if parameters.method == Method::Spline {
                (Function::Spline, table)
            } else {
                let published = Akp1991::fit(&plan, ionosphere, job)?;
                report.nodes = published.coefficients.len();
                (report.iterations, report.max_residual) =
                    (published.iterations, published.max_residual);
                (Function::Akp1991(published), table)
            }
        };
        if let Some(rate) = &rate {
            table.set_rate(rate);
        }

        let warnings = ionosphere.warnings(&plan.path_places());
        Ok(Self { plan, function, table, report, warnings })
    }

    /// Whether the fit gives Doppler shifts that are not all zero.
    pub fn changes_with_time(&self) -> bool {
        self.table.changes_with_time()
    }

    pub fn report(&self) -> &FitReport {
        &self.report
    }

    /// The model's caveats along the path.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub fn size_bytes(&self) -> usize {
        let coefficients =
            if matches!(self.function, Function::Spline) { 0 } else { self.report.nodes };
        size_of::<Self>() + self.table.size_bytes() + coefficients * size_of::<f64>()
    }

    /// The lowest and the highest height of the grid.
    pub fn height_range_km(&self) -> (f64, f64) {
        match &self.function {
            Function::Akp1991(published) => {
                let heights_km = &published.nodes[2].at_km;
                (heights_km[0], heights_km[heights_km.len() - 1])
            }
            _ => (self.plan.parameters.min_height_km, self.plan.parameters.max_height_km),
        }
    }

    /// Whether a place is over the grid, and inside the edge of a model that has one.
    pub fn covers(&self, at: Position) -> bool {
        self.log10_ne_cm3(at, self.height_range_km().0).is_some()
    }

    /// The density that rays see, or `None` outside the grid.
    pub fn log10_ne_cm3(&self, at: Position, height_km: f64) -> Option<f64> {
        let [along_km, across_km] = self.plan.locate_km(at)?;
        let (bottom_km, top_km) = self.height_range_km();
        let (tabulated, margin_km) = self.table.density_at(at.up() * (EARTH_RADIUS_KM + height_km));
        ((bottom_km..=top_km).contains(&height_km) && margin_km >= -1.0).then(|| {
            match &self.function {
                Function::Akp1991(published) => {
                    published.evaluate([along_km, across_km, height_km], &mut Default::default()).0
                }
                _ => tabulated,
            }
        })
    }
}

impl Medium for Fit {
    fn earth_radius_km(&self) -> f64 {
        EARTH_RADIUS_KM
    }

    fn floor_km(&self) -> f64 {
        self.height_range_km().0
    }

    fn ceiling_km(&self) -> f64 {
        self.height_range_km().1
    }

    fn max_rise_km(&self, height_km: f64) -> f64 {
        // About ten nodes, so that some Runge-Kutta stage falls in any layer that the grid resolves.
        (0.6 * (height_km - 50.0)).max(30.0)
            * (60.0 / f64::from(self.plan.parameters.height_nodes)).clamp(0.25, 1.0)
    }

    fn has_jumps(&self) -> bool {
        matches!(self.function, Function::Akp1991(_))
    }

    fn has_collisions(&self) -> bool {
        true
    }

    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        self.table.sample(engine, probe, count);
        if let Function::Akp1991(published) = &self.function {
            self.sample_1991_density(published, probe, count);
        }
        self.table.sample_rate(probe, count);
    }
}

impl Fit {
    fn sample_1991_density(&self, published: &Akp1991, probe: &mut Probe, count: usize) {
        let mut scratch = Default::default();
        for lane in 0..count {
            let at = self.table.coordinates(load_vector(0.0, &probe.position, lane));
            let point_km = [at.km[0] + self.plan.along.middle_km(), at.km[1], at.km[2]];
            let (log10_ne, [x, y, z]) = published.evaluate(point_km, &mut scratch);
            let plasma_mhz2 = PLASMA_MHZ2_CM3 * (LN_10 * log10_ne).exp();
            let gradient = at.gradients[0] * x + at.gradients[1] * y + at.gradients[2] * z;
            probe.plasma_mhz2.store(lane, plasma_mhz2, gradient * (LN_10 * plasma_mhz2));
        }
    }
}
