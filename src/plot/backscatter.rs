//! Echoes by group range: against frequency, which is a backscatter ionogram, and against time.

use svg::node::element::Group;

use super::caption::{self, number};
use super::colour::{DEPTH, SERIES};
use super::figure::{Figure, Point, TOP, lines, path};
use super::forecast::edges;
use super::legend::{self, SOLID, Symbol};
use super::panel::{Panel, Span};
use crate::Warning;
use crate::predict::BackscatterResponse;

/// More range-time panels than these would not fit on a page.
const MOST_FREQUENCIES: usize = 3;

/// The width of each of the ten colours. One frequency spans less than a sweep does, and the focusing
/// by a wave is only a few dB.
const IONOGRAM_BAND_DB: f64 = 6.0;
const RANGE_TIME_BAND_DB: f64 = 4.0;

/// Five minutes.
const ROUND_TIME_S: usize = 300;

const EDGE_COLOUR: &str = SERIES[1];
const RANGE_TITLE: &str = "Group range (km)";

/// One frequency at one time, at its place along a panel.
struct Column<'a> {
    x: f64,
    power_dbw: &'a [Option<f64>],
    leading_edge_km: Option<f64>,
}

impl<'a> Column<'a> {
    fn new(answer: &'a BackscatterResponse, x: f64, time: usize, frequency: usize) -> Self {
        let leading_edge_km = answer.leading_edge_km[time][frequency];
        Self { x, power_dbw: &answer.power_dbw[time][frequency], leading_edge_km }
    }
}

/// The ionogram of the first time, and with several times a range-time panel for some frequencies.
pub fn backscatter(answer: &BackscatterResponse) -> String {
    let (place, bearing) = (caption::place(answer.tx), number(answer.azimuth_deg, 1));
    let (power, beam) = (number(answer.power_w, 3), number(answer.beamwidth_deg, 1));
    let mut figure = Figure::new(
        &format!("Backscatter at {place} from a bearing of {bearing}°"),
        &format!("{} · {power} W · {beam}° beam", caption::conditions(&answer.environment)),
    );
    let (times, all_mhz) = (&answer.times, &answer.frequency_mhz);
    let mut ascending: Vec<usize> = (0..all_mhz.len()).collect();
    ascending.sort_by(|&a, &b| all_mhz[a].total_cmp(&all_mhz[b]));
    ascending.dedup_by_key(|index| all_mhz[*index]);

    let (mut top, mut notes) = (TOP, answer.warnings.clone());
    if times.len() == 1 || ascending.len() > MOST_FREQUENCIES {
        let columns: Vec<_> =
            ascending.iter().map(|&index| Column::new(answer, all_mhz[index], 0, index)).collect();
        let panel = echoes(&mut figure, answer, &columns, [top, 420.0], IONOGRAM_BAND_DB);
        panel.heading(&mut figure, "Ionogram");
        panel.axes(&mut figure, "Frequency (MHz)", RANGE_TITLE);
        top = panel.bottom + 72.0;
    }
    if times.len() > 1 {
        let shown = shown_in_time(answer, &ascending);
        let height = if shown.len() == 1 { 420.0 } else { 260.0 };
        for &index in &shown {
            let columns: Vec<_> = (0..times.len())
                .map(|time| Column::new(answer, time as f64, time, index))
                .collect();
            let panel = echoes(&mut figure, answer, &columns, [top, height], RANGE_TIME_BAND_DB);
            panel.heading(&mut figure, &format!("{} MHz", number(all_mhz[index], 4)));
            panel.axes_with(&mut figure, &time_ticks(answer, &panel), "Time (UTC)", RANGE_TITLE);
            top = panel.bottom + 72.0;
        }
        if shown.len() < ascending.len() {
            let (shown, all) = (shown.len(), ascending.len());
            let message = format!("only {shown} of the {all} frequencies are drawn against time");
            notes.push(Warning::new("frequencies_left_out", message));
        }
    }
    let edge = (Symbol::Line(EDGE_COLOUR.into(), SOLID), "leading edge".to_owned());
    let bottom = legend::key(&mut figure, top - 10.0, &[edge]);
    figure.finish(bottom, &notes)
}

