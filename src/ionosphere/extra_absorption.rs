//! What the disturbances of the D region absorb.

/// The riometer absorption above one place, by its cause.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ExtraAbsorption {
    pub auroral_db: f64,
    pub flare_db: f64,
    pub proton_db: f64,
}

impl ExtraAbsorption {
    pub fn each_db(self) -> [f64; 3] {
        [self.auroral_db, self.flare_db, self.proton_db]
    }

    pub fn times(self, factor: f64) -> Self {
        Self::from(self.each_db().map(|db| db * factor))
    }
}

impl From<[f64; 3]> for ExtraAbsorption {
    fn from([auroral_db, flare_db, proton_db]: [f64; 3]) -> Self {
        Self { auroral_db, flare_db, proton_db }
    }
}
