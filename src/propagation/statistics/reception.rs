//! Two stations at work over a circuit: the level, the SNR and the reliability at any frequency.

use jiff::Timestamp;

use super::days::auroral_spread;
use super::mechanism::Mechanism;
use super::month::{Day, Month};
use super::muf::Muf;
use super::snr::{NO_SIGNAL_DB, SnrDistribution, Steady, Variability};
use crate::math::{decibels, ratio};
use crate::propagation::calibration::Calibration;
use crate::propagation::circuit::Circuit;
use crate::propagation::correction::Correction;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::line_of_sight::LineOfSight;
use crate::propagation::mirror::Mirror;
use crate::propagation::modes::carrier::Carrier;
use crate::propagation::modes::signal::{Power, Signal};
use crate::radio::ground_wave::{GroundReception, GroundWave};
use crate::radio::noise::{Noise, NoiseSite, THERMAL_NOISE_DBW_HZ};
use crate::radio::station::Stations;
use crate::ray::Mode;

/// Cited: the field of 1 kW e.i.r.p. at 1 km, in dB above 1 µV/m (Recommendation ITU-R P.525).
pub const FIELD_AT_1_KM_DBUVM: f64 = 104.77;

/// Cited: from field strength to the power out of an isotropic antenna at 1 MHz (the same).
pub const APERTURE_DB: f64 = -107.2;

/// Chosen: an answer does not list sporadic E that is rarer than this.
const LEAST_SPORADIC_PROBABILITY: f64 = 1e-3;

/// Chosen: a ground wave is listed unless it is this far under both the sky wave and what the signal needs.
const GROUND_WAVE_SHOWN_DB: f64 = 20.0;

/// Chosen: an end as high as a mast still has the ground wave of the ground below it.
const HIGHEST_GROUND_WAVE_END_KM: f64 = 0.1;

/// The correction at each frequency in MHz.
pub type Corrections<'a> = &'a (dyn Fn(f64) -> Correction + Sync);

#[derive(Clone, Copy)]
pub struct Reception<'a> {
    pub circuit: &'a Circuit,
    pub stations: &'a Stations,
    pub modes: &'a [Mode],
    pub calibration: &'a Calibration,
    corrections: Corrections<'a>,
    noise: NoiseSite,
}

/// A field strength and what a receiver makes of it.
#[derive(Debug, Clone, Copy)]
pub struct SignalLevel {
    pub field_dbuvm: f64,
    pub snr_dbhz: f64,
}

/// How one frequency works over a month.
pub struct Assessment {
    pub snr: SnrDistribution,
    pub noise: Noise,
    /// The noise that the SNR is reckoned against.
    noise_dbw_hz: f64,
    month: Month,
    /// The wave along or just over the ground.
    steady: Option<(Power, Mechanism)>,
    line_of_sight: Option<LineOfSight>,
    /// What the correction multiplies the sky wave by.
    sky_gain: f64,
    /// What a power of 1 amounts to.
    unit: SignalLevel,
}

impl<'a> Reception<'a> {
    pub fn new(
        circuit: &'a Circuit,
        stations: &'a Stations,
        modes: &'a [Mode],
        calibration: &'a Calibration,
        time: Timestamp,
    ) -> Self {
        let receiver = circuit.path.circle.place_at(circuit.path.distance_km);
        let noise = NoiseSite::new(receiver, time, stations.noise);
        Self {
            circuit,
            stations,
            modes,
            calibration,
            corrections: &|_| Correction::default(),
            noise,
        }
    }

    /// The correction to the F layer must be the same at every frequency.
    pub fn corrected(self, corrections: Corrections<'a>) -> Self {
        Self { corrections, ..self }
    }

    /// The mode that reaches the highest frequencies.
    pub fn top_mode(&self) -> Mode {
        if self.modes.contains(&Mode::Extraordinary) { Mode::Extraordinary } else { self.modes[0] }
    }

    /// The MUF of that mode, unless no frequency is open on half of the days.
    pub fn muf(&self) -> Option<Muf> {
        let Circuit { path, ladder } = self.circuit;
        Muf::new(path, ladder, self.top_mode(), (self.corrections)(1.0).ln_fof2)
    }

    pub fn assess(&self, frequency_mhz: f64) -> Assessment {
        self.assess_with(frequency_mhz, &GroundWave::new(self.stations, frequency_mhz))
    }

