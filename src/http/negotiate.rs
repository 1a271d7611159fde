//! Reads from the query and the headers what form the answer should take.

use axum::extract::Query;
use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header};

use super::problem::Problem;
use crate::Error;
use crate::endpoint::{Endpoint, Format};
use crate::input::shortened;

/// The format, and the values of the endpoint's options.
pub fn choices(
    endpoint: &Endpoint,
    uri: &Uri,
    headers: &HeaderMap,
) -> Result<(Format, Vec<(String, String)>), Problem> {
    let Query(mut options) = Query::<Vec<(String, String)>>::try_from_uri(uri)
        .map_err(|error| Problem::new(StatusCode::BAD_REQUEST, "malformed", error.body_text()))?;
    let known: Vec<&str> =
        endpoint.options.iter().map(|option| option.0).chain(["format"]).collect();
    for (index, (name, _)) in options.iter().enumerate() {
        if !known.contains(&name.as_str()) {
            let message =
                format!("is not a query parameter; there is only `{}`", known.join("`, `"));
            return Err(Error::invalid(shortened(name), message).into());
        }
        if options[..index].iter().any(|(earlier, _)| earlier == name) {
            return Err(Error::invalid(name, "is given twice; keep one").into());
        }
    }
    let format = match options.iter().position(|(name, _)| name == "format") {
        Some(index) => Format::named(&options.remove(index).1, endpoint.formats)?,
        None => accepted(endpoint.formats, headers)?,
    };
    Ok((format, options))
}

fn accepted(offered: &[Format], headers: &HeaderMap) -> Result<Format, Problem> {
    let ranges = weighted(headers, &header::ACCEPT);
    // The most specific range that matches sets a format's weight, and breaks ties.
    let rank = |format: &Format| {
        let media_type = format.media_type();
        let family = format!("{}/*", media_type.split('/').next().unwrap_or_default());
        let matches = [(media_type, 2), (&family, 1), ("*/*", 0)];
        let found = matches.iter().find_map(|&(name, rank)| Some((weight(&ranges, name)?, rank)));
        found.unwrap_or((u16::from(ranges.is_empty()), 0))
    };
    let best = offered.iter().rev().max_by_key(|format| rank(format));
    best.copied().filter(|format| rank(format).0 > 0).ok_or_else(|| {
        let types: Vec<_> = offered.iter().map(|format| format.media_type()).collect();
        let detail = format!("the Accept header allows none of {}", types.join(", "));
        Problem::new(StatusCode::NOT_ACCEPTABLE, "not_acceptable", detail)
    })
}

pub fn accepts_gzip(headers: &HeaderMap) -> bool {
    let codings = weighted(headers, &header::ACCEPT_ENCODING);
    ["gzip", "x-gzip", "*"].iter().find_map(|name| weight(&codings, name)).is_some_and(|q| q > 0)
}

/// Whether If-None-Match names this entity tag. The comparison is the weak one of RFC 9110.
pub fn is_known(headers: &HeaderMap, tag: &str) -> bool {
    let opaque = tag.trim_start_matches("W/");
    items(headers, &header::IF_NONE_MATCH)
        .any(|item| item == "*" || item.trim_start_matches("W/") == opaque)
}

/// The items of a header that is a list, over all its lines.
fn items<'a>(headers: &'a HeaderMap, name: &HeaderName) -> impl Iterator<Item = &'a str> + use<'a> {
    let lines = headers.get_all(name).into_iter().filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(',')).map(str::trim).filter(|item| !item.is_empty())
}

/// The items of a header such as `a, b;q=0.5`, with their weights in thousandths.
fn weighted<'a>(headers: &'a HeaderMap, name: &HeaderName) -> Vec<(&'a str, u16)> {
    let item = |item: &'a str| {
        let mut parts = item.split(';').map(str::trim);
        let name = parts.next().unwrap_or_default();
        let mut parameters = parts.filter_map(|part| part.split_once('='));
        let weight = parameters.find(|(key, _)| key.trim().eq_ignore_ascii_case("q"));
        let weight = weight.and_then(|(_, value)| value.trim().parse::<f32>().ok());
        (name, (1000.0 * weight.unwrap_or(1.0)) as u16)
    };
    items(headers, name).map(item).collect()
}

fn weight(items: &[(&str, u16)], wanted: &str) -> Option<u16> {
    items.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|item| item.1)
}
