//! Where the broker is.

use std::fmt;
use std::net::{IpAddr, Ipv6Addr};
use std::process::Command;

const DEFAULT_PORT: u16 = 1883;

#[derive(Clone)]
pub struct Address {
    /// An IPv6 address has its brackets.
    host: String,
    pub port: u16,
}

impl Address {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const ADVICE: &str = "use a host and perhaps a port, such as homeassistant.local:1883";
        if text.starts_with("mqtts://") {
            return Err("there is no TLS; use the broker's plain port, which is 1883 as a rule");
        }
        if text.contains('@') {
            return Err("it takes no user or password; those go in the login file");
        }
        let text = text.trim().trim_start_matches("mqtt://").trim_end_matches('/');
        if let Ok(address) = text.trim_matches(['[', ']']).parse::<Ipv6Addr>() {
            return Ok(Self { host: format!("[{address}]"), port: DEFAULT_PORT });
        }
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) => (host, port.parse().map_err(|_| ADVICE)?),
            None => (text, DEFAULT_PORT),
        };
        let in_brackets = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let is_ipv6 = in_brackets.is_some_and(|address| address.parse::<Ipv6Addr>().is_ok());
        let is_plain = host.starts_with(|c: char| c.is_ascii_alphanumeric())
            && host.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        if port == 0 || !(is_ipv6 || is_plain) {
            return Err(ADVICE);
        }
        Ok(Self { host: host.to_owned(), port })
    }

    /// The host, in a form that this program can look up.
    ///
    /// The package for 32-bit Pis is linked statically. It cannot load the part of the system that
    /// knows names such as `homeassistant.local`, so it asks a program that can.
    pub fn host(&self) -> String {
        if cfg!(target_feature = "crt-static") {
            if let Some(address) = ask_getent(&self.host) {
                return address.to_string();
            }
        }
        self.host.clone()
    }
}

fn ask_getent(host: &str) -> Option<IpAddr> {
    let output = Command::new("getent").args(["ahostsv4", host]).output().ok()?;
    String::from_utf8_lossy(&output.stdout).split_whitespace().next()?.parse().ok()
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.host, self.port)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_taken_as_people_write_it() {
        for (text, meant) in [
            ("pi", "pi:1883"),
            ("192.168.1.5:1884", "192.168.1.5:1884"),
            ("mqtt://homeassistant.local:1883/", "homeassistant.local:1883"),
            ("::1", "[::1]:1883"),
            ("[fd00::5]", "[fd00::5]:1883"),
            ("[::1]:1884", "[::1]:1884"),
        ] {
            assert_eq!(Address::parse(text).unwrap().to_string(), meant);
        }
        for text in ["", ":1", "pi:", "pi:0", "pi:65536", "-h", "a b", "http://pi", "me@pi", "[pi]"]
        {
            assert!(Address::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn getent_finds_a_name() {
        assert_eq!(ask_getent("localhost"), Some(IpAddr::from([127, 0, 0, 1])));
    }
}
