//! Tests of the models that the reference rays do not use.

use serde_json::{Value, json};

use super::Analytic;
use super::tests::{assert_gradients, reference_media};
use crate::earth::Position;
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::job::Job;
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{Launch, Medium, Mode, Outcome, Probe, Settings, State, store_vector, trace};
use crate::testing::{Seeded, assert_close};

/// One medium for each model that the reference rays do not use, with a pole off the axis.
fn other_media() -> Vec<Analytic> {
    let heights_km = [80, 100, 110, 135, 200, 260, 300, 420, 700];
    let densities = [
        json!({"model": "QPARAB", "fc_mhz": 8, "hm_km": 350, "ym_km": 280, "parabolic": true}),
        json!({"model": "VCHAPX", "fc_mhz": 7, "hm_km": 300, "chi": 4}),
        json!({"model": "LINEAR", "slope_cm3_per_km": 3000, "hmin_km": 80}),
        json!({"model": "BULGE"}),
        json!({"model": "EXPX", "n0_cm3": 1e5, "h0_km": 200, "a_per_km": 0.02}),
        json!({"model": "TABLEX", "height_km": heights_km, "ne_cm3": [1e3, 5e4, 1e5, 9e4, 3e5, 8e5, 9e5, 4e5, 6e4]}),
    ];
    let perturbations = [
        wave_packet(0.3),
        json!({"model": "TROUGH", "delta": -0.6, "width_deg": 20, "lat_deg": 30, "south_factor": 2}),
        json!({"model": "TORUS", "delta": 2, "a_km": 4000, "b_km": 900, "tilt_deg": 10, "h0_km": 300}),
        json!({"model": "DTORUS", "delta": 1, "a_km": 4000, "b_km": 900, "tilt_deg": 10, "h0_km": 400,
               "delta2": -0.5, "a2_km": 3000, "b2_km": 700, "h2_km": 200}),
        json!({"model": "SHOCK", "delta": 3, "width_km": 6000, "lat_deg": 20, "lon_deg": 30, "slope": 40}),
        json!({"model": "DOPPLER", "height_km": [100, 200, 300], "rate_cm3_per_s": [-5, 20, 100]}),
    ];
    let collisions = [
        json!({"model": "EXPZ", "nu_per_s": 4e4, "h0_km": 100, "a_per_km": 0.1}),
        json!({"model": "CONSTZ", "nu_per_s": 1e3, "hmin_km": 150}),
        json!({"model": "TABLEZ", "height_km": [95, 120, 200, 400], "nu_per_s": [1e4, 3e3, 2e3, 1e3]}),
    ];
    let medium = |(i, (density, perturbation))| {
        let field = json!({"model": (["CONSTY", "CUBEY"][i % 2]), "fh0_mhz": 1.2, "dip_deg": 55});
        medium_of(json!({"pole_lat_deg": 70, "pole_lon_deg": -60, "density": density,
            "perturbation": perturbation, "field": field, "collisions": collisions[i % 3]}))
    };
    densities.iter().zip(&perturbations).enumerate().map(medium).collect()
}

fn wave_packet(phase_cycles: f64) -> Value {
    json!({"model": "WAVE2", "h0_km": 250, "scale_km": 200, "delta": 0.3, "speed_km_s": 0.2,
        "lambda_x_km": 900, "lambda_z_km": 200, "phase_cycles": phase_cycles, "colatitude_deg": 60,
        "lat_width_deg": 30, "lon_width_deg": 90, "group_speed_km_s": 0.5})
}

fn medium_of(members: Value) -> Analytic {
    let models: Analytic = serde_json::from_value(members).unwrap();
    models.validate().unwrap();
    models
}

fn sampled(medium: &dyn Medium, point: Vec3) -> Probe {
    let mut probe = Probe::default();
    store_vector(point, &mut probe.position, 0);
    medium.sample(Engine::default(), &mut probe, 1);
    probe
}

#[test]
fn the_other_models_have_true_gradients_alone_and_as_overlays() {
    let mut random = Seeded(8);
    let base = reference_media()["day_lossy"].medium();
    for models in other_media() {
        let (medium, overlay) = (models.medium(), models.overlay());
        for _ in 0..300 {
            let at = Position::new(random.between(-89.0, 89.0), random.between(-180.0, 180.0));
            let point = at.up() * (models.earth_radius_km + random.between(85.0, 600.0));
            assert_gradients(&medium, Engine::default(), point, 1e-4, 1e-6);
            assert_gradients(&medium, Engine::Scalar, point, 1e-4, 1e-6);
            assert_gradients(
                &overlay.over(&base, false, false),
                Engine::default(),
                point,
                1e-4,
                1e-6,
            );
        }
    }
}

