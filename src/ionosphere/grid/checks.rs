//! Refuses gaps and impossible densities, and flags unlikely ones.

use super::columns::filled_levels;
use super::raw::{RawGrid, is_density};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::{Error, Result, Warning};

/// Outside these the highest plasma frequency of a grid is refused: wrong units put it out by 1000.
const ACCEPTED_MHZ: (f64, f64) = (0.1, 100.0);
/// Outside these it draws a warning.
const USUAL_MHZ: (f64, f64) = (1.0, 25.0);

pub fn check_densities(raw: &RawGrid<'_>) -> Result<Vec<Warning>> {
    let numbers = raw.densities.iter().enumerate().filter(|(_, value)| is_density(**value));
    let missing = raw.densities.len() - numbers.clone().count();
    let (peak_index, &peak) = numbers.max_by(|a, b| a.1.total_cmp(b.1)).unwrap_or((0, &0.0));
    let mhz = |scale: f64| (f64::from(peak) * scale * PLASMA_MHZ2_CM3).sqrt();
    let implied_mhz = mhz(raw.units.in_cm3());
    let implies = format!(
        "the largest density, {peak:e} {} at {}, implies a foF2 of {} MHz",
        raw.units.symbol(),
        raw.place(peak_index),
        three_figures(implied_mhz)
    );
    if let Some(first) = first_gap(raw) {
        let message = format!(
            "{missing} of the densities are NaN, fill values or negative. Only the bottom and top \
             of a column may be missing, and there are gaps, the first at {}. Write 0 where there \
             are no electrons, and fill any other gap. Of the rest, {implies}",
            raw.place(first)
        );
        return Err(Error::invalid(raw.field, message));
    }
    let mut warnings = Vec::new();
    if let Some(first) = raw.densities.iter().position(|&value| !is_density(value)) {
        let message = format!(
            "{missing} of the densities, at the bottom or top of their columns, are NaN, fill \
             values or negative, the first at {}. The density is taken to die away there. Of the \
             rest, {implies}",
            raw.place(first)
        );
        warnings.push(Warning::new("grid_values_missing", message));
    }
    let within = |mhz: f64, (low, high): (f64, f64)| (low..=high).contains(&mhz);
    if !within(implied_mhz, ACCEPTED_MHZ) {
        let other_mhz = mhz(raw.units.other().in_cm3());
        let hint = if within(other_mhz, ACCEPTED_MHZ) {
            let (units, fof2) = (raw.units.other().symbol(), three_figures(other_mhz));
            format!("Are they in {units}? That would give {fof2} MHz")
        } else if implied_mhz > 1.0 {
            "Is that a fill value?".to_owned()
        } else {
            "Are they logarithms, or plasma frequencies?".to_owned()
        };
        let (low, high) = ACCEPTED_MHZ;
        let message = format!("{implies}, and it must be from {low} to {high} MHz. {hint}");
        return Err(Error::invalid(raw.field, message));
    }
    let unusual = format!("{implies}, which is unusual; check the grid's units and scale");
    warnings.extend(
        (!within(implied_mhz, USUAL_MHZ)).then(|| Warning::new("grid_density_unusual", unusual)),
    );
    Ok(warnings)
}

/// The first missing density that lies between others, or in a column with fewer than two.
fn first_gap(raw: &RawGrid<'_>) -> Option<usize> {
    let levels = raw.height_km.values.len();
    raw.densities.chunks(levels).enumerate().find_map(|(number, column)| {
        let filled = filled_levels(column);
        let mut needed = if filled.len() < 2 { 0..levels } else { filled };
        needed.find(|&level| !is_density(column[level])).map(|level| number * levels + level)
    })
}

fn three_figures(value: f64) -> String {
    if (1e-4..1e6).contains(&value) {
        format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
    } else {
        format!("{value:.2e}")
    }
}
