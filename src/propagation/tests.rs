//! The lattice against closed forms.

use serde_json::json;

use super::modes::carrier::Carrier;
use super::statistics::month::Month;
use super::{
    CALIBRATION, Calibration, Circuit, Correction, GreatCircle, Launcher, Muf, Plane, RayLimits,
    Reach, SampledIonosphere,
};
use crate::analytic::Analytic;
use crate::analytic::tests::reference_media;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::input::read_value;
use crate::math::decibels;
use crate::radio::station::Stations;
use crate::ray::{Medium, Mode};
use crate::testing::assert_close;

pub const ONE_HOP: RayLimits =
    RayLimits { max_hops: Some(1), horizons_deg: [0.0; 2], end_heights_km: [0.0; 2] };

/// 1 kW between isotropic antennas.
pub fn isotropic_stations() -> Stations {
    Stations::isotropic(1000.0)
}

/// A layer so thin and dense that it is a mirror at 300 km.
pub fn mirror() -> Analytic {
    let density = json!({"model": "QPARAB", "fc_mhz": 100, "hm_km": 302, "ym_km": 2});
    read_value(&json!({"density": density})).unwrap()
}

pub fn plane_through(
    ionosphere: &SampledIonosphere<'_>,
    medium: &dyn Medium,
    distance_km: f64,
) -> Plane {
    let circle = GreatCircle::new(Position::new(10.0, 20.0), 63.0, medium.earth_radius_km());
    Plane::sample(ionosphere, circle, distance_km)
}

/// The density that rays bring through the median ionosphere, in dB against free space at 1 km.
pub fn median_day_db(
    circuit: &Circuit,
    calibration: &Calibration,
    modes: &[Mode],
    frequency_mhz: f64,
) -> f64 {
    let stations = isotropic_stations();
    let carrier = Carrier::new(
        &circuit.path,
        &stations,
        modes,
        calibration,
        frequency_mhz,
        Correction::default(),
    );
    let day = Month::new(&carrier, &circuit.ladder).median_day;
    decibels((day.e_rays + day.f_rays).power.field) + super::excess_db(calibration, frequency_mhz)
}

/// The range of one hop in the reference layer `qp` (Croft and Hoogasian 1968), if it comes down.
pub fn parabolic_range_km(frequency_mhz: f64, elevation_deg: f64) -> Option<f64> {
    let (ground, base, peak, half) = (6370.0, 6570.0, 6670.0f64, 100.0);
    let ratio = (frequency_mhz / 8.0).powi(2);
    let elevation = elevation_deg.to_radians();
    let at_base = (ground / base * elevation.cos()).acos();
    let a = 1.0 - 1.0 / ratio + base * base / (ratio * half * half);
    let b = -2.0 * peak * base * base / (ratio * half * half);
    let c = (base * peak / half).powi(2) / ratio - (ground * elevation.cos()).powi(2);
    let spread = b * b - 4.0 * a * c;
    let below = 4.0 * c * (at_base.sin() + c.sqrt() / base + b / (2.0 * c.sqrt())).powi(2);
    let inside = ground * elevation.cos() / (2.0 * c.sqrt()) * (spread / below).ln();
    (spread > 0.0).then_some(2.0 * ground * (at_base - elevation - inside))
}

pub fn parabolic_muf_mhz(distance_km: f64) -> f64 {
    let (mut low, mut high) = (8.0, 40.0);
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        let mut ranges_km =
            (1..9000).filter_map(|i| parabolic_range_km(middle, f64::from(i) / 100.0));
        *(if ranges_km.any(|range_km| range_km <= distance_km) { &mut low } else { &mut high }) =
            middle;
    }
    low
}

#[test]
fn rays_land_where_a_quasi_parabolic_layer_puts_them() {
    let medium = reference_media()["qp"].medium();
    let launcher = Launcher::new(
        &plane_through(&SampledIonosphere::of_medium(&medium), &medium, 4000.0),
        false,
    );
    let mut fans = [5.0, 10.0, 20.0].map(|frequency_mhz| launcher.aim(frequency_mhz, 32));
    launcher.trace(&mut fans, Reach::up_to(1.0, 1));
    for fan in &fans {
        // The last rays skim the peak or the zenith, where a share of the range means nothing.
        let landings: Vec<_> = fan.landings().filter(|&(ray, _)| (1..26).contains(&ray)).collect();
        assert_eq!(landings.len(), 25);
        for (ray, landing) in landings {
            let elevation_deg = f64::from(fan.elevations_rad[ray]).to_degrees();
            let exact_km = parabolic_range_km(fan.frequency_mhz, elevation_deg).unwrap();
            // Straight pieces 2 km high stand for the curved profile.
            assert_close!(f64::from(landing.range_km) / exact_km, 1.0, 0.002, "{elevation_deg}°");
        }
    }
}

#[test]
fn the_muf_of_a_quasi_parabolic_layer_is_its_junction_frequency() {
    let medium = reference_media()["qp"].medium();
    let ionosphere = SampledIonosphere::of_medium(&medium);
    for distance_km in [0.0, 150.0, 300.0, 600.0, 1000.0, 1500.0, 2200.0, 3000.0] {
        for limits in [ONE_HOP, RayLimits::default()] {
            let circuit = Circuit::trace(
                &ionosphere,
                &plane_through(&ionosphere, &medium, distance_km),
                limits,
            );
            let muf = Muf::new(&circuit.path, &circuit.ladder, Mode::NoField, 0.0).unwrap();
            // The sharpened ladder places it within 0.2 %, and the fan's spacing adds as much.
            assert_close!(
                muf.median_mhz() / parabolic_muf_mhz(distance_km),
                1.0,
                0.005,
                "{distance_km} km"
            );
            assert_close!(muf.probability(muf.median_mhz()), 0.5, 1e-9);
            assert_close!(muf.probability(muf.lower_decile_mhz()), 0.9, 1e-4);
            assert_close!(muf.probability(muf.upper_decile_mhz()), 0.1, 1e-4);
        }
    }
}

#[test]
fn the_power_off_a_mirror_is_that_of_geometrical_optics() {
    let medium = mirror().medium();
    let ionosphere = SampledIonosphere::of_medium(&medium);
    // The focusing of one hop off a concave mirror at 300 km, at elevations of 10°, 30° and 90°.
    for (distance_km, gain_db) in [(2193.0, 3.38), (934.1, 0.92), (0.0, 0.40)] {
        let circuit =
            Circuit::trace(&ionosphere, &plane_through(&ionosphere, &medium, distance_km), ONE_HOP);
        let (radius_km, half_rad) = (EARTH_RADIUS_KM + 300.0, distance_km / 2.0 / EARTH_RADIUS_KM);
        let slant_km =
            2.0 * (radius_km * half_rad.sin()).hypot(radius_km * half_rad.cos() - EARTH_RADIUS_KM);
        // The clutter takes 0.07 dB at 10°, and the tubes are up to 4° wide.
        assert_close!(
            median_day_db(&circuit, &CALIBRATION, &[Mode::NoField], 10.0),
            gain_db - 20.0 * slant_km.log10(),
            0.4,
            "{distance_km} km"
        );
    }
}