#[test]
fn densities_take_the_values_that_define_them() {
    let media = other_media();
    let mhz2 = |i: usize, lat_deg: f64, height_km: f64| {
        let bare = Analytic { pole_lat_deg: 90.0, perturbation: None, ..media[i].clone() };
        bare.ne_cm3(Position::new(lat_deg, 0.0), height_km) * PLASMA_MHZ2_CM3
    };
    assert_close!(mhz2(0, 0.0, 210.0), 64.0 * 0.75, 1e-9);
    assert_close!(mhz2(1, 0.0, 600.0), 49.0 * 0.25 * (15.0f64 / 32.0).exp(), 1e-9);
    assert_close!(mhz2(2, 0.0, 180.0) / PLASMA_MHZ2_CM3, 3e5, 1e-5);
    assert_close!(mhz2(3, 0.0, 510.0), 40.0, 1e-9);
    assert_close!(mhz2(3, -16.0, 390.0), 240.0, 1e-9);
    for (lat_deg, height_km) in
        [(0.0, 100.0001), (16.0, 100.0001), (50.0, 100.0001), (5.0, 99.9999)]
    {
        assert_close!(mhz2(3, lat_deg, height_km), 4.0, 1e-4);
    }
    assert_close!(mhz2(4, 0.0, 250.0) / PLASMA_MHZ2_CM3, 1e5 * 1f64.exp(), 1e-5);
    assert_close!(mhz2(5, 0.0, 60.0) / PLASMA_MHZ2_CM3, 20.0, 1e-9);
    assert_close!(mhz2(5, 0.0, 900.0) / PLASMA_MHZ2_CM3, 6e4, 1e-9);
    // Between its inner points, the table's curve reproduces a parabola.
    let table = medium_of(
        json!({"density": {"model": "TABLEX", "height_km": [10, 20, 50, 60], "ne_cm3": [100, 400, 2500, 3600]}}),
    );
    assert_close!(table.ne_cm3(Position::new(0.0, 0.0), 31.0), 961.0, 1e-6);
}

#[test]
fn perturbations_take_the_values_that_define_them() {
    let media = other_media();
    let delta = |i: usize, lat_deg: f64, lon_deg: f64, height_km: f64| {
        let with = Analytic { pole_lat_deg: 90.0, pole_lon_deg: 0.0, ..media[i].clone() };
        let (at, without) =
            (Position::new(lat_deg, lon_deg), Analytic { perturbation: None, ..with.clone() });
        with.ne_cm3(at, height_km) / without.ne_cm3(at, height_km) - 1.0
    };
    let one_width = (-1f64).exp();
    assert_close!(delta(1, 50.0, 7.0, 300.0), -0.6 * one_width, 1e-9);
    assert_close!(delta(1, -10.0, 7.0, 300.0), -0.6 * one_width, 1e-9);
    // A ring's long axis rises towards the south.
    let (sin, cos) = 10f64.to_radians().sin_cos();
    assert_close!(
        delta(2, (-4000.0 * cos / 6671.0).to_degrees(), 7.0, 300.0 + 4000.0 * sin),
        2.0 * one_width,
        1e-9
    );
    // The lower ring's centre lies on the upper one's long axis, but for the change of radius.
    let lower_deg = (200.0 * cos / sin / 6571.0).to_degrees();
    assert_close!(
        delta(3, lower_deg, 7.0, 200.0),
        (-(200.0 / sin / 4000.0).powi(2)).exp() - 0.5,
        0.01
    );
    assert_close!(delta(4, 20.0, 30.0 + (2000.0f64 / 6571.0).to_degrees(), 200.0), 3.0, 1e-9);
    assert_close!(delta(5, 20.0, 30.0, 200.0), 0.0, 0.0);
}

#[test]
fn rates_of_change_are_those_of_the_density() {
    let point = Position::new(41.0, 25.0).up() * 6571.0;
    let at_phase = |phase_cycles: f64| {
        let members =
            json!({"density": {"model": "BULGE"}, "perturbation": wave_packet(phase_cycles)});
        sampled(&medium_of(members).medium(), point)
    };
    let one_second = 0.2 / 900.0;
    let [before, now, after] = [0.3 - one_second, 0.3, 0.3 + one_second].map(at_phase);
    let change = (after.plasma_mhz2.value[0] - before.plasma_mhz2.value[0]) / 2.0;
    assert_close!(now.plasma_rate_mhz2_per_s[0] / change, 1.0, 1e-5);
    let tabulated = sampled(&other_media()[5].medium(), point);
    assert_close!(tabulated.plasma_rate_mhz2_per_s[0] / PLASMA_MHZ2_CM3, 20.0, 1e-6);
}

