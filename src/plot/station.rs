//! A station's offsets from the prediction, with their intervals.

use super::caption;
use super::colour::SERIES;
use super::figure::{
    FAINT_INK, Figure, INK, LEFT, TOP, WIDTH, centred, circle, lines, rectangle, text, wrap,
};
use super::legend::{self, DASHED, Symbol};
use super::panel::{Panel, Span};
use crate::earth::COMPASS_POINTS;
use crate::input::shortened;
use crate::predict::{StationOffset, StationResponse, Verdict};

const ROW_HEIGHT: f64 = 20.0;

/// The room for the rows' names on the left, and for the counts to the right of each panel.
const NAMES_WIDTH: f64 = 72.0;
const COUNTS_WIDTH: f64 = 92.0;

/// The summary's lines, at 13 px.
const SUMMARY_COLUMNS: usize = 122;
const LINE_HEIGHT: f64 = 18.0;

const VERDICTS: [(Verdict, &str, &str); 3] = [
    (Verdict::Working, SERIES[0], "working"),
    (Verdict::Weak, SERIES[1], "weak"),
    (Verdict::Unsure, "#888", "unsure"),
];

/// A panel for sending and one for receiving, with a row for the whole, each band and each direction.
pub fn station(answer: &StationResponse) -> String {
    let name = answer.id.as_deref().map_or_else(|| "The station".into(), shortened);
    let subtitle = "Reported SNR less predicted, with 90 % intervals";
    let mut figure = Figure::new(&format!("{name} against the prediction"), subtitle);
    let mut top = TOP - 14.0;
    for line in wrap(&answer.summary, SUMMARY_COLUMNS) {
        figure.add(text((LEFT, top), &line).set("font-size", 13));
        top += LINE_HEIGHT;
    }
    let shown: Vec<_> = answer.offsets.iter().filter(|one| one.depth() < 2).collect();
    let mut rows = shown.clone();
    rows.sort_by_key(|one| row(one));
    rows.dedup_by_key(|one| row(one));
    let ends_db = shown.iter().flat_map(|one| [one.offset_lower_db, one.offset_upper_db]);
    let across = Span::of(ends_db.chain([answer.usual_offset_db, 5.0])).rounded();
    let down = Span::of([0.5 - rows.len() as f64, 0.5]);
    let whole = Panel::new(top + 22.0, ROW_HEIGHT * rows.len() as f64, across, down);
    for (index, one) in rows.iter().enumerate() {
        figure.add(text((LEFT, whole.point(0.0, -(index as f64)).1 + 4.0), &label(one)));
    }

    let roles: Vec<_> = shown.chunk_by(|a, b| a.role == b.role).collect();
    let width = (WIDTH - LEFT - NAMES_WIDTH) / roles.len() as f64;
    for (index, offsets) in roles.into_iter().enumerate() {
        let left = LEFT + NAMES_WIDTH + width * index as f64;
        let panel = Panel { left, right: left + width - COUNTS_WIDTH, ..whole };
        frame(&mut figure, &panel, &rows);
        let usual = [down.low, down.high].map(|y| panel.point(answer.usual_offset_db, y));
        figure.add(lines([usual], INK, 1.0).set("stroke-dasharray", DASHED));
        panel.heading(&mut figure, &format!("When {}", offsets[0].activity()));
        let count = |y: f64, words: &str| {
            text((panel.right + 6.0, y), words).set("font-size", 10).set("fill", FAINT_INK)
        };
        figure.add(count(panel.top - 9.0, "spots / stations"));
        for one in offsets {
            let y = -(rows.partition_point(|other| row(other) < row(one)) as f64);
            let verdict = VERDICTS.iter().find(|verdict| verdict.0 == one.verdict);
            let colour = verdict.map_or(INK, |verdict| verdict.1);
            let bar = [one.offset_lower_db, one.offset_upper_db].map(|db| panel.point(db, y));
            figure.add(lines([bar], colour, 2.0));
            figure.add(circle(panel.point(one.offset_db, y), 4.0).set("fill", colour));
            figure.add(count(bar[0].1 + 3.5, &format!("{} / {}", one.spots, one.stations)));
        }
    }
    let mut entries =
        VERDICTS.map(|(_, colour, name)| (Symbol::Dot(colour.into()), name.into())).to_vec();
    entries.push((Symbol::Line(INK.into(), DASHED), "the usual station".into()));
    let bottom = legend::key(&mut figure, whole.bottom + 60.0, &entries);
    figure.finish(bottom, &answer.warnings)
}

/// Orders the rows, and is the same for both roles.
fn row(offset: &StationOffset) -> (Option<usize>, Option<u32>) {
    let point = |name: &str| COMPASS_POINTS.iter().position(|point| *point == name);
    (offset.direction.as_deref().and_then(point), offset.frequency_mhz.map(|mhz| mhz as u32))
}

fn label(offset: &StationOffset) -> String {
    let band = offset.frequency_mhz.map(|mhz| format!("{mhz} MHz"));
    band.or_else(|| offset.direction.clone()).unwrap_or_else(|| "all".into())
}

/// The axis, a line at zero, and a rule before the bands and before the directions.
fn frame(figure: &mut Figure, panel: &Panel, rows: &[&StationOffset]) {
    let upright_at = |x: f64| [(x, panel.top), (x, panel.bottom)];
    for db in panel.x.ticks(8.0) {
        let x = panel.point(db, 0.0).0;
        figure.add(lines([upright_at(x)], if db == 0.0 { INK } else { "#ddd" }, 0.8));
        figure.add(centred((x, panel.bottom + 17.0), &caption::number(db, 0)));
    }
    let rules = [1, rows.partition_point(|one| one.direction.is_none())]
        .map(|index| [panel.x.low, panel.x.high].map(|db| panel.point(db, 0.5 - index as f64)));
    figure.add(lines(rules, FAINT_INK, 0.6));
    let edge = rectangle((panel.left, panel.top), (panel.right, panel.bottom));
    figure.add(edge.set("fill", "none").set("stroke", INK));
    let middle = f64::midpoint(panel.left, panel.right);
    figure.add(centred((middle, panel.bottom + 35.0), "Offset (dB)"));
}
