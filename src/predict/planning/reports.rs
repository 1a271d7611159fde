//! Takes in a request's reception reports, or the server's, and says what came of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use crate::environment::{EnvironmentSpec, Resources, Weighed};
use crate::input::quoted;
use crate::job::Job;
use crate::learning::{self, Learnt, NamedStation, Role, Trials};
use crate::math::rounded;
use crate::predict::{BandLearnt, RejectedReports, ReportsUsed, StationLearnt};
use crate::propagation::{Correction, GreatCircle};
use crate::radio::station::Stations;
use crate::reports::{self, MOST_REPORTS, ReportsField, ReportsRead, StationId, too_many};
use crate::warning::unused;
use crate::{Result, Warning};

/// Reports further than this from the request's time say little of its sky.
const NEAR: SignedDuration = SignedDuration::from_hours(8 * 24);

/// The smoothed flux changes by some 10 % in this time.
const FLUX_HOLDS: SignedDuration = SignedDuration::from_hours(120 * 24);

/// The fields of a planning request about reports.
#[derive(Debug, Clone, Default)]
pub struct ReportChoice {
    pub reports: Option<ReportsField>,
    /// Of the transmitter and of the receiver.
    pub ids: [Option<StationId>; 2],
}

/// Reports that have been read and merged.
pub struct Intake {
    pub trials: Arc<Trials>,
    digest: String,
    /// The rows that gave no trial, by reason.
    rejected: BTreeMap<String, usize>,
    pub warnings: Vec<Warning>,
}

impl Weighed for Intake {
    fn size_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.trials.all[..])
    }
}

