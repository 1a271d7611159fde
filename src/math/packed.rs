//! Coefficient tables that are read in place from the executable, without a copy.

/// A flat array of little-endian `f32`.
pub struct PackedFloats(&'static [[u8; 4]]);

impl PackedFloats {
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    pub fn get(&self, index: usize) -> f64 {
        f32::from_le_bytes(self.0[index]).into()
    }

    pub fn run(&self, first: usize, count: usize) -> impl Iterator<Item = f64> {
        self.0[first..first + count].iter().map(|bytes| f32::from_le_bytes(*bytes).into())
    }
}
