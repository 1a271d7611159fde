//! Helpers shared by the unit tests.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::LazyLock;

/// What `HFRAY_SEED` adds to every seed, so that the tests can be tried on other cases.
static SEED_OFFSET: LazyLock<u64> = LazyLock::new(|| {
    let seed = std::env::var("HFRAY_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap());
    // Clear of the seeds that the tests themselves use.
    seed << 32
});

/// Random numbers that are the same on every run. It holds the generator's state.
pub struct Seeded(pub u64);

impl Seeded {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        let mut generator = fastrand::Rng::with_seed(self.0.wrapping_add(*SEED_OFFSET));
        let share = generator.f64();
        self.0 = generator.get_seed().wrapping_sub(*SEED_OFFSET);
        low + (high - low) * share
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

/// These percentiles of some values, which are printed under `name`. 100 is the largest.
pub fn percentiles<const N: usize>(
    name: &str,
    mut values: Vec<f64>,
    ranks: [usize; N],
) -> [f64; N] {
    values.sort_by(f64::total_cmp);
    let found = ranks.map(|rank| values[(values.len() - 1) * rank / 100]);
    println!("{name}: percentiles {ranks:?} of {} are {:?}", values.len(), found.map(|x| x as f32));
    found
}

/// Settings under which a property test tries the same cases on every run.
pub fn seeded_properties() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1 + *SEED_OFFSET);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
