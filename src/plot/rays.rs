//! A fan of rays from the side and from above: the report's Figure 2.

use super::caption::{self, number};
use super::colour::{LINES, SERIES};
use super::contours::Levels;
use super::figure::{FAINT_INK, Figure, INK, Point, TOP, lines, thinned};
use super::legend::{self, DASHED, DOTTED, SOLID, Symbol};
use super::panel::{Panel, Span};
use crate::predict::{Points, Section, TraceResponse, TracedRay};
use crate::ray::{Mode, Outcome};

/// The top of the side view, unless a ray comes down from higher.
const USUAL_TOP_KM: f64 = 600.0;

/// `section` is the plane of the reference great circle, under all the rays.
pub fn rays(answer: &TraceResponse, section: &Section) -> String {
    let mut figure = Figure::new(
        &format!("Rays {}", caption::route(&answer.path)),
        &caption::conditions(&answer.environment),
    );
    let ranges = Span::of(section.range_km.iter().copied());
    let apogees = answer.rays.iter().flat_map(|ray| &ray.hops).map(|hop| hop.apogee_km);
    let ends_km = [answer.path.tx_height_km, answer.path.rx_height_km].map(|km| km.unwrap_or(0.0));
    let highest_km = apogees.chain(ends_km).map(|km| 1.1 * km).fold(USUAL_TOP_KM, f64::max);
    let ceiling_km = Span::of(section.height_km.iter().copied()).high;
    let heights = Span::of([0.0, highest_km.min(ceiling_km)]);
    let side = Panel::new(TOP, 340.0, ranges, heights);
    let tracks: Vec<Track> = answer.rays.iter().filter_map(|ray| Track::new(ray, &side)).collect();
    let offsets = tracks.iter().flat_map(|track| &track.points).map(|at| at.across_km);
    let spread = Span::of(offsets.chain([-0.5, 0.5]));
    let offsets = Span::of([spread.at(-0.08), spread.at(1.08)]).rounded();
    let ground = Panel::new(side.bottom + 76.0, 220.0, ranges, offsets);

    side.heading(&mut figure, "(a) From the side, over the electron density on the path");
    let levels = Levels::of(std::slice::from_ref(section));
    let labels = levels.draw(&mut figure, &side, section);
    levels.colour_bar(&mut figure, &side);
    side.axes(&mut figure, "Distance along the path (km)", "Height (km)");

    let up = caption::compass(answer.path.bearing_deg - 90.0);
    ground.heading(&mut figure, &format!("(b) From above; at the transmitter, {up} is up"));
    ground.grid(&mut figure);
    let axis = [ranges.low, ranges.high].map(|range_km| ground.point(range_km, 0.0));
    figure.add(lines([axis], FAINT_INK, 0.7));
    ground.axes(&mut figure, "Distance along the path (km)", "Left of the path (km)");

    let palette = Palette::new(&answer.rays);
    let width = if tracks.len() > 150 { 0.4 } else { 1.0 };
    for track in &tracks {
        let colour = palette.colour(track.ray.frequency_mhz);
        track.draw(&mut figure, &colour, width, |at| side.point(at.along_km, at.height_km));
        track.draw(&mut figure, &colour, width, |at| ground.point(at.along_km, at.across_km));
        for at in track.points.iter().skip(1).filter(|at| at.height_km < 0.01) {
            Symbol::Dot(colour.clone()).draw(&mut figure, ground.point(at.along_km, at.across_km));
        }
    }
    figure.add_haloed(labels);
    let mut entries = palette.entries();
    entries.extend(marks_in_use(&tracks));
    if let Some(distance_km) = answer.path.distance_km.filter(|km| *km <= ranges.high) {
        if ends_km[1] <= heights.high {
            Symbol::Triangle.draw(&mut figure, side.point(distance_km, ends_km[1]));
        }
        Symbol::Triangle.draw(&mut figure, ground.point(distance_km, 0.0));
        entries.push((Symbol::Triangle, "receiver".into()));
    }
    let bottom = legend::key(&mut figure, ground.bottom + 64.0, &entries);
    figure.finish(bottom, &answer.warnings)
}

#[derive(Debug, Clone, Copy)]
struct TrackPlace {
    along_km: f64,
    across_km: f64,
    height_km: f64,
}

impl TrackPlace {
    /// The place that is this part of the way to another.
    fn towards(self, other: Self, part: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * part;
        Self {
            along_km: mix(self.along_km, other.along_km),
            across_km: mix(self.across_km, other.across_km),
            height_km: mix(self.height_km, other.height_km),
        }
    }
}

