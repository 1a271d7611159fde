//! The tricubic table that rays look up: density, collisions and magnetic field on one grid.

use std::f64::consts::{LN_10, LOG10_E};

use fearless_simd::{Simd, dispatch};
use ndarray::Array3;

use super::bspline::{flat, weights};
use super::height_map::HeightMap;
use super::lookup::{CELL_SLOTS, Coefficients, LaneSums, SplineCell, Sums};
use super::patches::{FIELD_CHANNELS, Patches};
use super::{FitInputs, Plan};
use crate::earth::{EARTH_RADIUS_KM, GYRO_MHZ_PER_NT, PathFrame, Position};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::math::Vec3;
use crate::math::simd::{Engine, Real, Wide, vectorised};
use crate::ray::{Probe, ValueAndGradient, chunks, load_vector, store_vector};

/// The field is matched at these heights, and falls off as 1/r³ and 1/r⁴ through them.
const FIELD_HEIGHTS_KM: [f64; 2] = [120.0, 340.0];

/// Stands for the distance to the edge in a model that has none.
const NO_EDGE_KM: f64 = 1e5;

/// Where the kernels keep their work in [`Probe::scratch`], after a [`SplineCell`].
const ALONG_GRADIENT: usize = CELL_SLOTS;
const ACROSS_GRADIENT: usize = CELL_SLOTS + 3;
const UP: usize = CELL_SLOTS + 6;
const LEVELS_PER_KM: usize = CELL_SLOTS + 9;
const RADIUS_RATIO: usize = CELL_SLOTS + 10;

/// The channels of the field over each of some places.
pub fn field_channels(inputs: &FitInputs, places: &[Position]) -> Vec<[f64; FIELD_CHANNELS]> {
    let ratios = FIELD_HEIGHTS_KM.map(|height_km| EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km));
    let above = |at: &Position| FIELD_HEIGHTS_KM.map(|km| inputs.ground.point(at.up(), km));
    let fields_nt = inputs.igrf.fields_nt(&places.iter().flat_map(above).collect::<Vec<_>>());
    let channels = places.iter().zip(fields_nt.chunks(2)).map(|(&at, fields_nt)| {
        let [low, high] = [0, 1].map(|i| fields_nt[i] * (-GYRO_MHZ_PER_NT / ratios[i].powi(3)));
        let margin_km = inputs.ionosphere.margin_km(at).unwrap_or(NO_EDGE_KM);
        let slope = (high - low) * (1.0 / (ratios[1] - ratios[0]));
        let ground = low + slope * (1.0 - ratios[0]);
        [ground.x, ground.y, ground.z, slope.x, slope.y, slope.z, margin_km, 0.0]
    });
    channels.collect()
}

/// A point in the coordinates of the grid: x, y and z of the report's appendix A.
pub struct GridPoint<R> {
    /// Along (from the middle of the grid), across, and height.
    pub km: [R; 3],
    /// The Earth-centred gradients of the three.
    pub gradients: [Vec3<R>; 3],
    radius_ratio: R,
}

/// Spline coefficients, and the maps from a point in space to its cell.
pub struct TricubicTable {
    coefficients: Coefficients,
    /// Those of the rate of change of ln Ne per second, laid out alike; empty without Doppler.
    ln_rate_per_s: Vec<f32>,
    /// The path frame, moved to the middle of the grid so that no angle wraps inside it.
    frame: PathFrame,
    /// For along and across: index = km × `[0]` + `[1]`.
    horizontal_maps: [[f64; 2]; 2],
    /// The width of a cell, in those of the field.
    cell_width: f64,
    height_map: HeightMap,
    across_middle_km: f64,
    reach_km: [f64; 2],
}

impl TricubicTable {
    /// Takes B-spline coefficients that reach equally far beyond both ends of each axis of the
    /// plan, with `subdivision` cells to each of its cells. The field has the plan's own cells.
    pub fn new(
        plan: &Plan,
        subdivision: usize,
        log10_ne: &Array3<f64>,
        log10_collisions: &Array3<f64>,
        field: &Array3<f64>,
    ) -> Self {
        let (nx, ny, nz) = log10_ne.dim();
        let middle = |count: usize| (count - 1) as f64 / 2.0;
        let cells = subdivision as f64;
        let (along_per_km, across_per_km) =
            (cells / plan.along.spacing_km, cells / plan.across.spacing_km);
        let middle_rad = plan.along.middle_km() / EARTH_RADIUS_KM;
        let up = plan.frame.direction(middle_rad, 0.0);
        let ln_plasma = PLASMA_MHZ2_CM3.ln();
        let pairs = flat(log10_ne).iter().zip(flat(log10_collisions));
        Self {
            coefficients: Coefficients {
                shape: [nx, ny, nz],
                plasma: pairs
                    .map(|(ne, nu)| [(ne * LN_10 + ln_plasma) as f32, (nu * LN_10) as f32])
                    .collect(),
                field: Patches::new(field),
            },
            ln_rate_per_s: Vec::new(),
            frame: PathFrame { up, ahead: plan.frame.left.cross(up), ..plan.frame },
            horizontal_maps: [
                [along_per_km, middle(nx)],
                [across_per_km, middle(ny) - plan.across.middle_km() * across_per_km],
            ],
            cell_width: cells.recip(),
            height_map: plan
                .height_map()
                .scaled(cells, middle(nz) - cells * middle(plan.parameters.height_nodes as usize)),
            across_middle_km: plan.across.middle_km(),
            reach_km: [plan.along.reach_km(), plan.across.reach_km()],
        }
    }

