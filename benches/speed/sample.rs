//! The sample problem of Ferguson and Shellman (1991), and measures of error.

use std::path::PathBuf;
use std::sync::Arc;

use hfray::internals::{
    Blended, Database, Drivers, Fit, FitInputs, Footprint, Global, HOP_REACH_KM, Ionosphere, Job,
    Launch, Medium, Nowcast, PathFrame, Plan, Position, Ray, Settings, parameters, trace,
};
use hfray::{Config, Mode, Predictor};
use serde_json::{Value, json};

pub const DISTANCE_KM: f64 = 4447.8;

pub struct Sample {
    hlism_dir: Option<PathBuf>,
    database: Option<Database>,
    drivers: Drivers,
    pub frame: PathFrame,
}

impl Sample {
    pub fn new() -> Self {
        let hlism_dir = std::env::var_os("HFRAY_HLISM_DIR").map(PathBuf::from);
        let time = "1991-07-15T18:00:00Z".parse().unwrap();
        Self {
            database: Database::find(hlism_dir.as_deref()).unwrap(),
            hlism_dir,
            drivers: Drivers {
                time,
                f107: 200.0,
                kp: 5.0,
                ap: None,
                by_positive: Some(true),
                nowcast: Nowcast::default(),
            },
            frame: PathFrame::new(Position::new(40.0, -90.0), 0.0),
        }
    }

    pub fn model_name(&self) -> &'static str {
        if self.database.is_some() { "`blended`" } else { "`global`, since HLISM is not installed" }
    }

    /// The model that `auto` picks.
    pub fn model(&self) -> Arc<dyn Ionosphere> {
        match &self.database {
            Some(database) => Arc::new(Blended::new(database, &self.drivers).unwrap()),
            None => Arc::new(Global::new(&self.drivers, true)),
        }
    }

    /// The grid of a trace request.
    pub fn plan(&self, smoothing: Value) -> Plan {
        let mut footprint = Footprint::new(self.frame);
        footprint.cover_path(DISTANCE_KM).cover(0.0, DISTANCE_KM + HOP_REACH_KM);
        Plan::new(&footprint, &parameters(smoothing))
    }

    /// Sets up the models, samples them and fits them.
    pub fn fit(&self, smoothing: Value) -> Fit {
        let inputs = FitInputs::new(self.model(), self.drivers.time);
        Fit::new(&self.plan(smoothing), &inputs, &Job::default()).unwrap()
    }

    /// One that keeps nothing, so that every request is cold.
    pub fn cold_predictor(&self) -> Predictor {
        self.predictor(0)
    }

    pub fn predictor(&self, cache_bytes: usize) -> Predictor {
        let mut config = Config::default();
        (config.cache_bytes, config.hlism_dir) = (cache_bytes, self.hlism_dir.clone());
        Predictor::new(config).unwrap()
    }

    /// The request of the sample problem with these members added or replaced; a null takes one out.
    pub fn request(&self, mut members: Value) -> String {
        let shared = json!({"tx": {"lat": 40, "lon": -90}, "rx": {"lat": 80, "lon": -90},
                            "time": self.drivers.time, "f107": self.drivers.f107, "kp": self.drivers.kp, "by": "+"});
        for (name, value) in shared.as_object().unwrap() {
            members.as_object_mut().unwrap().entry(name).or_insert(value.clone());
        }
        members.to_string()
    }

    /// One-hop ordinary rays along the path, evenly spaced in elevation.
    pub fn launches(
        &self,
        frequency_mhz: f64,
        [low_deg, high_deg]: [f64; 2],
        count: usize,
    ) -> Vec<Launch> {
        let launch = |ray: usize| {
            let elevation_deg = low_deg + (high_deg - low_deg) * ray as f64 / (count - 1) as f64;
            Launch::new(self.frame.origin, frequency_mhz, Mode::Ordinary, 0.0, elevation_deg)
        };
        (0..count).map(launch).collect()
    }
}

pub fn fan(medium: &dyn Medium, launches: &[Launch], settings: &Settings) -> Vec<Ray> {
    trace(medium, launches, settings, &Job::default()).unwrap()
}

/// The distances between the first landings of two fans.
pub struct Misses(Vec<f64>);

impl Misses {
    pub fn between(rays: &[Ray], exact: &[Ray]) -> Self {
        let pairs = rays
            .iter()
            .zip(exact)
            .filter_map(|(ray, exact)| Some((ray.hops.first()?, exact.hops.first()?)));
        let mut misses_km: Vec<f64> =
            pairs.map(|(hop, exact)| (hop.state.position - exact.state.position).norm()).collect();
        misses_km.sort_by(f64::total_cmp);
        Self(misses_km)
    }

    pub fn percentile_km(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100]
    }
}
