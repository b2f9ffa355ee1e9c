//! The address of the broker.

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

/// An address of more bytes gives a link whose QR code a phone cannot read.
const LONGEST_ADDRESS: usize = 300;
/// The local hosts that the page's Content-Security-Policy names.
const LOOPBACK: [&str; 2] = ["localhost", "127.0.0.1"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the relay's address cannot be used: {self:?}")]
pub enum RelayError {
    /// The address does not begin with `wss://` or `ws://`.
    NoWebSocket,
    /// The address has `ws://`, and names another computer.
    Unencrypted,
    Malformed,
}

/// A `wss://` address, or a `ws://` one on this computer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Relay {
    scheme: String,
    /// `user:password`, still percent-encoded.
    login: Option<String>,
    /// The host's name, with the port.
    host: String,
    path: String,
}

impl Relay {
    pub fn parse(address: &str) -> Result<Self, RelayError> {
        let (scheme, rest) = address.trim().split_once("://").ok_or(RelayError::NoWebSocket)?;
        let scheme = scheme.to_ascii_lowercase();
        if scheme != "wss" && scheme != "ws" {
            return Err(RelayError::NoWebSocket);
        }
        let (authority, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (login, host) = match authority.rsplit_once('@') {
            Some((login, host)) => (Some(login.into()), host),
            None => (None, authority),
        };
        let host = host.to_ascii_lowercase();
        let (name, port) = host.split_once(':').unwrap_or((&host, "1"));
        // A browser must read the same host out of the address as the user is shown.
        let is_plain = !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte))
            && port.bytes().all(|byte| byte.is_ascii_digit())
            && port.parse::<u16>().is_ok()
            && rest.len() <= LONGEST_ADDRESS
            && rest.bytes().all(|byte| byte.is_ascii_graphic() && !b"#\\".contains(&byte));
        if !is_plain {
            Err(RelayError::Malformed)
        } else if scheme == "ws" && !LOOPBACK.contains(&name) {
            Err(RelayError::Unencrypted)
        } else {
            Ok(Self { scheme, login, host, path: path.into() })
        }
    }

    /// The first line of the site's `relay.txt` that is no comment. `None` if the text has no such
    /// line, or is the web page that some servers send for any missing file.
    pub fn address_in(text: &str) -> Option<String> {
        let mut lines = text.split(['\r', '\n']).map(str::trim);
        let line = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
        (!line.starts_with('<')).then(|| line.into())
    }

    /// The host and its port, which the user is shown.
    pub fn host(&self) -> &str {
        &self.host
    }

    /// The address with the login, for a link.
    pub fn address(&self) -> String {
        let login = self.login.as_ref().map(|login| format!("{login}@")).unwrap_or_default();
        format!("{}://{login}{}{}", self.scheme, self.host, self.path)
    }

    /// The address without the login, which MQTT carries.
    pub fn socket_address(&self) -> String {
        format!("{}://{}{}", self.scheme, self.host, self.path)
    }

    /// The user name, and the password if there is one.
    pub(crate) fn login(&self) -> Option<(String, Option<String>)> {
        let decode = |part| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let mut parts = self.login.as_ref()?.splitn(2, ':').map(decode);
        Some((parts.next()?, parts.next()))
    }
}
