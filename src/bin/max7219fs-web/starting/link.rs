//! Prints the page's address with its token, as text and as a QR code.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use nix::ifaddrs::getifaddrs;
use nix::net::if_::InterfaceFlags;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use qrcode::render::unicode::Dense1x2;
use qrcode::{EcLevel, QrCode};

use crate::starting::options::{DEFAULT_PORT, Options};
use crate::starting::token::Token;

/// A camera needs dark on light, whatever the colours of the terminal are.
const BLACK_ON_WHITE: &str = "\x1b[30;107m";
const USUAL_COLOURS: &str = "\x1b[0m";

/// The task of `--link`.
pub fn print_for_a_phone(options: &Options, token: &Token) -> io::Result<()> {
    let mut address = options.listen.unwrap_or((Ipv4Addr::UNSPECIFIED, DEFAULT_PORT).into());
    if address.ip().is_loopback() {
        eprintln!(
            "warning: no phone can reach {address}; start the server with --listen 0.0.0.0:{}",
            address.port()
        );
        address.set_ip(Ipv4Addr::UNSPECIFIED.into());
    }
    print(address, token)
}

/// Prints the link to a server that listens on `address`.
pub fn print(mut address: SocketAddr, token: &Token) -> io::Result<()> {
    if address.ip().is_unspecified() {
        let found = own_address();
        if found.is_none() {
            eprintln!(
                "warning: this machine is on no network, so the link works only here; ask for it again once it is on one"
            );
        }
        address.set_ip(found.unwrap_or(Ipv4Addr::LOCALHOST.into()));
    }
    let link =
        format!("http://{address}/#{}", utf8_percent_encode(token.reveal(), NON_ALPHANUMERIC));

    let mut output = io::stdout().lock();
    let (begin, end) =
        if output.is_terminal() { (BLACK_ON_WHITE, USUAL_COLOURS) } else { ("", "") };
    // Only a token of absurd length does not fit.
    if let Ok(code) = QrCode::with_error_correction_level(&link, EcLevel::L) {
        for line in code.render::<Dense1x2>().build().lines() {
            writeln!(output, "{begin}{line}{end}")?;
        }
    }
    writeln!(output, "{link}")
}

/// This machine's IPv4 address on the home network. That is the interface with the default route,
/// and not a container's bridge. Failing that, it is any that is up.
fn own_address() -> Option<IpAddr> {
    let preferred = interface_of_default_route();
    let mut fallback = None;
    for interface in getifaddrs().ok()? {
        let Some(address) = interface.address else { continue };
        let Some(ip) = address.as_sockaddr_in().map(|address| address.ip()) else { continue };
        if ip.is_loopback() || !interface.flags.contains(InterfaceFlags::IFF_UP) {
            continue;
        }
        if Some(&interface.interface_name) == preferred.as_ref() {
            return Some(ip.into());
        }
        fallback = fallback.or(Some(ip.into()));
    }
    fallback
}

fn interface_of_default_route() -> Option<String> {
    // Each line begins with an interface and a destination. The kernel lists the best route first.
    for line in fs::read_to_string("/proc/net/route").ok()?.lines() {
        let mut fields = line.split_whitespace();
        if let (Some(interface), Some("00000000")) = (fields.next(), fields.next()) {
            return Some(interface.to_owned());
        }
    }
    None
}