    /// Adds the coefficients of the rate of change of ln Ne, which have the shape of the density's.
    pub fn set_rate(&mut self, ln_rate_per_s: &Array3<f64>) {
        self.ln_rate_per_s = flat(ln_rate_per_s).iter().map(|&rate| rate as f32).collect();
    }

    /// Whether a rate of change was set, and is not zero everywhere.
    pub fn changes_with_time(&self) -> bool {
        self.ln_rate_per_s.iter().any(|&rate| rate != 0.0)
    }

    pub fn size_bytes(&self) -> usize {
        size_of_val(&self.ln_rate_per_s[..])
            + size_of_val(&self.coefficients.plasma[..])
            + self.coefficients.field.size_bytes()
    }

    /// The coefficients of log10 Ne.
    pub fn density_coefficients(&self) -> Array3<f64> {
        let Coefficients { shape, plasma, .. } = &self.coefficients;
        Array3::from_shape_fn(*shape, |(i, j, k)| {
            log10_ne(plasma[(i * shape[1] + j) * shape[2] + k][0].into())
        })
    }

    /// log10 Ne at a point, and the model's margin there.
    pub fn density_at(&self, point: Vec3) -> (f64, f64) {
        let sums = self.coefficients.sums(&self.cell(&self.coordinates(point)).0);
        (log10_ne(sums.plasma[0][0]), sums.field[6][0])
    }

    #[inline(always)]
    pub fn coordinates<R: Real>(&self, point: Vec3<R>) -> GridPoint<R> {
        let PathFrame { up, ahead, left, .. } = self.frame;
        let (up, ahead, left) = (up.splat(point.x), ahead.splat(point.x), left.splat(point.x));
        let (u, v, w) = (point.dot(up), point.dot(ahead), point.dot(left));
        let plane2 = u.fma(u, v * v) + 1e-6;
        let (plane, radius) = (plane2.sqrt(), w.fma(w, plane2).sqrt());
        let inverse = (plane * radius).recip();
        let (inverse_plane, inverse_radius) = (inverse * radius, inverse * plane);
        let vertical = point * inverse_radius;
        GridPoint {
            km: [
                v.atan2(u) * EARTH_RADIUS_KM,
                w.atan2(plane) * EARTH_RADIUS_KM,
                radius - EARTH_RADIUS_KM,
            ],
            gradients: [
                (ahead * u - up * v) * (inverse_plane * inverse_plane * EARTH_RADIUS_KM),
                (left - vertical * (w * inverse_radius)) * (inverse_plane * EARTH_RADIUS_KM),
                vertical,
            ],
            radius_ratio: inverse_radius * EARTH_RADIUS_KM,
        }
    }

    /// The cell of a point, and the height index per km there. The outermost cells' polynomials
    /// run on for one more cell, so that a step that overshoots the grid meets no kink.
    #[inline(always)]
    fn cell<R: Real>(&self, at: &GridPoint<R>) -> (SplineCell<R>, R) {
        let [[along_scale, along_shift], [across_scale, across_shift]] = self.horizontal_maps;
        let (level, levels_per_km) = self.height_map.index(at.km[2]);
        let indices =
            [at.km[0] * along_scale + along_shift, at.km[1] * across_scale + across_shift, level];
        let Coefficients { shape, field, .. } = &self.coefficients;
        let zero = level.splat(0.0);
        let mut cell =
            SplineCell { node: zero, fractions: indices, patch: zero, patch_fractions: [zero; 2] };
        for axis in 0..3 {
            let corner;
            (corner, cell.fractions[axis]) = in_cell(indices[axis] - 1.0, shape[axis] - 3);
            cell.node = cell.node.fma(zero.splat(shape[axis] as f64), corner);
        }
        for axis in 0..2 {
            // The two grids have the same middle.
            let (middle, cells) = ((shape[axis] - 1) as f64 / 2.0, field.shape[axis]);
            let index = (indices[axis] - middle) * self.cell_width + cells as f64 / 2.0;
            let corner;
            (corner, cell.patch_fractions[axis]) = in_cell(index, cells);
            cell.patch = cell.patch.fma(zero.splat(cells as f64), corner);
        }
        (cell, levels_per_km)
    }

