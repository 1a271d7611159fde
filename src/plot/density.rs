//! Electron density: vertical sections (the report's Figure 1) and a single profile.

use super::caption::{self, number};
use super::colour::SERIES;
use super::contours::Levels;
use super::figure::{Figure, INK, TOP, centred, lines, thinned};
use super::legend::{self, DASHED, Symbol};
use super::panel::{Panel, Span};
use crate::Warning;
use crate::predict::{ProfileResponse, SectionResponse};

/// More planes than these would not fit on any page.
const MOST_PLANES: usize = 24;
/// log10 Ne in cm⁻³ for a plasma frequency of 1 MHz.
const LOG10_NE_AT_1_MHZ: f64 = 4.09358;

/// One panel of contours for each plane.
pub fn sections(answer: &SectionResponse) -> String {
    let source = if answer.smoothed { "" } else { ", not smoothed" };
    let mut figure = Figure::new(
        &format!("Electron density {}", caption::route(&answer.path)),
        &format!("{}{source}", caption::conditions(&answer.environment)),
    );
    let shown = &answer.sections[..answer.sections.len().min(MOST_PLANES)];
    let levels = Levels::of(shown);
    let height = if shown.len() == 1 { 380.0 } else { 230.0 };
    let mut top = TOP;
    for section in shown {
        let [ranges, heights] =
            [&section.range_km, &section.height_km].map(|axis| Span::of(axis.iter().copied()));
        let panel = Panel::new(top, height, ranges, heights);
        let offset_deg = section.bearing_offset_deg;
        let bearing = number((answer.path.bearing_deg + offset_deg).rem_euclid(360.0), 1);
        let sign = if offset_deg > 0.0 { "+" } else { "" };
        let heading =
            format!("{sign}{}° from the path (bearing {bearing}°)", number(offset_deg, 2));
        panel.heading(&mut figure, &heading);
        let labels = levels.draw(&mut figure, &panel, section);
        figure.add_haloed(labels);
        levels.colour_bar(&mut figure, &panel);
        panel.axes(&mut figure, "Ground range (km)", "Height (km)");
        top = panel.bottom + 72.0;
    }
    let mut notes = answer.warnings.clone();
    if shown.len() < answer.sections.len() {
        let message = format!("only the first {MOST_PLANES} planes are drawn");
        notes.push(Warning::new("planes_left_out", message));
    }
    figure.finish(top - 28.0, &notes)
}

fn log10_ne(plasma_mhz: f64) -> f64 {
    LOG10_NE_AT_1_MHZ + 2.0 * plasma_mhz.log10()
}

/// Height against the logarithm of the density, with the peaks marked.
pub fn profile(answer: &ProfileResponse) -> String {
    let mut figure = Figure::new(
        &format!("Electron density above {}", caption::place(answer.at)),
        &caption::conditions(&answer.environment),
    );
    let logs = answer.ne_cm3.iter().map(|ne_cm3| ne_cm3.max(1e-10).log10());
    let mut samples: Vec<(f64, f64)> = logs.zip(answer.height_km.iter().copied()).collect();
    samples.sort_by(|a, b| a.1.total_cmp(&b.1));
    let peaks = [("foF2", answer.fof2_mhz), ("foE", answer.foe_mhz)]
        .map(|(name, mhz)| (name, mhz, log10_ne(mhz)));
    let highest = log10_ne(answer.fof2_upper_decile_mhz.unwrap_or(answer.fof2_mhz));
    let densities = Span::of(samples.iter().map(|sample| sample.0).chain([highest]));
    let high = (densities.high + 0.1).ceil();
    let decades = Span { low: densities.low.floor().max(high - 6.0), high };
    let panel = Panel::new(TOP, 440.0, decades, Span::of(answer.height_km.iter().copied()));
    panel.grid(&mut figure);

    for (name, mhz, log) in peaks.into_iter().filter(|peak| peak.2 > decades.low) {
        let x = panel.point(log, 0.0).0;
        let rule = lines([[(x, panel.top), (x, panel.bottom)]], INK, 0.7);
        figure.add(rule.set("stroke-dasharray", DASHED));
        let y = panel.top - if name == "foE" { 20.0 } else { 6.0 };
        figure.add(centred((x, y), &format!("{name} {mhz:.2} MHz")));
    }
    let deciles = answer.fof2_lower_decile_mhz.zip(answer.fof2_upper_decile_mhz);
    let spread = deciles
        .map(|(lower, upper)| [lower, upper].map(|mhz| panel.point(log10_ne(mhz), answer.hmf2_km)));
    figure.add(panel.clipped("deciles").add(lines(spread, INK, 1.2)));
    let curve: Vec<_> = samples.iter().map(|(log, height)| panel.point(*log, *height)).collect();
    figure.add(panel.clipped("profile").add(lines([thinned(&curve)], SERIES[0], 2.0)));
    if let [only] = curve[..] {
        Symbol::Dot(SERIES[0].into()).draw(&mut figure, only);
    }
    let mut entries =
        vec![(Symbol::Line(SERIES[0].into(), legend::SOLID), "electron density".into())];
    let peak = panel.point(peaks[0].2, answer.hmf2_km);
    if panel.holds(peak, 0.0) {
        Symbol::Ring(INK.into()).draw(&mut figure, peak);
        entries.push((Symbol::Ring(INK.into()), format!("F2 peak, at {:.0} km", answer.hmf2_km)));
        entries.extend(deciles.map(|(lower, upper)| {
            let label = format!("foF2 deciles, {lower:.2} to {upper:.2} MHz");
            (Symbol::Line(INK.into(), legend::SOLID), label)
        }));
    }
    panel.axes(&mut figure, "log₁₀ Ne (Ne in cm⁻³)", "Height (km)");
    let bottom = legend::key(&mut figure, panel.bottom + 62.0, &entries);
    figure.finish(bottom, &answer.warnings)
}
