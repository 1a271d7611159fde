//! The forms that an answer can take.

use crate::input::quoted;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Svg,
    GeoJson,
    Csv,
    /// A CSV table of paths, in place of frequencies.
    Paths,
    Listing,
    Raysets,
}

impl Format {
    /// The value of `?format=` and `--format`, and the file extension.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Svg => "svg",
            Self::GeoJson => "geojson",
            Self::Csv => "csv",
            Self::Paths => "paths",
            Self::Listing => "listing",
            Self::Raysets => "raysets",
        }
    }

    pub fn content_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Svg => "image/svg+xml",
            Self::GeoJson => "application/geo+json",
            Self::Csv | Self::Paths => "text/csv; charset=utf-8",
            Self::Listing | Self::Raysets => "text/plain; charset=utf-8",
        }
    }

    /// The content type without its parameters.
    pub fn media_type(self) -> &'static str {
        self.content_type().split(';').next().unwrap_or_default()
    }

    pub fn named(name: &str, offered: &[Self]) -> Result<Self> {
        let found = offered.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = offered.iter().map(|format| format.name()).collect();
            let message = format!("must be one of `{}`, not {}", names.join("`, `"), quoted(name));
            Error::invalid("format", message)
        })
    }
}
