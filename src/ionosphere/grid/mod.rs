//! The `grid` model: the caller's own electron densities.

mod array;
mod axes;
mod checks;
mod columns;
mod netcdf;
mod raw;
mod table;
mod units;
mod upload;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

pub use upload::Upload;

use self::axes::ends;
use self::table::DensityTable;
use super::layer_edges::LayerEdges;
use super::log_profile::{Resampler, vertex};
use super::{Collisions, Ionosphere, PLASMA_MHZ2_CM3, Peaks, Sampler};
use crate::earth::{Position, Sun};
use crate::output::hex;
use crate::{Error, ErrorKind, Result, Warning};

/// The F2 peak is looked for above this height, and the E peak between these.
const LOWEST_F2_KM: f64 = 160.0;
const E_REGION_KM: std::ops::RangeInclusive<u8> = 90..=130;
/// Most of a ray's absorption happens from here up to the E layer.
const D_REGION_KM: f64 = 90.0;
/// A lone snapshot stands for this long either side of its time without a warning. Hourly output
/// is never further than this from the time that is wanted.
const SNAPSHOT_LIFE: SignedDuration = SignedDuration::from_mins(30);

/// A checked upload. In an environment's id and export, its digest stands for it.
#[derive(Debug, Serialize)]
pub struct Grid {
    #[serde(skip)]
    table: DensityTable,
    /// Of the axes, times and densities in a standard order.
    sha256: String,
}

/// A grid at one time. The Sun decides only where the collision frequencies are the night's.
#[derive(Debug)]
pub struct TimedGrid {
    grid: Arc<Grid>,
    time: Timestamp,
    /// The last snapshot at or before `time`, or else the first.
    snapshot: usize,
    /// The weight of the snapshot after that one, from 0 to 1.
    next_weight: f64,
    sun: Sun,
}

impl Grid {
    pub fn read(upload: &Upload, max_values: usize) -> Result<Self> {
        let table = DensityTable::new(&upload.open(max_values)?)?;
        Ok(Self { sha256: hex(&table.digest()), table })
    }

    /// Interpolates ln(density) linearly between the grid's times. Outside them the nearest one
    /// holds, with a warning.
    pub fn at(self: Arc<Self>, time: Timestamp) -> TimedGrid {
        let times = &self.table.times;
        let snapshot = times.partition_point(|&own| own <= time).saturating_sub(1);
        let next_weight = times.get(snapshot + 1).map_or(0.0, |next| {
            let seconds = |until: &Timestamp| until.duration_since(times[snapshot]).as_secs_f64();
            (seconds(&time) / seconds(next)).max(0.0)
        });
        TimedGrid { grid: self, time, snapshot, next_weight, sun: Sun::at(time) }
    }

    /// Whether the densities depend on the time that [`Grid::at`] is given.
    pub fn changes_with_time(&self) -> bool {
        self.table.times.len() > 1
    }

    pub fn heights_km(&self) -> &[f64] {
        &self.table.heights_km
    }

    pub fn size_bytes(&self) -> usize {
        self.table.size_bytes()
    }

    /// Fails if a place is off the grid. `what` says what the place is, such as "the receiver".
    pub fn check_covers(&self, at: Position, what: impl FnOnce() -> String) -> Result<()> {
        // A path may run along an edge, and axes are often in single precision.
        const TOLERANCE_KM: f64 = 0.01;
        match &self.table.map {
            Some(map) if map.margin_km(at).is_some_and(|km| km < -TOLERANCE_KM) => {
                let message = format!(
                    "{}, at lat {:.2}, lon {:.2}, is outside the uploaded grid, which covers {}",
                    what(),
                    at.lat_deg,
                    at.lon_deg,
                    map.extent()
                );
                Err(Error::new(ErrorKind::Invalid, message))
            }
            _ => Ok(()),
        }
    }

    /// ln(density) in one snapshot, at the grid's own heights.
    fn ln_column(&self, snapshot: usize, at: Position) -> Vec<f64> {
        let (table, heights) = (&self.table, 0..self.table.heights_km.len());
        let Some(map) = &table.map else {
            return heights.map(|i| table.entry(snapshot, 0, i)).collect();
        };
        let [down, across] = map.stencils(at);
        let row =
            |lat, height| across.apply(|lon| table.entry(snapshot, map.column(lat, lon), height));
        heights.map(|height| down.apply(|lat| row(lat, height))).collect()
    }

    /// The node of the F2 peak: the highest density of the F region, if the grid reaches it.
    fn peak_node(&self, ln_column: &[f64]) -> usize {
        let first = self.table.heights_km.iter().position(|&z| z >= LOWEST_F2_KM).unwrap_or(0);
        (first..ln_column.len())
            .fold(first, |best, i| if ln_column[i] > ln_column[best] { i } else { best })
    }
}

