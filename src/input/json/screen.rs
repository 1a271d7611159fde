//! The first pass over a request: syntax, repeated keys and size, before anything is allocated for it.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::input::limits::Limits;
use crate::input::quote::shortened;
use crate::{Error, ErrorKind, Result};

/// No object that hfray reads has half as many members.
const MAX_MEMBERS: usize = 200;

/// Once read, a value takes 8 bytes or more, so this bounds memory as the limit on the body does.
const BODY_BYTES_A_VALUE: usize = 8;

pub fn screen(text: &str, limits: &Limits) -> Result<()> {
    if text.trim().is_empty() {
        return Err(Error::new(ErrorKind::Malformed, "the request is empty; send a JSON object"));
    }
    let mut walk = Walk { limits, keys: Vec::new(), depth: 0, values: 0, refusal: None };
    let mut reader = serde_json::Deserializer::from_str(text);
    let Err(syntax) = (&mut walk).deserialize(&mut reader).and_then(|()| reader.end()) else {
        return Ok(());
    };
    let error = walk.refusal.unwrap_or_else(|| {
        let message = format!("the request is not valid JSON: {syntax}{}", syntax_hint(text));
        Error::new(ErrorKind::Malformed, message)
    });
    let path: Vec<String> = walk.keys.iter().map(|key| shortened(key)).collect();
    Err(if path.is_empty() { error } else { error.at(path.join(".")) })
}

/// What follows the message on JSON that cannot be parsed, if a usual cause shows.
pub fn syntax_hint(text: &str) -> &'static str {
    let start = text.trim_start();
    if text.contains(['“', '”']) {
        "; replace the curly quotation marks with plain ones"
    } else if start.starts_with('\'') || start.starts_with("{'") {
        "; JSON needs double quotation marks (in Windows cmd, send a file with -d @request.json)"
    } else if start.starts_with("```") {
        "; remove the Markdown fence around it"
    } else if text.lines().any(|line| line.trim_start().starts_with(['#', '/'])) {
        "; JSON has no comments"
    } else if text.contains("NaN") || text.contains("Infinity") {
        "; JSON has no NaN or Infinity"
    } else {
        ""
    }
}

struct Walk<'a> {
    limits: &'a Limits,
    /// The keys down to the value being read. An error leaves them as they were.
    keys: Vec<String>,
    depth: usize,
    values: usize,
    refusal: Option<Error>,
}

impl Walk<'_> {
    fn refuse<E: de::Error>(&mut self, kind: ErrorKind, message: String) -> Result<(), E> {
        self.refusal = Some(Error::new(kind, message));
        Err(E::custom("refused"))
    }

    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        let most = self.limits.max_nesting;
        if self.depth <= most {
            return Ok(());
        }
        self.keys.truncate(2);
        let message = format!(
            "the nesting is deeper than the limit of {most} levels (--max-nesting); \
             no request needs more than 6"
        );
        self.refuse(ErrorKind::TooLarge, message)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<(), D::Error> {
        self.values += 1;
        let most = self.limits.max_body_bytes / BODY_BYTES_A_VALUE;
        if self.values > most {
            let message = format!(
                "the request has more than the limit of {most} values (an eighth of \
                 --max-body-bytes); send a coarser grid or shorter lists"
            );
            return self.refuse(ErrorKind::TooLarge, message);
        }
        reader.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $type)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("JSON")
    }

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64));
    accept!(visit_str(&str), visit_unit());

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        self.descend()?;
        while elements.next_element_seed(&mut *self)?.is_some() {}
        self.depth -= 1;
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        self.descend()?;
        let mut seen = Vec::new();
        while let Some(key) = members.next_key::<String>()? {
            if seen.len() == MAX_MEMBERS {
                let message = format!("the object has more than {MAX_MEMBERS} members");
                return self.refuse(ErrorKind::TooLarge, message);
            }
            let repeated = seen.contains(&key);
            self.keys.push(key);
            if repeated {
                return self.refuse(ErrorKind::Invalid, "is given twice; keep one".to_owned());
            }
            members.next_value_seed(&mut *self)?;
            seen.extend(self.keys.pop());
        }
        self.depth -= 1;
        Ok(())
    }
}
