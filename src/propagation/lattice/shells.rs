//! Carries rays up and down through the thin shells of a plane, without the magnetic field.
//!
//! Such a ray is a particle in the potential X/2, with group path P′ for time. Its state is q, the
//! vertical part of the wave vector, and p, the horizontal part times r/R. At the ground they are the
//! sine and the cosine of the elevation. With X linear in height between two levels, the ray crosses
//! the shell along a parabola, which is solved exactly:
//!
//! ```text
//! Δ(q²) = −ΔX − p² Δ(R²/r²)      ΔP′ = 2 Δh / (q₀ + q₁)
//! Δx = p (R/r)² ΔP′               Δp = −½ (∂X/∂x) ΔP′
//! ```
//!
//! A block of rays climbs in step, one shell at a time, until all have turned, and then descends. So
//! each step reads one row of the table, and no ray needs a step size.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4, f32x16, i32x16, mask32x16};

use super::plane::{E_TOP_KM, Plane};

/// Chosen: a disturbance that a riometer sees as less than this costs a low hop at 2 MHz under 0.03 dB.
const LEAST_RIOMETER_DB: f32 = 1e-5;

const LANES: usize = 16;

/// Two vectors advance together, so that one computes while the other waits for its table look-ups.
const VECTORS: usize = 2;

/// The rays that advance together.
pub const BLOCK: usize = VECTORS * LANES;

/// One shell between two columns: the rise of the plasma frequency squared across the shell at the
/// near column, how much more it is at the far one, its gradient along the path for each km, and the
/// absorption. They are read as one vector.
type Cell = [f32; 4];

struct Shell {
    thickness_km: f32,
    /// The fall of (R/r)² across the shell.
    curvature: f32,
    /// (R/r)² at its middle.
    shrink: f32,
    /// What a km of group path in it adds to a ray's `path_km`.
    path_weight: f32,
}

/// A plane as it is seen from one of its ends.
pub struct Shells {
    shells: Vec<Shell>,
    /// By shell, and then by range.
    cells: Vec<Cell>,
    cells_a_shell: usize,
    first_km: f32,
    per_spacing: f32,
    /// By column: what a riometer would measure of each disturbance of the D region, and last the share of sea.
    grounds: Vec<[f32; 4]>,
    /// Whether any of those disturbances matters.
    pub is_disturbed: bool,
    /// The first level above the E region.
    pub e_top_level: f32,
}

/// A block of rays, each at a level. A ray whose level is [`GONE`] takes no part.
#[derive(Clone, Default)]
pub struct RayBlock {
    /// 1/f², with f in MHz.
    pub per_mhz2: [f32; BLOCK],
    pub level: [f32; BLOCK],
    pub range_km: [f32; BLOCK],
    pub p: [f32; BLOCK],
    /// Its size, without the sign.
    pub q: [f32; BLOCK],
    /// ∫ (R/r)² dP′: within a few per cent of the group path, and exactly how far a ray moves
    /// sideways for each radian that it is turned at launch, on a flat Earth.
    pub path_km: [f32; BLOCK],
    pub absorption_db_mhz2: [f32; BLOCK],
    /// The level from which it last turned downwards.
    pub apex_level: [f32; BLOCK],
}

/// The level of a ray that has escaped, or of an empty lane.
pub const GONE: f32 = -1.0;

impl Shells {
    /// From the start of the plane, or if `reversed` from its end.
    pub fn new(plane: &Plane, reversed: bool) -> Self {
        let mut columns: Vec<_> = plane.columns.iter().collect();
        if reversed {
            columns.reverse();
        }
        let shrink = |height_km: f64| (1.0 + height_km / plane.circle.earth_radius_km).powi(-2);
        let shells = plane.heights_km.windows(2).map(|pair| Shell {
            thickness_km: (pair[1] - pair[0]) as f32,
            curvature: (shrink(pair[0]) - shrink(pair[1])) as f32,
            shrink: shrink(f64::midpoint(pair[0], pair[1])) as f32,
            path_weight: shrink(f64::midpoint(pair[0], pair[1])) as f32,
        });
        let per_spacing = plane.spacing_km.recip() as f32;
        // A last cell repeats the last column, for rays that run past it.
        let far_columns = columns.iter().skip(1).chain(columns.last());
        let pairs: Vec<_> = columns.iter().zip(far_columns).collect();
        let mut cells = Vec::with_capacity(plane.heights_km.len() * pairs.len());
        for level in 0..plane.heights_km.len() - 1 {
            let rise = |values: &[f32]| values[level + 1] - values[level];
            let mean = |values: &[f32]| f32::midpoint(values[level], values[level + 1]);
            cells.extend(pairs.iter().map(|(near, far)| {
                [
                    rise(&near.plasma_mhz2),
                    rise(&far.plasma_mhz2) - rise(&near.plasma_mhz2),
                    (mean(&far.plasma_mhz2) - mean(&near.plasma_mhz2)) * per_spacing,
                    (mean(&near.absorption_db_mhz2_km) + mean(&far.absorption_db_mhz2_km)) / 2.0,
                ]
            }));
        }
        let grounds = columns.iter().map(|column| {
            let [auroral_db, flare_db, proton_db] = column.summary.extra.each_db();
            [auroral_db, flare_db, proton_db, column.summary.sea_fraction].map(|value| value as f32)
        });
        let grounds: Vec<[f32; 4]> = grounds.collect();
        Self {
            shells: shells.collect(),
            cells,
            cells_a_shell: pairs.len(),
            first_km: plane.first_km as f32,
            per_spacing,
            is_disturbed: grounds
                .iter()
                .flat_map(|ground| &ground[..3])
                .any(|&db| db >= LEAST_RIOMETER_DB),
            grounds,
            e_top_level: plane.heights_km.partition_point(|&km| km < E_TOP_KM) as f32,
        }
    }

