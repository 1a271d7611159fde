//! Interpolation of tabulated densities, in their logarithm.

/// What a profile levels off at far below or above its table, in cm⁻³. No HF wave notices it.
const VACUUM_CM3: f64 = 1e-3;
/// Below its table a profile falls by an extra factor exp(−(depth / this)²).
const FADE_DEPTH_KM: f64 = 10.0;
/// Above its table a profile falls at least as fast as with this scale height.
const MAX_TOP_SCALE_HEIGHT_KM: f64 = 500.0;

/// The cubic through two neighbouring entries of a table of ln(density), at one place between them.
///
/// The slope at an entry is that of the parabola through it and its neighbours, so the curve and its
/// slope are continuous. Unlike a spline it does not ring beside a cliff, such as the edge of a layer
/// whose surroundings are zero: there the slope is limited, after Hyman (1983).
#[derive(Debug, Clone, Copy)]
pub struct Stencil {
    /// The entries that are used. At the ends of the table the end entry is repeated.
    pub indices: [usize; 4],
    widths: [f64; 3],
    fraction: f64,
}

impl Stencil {
    /// `knots` ascend strictly. A place outside them counts as the nearer end.
    pub fn new(knots: &[f64], x: f64) -> Self {
        let last = knots.len() - 1;
        let upper = knots.partition_point(|&knot| knot <= x).max(1).min(last);
        let indices =
            [upper.saturating_sub(2), upper.saturating_sub(1), upper, (upper + 1).min(last)];
        let widths = [0, 1, 2].map(|i| knots[indices[i + 1]] - knots[indices[i]]);
        let fraction = if last == 0 { 0.0 } else { (x - knots[indices[1]]) / widths[1] };
        Self { indices, widths, fraction: fraction.clamp(0.0, 1.0) }
    }

    /// Interpolates the entries that `entry` gives for each index.
    pub fn apply(&self, entry: impl Fn(usize) -> f64) -> f64 {
        let t = self.fraction;
        if t == 0.0 {
            return entry(self.indices[1]);
        }
        let y = self.indices.map(entry);
        let rise = y[2] - y[1];
        let start = self.tangent(rise, y[1] - y[0], self.widths[0]);
        let end = self.tangent(rise, y[3] - y[2], self.widths[2]);
        y[1] + t * (rise + (1.0 - t) * ((start - rise) * (1.0 - t) + (rise - end) * t))
    }

    /// The slope at one end of the interval, times its width, from the interval beyond that end.
    fn tangent(&self, rise: f64, next_rise: f64, next_width: f64) -> f64 {
        // A slope that rises this much in ln(density) over the wider interval overshoots by 5 % at
        // most. It is not limited, since limiting would flatten a smooth peak.
        const HARMLESS_RISE: f64 = 0.2;
        if next_width == 0.0 {
            return rise;
        }
        let width = self.widths[1];
        let (slope, next_slope) = (rise / width, next_rise / next_width);
        let parabola = (slope * next_width + next_slope * width) / (width + next_width);
        let limit =
            (3.0 * slope.abs().min(next_slope.abs())).max(HARMLESS_RISE / width.max(next_width));
        parabola.clamp(-limit, limit) * width
    }
}

/// Takes profiles of ln(density) from the heights of a table to any others.
#[derive(Debug)]
pub struct Resampler {
    rules: Vec<Rule>,
    bottom_step_km: f64,
    top_step_km: f64,
}

#[derive(Debug)]
enum Rule {
    Below { depth_km: f64 },
    Inside(Stencil),
    Above { rise_km: f64 },
}

impl Resampler {
    /// `table_km` has at least two heights and ascends strictly.
    pub fn new(table_km: &[f64], heights_km: &[f64]) -> Self {
        let last = table_km.len() - 1;
        let rule = |&height_km: &f64| {
            if height_km < table_km[0] {
                Rule::Below { depth_km: table_km[0] - height_km }
            } else if height_km > table_km[last] {
                Rule::Above { rise_km: height_km - table_km[last] }
            } else {
                Rule::Inside(Stencil::new(table_km, height_km))
            }
        };
        Self {
            rules: heights_km.iter().map(rule).collect(),
            bottom_step_km: table_km[1] - table_km[0],
            top_step_km: table_km[last] - table_km[last - 1],
        }
    }

