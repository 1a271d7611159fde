//! The jobs and settings of the subcommands, for the Python package to call in its own process.

use clap::error::{ContextKind, ErrorKind as Refusal};
use clap::{Args, Command, FromArgMatches};

use super::settings::{Settings, ignoring_blank_variables};
use crate::endpoint::{Call, ENDPOINTS, Endpoint, Format};
use crate::input::{quoted, text};
use crate::{Error, Job, Predictor, Result, TraceResponse};

/// Settings, with the feeds and the cache that go with them. Not part of the stable API.
pub struct Session {
    settings: Settings,
    predictor: Predictor,
}

#[allow(clippy::missing_errors_doc, reason = "it is hidden from the docs")]
impl Session {
    /// Takes the flags that the subcommands share, and reads their variables too.
    pub fn new(flags: &[String]) -> Result<Self> {
        let command = Command::new("hfray").no_binary_name(true).disable_help_flag(true);
        let command = ignoring_blank_variables(Settings::augment_args(command));
        let names: Vec<_> = command.get_arguments().map(|flag| flag.get_id().to_string()).collect();
        let parsed = command.try_get_matches_from(flags);
        let settings = parsed.and_then(|matches| Settings::from_arg_matches(&matches));
        let settings = settings.map_err(|error| bad_setting(&error, &names))?;
        Ok(Self { predictor: Predictor::new(settings.config())?, settings })
    }

    /// The answer to a job's JSON request, in one of its formats.
    pub fn answer(&self, name: &str, body: &[u8], format: &str, job: &Job) -> Result<Vec<u8>> {
        let endpoint = endpoint(name)?;
        let format = Format::named(format, endpoint.formats)?;
        let resources = &self.predictor.resources;
        let call = Call { resources, body, format, options: &[], job };
        Ok(self.settings.compute(|| endpoint.call(&call))?.bytes)
    }

    /// A fan, before it is written in any format.
    pub fn trace(&self, body: &[u8], job: &Job) -> Result<TraceResponse> {
        let endpoint = endpoint("trace")?;
        let fan = self.settings.compute(|| self.predictor.with_job(job).trace(body));
        fan.map_err(|error| endpoint.explained(error))
    }

    /// The text of a file, in whichever encoding the command would take it.
    pub fn decode(bytes: &[u8]) -> Result<String> {
        Ok(text::decode(bytes)?.into_owned())
    }
}

fn endpoint(name: &str) -> Result<&'static Endpoint> {
    let found = ENDPOINTS.iter().find(|endpoint| endpoint.name == name);
    found.ok_or_else(|| Error::invalid("job", format!("there is no {}", quoted(name))))
}

/// Names the setting as a keyword, not as a flag.
fn bad_setting(error: &clap::Error, names: &[String]) -> Error {
    let flag = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let name = flag.split([' ', '=']).next().unwrap_or_default().trim_start_matches('-');
    let message = match (error.kind(), std::error::Error::source(error)) {
        (Refusal::UnknownArgument, _) => format!("is no setting; there are {}", names.join(", ")),
        (_, Some(cause)) => cause.to_string(),
        (kind, None) => kind.to_string(),
    };
    Error::invalid(name.replace('-', "_"), message)
}