/// A ray, as far as it stays inside the side view.
struct Track<'a> {
    ray: &'a TracedRay,
    points: Vec<TrackPlace>,
}

impl<'a> Track<'a> {
    fn new(ray: &'a TracedRay, side: &Panel) -> Option<Self> {
        let Points { along_km, across_km, height_km, .. } = ray.points.as_ref()?;
        let mut points: Vec<TrackPlace> = Vec::new();
        let mut above_view = None;
        for ((&along_km, &across_km), &height_km) in along_km.iter().zip(across_km).zip(height_km) {
            let to = TrackPlace { along_km, across_km, height_km };
            // A ray from a satellite is drawn from where it comes into view.
            if points.is_empty() && height_km > side.y.high {
                above_view = Some(to);
                continue;
            }
            if let Some(above) = above_view.take() {
                points.push(
                    to.towards(above, (side.y.high - height_km) / (above.height_km - height_km)),
                );
            }
            let from = points.last().copied().unwrap_or(to);
            let reach = |from: f64, to: f64, limit: f64| {
                if to > limit && to > from { ((limit - from) / (to - from)).max(0.0) } else { 1.0 }
            };
            // The grace on the left keeps a vertical ray that the magnetic field pushes backwards.
            let part = reach(from.height_km, height_km, side.y.high)
                .min(reach(from.along_km, along_km, side.x.high))
                .min(reach(-from.along_km, -along_km, -side.x.at(-0.01)));
            points.push(from.towards(to, part));
            if part < 1.0 {
                break;
            }
        }
        Some(Self { ray, points })
    }

    fn draw(
        &self,
        figure: &mut Figure,
        colour: &str,
        width: f64,
        place: impl Fn(&TrackPlace) -> Point,
    ) {
        let points: Vec<Point> = self.points.iter().map(place).collect();
        let line = lines([thinned(&points)], colour, width);
        figure.add(line.set("stroke-dasharray", style(self.ray.mode).0));
        if let (Some((symbol, _)), Some(end)) = (ending(self.ray.outcome, colour), points.last()) {
            symbol.draw(figure, *end);
        }
    }
}

fn style(mode: Mode) -> (&'static str, &'static str) {
    match mode {
        Mode::Ordinary => (SOLID, "O mode"),
        Mode::Extraordinary => (DASHED, "X mode"),
        Mode::NoField => (DOTTED, "no magnetic field"),
    }
}

fn ending(outcome: Outcome, colour: &str) -> Option<(Symbol, &'static str)> {
    match outcome {
        Outcome::Landed => None,
        Outcome::Escaped => Some((Symbol::Ring(colour.into()), "penetrates")),
        _ => Some((Symbol::Cross(colour.into()), "stopped")),
    }
}

fn marks_in_use(tracks: &[Track]) -> Vec<(Symbol, String)> {
    let modes = tracks.iter().map(|track| style(track.ray.mode));
    let modes = modes.map(|(dashes, name)| (Symbol::Line(INK.into(), dashes), name));
    let landed = tracks.iter().any(|track| !track.ray.hops.is_empty());
    let landing = landed.then(|| (Symbol::Dot(INK.into()), "landing"));
    let endings = tracks.iter().filter_map(|track| ending(track.ray.outcome, INK));
    let mut entries: Vec<(Symbol, String)> = Vec::new();
    for (symbol, name) in modes.chain(landing).chain(endings) {
        if entries.iter().all(|entry| entry.1 != name) {
            entries.push((symbol, name.into()));
        }
    }
    entries
}

/// A colour for each frequency: distinct ones for a few, and a ramp for many.
struct Palette(Vec<f64>);

impl Palette {
    fn new(rays: &[TracedRay]) -> Self {
        let mut frequencies_mhz: Vec<f64> = rays.iter().map(|ray| ray.frequency_mhz).collect();
        frequencies_mhz.sort_by(f64::total_cmp);
        frequencies_mhz.dedup();
        Self(frequencies_mhz)
    }

    fn colour(&self, frequency_mhz: f64) -> String {
        let index = self.0.partition_point(|mhz| *mhz < frequency_mhz);
        if self.0.len() <= SERIES.len() {
            return SERIES[index].into();
        }
        LINES.at(index as f64 / (self.0.len() - 1) as f64)
    }

    fn entries(&self) -> Vec<(Symbol, String)> {
        let count = self.0.len().min(8);
        let listed = (0..count).map(|step| self.0[step * (self.0.len() - 1) / (count - 1).max(1)]);
        listed
            .map(|mhz| (Symbol::Line(self.colour(mhz), SOLID), format!("{} MHz", number(mhz, 3))))
            .collect()
    }
}
