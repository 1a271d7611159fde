//! Maps of an area, on the azimuthal equidistant projection about the transmitter.

use std::collections::HashMap;

use svg::node::element::{ClipPath, Group};

use super::COASTLINES_JSON;
use super::caption::{self, number};
use super::colour::DEPTH;
use super::contours::outlines;
use super::figure::{FAINT_INK, Figure, INK, Point, TOP, centred, circle, lines, path, thinned};
use super::legend::{self, DOTTED, SOLID, Symbol};
use super::panel::{Panel, Span};
use crate::earth::{EARTH_RADIUS_KM, LocalAxes, PathFrame, Position};
use crate::predict::{CoverageCell, CoverageResponse};

const DIAMETER: f64 = 350.0;
/// The values across a map that its contours are drawn from.
const SAMPLES: usize = 176;
const FIELD_RANGE_DB: f64 = 50.0;

/// The field strength and the reliability, side by side.
pub fn coverage(answer: &CoverageResponse) -> String {
    let mut figure = Figure::new(
        &format!(
            "Coverage from {} on {} MHz",
            caption::place(answer.tx),
            number(answer.frequency_mhz, 3)
        ),
        &caption::circuit(&answer.environment, &answer.system),
    );
    let centre = Position::new(answer.tx.lat, answer.tx.lon);
    let reach = Span::of([-answer.max_range_km, answer.max_range_km]);
    let samples = samples(answer, centre, reach);
    let coasts = coasts(&centre.axes(), reach.high);
    let strongest = Span::of(answer.cells.iter().map(|cell| cell.field_strength_dbuvm)).high;
    let top_db = 5.0 * (strongest / 5.0).ceil();

    let maps = [
        (20.0, "Field strength (dBµV/m)", top_db - FIELD_RANGE_DB, top_db),
        (466.0, "Reliability (%)", 0.0, 100.0),
    ];
    for (index, (left, title, low, high)) in maps.into_iter().enumerate() {
        let panel =
            Panel { left, right: left + DIAMETER, ..Panel::new(TOP, DIAMETER, reach, reach) };
        let middle = panel.point(0.0, 0.0);
        let bands = DEPTH.tenths(low, high);
        let values: Vec<f64> = samples.iter().map(|sample| sample[index].max(low - 1.0)).collect();
        let edges: Vec<f64> =
            (1..10).map(|band| Span { low, high }.at(f64::from(band) / 10.0)).collect();

        let id = format!("disc-{index}");
        let disc = circle(middle, DIAMETER / 2.0);
        let mut map = Group::new()
            .set("clip-path", format!("url(#{id})"))
            .set("fill-rule", "evenodd")
            .add(ClipPath::new().set("id", id).add(disc.clone()))
            .add(disc.clone().set("fill", bands[0].0.as_str()));
        for (rings, band) in outlines(&panel, &values, SAMPLES, &edges).iter().zip(&bands[1..]) {
            map =
                map.add(path(rings.iter().map(|ring| thinned(ring))).set("fill", band.0.as_str()));
        }
        let on_page = |coast: &Vec<Point>| {
            thinned(
                &coast.iter().map(|(east, north)| panel.point(*east, *north)).collect::<Vec<_>>(),
            )
        };
        let coasts: Vec<_> = coasts.iter().map(on_page).collect();
        let halo = lines(&coasts, "white", 1.5).set("stroke-opacity", 0.55);
        figure.add(map.add(halo).add(lines(&coasts, INK, 0.5)));
        figure.add(disc.set("fill", "none").set("stroke", INK));
        draw_ranges(&mut figure, &panel);
        legend::colour_bar(&mut figure, &panel, &bands, title);
    }
    let entries = [
        (Symbol::Triangle, "transmitter".to_owned()),
        (Symbol::Line(INK.into(), SOLID), "coast".to_owned()),
        (
            Symbol::Line(FAINT_INK.into(), DOTTED),
            "range rings; ranges and bearings from the centre are true".to_owned(),
        ),
    ];
    let bottom = legend::key(&mut figure, TOP + DIAMETER + 52.0, &entries);
    figure.finish(bottom, &answer.warnings)
}

