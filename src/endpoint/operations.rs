//! What each JSON endpoint is called, and how its answer is put into each format.

use super::{Call, Format, Operation, Output};
use crate::predict::CommonFields;
use crate::predict::{
    ProfileRequest, ProfileResponse, SectionRequest, SectionResponse, SkyRequest, SkyResponse,
    TraceRequest, TraceResponse,
};
use crate::{Result, export, plot};

/// A request for the sample problem of Ferguson and Shellman (1991), with these fields added.
macro_rules! sample_problem {
    ($fields:literal) => {
        concat!(
            r#"{"tx": {"lat": 40, "lon": -90}, "rx": {"lat": 80, "lon": -90},
                "time": "1991-07-15T18:00:00Z", "f107": 200, "kp": 5, "by": "+", "#,
            $fields,
            "}"
        )
    };
}

impl Operation for TraceRequest {
    const NAME: &str = "trace";
    const SUMMARY: &str = "Trace a fan of rays";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::GeoJson, Format::Csv];
    const NEEDS: &[&[&str]] = &[&["tx"], &["environment_id"]];
    const EXAMPLE: &str = sample_problem!(
        r#""frequency_mhz": 12, "elevation_deg": {"from": 2, "to": 40, "step": 2}"#
    );
    type Answer = TraceResponse;

    fn run(mut self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        if matches!(call.format, Format::Svg | Format::GeoJson) {
            self.require_points()?;
        }
        let idle = if call.format == Format::Csv { self.omit_points() } else { None };
        let with_focusing = self.has_focusing();
        let (mut trace, environment) = self.answer(common, call.resources, call.job)?;
        trace.warnings.extend(idle);
        let text = match call.format {
            Format::Svg => plot::rays(&trace, &environment.section_under(&trace, call.job)?),
            Format::GeoJson => export::rays_geojson(&trace),
            Format::Csv => export::hops_csv(&trace, with_focusing),
            _ => {
                return Ok(Output { warnings: trace.warnings.clone(), bytes: trace.into_json()? });
            }
        };
        Ok(Output::text(text, &trace.warnings))
    }
}

impl Operation for ProfileRequest {
    const NAME: &str = "profile";
    const SUMMARY: &str = "Give the electron density above one place";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv];
    const EXAMPLE: &str = r#"{"at": "JN58td", "time": "2024-03-20T12:00:00Z", "f107": 150, "kp": 2,
        "height_km": {"from": 60, "to": 600, "step": 10}}"#;
    type Answer = ProfileResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let profile = self.answer(common, call.resources, call.job)?;
        match call.format {
            Format::Svg => Ok(Output::text(plot::profile(&profile), &profile.warnings)),
            Format::Csv => Ok(Output::text(export::profile_csv(&profile), &profile.warnings)),
            _ => Output::json(&profile, &profile.warnings),
        }
    }
}

impl Operation for SectionRequest {
    const NAME: &str = "section";
    const SUMMARY: &str = "Give the electron density in vertical planes through the transmitter";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv];
    const NEEDS: &[&[&str]] = &[&["tx"], &["environment_id"]];
    const EXAMPLE: &str = sample_problem!(
        r#""bearing_offset_deg": [-5, 0, 5], "range_km": {"from": 0, "to": 4400, "step": 100},
           "height_km": {"from": 100, "to": 600, "step": 10}"#
    );
    type Answer = SectionResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let cut = self.answer(common, call.resources, call.job)?;
        match call.format {
            Format::Svg => Ok(Output::text(plot::sections(&cut), &cut.warnings)),
            Format::Csv => Ok(Output::text(export::sections_csv(&cut), &cut.warnings)),
            _ => Output::json(&cut, &cut.warnings),
        }
    }
}

impl Operation for SkyRequest {
    const NAME: &str = "sky";
    const SUMMARY: &str =
        "Give the great circle, the Sun, the auroral ovals and the conditions, for a map";
    const FORMATS: &[Format] = &[Format::Json];
    const NEEDS: &[&[&str]] = &[&["tx"], &["environment_id"]];
    const EXAMPLE: &str =
        r#"{"tx": "FN30", "rx": "IO91", "time": "2024-03-20T18:00:00Z", "kp": 4}"#;
    type Answer = SkyResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let sky = Self::answer(common, call.resources, call.job)?;
        Output::json(&sky, &sky.warnings)
    }
}
