//! The command line.

use std::fs;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, value_parser};

use super::address::Address;
use crate::topics::Topics;

const MOST_NAME_CHARACTERS: usize = 64;

pub struct Options {
    pub broker: Address,
    pub login_file: Option<PathBuf>,
    pub topics: Topics,
    /// Whether to try the broker and exit.
    pub only_checks: bool,
    pub mountpoint: PathBuf,
}

impl Options {
    /// Ends the process if the command line is not valid, or asks for help.
    pub fn from_command_line() -> Self {
        let mut matches = command().get_matches();
        let name = matches.remove_one("name").unwrap_or_else(|| {
            name_from(&fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default())
        });
        let discovery_prefix =
            matches.remove_one("discovery-prefix").filter(|prefix: &String| !prefix.is_empty());
        // clap's own message would repeat the value, which may be a URL with a password.
        let broker = Address::parse(&matches.remove_one::<String>("broker").unwrap_or_default());
        let broker = broker.unwrap_or_else(|advice| {
            command()
                .error(ErrorKind::InvalidValue, format!("the broker is not valid: {advice}"))
                .exit()
        });
        Self {
            broker,
            login_file: matches.remove_one("login-file"),
            topics: Topics { name, discovery_prefix },
            only_checks: matches.get_flag("check"),
            mountpoint: matches.remove_one("mountpoint").unwrap_or_default(),
        }
    }
}

fn command() -> Command {
    let option = |name, value| Arg::new(name).long(name).value_name(value);
    let arguments = [
        Arg::new("mountpoint")
            .value_name("MOUNTPOINT")
            .value_parser(value_parser!(PathBuf))
            .default_value("/run/max7219")
            .help("Where max7219fs has its files"),
        option("broker", "HOST[:PORT]").default_value("localhost:1883").help("The MQTT broker"),
        option("login-file", "FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Has the user on its first line, and the password on its second"),
        option("name", "NAME")
            .value_parser(parse_name)
            .help("The topics begin with max7219fs/NAME/ [default: the host name]"),
        option("discovery-prefix", "PREFIX")
            .value_parser(parse_prefix)
            .default_value("homeassistant")
            .help("Where Home Assistant looks for devices; an empty one turns discovery off"),
        Arg::new("check")
            .long("check")
            .action(ArgAction::SetTrue)
            .help("Only try the broker and the login, and exit"),
    ];
    Command::new("max7219fs-mqtt")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Reach a max7219fs display over MQTT, and from Home Assistant")
        .after_help("It speaks MQTT 5, with no TLS. Use it only on a network that you trust.")
        .args_override_self(true)
        .args(arguments)
}

/// Home Assistant takes no others in a device's id.
fn suits_a_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-'
}

fn parse_name(text: &str) -> Result<String, String> {
    if (1..=MOST_NAME_CHARACTERS).contains(&text.len()) && text.chars().all(suits_a_name) {
        return Ok(text.to_owned());
    }
    Err(format!("use up to {MOST_NAME_CHARACTERS} of the letters A to Z, digits, _ and -"))
}

/// The host name without its domain, which may change with the network.
fn name_from(host_name: &str) -> String {
    let first_part = host_name.trim().split('.').next().unwrap_or_default();
    if first_part.is_empty() {
        return "display".to_owned();
    }
    first_part.replace(|c| !suits_a_name(c), "_")
}

fn parse_prefix(text: &str) -> Result<String, &'static str> {
    let is_bad = |c: char| c == '+' || c == '#' || c.is_control();
    if text.len() > 200 || text.contains(is_bad) {
        return Err("use a topic of up to 200 bytes with no + or #, such as homeassistant");
    }
    Ok(text.trim_end_matches('/').to_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_host_name_gives_a_name() {
        let names = ["Pi-4\n", "pi.fritz.box", "küche #1", ""].map(super::name_from);
        assert_eq!(names, ["Pi-4", "pi", "k_che__1", "display"]);
    }
}