    /// Makes each ray's `path_km` its group path.
    pub fn sum_group_paths(&mut self) {
        for shell in &mut self.shells {
            shell.path_weight = 1.0;
        }
    }

    /// The riometer's three figures and the share of sea, at a range.
    #[inline(always)]
    pub fn ground_at(&self, range_km: f32) -> [f32; 4] {
        let last = self.grounds.len() as i32 - 1;
        let place = ((range_km - self.first_km) * self.per_spacing).max(0.0).min(last as f32);
        let index = (place as i32).min(last - 1);
        let (share, [a, b]) = (
            place - index as f32,
            [self.grounds[index as usize], self.grounds[index as usize + 1]],
        );
        let between = |i: usize| a[i] + (b[i] - a[i]) * share;
        [between(0), between(1), between(2), between(3)]
    }

    /// Takes each ray through one reflection: up until it turns, and down until it turns again or reaches
    /// level 0. A ray that passes through the top is [`GONE`].
    pub fn reflect(&self, block: &mut RayBlock) {
        fearless_simd::dispatch!(Level::new(), simd => self.reflect_on(simd, block));
    }

    #[inline(always)]
    fn reflect_on<S: Simd>(&self, simd: S, block: &mut RayBlock) {
        let mut rays = [Rays::load(simd, block, 0), Rays::load(simd, block, LANES)];
        let live = block.level.iter().filter(|&&level| level != GONE);
        let mut index = live.fold(f32::INFINITY, |lowest, &level| lowest.min(level)) as usize;
        while index < self.shells.len() && (rays[0].moving | rays[1].moving).any_true() {
            self.cross::<S, true>(simd, index, &mut rays);
            index += 1;
        }
        for (vector, rays) in rays.iter_mut().enumerate() {
            rays.level = rays.moving.select(f32x16::splat(simd, GONE), rays.level);
            rays.level.store_slice(&mut block.apex_level[vector * LANES..][..LANES]);
            rays.moving = rays.level.simd_gt(0.0);
        }
        let highest = block.apex_level.iter().fold(0.0, |highest, level| level.max(highest));
        for index in (0..highest as usize).rev() {
            self.cross::<S, false>(simd, index, &mut rays);
        }
        rays[0].store(block, 0);
        rays[1].store(block, LANES);
    }

    /// Moves the rays that have come to one side of a shell through it, or turns them back in it.
    /// Fused multiply-adds are avoided, so that every processor gives the same rays.
    #[inline(always)]
    fn cross<S: Simd, const UP: bool>(&self, simd: S, index: usize, all: &mut [Rays<S>; VECTORS]) {
        let Shell { thickness_km, curvature, shrink, path_weight } = self.shells[index];
        let row = &self.cells[index * self.cells_a_shell..][..self.cells_a_shell];
        let (sign, entry) = if UP { (1.0, index as f32) } else { (-1.0, index as f32 + 1.0) };
        let zero = f32x16::splat(simd, 0.0);
        for rays in all {
            let inside = rays.moving & rays.level.simd_eq(entry);
            if !inside.any_true() {
                continue;
            }
            // The table is read where the middle of this step is expected.
            let place =
                (rays.range_km + rays.last_step_km * 0.5 - self.first_km) * self.per_spacing;
            let place = place.max(0.0).min((row.len() - 1) as f32);
            let cell = place.floor();
            let [rise, rise_change, gradient, absorption] = gather(simd, row, cell.to_int());

            let rise = (rise + rise_change * (place - cell)) * rays.per_mhz2;
            let change = (rays.p * rays.p * curvature - rise) * sign;
            let q2 = rays.q * rays.q + change;
            let passes = q2.simd_gt(0.0);
            let q = q2.max(0.0).sqrt();
            // A ray that turns comes back to the same level with the same q.
            let numerator = passes.select(zero + 2.0, rays.q * 4.0) * thickness_km;
            let denominator = passes.select(rays.q + q, -change).max(f32::EPSILON);
            let group_km = inside.select(numerator / denominator, zero);

            let push = gradient * rays.per_mhz2 * group_km * -0.5;
            let step_km = (rays.p + push * 0.5) * group_km * shrink;
            rays.p += push;
            rays.range_km += step_km;
            rays.last_step_km = inside.select(step_km, rays.last_step_km);
            rays.path_km += group_km * path_weight;
            rays.absorption_db_mhz2 += absorption * group_km;
            let through = inside & passes;
            rays.q = through.select(q, rays.q);
            rays.level = through.select(rays.level + sign, rays.level);
            rays.moving &= !inside | passes;
        }
    }
}

