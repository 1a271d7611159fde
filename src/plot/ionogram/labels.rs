//! Finds room for labels among the marks of a figure.

use crate::plot::figure::{CHARACTER_WIDTH, Point};
use crate::plot::panel::Panel;

const HALF_HEIGHT: f64 = 7.0;
/// The radius of a mark, which a label keeps clear of.
const MARK_RADIUS: f64 = 4.0;
/// From a mark to the near edge of its label, in the order that they are tried.
const GAPS: [f64; 3] = [6.0, 16.0, 28.0];
/// Across and down, likewise.
const SIDES: [Point; 6] =
    [(1.0, 0.0), (1.0, -1.0), (1.0, 1.0), (0.0, -1.0), (0.0, 1.0), (-1.0, -1.0)];

/// The parts of a panel that marks and labels have taken.
pub struct Crowd<'a> {
    panel: &'a Panel,
    /// The centre of each, and half its width and height.
    taken: Vec<(Point, Point)>,
}

impl<'a> Crowd<'a> {
    pub fn of_marks(panel: &'a Panel, marks: impl IntoIterator<Item = Point>) -> Self {
        let taken = marks.into_iter().map(|mark| (mark, (MARK_RADIUS, MARK_RADIUS))).collect();
        Self { panel, taken }
    }

    /// Takes the nearest free place for a mark's label, and gives its centre.
    pub fn place(&mut self, mark: Point, label: &str) -> Option<Point> {
        let half = (CHARACTER_WIDTH * label.chars().count() as f64 / 2.0 + 2.0, HALF_HEIGHT);
        let mut centres = GAPS.into_iter().flat_map(|gap| {
            SIDES.map(|(across, down)| {
                (mark.0 + across * (gap + half.0), mark.1 + down * (gap + half.1) * 0.8)
            })
        });
        let centre = centres.find(|&(x, y)| {
            let is_clear = |(at, size): &(Point, Point)| {
                (at.0 - x).abs() >= size.0 + half.0 || (at.1 - y).abs() >= size.1 + half.1
            };
            [x - half.0, x + half.0].into_iter().all(|end| self.panel.holds((end, y), half.1))
                && self.taken.iter().all(is_clear)
        })?;
        self.taken.push((centre, half));
        Some(centre)
    }
}