    /// The same, with a ground wave of that frequency whose tables many paths can share.
    pub fn assess_with(&self, frequency_mhz: f64, ground_wave: &GroundWave<'_>) -> Assessment {
        let Self { circuit: Circuit { path, ladder }, stations, modes, calibration, .. } = *self;
        let correction = (self.corrections)(frequency_mhz);
        let carrier = Carrier::new(path, stations, modes, calibration, frequency_mhz, correction);
        let month = Month::new(&carrier, ladder);

        let field_dbuvm = FIELD_AT_1_KM_DBUVM + decibels(stations.power_w / 1000.0);
        let received_dbw = field_dbuvm + APERTURE_DB - 20.0 * frequency_mhz.log10();
        let steady = self.along_ground(ground_wave).map(|(ground, mechanism)| {
            let field = ratio(ground.field_dbuvm - field_dbuvm);
            (Power { field, received: ratio(ground.received_dbw - received_dbw) }, mechanism)
        });
        let noise = self.noise.at(frequency_mhz);
        let noise_sum = noise.power_sum();
        let noise_dbw_hz = noise_sum.median_db + THERMAL_NOISE_DBW_HZ - correction.rx_db;
        let unit = SignalLevel {
            field_dbuvm: field_dbuvm + correction.tx_db,
            snr_dbhz: received_dbw + correction.tx_db - noise_dbw_hz,
        };
        let snr = SnrDistribution::new(
            &month,
            correction.sky_db,
            steady.map(|(power, mechanism)| Steady { received: power.received, mechanism }),
            auroral_spread(path, calibration),
            unit.snr_dbhz,
            Variability::new(noise_sum.lower_db, noise_sum.upper_db, path.kp),
        );
        let (line_of_sight, sky_gain) = (path.line_of_sight, ratio(correction.sky_db));
        Assessment { snr, noise, noise_dbw_hz, month, steady, line_of_sight, sky_gain, unit }
    }

    /// The ground wave between vertical antennas. Others have the direct wave, unless a raised end
    /// gives them a line of sight, which is a mode of its own.
    fn along_ground(&self, wave: &GroundWave<'_>) -> Option<(GroundReception, Mechanism)> {
        let path = &self.circuit.path;
        let (frame, distance_km) = (&path.circle.frame, path.distance_km);
        if path.limits.end_heights_km.iter().any(|&km| km > HIGHEST_GROUND_WAVE_END_KM) {
            None
        } else if wave.is_vertical() {
            Some((
                wave.reception(frame.origin, frame.bearing_deg, distance_km)?,
                Mechanism::GroundWave,
            ))
        } else if path.line_of_sight.is_none() {
            Some((wave.direct(path.bearings_deg(), distance_km)?, Mechanism::Direct))
        } else {
            None
        }
    }

    pub fn reliability(&self, assessment: &Assessment) -> f64 {
        assessment.snr.reliability(self.stations.requirement.snr_dbhz)
    }

    pub fn mechanism(&self, assessment: &Assessment) -> Option<Mechanism> {
        assessment.snr.mechanism(self.stations.requirement.snr_dbhz)
    }
}

impl Assessment {
    fn level(&self, power: Power) -> SignalLevel {
        SignalLevel {
            field_dbuvm: self.unit.field_dbuvm + decibels(power.field).max(NO_SIGNAL_DB),
            snr_dbhz: self.unit.snr_dbhz + decibels(power.received).max(NO_SIGNAL_DB),
        }
    }

    fn steady_power(&self) -> Power {
        self.steady.map(|(power, _)| power).unwrap_or_default()
    }

    /// The best estimate of a measured monthly median, which is itself uncertain: the mean of the
    /// power's eighth root. That is close to the mean in decibels, but days without any signal count
    /// for a finite loss: 4 dB if they are a tenth of the month, and 24 dB if they are half.
    pub fn field_dbuvm(&self) -> f64 {
        let mut root = 0.0;
        self.month
            .for_each(|days| root += days.weight * days.signal.power.field.sqrt().sqrt().sqrt());
        let field = root.powi(8) * self.sky_gain + self.steady_power().field;
        self.level(Power { field, received: 0.0 }).field_dbuvm
    }

    /// The median power out of the receiving antenna.
    pub fn received_dbw(&self) -> f64 {
        self.snr.signal_median_dbhz() + self.noise_dbw_hz
    }

    /// Whether rays bring most of the power on the median day.
    pub fn is_from_rays(&self) -> bool {
        let Day { e_rays, f_rays, duct, scatter, direct } = self.month.median_day;
        (e_rays + f_rays + direct).power.field
            > (duct + scatter).power.field + self.steady_power().field / self.sky_gain
    }

    /// The mean take-off angle of the rays, if any arrive on any day.
    pub fn elevation_deg(&self) -> Option<f64> {
        let Day { e_rays, f_rays, direct, .. } = self.month.median_day;
        match self.line_of_sight {
            Some(line) if direct.power.field > (e_rays + f_rays).power.field => {
                Some(line.launch_elevation_deg())
            }
            _ => self.month.elevation.map(ElevationIndex::degrees),
        }
    }

    /// The best hops off sporadic E, the chance that it is dense enough by the secant law, and the level then.
    pub fn sporadic(&self) -> Option<(Mirror, f64, SignalLevel)> {
        let each = self.month.sporadic_hops.iter().map(|hops| (hops, hops.by_secant_law()));
        let mean = |(chance, signal): &(f64, Signal)| chance * signal.power.received;
        let (hops, (chance, signal)) = each.max_by(|a, b| mean(&a.1).total_cmp(&mean(&b.1)))?;
        (chance >= LEAST_SPORADIC_PROBABILITY)
            .then(|| (hops.mirror, chance, self.level(signal.power * self.sky_gain)))
    }

    /// The ground wave, where it matters beside this SNR of the sky wave or of the signal's needs.
    pub fn ground_wave(&self, rival_dbhz: f64) -> Option<SignalLevel> {
        let (power, _) =
            self.steady.filter(|&(_, mechanism)| mechanism == Mechanism::GroundWave)?;
        Some(self.level(power)).filter(|level| level.snr_dbhz > rival_dbhz - GROUND_WAVE_SHOWN_DB)
    }
}
