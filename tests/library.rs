//! The typed API, as a user of the crate sees it. It needs no Cargo feature.
#![allow(clippy::unwrap_used)]

#[rustfmt::skip]
#[path = "data/release_2/api.rs"]
mod release_2;

use std::f64::consts::{LN_2, LOG10_E};
use std::time::Duration;

use hfray::{
    Antenna, Config, Coordinates, CustomIonosphere, ErrorKind, IonosphereModel, Job, LinkResponse,
    Location, Mode, Model, NoiseEnvironment, Predictor, ProfileResponse, Request, Response,
    SignalType, Site, Timestamp,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// 2024-03-20T15:00Z.
const TIME: Timestamp = Timestamp::constant(1_710_946_800, 0);
const LIGHT_KM_PER_S: f64 = 299_792.458;

fn predictor() -> Predictor {
    Predictor::new(Config::default()).unwrap()
}

/// The JSON of a request with these fields, at `TIME` and with a flux of 150.
fn driven(mut fields: Value) -> String {
    fields["time"] = "2024-03-20T15:00Z".into();
    fields["f107"] = 150.into();
    fields.to_string()
}

fn assert_reads_back<R: Serialize + DeserializeOwned + std::fmt::Debug>(answer: &R) {
    let read: R = serde_json::from_reader(&serde_json::to_vec(answer).unwrap()[..]).unwrap();
    assert_eq!(format!("{read:?}"), format!("{answer:?}"));
}

fn assert_same<R>(typed: Request<R>, call: fn(&Predictor, String) -> hfray::Result<R>, json: Value)
where
    R: Response + Serialize + DeserializeOwned + std::fmt::Debug,
{
    let answer = predictor().run(&typed.f107(150.0)).unwrap();
    assert_eq!(json!(answer), json!(call(&predictor(), driven(json)).unwrap()));
    assert_reads_back(&answer);
}

#[test]
fn typed_planning_requests_give_the_answers_of_json_and_those_read_back() {
    assert_same(
        Request::link("FN31", (45.0, -85.0), TIME)
            .kp(3.0)
            .frequencies_mhz([7.1, 28.0])
            .power_w(5.0)
            .tx_antenna(Antenna::yagi(20.0, 9.0).bearing_deg(280.0))
            .rx_antenna(Antenna::inverted_v(12.0))
            .noise(NoiseEnvironment::QuietRural)
            .signal(SignalType::Ft8)
            .required_reliability(0.8)
            .min_elevation_deg(3.0)
            .doppler(true),
        Predictor::link,
        json!({"tx": "FN31", "rx": {"lat": 45, "lon": -85}, "kp": 3, "frequency_mhz": [7.1, 28],
            "power_w": 5, "rx_antenna": {"type": "inverted_v", "height_m": 12},
            "tx_antenna": {"type": "yagi", "height_m": 20, "gain_dbi": 9, "bearing_deg": 280},
            "noise": "quiet_rural", "signal": "ft8", "required_reliability": 0.8,
            "min_elevation_deg": 3, "doppler": true}),
    );
    assert_same(
        Request::forecast("FN31", "FN32", TIME)
            .hours(2)
            .paths(false)
            .required_snr(10.0, 3000.0)
            .tx_antenna(Antenna::vertical())
            .rx_antenna(Antenna::whip(3.0)),
        Predictor::forecast,
        json!({"tx": "FN31", "rx": "FN32", "hours": 2, "paths": false, "tx_antenna": "vertical",
            "rx_antenna": {"type": "whip", "length_m": 3},
            "signal": {"required_snr_db": 10, "bandwidth_hz": 3000}}),
    );
    let own = Site::new("b", "EN52").frequencies_mhz([10.1]).antenna(Antenna::dipole(8.0));
    assert_same(
        Request::network("FN31", [Site::new("a", "EM73"), own], TIME).hours(2),
        Predictor::network,
        json!({"tx": "FN31", "hours": 2, "sites": [{"name": "a", "at": "EM73"}, {"name": "b",
            "at": "EN52", "frequency_mhz": 10.1, "antenna": {"type": "dipole", "height_m": 8}}]}),
    );
    assert_same(
        Request::coverage("FN31", 14.1, TIME)
            .max_range_km(1500.0)
            .grid_deg(5.0)
            .tx_antenna(Antenna::fixed(3.0)),
        Predictor::coverage,
        json!({"tx": "FN31", "frequency_mhz": 14.1, "max_range_km": 1500, "grid_deg": 5,
            "tx_antenna": {"type": "fixed", "gain_dbi": 3}}),
    );
    assert_same(
        Request::backscatter("FN31", 50.0, [14.0, 21.0], TIME).repeated(30.0, 2).radar(
            5e3,
            Antenna::fixed(3.0),
            Antenna::vertical(),
        ),
        Predictor::backscatter,
        json!({"tx": "FN31", "azimuth_deg": 50, "frequency_mhz": [14, 21], "step_min": 30,
            "hours": 2, "power_w": 5000, "tx_antenna": {"type": "fixed", "gain_dbi": 3},
            "rx_antenna": "vertical"}),
    );
}

#[test]
fn typed_ray_and_density_requests_give_the_answers_of_json_and_those_read_back() {
    assert_same(
        Request::trace("FN31", [14.1], [10.0, 80.0], TIME)
            .towards(Location::aloft(45.0, -85.0, 10.0))
            .azimuths_deg([290.0])
            .modes([Mode::Ordinary, Mode::Extraordinary])
            .max_hops(1)
            .model(Model::Global),
        Predictor::trace,
        json!({"tx": "FN31", "rx": {"lat": 45, "lon": -85, "height_km": 10}, "azimuth_deg": 290,
            "frequency_mhz": 14.1, "elevation_deg": [10, 80], "mode": ["O", "X"], "max_hops": 1,
            "ionosphere": {"model": "global"}}),
    );
    let too_old = json!([{"at": "FN31", "time": "2020-01-01", "fof2_mhz": 7}]);
    assert_same(
        Request::profile("FN31", TIME)
            .heights_km([100.0, 300.0])
            .set("observations", too_old.clone()),
        Predictor::profile,
        json!({"at": "FN31", "height_km": [100, 300], "observations": too_old}),
    );
    assert_same(
        Request::section("FN31", "EN52", TIME)
            .ranges_km([500.0])
            .heights_km([250.0])
            .smoothed(false),
        Predictor::section,
        json!({"tx": "FN31", "rx": "EN52", "range_km": 500, "height_km": 250, "smoothed": false}),
    );
    assert_reads_back(&predictor().deck(include_str!("../examples/gravity_wave.deck")).unwrap());
}

/// The first part of a stored value that is not the same in the one that was read from it.
fn first_loss(stored: &Value, read: &Value) -> Option<String> {
    let within = |step: &dyn std::fmt::Display, stored, read| {
        first_loss(stored, read).map(|rest| format!("/{step}{rest}"))
    };
    match stored {
        Value::Object(all) => all.iter().find_map(|(name, own)| within(name, own, &read[name])),
        Value::Array(all) => all.iter().enumerate().find_map(|(i, own)| within(&i, own, &read[i])),
        _ => (stored != read).then(|| format!(": {stored} is now {read}")),
    }
}

/// When this fails on a new field, give the field a serde default and leave the record alone.
#[test]
fn answers_that_a_release_stored_open_whole() {
    fn reopened<R: Serialize + DeserializeOwned>(stored: &str) -> serde_json::Result<Value> {
        serde_json::from_str::<R>(stored).map(|answer| json!(answer))
    }
    let record: Value = serde_json::from_str(include_str!("data/release_2/answers.json")).unwrap();
    for case in record.as_object().unwrap().values() {
        let (endpoint, stored) = (case["endpoint"].as_str().unwrap(), &case["answer"]);
        let reopen = match endpoint {
            "link" => reopened::<LinkResponse>,
            "forecast" => reopened::<hfray::ForecastResponse>,
            "network" => reopened::<hfray::NetworkResponse>,
            "coverage" => reopened::<hfray::CoverageResponse>,
            "trace" => reopened::<hfray::TraceResponse>,
            "profile" => reopened::<ProfileResponse>,
            "section" => reopened::<hfray::SectionResponse>,
            _ => reopened::<hfray::DeckResponse>,
        };
        let read = reopen(&stored.to_string()).map_err(|error| format!("{endpoint}: {error}"));
        assert_eq!(first_loss(stored, &read.unwrap()), None, "{endpoint}");
        assert!(first_loss(stored, &Value::Null).is_some());
    }
}

#[test]
fn the_sign_of_by_reads_back() {
    let read = |by| serde_json::from_value::<hfray::DriversUsed>(json!({"time": TIME, "by": by}));
    assert_eq!(read("-").unwrap().by, Some("-"));
    assert!(read("up").is_err());
}

#[test]
fn typed_requests_are_refused_as_json_is_and_nan_is_never_taken_for_a_default() {
    let (predictor, link) = (predictor(), Request::link("FN31", "IO91", TIME).f107(150.0));
    let mistakes = [
        (link.clone().kp(30.0), "kp", json!(30)),
        (link.clone().power_w(-1.0), "power_w", json!(-1)),
        (link.clone().frequencies_mhz([]), "frequency_mhz", json!([])),
        (link.clone().frequencies_mhz([7100.0]), "frequency_mhz", json!(7100)),
        (link.clone().set("powr_w", 5.into()), "powr_w", json!(5)),
    ];
    for (typed, field, value) in mistakes {
        let json = driven(json!({"tx": "FN31", "rx": "IO91", field: value}));
        let error = predictor.link(&json).unwrap_err();
        assert_eq!(predictor.run(&typed).unwrap_err(), error);
        let saved = Request::<LinkResponse>::from_json(json).unwrap();
        assert_eq!(predictor.run(&saved).unwrap_err(), error);
    }
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let requests = [
            (link.clone().kp(bad), "kp"),
            (link.clone().by_nt(bad), "by"),
            (link.clone().power_w(bad), "power_w"),
            (link.clone().frequencies_mhz([7.1, bad]), "frequency_mhz[1]"),
            (link.clone().tx_antenna(Antenna::dipole(bad)), "tx_antenna.height_m"),
            (Request::link((0.0, bad), "IO91", TIME), "tx.lon"),
        ];
        for (request, field) in requests {
            assert_eq!(predictor.run(&request).unwrap_err().field.as_deref(), Some(field));
        }
    }
    assert_eq!(Request::<LinkResponse>::from_json("[]").unwrap_err().kind, ErrorKind::Malformed);
}