impl TimedGrid {
    /// ln(density) at the grid's own heights.
    fn ln_column(&self, at: Position) -> Vec<f64> {
        let mut column = self.grid.ln_column(self.snapshot, at);
        if self.next_weight > 0.0 {
            for (ln_ne, next) in column.iter_mut().zip(self.grid.ln_column(self.snapshot + 1, at)) {
                *ln_ne += self.next_weight * (next - *ln_ne);
            }
        }
        column
    }

    fn time_warning(&self) -> Option<Warning> {
        let times = &self.grid.table.times;
        let (first, last) = (*times.first()?, *times.last()?);
        let nearest = self.time.clamp(first, last);
        let (span, allowed) = if self.grid.changes_with_time() {
            (format!("runs from {first} to {last}"), SignedDuration::ZERO)
        } else {
            (format!("is for {first}"), SNAPSHOT_LIFE)
        };
        let message = format!(
            "the grid {span}, and does not cover {}. Its densities of {nearest} are used",
            self.time
        );
        (self.time.duration_since(nearest).abs() > allowed)
            .then(|| Warning::new("grid_time_outside", message))
    }
}

impl Ionosphere for TimedGrid {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        Box::new(GridSampler {
            model: self,
            resampler: Resampler::new(&self.grid.table.heights_km, heights_km),
            edges: LayerEdges::new(&self.grid.table.heights_km, heights_km),
            collisions: Collisions::new(heights_km),
        })
    }

    fn peaks(&self, at: Position) -> Peaks {
        let (z, y) = (&self.grid.table.heights_km, self.ln_column(at));
        let node = self.grid.peak_node(&y);
        // Beside a cliff a parabola would overshoot.
        let is_rounded = (1..y.len() - 1).contains(&node)
            && [node - 1, node + 1].iter().all(|&i| (0.0..1.0).contains(&(y[node] - y[i])));
        let (hmf2_km, ln_f2) =
            if is_rounded { vertex(&z[node - 1..], &y[node - 1..]) } else { (z[node], y[node]) };
        let e_heights_km: Vec<f64> = E_REGION_KM.map(f64::from).collect();
        let mut ln_e = vec![0.0; e_heights_km.len()];
        Resampler::new(z, &e_heights_km).apply(&y, &mut ln_e);
        let mhz = |ln_ne: f64| (ln_ne.exp() * PLASMA_MHZ2_CM3).sqrt();
        Peaks {
            fof2_mhz: mhz(ln_f2),
            hmf2_km,
            foe_mhz: mhz(ln_e.into_iter().fold(f64::MIN, f64::max)),
        }
    }

    fn own_heights_km(&self) -> Option<Vec<f64>> {
        Some(self.grid.table.heights_km.clone())
    }

    fn may_have_cliffs(&self) -> bool {
        true
    }

    fn margin_km(&self, at: Position) -> Option<f64> {
        self.grid.table.map.as_ref()?.margin_km(at)
    }

    fn warnings(&self, places: &[Position]) -> Vec<Warning> {
        let mut warnings = self.grid.table.warnings.clone();
        warnings.extend(self.time_warning());
        let heights_km = &self.grid.table.heights_km;
        let (bottom_km, top_km) = ends(heights_km);
        if bottom_km > D_REGION_KM {
            let message = format!(
                "the grid starts at {bottom_km} km, above the D region, so absorption is too low"
            );
            warnings.push(Warning::new("grid_without_d_region", message));
        }
        let peaks_at_top =
            |&at: &Position| self.grid.peak_node(&self.ln_column(at)) + 1 == heights_km.len();
        if places.iter().step_by(places.len() / 64 + 1).any(peaks_at_top) {
            let message = format!(
                "the density still rises at the grid's top, {top_km} km. It is taken to fall from \
                 there, so rays that a higher peak would reflect escape"
            );
            warnings.push(Warning::new("grid_ends_below_peak", message));
        }
        warnings
    }
}

struct GridSampler<'a> {
    model: &'a TimedGrid,
    resampler: Resampler,
    edges: LayerEdges,
    collisions: Collisions,
}

impl Sampler for GridSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        let ln_column = self.model.ln_column(at);
        self.resampler.apply(&ln_column, ne_cm3);
        self.edges.mend(&ln_column, ne_cm3);
        for ne in ne_cm3.iter_mut() {
            *ne = ne.exp();
        }
        self.collisions.column(self.model.sun.zenith_deg(at), ne_cm3, collisions_per_s);
    }
}
