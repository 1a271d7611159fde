//! Finds the notable points of a traced ray, on the continuous curve that the tracer leaves.

use crate::math::{Vec3, find_root};
use crate::ray::{Ray, Segment, State};

/// A change of height that is only rounding.
const LEVEL_KM: f64 = 1e-9;
/// The tracer lands a ray that grazes the ground this closely, so no perigee lies lower.
const GRAZE_KM: f64 = 2e-3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The end of an integration step.
    Step,
    Entry,
    Exit,
    Apogee,
    Perigee,
    ExtremeLatitude,
    ExtremeLongitude,
    /// The wave normal is horizontal.
    WaveLevel,
    /// A horizontal component of the wave normal changes sign.
    WaveTurn,
    /// The ray passes the receiver's height.
    Crossing,
    /// The ray turns away from the receiver's height without reaching it.
    Closest,
    /// As the ray arrives.
    Ground,
    Penetration,
}

#[derive(Debug, Clone, Copy)]
pub struct Milestone {
    pub kind: Kind,
    pub state: State,
}

/// The surfaces that matter to a run.
pub struct Geometry<'a> {
    pub earth_radius_km: f64,
    /// The bottom of the ionosphere.
    pub floor_km: f64,
    pub receiver_km: f64,
    /// The pole of the computational frame.
    pub pole: Vec3,
    /// The height above which a rising ray has penetrated, by latitude in that frame.
    pub peak_km: &'a (dyn Fn(f64) -> f64 + Sync),
}

impl Geometry<'_> {
    pub fn height_km(&self, point: Vec3) -> f64 {
        point.norm() - self.earth_radius_km
    }

    fn above_peak_km(&self, point: Vec3) -> f64 {
        let lat_rad = point.unit().dot(self.pole).clamp(-1.0, 1.0).asin();
        self.height_km(point) - (self.peak_km)(lat_rad).max(self.receiver_km)
    }

    /// The milestones of a ray, in order.
    pub fn milestones(&self, ray: &Ray) -> Vec<Milestone> {
        let mut walk =
            Walk { geometry: self, found: Vec::new(), inside: None, rising: None, above: None };
        let mut landings = ray.hops.iter().map(|hop| hop.state).peekable();
        for segment in &ray.segments {
            let start_km = segment.at(0.0).group_path_km;
            while let Some(state) = landings.next_if(|state| state.group_path_km <= start_km + 1e-9)
            {
                walk.found.push(Milestone { kind: Kind::Ground, state });
                walk.rising = None;
            }
            walk.follow(segment);
        }
        let mut found = walk.found;
        found.extend(landings.map(|state| Milestone { kind: Kind::Ground, state }));
        let by_path =
            |a: &Milestone, b: &Milestone| a.state.group_path_km.total_cmp(&b.state.group_path_km);
        found.sort_by(by_path);
        level_closest_approaches(&mut found);
        found.sort_by(by_path);
        found
    }
}

/// The 1975 program puts a closest approach where the wave normal is horizontal. With a field that
/// is near the turning point but not at it.
fn level_closest_approaches(found: &mut [Milestone]) {
    let before_next_leg = |other: &&Milestone| {
        !matches!(other.kind, Kind::Crossing | Kind::Closest | Kind::Ground | Kind::Penetration)
    };
    for i in 0..found.len() {
        if found[i].kind == Kind::Closest {
            let apart_km = |other: &Milestone| {
                (other.state.group_path_km - found[i].state.group_path_km).abs()
            };
            let earlier = found[..i].iter().rev().take_while(before_next_leg);
            let later = found[i + 1..].iter().take_while(before_next_leg);
            let level = earlier.chain(later).filter(|other| other.kind == Kind::WaveLevel);
            if let Some(nearest) = level.min_by(|a, b| apart_km(a).total_cmp(&apart_km(b))) {
                found[i].state = nearest.state;
            }
        }
    }
}

/// What is known of a ray so far; each flag is unknown until the ray has moved.
struct Walk<'a> {
    geometry: &'a Geometry<'a>,
    found: Vec<Milestone>,
    inside: Option<bool>,
    rising: Option<bool>,
    /// Whether the ray is above the receiver.
    above: Option<bool>,
}

