//! `hfray validate`: scores the predictions on measured field strengths.

use std::path::PathBuf;

use clap::Args;

use super::settings::Settings;
use super::{print, progress, read_input};
use crate::Result;
use crate::output;
use crate::propagation::CALIBRATION;
use crate::validation::{FieldScores, TracedMeasurements, read_measurements};

#[derive(Args)]
pub struct Validate {
    /// A CSV file with the columns tx_lat, tx_lon, rx_lat, rx_lon, freq_mhz, year, month, r12, hour_ut and field_dbuvm, and optionally path and p533_dbuvm; - for standard input
    #[allow(clippy::doc_markdown, reason = "this is help text")]
    file: PathBuf,

    /// The form of the scores
    #[arg(long, value_parser = ["table", "json"], default_value = "table")]
    format: String,

    #[command(flatten)]
    settings: Settings,
}

impl Validate {
    pub fn run(self) -> Result<()> {
        let resources = self.settings.resources()?;
        let bytes = read_input(&self.file, resources.limits.max_body_bytes)?;
        resources.limits.check_body_bytes(bytes.len())?;
        let measurements = read_measurements(&bytes)?;
        let evidence = progress::shown(|job| {
            self.settings.compute(|| {
                TracedMeasurements::trace_all(measurements, &resources, job, |traced| {
                    traced.predict(&CALIBRATION)
                })
            })
        })?;
        let scores = FieldScores::new(&evidence.concat());
        print(&if self.format == "json" {
            output::to_bytes(&scores, 0)?
        } else {
            scores.to_string().into_bytes()
        })
    }
}
