//! Writes answers, most of whose bytes are numbers with a few decimals.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

use crate::{Error, ErrorKind, Result};

/// The nearest number with so many decimals, and never −0.
#[inline]
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    nearest_whole(value * scale) / scale + 0.0
}

/// The nearest number with so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

/// Rounds without calling the maths library, as `f64::round` does on baseline x86-64.
#[inline]
fn nearest_whole(value: f64) -> f64 {
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    if value.abs() < 1e15 { value + NO_FRACTION - NO_FRACTION } else { value }
}

/// Compact JSON. Every number reads back as exactly the one that was written.
pub fn to_bytes(value: &impl Serialize, capacity: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(capacity);
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, ShortDecimals))
        .map_err(|error| Error::new(ErrorKind::Internal, format!("cannot write JSON: {error}")))?;
    Ok(bytes)
}

/// Writes a number that has at most four decimals from its integer digits.
struct ShortDecimals;

impl Formatter for ShortDecimals {
    #[inline]
    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        let scaled = nearest_whole(value * 1e4);
        if !(scaled.abs() < 1e12 && scaled / 1e4 == value) {
            return CompactFormatter.write_f64(writer, value);
        }
        let units = scaled.abs() as u64;
        let (mut whole, fraction) = (units / 10_000, (units % 10_000) as u32);
        let digit = |value: u32| b'0' + (value % 10) as u8;
        let mut text = [b'.'; 14];
        text[10..].copy_from_slice(&[1000, 100, 10, 1].map(|place| digit(fraction / place)));
        let end = 14 - [10, 100, 1000].iter().filter(|&place| fraction % place == 0).count();
        let mut start = 9;
        while start == 9 || whole > 0 {
            start -= 1;
            text[start] = b'0' + (whole % 10) as u8;
            whole /= 10;
        }
        if value < 0.0 {
            start -= 1;
            text[start] = b'-';
        }
        writer.write_all(&text[start..end])
    }
}
