//! Wave normals, refractive indices, delays and focusing gains, against closed forms.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, numbers, warnings, with};

const EARTH_KM: f64 = 6371.0;
/// The layer's critical frequency, the radii of its peak and its base, and its half thickness.
const CRITICAL_MHZ: f64 = 8.0;
const PEAK_KM: f64 = EARTH_KM + 300.0;
const BASE_KM: f64 = PEAK_KM - HALF_KM;
const HALF_KM: f64 = 100.0;

fn through_layer(changes: Value) -> Value {
    let density =
        json!({"model": "QPARAB", "fc_mhz": CRITICAL_MHZ, "hm_km": 300, "ym_km": HALF_KM});
    let request = json!({"tx": {"lat": 0, "lon": 0}, "azimuth_deg": 90, "frequency_mhz": 12,
        "ionosphere": {"model": "analytic", "density": density}});
    with(request, changes)
}

/// X, the square of the plasma frequency over the wave's.
fn layer_x(frequency_mhz: f64, height_km: f64) -> f64 {
    let radius_km = EARTH_KM + height_km;
    let depth = (radius_km - PEAK_KM) / HALF_KM * BASE_KM / radius_km;
    (CRITICAL_MHZ / frequency_mhz).powi(2) * (1.0 - depth * depth).max(0.0)
}

/// The ground range and the group path of one hop (Croft and Hoogasian 1968).
fn hop_km(frequency_mhz: f64, elevation_rad: f64) -> (f64, f64) {
    let k = (CRITICAL_MHZ / frequency_mhz).powi(2);
    let invariant_km = EARTH_KM * elevation_rad.cos();
    let a = 1.0 - k + k * (BASE_KM / HALF_KM).powi(2);
    let b = -2.0 * k * PEAK_KM * (BASE_KM / HALF_KM).powi(2);
    let c = k * (BASE_KM * PEAK_KM / HALF_KM).powi(2) - invariant_km.powi(2);
    let (at_base_rad, spread) = ((invariant_km / BASE_KM).acos(), b * b - 4.0 * a * c);
    let sin = at_base_rad.sin();
    let of_range = spread / (4.0 * c * (sin + c.sqrt() / BASE_KM + b / (2.0 * c.sqrt())).powi(2));
    let of_path = spread / (2.0 * a * BASE_KM + b + 2.0 * BASE_KM * a.sqrt() * sin).powi(2);
    let angle_rad = at_base_rad - elevation_rad - invariant_km / (2.0 * c.sqrt()) * of_range.ln();
    let inside_km = (-BASE_KM * sin - b / (4.0 * a.sqrt()) * of_path.ln()) / a;
    (2.0 * EARTH_KM * angle_rad, 2.0 * (BASE_KM * sin - EARTH_KM * elevation_rad.sin() + inside_km))
}

#[test]
fn landings_in_a_quasi_parabolic_layer_have_its_delay_and_focusing() {
    let server = Server::start("");
    // At 12 MHz the skip distance is near 35°, and 38° is a high ray. At 80° that frequency escapes.
    for (frequency_mhz, elevations_deg) in [(12.0, [2, 80, 10, 25, 38]), (6.0, [5, 30, 60, 85, 89])]
    {
        let request = through_layer(json!({"frequency_mhz": frequency_mhz, "focusing": true,
            "elevation_deg": elevations_deg, "max_hops": 3, "points": false}));
        let answer = server.answer("trace", &request);
        for ray in answer["rays"].as_array().unwrap() {
            let elevation_rad = number(&ray["elevation_deg"]).to_radians();
            let (range_km, path_km) = hop_km(frequency_mhz, elevation_rad);
            let [low, high] =
                [-1e-5, 1e-5].map(|turn| hop_km(frequency_mhz, elevation_rad + turn).0);
            let hops = ray["hops"].as_array().unwrap();
            assert_eq!(hops.len(), if range_km.is_nan() { 0 } else { 3 });
            for (count, hop) in [1.0, 2.0, 3.0].into_iter().zip(hops) {
                let ring_km = EARTH_KM * (count * range_km / EARTH_KM).sin();
                let tube_km2 = ring_km * count * (high - low).abs() / 2e-5 * elevation_rad.tan();
                // The tube is 0.005° wide, over which a high ray's gain changes by 0.02 dB.
                let gain_db = 10.0 * ((count * path_km).powi(2) / tube_km2).log10();
                assert_near(&hop["focusing_db"], gain_db, 0.05);
                // The default tolerance of 0.01 km a hop is 33 ns.
                assert_near(&hop["delay_ms"], count * path_km / 299.792_458, count * 1e-4);
            }
        }
    }
    let gains =
        through_layer(json!({"frequency_mhz": 6, "elevation_deg": [89.9, 90], "focusing": true}));
    let rays = server.answer("trace", &gains)["rays"].take();
    assert_near(
        &rays[1]["hops"][0]["focusing_db"],
        number(&rays[0]["hops"][0]["focusing_db"]),
        0.05,
    );
    let table = server.post("trace?format=csv", &gains).ok().text();
    let hop = &rays[1]["hops"][0];
    assert!(table.contains("azimuth_deg,delay_ms,focusing_db\n"), "{table}");
    assert!(table.trim_end().ends_with(&format!(",{},{}", hop["delay_ms"], hop["focusing_db"])));
}

