//! prop.kc2g.com's `stations.json`: the latest sounding of each station, however old.

use super::fields::time;
use super::json_rows::{JsonRow, rows};
use crate::space_weather::records::{Fault, Records, Sounding};

pub fn parse(text: &str) -> Result<Records, Fault> {
    let mut records = Records::default();
    for (number, row) in rows(text)? {
        records.add_sounding(format_args!("row {number}"), row.and_then(|row| sounding(&row)));
    }
    Ok(records)
}

fn sounding(row: &JsonRow) -> Result<Sounding, Fault> {
    let station = row.object("station").ok_or("it has no station")?;
    let fof2_mhz = row.number("fof2")?;
    // `md` is the propagation factor M(3000)F2.
    let from_factor = row.number("md")?.zip(fof2_mhz).map(|(factor, fof2_mhz)| factor * fof2_mhz);
    Ok(Sounding {
        lat_deg: station.number("latitude")?.ok_or("its station has no latitude")?,
        lon_deg: station.number("longitude")?.ok_or("its station has no longitude")?,
        time: time(&row.text("time"))?,
        fof2_mhz,
        hmf2_km: row.number("hmf2")?,
        muf3000_mhz: row.number("mufd")?.or(from_factor),
        confidence: row.number("cs")?,
    })
}
