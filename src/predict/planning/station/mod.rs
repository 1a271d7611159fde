//! A station's own report: how its log compares with the prediction.

mod answer;
mod verdict;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use utoipa::ToSchema;

use super::reports::Intake;
use crate::earth::{COMPASS_POINTS, Place};
use crate::environment::{EnvironmentSpec, Resources};
use crate::input::{Time, within};
use crate::job::Job;
use crate::learning::{
    self, Comparison, Offset, OwnTrial, Role, StationKey, Trials, USUAL_POWER_W, key_of_id,
};
use crate::math::rounded;
use crate::predict::{CommonFields, EnvironmentUsed};
use crate::radio::request::{Antenna, NoiseChoice};
use crate::radio::station::Stations;
use crate::reports::{POWER_W, Report, ReportsField, StationId};
use crate::warning::unused;
use crate::{Error, Result, Warning};
pub use answer::{StationOffset, StationResponse, Verdict};

const ROLES: [Role; 2] = [Role::Tx, Role::Rx];

/// A request for how a station does against the prediction. The places and times are those of its log.
#[derive(Debug, Deserialize, ToSchema)]
pub struct StationRequest {
    /// The log. The default is the reports that hfray was started with.
    reports: Option<ReportsField>,
    /// The station's call sign, as in the log. The default is the station that is in most reports.
    #[schema(value_type = Option<String>)]
    id: Option<StationId>,
    /// The antenna that it is believed to have, for sending and receiving; isotropic by default.
    antenna: Option<Antenna>,
    /// The man-made noise that it is believed to have; residential by default.
    noise: Option<NoiseChoice>,
    /// Its power, for the reports that state none.
    #[schema(minimum = 0.000001, maximum = 10_000_000, default = 50)]
    power_w: Option<f64>,
}

