//! One frequency on one path, with all that every mode needs to know of it.

use super::gains::Gains;
use super::losses::Losses;
use super::signal::{Power, Signal};
use crate::propagation::absorption::Absorption;
use crate::propagation::calibration::Calibration;
use crate::propagation::conditions::PathConditions;
use crate::propagation::correction::Correction;
use crate::propagation::lattice::bounce::BounceLosses;
use crate::propagation::lattice::launcher::{LOWEST_MHZ, SCREEN_KM};
use crate::propagation::mirror::secant;
use crate::radio::station::Stations;
use crate::ray::Mode;

/// Chosen: the height on which the absorption of a wave that passes through the D region centres.
const ABSORBING_KM: f64 = 95.0;

/// One magneto-ionic wave.
#[derive(Debug, Clone, Copy)]
pub struct Wave {
    /// Of the power.
    pub share: f64,
    /// Of the frequency that turns at the same height without the magnetic field.
    pub ln_mhz: f64,
    pub absorption: Absorption,
}

pub struct Carrier<'a> {
    pub path: &'a PathConditions,
    pub calibration: &'a Calibration,
    pub frequency_mhz: f64,
    pub correction: Correction,
    pub gains: Gains<'a>,
    pub waves: Vec<Wave>,
}

/// How a wave that is not traced passes through the lower ionosphere.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
    /// Of the D region, up or down.
    pub crossings: f64,
    pub elevation_rad: f64,
    pub bounces: usize,
}

impl<'a> Carrier<'a> {
    pub fn new(
        path: &'a PathConditions,
        stations: &'a Stations,
        modes: &[Mode],
        calibration: &'a Calibration,
        frequency_mhz: f64,
        correction: Correction,
    ) -> Self {
        let ordinary = ordinary_share(path, stations, frequency_mhz);
        let waves = modes.iter().filter_map(|&mode| {
            let equivalent_mhz = path.field.equivalent_mhz(mode, frequency_mhz);
            (equivalent_mhz >= LOWEST_MHZ).then(|| Wave {
                share: match mode {
                    Mode::Ordinary => ordinary,
                    Mode::Extraordinary => 1.0 - ordinary,
                    Mode::NoField => 1.0,
                },
                ln_mhz: equivalent_mhz.ln(),
                absorption: Absorption::new(path.field.absorption_per_mhz2(mode, frequency_mhz)),
            })
        });
        let gains = Gains::new(stations, path.bearings_deg(), frequency_mhz);
        Self { path, calibration, frequency_mhz, correction, gains, waves: waves.collect() }
    }

    /// Where the wave with the highest MUF stands on the ladder.
    pub fn ln_mhz(&self) -> f64 {
        self.waves.iter().map(|wave| wave.ln_mhz).reduce(f64::min).unwrap_or(0.0)
    }

    /// The median loss to the aurora, and that to all the disturbances together, given what a riometer
    /// would see of each along the way.
    pub fn disturbances_db(&self, wave: &Wave, riometer_db: [f64; 3]) -> (f64, f64) {
        let (modelled_db, event_db) = wave.absorption.auroral_and_event_db(riometer_db);
        let auroral_db = self.calibration.auroral_median * modelled_db;
        (auroral_db, auroral_db + event_db)
    }

    /// What is left of a power after a passage through the path's mean D region.
    pub fn after(&self, power: Power, passage: Passage) -> Signal {
        let (mean, earth_km) = (&self.path.mean, self.path.circle.earth_radius_km);
        let slant =
            |height_km| passage.crossings * secant(passage.elevation_rad, height_km, earth_km);
        let absorption_db_mhz2 = slant(ABSORBING_KM) * mean.vertical_db_mhz2;
        let riometer_db = mean.extra.times(slant(SCREEN_KM)).each_db();
        let bounce_db = BounceLosses::at(self.frequency_mhz)
            .loss_db(passage.elevation_rad.sin() as f32, mean.sea_fraction as f32);
        let waves = self.waves.iter().map(|wave| {
            let (auroral_db, disturbed_db) = self.disturbances_db(wave, riometer_db);
            let losses = Losses {
                absorption_db: absorption_db_mhz2 * wave.absorption.per_mhz2,
                e_share: 0.0,
                ground_db: passage.bounces as f64 * f64::from(bounce_db),
                disturbed_db,
            };
            Signal::new(power * (wave.share * losses.transmission(self.calibration)), auroral_db)
        });
        waves.sum()
    }
}

/// The share of the power in the ordinary wave. Each antenna has an equal say, as reciprocity demands.
fn ordinary_share(path: &PathConditions, stations: &Stations, frequency_mhz: f64) -> f64 {
    let antennas = [&stations.tx_antenna, &stations.rx_antenna];
    let shares = antennas.iter().zip(&path.ends).map(|(antenna, end)| {
        let elevation_deg = path.field.elevation_rad.to_degrees();
        antenna
            .radiation(frequency_mhz, end.bearing_deg, elevation_deg, end.bearing_deg)
            .ordinary_share(&end.axes, end.gyro_mhz * frequency_mhz.recip())
    });
    shares.sum::<f64>() / 2.0
}