/// Rings on the map, and their ranges on a ruler under it, where they hide nothing.
fn draw_ranges(figure: &mut Figure, panel: &Panel) {
    let middle = panel.point(0.0, 0.0);
    let ruler_y = panel.bottom + 10.0;
    let mut ruler = vec![[(middle.0, ruler_y), (panel.right, ruler_y)]];
    for range_km in Span::of([0.0, panel.y.high]).ticks(5.0) {
        let x = panel.point(range_km, 0.0).0;
        if range_km > 0.0 {
            let ring = circle(middle, x - middle.0).set("fill", "none").set("stroke", FAINT_INK);
            figure.add(ring.set("stroke-width", 0.7).set("stroke-dasharray", DOTTED));
        }
        ruler.push([(x, ruler_y), (x, ruler_y + 4.0)]);
        figure.add(centred((x, ruler_y + 15.0), &number(range_km, 3)).set("font-size", 10));
    }
    figure.add(lines(ruler, INK, 0.7));
    figure.add(centred((middle.0 - 42.0, ruler_y + 15.0), "Range (km)").set("font-size", 10));
    figure.add(centred((middle.0, panel.top - 6.0), "N").set("font-weight", "bold"));
    Symbol::Triangle.draw(figure, middle);
}

/// The field strength and the reliability in percent, interpolated between the cells, in rows
/// from the top of a map. Where there is no cell they are −∞.
fn samples(answer: &CoverageResponse, centre: Position, reach: Span) -> Vec<[f64; 2]> {
    let index = |degrees: f64| (degrees / answer.grid_deg).round() as i64;
    let cells: HashMap<_, &CoverageCell> =
        answer.cells.iter().map(|cell| ((index(cell.lat), index(cell.lon)), cell)).collect();
    let sample = |place: usize| {
        let [across, down] =
            [place % SAMPLES, place / SAMPLES].map(|i| i as f64 / (SAMPLES - 1) as f64);
        let (east_km, north_km) = (reach.at(across), reach.at(1.0 - down));
        let radial = PathFrame::new(centre, east_km.atan2(north_km).to_degrees());
        let at = radial.position(east_km.hypot(north_km) / EARTH_RADIUS_KM, 0.0);
        let (row, column) = (at.lat_deg / answer.grid_deg, at.lon_deg / answer.grid_deg);
        let (mut sums, mut weights) = ([0.0; 2], 0.0);
        for (up, right) in [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)] {
            let (i, j) = (row.floor() + up, column.floor() + right);
            let lon_deg = Position::new(0.0, j * answer.grid_deg).lon_deg;
            let Some(cell) = cells.get(&(i as i64, index(lon_deg))) else { continue };
            let weight = (1.0 - (row - i).abs()) * (1.0 - (column - j).abs());
            sums[0] += weight * cell.field_strength_dbuvm;
            sums[1] += weight * 100.0 * cell.reliability;
            weights += weight;
        }
        sums.map(|sum| if weights > 0.0 { sum / weights } else { f64::NEG_INFINITY })
    };
    (0..SAMPLES * SAMPLES).map(sample).collect()
}

/// The stretches of coast that touch a map, in km east and north of its centre.
fn coasts(centre: &LocalAxes, reach_km: f64) -> Vec<Vec<Point>> {
    // Next to the antipode, neighbouring points lie far apart on the rim.
    const LONGEST_STEP_KM: f64 = 2000.0;
    let rings: Vec<Vec<Point>> = serde_json::from_str(COASTLINES_JSON).expect("the file is ours");
    let project = |&(lon, lat): &Point| {
        let place = Position::new(lat, lon).up();
        let range_km = EARTH_RADIUS_KM * centre.up.angle_to(place);
        let (sin, cos) = centre.azimuth_deg(place).to_radians().sin_cos();
        (range_km * sin, range_km * cos)
    };
    let drawn = |a: &Point, b: &Point| {
        let step_km = (a.0 - b.0).hypot(a.1 - b.1);
        step_km < LONGEST_STEP_KM && a.0.hypot(a.1) < reach_km + step_km
    };
    let mut stretches = Vec::new();
    for ring in rings {
        let points: Vec<Point> = ring.iter().map(project).collect();
        stretches.extend(points.chunk_by(drawn).filter(|run| run.len() > 1).map(<[Point]>::to_vec));
    }
    stretches
}