impl StationRequest {
    pub fn answer(
        mut self,
        common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<StationResponse> {
        let mut warnings = Vec::new();
        let intake = Intake::of(self.reports.as_ref(), resources, job, &mut warnings)?;
        let intake = intake.ok_or_else(|| {
            let message = "is required, with at least one report: send the text of a log, or run hfray with --reports FILE";
            Error::invalid("reports", message)
        })?;
        let key = self.id.as_ref().map(|id| key_of_id(&id.0)).or_else(|| busiest(&intake.trials));
        let Some(key) = key else {
            let reasons: Vec<_> =
                intake.used().rejected.into_iter().map(|all| all.reason).collect();
            return Err(Error::invalid(
                "reports",
                format!("none is usable: {}", reasons.join("; ")),
            ));
        };
        let trials = self.own_trials(&intake.trials, key, &mut warnings)?;
        let spec = settle(common, &trials[trials.len() - 1], resources, job, &mut warnings)?;
        warnings.extend(intake.flux_warning(&spec));
        let stations = self.stations(&trials, &mut warnings)?;
        let (comparisons, on_drivers) = learning::compare(&trials, &stations, &spec, job)?;
        for warning in on_drivers {
            if warnings.iter().all(|earlier| earlier.code != warning.code) {
                warnings.push(warning);
            }
        }
        let mut offsets = Vec::new();
        for role in ROLES {
            let own = trials.iter().zip(&comparisons).filter(|(trial, _)| trial.0 == role);
            offsets.extend(rows(role, &own.map(|(_, one)| one).collect::<Vec<_>>(), job)?);
        }
        let (verdict, summary) = verdict::summary(&offsets);
        Ok(StationResponse {
            environment: EnvironmentUsed { reports: Some(intake.used()), ..spec.used() },
            id: self.name(key, resources)?,
            summary,
            verdict,
            usual_offset_db: verdict::USUAL_OFFSET_DB,
            offsets,
            warnings,
        })
    }

    /// The station's trials that have an SNR, with its power filled in. There is at least one.
    fn own_trials(
        &self,
        trials: &Trials,
        key: StationKey,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<OwnTrial>> {
        let heard = trials.all.iter().filter(|trial| trial.spots > 0);
        let own = heard.filter_map(|trial| {
            let end = [trial.tx, trial.rx].iter().position(|end| end.key == key)?;
            Some((ROLES[end], *trial))
        });
        let (mut own, bare): (Vec<_>, Vec<_>) = own.partition(|(_, trial)| trial.snr_db.is_some());
        let bare_spots: usize = bare.iter().map(|(_, trial)| trial.spots as usize).sum();
        if own.is_empty() && bare.is_empty() {
            let message = "is in none of the usable reports. If the log does not name its own station, leave this out";
            return Err(Error::invalid("id", message));
        } else if own.is_empty() {
            let message = "none of the station's reports gives an SNR in decibels, as those of FT8, WSPR and skimmers do";
            return Err(Error::invalid("reports", message));
        } else if bare_spots > 0 {
            let message = format!(
                "{bare_spots} of the station's reports give no SNR in decibels, so they are not compared"
            );
            warnings.push(Warning::new("reports_rejected", message));
        }

        let power_w = self.power_w.map(|watts| within("power_w", watts, POWER_W)).transpose()?;
        let mut is_needed = false;
        for (_, trial) in own.iter_mut().filter(|own| own.0 == Role::Tx && own.1.power_w.is_none())
        {
            (trial.power_w, is_needed) = (power_w, true);
        }
        if is_needed && power_w.is_none() {
            let message = format!(
                "`power_w` was not given, so {USUAL_POWER_W} W was used where the log states no power"
            );
            warnings.push(Warning::new("power_defaulted", message));
        } else if !is_needed && power_w.is_some() {
            warnings.push(unused("power_w", "the station sends in no report that lacks its power"));
        }
        Ok(own)
    }

    /// Both ends when the station sends, and when it receives. The other is isotropic, in residential noise.
    fn stations(
        &mut self,
        trials: &[OwnTrial],
        warnings: &mut Vec<Warning>,
    ) -> Result<[Stations; 2]> {
        let mut frequencies_mhz: Vec<_> = trials.iter().map(|own| own.1.frequency_mhz).collect();
        frequencies_mhz.sort_by(f64::total_cmp);
        frequencies_mhz.dedup();
        let antenna =
            self.antenna.take().unwrap_or_default().resolve("antenna", &frequencies_mhz)?;
        warnings.extend_from_slice(&antenna.warnings);
        if self.noise.is_some() && trials.iter().all(|own| own.0 == Role::Tx) {
            warnings.push(unused("noise", "the station receives in none of the reports"));
        }
        let (noise, usual) =
            (self.noise.unwrap_or_default().resolve("noise")?, Stations::isotropic(1.0));
        Ok([
            Stations { tx_antenna: antenna.clone(), ..usual.clone() },
            Stations { rx_antenna: antenna.receiving(), noise, ..usual },
        ])
    }

    /// The id that has this key, since trials keep only keys.
    fn name(self, key: StationKey, resources: &Resources) -> Result<Option<String>> {
        let among = |reports: &[Report]| {
            let ids = reports.iter().flat_map(|report| [&report.rx_id, &report.tx_id]).flatten();
            ids.into_iter().find(|id| key_of_id(id) == key).map(ToString::to_string)
        };
        Ok(match (self.id, self.reports) {
            (Some(id), _) => Some(id.0),
            (None, Some(field)) => among(&field.read()?.reports),
            (None, None) => {
                let sources = resources.reports.snapshot();
                sources.iter().find_map(|(_, held)| among(&held.as_ref()?.read.reports))
            }
        })
    }
}

/// The station with most spots. Of equals it is the one that receives most, as the owner of a log does.
fn busiest(trials: &Trials) -> Option<StationKey> {
    let mut counts: BTreeMap<StationKey, (u64, u64)> = BTreeMap::new();
    for trial in trials.all.iter().filter(|trial| trial.spots > 0) {
        let spots = u64::from(trial.spots);
        counts.entry(trial.tx.key).or_default().0 += spots;
        let (all, received) = counts.entry(trial.rx.key).or_default();
        (*all, *received) = (*all + spots, *received + spots);
    }
    counts.into_iter().min_by_key(|&(_, counts)| Reverse(counts)).map(|(key, _)| key)
}

/// The model, with its drivers at the station's newest trial.
fn settle(
    mut common: CommonFields,
    (_, newest): &OwnTrial,
    resources: &Resources,
    job: &Job,
    warnings: &mut Vec<Warning>,
) -> Result<EnvironmentSpec> {
    let at = newest.tx.at();
    let idle = [
        ("tx", common.tx.replace(Place::on_ground(at)).is_some()),
        ("rx", common.rx.is_some()),
        ("path", common.path.is_some()),
        ("earth", common.earth.is_some()),
        ("time", common.time.replace(Time(newest.time)).is_some()),
        ("xray_w_m2", common.xray_w_m2.take().is_some()),
        ("protons_pfu", common.protons_pfu.take().is_some()),
        ("ionosphere.waves", !common.waves().is_empty()),
        ("smoothing", common.smoothing.take().is_some()),
        ("environment_id", common.environment_id.take().is_some()),
    ];
    let reason = "each report is predicted on its own path, at its own time";
    warnings.extend(idle.iter().filter(|field| field.1).map(|field| unused(field.0, reason)));
    let spec = common.resolve_at(at, resources, job)?;
    if !spec.model.takes_nowcast() {
        let message = "must be `global` or `blended`, which hold at every place and time of a log";
        return Err(Error::invalid("ionosphere", message));
    }
    warnings.extend(spec.all_warnings());
    Ok(spec)
}

/// The offsets of one role: the whole, by band, by direction, and by both.
fn rows(role: Role, all: &[&Comparison], job: &Job) -> Result<Vec<StationOffset>> {
    let band_mhz = |band: u32| {
        let of_band = all.iter().filter(|one| one.band() == band).map(|one| one.frequency_mhz);
        rounded(of_band.clone().sum::<f64>() / of_band.count() as f64, 1)
    };
    let mut rows = Vec::new();
    for (by_band, by_direction) in [(false, false), (true, false), (false, true), (true, true)] {
        let mut parts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for &one in all {
            let part = (by_band.then(|| one.band()), by_direction.then_some(one.direction));
            parts.entry(part).or_default().push(one);
        }
        let (parts, groups): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let found = learning::offsets(&groups, job)?;
        for (((band, direction), group), offset) in parts.into_iter().zip(groups).zip(found) {
            let Offset { median_db, lower_db, upper_db } = offset;
            let [offset_db, offset_lower_db, offset_upper_db] =
                [median_db, lower_db, upper_db].map(|db| rounded(db, 1));
            rows.push(StationOffset {
                role,
                frequency_mhz: band.map(band_mhz),
                direction: direction.map(|point| COMPASS_POINTS[point].to_owned()),
                spots: group.iter().map(|one| one.spots).sum(),
                stations: group.iter().map(|one| one.other).collect::<BTreeSet<_>>().len(),
                days: group.iter().map(|one| one.day).collect::<BTreeSet<_>>().len(),
                offset_db,
                offset_lower_db,
                offset_upper_db,
                verdict: Verdict::of_interval(offset_lower_db, offset_upper_db),
            });
        }
    }
    Ok(rows)
}
