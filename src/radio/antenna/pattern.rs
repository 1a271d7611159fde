//! A table of gains that the caller uploads.

use std::fmt;

use serde::de::{self, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::openapi::{ArrayBuilder, OneOfBuilder, RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::LEAST_GAIN_DBI;
use super::request::AntennaDetails;
use crate::input::named::within;
use crate::{Error, Result};

/// A gain in dBi, or nested lists of them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum GainTable {
    /// One gain.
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

impl<'de> Deserialize<'de> for GainTable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(GainVisitor)
    }
}

struct GainVisitor;

impl<'de> Visitor<'de> for GainVisitor {
    type Value = GainTable;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a gain in dBi, or a list of them")
    }

    fn visit_f64<E>(self, gain: f64) -> Result<GainTable, E> {
        Ok(GainTable::Gain(gain))
    }

    fn visit_i64<E>(self, gain: i64) -> Result<GainTable, E> {
        Ok(GainTable::Gain(gain as f64))
    }

    fn visit_u64<E>(self, gain: u64) -> Result<GainTable, E> {
        Ok(GainTable::Gain(gain as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<GainTable, E> {
        let gain = text.trim().parse().map_err(|_| E::invalid_value(Unexpected::Str(text), &self));
        gain.map(GainTable::Gain)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<GainTable, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(GainTable::List)
    }
}

/// Gains that are interpolated linearly in dB along each axis.
#[derive(Debug, Clone)]
pub struct Pattern {
    frequency: Axis,
    azimuth: Axis,
    elevation: Axis,
    gains_dbi: Vec<f64>,
}

impl Pattern {
    pub fn new(details: &AntennaDetails, field: &str, frequencies_mhz: &[f64]) -> Result<Self> {
        let refuse = |member, message: String| Error::invalid(format!("{field}.{member}"), message);
        let axes = [
            ("frequency_mhz", details.frequency_mhz.as_deref(), 0.01, 1000.0),
            ("azimuth_deg", details.azimuth_deg.as_deref(), -360.0, 360.0),
            ("elevation_deg", details.elevation_deg.as_deref(), 0.0, 90.0),
        ];
        let [frequency, azimuth, elevation] =
            axes.map(|(member, values, low, high)| Axis::new(field, member, values, low, high));
        let (frequency, mut azimuth, elevation) = (frequency?, azimuth?, elevation?);
        if elevation.ends() != (0.0, 90.0) {
            return Err(refuse("elevation_deg", "must be a list that runs from 0 to 90".into()));
        }
        let (first, last) = azimuth.ends();
        if last - first > 360.0 {
            return Err(refuse("azimuth_deg", "must not span more than 360".into()));
        } else if last - first < 360.0 {
            azimuth.0.push((first + 360.0, azimuth.0[0].1));
        }
        let (lowest, highest) = frequency.ends();
        let outside = frequencies_mhz.iter().find(|mhz| !(lowest..=highest).contains(mhz));
        if let Some(mhz) = outside.filter(|_| details.frequency_mhz.is_some()) {
            let message = format!("covers {lowest} to {highest} MHz, but {mhz} MHz is asked for");
            return Err(refuse("frequency_mhz", message));
        }

        let table = details.gain_dbi.as_ref();
        let table = table.ok_or_else(|| refuse("gain_dbi", "is needed for a pattern".into()))?;
        let shape: Vec<_> = axes
            .iter()
            .filter_map(|(member, values, ..)| Some((*member, (*values)?.len())))
            .collect();
        let mut gains_dbi = Vec::new();
        flatten(table, &shape, &mut gains_dbi).map_err(|message| refuse("gain_dbi", message))?;
        // Strides, innermost axis first.
        let count = |values: &Option<Vec<f64>>| values.as_ref().map_or(1, Vec::len);
        let row = count(&details.elevation_deg);
        Ok(Self {
            frequency: frequency.strided(row * count(&details.azimuth_deg)),
            azimuth: azimuth.strided(row),
            elevation,
            gains_dbi,
        })
    }

    pub fn gain_dbi(&self, frequency_mhz: f64, off_bearing_deg: f64, elevation_deg: f64) -> f64 {
        let first_deg = self.azimuth.ends().0;
        let azimuth_deg = first_deg + (off_bearing_deg - first_deg).rem_euclid(360.0);
        let mut gain_dbi = 0.0;
        for (sheet, sheet_weight) in self.frequency.bracket(frequency_mhz) {
            for (row, row_weight) in self.azimuth.bracket(azimuth_deg) {
                for (cell, weight) in self.elevation.bracket(elevation_deg) {
                    gain_dbi +=
                        sheet_weight * row_weight * weight * self.gains_dbi[sheet + row + cell];
                }
            }
        }
        gain_dbi
    }
}

fn flatten(table: &GainTable, shape: &[(&str, usize)], gains: &mut Vec<f64>) -> Result<(), String> {
    match (table, shape) {
        // NEC prints a null as −999.99.
        (GainTable::Gain(gain), []) if (-1000.0..=40.0).contains(gain) => {
            gains.push(gain.max(LEAST_GAIN_DBI));
            Ok(())
        }
        (GainTable::Gain(gain), []) => Err(format!("must be from -1000 to 40, not {gain:?}")),
        (GainTable::List(_), []) => Err("is nested more deeply than there are axes".into()),
        (GainTable::List(list), [(_, count), inner @ ..]) if list.len() == *count => {
            list.iter().try_for_each(|entry| flatten(entry, inner, gains))
        }
        (_, [(axis, count), ..]) => Err(format!(
            "needs {count} entries for `{axis}`; the order is [frequency][azimuth][elevation]"
        )),
    }
}

/// The values of an axis in ascending order, each with its offset in the table.
#[derive(Debug, Clone)]
struct Axis(Vec<(f64, usize)>);

impl Axis {
    /// An axis that is left out has one value, which serves everywhere.
    fn new(field: &str, member: &str, values: Option<&[f64]>, low: f64, high: f64) -> Result<Self> {
        let Some(values) = values else { return Ok(Self(vec![(0.0, 0)])) };
        values.iter().try_for_each(|value| within(field, member, Some(*value), low, high))?;
        let mut nodes: Vec<_> = values.iter().copied().zip(0..).collect();
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        if nodes.is_empty() || nodes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            let message = "needs at least one value, and none twice";
            return Err(Error::invalid(format!("{field}.{member}"), message));
        }
        Ok(Self(nodes))
    }

    fn strided(self, stride: usize) -> Self {
        Self(self.0.into_iter().map(|(value, index)| (value, index * stride)).collect())
    }

    fn ends(&self) -> (f64, f64) {
        (self.0[0].0, self.0[self.0.len() - 1].0)
    }

    /// The offsets either side of a value, with their weights. The ends hold beyond the axis.
    fn bracket(&self, value: f64) -> [(usize, f64); 2] {
        let above = self.0.partition_point(|node| node.0 <= value);
        let (low, high) = (self.0[above.saturating_sub(1)], self.0[above.min(self.0.len() - 1)]);
        let weight = if high.0 > low.0 { (value - low.0) / (high.0 - low.0) } else { 0.0 };
        [(low.1, 1.0 - weight), (high.1, weight)]
    }
}
