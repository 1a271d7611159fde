//! Bearer keys.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::client::Client;
use super::problem::Problem;
use super::{Options, Service};
use crate::input::text;
use crate::{Error, ErrorKind, Result};

/// The digests of the keys: of one length, so that comparing them reveals nothing of the keys'.
pub struct Keys(Vec<[u8; 32]>);

impl Keys {
    /// A list that is given but holds no key is an error, lest a lost secret open the service.
    pub fn read(options: &Options) -> Result<Self> {
        let mut keys = options.api_keys.clone();
        if let Some(path) = &options.api_keys_file {
            let bytes = std::fs::read(path).map_err(|error| {
                Error::invalid(
                    "--api-keys-file",
                    format!("cannot read {}: {error}", path.display()),
                )
            })?;
            let lines = text::decode(&bytes)?;
            keys.extend(lines.lines().filter(|line| !line.starts_with('#')).map(str::to_owned));
        }
        let keys: Vec<&str> = keys.iter().map(|key| key.trim()).filter(|k| !k.is_empty()).collect();
        if keys.is_empty() && (options.api_keys_file.is_some() || !options.api_keys.is_empty()) {
            let message = "the list of API keys is empty; add a key, or leave the option out";
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(Self(keys.iter().map(|key| Sha256::digest(key).into()).collect()))
    }

    pub fn are_required(&self) -> bool {
        !self.0.is_empty()
    }

    /// The client whose key was sent, if it is one of these.
    fn admit(&self, headers: &HeaderMap) -> Option<Client> {
        let value = headers.get(header::AUTHORIZATION)?.as_bytes();
        let (scheme, key) = value.split_at_checked("Bearer ".len())?;
        let digest = Sha256::digest(key.trim_ascii());
        // Every key is compared, whichever matches.
        let matching = self.0.iter().enumerate().filter(|(_, key)| key.ct_eq(&digest[..]).into());
        let index = matching.map(|(index, _)| index).max()?;
        scheme.eq_ignore_ascii_case(b"Bearer ").then_some(Client::Key(index))
    }
}

/// Checks the key, and marks the request with its client in place of the connection's peer.
pub async fn require_key(
    State(service): State<Arc<Service>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let client = if service.keys.are_required() {
        let detail = "this server needs a valid API key, sent as `Authorization: Bearer KEY`";
        let refusal = || Problem::new(StatusCode::UNAUTHORIZED, "unauthorized", detail);
        Some(service.keys.admit(request.headers()).ok_or_else(refusal)?)
    } else {
        let header = service.options.client_address_header.as_ref();
        header.and_then(|name| Client::forwarded(request.headers(), name))
    };
    if let Some(client) = client {
        request.extensions_mut().insert(client);
    }
    Ok(next.run(request).await)
}