/// A model from a function of the place, the height in km and the seconds since `TIME`.
struct Formula<F> {
    ne_cm3: F,
    collisions_per_s: Option<f64>,
}

impl<F: Fn(Coordinates, f64, f64) -> f64 + Send + Sync + 'static> IonosphereModel for Formula<F> {
    fn ne_cm3(&self, at: Coordinates, height_km: f64, time: Timestamp) -> f64 {
        (self.ne_cm3)(at, height_km, time.duration_since(TIME).as_secs_f64())
    }

    fn collisions_per_s(&self, _: Coordinates, _: f64, _: Timestamp) -> Option<f64> {
        self.collisions_per_s
    }
}

fn custom(
    ne_cm3: impl Fn(Coordinates, f64, f64) -> f64 + Send + Sync + 'static,
) -> CustomIonosphere {
    CustomIonosphere::new(Formula { ne_cm3, collisions_per_s: None })
}

/// The density whose plasma frequency this is.
fn critical_cm3(frequency_mhz: f64) -> f64 {
    12_404.426 * frequency_mhz * frequency_mhz
}

/// A parabolic layer from 200 to 400 km.
fn parabola_cm3(fof2_mhz: f64, height_km: f64) -> f64 {
    critical_cm3(fof2_mhz) * (1.0 - ((height_km - 300.0) / 100.0).powi(2)).max(0.0)
}

