//! An upload, checked and put in one standard order.

use sha2::{Digest, Sha256};

use super::axes::{Axis, Map, ends};
use super::upload::{RawAxis, RawGrid, Upload};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::{Error, Result, Warning};

/// Lower densities, and zero, count as this. Its plasma frequency is 9 kHz.
const FLOOR_CM3: f64 = 1.0;
/// Outside these the highest plasma frequency of a grid is refused: wrong units put it out by 1000.
const ACCEPTED_MHZ: (f64, f64) = (0.1, 100.0);
/// Outside these it draws a warning.
const USUAL_MHZ: (f64, f64) = (1.0, 25.0);

#[derive(Debug)]
pub struct Table {
    pub heights_km: Vec<f64>,
    /// One profile has none.
    pub map: Option<Map>,
    /// ln(density in cm⁻³), column after column.
    ln_ne: Vec<f32>,
    pub warnings: Vec<Warning>,
}

impl Table {
    pub fn read(upload: &Upload, max_values: usize) -> Result<Self> {
        let raw = upload.open(max_values)?;
        let heights = Axis::heights(&raw.height_km)?;
        let column = |offset: usize| {
            let (densities, scale) = (&raw.densities, raw.units.in_cm3());
            let density = move |height: &usize| f64::from(densities[offset + height]) * scale;
            heights.offsets.iter().map(move |height| density(height).max(FLOOR_CM3).ln() as f32)
        };
        let is_one_place = |[lat, lon]: &&[_; 2]| is_single(lat) && is_single(lon);
        let (map, ln_ne) = match raw.map.as_ref().filter(|axes| !is_one_place(axes)) {
            None => (None, column(0).collect()),
            Some([lat, lon]) => {
                let (mut lat, (lon, closed)) = (Axis::latitudes(lat)?, Axis::longitudes(lon)?);
                let mut ln_ne = Vec::with_capacity(raw.densities.len());
                for row in &lat.offsets {
                    ln_ne.extend(lon.offsets.iter().flat_map(|place| column(row + place)));
                }
                if closed {
                    add_poles(&mut lat.knots, &mut ln_ne, heights.knots.len());
                }
                (Some(Map::new(lat.knots, &lon.knots, closed)), ln_ne)
            }
        };
        let warnings = check_densities(&raw)?.into_iter().collect();
        Ok(Self { heights_km: heights.knots, map, ln_ne, warnings })
    }

    /// ln(density) at one height of one stored column.
    pub fn entry(&self, column: usize, height: usize) -> f64 {
        f64::from(self.ln_ne[column * self.heights_km.len() + height])
    }

    pub fn size_bytes(&self) -> usize {
        size_of_val(&*self.ln_ne) + size_of_val(&*self.heights_km)
    }

    /// Equal for equal ionospheres, whatever the order of their axes.
    pub fn digest(&self) -> [u8; 32] {
        let mut hash = Sha256::new();
        let map = self.map.iter().flat_map(|map| [&map.lat_deg, &map.lon_deg]);
        for axis in map.chain([&self.heights_km]) {
            hash.update((axis.len() as u64).to_le_bytes());
            for value in axis {
                hash.update((value + 0.0).to_le_bytes());
            }
        }
        for block in self.ln_ne.chunks(4096) {
            hash.update(block.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>());
        }
        hash.finalize().into()
    }
}

fn is_single(axis: &RawAxis) -> bool {
    axis.values.len() == 1
}

/// A global grid of cell centres stops short of the poles. Each gets the mean of the ring around it.
fn add_poles(lat_deg: &mut Vec<f64>, ln_ne: &mut Vec<f32>, heights: usize) {
    let (rows, row_length) = (lat_deg.len(), ln_ne.len() / lat_deg.len());
    let pole = |ring: &[f32]| {
        let sum =
            |height| ring.iter().skip(height).step_by(heights).map(|&y| f64::from(y)).sum::<f64>();
        let columns = row_length / heights;
        let mean: Vec<f32> = (0..heights).map(|i| (sum(i) / columns as f64) as f32).collect();
        mean.repeat(columns)
    };
    let (south, north) = ends(lat_deg);
    // A wide step must not pass a whole polar cap off as covered.
    let reaches = |gap: f64, step: f64| gap > 0.0 && gap <= (1.01 * step).min(5.01);
    if reaches(90.0 - north, north - lat_deg[rows - 2]) {
        ln_ne.extend(pole(&ln_ne[(rows - 1) * row_length..]));
        lat_deg.push(90.0);
    }
    if reaches(south + 90.0, lat_deg[1] - south) {
        ln_ne.splice(..0, pole(&ln_ne[..row_length]));
        lat_deg.insert(0, -90.0);
    }
}

/// Refuses missing values and impossible densities, and flags unlikely ones.
fn check_densities(raw: &RawGrid<'_>) -> Result<Option<Warning>> {
    let is_number = |value: &f32| value.is_finite() && *value >= 0.0;
    let numbers = raw.densities.iter().enumerate().filter(|(_, value)| is_number(value));
    let (peak_index, &peak) = numbers.max_by(|a, b| a.1.total_cmp(b.1)).unwrap_or((0, &0.0));
    let mhz = |scale: f64| (f64::from(peak) * scale * PLASMA_MHZ2_CM3).sqrt();
    let implied_mhz = mhz(raw.units.in_cm3());
    let implies = format!(
        "the largest density, {peak:e} {} at {}, implies a foF2 of {} MHz",
        raw.units.symbol(),
        place(raw, peak_index),
        three_figures(implied_mhz)
    );
    if let Some(first) = raw.densities.iter().position(|value| !is_number(value)) {
        let message = format!(
            "{} of the densities are NaN, fill values or negative, the first at {}. Write 0 where \
             there are no electrons, and fill any other gap. Of the rest, {implies}",
            raw.densities.iter().filter(|value| !is_number(value)).count(),
            place(raw, first)
        );
        return Err(Error::invalid(raw.field, message));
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
    Ok((!within(implied_mhz, USUAL_MHZ)).then(|| Warning::new("grid_density_unusual", unusual)))
}

/// Where the density with this index in the upload lies, in words.
fn place(raw: &RawGrid<'_>, index: usize) -> String {
    let value = |axis: &RawAxis| axis.values[index / axis.stride % axis.values.len()];
    let height = format!("{:.1} km", value(&raw.height_km));
    match &raw.map {
        Some([lat, lon]) => format!("lat {:.2}, lon {:.2}, {height}", value(lat), value(lon)),
        None => height,
    }
}

fn three_figures(value: f64) -> String {
    if (1e-4..1e6).contains(&value) {
        format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
    } else {
        format!("{value:.2e}")
    }
}
