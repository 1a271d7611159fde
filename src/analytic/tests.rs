//! Tests of the analytic media, and the reference media for other modules' tests.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Analytic;
use crate::earth::Position;
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{Medium, Probe, load_vector, store_vector};
use crate::testing::{Seeded, assert_close};

pub fn reference_rays() -> Value {
    serde_json::from_str(include_str!("../../tests/data/reference_rays.json")).unwrap()
}

pub fn reference_media() -> BTreeMap<String, Analytic> {
    serde_json::from_value(reference_rays()["media"].take()).unwrap()
}

/// Checks the gradients of density, field and collisions at a point against central differences,
/// to `tolerance` times the quantity's size per km.
pub fn assert_gradients(
    medium: &dyn Medium,
    engine: Engine,
    point: Vec3,
    step_km: f64,
    tolerance: f64,
) {
    let axes = [Vec3::new(1.0, 0.0, 0.0), Vec3::new(0.0, 1.0, 0.0), Vec3::new(0.0, 0.0, 1.0)];
    let mut probe = Probe::default();
    store_vector(point, &mut probe.position, 6);
    for (i, axis) in axes.into_iter().enumerate() {
        store_vector(point + axis * step_km, &mut probe.position, 2 * i);
        store_vector(point - axis * step_km, &mut probe.position, 2 * i + 1);
    }
    medium.sample(engine, &mut probe, 7);
    let gyro_mhz = probe.gyro_mhz.iter().map(|part| part.value[6].abs()).sum::<f64>();
    let scalars =
        [&probe.plasma_mhz2, &probe.collisions_per_s].map(|field| (field, field.value[6].abs()));
    let parts = probe.gyro_mhz.iter().map(|part| (part, gyro_mhz / 20.0));
    for (which, (field, size)) in scalars.into_iter().chain(parts).enumerate() {
        let gradient = load_vector(0.0, &field.gradient, 6);
        for (i, axis) in axes.into_iter().enumerate() {
            let difference = (field.value[2 * i] - field.value[2 * i + 1]) / (2.0 * step_km);
            let allowed = tolerance * (size + gradient.norm()) + 1e-12;
            assert_close!(gradient.dot(axis), difference, allowed, "field {which} at {point:?}");
        }
    }
}

#[test]
fn gradients_agree_with_finite_differences() {
    let mut random = Seeded(5);
    for models in reference_media().values() {
        models.validate().unwrap();
        for _ in 0..100 {
            let at = Position::new(random.between(-89.0, 89.0), random.between(-180.0, 180.0));
            let point = at.up() * (models.earth_radius_km + random.between(90.0, 600.0));
            // Rounding in the differences leaves 6 × 10⁻⁸.
            assert_gradients(&models.medium(), Engine::default(), point, 1e-3, 1.3e-7);
        }
    }
}

#[test]
fn peaks_are_those_of_the_layers() {
    let peaks = reference_media()["day_lossy"].peaks(Position::new(10.0, 20.0));
    // The layers' tails add 0.0001 and 0.0002 MHz to each other, and 290 km is one of the heights tried.
    assert_close!(peaks.fof2_mhz, 9.0, 2.5e-4);
    assert_eq!(peaks.hmf2_km, 290.0);
    assert_close!(peaks.foe_mhz, 3.2, 4e-4);
}

#[test]
fn a_bad_parameter_is_named() {
    let layer = json!({"density": {"model": "QPARAB", "fc_mhz": 8, "hm_km": 300, "ym_km": 0}});
    let error = serde_json::from_value::<Analytic>(layer).unwrap().validate().unwrap_err();
    assert_eq!(error.field.as_deref(), Some("density.ym_km"));
}
