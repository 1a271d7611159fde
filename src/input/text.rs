//! Turns the bytes of a user's file into text, however their editor saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// Unmarked bytes that are not UTF-8 are read as Windows-1252. Every format that hfray reads keeps
/// its numbers and keywords in ASCII, so a wrong guess can only touch names, titles and comments.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let malformed = |message: String| Error::new(ErrorKind::Malformed, message);
    let text = match unicode_form(bytes) {
        Some((encoding, mark_length)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
            .ok_or_else(|| malformed(format!("the input is not valid {}", encoding.name())))?,
        None => mixed(bytes).into(),
    };
    if text.contains('\0') {
        return Err(malformed("the input is not text in UTF-8 or UTF-16: it has NUL bytes".into()));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    })
}

/// Keeps what is UTF-8, so that one byte pasted from elsewhere does not spoil the rest.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Whether [`decode`] has to guess the code page.
pub fn is_guessed(bytes: &[u8]) -> bool {
    unicode_form(bytes).is_none()
}

/// The encoding, and the length of its byte-order mark.
fn unicode_form(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| match bytes {
        [1..=0x7f, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=0x7f, ..] => Some((UTF_16BE, 0)),
        _ => std::str::from_utf8(bytes).is_ok().then_some((UTF_8, 0)),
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
    fn a_stray_byte_spares_the_utf_8_round_it() {
        assert_eq!(decode(b"S\xc3\xa3o Tom\xe9").unwrap(), "São Tomé");
    }

    #[test]
    fn binary_input_is_refused() {
        assert!(decode(b"PK\x03\x04\0\0").unwrap_err().message.contains("not text"));
    }
}
