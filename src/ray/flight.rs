//! The life of one ray outside the integrator: free space, landings and its record.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::thinning::Thinning;
use super::{Launch, Outcome, Point, Ray, Segment, Settings, State, Waypoint};
use crate::math::Vec3;

/// A ray that passes this close above the ground has touched it. A horizontal launch in a
/// stratified medium comes back exactly tangent, and rounding must not decide whether it lands.
const GRAZE_KM: f64 = 1e-3;

/// The spheres that bound a medium, as radii.
#[derive(Clone, Copy)]
pub struct Shell {
    pub ground_km: f64,
    pub floor_km: f64,
    pub top_km: f64,
}

/// How a ray comes to be at the start of a stretch of integration.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    /// From a transmitter inside the medium: the direction of κ is fixed.
    Launched,
    /// From free space: the horizontal part of κ is fixed (Snell's law).
    Refracted,
}

/// What a ray does next.
pub enum Next {
    Enter(Entry),
    End(Outcome),
}

/// A ray under way.
pub struct Flight<'a> {
    /// Its place among the launches.
    pub index: usize,
    pub launch: &'a Launch,
    shell: Shell,
    stop_absorption_db: f64,
    /// Up to date outside the integrator; inside it, only the group path is.
    pub state: State,
    pub radius_km: f64,
    /// The rate of climb per km of group path.
    pub climb: f64,
    pub margin: f64,
    pub highest_radius_km: f64,
    arches: u32,
    pub steps: u32,
    /// The steps and the group path at the last landing.
    hop_start: (u32, f64),
    up: Vec3,
    ahead: Vec3,
    /// The angle of the last landing round the launch's great circle.
    along_rad: f64,
    hops: Vec<Waypoint>,
    pub thinning: Option<Thinning>,
    segments: Option<Vec<Segment>>,
}

impl<'a> Flight<'a> {
    pub fn new(index: usize, launch: &'a Launch, shell: Shell, settings: &Settings) -> Self {
        let axes = launch.from.axes();
        let ahead = axes.direction(launch.azimuth_deg, 0.0);
        let (sin, cos) = launch.elevation_deg.to_radians().sin_cos();
        let radius_km = shell.ground_km + launch.height_km;
        let position = axes.up * radius_km;
        Self {
            index,
            launch,
            shell,
            stop_absorption_db: settings.stop_absorption_db,
            state: State { position, wave: ahead * cos + axes.up * sin, ..State::default() },
            radius_km,
            climb: sin,
            margin: 0.0,
            highest_radius_km: radius_km,
            arches: 0,
            steps: 0,
            hop_start: (0, 0.0),
            up: axes.up,
            ahead,
            along_rad: 0.0,
            hops: Vec::new(),
            thinning: settings
                .point_error_km
                .map(|error_km| Thinning::new(error_km, Point { position, group_path_km: 0.0 })),
            segments: settings.keep_segments.then(Vec::new),
        }
    }

    pub fn begin(&mut self) -> Next {
        if self.radius_km >= self.shell.floor_km {
            Next::Enter(Entry::Launched)
        } else {
            self.cross_free_space()
        }
    }

    /// Follows one step, up to the first boundary that it crosses. `margin` is that at its end.
    pub fn follow(&mut self, mut segment: Segment, margin: f64) -> Option<Next> {
        let Shell { floor_km, top_km, .. } = self.shell;
        let edge = (margin < 0.0).then(|| self.margin / (self.margin - margin));
        if let Some(fraction) = edge {
            segment.truncate(fraction);
        }
        let mut end = edge.map(|_| Some(Outcome::LeftGrid));
        // Height is monotonic on each side of a turning point, so no crossing can hide.
        let (mut from, mut last_radius_km) = (0.0, self.radius_km);
        for to in segment.turning_point().into_iter().chain([1.0]) {
            let radius_km = segment.position(to).norm();
            let rising = radius_km > last_radius_km;
            let sphere_km = if rising { top_km } else { floor_km };
            if (radius_km > sphere_km) == rising {
                segment.truncate(segment.crossing(sphere_km, from, to));
                self.highest_radius_km = self.highest_radius_km.max(sphere_km);
                end = Some(rising.then_some(Outcome::Escaped));
                break;
            }
            self.highest_radius_km = self.highest_radius_km.max(radius_km);
            self.arches += u32::from(rising && to < 1.0);
            (from, last_radius_km) = (to, radius_km);
        }
        if end.is_some() {
            self.state = segment.at(1.0);
        }
        self.record(segment);
        end.map(|outcome| outcome.map_or_else(|| self.leave_medium(), Next::End))
    }

