//! Turns the bytes of a user's file into text, however their editor saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// Unmarked bytes that are not UTF-8 are read as Windows-1252. Every format that hfray reads keeps
/// its numbers and keywords in ASCII, so a wrong guess can only touch titles and comments.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=0x7f, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7f, ..] => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_err() => (WINDOWS_1252, 0),
        _ => (UTF_8, 0),
    });
    let malformed = |message: String| Error::new(ErrorKind::Malformed, message);
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .ok_or_else(|| malformed(format!("the input is not valid {}", encoding.name())))?;
    if text.contains('\0') {
        return Err(malformed("the input is not text in UTF-8 or UTF-16: it has NUL bytes".into()));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    })
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let windows = "5° N\r\nx";
        let marked = format!("\u{feff}{windows}");
        let forms: [Vec<u8>; 6] = [
            "5° N\nx".into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            b"5\xb0 N\rx".to_vec(),
        ];
        for form in forms {
            assert_eq!(decode(&form).unwrap(), "5° N\nx");
        }
    }

    #[test]
    fn binary_input_is_refused() {
        assert!(decode(b"PK\x03\x04\0\0").unwrap_err().message.contains("not text"));
    }
}
