//! Counts hops as Jones and Stephenson do: a hop is a meeting with the receiver's height.

use super::answer::{DeckLabel, DeckOutcome};
use super::fan::DeckFan;
use super::milestones::{Geometry, Kind, Milestone};
use crate::ray::{Launch, Outcome, Ray, State};

/// A line of the listing, before its columns are worked out.
#[derive(Debug, Clone, Copy)]
pub struct Mark {
    pub label: DeckLabel,
    pub hop: u32,
    pub state: State,
    pub extreme_height_km: Option<f64>,
}

/// The events of a ray up to the end of its last hop, and why it ended.
pub fn marks(
    ray: &Ray,
    launch: &Launch,
    fan: &DeckFan,
    geometry: &Geometry<'_>,
) -> (Vec<Mark>, DeckOutcome) {
    let mut count = Count {
        fan,
        marks: Vec::new(),
        hop: 1,
        steps: 0,
        highest_km: launch.height_km,
        farthest_km: launch.height_km,
    };
    let axes = launch.from.axes();
    let index = ray.segments.first().map_or(1.0, |first| first.at(0.0).wave.norm());
    let start = State {
        position: axes.up * (geometry.earth_radius_km + launch.height_km),
        wave: axes.direction(launch.azimuth_deg, launch.elevation_deg) * index,
        ..State::default()
    };
    count.mark(DeckLabel::Transmitter, start, None);
    for milestone in geometry.milestones(ray) {
        if let Some(outcome) = count.pass(milestone, geometry.height_km(milestone.state.position)) {
            return (count.marks, outcome);
        }
    }
    let (label, outcome) = match ray.outcome {
        Outcome::Escaped => (DeckLabel::Penetration, DeckOutcome::Penetrated),
        Outcome::StepLimit => (DeckLabel::StepLimit, DeckOutcome::StepLimit),
        Outcome::LeftGrid => (DeckLabel::Stopped, DeckOutcome::LeftGrid),
        Outcome::Trapped => (DeckLabel::Stopped, DeckOutcome::Trapped),
        Outcome::Evanescent => (DeckLabel::Stopped, DeckOutcome::Evanescent),
        // Only a ray that cannot get off the ground uses up its landings before its hops.
        Outcome::Singular | Outcome::Landed => (DeckLabel::Stopped, DeckOutcome::Singular),
    };
    count.mark(label, ray.end.state, None);
    (count.marks, outcome)
}

struct Count<'a> {
    fan: &'a DeckFan,
    marks: Vec<Mark>,
    hop: u32,
    /// In this hop.
    steps: u32,
    /// Since the last bounce.
    highest_km: f64,
    /// The height farthest from the receiver's since the last crossing.
    farthest_km: f64,
}

impl Count<'_> {
    fn mark(&mut self, label: DeckLabel, state: State, extreme_height_km: Option<f64>) {
        self.marks.push(Mark { label, hop: self.hop, state, extreme_height_km });
    }

    /// Ends a hop. True if it was the last.
    fn meet(&mut self, label: DeckLabel, state: State) -> bool {
        let crossed = label == DeckLabel::Receiver;
        let extreme_km =
            crossed.then(|| std::mem::replace(&mut self.farthest_km, self.fan.receiver_km));
        self.mark(label, state, extreme_km);
        (self.hop, self.steps) = (self.hop + 1, 0);
        self.hop > self.fan.max_hops
    }

    /// Takes in a milestone, and gives the outcome if the ray ends there.
    fn pass(
        &mut self,
        Milestone { kind, state }: Milestone,
        height_km: f64,
    ) -> Option<DeckOutcome> {
        let DeckFan { receiver_km, max_steps, steps_between_lines, .. } = *self.fan;
        self.highest_km = self.highest_km.max(height_km);
        if (height_km - receiver_km).abs() > (self.farthest_km - receiver_km).abs() {
            self.farthest_km = height_km;
        }
        let completed = |last: bool| last.then_some(DeckOutcome::Completed);
        let (label, outcome) = match kind {
            Kind::Crossing => return completed(self.meet(DeckLabel::Receiver, state)),
            // It stands for the two crossings that a slightly higher ray would make.
            Kind::Closest => {
                return completed((0..2).any(|_| self.meet(DeckLabel::Closest, state)));
            }
            Kind::Ground => return completed(self.bounce(state)),
            Kind::Step => {
                self.steps += 1;
                if self.steps >= max_steps {
                    (DeckLabel::StepLimit, Some(DeckOutcome::StepLimit))
                } else if self.steps.is_multiple_of(steps_between_lines) {
                    (DeckLabel::Step, None)
                } else {
                    return None;
                }
            }
            Kind::Penetration => (DeckLabel::Penetration, Some(DeckOutcome::Penetrated)),
            Kind::Entry => (DeckLabel::Entry, None),
            Kind::Exit => (DeckLabel::Exit, None),
            Kind::Apogee => (DeckLabel::Apogee, None),
            Kind::Perigee => (DeckLabel::Perigee, None),
            Kind::ExtremeLatitude => (DeckLabel::ExtremeLatitude, None),
            Kind::ExtremeLongitude => (DeckLabel::ExtremeLongitude, None),
            Kind::WaveLevel | Kind::WaveTurn => (DeckLabel::WaveReversal, None),
        };
        self.mark(label, state, None);
        outcome
    }

    /// A receiver on the ground is met on arriving and again on leaving. True if the ray ends.
    fn bounce(&mut self, arriving: State) -> bool {
        let on_ground = self.fan.receiver_km == 0.0;
        if on_ground && self.meet(DeckLabel::Receiver, arriving) {
            return true;
        }
        let up = arriving.position.unit();
        let leaving =
            State { wave: arriving.wave - up * (2.0 * arriving.wave.dot(up)), ..arriving };
        let highest_km = std::mem::take(&mut self.highest_km);
        self.mark(DeckLabel::Ground, leaving, Some(highest_km));
        on_ground && self.meet(DeckLabel::Receiver, leaving)
    }
}
