//! Raysets: the 80-column records that the 1975 program punched.

use super::answer::{DeckEvent, DeckRay, DeckResponse, DeckRun};
use crate::ray::Mode;

const RAYSETS_ON: u16 = 72;

impl DeckResponse {
    /// The rayset records of the runs that set W72, or of all the runs if none does.
    pub fn raysets(&self) -> String {
        let asks = |run: &DeckRun| run.value(RAYSETS_ON) != 0.0;
        let any_asks = self.runs.iter().any(asks);
        let mut cards = Vec::new();
        for run in self.runs.iter().filter(|run| asks(run) || !any_asks) {
            cards.push(format!("{:<3}  {:.75}", run.id, run.title));
            let models = &run.models;
            for (name, first) in
                [&models.density, &models.perturbation, &models.field, &models.collisions]
                    .into_iter()
                    .zip([101, 151, 201, 251])
            {
                cards.push(format!(
                    "{name:<10}{}",
                    (first..first + 7)
                        .map(|index| exponential(run.value(index)))
                        .collect::<String>()
                ));
            }
            for ray in &run.rays {
                cards.extend(ray.events.iter().filter_map(|event| match event.rayset? {
                    'T' => Some(transmitter(run, ray, event)),
                    kind => Some(record(run, event, kind)),
                }));
            }
        }
        cards.iter().flat_map(|card| [format!("{card:<80}"), "\n".into()]).collect()
    }
}

/// Fortran's 1PE10.3.
fn exponential(value: f64) -> String {
    let text = format!("{value:.3E}");
    let (mantissa, exponent) = text.split_once('E').unwrap_or_default();
    fitted(&format!("{mantissa}E{:+03}", exponent.parse::<i32>().unwrap_or(0)), 10)
}

/// An integer with an implied decimal point.
fn fixed(value: f64, width: usize, decimals: i32) -> String {
    fitted(&format!("{:.0}", (value * 10f64.powi(decimals)).round() + 0.0), width)
}

/// As in Fortran, what does not fit its field becomes asterisks.
fn fitted(text: &str, width: usize) -> String {
    if text.len() > width { "*".repeat(width) } else { format!("{text:>width$}") }
}

/// Columns 69-80, which both kinds of record share.
fn ending(event: &DeckEvent, hop: f64, kind: char) -> String {
    let polarisation = event
        .polarisation
        .map_or_else(|| "*".repeat(10), |parts| parts.map(|part| fixed(part, 5, 2)).concat());
    format!("{polarisation}{}{kind}", fixed(hop, 1, 0))
}

fn transmitter(run: &DeckRun, ray: &DeckRay, event: &DeckEvent) -> String {
    let mode = match ray.mode {
        Mode::Ordinary => 'O',
        Mode::Extraordinary => 'X',
        Mode::NoField => 'N',
    };
    let turned = |degrees: f64| fixed(degrees.rem_euclid(360.0), 6, 3);
    [
        format!("{:<3}{mode}", run.id),
        fixed(event.height_km, 9, 4),
        turned(event.lat),
        turned(event.lon),
        fixed(run.value(20), 9, 4),
        fixed(ray.frequency_mhz, 9, 4),
        fixed(ray.azimuth_deg, 10, 5),
        fixed(ray.elevation_deg, 10, 5),
        " ".repeat(5),
        ending(event, run.value(22), 'T'),
    ]
    .concat()
}

fn record(run: &DeckRun, event: &DeckEvent, kind: char) -> String {
    let deviation = |degrees: Option<f64>| {
        let degrees = degrees.unwrap_or(0.0);
        fixed(if degrees < -90.0 { degrees + 360.0 } else { degrees }, 6, 3)
    };
    let if_asked =
        |index: u16, value: f64| fixed(if run.value(index) == 0.0 { 0.0 } else { value }, 6, 3);
    [
        fixed(event.extreme_height_km.unwrap_or(event.height_km), 9, 4),
        fixed(event.ground_range_km, 9, 4),
        deviation(event.azimuth_deviation_tx_deg),
        deviation(event.azimuth_deviation_local_deg),
        fixed(event.wave_normal_elevation_deg, 6, 3),
        fixed(event.straight_line_km, 8, 3),
        fixed(event.group_path_km - event.straight_line_km, 6, 3),
        if_asked(57, event.phase_path_km - event.straight_line_km),
        if_asked(58, event.absorption_db),
        if_asked(59, event.doppler_hz),
        ending(event, event.hop.into(), kind),
    ]
    .concat()
}
