//! The speed and the error of the fits.

use hfray::internals::{EARTH_RADIUS_KM, Fit, Launch, Settings};
use serde_json::json;

use crate::sample::{DISTANCE_KM, Misses, Sample, fan};
use crate::{Table, ratio};

/// The RMS error in log10 Ne against the model, from 150 to 500 km, at places that miss the nodes.
fn field_error(sample: &Sample, fit: &Fit) -> f64 {
    let heights_km: Vec<f64> = (0..=50).map(|level| 150.0 + 7.0 * f64::from(level)).collect();
    let model = sample.model();
    let sampler = model.sampler(&heights_km);
    let (mut ne_cm3, mut collisions_per_s, mut squares) =
        (heights_km.clone(), heights_km.clone(), Vec::new());
    for place in 0..500 {
        let (along_km, across_km) =
            (DISTANCE_KM * f64::from(place) / 500.0, f64::from(place * 37 % 101) * 9.9 - 497.0);
        let at = sample.frame.position(along_km / EARTH_RADIUS_KM, across_km / EARTH_RADIUS_KM);
        sampler.column(at, &mut ne_cm3, &mut collisions_per_s);
        squares.extend(
            heights_km
                .iter()
                .zip(&ne_cm3)
                .map(|(&km, ne)| (fit.log10_ne_cm3(at, km).unwrap() - ne.log10()).powi(2)),
        );
    }
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()
}

pub fn rows(table: &Table, sample: &Sample) {
    let error =
        format!("field: {:.4} RMS in log10 Ne", field_error(sample, &sample.fit(json!({}))));
    Table::timed(
        "Sampling and fitting from cold",
        "≤ 100 units",
        table.measure(1, || sample.fit(json!({}))),
        &error,
    );

    // Each from the model's drivers to a medium that rays can cross, on its own default grid.
    let published = json!({"method": "akp1991"});
    let converged = json!({"method": "akp1991", "max_error": 0.01, "max_iterations": 5000});
    for (name, options) in [("as published", published), ("run to 0.01", converged)] {
        let old = || sample.fit(options.clone());
        Table::row(
            &format!("The default fit against the 1991 one {name}, end to end"),
            "",
            &format!("{:.1} times as fast", ratio(old, || sample.fit(json!({})))),
            &format!("1991 field: {:.4} RMS in log10 Ne", field_error(sample, &old())),
        );
    }
}

/// The three methods side by side, against rays through the model sampled every 25 km on 400 heights.
pub fn comparison(table: &Table, sample: &Sample) {
    let launches: Vec<Launch> = [6.0, 9.0, 12.0]
        .into_iter()
        .flat_map(|mhz| sample.launches(mhz, [3.0, 60.0], 115))
        .collect();
    let rays = |fit: &Fit| fan(fit, &launches, &Settings::default());
    let exact =
        rays(&sample.fit(json!({"method": "spline", "spacing_km": 25, "height_nodes": 400})));
    println!(
        "\n| Method | Nodes | Fit time, ms | Field error, RMS in log10 Ne | Landing error, km: median | 90 % |"
    );
    println!("|---|---:|---:|---:|---:|---:|");
    for method in ["akp1991", "akp", "spline"] {
        let fit = sample.fit(json!({"method": method}));
        let misses = Misses::between(&rays(&fit), &exact);
        println!(
            "| `{method}` | {} | {:.1} | {:.4} | {:.2} | {:.2} |",
            fit.report().nodes,
            1e3 * table.measure(1, || sample.fit(json!({"method": method}))).0,
            field_error(sample, &fit),
            misses.percentile_km(50),
            misses.percentile_km(90)
        );
    }
}
