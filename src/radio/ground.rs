//! Reflection from land and sea.

use num_complex::Complex64;

use crate::earth::Position;

/// One bit a cell, lowest bit first, in rows from 90° N and 180° W; set for sea.
static SEA_MASK: &[u8; ROWS * COLUMNS / 8] = include_bytes!("../../data/sea_mask.bin");
const CELLS_PER_DEGREE: usize = 4;
const ROWS: usize = 180 * CELLS_PER_DEGREE;
const COLUMNS: usize = 360 * CELLS_PER_DEGREE;

/// The electrical constants of a flat surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Surface {
    pub relative_permittivity: f64,
    pub conductivity_s_m: f64,
}

/// Fresnel's coefficients for fields that vary as exp(iωt). A perfect conductor has −1 and +1.
#[derive(Debug, Clone, Copy)]
pub struct Reflection {
    pub horizontal: Complex64,
    pub vertical: Complex64,
}

impl Surface {
    pub const SEA: Self = Self { relative_permittivity: 80.0, conductivity_s_m: 5.0 };
    pub const WET: Self = Self { relative_permittivity: 30.0, conductivity_s_m: 0.01 };
    pub const AVERAGE: Self = Self { relative_permittivity: 13.0, conductivity_s_m: 0.005 };
    pub const DRY: Self = Self { relative_permittivity: 4.0, conductivity_s_m: 0.001 };
    /// What a ray meets between hops wherever the mask has land.
    pub const LAND: Self = Self { relative_permittivity: 15.0, conductivity_s_m: 0.003 };

    /// The complex relative permittivity.
    pub fn permittivity(self, frequency_mhz: f64) -> Complex64 {
        // σ/ωε₀ with the frequency in MHz.
        Complex64::new(self.relative_permittivity, -17975.0 * self.conductivity_s_m / frequency_mhz)
    }

    pub fn reflection(self, frequency_mhz: f64, grazing_deg: f64) -> Reflection {
        self.reflection_by_sine(frequency_mhz, grazing_deg.to_radians().sin().into())
    }

    /// Takes the sine of the grazing angle, which is imaginary for an evanescent wave.
    pub fn reflection_by_sine(self, frequency_mhz: f64, sin: Complex64) -> Reflection {
        let permittivity = self.permittivity(frequency_mhz);
        let root = (permittivity - 1.0 + sin * sin).sqrt();
        Reflection {
            horizontal: (sin - root) / (sin + root),
            vertical: (permittivity * sin - root) / (permittivity * sin + root),
        }
    }

    /// The loss of a wave with equal power in the two polarisations.
    pub fn loss_db(self, frequency_mhz: f64, grazing_deg: f64) -> f64 {
        let Reflection { horizontal, vertical } = self.reflection(frequency_mhz, grazing_deg);
        -10.0 * f64::midpoint(horizontal.norm_sqr(), vertical.norm_sqr()).log10()
    }
}

/// The loss at one bounce between hops. It changes smoothly across a coast.
pub fn bounce_loss_db(at: Position, frequency_mhz: f64, grazing_deg: f64) -> f64 {
    let sea = sea_fraction(at);
    [(Surface::SEA, sea), (Surface::LAND, 1.0 - sea)]
        .into_iter()
        .filter(|(_, share)| *share > 0.0)
        .map(|(surface, share)| share * surface.loss_db(frequency_mhz, grazing_deg.abs()))
        .sum()
}

/// From 0 inland to 1 at sea, interpolated between the mask's cells. Lakes count as land.
pub fn sea_fraction(at: Position) -> f64 {
    let cells = CELLS_PER_DEGREE as f64;
    let y = ((90.0 - at.lat_deg) * cells - 0.5).clamp(0.0, (ROWS - 1) as f64);
    let x = (at.lon_deg + 180.0) * cells - 0.5 + COLUMNS as f64;
    let along = |row: usize| {
        let [west, east] = [0, 1].map(|step| {
            let cell = row.min(ROWS - 1) * COLUMNS + (x as usize + step) % COLUMNS;
            f64::from(SEA_MASK[cell / 8] >> (cell % 8) & 1)
        });
        west + (east - west) * x.fract()
    };
    let (north, south) = (along(y as usize), along(y as usize + 1));
    north + (south - north) * y.fract()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_dielectric_obeys_brewster_and_normal_incidence() {
        let glass = Surface { relative_permittivity: 4.0, conductivity_s_m: 0.0 };
        let brewster_deg = 0.5f64.atan().to_degrees();
        assert_close!(glass.reflection(10.0, brewster_deg).vertical.norm(), 0.0, 1e-12);
        // (n − 1)/(n + 1) with n = 2.
        assert_close!(glass.loss_db(10.0, 90.0), 20.0 * 3f64.log10(), 1e-12);
    }

    #[test]
    fn bounces_lose_more_on_land_than_at_sea() {
        let (atlantic, siberia) = (Position::new(30.0, -40.0), Position::new(60.0, 100.0));
        for (grazing_deg, sea_db, land_db) in
            [(3.0, 1.06, 1.64), (10.0, 0.37, 3.60), (30.0, 0.16, 4.40)]
        {
            assert_close!(bounce_loss_db(atlantic, 10.0, grazing_deg), sea_db, 0.005);
            assert_close!(bounce_loss_db(siberia, 10.0, grazing_deg), land_db, 0.005);
        }
    }

    #[test]
    fn the_mask_knows_land_from_sea() {
        for (name, lat_deg, lon_deg, sea) in [
            ("North Pole", 90.0, 0.0, 1.0),
            ("South Pole", -90.0, 0.0, 0.0),
            ("Pacific at the date line", 0.0, -180.0, 1.0),
            ("Chukotka at the date line", 67.0, 179.99, 0.0),
            ("Madagascar", -19.0, 47.0, 0.0),
            ("Mozambique Channel", -19.0, 41.0, 1.0),
            ("Hudson Bay", 60.0, -86.0, 1.0),
        ] {
            assert_close!(sea_fraction(Position::new(lat_deg, lon_deg)), sea, 0.0, "{name}");
        }
    }
}
