//! The main trough: its place from Deminov and Shubin (2018), its depth from nights at Slough.

use super::smooth::Switch;
use crate::earth::MagneticPlace;
use crate::math::Vec3;

/// Chosen: the CCIR maps already hold an average trough, which is taken as that of an ordinary Kp.
const AVERAGE_INDEX: f64 = 2.0;
/// Fitted: the share of foF2 that is lost at the centre, to disturbed nights at Slough, 1964-94. That
/// is one station, and mostly the trough's equatorward wall.
const DEPTH: f64 = 0.2;
/// Fitted: the standard deviation of the trough's Gaussian shape in latitude, to the same nights.
const WIDTH_DEG: f64 = 4.0;
/// Chosen: sunlight fills the trough, so it forms only past this zenith angle.
const DUSK_DEG: Switch = Switch { centre: 98.0, width: 4.0 };

/// The factor on foF2 that moves the trough from its average place to that for this effective Kp.
/// `strength`, from 0 to 1, scales its depth.
///
/// Cited: the latitude of the centre, by Kp and magnetic time (Deminov and Shubin 2018).
pub fn factor(index: f64, place: MagneticPlace, up: Vec3, zenith_deg: f64, strength: f64) -> f64 {
    let depth = DEPTH * strength * DUSK_DEG.above(zenith_deg);
    let t = place.time_rad;
    let by_time_deg =
        3.16 - 5.6 * (t - 36f64.to_radians()).cos() + 1.4 * (2.0 * t - 12f64.to_radians()).cos();
    let by_longitude_deg = longitude_term_deg(up, place.lat_deg > 0.0);
    let remaining = |index: f64| {
        let centre_deg = 65.5 - 2.4 * index + by_time_deg + by_longitude_deg * (-0.3 * index).exp();
        1.0 - depth * (-0.5 * ((place.lat_deg.abs() - centre_deg) / WIDTH_DEG).powi(2)).exp()
    };
    remaining(index) / remaining(AVERAGE_INDEX)
}

/// Cited: Deminov and Shubin (2018).
fn longitude_term_deg(up: Vec3, northern: bool) -> f64 {
    // Chosen: the term dies away within 3° of a geographic pole, where longitude has no meaning.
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