    pub fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        vectorised!(engine, zero => self.locate(zero, probe, count));
        match engine {
            Engine::Simd(level) => dispatch!(level, simd => self.look_up(simd, probe, count)),
            #[cfg(any(test, feature = "internals"))]
            Engine::Scalar => (0..count).for_each(|lane| {
                let sums = self.coefficients.sums(&SplineCell::load(&probe.scratch, lane));
                self.store_physical(&sums, probe, lane);
            }),
        }
    }

    #[inline(always)]
    fn look_up<S: Simd>(&self, simd: S, probe: &mut Probe, count: usize) {
        let mut room = LaneSums::new(simd);
        for i in chunks::<Wide<S>>(count) {
            let sums = self.coefficients.lane_sums(simd, &probe.scratch, i, count, &mut room);
            self.store_physical(&sums, probe, i);
        }
    }

    /// Fills in the density's rate of change, after [`TricubicTable::sample`] has found the cells.
    pub fn sample_rate(&self, probe: &mut Probe, count: usize) {
        if self.ln_rate_per_s.is_empty() {
            return;
        }
        let [_, ny, nz] = self.coefficients.shape;
        for lane in 0..count {
            let cell = SplineCell::load(&probe.scratch, lane);
            let [wx, wy, wz] = cell.fractions.map(|t| weights(t, f64::from).0);
            let mut ln_rate_per_s = 0.0;
            for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
                let column = &self.ln_rate_per_s[cell.node as usize + (i * ny + j) * nz..][..4];
                let sum: f64 = column.iter().zip(wz).map(|(&rate, w)| f64::from(rate) * w).sum();
                ln_rate_per_s += wx[i] * wy[j] * sum;
            }
            probe.plasma_rate_mhz2_per_s[lane] = ln_rate_per_s * probe.plasma_mhz2.value[lane];
        }
    }

    #[inline(always)]
    fn locate<R: Real>(&self, zero: R, probe: &mut Probe, count: usize) {
        for i in chunks::<R>(count) {
            let at = self.coordinates(load_vector(zero, &probe.position, i));
            let (cell, levels_per_km) = self.cell(&at);
            let scratch = &mut probe.scratch;
            cell.store(scratch, i);
            store_vector(
                at.gradients[0] * zero.splat(self.horizontal_maps[0][0]),
                &mut scratch[ALONG_GRADIENT..],
                i,
            );
            store_vector(
                at.gradients[1] * zero.splat(self.horizontal_maps[1][0]),
                &mut scratch[ACROSS_GRADIENT..],
                i,
            );
            store_vector(at.gradients[2], &mut scratch[UP..], i);
            levels_per_km.store(&mut scratch[LEVELS_PER_KM][i..]);
            at.radius_ratio.store(&mut scratch[RADIUS_RATIO][i..]);
            let along_margin = -at.km[0].abs() + self.reach_km[0];
            let across_margin = -(at.km[1] - self.across_middle_km).abs() + self.reach_km[1];
            along_margin.min(across_margin).store(&mut probe.margin[i..]);
        }
    }

    /// Turns the sums into quantities and their Earth-centred gradients.
    #[inline(always)]
    fn store_physical<R: Real>(&self, sums: &Sums<R>, probe: &mut Probe, i: usize) {
        let (scratch, zero) = (&probe.scratch, sums.plasma[0][0].splat(0.0));
        let along = load_vector(zero, &scratch[ALONG_GRADIENT..], i);
        let across = load_vector(zero, &scratch[ACROSS_GRADIENT..], i);
        let up = load_vector(zero, &scratch[UP..], i);
        let levels_per_km = zero.load(&scratch[LEVELS_PER_KM][i..]);
        let logarithms: [&mut ValueAndGradient; 2] =
            [&mut probe.plasma_mhz2, &mut probe.collisions_per_s];
        for (to, [logarithm, x, y, z]) in logarithms.into_iter().zip(sums.plasma) {
            let value = logarithm.exp();
            to.store(i, value, (along * x + across * y + up * (z * levels_per_km)) * value);
        }
        let ratio = zero.load(&scratch[RADIUS_RATIO][i..]);
        let (cube, rise) = (ratio * ratio * ratio, ratio - 1.0);
        let (level, by_height) = (cube * self.cell_width, cube * ratio * (-1.0 / EARTH_RADIUS_KM));
        for (axis, part) in probe.gyro_mhz.iter_mut().enumerate() {
            let (ground, slope) = (sums.field[axis], sums.field[axis + 3]);
            let value = slope[0].fma(rise, ground[0]);
            let gradient = along * (slope[1].fma(rise, ground[1]) * level)
                + across * (slope[2].fma(rise, ground[2]) * level)
                + up * (slope[0].fma(ratio, value * 3.0) * by_height);
            part.store(i, value * cube, gradient);
        }
        sums.field[6][0].min(zero.load(&probe.margin[i..])).store(&mut probe.margin[i..]);
        zero.store(&mut probe.plasma_rate_mhz2_per_s[i..]);
    }
}

/// The number of the cell that holds an index, of this many cells from 0 on, and the fraction of it.
#[inline(always)]
fn in_cell<R: Real>(index: R, cells: usize) -> (R, R) {
    let cell = index.floor().limit(0.0, (cells - 1) as f64);
    (cell, (index - cell).limit(-1.0, 2.0))
}

fn log10_ne(ln_plasma_mhz2: f64) -> f64 {
    (ln_plasma_mhz2 - PLASMA_MHZ2_CM3.ln()) * LOG10_E
}
