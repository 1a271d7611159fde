//! The flags that the server and the other subcommands share.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::{Args, Command, value_parser};

use crate::environment::Config;
use crate::environment::Resources;
use crate::input::{Limits, text};
use crate::reports::ReportSources;
use crate::{Error, ErrorKind, Result};

#[derive(Args)]
#[command(next_help_heading = "Resources", about = None, long_about = None)]
pub struct Settings {
    /// The folder that holds usudb/ and cglalo.dat [default: where `hfray data install` puts them]
    #[arg(long, env = "HFRAY_HLISM_DIR", value_name = "DIR")]
    hlism_dir: Option<PathBuf>,

    /// A file of indices (CelesTrak, GFZ, apf107, SWPC) or SWPC's X-rays, protons or solar wind, for the drivers that a request leaves out; repeat it to merge several
    #[arg(long, env = "HFRAY_SPACE_WEATHER", hide_env_values = true, value_name = "FILE-OR-URL")]
    space_weather: Vec<String>,

    /// Fetch the space weather from CelesTrak and NOAA SWPC
    #[arg(long, env = "HFRAY_LIVE", value_parser = clap::builder::BoolishValueParser::new())]
    live: bool,

    /// Soundings (prop.kc2g.com's stations.json, a GIRO table or a CSV file), for requests without observations; repeat it to merge several
    #[arg(long, env = "HFRAY_IONOSONDES", hide_env_values = true, value_name = "FILE-OR-URL")]
    ionosondes: Vec<String>,

    /// Reception reports (ADIF, ALL.TXT, ALL_WSPR.TXT, WSPRnet, the Reverse Beacon Network or CSV), for planning requests without their own; repeat it to merge several
    #[allow(clippy::doc_markdown, reason = "this is help text")]
    #[arg(long, env = "HFRAY_REPORTS", hide_env_values = true, value_name = "FILE-OR-URL")]
    reports: Vec<String>,

    /// The place of the station whose log that is, if the log does not say
    #[arg(
        long,
        env = "HFRAY_REPORTS_AT",
        value_name = "PLACE",
        requires = "reports",
        allow_hyphen_values = true
    )]
    reports_at: Option<String>,

    /// That station's call sign, if the log does not say
    #[arg(
        long,
        env = "HFRAY_REPORTS_ID",
        hide_env_values = true,
        value_name = "ID",
        requires = "reports"
    )]
    reports_id: Option<String>,

    /// A site list that places the call signs in the reports
    #[arg(long, env = "HFRAY_REPORTS_SITES", value_name = "FILE", requires = "reports", value_parser = text_of_file)]
    reports_sites: Option<String>,

    /// The threads that one request computes on [default: one for each core]
    #[arg(long, env = "HFRAY_THREADS", value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// The memory for fitted ionospheres, in bytes or with KiB, MiB or GiB
    #[arg(long, env = "HFRAY_CACHE_BYTES", value_name = "SIZE", value_parser = size, default_value_t = Config::default().cache_bytes)]
    cache_bytes: usize,

    /// The largest request, after decompression
    #[arg(long, env = "HFRAY_MAX_BODY_BYTES", value_name = "SIZE", value_parser = size, default_value_t = Limits::default().max_body_bytes)]
    max_body_bytes: usize,

    /// The deepest nesting of arrays and objects in a request
    #[arg(long, env = "HFRAY_MAX_NESTING", value_name = "N", default_value_t = Limits::default().max_nesting)]
    max_nesting: usize,

    /// The most rays in one fan
    #[arg(long, env = "HFRAY_MAX_RAYS", value_name = "N", default_value_t = Limits::default().max_rays)]
    max_rays: usize,

    /// The most nodes in one fit
    #[arg(long, env = "HFRAY_MAX_GRID_NODES", value_name = "N", default_value_t = Limits::default().max_grid_nodes)]
    max_grid_nodes: usize,

    /// The most densities in an uploaded grid
    #[arg(long, env = "HFRAY_MAX_UPLOAD_VALUES", value_name = "N", default_value_t = Limits::default().max_upload_values)]
    max_upload_values: usize,

    /// The most points along rays, or values in sections, in one answer
    #[arg(long, env = "HFRAY_MAX_POINTS", value_name = "N", default_value_t = Limits::default().max_points)]
    max_points: usize,

    /// The largest answer, before compression
    #[arg(long, env = "HFRAY_MAX_RESPONSE_BYTES", value_name = "SIZE", value_parser = size, default_value_t = Limits::default().max_response_bytes)]
    max_response_bytes: usize,
}