#[test]
fn constant_dip_fields_point_up_and_south() {
    let axes = Position::new(-20.0, 120.0).axes();
    for (models, strength_mhz) in other_media().iter().zip([1.2, 1.2 / 8.0]) {
        // On the meridian opposite the pole's, its south is geographic south.
        let probe = sampled(&models.medium(), axes.up * (2.0 * models.earth_radius_km));
        let [x, y, z] = probe.gyro_mhz.map(|part| part.value[0]);
        let expected = axes.direction(180.0, 55.0) * strength_mhz;
        assert_close!((Vec3::new(x, y, z) - expected).norm(), 0.0, 1e-9);
    }
}

fn launch(frequency_mhz: f64, mode: Mode, elevation_deg: f64) -> Launch {
    let from = Position::new(30.0, 10.0);
    Launch {
        from,
        height_km: 0.0,
        frequency_mhz,
        mode,
        azimuth_deg: 160.0,
        elevation_deg,
        max_hops: 1,
        stop_range_km: f64::INFINITY,
        tolerance_km: None,
        crossing_height_km: None,
    }
}

fn landing(models: &Analytic, launch: Launch, tolerance_km: f64) -> State {
    let settings = Settings { tolerance_km, ..Settings::default() };
    let ray = trace(&models.medium(), &[launch], &settings, &Job::default()).unwrap().remove(0);
    assert_eq!(ray.outcome, Outcome::Landed, "{models:?} {launch:?}");
    ray.end.state
}

#[test]
fn a_vertical_echo_from_a_linear_layer_has_the_textbook_delay_and_loss() {
    let models =
        medium_of(json!({"density": {"model": "LINEAR", "slope_cm3_per_km": 3000, "hmin_km": 80},
        "collisions": {"model": "CONSTZ", "nu_per_s": 1e3, "hmin_km": 150}}));
    let echo = landing(&models, launch(5.0, Mode::NoField, 90.0), 0.01);
    let depth_km = 25.0 / (3000.0 * PLASMA_MHZ2_CM3);
    assert_close!(echo.group_path_km, 2.0 * (80.0 + 2.0 * depth_km), 0.01);
    assert_close!(echo.phase_path_km, 2.0 * (80.0 + 2.0 / 3.0 * depth_km), 0.01);
    // The loss in nepers is ν/2c times the group path less the phase path, over the lossy part.
    let n = (1.0 - 70.0 / depth_km).sqrt();
    let nepers = 1e3 / (2.0 * 299_792.458) * 4.0 * depth_km * (n - n.powi(3) / 3.0);
    assert_close!(echo.absorption_db, nepers * 20.0 / std::f64::consts::LN_10, 0.001);
}

#[test]
fn rays_through_the_other_models_have_converged_at_the_default_tolerance() {
    for models in other_media() {
        for (mode, elevation_deg) in
            [(Mode::Ordinary, 8.0), (Mode::Extraordinary, 25.0), (Mode::Ordinary, 50.0)]
        {
            let [usual, fine] = [0.01, 1e-6].map(|tolerance_km| {
                landing(&models, launch(4.5, mode, elevation_deg), tolerance_km)
            });
            assert_close!(
                (usual.position - fine.position).norm(),
                0.0,
                0.05,
                "{models:?} {elevation_deg}"
            );
            assert_close!(
                usual.absorption_db,
                fine.absorption_db,
                0.005 * fine.absorption_db + 0.001,
                "{models:?}"
            );
        }
    }
}

#[test]
fn sen_wyller_rays_match_appleton_hartree_with_five_halves_of_the_collisions() {
    let with = |index: &str, nu_per_s: f64| {
        medium_of(json!({"index": index, "field": {"model": "DIPOLY", "fh0_mhz": 0.8},
            "density": {"model": "CHAPX", "fc_mhz": 8, "hm_km": 300, "scale_km": 60, "alpha": 0.5},
            "collisions": {"model": "EXPZ", "nu_per_s": nu_per_s, "h0_km": 100, "a_per_km": 0.02}}))
    };
    for mode in [Mode::Ordinary, Mode::Extraordinary, Mode::NoField] {
        let ours = landing(&with("sen_wyller", 4e3), launch(9.0, mode, 30.0), 1e-3);
        let theirs = landing(&with("appleton_hartree", 1e4), launch(9.0, mode, 30.0), 1e-3);
        assert_close!((ours.position - theirs.position).norm(), 0.0, 0.005);
        assert_close!(ours.absorption_db / theirs.absorption_db, 1.0, 1e-4);
    }
}
