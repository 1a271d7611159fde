//! GIRO's tables of scaled characteristics, from DIDBGetValues and from FastChar.
//!
//! Comments give the station's place and name the columns. A row is a time, a confidence score, and
//! then each value followed by its two qualifying letters. Several tables may follow one another.

use super::fields::{number, time};
use crate::space_weather::records::{Fault, Records, Sounding};

/// What the comments have said of the rows below them.
#[derive(Default)]
struct Header {
    lat_lon_deg: Option<[f64; 2]>,
    /// The characteristics on the line of column names, in lower case.
    columns: Vec<String>,
    /// Those that the comments explain, which are in the same order.
    legend: Vec<String>,
    muf_is_for_another_distance: bool,
}

pub fn is_table(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with('#') && line.contains("Location:"))
}

pub fn parse(text: &str) -> Result<Records, Fault> {
    let (mut records, mut header) = (Records::default(), Header::default());
    for (line, line_number) in text.lines().map(str::trim).zip(1..) {
        if let Some(comment) = line.strip_prefix('#') {
            header.read(comment.trim()).map_err(|fault| format!("line {line_number}: {fault}"))?;
        } else if !line.is_empty() {
            records.add_sounding(format_args!("line {line_number}"), header.sounding(line));
        }
    }
    Ok(records)
}

impl Header {
    fn read(&mut self, comment: &str) -> Result<(), Fault> {
        let lower = comment.to_ascii_lowercase();
        let mut words = lower.split_whitespace();
        if let Some(place) = lower.strip_prefix("location:") {
            let place = location(place).ok_or("the location must be like GEO 62.38N 215.0E")?;
            *self = Self { lat_lon_deg: Some(place), ..Self::default() };
        } else if (words.next(), words.next()) == (Some("time"), Some("cs")) {
            self.columns = words.filter(|&word| word != "qd").map(str::to_owned).collect();
        } else if lower.starts_with("distance d") {
            self.muf_is_for_another_distance = !lower.contains("3000");
        } else if let Some((name, _)) = lower.split_once('[') {
            self.legend.push(name.trim().to_owned());
        }
        Ok(())
    }

    /// The names of the first columns of a row that has this many values.
    fn names(&self, values: usize) -> Result<&[String], Fault> {
        if self.columns.len() == values || self.legend.len() == values && self.columns.is_empty() {
            Ok(if self.columns.is_empty() { &self.legend } else { &self.columns })
        } else if self.columns.is_empty() {
            // A legend with gaps fixes only the first column.
            self.legend.get(..1).ok_or_else(|| "no `# Time CS …` line names its columns".into())
        } else {
            Err(format!("it has {values} values, and the header names {}", self.columns.len()))
        }
    }

    fn sounding(&self, line: &str) -> Result<Sounding, Fault> {
        let [lat_deg, lon_deg] = self.lat_lon_deg.ok_or("no `# Location:` line comes before it")?;
        let fields: Vec<&str> = line.split_whitespace().collect();
        let [when, score, pairs @ ..] = &fields[..] else { return Err("it is cut short".into()) };
        let (pairs, []) = pairs.as_chunks::<2>() else { return Err("it is cut short".into()) };
        let names = self.names(pairs.len())?;
        let column =
            |spellings: &[&str]| names.iter().position(|name| spellings.contains(&&**name));
        let muf = column(&["muf(d)", "mufd"]).filter(|_| !self.muf_is_for_another_distance);
        let columns = [column(&["fof2"]), column(&["hmf2"]), muf];
        if columns == [None; 3] {
            return Err(format!("it has {}, but not foF2, hmF2 or MUF(3000)", names.join(", ")));
        }
        let [fof2_mhz, hmf2_km, muf3000_mhz] = columns.map(|column| {
            let cell = column.and_then(|column| pairs.get(column)).map_or("", |[value, _]| value);
            if cell == "---" { Ok(None) } else { number(cell) }
        });
        Ok(Sounding {
            lat_deg,
            lon_deg,
            time: time(when)?,
            fof2_mhz: fof2_mhz?,
            hmf2_km: hmf2_km?,
            muf3000_mhz: muf3000_mhz?,
            confidence: number(score)?,
        })
    }
}

/// Reads `geo 62.38n 215.0e, …` or `geo ( 37.1 n 353.3 e ), …`.
fn location(text: &str) -> Option<[f64; 2]> {
    let text = text.split(',').next()?.replace("geo", "").replace(['(', ')', ' ', '\t'], "");
    let (lat, lon) = text.split_at(text.find(['n', 's'])? + 1);
    let signed = |text: &str, plus: char, minus: char| {
        let negative = || Some(-text.strip_suffix(minus)?.parse::<f64>().ok()?);
        text.strip_suffix(plus).and_then(|degrees| degrees.parse().ok()).or_else(negative)
    };
    Some([signed(lat, 'n', 's')?, signed(lon, 'e', 'w')?])
}
