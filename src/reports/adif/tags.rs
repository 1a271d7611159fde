//! The syntax of an ADI file: fields such as `<call:5>K1ABC`, in records that end with `<eor>`.

/// The longest tag that is looked for. Those of the standard have under 40 characters.
const MAX_TAG_BYTES: usize = 80;

pub struct Record<'t> {
    /// Where its first field is.
    pub line: u64,
    /// False if the file ends before its `<eor>`.
    pub is_whole: bool,
    fields: Vec<(&'t str, &'t str)>,
}

impl<'t> Record<'t> {
    /// Blank if it is absent.
    pub fn field(&self, name: &str) -> &'t str {
        self.fields
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map_or("", |field| field.1)
    }

    /// The first of these fields that is not blank.
    pub fn first_of(&self, names: &[&str]) -> &'t str {
        names.iter().map(|name| self.field(name)).find(|value| !value.is_empty()).unwrap_or("")
    }
}

pub fn is_adif(text: &str) -> bool {
    let mut tags = text.split('<').skip(1).filter_map(tag);
    tags.any(|(name, length, _)| match length {
        Some(_) => name.eq_ignore_ascii_case("call"),
        None => name.eq_ignore_ascii_case("eoh") || name.eq_ignore_ascii_case("eor"),
    })
}

pub fn records(text: &str) -> impl Iterator<Item = Record<'_>> {
    let (mut rest, mut counted, mut line) = (text, 0, 1);
    std::iter::from_fn(move || {
        let mut fields = Vec::new();
        while let Some((_, opened)) = rest.split_once('<') {
            rest = opened;
            let Some((name, length, after)) = tag(opened) else { continue };
            if fields.is_empty() {
                let here = text.len() - opened.len();
                line += text[counted..here].matches('\n').count() as u64;
                counted = here;
            }
            let value = value(after, length.unwrap_or(0));
            rest = &after[value.len()..];
            if length.is_some() {
                fields.push((name, value.trim()));
            } else if name.eq_ignore_ascii_case("eoh") {
                fields.clear();
            } else if name.eq_ignore_ascii_case("eor") && !fields.is_empty() {
                return Some(Record { line, is_whole: true, fields });
            }
        }
        rest = "";
        (!fields.is_empty()).then_some(Record { line, is_whole: false, fields })
    })
}

/// The name and the length of the tag that starts just before `opened`, and the text after it.
fn tag(opened: &str) -> Option<(&str, Option<usize>, &str)> {
    let end = opened.bytes().take(MAX_TAG_BYTES).position(|byte| matches!(byte, b'>' | b'<'))?;
    let after = opened[end..].strip_prefix('>')?;
    let mut parts = opened[..end].split(':');
    let name = parts.next()?.trim();
    Some((name, parts.next().map(|length| length.trim().parse()).transpose().ok()?, after))
}

/// A stated length may be too long: programs count accents and line ends in different ways, and
/// people edit logs. So it may take in a `<` only if it ends where another tag starts.
fn value(after: &str, length: usize) -> &str {
    let (value, rest) = after.split_at(after.floor_char_boundary(length));
    let next = rest.bytes().take(MAX_TAG_BYTES).find(|byte| !byte.is_ascii_whitespace());
    if next == Some(b'<') { value } else { value.split('<').next().unwrap_or_default() }
}
