//! A typed request, and the fields that every kind has.

use std::marker::PhantomData;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::values::number;
use crate::input::{Limits, read_tree};
use crate::ionosphere::CustomIonosphere;
use crate::predict::{Input, Model, Predictor, Response};
use crate::{Error, ErrorKind, Result};

/// A request whose answer is an `R`, for [`Predictor::run`].
///
/// Start from [`link`](Self::link), [`forecast`](Self::forecast), [`network`](Self::network),
/// [`coverage`](Self::coverage), [`backscatter`](Self::backscatter), [`station`](Self::station),
/// [`trace`](Self::trace), [`profile`](Self::profile) or [`section`](Self::section). What is not set
/// has the default of the JSON request. Values are checked when the request is run, and an error
/// names the JSON field.
#[derive(Debug, Clone)]
#[must_use]
pub struct Request<R> {
    /// Always an object.
    fields: Value,
    ionosphere: Option<CustomIonosphere>,
    response: PhantomData<fn() -> R>,
}

impl<R: Response> Request<R> {
    pub(super) fn at_time(time: Timestamp) -> Self {
        Self::with_fields(json!({"time": time}))
    }

    pub(super) fn with_fields(fields: Value) -> Self {
        Self { fields, ionosphere: None, response: PhantomData }
    }

    /// Starts from the JSON of a request, such as a saved file.
    ///
    /// ```
    /// use hfray::{LinkResponse, Request};
    ///
    /// let saved = r#"{"tx": "FN31", "rx": "IO91", "time": "now", "f107": 150}"#;
    /// let request = Request::<LinkResponse>::from_json(saved)?.power_w(5.0);
    /// # Ok::<(), hfray::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not one JSON object, or repeats a key.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self> {
        let any_size = Limits { max_body_bytes: usize::MAX, ..Limits::default() };
        let fields = read_tree(json.as_ref(), &any_size)?;
        if !fields.is_object() {
            return Err(Error::new(ErrorKind::Malformed, "the request must be a JSON object"));
        }
        Ok(Self::with_fields(fields))
    }

    /// Sets any top-level field of the JSON request, for those that have no method. Null takes the
    /// field out.
    ///
    /// ```
    /// # let time = hfray::Timestamp::UNIX_EPOCH;
    /// let request = hfray::Request::link("FN31", "QF56", time)
    ///     .set("path", "long".into())
    ///     .set("smoothing", serde_json::json!({"method": "spline"}));
    /// ```
    pub fn set(mut self, field: &str, value: Value) -> Self {
        self.fields[field] = value;
        self
    }

    /// The smoothed 10.7 cm solar flux, in solar flux units. The built-in models need this or a
    /// sunspot number, unless the predictor has space weather.
    pub fn f107(self, flux_sfu: f64) -> Self {
        self.set("f107", number(flux_sfu))
    }

    /// In place of the flux: the 12-month smoothed sunspot number, as published since July 2015.
    pub fn sunspot_number_v2(self, sunspot_number: f64) -> Self {
        self.set("sunspot_number_v2", number(sunspot_number))
    }

    /// The planetary K index, from 0 to 9.
    pub fn kp(self, kp: f64) -> Self {
        self.set("kp", number(kp))
    }

    /// The By of the interplanetary magnetic field, for the high-latitude models. Only its sign counts.
    pub fn by_nt(self, by_nt: f64) -> Self {
        self.set("by", number(by_nt))
    }

    /// A built-in model with its default options: `Global`, `Hlism` or `Blended`.
    pub fn model(self, model: Model) -> Self {
        self.set("ionosphere", json!({"model": model}))
    }

    /// An ionosphere of your own, in place of the built-in models.
    pub fn ionosphere(self, ionosphere: &CustomIonosphere) -> Self {
        Self { ionosphere: Some(ionosphere.clone()), ..self }
    }
}

impl Predictor {
    /// Answers a typed request.
    ///
    /// # Errors
    /// If the request is not valid or is beyond the limits, if a custom ionosphere gives an
    /// impossible value, or if the job is cancelled or out of time.
    pub fn run<R: Response>(&self, request: &Request<R>) -> Result<R> {
        let input =
            Input::Built { fields: &request.fields, ionosphere: request.ionosphere.as_ref() };
        self.compute(|resources, job| R::answer(input, resources, job))
    }
}