/// Reads a cell for each lane, and gives each of its four numbers as a vector.
#[inline(always)]
fn gather<S: Simd>(simd: S, row: &[Cell], indices: i32x16<S>) -> [f32x16<S>; 4] {
    let (indices, last): ([i32; LANES], _) = (indices.into(), row.len() - 1);
    let [a, b, c, d] = [
        four_cells(simd, row, &indices, 0, last),
        four_cells(simd, row, &indices, 4, last),
        four_cells(simd, row, &indices, 8, last),
        four_cells(simd, row, &indices, 12, last),
    ];
    let ((even_low, odd_low), (even_high, odd_high)) = (a.deinterleave(b), c.deinterleave(d));
    let ((first, third), (second, fourth)) =
        (even_low.deinterleave(even_high), odd_low.deinterleave(odd_high));
    [first, second, third, fourth]
}

/// The cells of four lanes, side by side.
#[inline(always)]
fn four_cells<S: Simd>(
    simd: S,
    row: &[Cell],
    indices: &[i32; LANES],
    first: usize,
    last: usize,
) -> f32x16<S> {
    let a = f32x4::from_slice(simd, &row[(indices[first] as usize).min(last)]);
    let b = f32x4::from_slice(simd, &row[(indices[first + 1] as usize).min(last)]);
    let c = f32x4::from_slice(simd, &row[(indices[first + 2] as usize).min(last)]);
    let d = f32x4::from_slice(simd, &row[(indices[first + 3] as usize).min(last)]);
    a.combine(b).combine(c.combine(d))
}

/// One vector of a [`RayBlock`], in registers.
struct Rays<S: Simd> {
    per_mhz2: f32x16<S>,
    level: f32x16<S>,
    range_km: f32x16<S>,
    p: f32x16<S>,
    q: f32x16<S>,
    path_km: f32x16<S>,
    absorption_db_mhz2: f32x16<S>,
    last_step_km: f32x16<S>,
    /// Those that have not yet turned.
    moving: mask32x16<S>,
}

impl<S: Simd> Rays<S> {
    #[inline(always)]
    fn load(simd: S, block: &RayBlock, first: usize) -> Self {
        let lanes = first..first + LANES;
        let level = f32x16::from_slice(simd, &block.level[lanes.clone()]);
        Self {
            per_mhz2: f32x16::from_slice(simd, &block.per_mhz2[lanes.clone()]),
            level,
            range_km: f32x16::from_slice(simd, &block.range_km[lanes.clone()]),
            p: f32x16::from_slice(simd, &block.p[lanes.clone()]),
            q: f32x16::from_slice(simd, &block.q[lanes.clone()]),
            path_km: f32x16::from_slice(simd, &block.path_km[lanes.clone()]),
            absorption_db_mhz2: f32x16::from_slice(simd, &block.absorption_db_mhz2[lanes]),
            last_step_km: f32x16::splat(simd, 0.0),
            moving: level.simd_gt(GONE),
        }
    }

    #[inline(always)]
    fn store(&self, block: &mut RayBlock, first: usize) {
        self.level.store_slice(&mut block.level[first..][..LANES]);
        self.range_km.store_slice(&mut block.range_km[first..][..LANES]);
        self.p.store_slice(&mut block.p[first..][..LANES]);
        self.q.store_slice(&mut block.q[first..][..LANES]);
        self.path_km.store_slice(&mut block.path_km[first..][..LANES]);
        self.absorption_db_mhz2.store_slice(&mut block.absorption_db_mhz2[first..][..LANES]);
    }
}
