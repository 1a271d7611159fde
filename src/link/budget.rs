//! From arriving rays to field strength, received power and SNR.

use jiff::Timestamp;

use super::arrival::Arrival;
use super::calibration::Calibration;
use super::passage::Passage;
use super::reliability::{SignalDeciles, Snr};
use crate::math::{Vec3, find_root};
use crate::radio::noise::NoiseSite;
use crate::radio::station::Stations;
use crate::ray::Mode;

/// The field of 1 kW e.i.r.p. at 1 km, in dB above 1 µV/m.
const FIELD_AT_1_KM_DBUVM: f64 = 104.77;

/// From field strength to the power out of an isotropic antenna at 1 MHz.
const APERTURE_DB: f64 = -107.2;

/// Where the rays that arrive are this much weaker than the estimate, the estimate stands: they are
/// a stray tube, and scatter or a day's variation would outdo them.
const STRAY_DB: f64 = 12.0;

/// The budget of one arrival.
#[derive(Debug, Clone, Copy)]
pub struct Strength {
    pub focusing_db: f64,
    pub polarisation_loss_db: f64,
    pub excess_loss_db: f64,
    pub tx_gain_dbi: f64,
    pub rx_gain_dbi: f64,
    pub field_dbuvm: f64,
    pub received_dbw: f64,
}

/// The signal at one frequency.
pub struct Assessment {
    /// One for each arrival, in their order.
    pub strengths: Vec<Strength>,
    pub field_dbuvm: f64,
    pub received_dbw: f64,
    pub from_rays: bool,
    pub noise_db: f64,
    pub snr: Snr,
}

/// A station at work over one passage.
pub struct Reception<'a> {
    pub station: &'a Stations,
    pub passage: &'a Passage,
    pub calibration: &'a Calibration,
    /// The bearing of the other end, from the transmitter and from the receiver.
    pub bearings_deg: [f64; 2],
    /// The gyrofrequency vector where rays enter the ionosphere.
    gyro_mhz: Vec3,
    noise: NoiseSite,
}

impl<'a> Reception<'a> {
    pub fn new(
        station: &'a Stations,
        passage: &'a Passage,
        calibration: &'a Calibration,
        gyro_mhz: Vec3,
        time: Timestamp,
    ) -> Self {
        Self {
            station,
            passage,
            calibration,
            bearings_deg: passage.bearings_deg(),
            gyro_mhz,
            noise: NoiseSite::new(passage.receiver(), time, station.noise),
        }
    }

    /// The budgets of arrivals at one frequency. They share one excess loss, so that their
    /// strengths relative to each other are those of the rays.
    fn strengths(&self, arrivals: &[Arrival], polarised: bool) -> Vec<Strength> {
        let mut strengths: Vec<Strength> =
            arrivals.iter().map(|arrival| self.traced_strength(arrival, polarised)).collect();
        let Some(first) = arrivals.first() else { return strengths };
        let total_db = power_sum_db(strengths.iter().map(|strength| strength.field_dbuvm));
        let (mut absorption_db, mut ground_loss_db) = (0.0, 0.0);
        for (arrival, strength) in arrivals.iter().zip(&strengths) {
            let share = 10f64.powf((strength.field_dbuvm - total_db) / 10.0);
            absorption_db += share * arrival.landing.absorption_db;
            ground_loss_db += share * arrival.landing.ground_loss_db;
        }
        let excess_db = self.calibration.excess_loss_db(
            self.passage,
            first.wave.frequency_mhz,
            absorption_db,
            ground_loss_db,
        );
        for strength in &mut strengths {
            strength.excess_loss_db = excess_db;
            strength.field_dbuvm -= excess_db;
            strength.received_dbw -= excess_db;
        }
        strengths
    }

