//! What an entry of the table of jobs is, and how one is called.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::ToSchema;

use super::{Format, Schemas};
use crate::environment::Resources;
use crate::input::read_pair;
use crate::job::Job;
use crate::output::to_bytes;
use crate::predict::CommonFields;
use crate::{Result, Warning};

pub struct Endpoint {
    pub name: &'static str,
    pub summary: &'static str,
    /// The default comes first.
    pub formats: &'static [Format],
    /// The names and descriptions of query parameters besides `format`. They are flags too.
    pub options: &'static [(&'static str, &'static str)],
    /// The OpenAPI `content` of the request, and the schema of the JSON answer.
    pub describe: fn(&mut Schemas) -> (Value, Value),
    pub run: fn(&Call<'_>) -> Result<Output>,
}

/// One use of an endpoint.
pub struct Call<'a> {
    pub resources: &'a Resources,
    pub body: &'a [u8],
    /// One of the endpoint's own.
    pub format: Format,
    /// Values for some of the endpoint's options, each named once.
    pub options: &'a [(String, String)],
    pub job: &'a Job,
}

/// An answer in the format that was asked for.
pub struct Output {
    pub bytes: Vec<u8>,
    /// Given apart as well, since only JSON has a place for them.
    pub warnings: Vec<Warning>,
}

impl Output {
    pub fn json(answer: &impl Serialize, warnings: &[Warning]) -> Result<Self> {
        Ok(Self { bytes: to_bytes(answer, 4096)?, warnings: warnings.to_vec() })
    }

    pub fn text(text: String, warnings: &[Warning]) -> Self {
        Self { bytes: text.into_bytes(), warnings: warnings.to_vec() }
    }
}

/// The fields that a JSON request has beside those of [`CommonFields`].
pub trait Operation: DeserializeOwned + ToSchema {
    const NAME: &'static str;
    const SUMMARY: &'static str;
    const FORMATS: &'static [Format];
    /// Every request has all the fields of one of these sets, though each field alone is optional.
    const NEEDS: &'static [&'static [&'static str]] = &[];
    /// A whole request. A test runs it in every format.
    const EXAMPLE: &'static str;
    type Answer: ToSchema;

    fn read(call: &Call<'_>) -> Result<(CommonFields, Self)> {
        read_pair(call.body, &call.resources.limits)
    }

    fn run(self, common: CommonFields, call: &Call<'_>) -> Result<Output>;
}

impl Endpoint {
    pub(super) const fn of<T: Operation>() -> Self {
        Self {
            name: T::NAME,
            summary: T::SUMMARY,
            formats: T::FORMATS,
            options: &[],
            describe: |schemas| {
                (schemas.request::<T>(T::NEEDS, T::EXAMPLE), schemas.reference::<T::Answer>())
            },
            run: |call| {
                let (common, request) = T::read(call)?;
                request.run(common, call)
            },
        }
    }
}
