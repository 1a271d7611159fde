//! Labelled contours of electron density.

use contour::ContourBuilder;
use svg::node::element::Text;

use super::colour::SAND;
use super::figure::{Figure, Point, centred, path, thinned};
use super::legend;
use super::panel::Panel;
use crate::predict::Section;

/// The spacing across and down the page at which a section is resampled, which bounds the work.
const PITCH: Point = (4.0, 1.5);

/// The contours to draw, in tenths of log10 Ne: every tenth around the peak of the F layer, where
/// rays turn, and round numbers beyond.
pub struct Levels(Vec<i32>);

impl Levels {
    pub fn of(sections: &[Section]) -> Self {
        let values = sections.iter().flat_map(|section| section.log10_ne_cm3.iter().flatten());
        let mut tenths: Vec<i32> =
            values.map(|value| (value.clamp(0.0, 20.0) * 10.0).floor() as i32).collect();
        tenths.sort_unstable();
        let top = tenths.last().copied().unwrap_or(0);
        // A thin dense layer must not take all the fine contours for itself.
        let bulk = tenths.get(tenths.len() * 19 / 20).copied().unwrap_or(0).max(top - 20);
        let fine = bulk - 8..=bulk + 4;
        let drawn =
            |level: &i32| fine.contains(level) || level % if *level > bulk { 5 } else { 10 } == 0;
        Self((bulk - 39..=top).filter(drawn).collect())
    }

    fn colour(&self, index: usize) -> String {
        SAND.at((index + 1) as f64 / self.0.len() as f64)
    }

    pub fn colour_bar(&self, figure: &mut Figure, panel: &Panel) {
        let bands = self.0.iter().enumerate();
        let bands: Vec<_> =
            bands.map(|(index, tenths)| (self.colour(index), label(*tenths))).collect();
        legend::colour_bar(figure, panel, &bands, "log₁₀ Ne (Ne in cm⁻³)");
    }

    /// Fills and outlines the contours. Gives their labels, to go over whatever is drawn next.
    pub fn draw(&self, figure: &mut Figure, panel: &Panel, section: &Section) -> Vec<Text> {
        let contours = self.rings(panel, section);
        let mut group =
            panel.clipped("density").set("fill-rule", "evenodd").set("stroke", "#7a6a55");
        for (index, rings) in contours.iter().enumerate().filter(|(_, rings)| !rings.is_empty()) {
            let whole = self.0[index] % 10 == 0;
            let outline = path(rings.iter().map(|ring| thinned(ring)))
                .set("fill", self.colour(index))
                .set("stroke-width", if whole { 0.9 } else { 0.45 });
            group = group.add(outline);
        }
        figure.add(group);

        let (mut labels, mut placed) = (Vec::new(), Vec::<Point>::new());
        for (index, rings) in contours.iter().enumerate().rev() {
            // Staggered, so that the labels of close contours do not compete for one spot.
            let aim = panel.left + (panel.right - panel.left) * (0.1 + (index as f64 * 0.31) % 0.8);
            let free = |at: &Point| {
                let clear =
                    |other: &Point| (other.0 - at.0).abs() > 26.0 || (other.1 - at.1).abs() > 12.0;
                panel.holds(*at, 9.0) && placed.iter().all(clear)
            };
            let spots = rings.iter().filter(|ring| ring.len() > 16).flatten().copied().filter(free);
            // The topside, where contours are far apart and rays are few, is the better place.
            let cost = |at: &Point| (at.0 - aim).abs() + 0.2 * at.1;
            if let Some(at) = spots.min_by(|a, b| cost(a).total_cmp(&cost(b))) {
                let label = centred((at.0, at.1 + 3.5), &label(self.0[index]));
                labels.push(label.set("font-size", 10));
                placed.push(at);
            }
        }
        labels
    }

