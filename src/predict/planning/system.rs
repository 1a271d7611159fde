//! The fields that all planning requests share: the stations, the signal and the rays to look for.

use jiff::Timestamp;

use super::{RadioFields, SystemUsed};
use crate::analytic::Analytic;
use crate::environment::{CheckedFields, CommonFields, Model, ModelChoice, Resources};
use crate::input::within;
use crate::link::circuit::Search;
use crate::math::rounded;
use crate::predict::trace::Modes;
use crate::radio::station::Stations;
use crate::ray::Mode;
use crate::warning::unused;
use crate::{Result, Warning};

/// Paths are listed down to this far under the strongest where speed matters more than a full list.
/// What is left out changes the sum by a few tenths of a decibel.
pub const QUICK_DEPTH_DB: f64 = 12.0;

/// The rays of a first fan, by which a request's cost is judged before it starts.
const RAYS_A_FAN: f64 = 34.0;

/// A planning request that has been checked.
pub struct Task {
    pub checked: CheckedFields,
    pub station: Stations,
    pub search: Search,
    /// The instant. In an analytic medium it matters only to the noise.
    pub time: Timestamp,
    /// The threads that the frequencies of one instant are shared among.
    pub threads: usize,
    pub warnings: Vec<Warning>,
}

impl RadioFields {
    /// Refuses so many fans that even their first rays are past the limit.
    pub fn check_cost(
        &self,
        fans: f64,
        field: &str,
        advice: &str,
        resources: &Resources,
    ) -> Result<()> {
        let modes = self.mode.as_ref().map_or(2, |modes| modes.0.len().min(2));
        resources
            .limits
            .check_rays(fans * modes as f64 * RAYS_A_FAN, advice)
            .map_err(|error| error.at(field))
    }

    pub fn resolve(
        mut self,
        mut common: CommonFields,
        frequencies_mhz: &[f64],
        depth_db: f64,
        resources: &Resources,
    ) -> Result<Task> {
        let station = self.stations(frequencies_mhz)?;
        if let Some(hops) = self.max_hops {
            within("max_hops", hops as f64, 1.0..=40.0)?;
        }
        let min_elevation_deg =
            within("min_elevation_deg", self.min_elevation_deg.unwrap_or(0.0), 0.0..=80.0)?;

        let is_analytic = match &common.environment_id {
            Some(id) => {
                resources.environment(id).is_ok_and(|environment| environment.fit().is_none())
            }
            None => matches!(common.ionosphere, Some(ModelChoice::Analytic(_))),
        };
        let noise_time = common.time.take_if(|_| is_analytic).map(|time| time.0);
        let checked = common.resolve(resources, None)?;
        let mut warnings = Vec::new();
        let time = checked.time().or(noise_time).unwrap_or_else(|| {
            let message = "`time` was not given, so the noise is that of 00:00 UTC on 1 January";
            warnings.push(Warning::new("time_defaulted", message));
            Timestamp::UNIX_EPOCH
        });
        if frequencies_mhz.iter().any(|mhz| !(1.6..=30.0).contains(mhz)) {
            let message = "the noise and the losses are calibrated from 1.6 to 30 MHz, and extrapolated outside";
            warnings.push(Warning::new("outside_hf", message));
        }
        if checked.model.spec.source.model() == Model::Grid {
            let message = "an uploaded grid has no drivers, so the MUF's deciles, sporadic E and the auroral loss are those of a quiet day with a flux of 100";
            warnings.push(Warning::new("drivers_defaulted", message));
        }
        let has_field = checked.model.spec.source.analytic().is_none_or(Analytic::has_field);
        let modes = modes(self.mode, has_field, &mut warnings)?;
        let search = Search { modes, max_hops: self.max_hops, min_elevation_deg, depth_db };
        Ok(Task { checked, station, search, time, threads: 1, warnings })
    }
}

/// Each mode once, so that no power is counted twice.
fn modes(asked: Option<Modes>, has_field: bool, warnings: &mut Vec<Warning>) -> Result<Vec<Mode>> {
    let Some(Modes(asked)) = asked else {
        return Ok(if has_field {
            vec![Mode::Ordinary, Mode::Extraordinary]
        } else {
            vec![Mode::NoField]
        });
    };
    let modes: Vec<Mode> = [Mode::Ordinary, Mode::Extraordinary, Mode::NoField]
        .into_iter()
        .filter(|mode| asked.contains(mode))
        .collect();
    if modes.len() > 1 && modes.contains(&Mode::NoField) {
        return Err(crate::Error::invalid(
            "mode",
            "`none` carries all the power, so it cannot go with `O` or `X`",
        ));
    }
    if !has_field && modes != [Mode::NoField] {
        warnings.push(unused("mode", "the medium has no magnetic `field`"));
        return Ok(vec![Mode::NoField]);
    }
    Ok(modes)
}

impl Task {
    pub fn system_used(&self) -> SystemUsed {
        let Stations { power_w, requirement, required_reliability, .. } = self.station;
        SystemUsed {
            power_w,
            bandwidth_hz: requirement.bandwidth_hz,
            required_snr_db: rounded(requirement.snr_db(), 2),
            required_reliability,
        }
    }
}