impl Settings {
    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.map_or_else(cores, usize::from)
    }

    pub fn resources(&self) -> Result<Resources> {
        Resources::new(self.config())
    }

    pub fn config(&self) -> Config {
        let limits = Limits {
            max_body_bytes: self.max_body_bytes,
            max_nesting: self.max_nesting,
            max_rays: self.max_rays,
            max_grid_nodes: self.max_grid_nodes,
            max_upload_values: self.max_upload_values,
            max_points: self.max_points,
            max_response_bytes: self.max_response_bytes,
        };
        Config {
            cache_bytes: self.cache_bytes,
            limits,
            hlism_dir: self.hlism_dir.clone(),
            space_weather: self.space_weather.iter().flat_map(|list| locations(list)).collect(),
            live: self.live,
            ionosondes: self.ionosondes.iter().flat_map(|list| locations(list)).collect(),
            reports: ReportSources {
                locations: self.reports.iter().flat_map(|list| locations(list)).collect(),
                at: self.reports_at.clone(),
                id: self.reports_id.clone(),
                sites: self.reports_sites.clone(),
            },
            space_weather_refresh: None,
        }
    }

    /// Runs `work` on as many threads as were asked for.
    pub fn compute<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads()).build();
        let failed = |error| Error::new(ErrorKind::Internal, format!("cannot start: {error}"));
        pool.map_err(failed)?.install(work)
    }
}

/// Makes a variable that is set but blank count as unset, since Compose and Helm pass on those that
/// have no value. The API keys are the exception: a lost secret must not open the service.
pub fn ignoring_blank_variables(command: Command) -> Command {
    command.mut_subcommands(ignoring_blank_variables).mut_args(|flag| {
        let value = flag.get_env().and_then(|name| std::env::var(name).ok());
        let is_blank = value.is_some_and(|value| value.trim().is_empty());
        let is_secret = flag.get_id().as_str().starts_with("api_keys");
        if is_blank && !is_secret { flag.env(None) } else { flag }
    })
}

/// Splits a list of files and URLs at its commas. A URL may have commas of its own, so it ends only
/// at one that is followed by a blank, another URL or a file that exists.
fn locations(list: &str) -> Vec<String> {
    if Path::new(list).is_file() {
        return vec![list.to_owned()];
    }
    let mut locations: Vec<String> = Vec::new();
    for piece in list.trim().trim_end_matches(',').split(',') {
        let is_new = piece.starts_with(char::is_whitespace)
            || piece.split_once("://").is_some_and(|(s, _)| s.chars().all(char::is_alphabetic))
            || Path::new(piece.trim()).is_file();
        match locations.last_mut() {
            Some(url) if url.contains("://") && !is_new => *url = format!("{url},{piece}"),
            _ => locations.push(piece.to_owned()),
        }
    }
    locations.iter().map(|piece| piece.trim().to_owned()).filter(|s| !s.is_empty()).collect()
}

fn text_of_file(path: &str) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|cause| cause.to_string())?;
    Ok(text::decode(&bytes).map_err(|error| error.message)?.into_owned())
}

fn size(text: &str) -> Result<usize, String> {
    let text = text.trim().to_ascii_lowercase();
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let scale = match unit.trim().trim_end_matches('b') {
        "" => Some(1),
        "k" => Some(1_000),
        "m" => Some(1_000_000),
        "g" => Some(1_000_000_000),
        "ki" => Some(1 << 10),
        "mi" => Some(1 << 20),
        "gi" => Some(1 << 30),
        _ => None,
    };
    let bytes = scale.and_then(|scale| digits.parse::<usize>().ok()?.checked_mul(scale));
    bytes.ok_or_else(|| "expected a whole size such as 500000, 64MiB or 1GB".into())
}

#[cfg(test)]
mod tests {
    use super::locations;

    #[test]
    fn a_comma_splits_a_list_but_not_a_url() {
        let url = "http://localhost/get?chars=foF2,MUF(D),,hmF2&at=1,2";
        assert_eq!(locations(url), [url]);
        let list = ["a.csv", "b.csv", url, url, "Cargo.toml"];
        assert_eq!(locations(&list.join(",")), list);
        assert_eq!(locations(&format!(" {url}, absent.csv,")), [url, "absent.csv"]);
        assert!(locations(" ").is_empty());
    }
}
