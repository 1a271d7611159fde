//! What happens to one ray outside the integrator: travel in free space, landings, and what is recorded.

use std::f64::consts::TAU;

use super::range::GroundRange;
use super::thinning::Thinning;
use super::{
    Crossing, Launch, Medium, Outcome, Ray, Segment, Settings, State, TrackPoint, Waypoint,
};
use crate::earth::Ellipsoid;
use crate::math::Vec3;

/// A ray that passes this close above the ground has touched it. A horizontal launch in a
/// stratified medium comes back exactly tangent, and rounding must not decide whether it lands.
const GRAZE_KM: f64 = 1e-3;

/// A straight ray counts as horizontal if the sine of its elevation is below this rounding error.
const LEVEL_SINE: f64 = 1e-10;

/// The heights between which a ray is integrated. There is free space below and above.
#[derive(Clone, Copy)]
pub struct Shell {
    pub ground: Ellipsoid,
    pub floor_km: f64,
    pub top_km: f64,
}

impl Shell {
    /// The top is high enough for both ends of the ray, if the medium reaches so far.
    fn new(medium: &dyn Medium, launch: &Launch, settings: &Settings) -> Self {
        let top_km =
            settings.escape_height_km.max(launch.highest_end_km()).min(medium.ceiling_km());
        Self { ground: medium.ground(), floor_km: medium.floor_km().min(top_km).max(0.0), top_km }
    }
}

/// How a ray enters the medium.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    /// From a transmitter inside the medium: the direction of κ is fixed.
    Launched,
    /// From free space: the horizontal part of κ is fixed (Snell's law).
    FromBelow,
    FromAbove,
}

/// What a ray does next.
pub enum Next {
    Enter(Entry),
    End(Outcome),
}

/// What cuts a step short.
#[derive(Clone, Copy)]
enum Boundary {
    Floor,
    Top,
    Edge,
}

/// A ray that is being traced.
pub struct Flight<'a> {
    /// Its index among the launches.
    pub index: usize,
    pub launch: &'a Launch,
    pub shell: Shell,
    stop_absorption_db: f64,
    /// While the integrator holds the ray, only the group path here is kept up to date.
    pub state: State,
    pub height_km: f64,
    /// The rate of climb per km of group path.
    pub climb: f64,
    pub margin: f64,
    pub apogee_km: f64,
    apogee_count: u32,
    pub steps: u32,
    /// The count of steps at the last landing.
    hop_start_steps: u32,
    /// The group path at which this hop has gone right round the Earth.
    trapped_at_km: f64,
    range: GroundRange,
    /// The group path at which `range` last followed the ray between its waypoints.
    followed_at_km: f64,
    hops: Vec<Waypoint>,
    crossings: Vec<Crossing>,
    pub thinning: Option<Thinning>,
    segments: Option<Vec<Segment>>,
}

impl<'a> Flight<'a> {
    pub fn new(index: usize, launch: &'a Launch, medium: &dyn Medium, settings: &Settings) -> Self {
        let shell = Shell::new(medium, launch, settings);
        let range = GroundRange::new(shell.ground, launch);
        let (up, ahead) = (range.frame.up, range.frame.ahead);
        let (sin, cos) = launch.elevation_deg.to_radians().sin_cos();
        let position = shell.ground.point(up, launch.height_km);
        let wave = ahead * cos + up * sin;
        let start = TrackPoint { position, wave, group_path_km: 0.0 };
        let mut flight = Self {
            index,
            launch,
            shell,
            stop_absorption_db: settings.stop_absorption_db,
            state: State { position, wave, ..State::default() },
            height_km: launch.height_km,
            climb: sin,
            margin: 0.0,
            apogee_km: 0.0,
            apogee_count: 0,
            steps: 0,
            hop_start_steps: 0,
            trapped_at_km: 0.0,
            range,
            followed_at_km: 0.0,
            hops: Vec::new(),
            crossings: Vec::new(),
            thinning: settings.point_error_km.map(|error_km| Thinning::new(error_km, start)),
            segments: settings.keep_segments.then(Vec::new),
        };
        flight.start_hop();
        flight
    }

    fn start_hop(&mut self) {
        // The Earth's circumference, plus a tenth for a duct's height and its group retardation.
        let circuit_km = 1.1 * TAU * self.shell.ground.equator_km;
        self.trapped_at_km = self.state.group_path_km + circuit_km + self.launch.highest_end_km();
        (self.apogee_km, self.apogee_count, self.hop_start_steps) = (self.height_km, 0, self.steps);
    }

