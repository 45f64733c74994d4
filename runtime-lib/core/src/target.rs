//! Where a script acts.

use std::{env, fmt};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Private,
    Local,
    DryRun,
    Vnc(VncServer),
}

#[derive(Clone, PartialEq, Eq)]
pub struct VncServer {
    pub host: String,
    pub port: u16,
    /// One that a script gave. Otherwise the environment has it.
    pub password: Option<String>,
}

impl Target {
    pub(crate) const FORMS: &str = "private, local, dry-run or vnc://HOST:PORT";

    pub fn parse(text: &str) -> Option<Self> {
        match text {
            "private" => Some(Self::Private),
            "local" => Some(Self::Local),
            "dry-run" => Some(Self::DryRun),
            _ => VncServer::parse(text.strip_prefix("vnc://")?).map(Self::Vnc),
        }
    }

    /// Where tests run when no setting says.
    pub fn for_tests() -> Self {
        if cfg!(target_os = "linux") { Self::Private } else { Self::Local }
    }

    /// Where a single script runs when no setting says: in front of the user, if there is a display.
    pub fn for_run() -> Self {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
        if is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") { Self::Local } else { Self::for_tests() }
    }
}

impl VncServer {
    pub const PASSWORD_VARIABLE: &str = "REENACT_VNC_PASSWORD";

    /// `HOST` or `HOST:PORT`. An IPv6 address stands in square brackets.
    pub fn parse(address: &str) -> Option<Self> {
        let address = address.trim_end_matches('/');
        let (host, port) = match address.rsplit_once(':').filter(|(_, port)| !port.contains(']')) {
            Some((host, port)) => (host, port.parse().ok()?),
            None => (address, 5900),
        };
        let bracketed = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
        let is_plain = |c: char| c.is_alphanumeric() || ".-_".contains(c);
        let is_valid = match bracketed {
            Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
            None => !host.is_empty() && host.chars().all(is_plain),
        };
        is_valid.then(|| Self { host: bracketed.unwrap_or(host).to_owned(), port, password: None })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Private => f.write_str("private"),
            Self::Local => f.write_str("local"),
            Self::DryRun => f.write_str("dry-run"),
            Self::Vnc(server) => write!(f, "vnc://{server}"),
        }
    }
}

impl fmt::Display for VncServer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.host.contains(':') {
            true => write!(f, "[{}]:{}", self.host, self.port),
            false => write!(f, "{}:{}", self.host, self.port),
        }
    }
}

/// The password must reach no log.
impl fmt::Debug for VncServer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_read_with_and_without_a_port() {
        let read = |text| VncServer::parse(text).map(|server| server.to_string());
        assert_eq!(read("lab-3").as_deref(), Some("lab-3:5900"));
        assert_eq!(read("127.0.0.1:5901/").as_deref(), Some("127.0.0.1:5901"));
        assert_eq!(read("[::1]").as_deref(), Some("[::1]:5900"));
        assert_eq!(read("[::1]:7").as_deref(), Some("[::1]:7"));
        assert_eq!(
            ["", "a b", "host:port", "host:70000", "me:secret@host"].map(read),
            [const { None }; 5]
        );
    }
}
