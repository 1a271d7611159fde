//! A rectangle of the page with two axes.

use svg::node::element::{ClipPath, Group};

use super::caption::number;
use super::figure::{Figure, INK, LEFT, Point, RIGHT, centred, lines, rectangle, text, upright};

/// The values at the two ends of an axis, lowest first and never equal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    /// The least span that holds the finite values; about one unit if they have no spread.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let ends = finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or((0.0, 1.0));
        if high - low > 1e-6 * high.abs().max(1.0) {
            return Self { low, high };
        }
        let margin = (1e-3 * high.abs()).max(0.5);
        Self { low: low - margin, high: high + margin }
    }

    /// Widened to end on ticks.
    pub fn rounded(self) -> Self {
        let step = self.step(8.0);
        Self { low: (self.low / step).floor() * step, high: (self.high / step).ceil() * step }
    }

    /// 0 at the low end and 1 at the high.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.low + (self.high - self.low) * fraction
    }

    /// Round values inside the span, at most about `count` of them.
    pub fn ticks(self, count: f64) -> Vec<f64> {
        let step = self.step(count);
        let (first, last) = ((self.low / step - 1e-9).ceil(), (self.high / step + 1e-9).floor());
        (first as i64..=last as i64).map(|index| index as f64 * step).collect()
    }

    fn step(self, count: f64) -> f64 {
        let least = (self.high - self.low) / count;
        let decade = 10f64.powf(least.log10().floor());
        [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= least).unwrap_or(10.0) * decade
    }
}

/// The mapping from values to the page.
#[derive(Debug, Clone, Copy)]
pub struct Panel {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x: Span,
    pub y: Span,
}

impl Panel {
    /// A panel of the page's full width.
    pub fn new(top: f64, height: f64, x: Span, y: Span) -> Self {
        Self { left: LEFT, right: RIGHT, top, bottom: top + height, x, y }
    }

    pub fn point(&self, x: f64, y: f64) -> Point {
        (
            self.left + (self.right - self.left) * self.x.fraction(x),
            self.bottom - (self.bottom - self.top) * self.y.fraction(y),
        )
    }

    /// Whether a point of the page is at least `margin` inside the panel.
    pub fn holds(&self, (x, y): Point, margin: f64) -> bool {
        (self.left + margin..=self.right - margin).contains(&x)
            && (self.top + margin..=self.bottom - margin).contains(&y)
    }

    /// A group whose marks are cut off at the panel's edges.
    pub fn clipped(&self, name: &str) -> Group {
        let id = format!("{name}-{}", self.top);
        let area = rectangle((self.left, self.top), (self.right, self.bottom));
        Group::new()
            .set("clip-path", format!("url(#{id})"))
            .add(ClipPath::new().set("id", id).add(area))
    }

    pub fn heading(&self, figure: &mut Figure, heading: &str) {
        figure.add(text((self.left, self.top - 9.0), heading).set("font-weight", "bold"));
    }

    pub fn grid(&self, figure: &mut Figure) {
        let columns = self.x_ticks().into_iter().map(|(x, _)| [(x, self.top), (x, self.bottom)]);
        let rows = self.y_ticks().into_iter().map(|(y, _)| [(self.left, y), (self.right, y)]);
        figure.add(lines(columns.chain(rows), "#ddd", 0.6));
    }

    /// The frame, with round numbers on both axes.
    pub fn axes(&self, figure: &mut Figure, x_title: &str, y_title: &str) {
        self.axes_with(figure, &self.x_ticks(), x_title, y_title);
    }

    /// The frame, with these places on the page and labels along the bottom.
    pub fn axes_with(
        &self,
        figure: &mut Figure,
        x_ticks: &[(f64, String)],
        x_title: &str,
        y_title: &str,
    ) {
        let frame = rectangle((self.left, self.top), (self.right, self.bottom));
        figure.add(frame.set("fill", "none").set("stroke", INK));
        let mut marks = Vec::new();
        for (x, label) in x_ticks {
            marks.push([(*x, self.bottom), (*x, self.bottom + 5.0)]);
            figure.add(centred((*x, self.bottom + 19.0), label));
        }
        for (y, label) in self.y_ticks() {
            marks.push([(self.left - 5.0, y), (self.left, y)]);
            figure.add(text((self.left - 8.0, y + 4.0), &label).set("text-anchor", "end"));
        }
        figure.add(lines(marks, INK, 1.0));
        figure.add(centred((f64::midpoint(self.left, self.right), self.bottom + 37.0), x_title));
        figure.add(upright((self.left - 50.0, f64::midpoint(self.top, self.bottom)), y_title));
    }

    fn x_ticks(&self) -> Vec<(f64, String)> {
        let ticks = self.x.ticks((self.right - self.left) / 55.0).into_iter();
        ticks.map(|tick| (self.point(tick, self.y.low).0, number(tick, 8))).collect()
    }

    fn y_ticks(&self) -> Vec<(f64, String)> {
        let ticks = self.y.ticks((self.bottom - self.top) / 26.0).into_iter();
        ticks.map(|tick| (self.point(self.x.low, tick).1, number(tick, 8))).collect()
    }
}