    pub fn begin(&mut self) -> Next {
        if self.height_km > self.shell.top_km {
            self.fly_above_medium()
        } else if self.height_km >= self.shell.floor_km {
            Next::Enter(Entry::Launched)
        } else {
            self.fly_below_medium()
        }
    }

    /// The launch's crossing height, if going from one height to another passes it or arrives at it.
    #[inline]
    pub fn crossed_km(&self, from_km: f64, to_km: f64) -> Option<f64> {
        let is_between = |&km: &f64| (from_km < km && km <= to_km) || (from_km > km && km >= to_km);
        self.launch.crossing_height_km.filter(is_between)
    }

    /// Follows one step, up to the first boundary that it crosses. `margin` is the medium's at its end.
    pub fn follow(&mut self, mut segment: Segment, margin: f64, end_km: f64) -> Option<Next> {
        let Shell { ground, floor_km, top_km } = self.shell;
        let mut boundary = None;
        if margin < 0.0 {
            segment.truncate(segment.fraction_over_ground(self.margin / (self.margin - margin)));
            boundary = Some(Boundary::Edge);
        }
        // Height is monotonic on each side of a turning point, so no crossing is missed.
        let mut from = 0.0;
        for to in segment.turning_point_over(&ground).into_iter().chain([1.0]) {
            let is_whole = to == 1.0 && boundary.is_none();
            let height_km = if is_whole { end_km } else { ground.height_km(segment.position(to)) };
            let rising = height_km > self.height_km;
            let leaves = if rising { height_km > top_km } else { height_km <= floor_km };
            let reached_km = if rising { height_km.min(top_km) } else { height_km.max(floor_km) };
            if let Some(crossed_km) = self.crossed_km(self.height_km, reached_km) {
                let state = segment.at(segment.crossing_over(&ground, crossed_km, from, to));
                self.record_crossing(state, crossed_km, rising);
            }
            self.reach_height(reached_km);
            if leaves {
                segment.truncate(segment.crossing_over(&ground, reached_km, from, to));
                boundary = Some(if rising { Boundary::Top } else { Boundary::Floor });
                break;
            }
            self.apogee_count += u32::from(rising && to < 1.0);
            from = to;
        }
        if boundary.is_some() {
            self.state = segment.at(1.0);
        }
        self.record(segment);
        boundary.map(|boundary| match boundary {
            Boundary::Floor => self.leave_through_floor(),
            Boundary::Top => self.leave_through_top(),
            Boundary::Edge => Next::End(Outcome::LeftGrid),
        })
    }

    /// Notes the end of a step. A ducted ray can go round the Earth with no waypoint, so its range
    /// is followed once in every radian of the way.
    #[inline]
    pub fn end_step(&mut self, group_path_km: f64, position: impl FnOnce() -> Vec3) {
        self.state.group_path_km = group_path_km;
        if group_path_km > self.followed_at_km + self.shell.ground.equator_km {
            self.followed_at_km = group_path_km;
            self.range.follow(position());
        }
    }

    #[inline]
    pub fn reach_height(&mut self, height_km: f64) {
        self.height_km = height_km;
        self.apogee_km = self.apogee_km.max(height_km);
    }

    pub fn leave_through_floor(&mut self) -> Next {
        self.refract_into_free_space(-1.0);
        self.fly_below_medium()
    }

    pub fn leave_through_top(&mut self) -> Next {
        if self.launch.crossing_height_km.is_some_and(|km| km > self.height_km) {
            self.refract_into_free_space(1.0);
            return self.fly_above_medium();
        }
        Next::End(Outcome::Escaped)
    }

    /// Snell's law, with `sense` +1 upwards and −1 downwards.
    fn refract_into_free_space(&mut self, sense: f64) {
        let up = self.shell.ground.vertical(self.state.position).up;
        let level = self.state.wave - up * self.state.wave.dot(up);
        let vertical = (1.0 - level.dot(level)).max(1e-12).sqrt();
        self.state.wave = (level + up * (sense * vertical)).unit();
    }

    /// Flies straight to the floor of the medium, by way of the ground if that is in the way.
    fn fly_below_medium(&mut self) -> Next {
        if self.descend_to(0.0, GRAZE_KM) && self.land() {
            return Next::End(Outcome::Landed);
        }
        self.climb_to(self.shell.floor_km);
        Next::Enter(Entry::FromBelow)
    }

    /// Flies straight to the top of the medium. A ray that misses it escapes, once it is as high
    /// as both its start and its crossing height.
    fn fly_above_medium(&mut self) -> Next {
        if self.descend_to(self.shell.top_km, 0.0) {
            return Next::Enter(Entry::FromAbove);
        }
        self.climb_to(self.height_km.max(self.launch.crossing_height_km.unwrap_or(0.0)));
        Next::End(Outcome::Escaped)
    }

