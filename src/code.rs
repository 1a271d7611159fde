//! Reads back the fields of an answer that are `&'static str`.
//!
//! Such a field spells its type `&'static std::primitive::str`. Serde would take a plain `&str` for
//! a borrow from the input, and then could read only input that lives for ever.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::de::{Deserialize, Deserializer, Error, Unexpected};

/// A code that has been read is kept for the life of the process, so these bound the memory: 64 KiB.
/// One version has about 60 codes, the longest of 27 bytes.
const MOST_CODES: usize = 1024;
const MOST_BYTES: usize = 64;

struct Codes(BTreeSet<&'static str>);

impl Codes {
    /// The one lasting copy of a code.
    fn keep(&mut self, code: String) -> Result<&'static str, String> {
        if let Some(known) = self.0.get(code.as_str()) {
            return Ok(known);
        }
        if code.len() > MOST_BYTES {
            return Err(format!("a code has at most {MOST_BYTES} bytes, not {}", code.len()));
        }
        if self.0.len() == MOST_CODES {
            return Err(format!(
                "the code `{code}` is one more than the {MOST_CODES} that are kept"
            ));
        }
        let kept: &'static str = Box::leak(code.into_boxed_str());
        self.0.insert(kept);
        Ok(kept)
    }
}

/// Reads any code, so that the answer of a newer server reads too.
pub fn read<'de, D: Deserializer<'de>>(reader: D) -> Result<&'static str, D::Error> {
    static CODES: Mutex<Codes> = Mutex::new(Codes(BTreeSet::new()));
    let code = String::deserialize(reader)?;
    CODES.lock().unwrap_or_else(PoisonError::into_inner).keep(code).map_err(Error::custom)
}

pub fn read_sign<'de, D: Deserializer<'de>>(reader: D) -> Result<Option<&'static str>, D::Error> {
    match Option::<String>::deserialize(reader)?.as_deref() {
        None => Ok(None),
        Some("+") => Ok(Some("+")),
        Some("-") => Ok(Some("-")),
        Some(other) => Err(Error::invalid_value(Unexpected::Str(other), &"`+` or `-`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_kept_once_and_the_store_is_bounded() {
        let mut codes = Codes(BTreeSet::new());
        let first = codes.keep("above_muf".into()).unwrap();
        assert!(codes.keep("x".repeat(MOST_BYTES + 1)).is_err());
        let kept = (0..2 * MOST_CODES).filter(|n| codes.keep(format!("code_{n}")).is_ok());
        assert_eq!(kept.count(), MOST_CODES - 1);
        assert!(std::ptr::eq(first, codes.keep("above_muf".into()).unwrap()));
    }
}
