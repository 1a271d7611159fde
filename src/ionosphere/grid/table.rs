//! An upload, checked and put in one standard order.

use jiff::Timestamp;
use sha2::{Digest, Sha256};

use super::axes::{Axis, Graticule, ends};
use super::checks::check_densities;
use super::columns::ColumnReader;
use super::raw::RawGrid;
use crate::{Result, Warning};

#[derive(Debug)]
pub struct DensityTable {
    pub heights_km: Vec<f64>,
    /// One profile has none.
    pub map: Option<Graticule>,
    /// The time of each snapshot, ascending. An undated grid has one snapshot and no time.
    pub times: Vec<Timestamp>,
    /// For each snapshot, ln(density in cm⁻³), column after column.
    snapshots: Vec<Vec<f32>>,
    pub warnings: Vec<Warning>,
}

impl DensityTable {
    pub fn new(raw: &RawGrid<'_>) -> Result<Self> {
        let levels = Axis::heights(&raw.height_km)?;
        let is_one_place = raw.values_per_time() == levels.knots.len();
        let axes = match raw.map.as_ref().filter(|_| !is_one_place) {
            Some([lat, lon]) => Some((Axis::latitudes(lat)?, Axis::longitudes(lon)?)),
            None => None,
        };
        let warnings = [raw.warnings.clone(), check_densities(raw)?].concat();
        let columns = ColumnReader::new(raw, levels)?;
        let (mut map, mut snapshots) = (None, Vec::new());
        for start in (0..raw.densities.len()).step_by(raw.values_per_time()) {
            let Some((lat, (lon, closed))) = &axes else {
                snapshots.push(columns.ln_densities(start));
                continue;
            };
            let mut ln_ne = Vec::with_capacity(raw.values_per_time());
            for row in &lat.offsets {
                for place in &lon.offsets {
                    ln_ne.extend(columns.ln_densities(start + row + place));
                }
            }
            let mut lat_deg = lat.knots.clone();
            if *closed {
                add_poles(&mut lat_deg, &mut ln_ne, columns.heights_km.len());
            }
            map.get_or_insert_with(|| Graticule::new(lat_deg, &lon.knots, *closed));
            ln_ne.shrink_to_fit();
            snapshots.push(ln_ne);
        }
        let times = raw.times.clone();
        Ok(Self { heights_km: columns.heights_km, map, times, snapshots, warnings })
    }

    /// ln(density) in one snapshot, at one height of one stored column.
    pub fn entry(&self, snapshot: usize, column: usize, height: usize) -> f64 {
        f64::from(self.snapshots[snapshot][column * self.heights_km.len() + height])
    }

    pub fn size_bytes(&self) -> usize {
        let snapshots =
            self.snapshots.iter().map(|ln_ne| size_of_val(ln_ne) + size_of_val(&**ln_ne));
        snapshots.sum::<usize>() + size_of_val(&*self.heights_km) + size_of_val(&*self.times)
    }

    /// Equal for equal ionospheres, whatever the order of their axes. It covers the warnings, which
    /// are cached along with a fit.
    pub fn digest(&self) -> [u8; 32] {
        let mut hash = Sha256::new();
        let map = self.map.iter().flat_map(|map| [&map.lat_deg, &map.lon_deg]);
        for axis in map.chain([&self.heights_km]) {
            hash.update((axis.len() as u64).to_le_bytes());
            for value in axis {
                hash.update((value + 0.0).to_le_bytes());
            }
        }
        for block in self.snapshots.iter().flat_map(|ln_ne| ln_ne.chunks(4096)) {
            hash.update(block.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>());
        }
        for time in &self.times {
            hash.update(time.as_second().to_le_bytes());
        }
        for warning in &self.warnings {
            hash.update(&warning.message);
        }
        hash.finalize().into()
    }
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
