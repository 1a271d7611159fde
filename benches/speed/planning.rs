//! The planning requests, from cold, on two threads.

use hfray::{FieldMethod, Outlook};
use serde_json::json;

use crate::sample::Sample;
use crate::{Table, pool};

const FREQUENCIES_MHZ: [f64; 10] = [3.6, 5.3, 7.1, 10.1, 12.0, 14.1, 18.1, 21.1, 24.9, 28.2];

fn misses<'a>(outlooks: impl Iterator<Item = &'a Outlook>) -> String {
    let paths =
        outlooks.flat_map(|outlook| &outlook.frequencies).flat_map(|frequency| &frequency.paths);
    let (count, worst_km) =
        paths.fold((0, 0.0), |(count, worst_km), path| (count + 1, path.miss_km.max(worst_km)));
    format!("{count} paths, worst miss {worst_km:.2} km")
}

pub fn rows(table: &Table, sample: &Sample) {
    let predictor = sample.cold_predictor();
    let circuit = sample.request(json!({"frequency_mhz": FREQUENCIES_MHZ}));
    let area = sample
        .request(json!({"rx": null, "frequency_mhz": 12, "max_range_km": 5000, "grid_deg": 2}));
    pool(2).install(|| {
        let link = || predictor.link(&circuit).unwrap();
        Table::timed(
            "Link, 10 frequencies, two cores",
            "≤ 1,000 units",
            table.measure(1, link),
            &misses([link().outlook].iter()),
        );

        let forecast = || predictor.forecast(&circuit).unwrap();
        let error = misses(forecast().hours.iter().map(|hour| &hour.outlook));
        Table::timed(
            "Forecast, 24 hours × 10 frequencies, two cores",
            "≤ 10,000 units",
            table.measure(1, forecast),
            &error,
        );

        let coverage = || predictor.coverage(&area).unwrap();
        let cells = coverage().cells;
        let mut differences_db: Vec<f64> =
            (cells.iter().step_by(53).filter(|cell| cell.method == FieldMethod::Rays))
                .map(|cell| {
                    let request = sample.request(
                        json!({"rx": {"lat": cell.lat, "lon": cell.lon}, "frequency_mhz": 12}),
                    );
                    (predictor.link(request).unwrap().outlook.frequencies[0].field_strength_dbuvm
                        - cell.field_strength_dbuvm)
                        .abs()
                })
                .collect();
        differences_db.sort_by(f64::total_cmp);
        let [median_db, most_db] =
            [5, 9].map(|tenths| differences_db[differences_db.len() * tenths / 10]);
        let error = format!(
            "{} cells; against a link: median {median_db:.1} dB, 90 % {most_db:.1} dB",
            cells.len()
        );
        Table::timed(
            "Coverage to 5,000 km at 2°, two cores",
            "≤ 20,000 units",
            table.measure(1, coverage),
            &error,
        );
    });
}
