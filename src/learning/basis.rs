//! The functions that a term of the prior is a sum of.
//!
//! A term's axes are ruled into cells as wide as its reach, and each corner of a cell has a weight. A
//! point takes the corners of the simplex that holds it (Freudenthal 1942), which are one more than the
//! axes. So a term is continuous, is exactly zero far from any report, and costs the same for each trial
//! however many there are.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::hash::{BuildHasherDefault, Hasher};

use jiff::Timestamp;

use super::prior::{Owner, Reach, Term};
use super::trials::StationKey;
use crate::math::Vec3;
use crate::propagation::GreatCircle;

/// Each term with axes is laid out this many times, shifted and mirrored, so that its cells do not show.
const LAYOUTS: usize = 2;

/// Three for the place, two for the clock, two for the bearing, and the frequency, the length and the time.
const MOST_AXES: usize = 10;

/// Chosen: shorter paths are alike, since their rays are all steep.
const LEAST_LENGTH_KM: f64 = 300.0;

/// Corners are known by hashes already.
#[derive(Default)]
pub struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mixed(hash ^ u64::from(byte)));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

pub type ByCorner<T> = HashMap<u64, T, BuildHasherDefault<Unchanged>>;

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
const fn mixed(mut hash: u64) -> u64 {
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58476d1ce4e5b9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94d049bb133111eb);
    hash ^ (hash >> 31)
}

/// Where a path at one time lies among the axes.
#[derive(Debug, Clone, Copy)]
pub struct Situation {
    middle_km: Vec3,
    ln_length: f64,
    time_h: f64,
    /// These lie on circles of unit radius. The bearings are from the sender and from the receiver.
    clock: (f64, f64),
    bearings: [(f64, f64); 2],
    /// The sender and the receiver, if they are known.
    stations: [Option<StationKey>; 2],
}

impl Situation {
    pub fn new(
        (circle, distance_km): (GreatCircle, f64),
        time: Timestamp,
        stations: [Option<StationKey>; 2],
    ) -> Self {
        let time_h = time.as_second() as f64 / 3600.0;
        Self {
            middle_km: circle.up_at(distance_km / 2.0) * circle.earth_radius_km,
            ln_length: distance_km.hypot(LEAST_LENGTH_KM).ln(),
            time_h,
            clock: (TAU * time_h / 24.0).sin_cos(),
            bearings: circle
                .bearings_deg(distance_km)
                .map(|degrees| degrees.to_radians().sin_cos()),
            stations,
        }
    }

    /// Visits the corners of the term with this number, each with its hash and its share. The squares
    /// of the shares add up to the term's variance. There are none if its owner is not known.
    pub fn for_each_corner(
        &self,
        number: usize,
        term: &Term,
        ln_mhz: f64,
        mut visit: impl FnMut(u64, f32),
    ) {
        let [sender, receiver] = self.stations;
        let owner = match term.owner {
            Owner::Sky => Some(0),
            Owner::Sender | Owner::UnstatedPower => sender,
            Owner::Receiver => receiver,
            Owner::Pair => sender.zip(receiver).map(|(sender, receiver)| mixed(sender) ^ receiver),
        };
        let Some(owner) = owner else { return };
        let (cells, axes) = self.in_cells(term, ln_mhz);
        let layouts = if axes == 0 { 1 } else { LAYOUTS };
        for layout in 0..layouts {
            let seed = mixed((number * LAYOUTS + layout + 1) as u64);
            // For each axis: how far across the cell the point lies, and what a step adds to a corner's hash.
            let (mut steps, mut corner) = ([(0.0, 0); MOST_AXES + 1], owner.wrapping_add(seed));
            for (axis, &place) in cells[..axes].iter().enumerate() {
                let stride = mixed(seed.wrapping_add(axis as u64));
                let shift = (axis as f64 * 0.381_966).fract() + layout as f64 / LAYOUTS as f64;
                let place = shift + if layout % 2 == 1 && axis % 2 == 1 { -place } else { place };
                corner = corner.wrapping_add(stride.wrapping_mul(place.floor() as i64 as u64));
                steps[axis] = ((place - place.floor()) as f32, stride);
            }
            steps[..axes].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let shares = (0..=axes).map(|i| if i == 0 { 1.0 } else { steps[i - 1].0 } - steps[i].0);
            let squares: f32 = shares.clone().map(|share| share * share).sum();
            let scale = term.deviation as f32 / (squares * layouts as f32).sqrt();
            for (share, (_, stride)) in shares.zip(steps) {
                visit(mixed(corner), share * scale);
                corner = corner.wrapping_add(stride);
            }
        }
    }

    /// The place along each of a term's axes, in units of its reach, and the number of those axes.
    fn in_cells(&self, term: &Term, ln_mhz: f64) -> ([f64; MOST_AXES], usize) {
        let Reach { place_km, ln_frequency, ln_length, time_h, clock_h, bearing_deg } = term.reach;
        let (middle, bearing) =
            (self.middle_km, self.bearings[usize::from(term.owner == Owner::Receiver)]);
        let (clock_rad, bearing_rad) = (TAU * clock_h / 24.0, bearing_deg.to_radians());
        let all: [_; MOST_AXES] = [
            (middle.x, place_km),
            (middle.y, place_km),
            (middle.z, place_km),
            (ln_mhz, ln_frequency),
            (self.ln_length, ln_length),
            (self.time_h, time_h),
            (self.clock.0, clock_rad),
            (self.clock.1, clock_rad),
            (bearing.0, bearing_rad),
            (bearing.1, bearing_rad),
        ];
        let (mut cells, mut axes) = ([0.0; MOST_AXES], 0);
        for (value, reach) in all.into_iter().filter(|&(_, reach)| reach > 0.0) {
            cells[axes] = value / reach;
            axes += 1;
        }
        (cells, axes)
    }
}
