//! Two stations at work over a circuit: the level, the SNR and the reliability at any frequency.

use jiff::Timestamp;

use super::calibration::Calibration;
use super::circuit::Circuit;
use super::gains::{Gains, Power, decibels, ratio};
use super::month::{ModeShare, Month};
use super::reliability::{Deciles, SnrDistribution};
use super::sporadic;
use crate::math::find_root;
use crate::radio::noise::NoiseSite;
use crate::radio::station::Stations;
use crate::ray::Mode;

/// The field of 1 kW e.i.r.p. at 1 km, in dB above 1 µV/m.
pub const FIELD_AT_1_KM_DBUVM: f64 = 104.77;

/// From field strength to the power out of an isotropic antenna at 1 MHz.
pub const APERTURE_DB: f64 = -107.2;

/// kT₀ in dB(W/Hz).
const THERMAL_NOISE_DBW_HZ: f64 = -204.0;

/// What stands for no signal at all: 300 dB under free space at 1 km.
const SILENCE: Power = Power { field: 1e-30, received: 1e-30 };

/// In the monthly level, a day counts as no weaker than this share of the month's mean power. A few
/// days without any signal would otherwise drag the level down, which they cannot do to a median.
const CLOSED_DAY_SHARE: f64 = 1e-5;

/// Sporadic E that is rarer than this is left out.
const LEAST_SPORADIC_PROBABILITY: f64 = 1e-3;

/// The LUF is sought upwards from here: in long strides while the reliability is under a tenth of
/// what is required, and then in short ones.
const LOWEST_LUF_MHZ: f64 = 2.0;
const LUF_STRIDES: (f64, f64) = (1.25, 1.07);

pub struct Reception<'a> {
    pub circuit: &'a Circuit,
    pub stations: &'a Stations,
    pub modes: &'a [Mode],
    pub calibration: &'a Calibration,
    noise: NoiseSite,
}

/// A field strength and what a receiver makes of it.
#[derive(Debug, Clone, Copy)]
pub struct SignalLevel {
    pub field_dbuvm: f64,
    pub received_dbw: f64,
    pub snr_dbhz: f64,
}

