//! Colours that colour-blind readers can tell apart, and that keep their order in grey.

use super::caption::number;

/// From the set of Okabe and Ito, the darkest first.
pub const SERIES: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00"];

/// Colours at even steps, with a steady change of lightness.
pub struct Ramp(&'static [[u8; 3]]);

/// Pale enough to draw rays over.
pub const SAND: Ramp = Ramp(&[[255, 255, 255], [253, 243, 208], [247, 214, 148], [233, 172, 104]]);
/// From pale yellow through green to dark blue.
pub const DEPTH: Ramp =
    Ramp(&[[250, 250, 220], [190, 228, 180], [90, 185, 190], [40, 120, 180], [28, 48, 125]]);
/// Dark throughout, for lines on white.
pub const LINES: Ramp = Ramp(&[[68, 1, 84], [59, 82, 139], [33, 145, 140], [110, 190, 70]]);

impl Ramp {
    /// The colours of ten bands of equal width, each with the label of its lower edge.
    pub fn tenths(&self, low: f64, high: f64) -> Vec<(String, String)> {
        let edge = |band: f64| number(low + (high - low) * band / 10.0, 1);
        (0..10).map(f64::from).map(|band| (self.at(band / 9.0), edge(band))).collect()
    }

    pub fn at(&self, fraction: f64) -> String {
        let place = fraction.clamp(0.0, 1.0) * (self.0.len() - 1) as f64;
        let below = (place as usize).min(self.0.len() - 2);
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let [from, to] = [below, below + 1].map(|stop| f64::from(self.0[stop][channel]));
            (from + (to - from) * (place - below as f64)).round() as u8
        });
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}
