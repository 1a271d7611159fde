//! The gains of a request: nested lists, or the text of a file.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::openapi::{ArrayBuilder, OneOfBuilder, RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use crate::input::{Forms, read_in_any_form, within};
use crate::radio::antenna::file::{self, AntennaFile};
use crate::radio::antenna::pattern::{ElevationCut, GAIN_DBI, Pattern, Sheet};
use crate::{Error, Result};

/// A gain in dBi, or nested lists of them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum GainTable {
    Gain(f64),
    /// One entry for each value of an axis.
    List(Vec<GainTable>),
}

// Spelt out to its full depth, since client generators stumble on a recursive schema.
impl PartialSchema for GainTable {
    fn schema() -> RefOr<Schema> {
        (0..3).fold(f64::schema(), |entry, _| {
            OneOfBuilder::new().item(f64::schema()).item(ArrayBuilder::new().items(entry)).into()
        })
    }
}

impl ToSchema for GainTable {}

read_in_any_form!(GainTable, PatternText);

impl Forms for GainTable {
    const ACCEPTS: &'static str = "a gain in dBi, or a list of them";

    fn from_number<E: de::Error>(gain_dbi: f64) -> Result<Self, E> {
        Ok(Self::Gain(gain_dbi))
    }

    fn from_array<'de, D: Deserializer<'de>>(list: D) -> Result<Self, D::Error> {
        Vec::deserialize(list).map(Self::List)
    }
}

/// The axes of a table. One that is left out has no level of nesting, and holds everywhere.
#[derive(Clone, Copy)]
pub struct TableAxes<'a> {
    pub frequency_mhz: Option<&'a [f64]>,
    pub azimuth_deg: Option<&'a [f64]>,
    pub elevation_deg: Option<&'a [f64]>,
}

impl TableAxes<'_> {
    pub fn pattern(self, table: Option<&GainTable>) -> Result<Pattern> {
        check_axis("frequency_mhz", self.frequency_mhz, &(0.01..=1000.0))?;
        if check_axis("azimuth_deg", self.azimuth_deg, &(-360.0..=360.0))? > 360.0 {
            return Err(Error::invalid("azimuth_deg", "must not span more than 360"));
        }
        check_axis("elevation_deg", self.elevation_deg, &(0.0..=90.0))?;
        if self.elevation_deg.is_none() {
            return Err(Error::invalid("elevation_deg", "must be a list that runs up to 90"));
        }
        let table = table.ok_or_else(|| Error::invalid("gain_dbi", "is needed for a pattern"))?;
        let cut = |table: &GainTable| {
            let gains_dbi =
                table.along("elevation_deg", self.elevation_deg, GainTable::gain_dbi)?;
            ElevationCut::new(gains_dbi).ok_or_else(|| {
                Error::invalid("elevation_deg", "must run up to 90, or to within 10 of it")
            })
        };
        let sheet =
            |table: &GainTable| table.along("azimuth_deg", self.azimuth_deg, cut).map(Sheet::new);
        Ok(match self.frequency_mhz {
            None => Pattern::for_every_frequency(sheet(table)?),
            axis => Pattern::by_frequency(table.along("frequency_mhz", axis, sheet)?),
        })
    }
}

/// Gives the span of the axis.
fn check_axis(member: &str, values: Option<&[f64]>, range: &RangeInclusive<f64>) -> Result<f64> {
    let Some(values) = values else { return Ok(0.0) };
    let checked = values.iter().map(|&value| within(member, value, range.clone()));
    let mut sorted = checked.collect::<Result<Vec<_>>>()?;
    sorted.sort_by(f64::total_cmp);
    if sorted.is_empty() || sorted.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Error::invalid(member, "needs at least one value, and none twice"));
    }
    Ok(sorted[sorted.len() - 1] - sorted[0])
}

impl GainTable {
    /// Each value of an axis, with what `read` makes of its entry.
    fn along<T>(
        &self,
        name: &str,
        axis: Option<&[f64]>,
        read: impl Fn(&Self) -> Result<T>,
    ) -> Result<Vec<(f64, T)>> {
        match (self, axis) {
            (_, None) => Ok(vec![(0.0, read(self)?)]),
            (Self::List(list), Some(axis)) if list.len() == axis.len() => {
                axis.iter().zip(list).map(|(&value, entry)| Ok((value, read(entry)?))).collect()
            }
            (_, Some(axis)) => {
                let count = axis.len();
                let order = "[frequency][azimuth][elevation]";
                let message = format!("needs {count} entries for `{name}`; the order is {order}");
                Err(Error::invalid("gain_dbi", message))
            }
        }
    }

    fn gain_dbi(&self) -> Result<f64> {
        match *self {
            Self::Gain(gain_dbi) => within("gain_dbi", gain_dbi, GAIN_DBI),
            Self::List(_) => {
                Err(Error::invalid("gain_dbi", "is nested more deeply than there are axes"))
            }
        }
    }
}

/// The text of a pattern file. It is read once, with the request, however many circuits use it.
#[derive(Debug, Clone, PartialEq)]
pub struct PatternText {
    text: Arc<str>,
    pub file: AntennaFile,
}

impl Forms for PatternText {
    const ACCEPTS: &'static str = "the text of a pattern file";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        let file = file::read(text.as_bytes()).map_err(E::custom)?;
        Ok(Self { text: text.into(), file })
    }
}

impl Serialize for PatternText {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.serialize_str(&self.text)
    }
}
