//! Bearer keys.

use axum::http::{HeaderMap, StatusCode, header};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::client::Client;
use super::options::Options;
use super::problem::Problem;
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

    /// Checks the key. Gives the request's client, unless that is the connection's peer.
    pub fn identify(
        &self,
        headers: &HeaderMap,
        options: &Options,
    ) -> Result<Option<Client>, Problem> {
        if !self.are_required() {
            let header = options.client_address_header.as_ref();
            return Ok(header.and_then(|name| Client::forwarded(headers, name)));
        }
        let detail = "this server needs a valid API key, sent as `Authorization: Bearer KEY`";
        let refusal = || Problem::new(StatusCode::UNAUTHORIZED, "unauthorized", detail);
        self.admit(headers).map(Some).ok_or_else(refusal)
    }
}