/// How one frequency works over a month.
pub struct Assessment {
    /// The monthly median, of everything that arrives.
    pub level: SignalLevel,
    /// Whether rays bring most of the power on the median day.
    pub from_rays: bool,
    /// The mean take-off angle of the rays, if any arrive on any day.
    pub elevation_deg: Option<f64>,
    pub noise_db: f64,
    pub snr: SnrDistribution,
    /// The chance that sporadic E is dense enough, and the level while it reflects.
    pub sporadic: Option<(f64, SignalLevel)>,
    pub ground_wave: Option<SignalLevel>,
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
        Self { circuit, stations, modes, calibration, noise }
    }

    /// The mode that reaches the highest frequencies.
    pub fn top_mode(&self) -> Mode {
        if self.modes.contains(&Mode::Extraordinary) { Mode::Extraordinary } else { self.modes[0] }
    }

    /// How the power is shared between the modes. Each antenna has an equal say, as reciprocity demands.
    fn mode_shares(&self, frequency_mhz: f64) -> Vec<ModeShare> {
        let path = &self.circuit.path;
        let antennas = [&self.stations.tx_antenna, &self.stations.rx_antenna];
        let ordinary = antennas.iter().zip(&path.ends).map(|(antenna, end)| {
            let elevation_deg = path.field.elevation_rad.to_degrees();
            antenna
                .radiation(frequency_mhz, end.bearing_deg, elevation_deg, end.bearing_deg)
                .ordinary_share(&end.axes, end.gyro_mhz * frequency_mhz.recip())
        });
        let ordinary = ordinary.sum::<f64>() / 2.0;
        let share = |mode| match mode {
            Mode::Ordinary => ordinary,
            Mode::Extraordinary => 1.0 - ordinary,
            Mode::NoField => 1.0,
        };
        self.modes.iter().map(|&mode| ModeShare { mode, share: share(mode) }).collect()
    }

    pub fn assess(&self, frequency_mhz: f64) -> Assessment {
        let (path, calibration) = (&self.circuit.path, self.calibration);
        let gains = Gains::new(self.stations, path.bearings_deg(), frequency_mhz);
        let modes = self.mode_shares(frequency_mhz);
        let month = Month::new(self.circuit, calibration, &gains, &modes, frequency_mhz);
        let sky_factor = path.sphere_focusing() * ratio(-calibration.excess_db);

        let sporadic_chance = sporadic::probability(path, frequency_mhz);
        let sporadic = (sporadic_chance >= LEAST_SPORADIC_PROBABILITY).then(|| {
            modes.iter().fold(SILENCE, |sum, &ModeShare { mode, share }| {
                let per_mhz2 = path.field.absorption_per_mhz2(mode, frequency_mhz);
                let power = sporadic::power(path, calibration, &gains, frequency_mhz, per_mhz2);
                sum + power * (share * sky_factor)
            })
        });
        // Each share of the month, with its sky wave.
        let mut spells: Vec<(f64, Power)> = Vec::with_capacity(2 * month.days.len());
        let sporadic_share = sporadic.map_or(0.0, |_| sporadic_chance * calibration.sporadic_share);
        for day in &month.days {
            let regular = (day.rays + day.scatter) * sky_factor + SILENCE;
            spells.push((day.weight * (1.0 - sporadic_share), regular));
            spells.extend(sporadic.map(|power| (day.weight * sporadic_share, regular + power)));
        }

        let noise = self.noise.at(frequency_mhz, true);
        let noise_sum = noise.power_sum();
        let field_offset_db = FIELD_AT_1_KM_DBUVM + decibels(self.stations.power_w / 1000.0);
        let received_offset_db = field_offset_db + APERTURE_DB - 20.0 * frequency_mhz.log10();
        let snr_offset_db = received_offset_db - noise_sum.median_db - THERMAL_NOISE_DBW_HZ;
        let level = |power: Power| SignalLevel {
            field_dbuvm: field_offset_db + decibels(power.field),
            received_dbw: received_offset_db + decibels(power.received),
            snr_dbhz: snr_offset_db + decibels(power.received),
        };
        let ground = Power::default();
        let noise_deciles = Deciles { lower_db: noise_sum.lower_db, upper_db: noise_sum.upper_db };
        let mut snr = SnrDistribution::new(noise_deciles, path.kp);
        for &(weight, sky) in &spells {
            let received = sky.received + ground.received;
            snr.add(weight, snr_offset_db + decibels(received), sky.received / received);
        }

        let (sky, day) = (monthly_median(&spells), month.median_day);
        Assessment {
            level: level(sky + ground),
            from_rays: day.rays.field > day.scatter.field + ground.field / sky_factor,
            elevation_deg: month.elevation.map(|place| place.degrees()),
            noise_db: noise.total().median_db,
            snr,
            ground_wave: None,
            sporadic: sporadic.map(|power| (sporadic_chance, level(power))),
        }
    }

    pub fn reliability(&self, assessment: &Assessment) -> f64 {
        assessment.snr.reliability(self.stations.requirement.snr_dbhz)
    }

    /// The power that would give the required reliability, however great.
    pub fn required_power_w(&self, assessment: &Assessment) -> f64 {
        let Stations { power_w, requirement, required_reliability, .. } = self.stations;
        power_w * ratio(requirement.snr_dbhz - assessment.snr.reached_dbhz(*required_reliability))
    }

    /// The lowest frequency, up to `top_mhz`, that has the required reliability.
    pub fn luf_mhz(&self, top_mhz: f64) -> Option<f64> {
        let required = self.stations.required_reliability;
        let surplus = |mhz: f64| self.reliability(&self.assess(mhz)) - required;
        let mut low = (LOWEST_LUF_MHZ, surplus(LOWEST_LUF_MHZ));
        if low.1 >= 0.0 {
            return Some(low.0);
        }
        while low.0 < top_mhz {
            let stride = if low.1 < -0.9 * required { LUF_STRIDES.0 } else { LUF_STRIDES.1 };
            let high_mhz = (low.0 * stride).min(top_mhz);
            let high = (high_mhz, surplus(high_mhz));
            if high.1 >= 0.0 {
                return Some(find_root(surplus, low, high, 1e-3));
            }
            low = high;
        }
        None
    }
}

/// The median that is to be expected, given the error of the prediction: the mean in decibels.
fn monthly_median(spells: &[(f64, Power)]) -> Power {
    let mean = spells.iter().fold(Power::default(), |sum, &(weight, power)| sum + power * weight);
    let (mut ln_field, mut ln_received) = (0.0, 0.0);
    for &(weight, power) in spells {
        let power = power + mean * CLOSED_DAY_SHARE;
        ln_field += weight * power.field.ln();
        ln_received += weight * power.received.ln();
    }
    Power { field: ln_field.exp(), received: ln_received.exp() }
}
