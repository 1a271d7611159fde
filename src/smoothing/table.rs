//! The tricubic table that rays look up: density, collisions and magnetic field on one grid.

use std::f64::consts::{LN_10, LOG10_E};

use ndarray::Array3;

use super::bspline::{flat, weights};
use super::height_map::HeightMap;
use super::lookup::{Coefficients, FIELD_CHANNELS, RADIUS_RATIO, SplineCell};
use super::{FitInputs, Plan};
use crate::earth::{EARTH_RADIUS_KM, PathFrame, Position};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::math::Vec3;
use crate::math::simd::{Engine, Real, vectorised};
use crate::ray::{Probe, ValueAndGradient, chunks, load_vector, store_vector};

/// The field is matched at these heights, and falls off as 1/r³ and 1/r⁴ through them.
const FIELD_HEIGHTS_KM: [f64; 2] = [120.0, 340.0];

const GYRO_MHZ_PER_NT: f64 = 2.799_249e-5;

/// The margin of a model that has no edge.
const NO_EDGE_KM: f64 = 1e5;

/// Where the kernels keep their work in [`Probe::scratch`]. The first five slots hold a [`SplineCell`].
const ALONG_GRADIENT: usize = 5;
const ACROSS_GRADIENT: usize = 8;
const UP: usize = 11;
const LEVELS_PER_KM: usize = 14;
// Slot 15 is `RADIUS_RATIO`.
const GRID_MARGIN: usize = 16;

pub fn field_channels(inputs: &FitInputs, at: Position) -> [f64; FIELD_CHANNELS] {
    let up = at.up();
    let ratios = FIELD_HEIGHTS_KM.map(|height_km| EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km));
    let [low, high] = [0, 1].map(|i| {
        let field_nt = inputs.igrf.field_nt(inputs.ground.point(up, FIELD_HEIGHTS_KM[i]));
        field_nt * (GYRO_MHZ_PER_NT / ratios[i].powi(3))
    });
    let margin_km = inputs.ionosphere.margin_km(at);
    let slope = (high - low) * (1.0 / (ratios[1] - ratios[0]));
    let ground = low + slope * (1.0 - ratios[0]);
    [ground.x, ground.y, ground.z, slope.x, slope.y, slope.z, margin_km.unwrap_or(NO_EDGE_KM), 0.0]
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
    height_map: HeightMap,
    across_middle_km: f64,
    reach_km: [f64; 2],
}

impl TricubicTable {
    /// Takes B-spline coefficients that reach equally far beyond both ends of each axis of the
    /// plan, with `subdivision` cells to each of its cells.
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
                field: flat(field).iter().map(|&value| value as f32).collect(),
            },
            ln_rate_per_s: Vec::new(),
            frame: PathFrame { up, ahead: plan.frame.left.cross(up), ..plan.frame },
            horizontal_maps: [
                [along_per_km, middle(nx)],
                [across_per_km, middle(ny) - plan.across.middle_km() * across_per_km],
            ],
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
            + size_of_val(&self.coefficients.field[..])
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
        let (mut corners, mut fractions) = (indices, indices);
        for axis in 0..3 {
            let node = indices[axis].floor().limit(1.0, (self.coefficients.shape[axis] - 3) as f64);
            corners[axis] = node - 1.0;
            fractions[axis] = (indices[axis] - node).limit(-1.0, 2.0);
        }
        let [_, ny, nz] = self.coefficients.shape;
        let column = corners[0] * ny as f64 + corners[1];
        (SplineCell { fractions, column, node: column * nz as f64 + corners[2] }, levels_per_km)
    }

    pub fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        vectorised!(engine, zero => self.locate(zero, probe, count));
        self.coefficients.gather(engine, probe, count);
        vectorised!(engine, zero => to_physical(zero, probe, count));
    }

    /// Fills in the density's rate of change, after [`TricubicTable::sample`] has found the cells.
    pub fn sample_rate(&self, probe: &mut Probe, count: usize) {
        if self.ln_rate_per_s.is_empty() {
            probe.plasma_rate_mhz2_per_s.fill(0.0);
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
            along_margin.min(across_margin).store(&mut scratch[GRID_MARGIN][i..]);
        }
    }
}

fn log10_ne(ln_plasma_mhz2: f64) -> f64 {
    (ln_plasma_mhz2 - PLASMA_MHZ2_CM3.ln()) * LOG10_E
}

/// Turns what [`Coefficients::gather`] left in the probe into quantities and Earth-centred gradients.
#[inline(always)]
fn to_physical<R: Real>(zero: R, probe: &mut Probe, count: usize) {
    for i in chunks::<R>(count) {
        let scratch = &probe.scratch;
        let along = load_vector(zero, &scratch[ALONG_GRADIENT..], i);
        let across = load_vector(zero, &scratch[ACROSS_GRADIENT..], i);
        let up = load_vector(zero, &scratch[UP..], i);
        let levels_per_km = zero.load(&scratch[LEVELS_PER_KM][i..]);
        let logarithms: [&mut ValueAndGradient; 2] =
            [&mut probe.plasma_mhz2, &mut probe.collisions_per_s];
        for field in logarithms {
            let value = zero.load(&field.value[i..]).exp();
            let by = load_vector(zero, &field.gradient, i) * value;
            field.store(i, value, along * by.x + across * by.y + up * (by.z * levels_per_km));
        }
        let ratio = zero.load(&scratch[RADIUS_RATIO][i..]);
        let cube = ratio * ratio * ratio;
        for part in &mut probe.gyro_mhz {
            let value = zero.load(&part.value[i..]) * cube;
            let by = load_vector(zero, &part.gradient, i) * cube;
            let by_height = by.z.fma(ratio, value * 3.0) * ratio * (-1.0 / EARTH_RADIUS_KM);
            part.store(i, value, along * by.x + across * by.y + up * by_height);
        }
        let margin = zero.load(&probe.margin[i..]).min(zero.load(&scratch[GRID_MARGIN][i..]));
        margin.store(&mut probe.margin[i..]);
    }
}