#[test]
fn a_vertical_ray_in_a_custom_exponential_layer_has_the_closed_forms() {
    let (mhz, reflection_km, scale_km, rise_km_per_s, nu_per_s) = (5.0, 250.0, 30.0, 0.02, 1e4);
    let layer = CustomIonosphere::new(Formula {
        ne_cm3: move |_, height_km: f64, seconds: f64| {
            let above_km = height_km - reflection_km - rise_km_per_s * seconds;
            critical_cm3(mhz) * (above_km / scale_km).min(5.0).exp()
        },
        collisions_per_s: Some(nu_per_s),
    });
    let fan =
        Request::trace("FN31", [mhz], [90.0], TIME).azimuths_deg([0.0]).modes([Mode::NoField]);
    let answer = predictor().run(&fan.doppler(true).points(false).ionosphere(&layer)).unwrap();
    let hop = answer.rays[0].hops[0];

    // The group path exceeds the phase path by 4 H, and absorption is ν/2c of that.
    let group_km = 2.0 * (reflection_km + 2.0 * LN_2 * scale_km);
    let absorption_db = 20.0 * LOG10_E * nu_per_s / (2.0 * LIGHT_KM_PER_S) * 4.0 * scale_km;
    let doppler_hz = -2.0 * mhz * 1e6 * rise_km_per_s / LIGHT_KM_PER_S;
    // The fit leaves 0.04 km, 0.011 dB of 17 dB and 0.0004 Hz of 0.67 Hz. The bounds are twice that.
    assert!((hop.group_path_km - group_km).abs() < 0.08, "{hop:?}");
    assert!((hop.absorption_db - absorption_db).abs() < 0.022, "{hop:?}");
    assert!((hop.doppler_hz - doppler_hz).abs() < 0.001, "{hop:?}");
    assert_eq!(answer.environment.model, Model::Custom);
}

