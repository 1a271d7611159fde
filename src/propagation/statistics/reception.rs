//! Two stations at work over a circuit: the level, the SNR and the reliability at any frequency.

use jiff::Timestamp;

use super::month::{ModeShare, Month};
use super::snr::{Deciles, SnrDistribution};
use crate::math::find_root;
use crate::propagation::calibration::Calibration;
use crate::propagation::circuit::Circuit;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::modes::gains::{Gains, Power, decibels, ratio};
use crate::propagation::modes::sporadic_e;
use crate::radio::antenna::AimedAntenna;
use crate::radio::ground_wave::GroundWave;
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

/// Sporadic E that is rarer than this is left out.
const LEAST_SPORADIC_PROBABILITY: f64 = 1e-3;

/// A ground wave is shown unless it is this far under both the sky wave and what the signal needs.
const GROUND_WAVE_SHOWN_DB: f64 = 20.0;

/// An end as high as a mast still has the ground wave of the ground below it.
const HIGHEST_GROUND_WAVE_END_KM: f64 = 0.1;

/// The LUF is sought upwards from here: in long strides while the reliability is under a tenth of
/// what is required, and then in short ones.
const LOWEST_LUF_MHZ: f64 = 2.0;
const HIGHEST_LUF_MHZ: f64 = 300.0;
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
    /// Absent where it does not matter.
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
        self.assess_with(frequency_mhz, &GroundWave::new(self.stations, frequency_mhz))
    }

    /// The same, with a ground wave of that frequency whose tables many paths can share.
    pub fn assess_with(&self, frequency_mhz: f64, ground_wave: &GroundWave<'_>) -> Assessment {
        let (path, calibration) = (&self.circuit.path, self.calibration);
        let gains = Gains::new(self.stations, path.bearings_deg(), frequency_mhz);
        let modes = self.mode_shares(frequency_mhz);
        let month = Month::new(self.circuit, calibration, &gains, &modes, frequency_mhz);
        let sky_factor = path.sphere_focusing() * ratio(-calibration.excess_loss_db(frequency_mhz));

        let sporadic_chance = sporadic_e::probability(path, frequency_mhz);
        let sporadic = (sporadic_chance >= LEAST_SPORADIC_PROBABILITY).then(|| {
            modes.iter().fold(SILENCE, |sum, &ModeShare { mode, share }| {
                let per_mhz2 = path.field.absorption_per_mhz2(mode, frequency_mhz);
                let power = sporadic_e::power(path, calibration, &gains, frequency_mhz, per_mhz2);
                sum + power * (share * sky_factor)
            })
        });
        let days = month
            .days
            .iter()
            .map(|day| (day.weight, (day.rays + day.scatter) * sky_factor + day.direct + SILENCE));
        let days: Vec<(f64, Power)> = days.collect();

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
        let frame = &path.circle.frame;
        let on_ground =
            path.limits.end_heights_km.iter().all(|&km| km <= HIGHEST_GROUND_WAVE_END_KM);
        let ground = on_ground
            .then(|| ground_wave.reception(frame.origin, frame.bearing_deg, path.distance_km))
            .flatten();
        let ground = ground.map_or(Power::default(), |ground| Power {
            field: ratio(ground.field_dbuvm - field_offset_db),
            received: ratio(ground.received_dbw - received_offset_db),
        });
        let noise_deciles = Deciles { lower_db: noise_sum.lower_db, upper_db: noise_sum.upper_db };
        let mut snr = SnrDistribution::new(noise_deciles, path.kp);
        let mut add = |weight: f64, sky: Power| {
            let received = sky.received + ground.received;
            snr.add(weight, snr_offset_db + decibels(received), sky.received / received);
        };
        // Sporadic E adds to the reliability, but is too rare to move a median.
        let sporadic_share = sporadic.map_or(0.0, |_| sporadic_chance * calibration.sporadic_share);
        for &(weight, regular) in &days {
            add(weight * (1.0 - sporadic_share), regular);
            if let Some(power) = sporadic {
                add(weight * sporadic_share, regular + power);
            }
        }

        let (sky, day) = (monthly_median(&days), month.median_day);
        Assessment {
            level: level(sky + ground),
            from_rays: (day.rays * sky_factor + day.direct).field
                > (day.scatter * sky_factor + ground).field,
            elevation_deg: match path.line_of_sight {
                Some(line) if day.direct.field > day.rays.field * sky_factor => {
                    Some(line.launch_elevation_deg())
                }
                _ => month.elevation.map(ElevationIndex::degrees),
            },
            noise_db: noise.total().median_db,
            snr,
            ground_wave: Some(level(ground)).filter(|ground| {
                let rival_dbhz = level(sky).snr_dbhz.min(self.stations.requirement.snr_dbhz);
                ground.snr_dbhz > rival_dbhz - GROUND_WAVE_SHOWN_DB
            }),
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

    /// The lowest frequency that has the required reliability: up to the MUF, unless there is a line
    /// of sight.
    pub fn luf_mhz(&self, muf_mhz: f64) -> Option<f64> {
        let top_mhz = self.circuit.path.line_of_sight.map_or(muf_mhz, |_| HIGHEST_LUF_MHZ);
        let required = self.stations.required_reliability;
        let surplus = |mhz: f64| self.reliability(&self.assess(mhz)) - required;
        // A table of gains says nothing outside its band.
        let bands_mhz =
            [&self.stations.tx_antenna, &self.stations.rx_antenna].map(AimedAntenna::band_mhz);
        let lowest_mhz = bands_mhz.iter().fold(LOWEST_LUF_MHZ, |mhz, band| band.start().max(mhz));
        let top_mhz = bands_mhz.iter().fold(top_mhz, |mhz, band| band.end().min(mhz));
        let mut low = (lowest_mhz, surplus(lowest_mhz));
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

/// The best guess at the monthly median, which is itself uncertain: the mean of the power's fourth
/// root. That is close to the mean in decibels, but days without any signal count for a finite loss:
/// 2 dB if they are a tenth of the month, and 12 dB if they are half.
fn monthly_median(days: &[(f64, Power)]) -> Power {
    let mean = |of: fn(&Power) -> f64| {
        days.iter().map(|(weight, power)| weight * of(power).sqrt().sqrt()).sum::<f64>().powi(4)
    };
    Power { field: mean(|power| power.field), received: mean(|power| power.received) }
}
