//! The angle between a wave and the magnetic field along its ray.

use super::{BLOCK, Medium, Probe, TrackPoint, store_vector};
use crate::math::Vec3;
use crate::math::simd::Engine;

/// The angle from the magnetic field to the wave normal at each point, where the medium has a field.
pub fn field_angles_deg(medium: &dyn Medium, points: &[TrackPoint]) -> Vec<Option<f64>> {
    let (mut probe, mut angles_deg) = (Probe::default(), Vec::with_capacity(points.len()));
    for block in points.chunks(BLOCK) {
        for (lane, point) in block.iter().enumerate() {
            store_vector(point.position, &mut probe.position, lane);
        }
        medium.sample(Engine::default(), &mut probe, block.len());
        angles_deg.extend(block.iter().enumerate().map(|(lane, point)| {
            let [x, y, z] = probe.gyro_mhz.each_ref().map(|part| -part.value[lane]);
            let field = Vec3::new(x, y, z);
            // A metre's allowance keeps the point at which a ray escapes.
            let is_known = medium.ground().height_km(point.position) < medium.ceiling_km() + 1e-3;
            (is_known && field.norm() > 0.0).then(|| field.angle_to(point.wave).to_degrees())
        }));
    }
    angles_deg
}
