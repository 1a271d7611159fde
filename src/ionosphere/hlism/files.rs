//! The files of the database: their names, their two forms and their checksums.

use std::collections::HashMap;
use std::sync::LazyLock;

use sha2::{Digest, Sha256};

use crate::input::text;
use crate::{Error, ErrorKind, Result};

pub const COORDINATES_NAME: &str = "cglalo.dat";
/// The lines of the coordinate table that count. What follows them is left-over text.
const COORDINATE_LINES: usize = 801;
/// No file of the database, in either form or encoding, comes near this size.
pub const MAX_FILE_BYTES: u64 = 1 << 20;

/// The SHA-256 of each file's canonical bytes, by the name of its binary form.
static CHECKSUMS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("../../../data/hlism.sha256").lines();
    lines.filter_map(|line| line.split_once("  ")).map(|(sum, name)| (name, sum)).collect()
});

/// The names of all the files of a whole database, in order.
pub fn names() -> Vec<&'static str> {
    let mut names: Vec<_> = CHECKSUMS.keys().copied().collect();
    names.sort_unstable();
    names
}

/// One file of the database, in one of its forms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Member {
    /// The name of the binary form.
    pub name: &'static str,
    pub is_text_form: bool,
}

impl Member {
    /// Recognises a file by its name, in either case. The text form's name has a leading `f`.
    pub fn named(file_name: &str) -> Option<Self> {
        let lower = file_name.to_ascii_lowercase();
        let stem = lower.strip_prefix('f').filter(|&stem| stem != COORDINATES_NAME);
        let (&name, _) = CHECKSUMS.get_key_value(stem.unwrap_or(&lower))?;
        Some(Self { name, is_text_form: stem.is_some() })
    }

    /// The file's content in the form that is installed and that the checksum covers: binary for
    /// coefficients, and the lines that count for the coordinate table.
    pub fn canonical(self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        if self.name == COORDINATES_NAME {
            let table = text::decode(&bytes)?;
            let lines: Vec<&str> = table.lines().take(COORDINATE_LINES).collect();
            let lines = lines.iter().flat_map(|line| [line.trim_end(), "\n"]);
            return Ok(lines.collect::<String>().into_bytes());
        }
        let layout = if self.name.ends_with('e') { HEIGHT_FUNCTIONS } else { COEFFICIENTS };
        if self.is_text_form {
            return layout.binary_from_text(&text::decode(&bytes)?);
        }
        let expected = 4 * layout.records * layout.record_length;
        if bytes.len() != expected {
            return Err(damaged(format!("it has {} bytes, not {expected}", bytes.len())));
        }
        Ok(bytes)
    }

    /// The canonical content, if it is what was published.
    pub fn verified(self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        let content = self.canonical(bytes)?;
        if CHECKSUMS[self.name] != crate::output::hex(&Sha256::digest(&content)) {
            return Err(damaged("its checksum is not that of the file in PIM 1.7"));
        }
        Ok(content)
    }
}

/// The records of one kind of file.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    records: usize,
    record_length: usize,
    /// How many numbers each header record has before its zero filling.
    header: [usize; 6],
}

pub const HEIGHT_FUNCTIONS: Layout =
    Layout { records: 43, record_length: 37, header: [2, 3, 1, 37, 37, 37] };
pub const COEFFICIENTS: Layout =
    Layout { records: 654, record_length: 9, header: [3, 4, 2, 3, 3, 3] };

impl Layout {
    /// The numbers that follow the header of a file in binary form.
    pub fn body(self, bytes: &[u8]) -> impl Iterator<Item = f32> {
        let words = bytes.as_chunks().0.iter().skip(self.header.len() * self.record_length);
        words.map(|&word| f32::from_le_bytes(word))
    }

    /// Each record starts a line, and a line has up to five numbers of 14 columns, which may touch.
    fn binary_from_text(self, text: &str) -> Result<Vec<u8>> {
        let mut lines = text.lines().zip(1..);
        let mut bytes = Vec::new();
        for record in 0..self.records {
            let mut left = self.header.get(record).copied().unwrap_or(self.record_length);
            while left > 0 {
                let (line, number) = lines.next().ok_or_else(|| {
                    damaged(format!("it ends in record {} of {}", record + 1, self.records))
                })?;
                for field in 0..left.min(5) {
                    bytes.extend(fixed_field::<f32>(line, number, field, 14)?.to_le_bytes());
                    left -= 1;
                }
            }
            bytes.resize(4 * self.record_length * (record + 1), 0);
        }
        Ok(bytes)
    }
}

/// The (magnetic latitude, magnetic longitude) pairs of a coordinate table in canonical form.
pub fn coordinate_pairs(content: &[u8]) -> Result<Vec<[f64; 2]>> {
    let mut pairs = Vec::new();
    for (line, number) in text::decode(content)?.lines().zip(1..) {
        for pair in 0..4 {
            let field = |offset: usize| fixed_field(line, number, 2 * pair + offset, 6);
            pairs.push([field(0)?, field(1)?]);
        }
    }
    Ok(pairs)
}

fn fixed_field<T: std::str::FromStr>(
    line: &str,
    line_number: usize,
    index: usize,
    width: usize,
) -> Result<T> {
    let (start, end) = (index * width, (index + 1) * width);
    line.get(start..end).and_then(|field| field.trim().parse().ok()).ok_or_else(|| {
        damaged(format!("line {line_number} has no number in columns {} to {end}", start + 1))
    })
}

fn damaged(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::MissingData, message)
}

/// Reads bytes as each kind of file in each form, without the checksum that would stop nearly all
/// of them short. Gives the number of readings that succeed.
#[cfg(any(test, feature = "internals"))]
pub fn read_any_form(bytes: &[u8]) -> usize {
    let names = ["nhshhbc.oe", "nhshhbc.op", "fnhshhbc.oe", "fnhshhbc.op", COORDINATES_NAME];
    let read = |member: Member| match member.canonical(bytes.to_vec()) {
        Ok(content) if member.name == COORDINATES_NAME => coordinate_pairs(&content).is_ok(),
        content => content.is_ok(),
    };
    names.into_iter().filter_map(Member::named).filter(|&member| read(member)).count()
}