    /// For each level, rings on the page. Those that meet an edge close just outside it.
    fn rings(&self, panel: &Panel, section: &Section) -> Vec<Vec<Vec<Point>>> {
        let (width, height) = (panel.right - panel.left, panel.bottom - panel.top);
        let (columns, rows) = ((width / PITCH.0) as usize, (height / PITCH.1) as usize);
        let ranges = brackets(&section.range_km, columns, |fraction| panel.x.at(fraction));
        let heights = brackets(&section.height_km, rows, |fraction| panel.y.at(1.0 - fraction));
        if ranges.is_empty() || heights.is_empty() {
            return Vec::new();
        }
        let values: Vec<f64> = heights
            .iter()
            .flat_map(|height| ranges.iter().map(move |range| (range, height)))
            .map(|(range, height)| range.mix(|i| height.mix(|k| section.log10_ne_cm3[i][k])))
            .collect();
        let thresholds: Vec<f64> = self.0.iter().map(|tenths| f64::from(*tenths) / 10.0).collect();
        outlines(panel, &values, columns, &thresholds)
    }
}

/// For each threshold, the rings round the greater values. The values fill the panel from edge to
/// edge, in rows from the top.
pub fn outlines(
    panel: &Panel,
    values: &[f64],
    columns: usize,
    thresholds: &[f64],
) -> Vec<Vec<Vec<Point>>> {
    let rows = values.len() / columns;
    let dx = (panel.right - panel.left) / (columns - 1) as f64;
    let dy = (panel.bottom - panel.top) / (rows - 1) as f64;
    let levels = ContourBuilder::new(columns, rows, true)
        .x_origin(panel.left - dx / 2.0)
        .y_origin(panel.top - dy / 2.0)
        .x_step(dx)
        .y_step(dy)
        .lines(values, thresholds)
        .expect("the values fill the grid");
    let rings = |level: &contour::Line| {
        level.geometry().iter().map(|ring| ring.coords().map(|at| (at.x, at.y)).collect()).collect()
    };
    levels.iter().map(rings).collect()
}

fn label(tenths: i32) -> String {
    format!("{:.1}", f64::from(tenths) / 10.0).replace('-', "−")
}

/// Two neighbouring entries of an axis, and how far a value lies from the first to the second.
struct Bracket(usize, usize, f64);

impl Bracket {
    fn mix(&self, value: impl Fn(usize) -> f64) -> f64 {
        value(self.0) * (1.0 - self.2) + value(self.1) * self.2
    }
}

/// Brackets `count` evenly spaced values on an axis, which may be in any order.
fn brackets(axis: &[f64], count: usize, value_at: impl Fn(f64) -> f64) -> Vec<Bracket> {
    let mut order: Vec<usize> = (0..axis.len()).collect();
    order.sort_by(|a, b| axis[*a].total_cmp(&axis[*b]));
    let bracket = |step: usize| {
        let value = value_at(step as f64 / (count - 1) as f64);
        let above = order.partition_point(|index| axis[*index] <= value);
        let (low, high) = (*order.get(above.saturating_sub(1))?, order[above.min(order.len() - 1)]);
        let gap = axis[high] - axis[low];
        Some(Bracket(low, high, if gap > 0.0 { (value - axis[low]) / gap } else { 0.0 }))
    };
    (0..count).filter_map(bracket).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::panel::Span;
    use crate::testing::assert_close;

    #[test]
    fn contours_lie_where_the_density_has_their_value() {
        let density = |range_km: f64, height_km: f64| 4.0 + range_km / 4000.0 + height_km / 500.0;
        // Uneven, and out of order.
        let (range_km, height_km) = (vec![4000.0, 0.0, 300.0], vec![500.0, 120.0, 0.0]);
        let column = |range: &f64| height_km.iter().map(|up| density(*range, *up)).collect();
        let log10_ne_cm3 = range_km.iter().map(column).collect();
        let section = Section { bearing_offset_deg: 0.0, range_km, height_km, log10_ne_cm3 };
        let panel = Panel::new(50.0, 200.0, Span::of([0.0, 4000.0]), Span::of([0.0, 500.0]));

        let levels = Levels::of(std::slice::from_ref(&section));
        let mut checked = 0;
        for (tenths, rings) in levels.0.iter().zip(levels.rings(&panel, &section)) {
            for (x, y) in rings.into_iter().flatten().filter(|at| panel.holds(*at, 0.1)) {
                let range_km = panel.x.at((x - panel.left) / (panel.right - panel.left));
                let height_km = panel.y.at((panel.bottom - y) / 200.0);
                assert_close!(density(range_km, height_km), f64::from(*tenths) / 10.0, 1e-9);
                checked += 1;
            }
        }
        assert!(checked > 500, "{checked}");
    }
}
