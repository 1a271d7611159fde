//! The subcommands that answer a request without a server.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::settings::Settings;
use super::streams::{print, read_input};
use super::{antenna, grid, planner_deck, progress, sites};
use crate::endpoint::{Call, Endpoint, Format, Schemas};
use crate::{Error, Result};

pub fn command(endpoint: &Endpoint) -> Command {
    let formats = endpoint.formats.iter().map(|format| format.name());
    let options = endpoint.options.iter().map(|&(name, help)| {
        Arg::new(name)
            .long(&*name.replace('_', "-").leak())
            .value_name("VALUE")
            .help(help)
            .allow_negative_numbers(true)
    });
    let command = Command::new(endpoint.name)
        .arg(
            Arg::new("request")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .default_value("-")
                .help(format!(
                    "The body that POST /v1/{} takes; - is standard input",
                    endpoint.name
                )),
        )
        .arg(
            Arg::new("format")
                .long("format")
                .short('f')
                .value_name("FORMAT")
                .value_parser(formats.collect::<Vec<_>>())
                .ignore_case(true)
                .help(
                    "The form of the answer [default: by the extension of --output, or the first]",
                ),
        )
        .arg(
            Arg::new("output")
                .long("output")
                .short('o')
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Write the answer here, and not to standard output"),
        )
        .arg(
            Arg::new("example")
                .long("example")
                .action(ArgAction::SetTrue)
                .conflicts_with_all(["request", "format", "output"])
                .help("Print a request to start from"),
        )
        .args(
            (!matches!(endpoint.name, "deck" | "antenna")).then(grid::flags).into_iter().flatten(),
        )
        .args(antenna::flags(endpoint))
        .args((endpoint.name == "network").then(sites::flag))
        .args(options);
    Settings::augment_args(command).about(endpoint.summary)
}

pub fn run(endpoint: &Endpoint, matches: &ArgMatches) -> Result<()> {
    if matches.get_flag("example") {
        return print(example(endpoint).as_bytes());
    }
    let settings = Settings::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let resources = &settings.resources()?;
    let output_path = matches.get_one::<PathBuf>("output").filter(|path| *path != "-");
    let format = if let Some(name) = matches.get_one::<String>("format") {
        Format::named(name, endpoint.formats)?
    } else {
        let extension = output_path.and_then(|path| path.extension()?.to_str());
        extension
            .and_then(|e| Format::named(e, endpoint.formats).ok())
            .unwrap_or(endpoint.formats[0])
    };
    let value = |name: &str| Some((name.to_owned(), matches.get_one::<String>(name)?.clone()));
    let options: &Vec<_> = &endpoint.options.iter().filter_map(|option| value(option.0)).collect();
    let input_path = matches.get_one::<PathBuf>("request").cloned().unwrap_or_default();
    // With --reports and --space-weather, a station's request has nothing that it must say.
    let mut body = if endpoint.name == "station" && input_path == *"-" && stdin().is_terminal() {
        b"{}".to_vec()
    } else {
        read_input(&input_path, resources.limits.max_body_bytes)?
    };
    if endpoint.name == "forecast" {
        body = planner_deck::attach(body, &input_path, matches)?;
    }
    if antenna::are_taken_by(endpoint) || matches!(endpoint.name, "antenna" | "station") {
        body = antenna::attach(body, &input_path, matches, &resources.limits)?;
    }
    body = sites::attach(body, matches, &resources.limits)?;
    let body = &grid::attach(body, matches, &resources.limits)?;

    let mut output = progress::shown(|job| {
        settings.compute(|| endpoint.call(&Call { resources, body, format, options, job }))
    })?;
    for warning in &output.warnings {
        eprintln!("warning: {}", warning.message);
    }
    if !output.bytes.ends_with(b"\n") {
        output.bytes.push(b'\n');
    }
    let Some(path) = output_path else { return print(&output.bytes) };
    std::fs::write(path, output.bytes).map_err(|error| {
        Error::invalid("--output", format!("cannot write {}: {error}", path.display()))
    })
}

/// The example of the OpenAPI document.
fn example(endpoint: &Endpoint) -> String {
    let (content, _) = (endpoint.describe)(&mut Schemas::default());
    let example = content.as_object().and_then(|types| types.values().next()?.get("example"));
    example.map_or_else(String::new, |example| {
        example.as_str().map_or_else(|| format!("{example:#}\n"), str::to_owned)
    })
}
