//! The JSON of NOAA's Space Weather Prediction Center: observed Kp, forecast Kp or the flux.
//!
//! A file is an array of objects, or of arrays under a row of names. Numbers may be strings.

use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde_json::Value;

use super::{number, quoted};
use crate::space_weather::table::{Fault, Quality, SLOTS_PER_DAY, Table, slot_number};

pub fn parse(text: &str) -> Result<Table, Fault> {
    let rows: Vec<Value> =
        serde_json::from_str(text).map_err(|error| format!("it is not a JSON array: {error}"))?;
    let names = rows.first().and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
    if names.len() > 64 {
        return Err("its first row has too many names for an SWPC table".into());
    }
    let mut table = Table::default();
    for (index, row) in rows.iter().enumerate().skip(usize::from(!names.is_empty())) {
        let members = match row {
            Value::Object(members) => {
                members.iter().map(|(name, value)| (&**name, value)).collect()
            }
            Value::Array(values) if values.len() == names.len() => {
                names.iter().map(|name| name.as_str().unwrap_or_default()).zip(values).collect()
            }
            _ => return Err(format!("row {} does not have the columns of the first", index + 1)),
        };
        Row(members).add_to(&mut table).map_err(|fault| format!("row {}: {fault}", index + 1))?;
    }
    Ok(table)
}

struct Row<'a>(Vec<(&'a str, &'a Value)>);

impl Row<'_> {
    /// A member as text; blank if it is absent or null.
    fn text(&self, name: &str) -> String {
        match self
            .0
            .iter()
            .find(|member| member.0.eq_ignore_ascii_case(name))
            .map(|member| member.1)
        {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.trim().to_owned(),
            Some(other) => other.to_string(),
        }
    }

    fn add_to(&self, table: &mut Table) -> Result<(), Fault> {
        let tag = self.text("time_tag");
        let civil = tag.parse::<DateTime>().ok().filter(|time| (1900..2200).contains(&time.year()));
        let time = tag.parse().ok().or_else(|| Offset::UTC.to_timestamp(civil?).ok());
        let slot =
            slot_number(time.ok_or_else(|| format!("time_tag {} is not a time", quoted(&tag)))?);
        let is = |name: &str, usual: &str| {
            let text = self.text(name);
            text.is_empty() || text.eq_ignore_ascii_case(usual)
        };
        let value = |name: &str| number(&self.text(name));
        let quality =
            if is("observed", "observed") { Quality::Observed } else { Quality::Predicted };
        table.add_slot(slot, value("kp")?, value("a_running")?, quality)?;
        // The flux is read three times a day, and the index is the noon reading at 2800 MHz.
        if is("reporting_schedule", "noon") && value("frequency")?.is_none_or(|mhz| mhz == 2800.0) {
            table.add_flux(
                slot.div_euclid(SLOTS_PER_DAY),
                [value("flux")?, None, None],
                quality,
            )?;
        }
        Ok(())
    }
}
