//! The errors of a model at ionosondes, as a table or as JSON.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::ionosonde_records::{Record, Records};
use crate::Warning;
use crate::ionosphere::{F2Peak, MufDeciles};
use crate::math::rounded;

/// What a model says of one record.
pub struct Comparison {
    pub peak: F2Peak,
    /// Of foF2. An analytic medium has none.
    pub deciles: Option<MufDeciles>,
    pub had_soundings: bool,
}

/// Model less measurement, in the unit of the quantity.
#[derive(Debug, Serialize)]
pub struct Errors {
    pub count: usize,
    pub bias: f64,
    pub rms: f64,
    pub mean_absolute: f64,
}

impl Errors {
    fn new(errors: impl Iterator<Item = f64>) -> Option<Self> {
        let errors: Vec<f64> = errors.collect();
        let mean =
            |of: fn(f64) -> f64| errors.iter().map(|&e| of(e)).sum::<f64>() / errors.len() as f64;
        (!errors.is_empty()).then(|| Self {
            count: errors.len(),
            bias: rounded(mean(|error| error), 3),
            rms: rounded(mean(|error| error * error).sqrt(), 3),
            mean_absolute: rounded(mean(f64::abs), 3),
        })
    }
}

/// The scores of one station, or of all. A quantity that was not measured is null.
#[derive(Debug, Serialize)]
pub struct StationScores {
    pub fof2_mhz: Option<Errors>,
    /// The share of the measured foF2 that lies between the stated deciles. It should be 0.8.
    pub within_deciles: Option<f64>,
    pub hmf2_km: Option<Errors>,
    pub muf3000_mhz: Option<Errors>,
}

impl StationScores {
    fn new(rows: &[(&Record, &Comparison)]) -> Self {
        let rows =
            || rows.iter().map(|(record, model)| (record.observation, model.peak, model.deciles));
        let within = rows().filter_map(|(measured, peak, deciles)| {
            let (ratio, deciles) = (measured.fof2_mhz? / peak.fof2_mhz, deciles?);
            Some(f64::from((deciles.lower..=deciles.upper).contains(&ratio)))
        });
        Self {
            fof2_mhz: Errors::new(
                rows().filter_map(|(o, peak, _)| Some(peak.fof2_mhz - o.fof2_mhz?)),
            ),
            within_deciles: Errors::new(within).map(|shares| shares.bias),
            hmf2_km: Errors::new(rows().filter_map(|(o, peak, _)| Some(peak.hmf2_km - o.hmf2_km?))),
            muf3000_mhz: Errors::new(
                rows().filter_map(|(o, peak, _)| Some(peak.fof2_mhz * peak.m3000 - o.muf3000_mhz?)),
            ),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct IonosondeScores {
    pub model: &'static str,
    pub records: usize,
    /// The records for which there was a sounding to give the model. All are scored regardless.
    pub records_with_soundings: usize,
    /// The rows that have no measurement.
    pub empty_rows: usize,
    pub all: StationScores,
    pub stations: BTreeMap<String, StationScores>,
    pub warnings: Vec<Warning>,
}

impl IonosondeScores {
    /// There is a comparison for each record.
    pub(super) fn new(
        model: &'static str,
        table: &Records,
        comparisons: &[Comparison],
        warnings: Vec<Warning>,
    ) -> Self {
        let rows: Vec<_> = table.records.iter().zip(comparisons).collect();
        let mut stations: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for &row in &rows {
            stations.entry(&row.0.station).or_default().push(row);
        }
        Self {
            model,
            records: rows.len(),
            records_with_soundings: comparisons.iter().filter(|c| c.had_soundings).count(),
            empty_rows: table.empty_rows,
            all: StationScores::new(&rows),
            stations: stations
                .into_iter()
                .map(|(name, rows)| (name.into(), StationScores::new(&rows)))
                .collect(),
            warnings,
        }
    }

    /// Writes nothing if no record has the quantity.
    fn write_quantity(
        &self,
        f: &mut fmt::Formatter<'_>,
        title: &str,
        pick: fn(&StationScores) -> (Option<&Errors>, Option<f64>),
    ) -> fmt::Result {
        let (Some(_), within) = pick(&self.all) else { return Ok(()) };
        let last = within.map_or("", |_| "  within deciles");
        writeln!(f, "\n{title:<16}{:>8}{:>9}{:>9}{:>9}{last}", "count", "bias", "RMS", "MAE")?;
        let stations = self.stations.iter().map(|(name, scores)| (name.as_str(), scores));
        for (name, scores) in stations.chain([("all", &self.all)]) {
            if let (Some(Errors { count, bias, rms, mean_absolute }), within) = pick(scores) {
                let within =
                    within.map(|share| format!("{:>14.1} %", 100.0 * share)).unwrap_or_default();
                writeln!(
                    f,
                    "{name:<16}{count:>8}{bias:>+9.3}{rms:>9.3}{mean_absolute:>9.3}{within}"
                )?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for IonosondeScores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Model `{}` less measurement: {} records, {} of them predicted from soundings; {} rows \
             had no measurement",
            self.model, self.records, self.records_with_soundings, self.empty_rows
        )?;
        self.write_quantity(f, "foF2, MHz", |s| (s.fof2_mhz.as_ref(), s.within_deciles))?;
        self.write_quantity(f, "hmF2, km", |s| (s.hmf2_km.as_ref(), None))?;
        self.write_quantity(f, "MUF(3000), MHz", |s| (s.muf3000_mhz.as_ref(), None))?;
        self.warnings.iter().try_for_each(|warning| writeln!(f, "\nWarning: {}", warning.message))
    }
}