    /// The budget without the excess loss. Unless `polarised`, the modes share the power equally.
    fn traced_strength(&self, arrival: &Arrival, polarised: bool) -> Strength {
        let Arrival { wave, landing, .. } = arrival;
        let Stations { tx_antenna, rx_antenna, power_w, .. } = self.station;
        let sent = tx_antenna.radiation(
            wave.frequency_mhz,
            arrival.azimuth_deg,
            arrival.elevation_deg,
            self.bearings_deg[0],
        );
        let taken = rx_antenna.radiation(
            wave.frequency_mhz,
            arrival.back_azimuth_deg(),
            landing.grazing_deg,
            self.bearings_deg[1],
        );
        let ordinary = || {
            sent.ordinary_share(
                &self.passage.radial.frame.origin.axes(),
                self.gyro_mhz * (1.0 / wave.frequency_mhz),
            )
        };
        let share = match wave.mode {
            Mode::NoField => 1.0,
            _ if !polarised => 0.5,
            Mode::Ordinary => ordinary(),
            Mode::Extraordinary => 1.0 - ordinary(),
        };
        let polarisation_loss_db = -10.0 * share.max(1e-3).log10();
        let focusing_db =
            self.calibration.focusing_db(arrival.focusing_db(), self.passage.sphere_focusing_db());
        let field_dbuvm = FIELD_AT_1_KM_DBUVM + 10.0 * (power_w / 1000.0).log10() + sent.gain_dbi
            - 20.0 * landing.group_path_km.max(1.0).log10()
            + focusing_db
            - polarisation_loss_db
            - landing.absorption_db
            - landing.ground_loss_db;
        Strength {
            focusing_db,
            polarisation_loss_db,
            excess_loss_db: 0.0,
            tx_gain_dbi: sent.gain_dbi,
            rx_gain_dbi: taken.gain_dbi,
            field_dbuvm,
            received_dbw: field_dbuvm + taken.gain_dbi - 20.0 * wave.frequency_mhz.log10()
                + APERTURE_DB,
        }
    }

    /// The signal that one mode would give off a mirror at the peak. Above the MUF, the excess
    /// loss turns that into an estimate of what is scattered and of the days when the MUF is higher.
    pub fn estimate(&self, frequency_mhz: f64) -> Strength {
        self.strengths(
            &[self.passage.reflect(&self.passage.peak_mirror(), frequency_mhz, Mode::Ordinary)],
            false,
        )[0]
    }

    /// The signal off sporadic E while it reflects, which the F layer's MUF has no bearing on.
    pub fn sporadic(&self, frequency_mhz: f64) -> (Arrival, f64, Snr) {
        let arrival =
            self.passage.reflect(&self.passage.sporadic_mirror(), frequency_mhz, Mode::NoField);
        let strength = self.strengths(std::slice::from_ref(&arrival), false)[0];
        let relief_db = self.calibration.muf_loss_db(self.passage, frequency_mhz);
        (
            arrival,
            strength.field_dbuvm + relief_db,
            self.snr(frequency_mhz, strength.received_dbw + relief_db),
        )
    }

    pub fn assess(&self, frequency_mhz: f64, arrivals: &[Arrival]) -> Assessment {
        let (strengths, estimate) = (self.strengths(arrivals, true), self.estimate(frequency_mhz));
        let rays_dbuvm = power_sum_db(strengths.iter().map(|strength| strength.field_dbuvm));
        let from_rays = rays_dbuvm > estimate.field_dbuvm - STRAY_DB;
        let (field_dbuvm, received_dbw) = if from_rays {
            (rays_dbuvm, power_sum_db(strengths.iter().map(|strength| strength.received_dbw)))
        } else {
            (estimate.field_dbuvm, estimate.received_dbw)
        };
        let noise_db = self.noise.at(frequency_mhz, true).total().median_db;
        Assessment {
            strengths,
            field_dbuvm,
            received_dbw,
            from_rays,
            noise_db,
            snr: self.snr(frequency_mhz, received_dbw),
        }
    }

    pub fn snr(&self, frequency_mhz: f64, received_dbw: f64) -> Snr {
        let muf_mhz = self.passage.muf_mhz.unwrap_or_else(|| self.passage.loss_muf_mhz());
        let deciles = SignalDeciles::new(frequency_mhz / muf_mhz, self.passage.high_latitude);
        Snr::new(received_dbw, deciles, &self.noise.at(frequency_mhz, true))
    }

    /// By how much the signal could fall and still have the required reliability.
    pub fn margin_db(&self, snr: Snr) -> f64 {
        let surplus = |drop_db: f64| {
            snr.reliability(snr.median_dbhz - drop_db) - self.station.required_reliability
        };
        let needed_db =
            find_root(surplus, (-100.0, surplus(-100.0)), (100.0, surplus(100.0)), 1e-5);
        snr.median_dbhz - self.station.requirement.snr_dbhz - needed_db
    }
}

/// The sum of powers given in dB, however small they are; −∞ for none.
pub fn power_sum_db(levels_db: impl Iterator<Item = f64> + Clone) -> f64 {
    let top_db = levels_db.clone().fold(f64::NEG_INFINITY, f64::max);
    top_db
        + 10.0
            * levels_db
                .map(|level_db| 10f64.powf((level_db - top_db) / 10.0))
                .sum::<f64>()
                .max(1.0)
                .log10()
}
