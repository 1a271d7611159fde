//! Reliability by site and hour.

use svg::node::element::Group;

use super::caption;
use super::colour::DEPTH;
use super::figure::{CHARACTER_WIDTH, FAINT_INK, Figure, INK, LEFT, TOP, centred, rectangle, text};
use super::forecast::hour_ticks;
use super::legend;
use super::panel::{Panel, Span};
use crate::predict::{ForecastHour, NetworkResponse, NetworkSite};

/// More rows than this cannot be read on a page. The other formats have every site.
const MOST_SITES: usize = 60;

/// A longer name is cut short.
const NAME_CHARACTERS: usize = 20;

/// The rows are at least this high, and the panel is high enough for its colour bar.
const LEAST_ROW_HEIGHT: f64 = 20.0;
const LEAST_HEIGHT: f64 = 170.0;

/// A cell has room for its frequency if it is this wide.
const LABELLED_WIDTH: f64 = 23.0;

/// Cells from this reliability up are dark, and take white text.
const DARK_RELIABILITY: f64 = 0.7;

/// A row for each site, best first. Each cell has the colour of its hour's best frequency, and
/// names that frequency if it is usable.
pub fn network(answer: &NetworkResponse) -> String {
    let sites = &answer.sites[..answer.sites.len().min(MOST_SITES)];
    let counted = match (sites.len(), answer.sites.len()) {
        (1, _) => "1 site".to_owned(),
        (shown, all) if shown < all => format!("the best {shown} of {all} sites"),
        (_, all) => format!("{all} sites"),
    };
    let mut figure = Figure::new(
        &format!("Reliability from {} to {counted}", caption::place(answer.tx)),
        &format!(
            "{} · {} W",
            caption::conditions(&answer.environment),
            caption::number(answer.system.power_w, 3)
        ),
    );
    let (rows, hours) = (sites.len() as f64, &sites[0].hours);
    let widest = sites.iter().map(|site| label(site).chars().count()).max().unwrap_or(0);
    let (across, down) = (Span::of([-0.5, hours.len() as f64 - 0.5]), Span::of([-rows, 0.0]));
    let panel = Panel {
        left: LEFT.max(24.0 + CHARACTER_WIDTH * 1.1 * widest as f64),
        ..Panel::new(TOP - 12.0, LEAST_HEIGHT.max(rows * LEAST_ROW_HEIGHT), across, down)
    };
    let has_room = (panel.right - panel.left) / hours.len() as f64 >= LABELLED_WIDTH;

    let bands = DEPTH.tenths(0.0, 100.0);
    let mut cells = Group::new().set("shape-rendering", "crispEdges").set("stroke", "white");
    let mut labels = Group::new().set("font-size", 10);
    for (row, site) in (0..).map(f64::from).zip(sites) {
        let baseline = panel.point(0.0, -row - 0.5).1 + 4.0;
        figure.add(text((panel.left - 8.0, baseline), &label(site)).set("text-anchor", "end"));
        for (hour, ForecastHour { outlook, .. }) in (0..).map(f64::from).zip(&site.hours) {
            let best = outlook.best();
            let colour = &bands[((10.0 * best.reliability) as usize).min(9)].0;
            let cell =
                rectangle(panel.point(hour - 0.5, -row), panel.point(hour + 0.5, -row - 1.0));
            cells = cells.add(cell.set("fill", colour.as_str()));
            if has_room && best.reliability >= site.system.required_reliability {
                let at = (panel.point(hour, 0.0).0, baseline);
                let ink = if best.reliability >= DARK_RELIABILITY { "white" } else { INK };
                labels = labels
                    .add(centred(at, &caption::number(best.frequency_mhz, 1)).set("fill", ink));
            }
        }
    }
    figure.add(cells);
    figure.add(labels);

    for (x, time) in hour_ticks(&panel, hours) {
        figure.add(centred((x, panel.bottom + 17.0), &time));
    }
    let middle = f64::midpoint(panel.left, panel.right);
    figure.add(centred((middle, panel.bottom + 35.0), "Time (UTC)"));
    if has_room {
        let required = 100.0 * answer.system.required_reliability;
        let key = format!(
            "Figures are the best frequency in MHz, where it is at least {required:.0} % reliable."
        );
        figure.add(centred((middle, panel.bottom + 55.0), &key).set("fill", FAINT_INK));
    }
    legend::colour_bar(&mut figure, &panel, &bands, "Reliability (%)");
    figure.finish(panel.bottom + 62.0, &answer.warnings)
}

fn label(site: &NetworkSite) -> String {
    let mut name: String = site.name.chars().take(NAME_CHARACTERS).collect();
    name.extend((name.len() < site.name.len()).then_some('…'));
    name
}
