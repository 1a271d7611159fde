//! The speed of the tracer.

use hfray::internals::{Analytic, Engine, Launch, Medium, Position, Settings};
use serde_json::json;

use crate::sample::{Misses, Sample, fan};
use crate::{Table, by_turns, pool};

/// Times a fan on one thread, against the scalar engine at a tolerance 10,000 times tighter.
fn row(
    table: &Table,
    work: &str,
    target: &str,
    medium: &dyn Medium,
    launches: &[Launch],
    engine: Engine,
) {
    let settings = Settings { engine, ..Settings::default() };
    let times_s =
        pool(1).install(|| table.measure(launches.len(), || fan(medium, launches, &settings)));
    let exact =
        fan(medium, launches, &Settings { engine: Engine::Scalar, tolerance_km: 1e-6, ..settings });
    let misses = Misses::between(&fan(medium, launches, &settings), &exact);
    let [median_km, most_km, worst_km] = [50, 99, 100].map(|percent| misses.percentile_km(percent));
    Table::timed(
        work,
        target,
        times_s,
        &format!("landing: median {median_km:.4} km, 99 % {most_km:.4} km, worst {worst_km:.4} km"),
    );
}

pub fn rows(table: &Table, sample: &Sample) {
    let chapman: Analytic = serde_json::from_value(json!({
        "earth_radius_km": 6370,
        "density": {"model": "CHAPX", "fc_mhz": 8, "hm_km": 300, "scale_km": 60, "alpha": 0.5},
        "field": {"model": "DIPOLY", "fh0_mhz": 0.8}
    }))
    .unwrap();
    let north_east =
        |launch| Launch { from: Position::new(40.0, 0.0), azimuth_deg: 45.0, ..launch };
    let launches: Vec<Launch> =
        sample.launches(10.0, [5.0, 45.0], 1000).into_iter().map(north_east).collect();
    row(
        table,
        "Chapman O-mode fan, a ray",
        "≤ 0.2 units, ≤ 0.01 km",
        &chapman.medium(),
        &launches,
        Engine::default(),
    );

    let (fit, launches) = (sample.fit(json!({})), sample.launches(12.0, [2.0, 24.0], 1000));
    row(
        table,
        "One-hop O rays through the default fit, a ray",
        "≤ 0.2 units",
        &fit,
        &launches,
        Engine::default(),
    );
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        let engine = Engine::Simd(fearless_simd::Level::Avx2(avx2));
        row(table, "The same, held to AVX2", "", &fit, &launches, engine);
    }
    row(table, "The same, scalar reference", "", &fit, &launches, Engine::Scalar);

    let (many, settings) = (sample.launches(12.0, [2.0, 24.0], 10_000), Settings::default());
    let (one, two) = (pool(1), pool(2));
    let on = |pool: &rayon::ThreadPool| pool.install(|| fan(&fit, &many, &settings));
    let ((one_s, two_s), alone, shared) = (by_turns(|| on(&one), || on(&two)), on(&one), on(&two));
    let differing = alone.iter().zip(&shared).filter(|(a, b)| a != b).count();
    let measured = format!("{:.2} times ({:.0} rays/s)", one_s / two_s, 10_000.0 / two_s);
    Table::row(
        "10,000 rays on two cores against one",
        "≥ 1.8 times",
        &measured,
        &format!("{differing} rays differ"),
    );
}