#[test]
fn planning_follows_a_custom_ionosphere_through_the_hours() {
    let growing = custom(|_, height_km, seconds| parabola_cm3(6.0 + seconds / 3600.0, height_km));
    let forecast =
        Request::forecast((40.0, 0.0), (40.1, 0.0), TIME).hours(2).frequencies_mhz([5.0]);
    let answer = predictor().run(&forecast.set("mode", "O".into()).ionosphere(&growing)).unwrap();
    for (hour, fof2_mhz) in answer.hours.iter().zip([6.0, 7.0]) {
        // Straight up, the ordinary wave's MUF is foF2. The planner comes within 0.012 MHz.
        let muf_mhz = hour.outlook.muf_mhz.unwrap();
        assert!((muf_mhz - fof2_mhz).abs() < 0.025, "{muf_mhz} MHz");
        assert_ne!(hour.outlook.frequencies[0].paths, []);
    }
    assert!(answer.warnings.iter().all(|warning| warning.code != "frozen_ionosphere"));
}

#[test]
fn only_clones_of_a_custom_ionosphere_share_a_fit() {
    let (predictor, fan) =
        (predictor(), Request::trace("FN31", [7.0], [30.0], TIME).towards("FN20"));
    let layer = |fof2_mhz| custom(move |_, height_km, _| parabola_cm3(fof2_mhz, height_km));
    let run = |layer: &_| predictor.run(&fan.clone().ionosphere(layer)).unwrap();
    let dense = layer(8.0);
    let (first, again) = (run(&dense), run(&dense.clone()));
    drop(dense);
    let thin = run(&layer(2.0));
    assert_eq!(
        [&first, &again, &thin].map(|answer| answer.environment.cached),
        [false, true, false]
    );
    assert_eq!(
        [&first, &again, &thin].map(|answer| answer.rays[0].hops.is_empty()),
        [false, false, true]
    );

    let by_id =
        json!({"environment_id": first.environment.id, "frequency_mhz": 7, "elevation_deg": 30});
    assert_eq!(predictor.trace(by_id.to_string()).unwrap().rays, first.rays);
}

