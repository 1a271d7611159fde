//! The rays that a run's cards ask for.

use super::models::Models;
use super::options::{Density, Field};
use super::values::Values;
use crate::Result;
use crate::earth::Position;
use crate::math::rounded;
use crate::ray::{Launch, Mode};

const FREQUENCY_MHZ: std::ops::RangeInclusive<f64> = 0.1..=300.0;

#[derive(Debug, Clone, Copy)]
pub struct CardSweep {
    pub first: f64,
    step: f64,
    pub count: usize,
}

impl CardSweep {
    /// Reads the first value from W`index`, and the last and the step from the two after it.
    fn read(
        w: &Values,
        index: u16,
        name: &str,
        end: impl Fn(u16) -> Result<f64>,
        step: f64,
    ) -> Result<Self> {
        let first = end(index)?;
        if step == 0.0 {
            return Ok(Self { first, step, count: 1 });
        }
        // The sweep stops at the value nearest its last; rounding must not decide a tie.
        let count = ((end(index + 1)? - first) / step + 1.5 + 1e-9).floor();
        if count < 1.0 || !step.is_finite() {
            let message = format!("({name} step) does not lead from W{index} to W{}", index + 1);
            return Err(w.invalid(index + 2, message));
        }
        Ok(Self { first, step, count: count as usize })
    }

    pub fn value(self, i: usize) -> f64 {
        rounded(self.first + self.step * i as f64, 10)
    }

    pub fn last(self) -> f64 {
        self.value(self.count - 1)
    }
}

/// The rays of a run, and the rules that end them.
#[derive(Debug, Clone)]
pub struct DeckFan {
    pub from: Position,
    pub height_km: f64,
    pub mode: Mode,
    pub frequencies_mhz: CardSweep,
    pub azimuths_deg: CardSweep,
    pub elevations_deg: CardSweep,
    pub receiver_km: f64,
    pub stop_at_penetration: bool,
    pub max_hops: u32,
    pub max_steps: u32,
    pub tolerance_km: f64,
    /// Zero for no routine lines.
    pub steps_between_lines: u32,
}

impl DeckFan {
    pub fn read(w: &Values, models: Models) -> Result<Self> {
        let top_km = if models.density == Density::Akpmodel { 1000.0 } else { 1e5 };
        let angles = |index: u16, name: &str, limit_deg: f64| {
            CardSweep::read(
                w,
                index,
                name,
                |end| w.angle_deg(end, name, limit_deg),
                w.degrees(index + 2),
            )
        };
        let frequency = |end: u16| w.within(end, "frequency in MHz", FREQUENCY_MHZ);
        let frequencies_mhz = CardSweep::read(w, 7, "frequency", frequency, w.get(9))?;
        if frequencies_mhz.count < usize::MAX
            && frequencies_mhz.last() < 0.5 * FREQUENCY_MHZ.start()
        {
            return Err(
                w.invalid(9, "(frequency step) overshoots W8 and takes the sweep under 0.05 MHz")
            );
        }
        // The answer always holds these sums; their W values shape only the listing and the raysets.
        for (index, name) in (57..).zip(["phase path", "absorption", "Doppler shift", "length"]) {
            w.whole(index, name, 0.0..=2.0)?;
        }
        w.get(72);
        Ok(Self {
            from: Position::new(
                w.angle_deg(4, "latitude", 90.0)?,
                w.angle_deg(5, "longitude", 720.0)?,
            ),
            height_km: w.within(3, "transmitter height", 0.0..=top_km)?,
            mode: match models.field {
                Field::None => Mode::NoField,
                _ if w.get(1) < 0.0 => Mode::Extraordinary,
                _ => Mode::Ordinary,
            },
            frequencies_mhz,
            azimuths_deg: angles(11, "azimuth", 720.0)?,
            elevations_deg: angles(15, "elevation", 90.0)?,
            receiver_km: w.within(20, "receiver height", 0.0..=top_km)?,
            stop_at_penetration: w.get(21) != 0.0,
            max_hops: w.whole(22, "most hops", 1.0..=100.0)?,
            max_steps: w.whole(23, "most steps in a hop", 1.0..=1e9)?,
            tolerance_km: (10.0 * w.within(42, "largest error in a step", 1e-15..=1.0)?).max(1e-6),
            steps_between_lines: w.whole(71, "steps between printed lines", 0.0..=1e9)?,
        })
    }

    /// As a float, since the product of three sweeps can overflow any integer.
    pub fn rays(&self) -> f64 {
        [self.frequencies_mhz, self.azimuths_deg, self.elevations_deg]
            .iter()
            .map(|sweep| sweep.count as f64)
            .product()
    }

    /// Each landing completes at least two of the 1975 hops, except perhaps the first.
    pub fn landings(&self) -> usize {
        self.max_hops as usize / 2 + 2
    }

    /// Frequency is the outer loop, and elevation the inner.
    pub fn launch(&self, i: usize) -> Launch {
        let (direction, elevation) = (i / self.elevations_deg.count, i % self.elevations_deg.count);
        Launch {
            from: self.from,
            height_km: self.height_km,
            frequency_mhz: self.frequencies_mhz.value(direction / self.azimuths_deg.count),
            mode: self.mode,
            azimuth_deg: self.azimuths_deg.value(direction % self.azimuths_deg.count),
            elevation_deg: self.elevations_deg.value(elevation),
            max_hops: self.landings(),
            stop_range_km: f64::INFINITY,
            tolerance_km: None,
            crossing_height_km: None,
        }
    }
}
