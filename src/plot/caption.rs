//! Numbers, places and conditions in words.

use jiff::Timestamp;

use crate::earth::{COMPASS_POINTS, Coordinates, compass_point};
use crate::predict::SystemUsed;
use crate::predict::{EnvironmentUsed, PathUsed};
use crate::smoothing::Method;

/// At most this many decimals, with no trailing zeros and a true minus sign.
pub fn number(value: f64, decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    ((value * scale).round() / scale + 0.0).to_string().replace('-', "−")
}

pub fn place(at: Coordinates) -> String {
    let north = if at.lat < 0.0 { 'S' } else { 'N' };
    let east = if at.lon < 0.0 { 'W' } else { 'E' };
    format!("{}° {north} {}° {east}", number(at.lat.abs(), 2), number(at.lon.abs(), 2))
}

pub fn route(path: &PathUsed) -> String {
    match (path.rx, path.distance_km) {
        (Some(rx), Some(km)) => {
            format!("from {} to {} ({km:.0} km)", place(path.tx), place(rx))
        }
        _ => format!("from {} on a bearing of {}°", place(path.tx), number(path.bearing_deg, 1)),
    }
}

pub fn instant(time: Timestamp) -> String {
    time.strftime("%Y-%m-%d %H:%M UTC").to_string()
}

pub fn conditions(environment: &EnvironmentUsed) -> String {
    let mut parts = Vec::new();
    if let Some(drivers) = &environment.drivers {
        parts.push(instant(drivers.time));
        parts.extend(drivers.f107.map(|f107| format!("F10.7 {}", number(f107, 1))));
        parts.extend(drivers.kp.map(|kp| format!("Kp {}", number(kp, 1))));
        parts.extend(drivers.by.map(|sign| format!("By {}", sign.replace('-', "−"))));
    }
    parts.push(format!("{} ionosphere", environment.model.name()));
    parts.extend(environment.fit.iter().map(|fit| match fit.method {
        Method::Akp => "refined AKP fit".into(),
        Method::Akp1991 => "AKP fit as in 1991".into(),
        Method::Spline => "spline fit".into(),
    }));
    parts.join(" · ")
}

/// The conditions, then the power and what the signal needs.
pub fn circuit(environment: &EnvironmentUsed, system: &SystemUsed) -> String {
    let (power, snr) = (number(system.power_w, 3), number(system.required_snr_db, 1));
    let bandwidth = number(system.bandwidth_hz, 3);
    format!("{} · {power} W · needs {snr} dB in {bandwidth} Hz", conditions(environment))
}

/// The nearest of the eight points of the compass.
pub fn compass(azimuth_deg: f64) -> &'static str {
    COMPASS_POINTS[compass_point(azimuth_deg)]
}