    /// Gives ln(density) at each height. Outside the table the profile always dies away.
    pub fn apply(&self, ln_table: &[f64], ln_out: &mut [f64]) {
        let (bottom, top) = (ln_table[0], ln_table[ln_table.len() - 1]);
        let bottom_slope = ((ln_table[1] - bottom) / self.bottom_step_km).max(0.0);
        let top_slope = ((top - ln_table[ln_table.len() - 2]) / self.top_step_km)
            .min(-1.0 / MAX_TOP_SCALE_HEIGHT_KM);
        let fade = |edge: f64, fall: f64| {
            let floor = VACUUM_CM3.min(edge.exp());
            (floor + (edge.exp() - floor) * (-fall).exp()).ln()
        };
        for (rule, out) in self.rules.iter().zip(ln_out) {
            *out = match *rule {
                Rule::Below { depth_km } => {
                    fade(bottom, bottom_slope * depth_km + (depth_km / FADE_DEPTH_KM).powi(2))
                }
                Rule::Inside(stencil) => stencil.apply(|i| ln_table[i]),
                Rule::Above { rise_km } => fade(top, -top_slope * rise_km),
            };
        }
    }
}

/// The vertex (x, y) of the parabola through three points, or the middle one if they are in line.
pub fn vertex(x: &[f64], y: &[f64]) -> (f64, f64) {
    let slope = (y[1] - y[0]) / (x[1] - x[0]);
    let bend = ((y[2] - y[1]) / (x[2] - x[1]) - slope) / (x[2] - x[0]);
    if bend == 0.0 {
        return (x[1], y[1]);
    }
    let at = f64::midpoint(x[0], x[1]) - slope / (2.0 * bend);
    (at, y[0] + (at - x[0]) * (slope + bend * (at - x[1])))
}

#[cfg(test)]
mod tests {
    use super::Resampler;
    use crate::testing::assert_close;

    fn resample(table_km: &[f64], ln_table: &[f64], heights_km: &[f64]) -> Vec<f64> {
        let mut out = vec![0.0; heights_km.len()];
        Resampler::new(table_km, heights_km).apply(ln_table, &mut out);
        out
    }

    #[test]
    fn follows_a_chapman_layer_between_uneven_heights() {
        let chapman = |height_km: &f64| {
            let z = (height_km - 300.0) / 60.0;
            13.0 + 0.5 * (1.0 - z - (-z).exp())
        };
        let table: Vec<f64> = (0..40).map(|i| 150.0 + 4.0 * f64::from(i).powf(1.25)).collect();
        let heights: Vec<f64> = (170..500).map(f64::from).collect();
        let ln_table: Vec<f64> = table.iter().map(chapman).collect();
        for (height, got) in heights.iter().zip(resample(&table, &ln_table, &heights)) {
            assert_close!(got, chapman(height), 1e-3, "at {height} km");
        }
    }

    #[test]
    fn a_cliff_does_not_ring() {
        let heights: Vec<f64> = (100..=150).map(f64::from).collect();
        let table = [100.0, 110.0, 120.0, 130.0, 140.0, 150.0];
        for ln in resample(&table, &[0.0, 0.0, 0.0, 12.0, 12.0, 12.0], &heights) {
            assert!((-0.05..12.05).contains(&ln), "{ln}");
        }
    }

    #[test]
    fn a_profile_dies_away_outside_even_if_its_table_rises_outwards() {
        let heights = [0.0, 80.0, 99.999, 300.001, 800.0];
        let ln = resample(&[100.0, 200.0, 300.0], &[12.0, 11.0, 12.0], &heights);
        assert_close!(ln[0].exp(), 1e-3, 1e-9);
        assert_close!(ln[1], 8.0, 1e-5);
        assert_close!(ln[2], 12.0, 1e-5);
        assert_close!(ln[3], 12.0, 1e-5);
        assert_close!(ln[4], 11.0, 1e-5);
    }
}
