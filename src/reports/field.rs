//! The `reports` of a request.

use serde::{Deserialize, Deserializer, de};
use sha2::{Digest, Sha256};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::file;
use super::listed::{self, ReportFields, StationId};
use super::report::{Logbook, ReportsRead};
use crate::Result;
use crate::input::account::Account;
use crate::input::{Forms, Place, read_in_any_form};
use crate::output::hex;

#[derive(Debug, Clone)]
pub enum ReportsField {
    Listed(Vec<ReportFields>),
    File { text: String, logbook: Logbook },
}

/// A log, and what it does not say itself.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct LogFields {
    /// The text of the file.
    text: String,
    /// The place of the station whose log it is.
    at: Option<Place>,
    /// That station's call sign, or any name.
    #[schema(value_type = Option<String>)]
    id: Option<StationId>,
    /// The text of a site list that places call signs, as the Reverse Beacon Network's files need.
    sites: Option<String>,
}

impl ReportsField {
    /// For a file: a hash of its text and its logbook, which is quicker than reading it.
    pub fn text_digest(&self) -> Option<String> {
        let Self::File { text, logbook } = self else { return None };
        Some(hex(
            &Sha256::new_with_prefix(format!("{logbook:?}")).chain_update(text).finalize()[..16]
        ))
    }

    /// An error's field starts with `reports`.
    pub fn read(&self) -> Result<ReportsRead> {
        let read = match self {
            Self::Listed(fields) => {
                let mut account = Account::withholding_text();
                listed::read(fields, &mut account).map(|reports| ReportsRead {
                    reports,
                    format: "JSON",
                    account,
                    logbook_warnings: Vec::new(),
                })
            }
            Self::File { text, logbook } => file::read(text, logbook),
        };
        read.map_err(|error| match error.field.clone() {
            Some(element) if element.starts_with('[') => error.at(format!("reports{element}")),
            _ => error.inside("reports"),
        })
    }
}

read_in_any_form!(ReportsField);

impl Forms for ReportsField {
    const ACCEPTS: &'static str = "an array of {time, tx, rx, frequency_mhz, snr_db}, the text of a \
                                   log, or {\"text\": …, \"at\": …, \"id\": …}";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Ok(Self::File { text: text.to_owned(), logbook: Logbook::default() })
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        Vec::deserialize(array).map(Self::Listed)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        let LogFields { text, at, id, sites } = LogFields::deserialize(object)?;
        let logbook = Logbook { at: at.map(|at| at.position), id: id.map(|id| id.0), sites };
        Ok(Self::File { text, logbook })
    }
}

impl PartialSchema for ReportsField {
    fn schema() -> RefOr<Schema> {
        let schema = serde_json::json!({"oneOf": [
            {"type": "array", "items": {"$ref": "#/components/schemas/ReportFields"}},
            {"type": "string", "description": "The text of a log: ADIF, WSJT-X's `ALL.TXT` or `ALL_WSPR.TXT`, WSPRnet's archive, or CSV."},
            {"$ref": "#/components/schemas/LogFields"}
        ]});
        serde_json::from_value(schema).expect("a valid schema")
    }
}

impl ToSchema for ReportsField {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((ReportFields::name().into(), ReportFields::schema()));
        schemas.push((LogFields::name().into(), LogFields::schema()));
        ReportFields::schemas(schemas);
        LogFields::schemas(schemas);
    }
}