    fn is_descending(&self) -> bool {
        self.state.wave.dot(self.shell.ground.vertical(self.state.position).up) < -LEVEL_SINE
    }

    /// Flies down to a height, or to the lowest point if that is within `graze_km` of it. If the
    /// ray does not get so low, it stays where it is and this gives false.
    fn descend_to(&mut self, height_km: f64, graze_km: f64) -> bool {
        if !self.is_descending() {
            return false;
        }
        let (ground, start) = (self.shell.ground, self.state);
        let chord = |height_km| ground.chord(start.position, start.wave, height_km);
        if let Some(crossed_km) = self.crossed_km(self.height_km, height_km)
            && let Some(chord) = chord(crossed_km)
        {
            self.record_crossing(start.flown(chord.down_km), crossed_km, false);
        }
        let grazing =
            || chord(height_km + graze_km).map(|chord| chord.down_km.midpoint(chord.up_km));
        let Some(distance_km) = chord(height_km).map(|chord| chord.down_km).or_else(grazing) else {
            return false;
        };
        self.fly(distance_km, height_km);
        true
    }

    /// Flies up to a height, past the line's lowest point if that is still ahead.
    fn climb_to(&mut self, height_km: f64) {
        let (ground, start) = (self.shell.ground, self.state);
        let distance_km =
            |height_km| ground.chord(start.position, start.wave, height_km).map(|c| c.up_km);
        if let Some(crossed_km) = self.launch.crossing_height_km
            && crossed_km <= height_km
            && (self.height_km < crossed_km || self.is_descending())
            && let Some(distance_km) = distance_km(crossed_km)
        {
            self.record_crossing(start.flown(distance_km), crossed_km, true);
        }
        self.fly(distance_km(height_km).unwrap_or(0.0), height_km);
    }

    fn fly(&mut self, distance_km: f64, to_height_km: f64) {
        if distance_km > 0.0 {
            let end = self.state.flown(distance_km);
            if self.thinning.is_some() || self.segments.is_some() {
                self.record(Segment::straight(&self.state, &end));
            }
            self.state = end;
        }
        self.reach_height(to_height_km);
    }

    /// Records a landing and reflects the wave. True if that was the last landing.
    fn land(&mut self) -> bool {
        let hop = self.waypoint(self.state);
        self.hops.push(hop);
        if self.hops.len() >= self.launch.max_hops
            || hop.ground_range_km >= self.launch.stop_range_km
            || hop.state.absorption_db >= self.stop_absorption_db
        {
            return true;
        }
        let up = self.shell.ground.vertical(self.state.position).up;
        self.state.wave = self.state.wave - up * (2.0 * self.state.wave.dot(up));
        self.start_hop();
        if let Some(thinning) = &mut self.thinning {
            thinning.keep_end();
        }
        false
    }

    fn record_crossing(&mut self, state: State, height_km: f64, rising: bool) {
        self.apogee_km = self.apogee_km.max(height_km);
        let waypoint = self.waypoint(state);
        self.crossings.push(Crossing { waypoint, landings: self.hops.len(), rising });
    }

    fn waypoint(&mut self, state: State) -> Waypoint {
        let ground_range_km = self.range.advance_to(state.position);
        Waypoint {
            state,
            ground_range_km,
            apogee_km: self.apogee_km,
            apogee_count: self.apogee_count,
        }
    }

    /// The reason to give up on this hop, if there is one.
    pub fn overrun(&self, max_steps: u32) -> Option<Outcome> {
        if self.steps - self.hop_start_steps >= max_steps {
            Some(Outcome::StepLimit)
        } else if self.state.group_path_km > self.trapped_at_km {
            Some(Outcome::Trapped)
        } else {
            None
        }
    }

    pub fn keeps_segments(&self) -> bool {
        self.segments.is_some()
    }

    fn record(&mut self, segment: Segment) {
        if let Some(thinning) = &mut self.thinning {
            thinning.extend_along(&segment);
        }
        if let Some(segments) = &mut self.segments {
            segments.push(segment);
        }
    }

    pub fn finish(mut self, outcome: Outcome) -> Ray {
        let end = match self.hops.last() {
            Some(&last) if outcome == Outcome::Landed => last,
            _ => self.waypoint(self.state),
        };
        Ray {
            outcome,
            hops: self.hops,
            crossings: self.crossings,
            end,
            points: self.thinning.map(Thinning::finish).unwrap_or_default(),
            segments: self.segments.unwrap_or_default(),
            steps: self.steps,
        }
    }
}
