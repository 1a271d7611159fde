//! The planning endpoints, and how their answers are put into each format.

use super::{Call, Format, Operation, Output};
use crate::predict::CommonFields;
use crate::predict::{
    CoverageRequest, CoverageResponse, ForecastRequest, ForecastResponse, LinkRequest,
    LinkResponse, NetworkRequest, NetworkResponse, StationRequest, StationResponse,
};
use crate::{Error, Result, export, plot};

fn require_paths(paths: Option<bool>, format: Format) -> Result<()> {
    if format == Format::Paths && paths == Some(false) {
        return Err(Error::invalid("paths", "must be true for a table of the paths"));
    }
    Ok(())
}

impl Operation for LinkRequest {
    const NAME: &str = "link";
    const SUMMARY: &str = "Find the rays, MUF, signal and reliability of one circuit";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv, Format::Paths];
    const NEEDS: &[&[&str]] = &[&["tx", "rx"], &["environment_id"]];
    const EXAMPLE: &str = r#"{"tx": "FN30", "rx": "IO91", "time": "2024-03-20T15:00:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": [14.1, 18.1, 21.1, 24.9, 28.2], "power_w": 100, "tx_antenna": "yagi", "signal": "cw"}"#;
    type Answer = LinkResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        require_paths(self.paths, call.format)?;
        let link = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::ionogram(&link),
            Format::Csv => export::link_csv(&link),
            Format::Paths => export::link_paths_csv(&link),
            _ => return Output::json(&link, &link.warnings),
        };
        Ok(Output::text(text, &link.warnings))
    }
}

impl Operation for ForecastRequest {
    const NAME: &str = "forecast";
    const SUMMARY: &str = "Give the link for each hour of a day, with the best frequency";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv, Format::Paths];
    const NEEDS: &[&[&str]] = &[&["tx", "rx"], &["environment_id"], &["deck"]];
    const EXAMPLE: &str = r#"{"tx": "IO91", "rx": "KM17", "time": "2024-03-20T00:00:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": [3.6, 7.1, 14.1, 21.1, 28.2], "signal": "cw"}"#;
    type Answer = ForecastResponse;

    fn read(call: &Call<'_>) -> Result<(CommonFields, Self)> {
        Self::read(call.body, &call.resources.limits)
    }

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        require_paths(self.paths, call.format)?;
        let forecast = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::forecast(&forecast),
            Format::Csv => export::forecast_csv(&forecast),
            Format::Paths => export::forecast_paths_csv(&forecast),
            _ => return Output::json(&forecast, &forecast.warnings),
        };
        Ok(Output::text(text, &forecast.warnings))
    }
}

impl Operation for NetworkRequest {
    const NAME: &str = "network";
    const SUMMARY: &str = "Rank many sites: which one, on which frequency, at what hour";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::GeoJson, Format::Csv];
    const NEEDS: &[&[&str]] = &[&["tx"], &["environment_id"]];
    const EXAMPLE: &str = r#"{"tx": {"lat": 44, "lon": -20}, "time": "2024-03-20T00:00:00Z", "f107": 150, "kp": 2,
        "hours": 24, "signal": "vara", "tx_antenna": "vertical", "rx_antenna": "dipole",
        "sites": [{"name": "Falmouth", "at": "IO70", "frequency_mhz": [3.6, 7.1, 14.1]},
                  {"name": "Horta", "at": "HM58", "frequency_mhz": [7.1, 10.1]},
                  {"name": "Halifax", "at": "FN84", "frequency_mhz": [10.1, 14.1, 21.1]}]}"#;
    type Answer = NetworkResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let network = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::network(&network),
            Format::GeoJson => export::network_geojson(&network),
            Format::Csv => export::network_csv(&network),
            _ => return Output::json(&network, &network.warnings),
        };
        Ok(Output::text(text, &network.warnings))
    }
}

impl Operation for CoverageRequest {
    const NAME: &str = "coverage";
    const SUMMARY: &str = "Map signal and reliability round a transmitter";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::GeoJson, Format::Csv];
    const NEEDS: &[&[&str]] = &[&["tx"], &["environment_id"]];
    const EXAMPLE: &str = r#"{"tx": "JN58td", "time": "2024-03-20T12:00:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": 21.1, "max_range_km": 3000, "grid_deg": 3, "signal": "cw"}"#;
    type Answer = CoverageResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let coverage = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::coverage(&coverage),
            Format::GeoJson => export::coverage_geojson(&coverage),
            Format::Csv => export::coverage_csv(&coverage),
            _ => return Output::json(&coverage, &coverage.warnings),
        };
        Ok(Output::text(text, &coverage.warnings))
    }
}

impl Operation for StationRequest {
    const NAME: &str = "station";
    const SUMMARY: &str = "Say from a station's log whether its antenna is working";
    const FORMATS: &[Format] = &[Format::Json, Format::Svg, Format::Csv];
    const EXAMPLE: &str = r#"{"f107": 150, "kp": 2, "antenna": {"type": "dipole", "height_m": 10}, "power_w": 0.2,
        "reports": [
            {"time": "2024-03-20T12:00Z", "tx": "JN58", "rx": "IO91", "frequency_mhz": 14.1, "snr_db": -6},
            {"time": "2024-03-21T14:00Z", "tx": "JN58", "rx": "IN80", "frequency_mhz": 14.1, "snr_db": -12},
            {"time": "2024-03-22T20:00Z", "tx": "JN58", "rx": "JO59", "frequency_mhz": 7.04, "snr_db": -9}]}"#;
    type Answer = StationResponse;

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output> {
        let station = self.answer(common, call.resources, call.job)?;
        let text = match call.format {
            Format::Svg => plot::station(&station),
            Format::Csv => export::station_csv(&station),
            _ => return Output::json(&station, &station.warnings),
        };
        Ok(Output::text(text, &station.warnings))
    }
}
