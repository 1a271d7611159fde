//! Reliability by hour and frequency.

use svg::node::element::Group;

use super::caption;
use super::colour::DEPTH;
use super::figure::{Figure, INK, Point, TOP, lines, rectangle};
use super::legend::{self, DASHED, DOTTED, SOLID, Symbol};
use super::panel::{Panel, Span};
use crate::predict::{ForecastHour, ForecastResponse, Outlook};

type Limit = fn(&Outlook) -> Option<f64>;

const LIMITS: [(&str, &str, Limit); 3] = [
    ("MUF", SOLID, |outlook| outlook.muf_mhz),
    ("FOT", DOTTED, |outlook| outlook.fot_mhz),
    ("LUF", DASHED, |outlook| outlook.luf_mhz),
];

/// A cell for each hour and frequency, under the MUF, the FOT and the LUF.
pub fn forecast(answer: &ForecastResponse) -> String {
    let mut figure = Figure::new(
        &format!("Reliability {}", caption::route(&answer.path)),
        &caption::circuit(&answer.environment, &answer.system),
    );
    let outlooks = || answer.hours.iter().map(|hour| &hour.outlook);
    let mut rows_mhz: Vec<f64> = outlooks()
        .take(1)
        .flat_map(|first| &first.frequencies)
        .map(|one| one.frequency_mhz)
        .collect();
    rows_mhz.sort_by(f64::total_cmp);
    rows_mhz.dedup();
    let edges_mhz = edges(&rows_mhz);
    let limits = outlooks().flat_map(|outlook| [outlook.muf_mhz, outlook.luf_mhz]).flatten();
    let band =
        Span::of(limits.flat_map(|mhz| [0.95 * mhz, 1.03 * mhz]).chain(edges_mhz.iter().copied()));
    let panel =
        Panel::new(TOP - 12.0, 420.0, Span::of([-0.5, answer.hours.len() as f64 - 0.5]), band);

    let bands = DEPTH.tenths(0.0, 100.0);
    let mut cells = Group::new().set("shape-rendering", "crispEdges");
    for (hour, outlook) in (0..).map(f64::from).zip(outlooks()) {
        for one in &outlook.frequencies {
            let row = rows_mhz.partition_point(|mhz| *mhz < one.frequency_mhz);
            let (from, to) = (
                panel.point(hour - 0.5, edges_mhz[row]),
                panel.point(hour + 0.5, edges_mhz[row + 1]),
            );
            let colour = &bands[((10.0 * one.reliability) as usize).min(9)].0;
            cells = cells.add(rectangle(from, to).set("fill", colour.as_str()));
        }
    }
    figure.add(cells);

    let mut entries = Vec::new();
    for (name, dashes, limit) in LIMITS {
        let runs = runs(&panel, &outlooks().map(limit).collect::<Vec<_>>());
        figure.add(lines(&runs, "white", 4.0).set("stroke-opacity", 0.85));
        figure.add(lines(&runs, INK, 1.8).set("stroke-dasharray", dashes));
        entries.push((Symbol::Line(INK.into(), dashes), name.to_owned()));
    }
    let best = Symbol::Ring(INK.into());
    let required = answer.system.required_reliability;
    for (hour, outlook) in (0..).map(f64::from).zip(outlooks()) {
        if outlook.frequencies.iter().any(|one| one.reliability >= required) {
            best.draw(&mut figure, panel.point(hour, outlook.best_frequency_mhz));
        }
    }
    entries.push((best, format!("best frequency, if at least {:.0} % reliable", 100.0 * required)));

    panel.axes_with(
        &mut figure,
        &hour_ticks(&panel, &answer.hours),
        "Time (UTC)",
        "Frequency (MHz)",
    );
    legend::colour_bar(&mut figure, &panel, &bands, "Reliability (%)");
    let bottom = legend::key(&mut figure, panel.bottom + 62.0, &entries);
    figure.finish(bottom, &answer.warnings)
}

/// The bounds of rows that meet halfway between these ascending frequencies.
pub(super) fn edges(rows_mhz: &[f64]) -> Vec<f64> {
    let between: Vec<f64> =
        rows_mhz.windows(2).map(|pair| f64::midpoint(pair[0], pair[1])).collect();
    let (Some(first), Some(last)) = (rows_mhz.first(), rows_mhz.last()) else { return between };
    let low = between.first().map_or(first - 0.5, |next| 2.0 * first - next).max(0.0);
    let high = between.last().map_or(last + 0.5, |before| 2.0 * last - before);
    [low].into_iter().chain(between).chain([high]).collect()
}

/// A line that breaks where there is no value. Each piece spans the whole of its first and last hours.
fn runs(panel: &Panel, values_mhz: &[Option<f64>]) -> Vec<Vec<Point>> {
    let hours: Vec<_> =
        (0..).map(f64::from).zip(values_mhz).map(|(hour, mhz)| Some((hour, (*mhz)?))).collect();
    let run = |piece: &[Option<(f64, f64)>]| {
        let (first, last) = ((*piece.first()?)?, (*piece.last()?)?);
        let inner = piece.iter().flatten().copied();
        let all =
            [(first.0 - 0.5, first.1)].into_iter().chain(inner).chain([(last.0 + 0.5, last.1)]);
        Some(all.map(|(hour, mhz)| panel.point(hour, mhz)).collect())
    };
    hours.split(Option::is_none).filter_map(run).collect()
}

pub(super) fn hour_ticks(panel: &Panel, hours: &[ForecastHour]) -> Vec<(f64, String)> {
    let (step, format) = match hours.len() {
        0..=36 => (hours.len().div_ceil(12).max(1), "%H:%M"),
        count => (6 * count.div_ceil(48), "%-d %b %H:%M"),
    };
    let tick = |(index, hour): (usize, &ForecastHour)| {
        (panel.point(index as f64, 0.0).0, hour.time.strftime(format).to_string())
    };
    hours.iter().enumerate().step_by(step).map(tick).collect()
}
