//! A table of gains by frequency, azimuth and elevation.
//!
//! The field strength is interpolated, not its decibels. It falls to a null in a straight line,
//! where the decibels would drag a whole step of the table down with them.

use std::ops::RangeInclusive;

/// The direction of the electric field that an antenna sends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Polarisation {
    Horizontal,
    Vertical,
}

/// The gains that a table may list. NEC prints a null as −999.99.
pub const GAIN_DBI: RangeInclusive<f64> = -1000.0..=40.0;

/// A table serves this far beyond its frequencies: the width of 80 m, the widest amateur band.
const BAND_RATIO: f64 = 1.15;

/// A cut must reach this high. Its last gain then holds up to the zenith.
const LEAST_TOP_DEG: f64 = 80.0;

/// Entries at ascending values; there is at least one.
#[derive(Debug, Clone, PartialEq)]
struct Axis<T>(Vec<(f64, T)>);

impl<T> Axis<T> {
    fn new(mut nodes: Vec<(f64, T)>) -> Self {
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(nodes)
    }

    fn first(&self) -> f64 {
        self.0[0].0
    }

    fn last(&self) -> f64 {
        self.0[self.0.len() - 1].0
    }

    /// Interpolates linearly. The ends hold beyond the axis.
    fn at(&self, value: f64, field: impl Fn(&T) -> f64) -> f64 {
        let above = self.0.partition_point(|node| node.0 <= value);
        let (low, high) = (&self.0[above.saturating_sub(1)], &self.0[above.min(self.0.len() - 1)]);
        if high.0 <= low.0 {
            return field(&low.1);
        }
        let weight = (value - low.0) / (high.0 - low.0);
        (1.0 - weight) * field(&low.1) + weight * field(&high.1)
    }
}

/// Field strengths against elevation, relative to an isotropic antenna's.
#[derive(Debug, Clone, PartialEq)]
pub struct ElevationCut(Axis<f64>);

impl ElevationCut {
    /// From elevations and their gains in dBi, unless they stop well short of the zenith. If they
    /// start above the horizon, the gain falls to a null there.
    pub fn new(gains_dbi: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let fields = gains_dbi.into_iter().map(|(up_deg, dbi)| (up_deg, 10f64.powf(dbi / 20.0)));
        let mut nodes: Vec<_> = fields.collect();
        if nodes.iter().all(|node| node.0 > 0.0) {
            nodes.push((0.0, 0.0));
        }
        Some(Self(Axis::new(nodes))).filter(|cut| cut.0.last() >= LEAST_TOP_DEG)
    }

    fn field(&self, elevation_deg: f64) -> f64 {
        self.0.at(elevation_deg, |field| *field)
    }
}

/// The cuts of one frequency, by azimuth clockwise from the antenna's bearing.
#[derive(Debug, Clone, PartialEq)]
pub struct Sheet(Axis<ElevationCut>);

impl Sheet {
    /// Takes one cut or more, within one turn. The last joins up with the first.
    pub fn new(cuts: Vec<(f64, ElevationCut)>) -> Self {
        let mut cuts = Axis::new(cuts);
        if cuts.last() - cuts.first() < 360.0 {
            cuts.0.push((cuts.first() + 360.0, cuts.0[0].1.clone()));
        }
        Self(cuts)
    }

    fn field(&self, off_bearing_deg: f64, elevation_deg: f64) -> f64 {
        let azimuth_deg = self.0.first() + (off_bearing_deg - self.0.first()).rem_euclid(360.0);
        self.0.at(azimuth_deg, |cut| cut.field(elevation_deg))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Pattern {
    sheets: Axis<Sheet>,
    /// The lowest and highest frequency of the table, if it names any.
    pub listed_mhz: Option<(f64, f64)>,
    /// Known only if the table's source tells it.
    pub polarisation: Option<Polarisation>,
    /// The azimuth that is turned to the other end if no bearing is given.
    pub front_deg: f64,
}

impl Pattern {
    pub fn for_every_frequency(sheet: Sheet) -> Self {
        Self {
            sheets: Axis(vec![(0.0, sheet)]),
            listed_mhz: None,
            polarisation: None,
            front_deg: 0.0,
        }
    }

    /// Takes one sheet or more, each with its frequency in MHz.
    pub fn by_frequency(sheets: Vec<(f64, Sheet)>) -> Self {
        let sheets = Axis::new(sheets);
        Self {
            listed_mhz: Some((sheets.first(), sheets.last())),
            sheets,
            polarisation: None,
            front_deg: 0.0,
        }
    }

    pub fn band_mhz(&self) -> RangeInclusive<f64> {
        let (lowest, highest) = self.listed_mhz.unwrap_or((0.0, f64::INFINITY));
        lowest / BAND_RATIO..=highest * BAND_RATIO
    }

    /// The azimuth into which most power goes, in the middle of the table's frequencies. It is 0
    /// unless another is clearly better, so that a nearly round pattern is left as it is.
    pub fn main_lobe_deg(&self) -> f64 {
        /// 1 dB.
        const CLEARLY: f64 = 1.26;
        let sheet = &self.sheets.0[self.sheets.0.len() / 2].1;
        let power = |azimuth_deg: f64| -> f64 {
            let elevations = (1..18).map(|step| 5.0 * f64::from(step));
            elevations.map(|up| sheet.field(azimuth_deg, up).powi(2) * up.to_radians().cos()).sum()
        };
        let listed = sheet.0.0.iter().map(|(azimuth_deg, _)| (*azimuth_deg, power(*azimuth_deg)));
        let best = listed.max_by(|a, b| a.1.total_cmp(&b.1));
        best.filter(|best| best.1 > CLEARLY * power(0.0)).map_or(0.0, |best| best.0)
    }

    /// A null is −∞.
    pub fn gain_dbi(&self, frequency_mhz: f64, off_bearing_deg: f64, elevation_deg: f64) -> f64 {
        let field = |sheet: &Sheet| sheet.field(off_bearing_deg, elevation_deg);
        20.0 * self.sheets.at(frequency_mhz, field).log10()
    }
}