impl Walk<'_> {
    fn note(&mut self, kind: Kind, segment: &Segment, fraction: f64) {
        self.found.push(Milestone { kind, state: segment.at(fraction) });
    }

    fn follow(&mut self, segment: &Segment) {
        let inside = self.geometry.height_km(segment.position(0.5)) > self.geometry.floor_km;
        if self.inside.replace(inside) == Some(!inside) {
            self.note(if inside { Kind::Entry } else { Kind::Exit }, segment, 0.0);
        }
        let mut from = 0.0;
        for to in segment.turning_point().into_iter().chain([1.0]) {
            self.follow_monotonic(segment, from, to);
            from = to;
        }
        self.find_reversals(segment);
        if inside {
            self.note(Kind::Step, segment, 1.0);
        }
    }

    /// Follows a part of a segment that only rises or only falls.
    fn follow_monotonic(&mut self, segment: &Segment, from: f64, to: f64) {
        let Geometry { earth_radius_km, receiver_km, .. } = *self.geometry;
        let [start_km, end_km] = [from, to].map(|t| self.geometry.height_km(segment.position(t)));
        if (end_km - start_km).abs() < LEVEL_KM {
            return;
        }
        // The tangent is exact at a segment's ends, where a small change of height may not be.
        let end = if from == 0.0 { 0.0 } else { 1.0 };
        let rising = segment.position(end).dot(segment.tangent(end)) >= 0.0;
        if self.rising.replace(rising) == Some(!rising) && start_km > GRAZE_KM {
            self.note(if rising { Kind::Perigee } else { Kind::Apogee }, segment, from);
            if self.above == Some(rising) {
                self.note(Kind::Closest, segment, from);
            }
        }
        // A ray that starts at the receiver's height has not crossed it by leaving.
        let started_above =
            if (start_km - receiver_km).abs() < 1e-6 { rising } else { start_km > receiver_km };
        let was_above = self.above.unwrap_or(started_above) || receiver_km == 0.0;
        let crosses = receiver_km > 0.0 && was_above != rising && (end_km > receiver_km) == rising;
        self.above = Some(was_above != crosses);
        if crosses {
            self.note(
                Kind::Crossing,
                segment,
                segment.crossing(earth_radius_km + receiver_km, from, to),
            );
        }
        let geometry = self.geometry;
        let excess_km = |t: f64| geometry.above_peak_km(segment.position(t)) - 1e-6;
        if rising && excess_km(to) > 0.0 {
            let (first, last) = ((from, excess_km(from)), (to, excess_km(to)));
            let fraction =
                if first.1 > 0.0 { from } else { find_root(excess_km, first, last, 1e-8) };
            self.note(Kind::Penetration, segment, fraction);
        }
    }

    /// Finds where the ray's heading, or a component of its wave normal, changes sign.
    fn find_reversals(&mut self, segment: &Segment) {
        const KINDS: [Kind; 5] = [
            Kind::ExtremeLatitude,
            Kind::ExtremeLongitude,
            Kind::WaveLevel,
            Kind::WaveTurn,
            Kind::WaveTurn,
        ];
        let (pole, length_km) =
            (self.geometry.pole, segment.at(1.0).group_path_km - segment.at(0.0).group_path_km);
        let components = |t: f64| {
            let (State { position, wave, .. }, velocity) =
                (segment.at(t), segment.tangent(t) * (1.0 / length_km));
            let up = position.unit();
            let east = pole.cross(up);
            let north = up.cross(east);
            [velocity.dot(north), velocity.dot(east), wave.dot(up), wave.dot(north), wave.dot(east)]
        };
        let (first, last) = (components(0.0), components(1.0));
        for (i, kind) in KINDS.into_iter().enumerate() {
            // A component that is zero by symmetry flickers with the rounding.
            if first[i] * last[i] < 0.0 && first[i].abs().min(last[i].abs()) > 1e-9 {
                let fraction =
                    find_root(|t| components(t)[i], (0.0, first[i]), (1.0, last[i]), 1e-12);
                self.note(kind, segment, fraction);
            }
        }
    }
}
