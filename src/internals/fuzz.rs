//! An entry to each parser for the fuzzer, which takes a panic as a finding.

use std::sync::{Arc, LazyLock};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::Timestamp;
use serde_json::json;

use crate::earth::Position;
use crate::endpoint::{Call, ENDPOINTS};
use crate::input::Place;
use crate::input::site_list::SiteList;
use crate::ionosphere::grid::{Grid, Upload};
use crate::ionosphere::{Ionosphere, hlism};
use crate::job::Job;
use crate::space_weather::{self, Snapshot};
use crate::{Config, ErrorKind, Limits, Predictor, Result};

/// Reads any bytes.
pub type Parser = fn(&[u8]);

/// Each parser, by name.
pub const PARSERS: &[(&str, Parser)] = &[
    ("request", request),
    ("deck", deck),
    ("grid_json", grid_json),
    ("netcdf", netcdf),
    ("space_weather", space_weather),
    ("soundings", soundings),
    ("hlism", hlism),
    ("measurements", measurements),
    ("antenna_file", antenna_file),
    ("site_list", site_list),
    ("place", place),
];

/// Small limits keep each run short.
const MAX_VALUES: usize = 2000;

static PREDICTOR: LazyLock<Predictor> = LazyLock::new(|| {
    let limits = Limits {
        max_rays: MAX_VALUES,
        max_points: MAX_VALUES,
        max_upload_values: MAX_VALUES,
        ..Limits::default()
    };
    Predictor::new(Config { limits, ..Config::default() }).expect("a sound HLISM database, or none")
});

/// The job is cancelled beforehand, so each call reads and checks its input but fits and traces nothing.
fn request(body: &[u8]) {
    let job = &Job::default();
    job.cancel();
    for endpoint in ENDPOINTS.iter().filter(|endpoint| endpoint.name != "deck") {
        let format = endpoint.formats[0];
        expect_no_fault(endpoint.call(&Call {
            resources: &PREDICTOR.resources,
            body,
            format,
            options: &[],
            job,
        }));
    }
}

fn measurements(bytes: &[u8]) {
    expect_no_fault(crate::validation::read_measurements(bytes));
}

/// A file that is accepted must give a possible gain in every direction.
fn antenna_file(bytes: &[u8]) {
    use crate::radio::antenna::file::{Content, read};
    let Ok(Content::Table(pattern)) = read(bytes).map(|file| file.content) else { return };
    for (mhz, azimuth_deg, elevation_deg) in
        [(0.1, 0.0, 0.0), (14.1, -200.5, 12.3), (300.0, 360.0, 90.0)]
    {
        let gain_dbi = pattern.gain_dbi(mhz, azimuth_deg, elevation_deg);
        assert!(gain_dbi < 40.001, "{gain_dbi} dBi");
    }
}

fn site_list(bytes: &[u8]) {
    let list = SiteList::read(bytes);
    for site in list.iter().flat_map(|list| &list.sites) {
        expect_on_earth(site.position);
        assert!(site.frequencies_mhz.iter().all(|mhz| (0.1..=300.0).contains(mhz)), "{site:?}");
    }
    expect_no_fault(list);
}

/// The text is tried as a whole place, and as each of its coordinates.
fn place(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for form in [json!(text), json!({"lat": text, "lon": 0}), json!({"lat": 0, "lon": text})] {
        if let Ok(Place { position, .. }) = serde_json::from_value(form) {
            expect_on_earth(position);
        }
    }
}

fn expect_on_earth(at: Position) {
    assert!(at.lat_deg.abs() <= 90.0 && at.lon_deg.abs() <= 180.0, "{at:?}");
}

fn deck(bytes: &[u8]) {
    expect_no_fault(crate::deck::check(bytes, &PREDICTOR.resources));
}

/// An input may be refused, but not with what a client sees as a 500.
fn expect_no_fault<T>(outcome: Result<T>) {
    if let Err(error) = outcome {
        assert_ne!(error.kind, ErrorKind::Internal, "{error}");
    }
}

fn grid_json(bytes: &[u8]) {
    if let Ok(upload) = serde_json::from_slice(bytes) {
        sample(&upload);
    }
}

fn netcdf(bytes: &[u8]) {
    sample(&Upload { netcdf: Some(STANDARD.encode(bytes)), ..Upload::default() });
}

/// A grid that is accepted must give sound columns everywhere.
fn sample(upload: &Upload) {
    let Ok(grid) = Grid::read(upload, MAX_VALUES) else { return };
    let model = Arc::new(grid).at(Timestamp::UNIX_EPOCH);
    let sampler = model.sampler(&[0.0, 95.0, 280.0, 2000.0]);
    let places =
        [(47.0, 3.0), (90.0, 0.0), (-20.0, -180.0)].map(|(lat, lon)| Position::new(lat, lon));
    for at in places {
        let (mut ne_cm3, mut collisions_per_s) = ([0.0; 4], [0.0; 4]);
        sampler.column(at, &mut ne_cm3, &mut collisions_per_s);
        let peaks = model.peaks(at);
        let mut all =
            [ne_cm3, collisions_per_s].into_iter().flatten().chain([peaks.fof2_mhz, peaks.foe_mhz]);
        assert!(all.all(|value| value > 0.0 && value < 1e15), "{ne_cm3:?} and {peaks:?} at {at:?}");
        assert!(model.margin_km(at).is_none_or(f64::is_finite));
    }
    model.warnings(&places);
}

fn space_weather(bytes: &[u8]) {
    let Ok(table) = space_weather::parse(bytes) else { return };
    let days: Vec<i64> = table.flux.keys().copied().take(4).collect();
    let indices = Snapshot { read: vec![(String::new(), Arc::new(table))], ..Snapshot::default() };
    indices.coverage();
    for time in days.iter().flat_map(|day| Timestamp::from_second((day + 1) * 86_400)) {
        assert!(indices.flux(time).is_none_or(|flux| flux.value.is_finite() && flux.value > 0.0));
        assert!(indices.activity(time).is_none_or(|kp| (0.0..=9.0).contains(&kp.value.0)));
    }
}

fn soundings(bytes: &[u8]) {
    let Ok(records) = space_weather::parse_soundings(bytes) else { return };
    let Some(newest) = records.newest() else { return };
    let snapshot =
        Snapshot { read: vec![(String::new(), Arc::new(records))], ..Snapshot::default() };
    assert!(snapshot.soundings(newest, MAX_VALUES).is_some());
}

fn hlism(bytes: &[u8]) {
    hlism::read_any_form(bytes);
}
