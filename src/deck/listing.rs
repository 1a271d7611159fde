//! The printed listing, in the columns of the 1975 program.

use super::answer::{DeckEvent, DeckLabel, DeckOutcome, DeckRay, DeckResponse, DeckRun};
use super::options::name_of;
use crate::math::{rounded, significant};
use crate::ray::Mode;

struct ListingColumn {
    heading: [&'static str; 3],
    width: usize,
    decimals: usize,
    /// The W value that must be 2 for the column to be printed.
    option: Option<u16>,
    value: fn(&DeckEvent) -> Option<f64>,
}

const fn column(
    heading: [&'static str; 3],
    (width, decimals): (usize, usize),
    option: Option<u16>,
    value: fn(&DeckEvent) -> Option<f64>,
) -> ListingColumn {
    ListingColumn { heading, width, decimals, option, value }
}

const COLUMNS: [ListingColumn; 13] = [
    column(["", "HEIGHT", "KM"], (10, 4), None, |e| Some(e.height_km)),
    column(["", "RANGE", "KM"], (11, 4), None, |e| Some(e.ground_range_km)),
    column(["AZ DEV", "XMTR", "DEG"], (9, 3), None, |e| e.azimuth_deviation_tx_deg),
    column(["AZ DEV", "LOCAL", "DEG"], (9, 3), None, |e| e.azimuth_deviation_local_deg),
    column(["ELEV", "XMTR", "DEG"], (8, 3), None, |e| e.elevation_from_tx_deg),
    column(["ELEV", "LOCAL", "DEG"], (8, 3), None, |e| Some(e.wave_normal_elevation_deg)),
    column(["POLAR", "REAL", ""], (8, 3), None, |e| Some(e.polarisation?[0])),
    column(["POLAR", "IMAG", ""], (9, 3), None, |e| Some(e.polarisation?[1])),
    column(["GROUP", "PATH", "KM"], (12, 4), None, |e| Some(e.group_path_km)),
    column(["PHASE", "PATH", "KM"], (12, 4), Some(57), |e| Some(e.phase_path_km)),
    column(["", "ABSORPTION", "DB"], (11, 4), Some(58), |e| Some(e.absorption_db)),
    column(["", "DOPPLER", "HZ"], (10, 4), Some(59), |e| Some(e.doppler_hz)),
    column(["PATH", "LENGTH", "KM"], (12, 4), Some(60), |e| Some(e.path_length_km)),
];

impl DeckResponse {
    /// The printed listing: the warnings, then each run's models, W values and rays.
    pub fn listing(&self) -> String {
        let mut lines: Vec<String> =
            self.warnings.iter().map(|warning| format!("WARNING: {}", warning.message)).collect();
        for run in &self.runs {
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(preamble(run));
            let printed =
                |column: &&ListingColumn| column.option.is_none_or(|index| run.value(index) == 2.0);
            let columns: Vec<&ListingColumn> = COLUMNS.iter().filter(printed).collect();
            for ray in &run.rays {
                lines.extend([String::new(), launch(ray)]);
                for (row, left) in ["", "ERROR  EVENT   ", ""].into_iter().enumerate() {
                    let headings = columns
                        .iter()
                        .map(|column| format!("{:>1$}", column.heading[row], column.width));
                    lines.push(format!("{left:>17}{}", headings.collect::<String>()));
                }
                lines.extend(ray.events.iter().map(|event| line(event, &columns)));
                if ray.outcome != DeckOutcome::Completed {
                    lines.push(format!(
                        "THE RAY ENDED: {}",
                        name_of(ray.outcome).replace('_', " ").to_uppercase()
                    ));
                }
            }
        }
        lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

fn preamble(run: &DeckRun) -> Vec<String> {
    let models = &run.models;
    let mut lines = vec![
        format!("{:<3}  {}", run.id, run.title),
        format!(
            "DENSITY {}   PERTURBATION {}   FIELD {}   COLLISIONS {}   INDEX {}",
            models.density,
            models.perturbation,
            models.field,
            models.collisions,
            models.index.replace('_', "-").to_uppercase()
        ),
    ];
    lines.extend(run.environment.iter().map(|environment| {
        let method = environment.fit.map(|fit| name_of(fit.method)).unwrap_or_default();
        let id = environment.id.as_deref().unwrap_or_default();
        format!("IONOSPHERE {}   SMOOTHING {method}   ENVIRONMENT {id}", environment.model.name())
    }));
    lines.extend([String::new(), "W VALUES THAT ARE NOT ZERO, IN KM AND RADIANS".into()]);
    let values: Vec<String> = run
        .w
        .iter()
        .map(|(index, &value)| format!("{index:>5} {:<18?}", significant(value, 10)))
        .collect();
    lines.extend(values.chunks(4).map(<[String]>::concat));
    lines
}

fn launch(ray: &DeckRay) -> String {
    let mode = match ray.mode {
        Mode::Ordinary => "ORDINARY",
        Mode::Extraordinary => "EXTRAORDINARY",
        Mode::NoField => "NO FIELD",
    };
    format!(
        "FREQUENCY {:.6} MHZ   AZIMUTH {:.6} DEG   ELEVATION {:.6} DEG   {mode}",
        ray.frequency_mhz, ray.azimuth_deg, ray.elevation_deg
    )
}

fn line(event: &DeckEvent, columns: &[&ListingColumn]) -> String {
    let error = event.error.map(|error| format!("{error:.0E}")).unwrap_or_default();
    let label = if event.label == DeckLabel::Step { String::new() } else { name_of(event.label) };
    let cells = columns.iter().map(|&&ListingColumn { width, decimals, value, .. }| {
        // The space keeps a number that outgrows its column apart from the one before.
        let cell =
            value(event).map(|number| format!(" {:.decimals$}", rounded(number, decimals as i32)));
        format!("{:>width$}", cell.unwrap_or_default())
    });
    format!("{error:>7}  {label:<8}{}", cells.collect::<String>())
}