#[test]
fn an_impossible_value_fails_every_kind_of_request_and_is_never_cached() {
    let predictor = predictor();
    for (bad, words) in [(f64::NAN, "gave NaN at"), (-1.0, "gave -1 at"), (1e12, "per m³?")] {
        let model = custom(
            move |at, height_km, _| if at.lat > 50.0 { bad } else { parabola_cm3(8.0, height_km) },
        );
        let (tx, rx) = ((45.0, 0.0), (55.0, 0.0));
        let fan = Request::trace(tx, [7.0], [30.0], TIME).towards(rx).ionosphere(&model);
        let errors = [
            predictor.run(&fan).err(),
            predictor.run(&fan).err(),
            predictor.run(&Request::profile(rx, TIME).ionosphere(&model)).err(),
            predictor.run(&Request::section(tx, rx, TIME).smoothed(false).ionosphere(&model)).err(),
            predictor.run(&Request::link(tx, rx, TIME).paths(false).ionosphere(&model)).err(),
            predictor.run(&Request::forecast(tx, rx, TIME).ionosphere(&model)).err(),
            predictor
                .run(&Request::network(tx, [Site::new("a", rx)], TIME).ionosphere(&model))
                .err(),
            predictor.run(&Request::coverage(tx, 7.0, TIME).ionosphere(&model)).err(),
            predictor.run(&Request::backscatter(tx, 0.0, [7.0], TIME).ionosphere(&model)).err(),
        ];
        for error in errors.map(Option::unwrap) {
            assert_eq!(error.field.as_deref(), Some("ionosphere"));
            assert!(error.message.contains(words), "{error}");
        }
        assert_eq!(
            predictor.run(&Request::profile(tx, TIME).ionosphere(&model)).unwrap().fof2_mhz,
            8.0
        );
    }
    let model =
        CustomIonosphere::new(Formula { ne_cm3: |_, _, _| 1e5, collisions_per_s: Some(f64::NAN) });
    let error = predictor.run(&Request::profile("FN31", TIME).ionosphere(&model)).unwrap_err();
    assert!(error.message.contains("`collisions_per_s` gave NaN"), "{error}");
}

#[test]
fn a_custom_ionosphere_takes_waves_but_no_second_model() {
    let model = custom(|_, height_km, _| parabola_cm3(8.0, height_km));
    let profile = Request::profile("FN31", TIME).heights_km([300.0]).ionosphere(&model);
    let run = |request: Request<ProfileResponse>| predictor().run(&request);
    assert_eq!(
        run(profile.clone().model(Model::Global)).unwrap_err().field.unwrap(),
        "ionosphere.model"
    );
    let wave = json!({"amplitude": 0.1, "wavelength_km": 300, "period_min": 20, "bearing_deg": 0});
    let rippled = run(profile.clone().set("ionosphere", json!({"waves": [wave]}))).unwrap();
    let calm = run(profile.f107(150.0)).unwrap();
    assert_ne!(rippled.ne_cm3, calm.ne_cm3);
    assert_eq!(calm.warnings[0].code, "unused_field");
}

#[test]
fn a_job_stops_typed_and_json_calls_and_leaves_the_predictor_working() {
    let (predictor, job) = (predictor(), Job::default());
    // The model cancels the job, which is then certainly under way.
    let handle = job.clone();
    let model = custom(move |_, height_km, _| {
        handle.cancel();
        parabola_cm3(8.0, height_km)
    });
    let fan = Request::trace("FN31", [7.0], [30.0], TIME).towards("FN20").ionosphere(&model);
    assert_eq!(predictor.with_job(&job).run(&fan).unwrap_err().kind, ErrorKind::Cancelled);
    assert_eq!(predictor.with_job(&job).deck("").unwrap_err().kind, ErrorKind::Cancelled);
    assert_eq!(predictor.run(&fan).unwrap().rays.len(), 1);

    let week = driven(json!({"tx": "FN31", "rx": "QF56", "hours": 168}));
    let hurried = predictor.with_job(&Job::with_time_limit(Duration::from_millis(5)));
    assert_eq!(hurried.forecast(week).unwrap_err().kind, ErrorKind::TimedOut);
}
