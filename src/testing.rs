//! Helpers shared by the unit tests.

use std::collections::HashMap;
use std::path::PathBuf;

/// A seeded source of numbers (SplitMix64).
pub struct Seeded(pub u64);

impl Seeded {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e3779b97f4a7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58476d1ce4e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d049bb133111eb);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// Asserts that two numbers differ by no more than a tolerance. NaN fails.
macro_rules! assert_close {
    ($actual:expr, $expected:expr, $tolerance:expr) => {
        $crate::testing::assert_close!($actual, $expected, $tolerance, "{}", stringify!($actual))
    };
    ($actual:expr, $expected:expr, $tolerance:expr, $($context:tt)+) => {{
        let (actual, expected, tolerance): (f64, f64, f64) = ($actual, $expected, $tolerance);
        let close = (actual - expected).abs() <= tolerance;
        assert!(close, "{}: {actual} is not within {tolerance} of {expected}", format!($($context)+));
    }};
}
pub(crate) use assert_close;

/// A file or folder of the reference data that may not be committed, under `HFRAY_REFERENCE_DIR`.
/// A test that calls this is marked `#[ignore]`, and `make test` runs it if the variable is set.
pub fn outside_data(relative: &str) -> PathBuf {
    let root = std::env::var_os("HFRAY_REFERENCE_DIR").expect("HFRAY_REFERENCE_DIR is not set");
    let path = PathBuf::from(root).join(relative);
    assert!(path.exists(), "HFRAY_REFERENCE_DIR has no {relative}");
    path
}

/// One row of a CSV table, by column name.
pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

pub fn rows(table: &str) -> Vec<Row> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(|row| Row(row.unwrap())).collect()
}

/// Settings under which a property test tries the same cases on every run.
pub fn seeded_properties() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
