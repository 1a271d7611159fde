//! Ties each kind of answer to the request that gives it.

use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::PartialSchema;

use super::{
    BackscatterRequest, BackscatterResponse, CoverageRequest, CoverageResponse, ForecastRequest,
    ForecastResponse, LinkRequest, LinkResponse, NetworkRequest, NetworkResponse, ProfileRequest,
    ProfileResponse, SectionRequest, SectionResponse, StationRequest, StationResponse,
    TraceRequest, TraceResponse,
};
use crate::Result;
use crate::environment::Resources;
use crate::input::{read_built_pair, read_pair};
use crate::ionosphere::CustomIonosphere;
use crate::job::Job;
use crate::predict::CommonFields;

/// A request that has not been read yet.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Json(&'a [u8]),
    Built { fields: &'a Value, ionosphere: Option<&'a CustomIonosphere> },
}

impl Input<'_> {
    fn read<T: DeserializeOwned + PartialSchema>(
        self,
        resources: &Resources,
    ) -> Result<(CommonFields, T)> {
        match self {
            Self::Json(body) => read_pair(body, &resources.limits),
            Self::Built { fields, ionosphere } => {
                let (common, own): (CommonFields, T) = read_built_pair(fields)?;
                Ok((CommonFields { custom: ionosphere.cloned(), ..common }, own))
            }
        }
    }
}

/// The answer to a [`Request`](crate::Request). Only hfray's own answers implement it.
pub trait Response: Sized {
    #[doc(hidden)]
    fn answer(input: Input<'_>, resources: &Resources, job: &Job) -> Result<Self>;
}

/// The answer to a link, forecast, network or coverage request: one that has stations and a signal.
pub trait PlanningResponse: Response {}

macro_rules! answers {
    ($($response:ty: $request:ty),*) => {$(
        impl Response for $response {
            fn answer(input: Input<'_>, resources: &Resources, job: &Job) -> Result<Self> {
                let (common, request) = input.read::<$request>(resources)?;
                request.answer(common, resources, job)
            }
        }
    )*};
}

answers!(
    LinkResponse: LinkRequest,
    NetworkResponse: NetworkRequest,
    CoverageResponse: CoverageRequest,
    BackscatterResponse: BackscatterRequest,
    ProfileResponse: ProfileRequest,
    SectionResponse: SectionRequest,
    StationResponse: StationRequest
);

impl Response for ForecastResponse {
    fn answer(input: Input<'_>, resources: &Resources, job: &Job) -> Result<Self> {
        let (common, request) = match input {
            Input::Json(body) => ForecastRequest::read(body, &resources.limits)?,
            Input::Built { .. } => input.read(resources)?,
        };
        request.answer(common, resources, job)
    }
}

impl Response for TraceResponse {
    fn answer(input: Input<'_>, resources: &Resources, job: &Job) -> Result<Self> {
        let (common, request) = input.read::<TraceRequest>(resources)?;
        Ok(request.answer(common, resources, job)?.0)
    }
}

impl PlanningResponse for LinkResponse {}
impl PlanningResponse for ForecastResponse {}
impl PlanningResponse for NetworkResponse {}
impl PlanningResponse for CoverageResponse {}
