//! A page of SVG, and the marks that go on it.

use std::fmt::Write;

use svg::Node;
use svg::node::element::{Circle, Description, Element, Path, Rectangle, Text, Title};

use crate::Warning;

pub const WIDTH: f64 = 900.0;
/// The edges of the plotting area, which leave room for an axis and a colour bar.
pub const LEFT: f64 = 72.0;
pub const RIGHT: f64 = 800.0;
/// Where the space under the heading begins.
pub const TOP: f64 = 88.0;
pub const INK: &str = "#1a1a1a";
pub const FAINT_INK: &str = "#555";
/// The mean width of a character of the 12 px text.
pub const CHARACTER_WIDTH: f64 = 6.4;

/// A place on the page, in px from the top left.
pub type Point = (f64, f64);

/// A white page with a heading.
pub struct Figure {
    marks: Element,
    title: String,
    subtitle: String,
}

impl Figure {
    pub fn new(title: &str, subtitle: &str) -> Self {
        let mut figure =
            Self { marks: Element::new("g"), title: title.into(), subtitle: subtitle.into() };
        figure.add(text((LEFT, 28.0), title).set("font-size", 17).set("font-weight", "bold"));
        figure.add(text((LEFT, 48.0), subtitle).set("fill", FAINT_INK));
        figure
    }

    pub fn add(&mut self, mark: impl Node) {
        self.marks.append(mark);
    }

    /// Text with a white edge, to stay legible over other marks.
    pub fn add_haloed(&mut self, labels: impl IntoIterator<Item = Text>) {
        for label in labels {
            self.add(label.clone().set("stroke", "white").set("stroke-width", 3));
            self.add(label);
        }
    }

    /// Closes the page under `bottom`, with the answer's warnings as footnotes.
    pub fn finish(mut self, mut bottom: f64, warnings: &[Warning]) -> String {
        for warning in warnings {
            for line in wrap(&format!("Note: {}", warning.message), 145) {
                bottom += 14.0;
                self.add(text((LEFT, bottom), &line).set("font-size", 11).set("fill", FAINT_INK));
            }
        }
        let height = (bottom + 14.0).ceil();
        let page = svg::Document::new()
            .set("viewBox", (0.0, 0.0, WIDTH, height))
            .set("width", WIDTH)
            .set("height", height)
            .set("role", "img")
            .set("font-family", "Helvetica, Arial, sans-serif")
            .set("font-size", 12)
            .set("fill", INK)
            .set("stroke-linejoin", "round")
            .add(Title::new(printable(&self.title)))
            .add(Description::new().add(svg::node::Text::new(printable(&self.subtitle))))
            .add(rectangle((0.0, 0.0), (WIDTH, height)).set("fill", "white"))
            .add(self.marks);
        format!("{page}\n")
    }
}

/// The library escapes markup, but XML has no way at all to hold these characters.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

pub fn wrap(paragraph: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < columns => *line = format!("{line} {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// A hundredth of a pixel is finer than any printer.
fn px(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

pub fn text((x, y): Point, content: &str) -> Text {
    Text::new(printable(content)).set("x", px(x)).set("y", px(y))
}

pub fn centred(at: Point, content: &str) -> Text {
    text(at, content).set("text-anchor", "middle")
}

/// Centred text that reads upwards.
pub fn upright(at: Point, content: &str) -> Text {
    centred(at, content).set("transform", format!("rotate(-90 {} {})", px(at.0), px(at.1)))
}

pub fn rectangle(corner: Point, opposite: Point) -> Rectangle {
    let (left, right) = (px(corner.0.min(opposite.0)), px(corner.0.max(opposite.0)));
    let (top, bottom) = (px(corner.1.min(opposite.1)), px(corner.1.max(opposite.1)));
    let placed = Rectangle::new().set("x", left).set("y", top);
    placed.set("width", px(right - left)).set("height", px(bottom - top))
}

pub fn circle((x, y): Point, radius: f64) -> Circle {
    Circle::new().set("cx", px(x)).set("cy", px(y)).set("r", px(radius))
}

/// Several runs of points as one path.
pub fn path<Run: AsRef<[Point]>>(runs: impl IntoIterator<Item = Run>) -> Path {
    let mut data = String::new();
    for run in runs {
        for (index, (x, y)) in run.as_ref().iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            // Writing to a string cannot fail.
            let _ = write!(data, "{command}{} {}", px(*x), px(*y));
        }
    }
    Path::new().set("d", data)
}

pub fn lines<Run: AsRef<[Point]>>(
    runs: impl IntoIterator<Item = Run>,
    colour: &str,
    width: f64,
) -> Path {
    path(runs).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

/// Drops the points that a line can do without, to a tenth of a pixel (Douglas and Peucker).
pub fn thinned(points: &[Point]) -> Vec<Point> {
    let Some(&first) = points.first() else { return Vec::new() };
    let (mut kept, mut start, mut ends) = (vec![first], 0, vec![points.len() - 1]);
    while let Some(&end) = ends.last() {
        let (from, to) = (points[start], points[end]);
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let off_chord = |index: usize| {
            let (x, y) = (points[index].0 - from.0, points[index].1 - from.1);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
            ((x - along * dx).powi(2) + (y - along * dy).powi(2), index)
        };
        match (start + 1..end).map(off_chord).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((squared, index)) if squared > 0.01 => ends.push(index),
            _ => {
                kept.push(to);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let warning = Warning::new("unused_field", "<b>bold</b> & \u{1}");
        let svg = Figure::new("<a>", "</desc>\0").finish(TOP, &[warning]);
        assert!(svg.contains("&lt;b&gt;bold&lt;/b&gt; &amp;"), "{svg}");
        assert!(!svg.contains("<a>") && !svg.contains(['\0', '\u{1}']), "{svg}");
        assert_eq!(svg.matches("</desc>").count(), 1);
    }

    #[test]
    fn thinning_keeps_the_corners_of_a_ring() {
        let ring = [(0.0, 0.0), (5.0, 0.01), (9.0, 0.0), (9.0, 9.0), (4.0, 4.0), (0.0, 0.0)];
        assert_eq!(thinned(&ring), [ring[0], ring[2], ring[3], ring[5]]);
    }
}
