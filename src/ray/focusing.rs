//! The focusing gain of a ray, from the cross-section of a thin tube of rays round it.

use super::{Launch, Medium, Ray, Settings, trace};
use crate::Result;
use crate::job::Job;
use crate::math::decibels;

/// The rays that are traced to measure one tube: its axis, and a neighbour in each angle.
pub const TUBE_RAYS: usize = 3;

/// The angle between them at launch, which parts them by 90 m in each 1000 km of free space…
const TUBE_WIDTH_DEG: f64 = 0.005;
/// …so that this error in a landing is about 0.1 % of that.
const TUBE_TOLERANCE_KM: f64 = 1e-4;

/// The gain over free space at the same group path, of a tube whose cross-section is `tube_km2` for
/// each steradian at launch.
pub fn focusing_db(group_path_km: f64, tube_km2: f64) -> f64 {
    /// Keeps the gain finite at a caustic, where the tube has no area.
    const LEAST_TUBE_KM2: f64 = 1e-3;
    decibels(group_path_km.powi(2) / tube_km2.max(LEAST_TUBE_KM2))
}

/// For each ray that was traced from these launches, the gain at each landing. There is none if a
/// neighbouring ray does not make that landing.
pub fn focusing_of_landings_db(
    medium: &dyn Medium,
    launches: &[Launch],
    rays: &[Ray],
    settings: &Settings,
    job: &Job,
) -> Result<Vec<Vec<Option<f64>>>> {
    let landed = launches.iter().zip(rays).filter(|(_, ray)| !ray.hops.is_empty());
    let tubes: Vec<Launch> =
        landed.flat_map(|(launch, ray)| tube(launch, ray.hops.len())).collect();
    let tolerance_km = settings.tolerance_km.min(TUBE_TOLERANCE_KM);
    let settings = Settings { tolerance_km, point_error_km: None, ..*settings };
    let traced = trace(medium, &tubes, &settings, job)?;
    let mut tubes = traced.as_chunks::<TUBE_RAYS>().0.iter();
    let of_ray = |ray: &Ray| {
        let tube = if ray.hops.is_empty() { None } else { tubes.next() };
        (0..ray.hops.len()).map(|landing| at_landing_db(tube?, landing)).collect()
    };
    Ok(rays.iter().map(of_ray).collect())
}

/// The neighbours lean up and to the right by the same angle, even at the zenith.
fn tube(launch: &Launch, max_hops: usize) -> [Launch; TUBE_RAYS] {
    let axis = Launch { max_hops, stop_range_km: f64::INFINITY, ..*launch };
    let (sin, cos) = axis.elevation_deg.to_radians().sin_cos();
    let (right, kept) = TUBE_WIDTH_DEG.to_radians().sin_cos();
    let beside = Launch {
        azimuth_deg: axis.azimuth_deg + right.atan2(kept * cos).to_degrees(),
        elevation_deg: (kept * sin).atan2(right.hypot(kept * cos)).to_degrees(),
        ..axis
    };
    [axis, Launch { elevation_deg: axis.elevation_deg + TUBE_WIDTH_DEG, ..axis }, beside]
}

fn at_landing_db(tube: &[Ray; TUBE_RAYS], landing: usize) -> Option<f64> {
    let [axis, above, beside] = tube.each_ref().map(|ray| Some(ray.hops.get(landing)?.state));
    let (axis, above, beside) = (axis?, above?, beside?);
    let footprint_km2 = (above.position - axis.position).cross(beside.position - axis.position);
    let tube_km2 = footprint_km2.dot(axis.wave.unit()).abs() / TUBE_WIDTH_DEG.to_radians().powi(2);
    Some(focusing_db(axis.group_path_km, tube_km2))
}
