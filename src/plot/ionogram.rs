//! The oblique ionogram, and the vertical one when the ends are together.

mod labels;

use super::caption::{self, number};
use super::colour::SERIES;
use super::figure::{FAINT_INK, Figure, INK, TOP, centred, lines};
use super::legend::{self, DASHED, Symbol};
use super::panel::{Panel, Span};
use crate::predict::LinkResponse;
use crate::ray::Mode;
use labels::Crowd;

/// On a shorter path, half the group path is the virtual height to within a kilometre.
const VERTICAL_KM: f64 = 25.0;
/// Sporadic E that is rarer than this is left out.
const LEAST_PROBABILITY: f64 = 0.1;

struct Echo<'a> {
    frequency_mhz: f64,
    group_path_km: f64,
    name: &'a str,
    /// None for sporadic E.
    mode: Option<Mode>,
}

fn style(mode: Option<Mode>) -> (Symbol, String) {
    match mode {
        Some(Mode::Ordinary) => (Symbol::Dot(SERIES[0].into()), "O mode".into()),
        Some(Mode::Extraordinary) => (Symbol::Ring(SERIES[1].into()), "X mode".into()),
        Some(Mode::NoField) => (Symbol::Dot(INK.into()), "no magnetic field".into()),
        None => {
            let label = format!("sporadic E, {} % of the time or more", 100.0 * LEAST_PROBABILITY);
            (Symbol::Cross(SERIES[2].into()), label)
        }
    }
}

fn echoes(answer: &LinkResponse) -> Vec<Echo<'_>> {
    let mut echoes = Vec::new();
    for one in &answer.outlook.frequencies {
        let rays = one.paths.iter().map(|path| (&path.name, path.group_path_km, Some(path.mode)));
        let sporadic = one.sporadic_e.iter().filter(|path| path.probability >= LEAST_PROBABILITY);
        let all = rays.chain(sporadic.map(|path| (&path.name, path.group_path_km, None)));
        let frequency_mhz = one.frequency_mhz;
        echoes.extend(all.map(|(name, group_path_km, mode)| Echo {
            frequency_mhz,
            group_path_km,
            name,
            mode,
        }));
    }
    echoes.sort_by(|a, b| b.frequency_mhz.total_cmp(&a.frequency_mhz));
    echoes
}

/// Each path's group path against frequency.
pub fn ionogram(answer: &LinkResponse) -> String {
    let distance_km = answer.path.distance_km.unwrap_or(0.0);
    let (title, quantity, share) = if distance_km < VERTICAL_KM {
        (
            format!("Vertical ionogram at {}", caption::place(answer.path.tx)),
            "Virtual height (km)",
            0.5,
        )
    } else {
        (format!("Oblique ionogram {}", caption::route(&answer.path)), "Group path (km)", 1.0)
    };
    let outlook = &answer.outlook;
    let mut figure = Figure::new(&title, &caption::conditions(&outlook.environment));
    let echoes = echoes(answer);
    let asked = outlook.frequencies.iter().map(|one| one.frequency_mhz);
    let band = Span::of(asked.chain(outlook.muf_mhz));
    let paths = Span::of(echoes.iter().map(|echo| share * echo.group_path_km).chain([distance_km]));
    let band = Span::of([band.at(-0.02).max(0.0), band.at(1.08)]);
    let panel = Panel::new(TOP, 440.0, band, Span::of([paths.low, paths.at(1.04)]).rounded());
    panel.grid(&mut figure);
    panel.axes(&mut figure, "Frequency (MHz)", quantity);

    if let Some(muf_mhz) = outlook.muf_mhz {
        let x = panel.point(muf_mhz, 0.0).0;
        let rule = lines([[(x, panel.top), (x, panel.bottom)]], FAINT_INK, 1.0);
        figure.add(rule.set("stroke-dasharray", DASHED));
        figure.add(centred((x, panel.top - 7.0), &format!("MUF {} MHz", number(muf_mhz, 2))));
    }
    let place = |echo: &Echo| panel.point(echo.frequency_mhz, share * echo.group_path_km);
    let mut entries = Vec::new();
    // Rings first, so that a dot in the same place still shows.
    for mode in [Some(Mode::Extraordinary), Some(Mode::Ordinary), Some(Mode::NoField), None] {
        let entry = style(mode);
        let points: Vec<_> = echoes.iter().filter(|echo| echo.mode == mode).map(place).collect();
        for point in &points {
            entry.0.draw(&mut figure, *point);
        }
        entries.extend((!points.is_empty()).then_some(entry));
    }

    // Each trace is named at its highest frequency, if there is room. Mixed modes are too many.
    let (mut seen, mut crowd) = (Vec::new(), Crowd::of_marks(&panel, echoes.iter().map(place)));
    for echo in &echoes {
        if seen.contains(&echo.name) || echo.name.contains('+') {
            continue;
        }
        seen.push(echo.name);
        let Some((x, y)) = crowd.place(place(echo), echo.name) else { continue };
        figure.add(lines([[place(echo), (x, y)]], FAINT_INK, 0.5));
        figure.add_haloed([centred((x, y + 4.0), echo.name)]);
    }
    if echoes.is_empty() {
        let middle = panel.point(panel.x.at(0.5), panel.y.at(0.5));
        figure.add_haloed([centred(middle, "No ray reaches the receiver at these frequencies")]);
    }
    let bottom = legend::key(&mut figure, panel.bottom + 62.0, &entries);
    figure.finish(bottom, &answer.warnings)
}