impl Intake {
    /// The request's own reports, or without any the server's. None if there are none.
    pub fn of(
        field: Option<&ReportsField>,
        resources: &Resources,
        job: &Job,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Arc<Self>>> {
        let kept = |digest: &str, merge: &dyn Fn() -> Result<Self>| {
            resources.cache.get_or_compute(digest, job, merge).map(|kept| kept.0)
        };
        let intake = if let Some(field) = field {
            let merge =
                |digest: &str, read: &ReportsRead| Self::merge(digest, &[("`reports`", read)], job);
            if let Some(digest) = field.text_digest() {
                kept(&digest, &|| merge(&digest, &field.read()?))?
            } else {
                let read = field.read()?;
                let digest = reports::digest(&read.reports);
                kept(&digest, &|| merge(&digest, &read))?
            }
        } else {
            let (sources, mut reads, mut digest) =
                (resources.reports.snapshot(), Vec::new(), String::new());
            for (name, held) in &sources {
                let Some(held) = held else {
                    warnings.push(Warning::new(
                        "reports_unread",
                        format!("{name} could not be read yet, so its reports are not used"),
                    ));
                    continue;
                };
                if held.dropped > 0 {
                    let message = format!(
                        "the {} oldest reports of {name} were dropped, to keep within {MOST_REPORTS}",
                        held.dropped
                    );
                    warnings.push(Warning::new("reports_rejected", message));
                }
                reads.push((*name, &held.read));
                digest.extend([&held.digest, *name]);
            }
            if reads.is_empty() {
                return Ok(None);
            }
            kept(&digest, &|| Self::merge(&digest, &reads, job))?
        };
        warnings.extend_from_slice(&intake.warnings);
        Ok(Some(intake).filter(|intake| intake.trials.used > 0 || !intake.rejected.is_empty()))
    }

    /// Each reading comes with the name of its source.
    fn merge(digest: &str, reads: &[(&str, &ReportsRead)], job: &Job) -> Result<Self> {
        let count = reads.iter().map(|(_, read)| read.reports.len()).sum();
        if count > MOST_REPORTS {
            return Err(too_many(count).at("reports"));
        }
        let trials = Trials::new(reads.iter().flat_map(|(_, read)| &read.reports), job)?;
        let mut warnings: Vec<Warning> =
            reads.iter().flat_map(|(name, read)| read.warnings(name)).collect();
        let mut rejected = BTreeMap::new();
        for loss in reads.iter().flat_map(|(_, read)| &read.account.rows) {
            *rejected.entry(loss.reason.to_string()).or_default() += loss.count;
        }
        for (&reason, &count) in &trials.left_out {
            rejected.insert(reason.to_owned(), count);
            warnings.push(Warning::new(
                "reports_rejected",
                format!("{count} of the reports were left out: {reason}"),
            ));
        }
        Ok(Self { trials: Arc::new(trials), digest: digest.into(), rejected, warnings })
    }

    /// What an answer says of them, without any station.
    pub fn used(&self) -> ReportsUsed {
        let trials = &self.trials;
        let reasons = self
            .rejected
            .iter()
            .map(|(reason, &count)| RejectedReports { reason: reason.clone(), count });
        ReportsUsed {
            used: trials.used,
            path_hours: trials.all.len(),
            rejected_count: self.rejected.values().sum(),
            rejected: reasons.collect(),
            stations: Vec::new(),
        }
    }

    /// Says so if a flux that the request gave is taken for reports of quite another time.
    pub fn flux_warning(&self, spec: &EnvironmentSpec) -> Option<Warning> {
        let ends = [self.trials.all.first()?, self.trials.all.last()?];
        let is_far = ends.iter().any(|trial| {
            spec.time().is_some_and(|time| time.duration_since(trial.time).abs() > FLUX_HOLDS)
        });
        let message = "some reports are months from `time`, yet are compared under its solar flux; leave the flux out, \
                       and start hfray with --space-weather or --live";
        (is_far && spec.lookup.as_ref().is_none_or(|lookup| !lookup.wanted.flux))
            .then(|| Warning::new("reports_flux_held", message))
    }
}

/// What a request learns from reports.
pub struct Learning {
    learnt: Arc<Learnt>,
    named: [Option<NamedStation>; 2],
    pub used: ReportsUsed,
}

impl ReportChoice {
    /// None if there are no reports, or the model takes none.
    pub fn resolve(
        &self,
        spec: &EnvironmentSpec,
        stations: &Stations,
        resources: &Resources,
        job: &Job,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Learning>> {
        let ids = [(Role::Tx, "tx_id"), (Role::Rx, "rx_id")]
            .map(|(role, field)| Some((role, field, &self.ids[role as usize].as_ref()?.0)));
        let intake =
            if spec.model.takes_nowcast() {
                Intake::of(self.reports.as_ref(), resources, job, warnings)?
            } else {
                warnings.extend(self.reports.as_ref().map(|_| {
                    unused("reports", "they act only in the `global` and `blended` models")
                }));
                None
            };
        let Some(intake) = intake else {
            warnings.extend(
                ids.iter().flatten().map(|(_, field, _)| unused(field, "no reports are used")),
            );
            return Ok(None);
        };
        let learnt = learning::learn(&intake.trials, &intake.digest, spec, &resources.cache, job)?;
        let named = ids.map(|id| {
            let (role, field, id) = id?;
            let station = learnt.station(id, role, stations);
            if station.is_none() {
                let verb = if role == Role::Tx { "sends" } else { "receives" };
                warnings
                    .push(unused(field, &format!("{} {verb} in none of the reports", quoted(id))));
            }
            station
        });
        let is_near =
            |time: Timestamp| spec.time().is_some_and(|now| now.duration_since(time).abs() <= NEAR);
        if named.iter().any(Option::is_some) {
            warnings.extend(intake.flux_warning(spec));
        } else if !intake.trials.all.iter().any(|trial| is_near(trial.time)) {
            let message = "no report lies within 8 days of `time`, so they tell only of their stations: name one by `tx_id` or `rx_id`";
            warnings.push(Warning::new("reports_far", message));
        }
        let used = ReportsUsed {
            stations: named.iter().flatten().map(described).collect(),
            ..intake.used()
        };
        Ok(Some(Learning { learnt, named, used }))
    }
}

fn described(station: &NamedStation) -> StationLearnt {
    let spots: usize = station.bands.iter().map(|band| band.spots).sum();
    let bands = station.bands.iter().map(|band| BandLearnt {
        frequency_mhz: rounded(band.frequency_mhz, 2),
        spots: band.spots,
        offset_db: rounded(band.offset_db(), 1),
    });
    let mean_db =
        station.bands.iter().map(|band| band.offset_db() * band.trials as f64).sum::<f64>()
            / station.bands.iter().map(|band| band.trials as f64).sum::<f64>();
    StationLearnt {
        id: station.id.clone(),
        role: station.role,
        spots,
        offset_db: rounded(mean_db, 1),
        bands: bands.collect(),
    }
}

impl Learning {
    /// The correction on a path at each frequency in MHz.
    pub fn on_path(
        &self,
        path: (GreatCircle, f64),
        time: Timestamp,
    ) -> impl Fn(f64) -> Correction + Sync + use<'_> {
        self.learnt.on_path(path, time, self.named.each_ref().map(Option::as_ref))
    }
}