/// All of a few frequencies. Of more, some that are spread evenly among those with echoes.
fn shown_in_time(answer: &BackscatterResponse, ascending: &[usize]) -> Vec<usize> {
    let mut heard = ascending.to_vec();
    if heard.len() > MOST_FREQUENCIES {
        heard.retain(|&index| answer.leading_edge_km.iter().any(|row| row[index].is_some()));
    }
    let count = heard.len().min(MOST_FREQUENCIES);
    (0..count).map(|part| heard[(2 * part + 1) * heard.len() / (2 * count)]).collect()
}

/// Draws the power and the leading edge of some ascending columns, in a panel with this top and height.
fn echoes(
    figure: &mut Figure,
    answer: &BackscatterResponse,
    columns: &[Column<'_>],
    [top, height]: [f64; 2],
    band_db: f64,
) -> Panel {
    // Times are counted from 0, so their first side lies under the floor of `edges`.
    let mut sides = edges(&columns.iter().map(|column| column.x).collect::<Vec<_>>());
    sides[0] = 2.0 * columns[0].x - sides[1];
    let gates_km = edges(&answer.group_range_km);
    let ranges = Span { low: 0.0, high: gates_km[gates_km.len() - 1] };
    let panel = Panel::new(top, height, Span::of(sides.iter().copied()), ranges);

    let levels_dbw = columns.iter().flat_map(|column| column.power_dbw).flatten();
    let high_dbw = (Span::of(levels_dbw.copied()).high / band_db).ceil() * band_db;
    let low_dbw = high_dbw - 10.0 * band_db;
    let band = |dbw: &Option<f64>| {
        dbw.filter(|&dbw| dbw >= low_dbw).map(|dbw| (((dbw - low_dbw) / band_db) as usize).min(9))
    };
    // Each colour is one path, with a box for each run of gates.
    let mut boxes: [Vec<[Point; 4]>; 10] = Default::default();
    for (column, side) in columns.iter().zip(sides.windows(2)) {
        let mut gate = 0;
        for run in column.power_dbw.chunk_by(|a, b| band(a) == band(b)) {
            let (left, near) = panel.point(side[0], gates_km[gate]);
            gate += run.len();
            let (right, far) = panel.point(side[1], gates_km[gate]);
            if let Some(band) = band(&run[0]) {
                boxes[band].push([(left, near), (right, near), (right, far), (left, far)]);
            }
        }
    }
    let bands = DEPTH.tenths(low_dbw, high_dbw);
    if boxes.iter().any(|all| !all.is_empty()) {
        legend::colour_bar(figure, &panel, &bands, "Power in a gate (dBW)");
    }
    let cells = boxes.iter().zip(&bands).map(|(all, band)| path(all).set("fill", band.0.as_str()));
    figure.add(cells.fold(Group::new().set("shape-rendering", "crispEdges"), Group::add));

    let edge: Vec<Option<Point>> =
        columns.iter().map(|one| one.leading_edge_km.map(|km| panel.point(one.x, km))).collect();
    // Each run ends on its last point twice, so that a run of one shows as a dot.
    let runs = edge
        .split(Option::is_none)
        .map(|run| -> Vec<Point> { run.iter().chain(run.last()).flatten().copied().collect() });
    figure.add(lines(runs, EDGE_COLOUR, 1.8).set("stroke-linecap", "round"));
    panel
}

/// About as many as fit along the panel, a round time apart if that can be.
fn time_ticks(answer: &BackscatterResponse, panel: &Panel) -> Vec<(f64, String)> {
    let times = &answer.times;
    let is_long = times[times.len() - 1].duration_since(times[0]).as_hours() >= 24;
    let format = if is_long { "%-d %b %H:%M" } else { "%H:%M" };
    let least = times.len().div_ceil(if is_long { 8 } else { 12 });
    let apart_s = times[1].duration_since(times[0]).as_secs() as usize;
    let is_round = |step: &usize| (step * apart_s).is_multiple_of(ROUND_TIME_S);
    let step = (least..2 * least).find(is_round).unwrap_or(least);
    let ticks = times.iter().enumerate().step_by(step);
    ticks
        .map(|(i, time)| (panel.point(i as f64, 0.0).0, time.strftime(format).to_string()))
        .collect()
}
