//! The solar indices that the maps are drawn for, as in IRI (Bilitza et al. 2022).

/// The 10.7 cm flux of a Sun without spots.
pub const SPOTLESS_F107: f64 = 63.75;
const LINEAR: f64 = 0.728;
const QUADRATIC: f64 = 0.000_89;

/// The flux for a smoothed sunspot number on the scale in use before 2015.
pub fn f107_from_r12(r12: f64) -> f64 {
    SPOTLESS_F107 + (LINEAR + QUADRATIC * r12) * r12
}

/// The inverse of [`f107_from_r12`]; zero for any flux below that of a spotless Sun.
pub fn r12_from_f107(f107: f64) -> f64 {
    let excess = (f107 - SPOTLESS_F107).max(0.0);
    2.0 * excess / (LINEAR + (LINEAR * LINEAR + 4.0 * QUADRATIC * excess).sqrt())
}

/// One level of solar activity on three scales.
#[derive(Debug, Clone, Copy)]
pub(super) struct Activity {
    pub f107: f64,
    pub r12: f64,
    /// The ionosonde-based index that foF2 is scaled with.
    pub ig12: f64,
}

impl Activity {
    pub fn new(f107: f64) -> Self {
        // The parabola for IG turns over here, and more flux must not mean a weaker layer.
        let r12 = r12_from_f107(f107).min(247.0);
        let ig12 = -11.5634 + (1.5332 - 0.0031 * r12) * r12;
        Self { f107: f107.max(SPOTLESS_F107), r12, ig12 }
    }
}

#[cfg(test)]
mod tests {
    use super::{Activity, f107_from_r12};
    use crate::testing::{assert_close, rows};

    #[test]
    fn indices_match_those_given_to_iri() {
        for row in rows(include_str!("../../tests/data/peaks.csv")) {
            let activity = Activity::new(row.number("f107"));
            assert_close!(activity.r12, row.number("r12"), 1e-3);
            assert_close!(activity.ig12, row.number("ig12"), 1e-3);
            assert_close!(f107_from_r12(row.number("r12")), row.number("f107"), 1e-3);
        }
    }
}
