//! The flags that the server and the other subcommands share.

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, value_parser};

use crate::environment::Config;
use crate::environment::Resources;
use crate::input::Limits;
use crate::{Error, ErrorKind, Result};

#[derive(Args)]
#[command(next_help_heading = "Resources", about = None, long_about = None)]
pub struct Settings {
    /// The folder that holds usudb/ and cglalo.dat [default: where `hfray data install` puts them]
    #[arg(long, env = "HFRAY_HLISM_DIR", value_name = "DIR")]
    hlism_dir: Option<PathBuf>,

    /// A CelesTrak, GFZ, apf107 or SWPC file of indices, for requests without f107 or kp; repeat it to merge several
    #[arg(
        long,
        env = "HFRAY_SPACE_WEATHER",
        hide_env_values = true,
        value_name = "FILE-OR-URL",
        value_delimiter = ','
    )]
    space_weather: Vec<String>,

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
            // A variable that is set but empty names no source.
            space_weather: self
                .space_weather
                .iter()
                .map(|s| s.trim().to_owned())
                .filter(|s| !s.is_empty())
                .collect(),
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
