//! Scores a model of the ionosphere against ionosonde records, with or without soundings to help it.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use rayon::prelude::*;

use super::ionosonde_records::{Record, Records};
use super::ionosonde_scores::{Comparison, IonosondeScores};
use crate::earth::EARTH_RADIUS_KM;
use crate::environment::{EnvironmentSpec, Resources};
use crate::input::{BySign, Kp, Time};
use crate::ionosphere::MufDeciles;
use crate::ionosphere::nowcast::{self, Departure, SAME_SITE_KM, Soundings, WINDOW};
use crate::job::Job;
use crate::math::Vec3;
use crate::predict::CommonFields;
use crate::{Error, Result, Warning};

/// Which of the other records the model is given when it predicts one.
#[derive(Debug, Clone, Copy)]
pub struct Withholding {
    /// Those of the other stations, or else those of its own.
    pub other_stations: bool,
    /// The newest that it gets is at least this old.
    pub lead: SignedDuration,
    /// The oldest is at most this much older again.
    pub history: SignedDuration,
}

/// `common` chooses the model, and the drivers for which the table has no column.
pub fn score_ionosondes(
    table: &Records,
    mut common: CommonFields,
    withholding: Option<Withholding>,
    resources: &Resources,
    job: &Job,
) -> Result<IonosondeScores> {
    let records = &table.records;
    take_drivers(&mut common, &records[0])?;
    let model = common.resolve_at(records[0].observation.at, resources, job)?;
    let name = model.used().model.name();
    if withholding.is_some() && !model.model.takes_nowcast() {
        let message = format!("must be `global` or `blended` to use soundings, not `{name}`");
        return Err(Error::invalid("model", message));
    }
    let places = records.iter().map(|record| record.observation.at.up()).collect();
    let trial = Trial { records, places, model: &model, job };
    let departures = if withholding.is_some() { trial.departures()? } else { Vec::new() };
    job.announce(records.len());
    let compare = |record: &Record| {
        job.check()?;
        job.advance(1);
        let given = withholding.map(|rule| trial.given(record, rule, &departures));
        trial.compare(record, given.as_deref())
    };
    let compared: Vec<_> = records.par_iter().map(compare).collect::<Result<_>>()?;
    let (comparisons, caveats): (Vec<_>, Vec<_>) = compared.into_iter().unzip();
    let mut warnings = model.warnings.clone();
    for caveat in caveats.into_iter().flatten() {
        if warnings.iter().all(|warning| warning.code != caveat.code) {
            warnings.push(caveat);
        }
    }
    Ok(IonosondeScores::new(name, table, &comparisons, warnings))
}

/// Sets the time, and the drivers that the table has, so that the fields can be checked.
fn take_drivers(common: &mut CommonFields, record: &Record) -> Result<()> {
    let in_table = [
        ("time", true),
        ("f107", record.f107.is_some()),
        ("kp", record.kp.is_some()),
        ("by", record.by_positive.is_some()),
        ("observations", true),
    ];
    let given = common.given();
    if let Some((field, _)) = in_table.iter().find(|(field, has)| *has && given.contains(field)) {
        return Err(Error::invalid(*field, "comes from the table, so it cannot also be given"));
    }
    common.time = Some(Time(record.observation.time));
    common.f107 = common.f107.or(record.f107);
    common.kp = common.kp.or(record.kp.map(Kp));
    common.by = common.by.or(record.by_positive.map(BySign));
    Ok(())
}

struct Trial<'a> {
    records: &'a [Record],
    /// The unit vector of each record's place.
    places: Vec<Vec3>,
    model: &'a EnvironmentSpec,
    job: &'a Job,
}

impl Trial<'_> {
    fn model_for(&self, record: &Record) -> EnvironmentSpec {
        let mut model = self.model.at_time(record.observation.time);
        if let Some(drivers) = &mut model.drivers {
            drivers.f107 = record.f107.unwrap_or(drivers.f107);
            drivers.kp = record.kp.unwrap_or(drivers.kp);
            drivers.by_positive = record.by_positive.or(drivers.by_positive);
        }
        model
    }

    /// How many records are older than a time.
    fn count_before(&self, time: Timestamp) -> usize {
        self.records.partition_point(|record| record.observation.time < time)
    }

    /// One for each record.
    fn departures(&self) -> Result<Vec<Departure>> {
        let observations: Vec<_> = self.records.iter().map(|record| record.observation).collect();
        let model_at = |time| self.model_for(&self.records[self.count_before(time)]).ionosphere();
        nowcast::departures(&observations, model_at, self.job)
    }

    fn given(&self, record: &Record, rule: Withholding, all: &[Departure]) -> Vec<Departure> {
        let (time, tick) = (record.observation.time, SignedDuration::from_nanos(1));
        let newest = time - rule.lead;
        let oldest = (newest - rule.history).max(time - WINDOW + tick);
        // By place, since a station whose name is spelt in two ways would otherwise predict itself.
        let (here, same_site) =
            (record.observation.at.up(), (SAME_SITE_KM / EARTH_RADIUS_KM).cos());
        let allowed = |&i: &usize| (self.places[i].dot(here) < same_site) == rule.other_stations;
        let span = self.count_before(oldest)..self.count_before(newest + tick);
        span.filter(allowed).map(|i| all[i]).collect()
    }

    fn compare(
        &self,
        record: &Record,
        given: Option<&[Departure]>,
    ) -> Result<(Comparison, Vec<Warning>)> {
        let mut model = self.model_for(record);
        if let Some((drivers, given)) = model.drivers.as_mut().zip(given) {
            drivers.nowcast.soundings = Some(Arc::new(Soundings::new(given, self.job)?.0));
        }
        let (at, mut warnings) = (record.observation.at, model.all_warnings());
        let densities = model.densities()?;
        warnings.extend(densities.check("station", &[at])?);
        let deciles = densities.sampled().zip(model.drivers.as_ref());
        let comparison = Comparison {
            peak: densities.f2_peak(at),
            deciles: deciles.map(|(model, drivers)| MufDeciles::of_fof2(model, drivers, at)),
            had_soundings: given.is_some_and(|given| !given.is_empty()),
        };
        Ok((comparison, warnings))
    }
}
