//! How high the skyline stands round a station.

use serde::{Deserialize, Deserializer, de};

use crate::input::{Forms, json_schema, read_in_any_form, within};
use crate::{Error, Result};

const ELEVATIONS_DEG: std::ops::RangeInclusive<f64> = 0.0..=80.0;

/// A horizon as a request gives it.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    azimuth_deg: Vec<f64>,
    elevation_deg: Vec<f64>,
}

/// One elevation, or a table of them by azimuth.
#[derive(Debug, Clone)]
pub struct HorizonChoice(Table);

json_schema!(HorizonChoice, {
    "description": "The elevation of the skyline in degrees: one number, or a table by azimuth. The \
                    table is interpolated in straight lines, also across north.",
    "oneOf": [
        {"type": "number", "minimum": 0, "maximum": 80},
        {
            "type": "object",
            "required": ["azimuth_deg", "elevation_deg"],
            "additionalProperties": false,
            "properties": {
                "azimuth_deg": {"type": "array", "minItems": 1, "items": {"type": "number", "minimum": -360, "maximum": 360}},
                "elevation_deg": {"type": "array", "minItems": 1, "items": {"type": "number", "minimum": 0, "maximum": 80}}
            }
        }
    ]
});

read_in_any_form!(HorizonChoice);

impl Forms for HorizonChoice {
    const ACCEPTS: &'static str = "a number or {\"azimuth_deg\": […], \"elevation_deg\": […]}";

    fn from_number<E: de::Error>(elevation_deg: f64) -> Result<Self, E> {
        Ok(Self(Table { azimuth_deg: vec![0.0], elevation_deg: vec![elevation_deg] }))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        let number = crate::input::number_in_text(text.trim_end_matches('°'));
        Self::from_number(number.ok_or_else(|| E::custom(format!("must be {}", Self::ACCEPTS)))?)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        Table::deserialize(object).map(Self)
    }
}

/// Points of the skyline as azimuth and elevation, by azimuth from 0 up to 360. Without any it is flat.
#[derive(Debug, Clone, Default)]
pub struct Horizon(Vec<(f64, f64)>);

impl HorizonChoice {
    /// `field` names it in an error.
    pub fn resolve(self, field: &str) -> Result<Horizon> {
        let Table { azimuth_deg, elevation_deg } = self.0;
        if azimuth_deg.is_empty() || azimuth_deg.len() != elevation_deg.len() {
            let (azimuths, elevations) = (azimuth_deg.len(), elevation_deg.len());
            let message = format!(
                "needs one elevation for each of one or more azimuths, not {elevations} for {azimuths}"
            );
            return Err(Error::invalid(field, message));
        }
        let points =
            azimuth_deg.into_iter().zip(elevation_deg).map(|(azimuth_deg, elevation_deg)| {
                let azimuth_deg =
                    within(&format!("{field}.azimuth_deg"), azimuth_deg, -360.0..=360.0)?;
                Ok((azimuth_deg.rem_euclid(360.0), within(field, elevation_deg, ELEVATIONS_DEG)?))
            });
        let mut points: Vec<(f64, f64)> = points.collect::<Result<_>>()?;
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        if let Some(pair) = points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::invalid(
                field,
                format!("has two elevations for the azimuth {}", pair[0].0),
            ));
        }
        Ok(Horizon(points))
    }
}

impl Horizon {
    pub fn elevation_deg(&self, azimuth_deg: f64) -> f64 {
        let count = self.0.len();
        if count < 2 {
            return self.0.first().map_or(0.0, |point| point.1);
        }
        let next = self.0.partition_point(|point| point.0 <= azimuth_deg.rem_euclid(360.0));
        let (before, after) = (self.0[(next + count - 1) % count], self.0[next % count]);
        let share =
            (azimuth_deg - before.0).rem_euclid(360.0) / (after.0 - before.0).rem_euclid(360.0);
        before.1 + (after.1 - before.1) * share
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::HorizonChoice;
    use crate::input::read_value;

    #[test]
    fn a_table_is_interpolated_across_north() {
        let table = json!({"azimuth_deg": [180, -20, 20], "elevation_deg": [0, 10, 2]});
        let horizon = read_value::<HorizonChoice>(&table).unwrap().resolve("horizon").unwrap();
        let found = [0.0, 20.0, 100.0, 260.0, 350.0].map(|azimuth| horizon.elevation_deg(azimuth));
        assert_eq!(found, [6.0, 2.0, 1.0, 5.0, 8.0]);
    }
}