    /// Takes a descending ray out through the floor of the medium.
    pub fn leave_medium(&mut self) -> Next {
        let up = self.state.position.unit();
        let level = self.state.wave - up * self.state.wave.dot(up);
        let fall = (1.0 - level.dot(level)).max(1e-12).sqrt();
        self.state.wave = (level - up * fall).unit();
        self.cross_free_space()
    }

    /// Flies straight to the floor of the medium, by way of the ground if that is in the way.
    fn cross_free_space(&mut self) -> Next {
        let Shell { ground_km, floor_km, .. } = self.shell;
        let (to_perigee_km, perigee_km2) = self.perigee();
        let descending = to_perigee_km > 1e-6;
        if descending && perigee_km2 <= (ground_km + GRAZE_KM).powi(2) {
            self.fly(to_perigee_km - (ground_km * ground_km - perigee_km2).max(0.0).sqrt());
            if self.land() {
                return Next::End(Outcome::Landed);
            }
        }
        let (to_perigee_km, perigee_km2) = self.perigee();
        self.fly(to_perigee_km + (floor_km * floor_km - perigee_km2).max(0.0).sqrt());
        self.radius_km = floor_km;
        self.highest_radius_km = self.highest_radius_km.max(floor_km);
        Next::Enter(Entry::Refracted)
    }

    /// The distance along the ray's straight line to its lowest point, and that point's radius².
    fn perigee(&self) -> (f64, f64) {
        let State { position, wave, .. } = self.state;
        let moment = position.cross(wave);
        (-position.dot(wave), moment.dot(moment))
    }

    fn fly(&mut self, distance_km: f64) {
        if distance_km > 0.0 {
            let end = self.state.flown(distance_km);
            if self.thinning.is_some() || self.segments.is_some() {
                self.record(Segment::straight(&self.state, &end));
            }
            self.state = end;
        }
    }

    /// Records a landing and reflects the wave. True if that was the last landing.
    fn land(&mut self) -> bool {
        let hop = self.waypoint();
        self.hops.push(hop);
        if self.hops.len() >= self.launch.max_hops
            || hop.ground_range_km >= self.launch.stop_range_km
            || hop.state.absorption_db >= self.stop_absorption_db
        {
            return true;
        }
        let up = self.state.position.unit();
        self.state.wave = self.state.wave - up * (2.0 * self.state.wave.dot(up));
        (self.highest_radius_km, self.arches) = (self.shell.ground_km, 0);
        self.hop_start = (self.steps, self.state.group_path_km);
        if let Some(thinning) = &mut self.thinning {
            thinning.keep_end();
        }
        false
    }

    fn waypoint(&mut self) -> Waypoint {
        let position = self.state.position;
        let along_rad = position.dot(self.ahead).atan2(position.dot(self.up));
        self.along_rad += (along_rad - self.along_rad + FRAC_PI_2).rem_euclid(TAU) - FRAC_PI_2;
        // Past the antipode, the great-circle distance is measured the long way round.
        let half_turns = (self.along_rad.abs() / PI).floor();
        let angle_rad = self.up.angle_to(position);
        let beyond_rad = if half_turns % 2.0 == 0.0 { angle_rad } else { PI - angle_rad };
        Waypoint {
            state: self.state,
            ground_range_km: (half_turns * PI + beyond_rad) * self.shell.ground_km,
            apogee_km: self.highest_radius_km - self.shell.ground_km,
            arches: self.arches,
        }
    }

    /// The reason to give up on this hop, if there is one.
    pub fn overrun(&self, max_steps: u32) -> Option<Outcome> {
        if self.steps - self.hop_start.0 >= max_steps {
            Some(Outcome::StepLimit)
        } else if self.state.group_path_km - self.hop_start.1 > 1.1 * TAU * self.shell.ground_km {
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
            _ => self.waypoint(),
        };
        Ray {
            outcome,
            hops: self.hops,
            end,
            points: self.thinning.map(Thinning::finish).unwrap_or_default(),
            segments: self.segments.unwrap_or_default(),
            steps: self.steps,
        }
    }
}
