//! The link budget of each homed ray.

use super::aim::HomedRay;
use crate::math::{decibels, ratio};
use crate::propagation::{
    APERTURE_DB, Assessment, E_TOP_KM, FIELD_AT_1_KM_DBUVM, Losses, Reception, clutter_share,
    excess_db,
};
use crate::ray::Mode;

/// The most that a caustic adds beyond the sphere's own focusing. It is what a ray at 3° gains.
const CAUSTIC_CAP_DB: f64 = 8.0;

/// A mode gets at least this share of the power, since no antenna is purely polarised.
const LEAST_MODE_SHARE: f64 = 1e-3;

/// Where rays carry the signal, they are raised by at most this to add up to its level. If more is
/// lacking, it belongs to a ray that was not found.
const MOST_RAISED_DB: f64 = 6.0;

/// The terms of one ray's budget.
#[derive(Debug, Clone, Copy)]
pub struct RayBudget {
    pub focusing_db: f64,
    pub polarisation_loss_db: f64,
    pub excess_loss_db: f64,
    pub tx_gain_dbi: f64,
    pub rx_gain_dbi: f64,
    pub field_dbuvm: f64,
    pub received_dbw: f64,
}

/// The budgets of the rays at one frequency. They share one excess loss, which takes their sum from
/// the median ionosphere's level to the month's.
pub fn budgets(
    rays: &[&HomedRay],
    reception: &Reception<'_>,
    month: &Assessment,
) -> Vec<RayBudget> {
    let mut budgets: Vec<RayBudget> = rays.iter().map(|ray| traced(ray, reception)).collect();
    // Absorption can take a field under what a float holds, so the sums are relative to the strongest.
    let top_db = budgets.iter().map(|budget| budget.field_dbuvm).fold(f64::NEG_INFINITY, f64::max);
    let sum_db = |loss_db: &dyn Fn(&HomedRay) -> f64| {
        let levels_db =
            rays.iter().zip(&budgets).map(|(ray, budget)| budget.field_dbuvm - loss_db(ray));
        top_db + decibels(levels_db.map(|level_db| ratio(level_db - top_db)).sum())
    };
    let calibrated_db = sum_db(&|ray| calibration_loss_db(ray, reception));
    // With an end in space the level counts only the direct ray, so it says nothing of the others.
    let wanted_db = if reception.circuit.path.limits.has_end_in_space() {
        calibrated_db
    } else {
        month
            .field_dbuvm()
            .min(calibrated_db + if month.is_from_rays() { MOST_RAISED_DB } else { 0.0 })
    };
    let excess_db = sum_db(&|_| 0.0) - wanted_db;
    for budget in &mut budgets {
        budget.excess_loss_db = excess_db;
        budget.field_dbuvm -= excess_db;
        budget.received_dbw -= excess_db;
    }
    budgets
}

/// The budget without the excess loss.
pub(super) fn traced(ray: &HomedRay, reception: &Reception<'_>) -> RayBudget {
    let (path, stations) = (&reception.circuit.path, reception.stations);
    let ([tx, rx], frequency_mhz) = (&path.ends, ray.wave.frequency_mhz);
    let sent = stations.tx_antenna.radiation(
        frequency_mhz,
        ray.azimuth_deg,
        ray.elevation_deg.abs(),
        tx.bearing_deg,
    );
    let taken = stations.rx_antenna.radiation(
        frequency_mhz,
        ray.arrival_azimuth_deg,
        ray.arrival_elevation_deg.abs(),
        rx.bearing_deg,
    );
    let ordinary = sent.ordinary_share(&tx.axes, tx.gyro_mhz * frequency_mhz.recip());
    let share = match ray.wave.mode {
        Mode::NoField => 1.0,
        Mode::Ordinary => ordinary,
        Mode::Extraordinary => 1.0 - ordinary,
    };
    let polarisation_loss_db = -decibels(share.max(LEAST_MODE_SHARE));
    let focusing_db = ray.focusing_db.min(decibels(path.sphere_focusing()) + CAUSTIC_CAP_DB);
    let field_dbuvm = FIELD_AT_1_KM_DBUVM + decibels(stations.power_w / 1000.0) + sent.gain_dbi
        - 20.0 * ray.state.group_path_km.max(1.0).log10()
        + focusing_db
        - polarisation_loss_db
        - ray.state.absorption_db
        - ray.ground_loss_db;
    RayBudget {
        focusing_db,
        polarisation_loss_db,
        excess_loss_db: 0.0,
        tx_gain_dbi: sent.gain_dbi,
        rx_gain_dbi: taken.gain_dbi,
        field_dbuvm,
        received_dbw: field_dbuvm + taken.gain_dbi - 20.0 * frequency_mhz.log10() + APERTURE_DB,
    }
}

/// What the calibration and the clutter round the sites take from a sky wave, beyond its traced losses.
pub(super) fn calibration_loss_db(ray: &HomedRay, reception: &Reception<'_>) -> f64 {
    /// However low the ray, the loss stays finite.
    const LEAST_CLUTTER_SHARE: f32 = 1e-6;
    if ray.apogees_km.is_empty() {
        return 0.0;
    }
    let e_hops = ray.apogees_km.iter().filter(|&&apogee_km| apogee_km < E_TOP_KM).count();
    let e_share = e_hops as f64 / ray.apogees_km.len() as f64;
    let (calibration, absorption_db) = (reception.calibration, ray.state.absorption_db);
    let kept = Losses { absorption_db, e_share, ground_db: ray.ground_loss_db, disturbed_db: 0.0 }
        .transmission(calibration);
    let [sent, taken] = [ray.elevation_deg, ray.arrival_elevation_deg].map(|elevation_deg| {
        f64::from(
            clutter_share(elevation_deg.abs().to_radians().sin() as f32).max(LEAST_CLUTTER_SHARE),
        )
    });
    excess_db(calibration, ray.wave.frequency_mhz)
        - decibels(kept * sent * taken)
        - absorption_db
        - ray.ground_loss_db
}
