//! Samples the models at the nodes of a plan.

use std::f64::consts::LOG10_E;

use ndarray::Array3;

use super::Plan;
use super::plan::PADDING;
use super::table::{FIELD_CHANNELS, field_channels};
use crate::Result;
use crate::earth::Igrf;
use crate::ionosphere::Ionosphere;
use crate::job::Job;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};

/// Columns of the ionosphere, indexed along, across and by height.
pub struct Columns {
    pub log10_ne_cm3: Array3<f64>,
    pub log10_collisions_per_s: Array3<f64>,
}

impl Columns {
    pub fn sample(
        plan: &Plan,
        padding: usize,
        heights_km: &[f64],
        ionosphere: &dyn Ionosphere,
        job: &Job,
    ) -> Result<Self> {
        let (along_km, across_km) = (plan.along.nodes_km(padding), plan.across.nodes_km(padding));
        let heights_km: Vec<f64> =
            heights_km.iter().map(|height_km| height_km.clamp(0.0, 2000.0)).collect();
        let sampler = ionosphere.sampler(&heights_km);
        let count = heights_km.len();
        let shape = (along_km.len(), across_km.len(), count);
        let mut columns = Self {
            log10_ne_cm3: Array3::zeros(shape),
            log10_collisions_per_s: Array3::zeros(shape),
        };
        let engine = Engine::default();
        let mut both = vec![1.0; (2 * count).next_multiple_of(WIDTH)];
        for (i, &along) in along_km.iter().enumerate() {
            job.check()?;
            for (j, &across) in across_km.iter().enumerate() {
                let (ne_cm3, collisions_per_s) = both[..2 * count].split_at_mut(count);
                sampler.column(plan.position(along, across), ne_cm3, collisions_per_s);
                vectorised!(engine, zero => take_log10(zero, &mut both));
                for k in 0..count {
                    columns.log10_ne_cm3[(i, j, k)] = both[k];
                    columns.log10_collisions_per_s[(i, j, k)] = both[count + k];
                }
            }
        }
        Ok(columns)
    }
}

#[inline(always)]
fn take_log10<R: Real>(zero: R, values: &mut [f64]) {
    for chunk in values.chunks_exact_mut(R::LANES) {
        (zero.load(chunk).ln() * LOG10_E).store(chunk);
    }
}

/// The magnetic field and the model's margin over each padded column of a plan.
pub fn sample_field(
    plan: &Plan,
    ionosphere: &dyn Ionosphere,
    igrf: &Igrf,
    job: &Job,
) -> Result<Array3<f64>> {
    let (along_km, across_km) = (plan.along.nodes_km(PADDING), plan.across.nodes_km(PADDING));
    let mut field = Array3::zeros((along_km.len(), across_km.len(), FIELD_CHANNELS));
    for (i, &along) in along_km.iter().enumerate() {
        job.check()?;
        for (j, &across) in across_km.iter().enumerate() {
            let at = plan.position(along, across);
            for (k, value) in
                field_channels(igrf, at, ionosphere.margin_km(at)).into_iter().enumerate()
            {
                field[(i, j, k)] = value;
            }
        }
    }
    Ok(field)
}
