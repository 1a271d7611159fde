//! Keys and colour bars.

use super::figure::{
    CHARACTER_WIDTH, Figure, INK, LEFT, Point, WIDTH, circle, lines, path, rectangle, text, upright,
};
use super::panel::Panel;

/// A mark that stands for something.
#[derive(Debug, Clone)]
pub enum Symbol {
    /// A colour and a dash pattern.
    Line(String, &'static str),
    Dot(String),
    Ring(String),
    Cross(String),
    Triangle,
}

pub const SOLID: &str = "none";
pub const DASHED: &str = "6 3";
pub const DOTTED: &str = "1.5 2.5";

impl Symbol {
    pub fn draw(&self, figure: &mut Figure, (x, y): Point) {
        match self {
            Self::Line(colour, dashes) => figure.add(
                lines([[(x - 10.0, y), (x + 10.0, y)]], colour, 1.8)
                    .set("stroke-dasharray", *dashes),
            ),
            Self::Dot(colour) => figure.add(circle((x, y), 2.6).set("fill", colour.as_str())),
            Self::Ring(colour) => figure.add(
                circle((x, y), 3.4)
                    .set("fill", "white")
                    .set("stroke", colour.as_str())
                    .set("stroke-width", 1.3),
            ),
            Self::Cross(colour) => {
                let strokes = [3.0, -3.0].map(|dy| [(x - 3.0, y - dy), (x + 3.0, y + dy)]);
                figure.add(lines(strokes, colour, 1.3));
            }
            Self::Triangle => {
                let corners = [(x, y - 7.0), (x + 6.0, y + 4.0), (x - 6.0, y + 4.0), (x, y - 7.0)];
                figure.add(path([corners]).set("stroke", "white"));
            }
        }
    }
}

/// Lays the entries out in rows from `y` down, and gives the bottom of the last.
pub fn key(figure: &mut Figure, mut y: f64, entries: &[(Symbol, String)]) -> f64 {
    let mut x = LEFT;
    for (symbol, label) in entries {
        let width = 42.0 + CHARACTER_WIDTH * 0.9 * label.chars().count() as f64;
        if x + width > WIDTH {
            (x, y) = (LEFT, y + 19.0);
        }
        symbol.draw(figure, (x + 10.0, y - 4.0));
        figure.add(text((x + 25.0, y), label));
        x += width;
    }
    y + 6.0
}

/// A bar to the right of a panel. Each band has its colour and the label of its lower edge.
pub fn colour_bar(figure: &mut Figure, panel: &Panel, bands: &[(String, String)], title: &str) {
    let (left, right, top, bottom) =
        (panel.right + 18.0, panel.right + 32.0, panel.top, panel.bottom);
    let height = (bottom - top) / bands.len() as f64;
    for (index, (colour, label)) in bands.iter().enumerate() {
        let y = bottom - height * index as f64;
        figure.add(rectangle((left, y), (right, y - height)).set("fill", colour.as_str()));
        figure.add(text((right + 5.0, y + 4.0), label).set("font-size", 11));
    }
    let frame = rectangle((left, top), (right, bottom));
    figure.add(frame.set("fill", "none").set("stroke", INK).set("stroke-width", 0.6));
    figure.add(upright((right + 44.0, f64::midpoint(top, bottom)), title));
}
