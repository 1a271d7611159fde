//! Samples the models at the nodes of a plan.

use std::f64::consts::{LN_10, LOG10_E};

use ndarray::{Array3, Axis, aview2};

use super::patches::FIELD_CHANNELS;
use super::plan::PADDING;
use super::table::field_channels;
use super::{FitInputs, Plan};
use crate::Result;
use crate::ionosphere::Ionosphere;
use crate::job::Job;
use crate::math::simd::{Engine, Real, WIDTH, map_in_place, vectorised};

/// Columns of the ionosphere, indexed along, across and by height.
pub struct SampledProfiles {
    pub log10_ne_cm3: Array3<f64>,
    pub log10_collisions_per_s: Array3<f64>,
}

impl SampledProfiles {
    /// The columns of a plan's own grid, padding included, with any cliffs eased.
    pub fn of_grid(plan: &Plan, ionosphere: &dyn Ionosphere, job: &Job) -> Result<Self> {
        let mut columns = Self::sample(plan, PADDING, &plan.heights_km(PADDING), ionosphere, job)?;
        if ionosphere.may_have_cliffs() {
            super::cliffs::ease(&mut columns.log10_ne_cm3);
        }
        Ok(columns)
    }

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
                vectorised!(engine, zero => map_in_place(zero, &mut both, #[inline(always)] |x| x.ln() * LOG10_E));
                for k in 0..count {
                    columns.log10_ne_cm3[(i, j, k)] = both[k];
                    columns.log10_collisions_per_s[(i, j, k)] = both[count + k];
                }
            }
        }
        Ok(columns)
    }
}

/// The rate of change of ln Ne per second at the padded nodes of a plan, if it was asked for.
pub fn sample_rate(plan: &Plan, inputs: &FitInputs, job: &Job) -> Result<Option<Array3<f64>>> {
    let mut sum: Option<Array3<f64>> = None;
    for term in &inputs.rate_terms {
        let log10_ne = SampledProfiles::of_grid(plan, term.ionosphere.as_ref(), job)?.log10_ne_cm3;
        sum.get_or_insert_with(|| Array3::zeros(log10_ne.raw_dim()))
            .scaled_add(term.weight_per_s * LN_10, &log10_ne);
    }
    Ok(sum)
}

/// The magnetic field and the model's margin over each padded column of a plan.
pub fn sample_field(plan: &Plan, inputs: &FitInputs, job: &Job) -> Result<Array3<f64>> {
    let (along_km, across_km) = (plan.along.nodes_km(PADDING), plan.across.nodes_km(PADDING));
    let mut field = Array3::zeros((along_km.len(), across_km.len(), FIELD_CHANNELS));
    for (i, &along) in along_km.iter().enumerate() {
        job.check()?;
        let places: Vec<_> = across_km.iter().map(|&across| plan.position(along, across)).collect();
        field.index_axis_mut(Axis(0), i).assign(&aview2(&field_channels(inputs, &places)));
    }
    Ok(field)
}
