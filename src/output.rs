//! Writes answers, most of whose bytes are numbers with a few decimals.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

use crate::math::nearest_whole;
use crate::{Error, ErrorKind, Result};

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

/// Two lower-case hexadecimal digits for each byte.
pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}
