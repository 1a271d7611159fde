//! The backscatter endpoint, and how its answer is put into each format.

use super::{Call, Format, Operation, Output};
use crate::predict::{BackscatterRequest, BackscatterResponse, CommonFields};
use crate::{Result, export, plot};

impl Operation for BackscatterRequest {
    const NAME: &str = "backscatter";
    const SUMMARY: &str = "Give a radar's echoes from land and sea, by range, frequency and time";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv];
    const NEEDS: &[&[&str]] = &[&["tx", "azimuth_deg"], &["tx", "rx"], &["environment_id"]];
    const EXAMPLE: &str = r#"{"tx": {"lat": -23.5, "lon": 133.7}, "azimuth_deg": 325, "time": "2024-03-20T09:00:00Z",
        "f107": 110, "kp": 2, "frequency_mhz": {"from": 5, "to": 40, "step": 0.5}, "power_w": 10000}"#;
    type Answer = BackscatterResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let echoes = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::backscatter(&echoes),
            Format::Csv => export::backscatter_csv(&echoes),
            _ => return Output::json(&echoes, &echoes.warnings),
        };
        Ok(Output::text(text, &echoes.warnings))
    }
}
