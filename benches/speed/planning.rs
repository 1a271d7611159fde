//! The planning requests, from cold, on one thread.

use hfray::{CoverageResponse, ForecastResponse, Outlook, Predictor};
use serde_json::{Value, json};

use crate::sample::Sample;
use crate::{Table, pool, ratio};

pub const FREQUENCIES_MHZ: [f64; 10] = [3.6, 5.3, 7.1, 10.1, 12.0, 14.1, 18.1, 21.1, 24.9, 28.2];

/// Turns of this angle spread any number of points evenly.
const GOLDEN_DEG: f64 = 137.508;

/// From New England to London, 5,400 km, with these members added or replaced; a null takes one out.
pub fn request(mut members: Value) -> String {
    let usual = json!({"tx": "FN31", "rx": "IO91", "time": "2024-03-20T12:00:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": FREQUENCIES_MHZ});
    for (name, value) in usual.as_object().unwrap() {
        members.as_object_mut().unwrap().entry(name).or_insert(value.clone());
    }
    members.to_string()
}

/// Places all round 41.5° N 73° W, evenly spaced in distance between two bounds.
fn places(count: u32, [near_km, far_km]: [f64; 2]) -> impl Iterator<Item = Value> {
    (0..count).map(move |index| {
        let range_km = near_km + (far_km - near_km) * f64::from(index) / f64::from(count - 1);
        let ((sin, cos), (sin_lat, cos_lat)) =
            ((range_km / 6371.0).sin_cos(), 41.5f64.to_radians().sin_cos());
        let bearing_rad = (GOLDEN_DEG * f64::from(index)).to_radians();
        let lat_rad = (sin_lat * cos + cos_lat * sin * bearing_rad.cos()).asin();
        let east_rad = (bearing_rad.sin() * sin * cos_lat).atan2(cos - sin_lat * lat_rad.sin());
        json!({"lat": lat_rad.to_degrees(), "lon": east_rad.to_degrees() - 73.0})
    })
}

fn misses<'a>(outlooks: impl Iterator<Item = &'a Outlook>) -> String {
    let paths =
        outlooks.flat_map(|outlook| &outlook.frequencies).flat_map(|frequency| &frequency.paths);
    match paths.fold((0, 0.0), |(count, worst_km), path| (count + 1, path.miss_km.max(worst_km))) {
        (0, _) => String::new(),
        (count, worst_km) => format!("{count} paths, worst miss {worst_km:.2} km"),
    }
}

fn forecasts(table: &Table, predictor: &Predictor) {
    let sixty = json!({"from": 2, "to": 31.5, "step": 0.5});
    for (work, target, members) in [
        (
            "Forecast, 24 hours × 10 frequencies, 5,400 km, without paths",
            "≤ 1,400 units",
            json!({"paths": false}),
        ),
        (
            "The same with 60 frequencies",
            "≤ 2,000 units",
            json!({"paths": false, "frequency_mhz": sixty}),
        ),
        (
            "24 × 10, 17,000 km, without paths",
            "≤ 2,800 units",
            json!({"paths": false, "tx": "QF56"}),
        ),
        ("24 × 10, 5,400 km, with paths", "≤ 5,000 units", json!({})),
    ] {
        let request = request(members);
        let forecast = || -> ForecastResponse { predictor.forecast(&request).unwrap() };
        let error = misses(forecast().hours.iter().map(|hour| &hour.outlook));
        Table::timed(work, target, table.measure(1, forecast), &error);
    }

    let observations: Vec<Value> = places(100, [200.0, 8000.0])
        .map(|at| {
            let request = json!({"at": at, "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2});
            let model = predictor.profile(request.to_string()).unwrap();
            json!({"at": at, "time": request["time"], "fof2_mhz": 1.1 * model.fof2_mhz, "hmf2_km": model.hmf2_km + 10.0})
        })
        .collect();
    let [sounded, plain] = [json!(observations), Value::Null]
        .map(|all| request(json!({"paths": false, "observations": all})));
    let cost =
        ratio(|| predictor.forecast(&sounded).unwrap(), || predictor.forecast(&plain).unwrap());
    Table::row(
        "A forecast without paths, with and without soundings at 100 places",
        "≤ 1.25",
        &format!("{cost:.2} times"),
        "",
    );
}

fn networks(table: &Table, predictor: &Predictor) {
    let [hundred, thousand] = [100, 1000].map(|count| {
        let sites: Vec<Value> =
            places(count, [400.0, 12_500.0]).map(|at| json!({"at": at})).collect();
        request(json!({"rx": null, "sites": sites}))
    });
    let network = |request: &str| predictor.network(request).unwrap();
    let work = "Network, 100 sites at 400 to 12,500 km × 10 frequencies";
    Table::timed(work, "≤ 4,600 units", table.measure(1, || network(&hundred)), "");
    let growth = ratio(|| network(&thousand), || network(&hundred));
    Table::row("1,000 sites against 100", "≤ 12", &format!("{growth:.1} times"), "");
}

fn maps(table: &Table, predictor: &Predictor) {
    for (work, mut members) in [
        ("The whole world at 2°, 20 m by day", json!({"tx": "IO91", "frequency_mhz": 14.1})),
        (
            "The whole world at 2°, 80 m at night",
            json!({"tx": "IO91", "frequency_mhz": 3.6, "time": "2019-12-15T22:00Z", "f107": 70}),
        ),
    ] {
        let mut area = members.clone();
        (area["rx"], area["max_range_km"], area["grid_deg"]) =
            (Value::Null, json!(20_000), json!(2));
        let area = request(area);
        let coverage = || -> CoverageResponse { predictor.coverage(&area).unwrap() };
        let mut differences_db: Vec<f64> = (coverage().cells.iter().step_by(53))
            .map(|cell| {
                (members["rx"], members["paths"]) =
                    (json!({"lat": cell.lat, "lon": cell.lon}), json!(false));
                let link = predictor.link(request(members.clone())).unwrap();
                (link.outlook.frequencies[0].snr_db - cell.snr_db).abs()
            })
            .collect();
        differences_db.sort_by(f64::total_cmp);
        let [median_db, most_db] =
            [50, 95].map(|percent| differences_db[differences_db.len() * percent / 100]);
        let error = format!("against a link: median {median_db:.1} dB, 95 % {most_db:.1} dB");
        Table::timed(work, "≤ 18,000 units", table.measure(1, coverage), &error);
    }
}

fn backscatter(predictor: &Predictor) {
    let hundred = json!({"from": 5, "to": 29.75, "step": 0.25});
    let [sweep, day] = [json!({"frequency_mhz": hundred}), json!({"paths": false})].map(request);
    let cost =
        ratio(|| predictor.backscatter(&sweep).unwrap(), || predictor.forecast(&day).unwrap());
    let work = "A backscatter ionogram of 100 frequencies, against a forecast without paths";
    Table::row(work, "≤ 1", &format!("{cost:.2} times"), "");
}

pub fn rows(table: &Table, sample: &Sample) {
    let predictor = sample.cold_predictor();
    pool(1).install(|| {
        let circuit = request(json!({}));
        let link = || predictor.link(&circuit).unwrap();
        let error = misses([link().outlook].iter());
        Table::timed(
            "Link, 10 frequencies, 5,400 km, with paths",
            "",
            table.measure(1, link),
            &error,
        );
        forecasts(table, &predictor);
        networks(table, &predictor);
        maps(table, &predictor);
        backscatter(&predictor);
    });
}
