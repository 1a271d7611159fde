//! The main trough: its place from Deminov and Shubin (2018), its depth from nights at Slough.

use super::smooth::sigmoid;
use crate::earth::MagneticPlace;
use crate::math::Vec3;

/// The trough that the CCIR maps already hold is that of this index.
const AVERAGE_INDEX: f64 = 2.0;

/// The factor on foF2 that moves the trough from its average place to that for this effective Kp.
/// `strength`, from 0 to 1, scales its depth.
pub fn factor(index: f64, place: MagneticPlace, up: Vec3, zenith_deg: f64, strength: f64) -> f64 {
    let depth = 0.2 * strength * sigmoid((zenith_deg - 98.0) / 4.0);
    let t = place.time_rad;
    let by_time_deg =
        3.16 - 5.6 * (t - 36f64.to_radians()).cos() + 1.4 * (2.0 * t - 12f64.to_radians()).cos();
    let by_longitude_deg = longitude_term_deg(up, place.lat_deg > 0.0);
    let remaining = |index: f64| {
        let centre_deg = 65.5 - 2.4 * index + by_time_deg + by_longitude_deg * (-0.3 * index).exp();
        1.0 - depth * (-(place.lat_deg.abs() - centre_deg).powi(2) / 32.0).exp()
    };
    remaining(index) / remaining(AVERAGE_INDEX)
}

fn longitude_term_deg(up: Vec3, northern: bool) -> f64 {
    // The term dies away within 3° of a geographic pole, where longitude has no meaning.
    let scale = 1.0 / (up.x * up.x + up.y * up.y + 0.0025).sqrt();
    let once = (up.x * scale, up.y * scale);
    let twice = (once.0 * once.0 - once.1 * once.1, 2.0 * once.0 * once.1);
    let shifted = |(cos, sin): (f64, f64), by_deg: f64| {
        cos * by_deg.to_radians().cos() - sin * by_deg.to_radians().sin()
    };
    if northern {
        0.85 * shifted(once, 63.0) - 0.52 * shifted(twice, 5.0)
    } else {
        1.5 * shifted(once, -119.0)
    }
}