/// Each point's height, elevation, azimuth, refractive index and angle to the field.
fn points(ray: &Value) -> impl Iterator<Item = [f64; 5]> {
    let columns =
        ["height_km", "elevation_deg", "azimuth_deg", "refractive_index", "field_angle_deg"]
            .map(|name| numbers(&ray["points"][name]));
    assert!(columns[0].len() > 10 && columns.iter().all(|one| one.len() == columns[0].len()));
    (0..columns[0].len()).map(move |i| columns.each_ref().map(|column| column[i]))
}

#[test]
fn points_obey_appleton_and_hartree_and_bouguer() {
    let server = Server::start("");
    let (frequency_mhz, gyro_mhz, dip_rad) = (7.0, 1.2, 60f64.to_radians());
    for (mode, sign, height_km) in [("O", 1.0, 0), ("X", -1.0, 0), ("O", 1.0, 220)] {
        let mut request =
            through_layer(json!({"tx": {"lat": 20, "lon": 0, "height_km": height_km},
            "azimuth_deg": 0, "elevation_deg": 35, "frequency_mhz": frequency_mhz, "mode": mode,
            "max_hops": 2, "wave_normals": true}));
        request["ionosphere"]["field"] =
            json!({"model": "CONSTY", "fh0_mhz": gyro_mhz, "dip_deg": 60});
        let (answer, mut first_km) = (server.answer("trace", &request), None);
        for [height_km, elevation_deg, azimuth_deg, index, angle_deg] in points(&answer["rays"][0])
        {
            // The ray goes north, and the field dips towards the north.
            assert_eq!(azimuth_deg, 0.0);
            assert_near(&json!(angle_deg), (elevation_deg + dip_rad.to_degrees()).abs(), 2e-4);
            let (x, y) = (layer_x(frequency_mhz, height_km), gyro_mhz / frequency_mhz);
            let (sin, cos) = angle_deg.to_radians().sin_cos();
            let half = (y * sin).powi(2) / (2.0 * (1.0 - x));
            let n2 = 1.0 - x / (1.0 - half + sign * half.hypot(y * cos));
            // Heights are rounded to a metre, over which n² changes by up to 3e-5.
            assert_near(&json!(index * index), n2, 5e-5);
            let invariant_km = index * (EARTH_KM + height_km) * elevation_deg.to_radians().cos();
            // Rounding to 1e-4° makes 0.005 km.
            assert_near(&json!(invariant_km), *first_km.get_or_insert(invariant_km), 0.03);
        }
    }
}

#[test]
fn a_fit_gives_the_angle_to_the_earths_field() {
    let server = Server::start("");
    // At 40° N, 90° W in 1991 the field dipped by 70°, within 2° of due north.
    let request = fan(json!({"elevation_deg": 20, "wave_normals": true}));
    for earth in ["sphere", "wgs84"] {
        let answer = server.answer("trace", &with(request.clone(), json!({"earth": earth})));
        assert_near(&answer["rays"][0]["points"]["field_angle_deg"][0], 20.0 + 70.0, 1.0);
    }
    let plain = server.answer("trace", &fan(json!({})))["rays"][0].take();
    assert!(plain["points"].get("elevation_deg").is_none());
    assert!(plain["hops"][0].get("focusing_db").is_none());
    let idle = server.answer("trace", &with(request, json!({"points": false})));
    assert!(warnings(&idle, "unused_field").concat().contains("`wave_normals`"));

    let no_field = through_layer(json!({"elevation_deg": 20, "wave_normals": true}));
    let angles = server.answer("trace", &no_field)["rays"][0]["points"]["field_angle_deg"].take();
    assert!(angles.as_array().unwrap().iter().all(Value::is_null));
}
