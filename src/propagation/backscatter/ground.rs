//! The patches of ground along a radar's beam, and the rays that light each of them.

use crate::math::ratio;
use crate::propagation::lattice::great_circle::GreatCircle;
use crate::radio::ground::sea_fraction;

/// Cited from memory: σ⁰, the radar cross-section of a unit of area. The sea's is that of Bragg scatter
/// from fully developed waves (Munk and Nierenberg 1969), which hardly changes with frequency or
/// grazing angle. The land's is the usual figure for sounders (Slimming and Cervera 2019); real land
/// lies 10 dB or more to either side.
const SEA_DB: f64 = -23.0;
const LAND_DB: f64 = -26.0;

/// Chosen: the length of a patch. The power is averaged over it, which keeps that at the skip distance
/// finite, as diffraction does over about this length.
const PATCH_KM: f64 = 20.0;

/// For each patch from the radar outwards, σ⁰ times its area for a radian of azimuth.
pub struct Ground {
    cross_sections_km2: Vec<f64>,
}

/// Where a ray lands.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub launch_rad: f64,
    pub range_km: f64,
    pub group_km: f64,
    /// Its power density over dβ/dx, through the transmitting and through the receiving antenna.
    pub per_km: [f64; 2],
}

/// Neighbouring tubes that fall on one patch.
#[derive(Clone, Copy)]
struct Beam {
    /// The number of the last of them.
    tube: usize,
    /// The least and the greatest group path.
    span_km: [f64; 2],
    /// Through each antenna, with that of free space at 1 km as 1.
    densities: [f64; 2],
}

/// The beams on each patch, at one frequency.
pub struct Lighting<'a> {
    ground: &'a Ground,
    beams: Vec<Vec<Beam>>,
    /// Tubes that share a ray have consecutive numbers, and no others do.
    tube: usize,
}

impl Ground {
    pub fn along(circle: GreatCircle, range_km: f64) -> Self {
        let (land, sea, earth_km) = (ratio(LAND_DB), ratio(SEA_DB), circle.earth_radius_km);
        let patches = (0..(range_km / PATCH_KM).ceil() as usize).map(|patch| {
            let middle_km = (patch as f64 + 0.5) * PATCH_KM;
            let coefficient = land + (sea - land) * sea_fraction(circle.place_at(middle_km));
            coefficient * PATCH_KM * earth_km * (middle_km / earth_km).sin().abs()
        });
        Self { cross_sections_km2: patches.collect() }
    }

    pub fn unlit(&self) -> Lighting<'_> {
        Lighting { ground: self, beams: vec![Vec::new(); self.cross_sections_km2.len()], tube: 0 }
    }
}

impl Lighting<'_> {
    /// Adds the tubes between rays that are in order of elevation.
    pub fn add_run(&mut self, spots: impl Iterator<Item = Spot>) {
        let mut last = None;
        for spot in spots {
            self.tube += 1;
            if let Some(low) = last.replace(spot) {
                self.add_tube(low, spot);
            }
        }
    }

    /// A tube's power is spread between the landings of its two rays.
    fn add_tube(&mut self, low: Spot, high: Spot) {
        /// It lets a tube whose rays land together be spread like any other.
        const LEAST_LENGTH_KM: f64 = 1e-3;
        let (near, far) = if low.range_km < high.range_km { (low, high) } else { (high, low) };
        let length_km = (far.range_km - near.range_km).max(LEAST_LENGTH_KM);
        let [first, last] = [0.0, length_km].map(|km| ((near.range_km + km) / PATCH_KM) as usize);
        for (patch, beams) in self.beams.iter_mut().enumerate().take(last + 1).skip(first) {
            // How far along the tube the patch begins and ends.
            let [from, to] = [patch, patch + 1]
                .map(|side| ((side as f64 * PATCH_KM - near.range_km) / length_km).clamp(0.0, 1.0));
            if from == to {
                continue;
            }
            let rad_per_km = (high.launch_rad - low.launch_rad) * (to - from) / PATCH_KM;
            let densities = [0, 1].map(|end| {
                let change = far.per_km[end] - near.per_km[end];
                rad_per_km * (near.per_km[end] + change * (from + to) / 2.0)
            });
            let [a, b] =
                [from, to].map(|along| near.group_km + (far.group_km - near.group_km) * along);
            let beam = Beam { tube: self.tube, span_km: [a.min(b), a.max(b)], densities };
            match beams.last_mut() {
                Some(before) if before.tube + 1 == beam.tube => *before = before.joined(beam),
                _ => beams.push(beam),
            }
        }
    }

    /// For each way out to a patch and each way back: the span of its group range, and the
    /// cross-section times the two densities.
    pub fn for_each_echo(&self, mut take: impl FnMut([f64; 2], f64)) {
        for (beams, cross_section_km2) in self.beams.iter().zip(&self.ground.cross_sections_km2) {
            for (index, one) in beams.iter().enumerate() {
                let [sent, taken] = one.densities.map(|density| density * cross_section_km2);
                take(one.span_km, sent * one.densities[1]);
                for other in &beams[..index] {
                    let span_km = [0, 1].map(|end| (one.span_km[end] + other.span_km[end]) / 2.0);
                    take(span_km, sent * other.densities[1] + taken * other.densities[0]);
                }
            }
        }
    }
}

impl Beam {
    fn joined(self, next: Self) -> Self {
        Self {
            tube: next.tube,
            span_km: [self.span_km[0].min(next.span_km[0]), self.span_km[1].max(next.span_km[1])],
            densities: [0, 1].map(|end| self.densities[end] + next.densities[end]),
        }
    }
}
