//! The command line.

mod answer;
mod antenna;
mod data;
mod grid;
mod planner_deck;
mod progress;
mod serve;
mod session;
mod settings;
mod sites;
mod streams;
mod validate;

use std::process::ExitCode;

use clap::{Command, FromArgMatches, Subcommand};

pub use self::session::Session;
use self::streams::print;
use crate::endpoint::ENDPOINTS;
use crate::http;

/// The subcommands that are not endpoints.
#[derive(Subcommand)]
enum Other {
    /// Start the HTTP service
    #[command(display_order = 0)]
    Serve(Box<serve::Serve>),
    /// Exit with 0 if a running server answers /healthz
    Health(http::Address),
    /// Install or check the HLISM database
    #[command(subcommand)]
    Data(data::Data),
    /// Score the predicted field strength on measurements
    Validate(Box<validate::Validate>),
    /// Print the OpenAPI document
    Openapi {
        /// As JSON, not YAML
        #[arg(long)]
        json: bool,
    },
}

fn command() -> Command {
    let endpoints = Command::new("hfray").subcommands(ENDPOINTS.iter().map(answer::command));
    Other::augment_subcommands(endpoints)
        .version(env!("CARGO_PKG_VERSION"))
        .about("HF sky-wave propagation from 3D ray tracing")
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// Runs the `hfray` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let matches = settings::ignoring_blank_variables(command()).get_matches();
    let endpoint = ENDPOINTS.iter().find_map(|e| Some((e, matches.subcommand_matches(e.name)?)));
    let outcome = match endpoint {
        Some((endpoint, matches)) => answer::run(endpoint, matches),
        None => match Other::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
            Other::Serve(serve) => serve.run(),
            Other::Health(address) => serve::probe(&address),
            Other::Data(data) => data.run(),
            Other::Validate(validate) => validate.run(),
            Other::Openapi { json: true } => print(format!("{}\n", http::openapi("")).as_bytes()),
            Other::Openapi { json: false } => print(http::openapi_yaml("").as_bytes()),
        },
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_flag_of_serve_has_a_variable_named_after_it() {
        let command = super::command();
        command.clone().debug_assert();
        for flag in command.find_subcommand("serve").unwrap().get_arguments() {
            let name =
                format!("HFRAY_{}", flag.get_long().unwrap().replace('-', "_").to_uppercase());
            assert_eq!(flag.get_env(), Some(name.as_ref()));
        }
    }
}
