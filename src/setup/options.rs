//! The command line. An option answers its question, which is then not asked.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::NAME;
use crate::clock::{Locale, ZoneChoice};
use crate::config;
use crate::refusal::Refusal;
use crate::syntax::value;

/// The daemon's options for the bus that setup takes too.
const BUS_KEYS: [&str; 5] = ["device", "speed", "no-batch", "gpio", "simulate"];

/// A question that an option answers with yes, the option that answers no, and the help.
const YES_OR_NO: [(&str, &str, &str); 6] = [
    ("spi", "no-spi", "Switch SPI on if it is off, on a Raspberry Pi"),
    ("identify", "no-identify", "Find out how the module is built, by lighting some LEDs"),
    ("clock", "no-clock", "Show a clock"),
    ("keep", "no-keep", "Keep content and settings through a power cut"),
    ("web", "no-web", "Serve the page for phones, on port 7219"),
    ("mqtt", "no-mqtt", "Connect to Home Assistant, or to another MQTT broker"),
];

/// A key of the configuration, and its value as one would type it after the option.
pub type Given = (&'static str, String);

/// How a clock counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hours {
    Twelve,
    TwentyFour,
}

impl Hours {
    const NAMES: [(&str, Self); 2] = [("12", Self::Twelve), ("24", Self::TwentyFour)];

    pub fn parse(text: &str) -> Result<Self, Refusal> {
        value::choice(text.trim_end_matches(['h', 'H', ' ']), &Self::NAMES)
    }

    pub fn name(self) -> &'static str {
        value::name_of(self, &Self::NAMES)
    }
}

/// An answer is `None` unless it was given.
pub struct Options {
    /// Whether `--yes` was given.
    pub takes_defaults: bool,
    pub bus: Vec<Given>,
    pub module: Vec<Given>,
    pub spi: Option<bool>,
    pub identify: Option<bool>,
    pub clock: Option<bool>,
    pub timezone: Option<ZoneChoice>,
    pub hours: Option<Hours>,
    pub locale: Option<Locale>,
    pub keep: Option<bool>,
    pub web: Option<bool>,
    pub mqtt: Option<bool>,
    pub broker: Option<String>,
    pub login_file: Option<PathBuf>,
}

impl Options {
    /// Ends the process if the command line is not valid, or asks for help.
    pub fn from_command_line() -> Self {
        let matches = command().get_matches();
        let implies_mqtt = matches.contains_id("broker") || matches.contains_id("login-file");
        Self {
            takes_defaults: matches.get_flag("yes"),
            bus: given(&matches, &BUS_KEYS),
            module: given(&matches, &config::geometry_keys()),
            spi: answer(&matches, "spi"),
            identify: answer(&matches, "identify"),
            clock: answer(&matches, "clock"),
            timezone: matches.get_one("timezone").cloned(),
            hours: matches.get_one("hours").copied(),
            locale: matches.get_one("locale").copied(),
            keep: answer(&matches, "keep"),
            web: answer(&matches, "web"),
            mqtt: if implies_mqtt { Some(true) } else { answer(&matches, "mqtt") },
            broker: matches.get_one("broker").cloned(),
            login_file: matches.get_one("login-file").cloned(),
        }
    }
}

fn answer(matches: &ArgMatches, question: &str) -> Option<bool> {
    if matches.get_flag(question) {
        Some(true)
    } else if matches.get_flag(&format!("no-{question}")) {
        Some(false)
    } else {
        None
    }
}

fn given(matches: &ArgMatches, keys: &[&'static str]) -> Vec<Given> {
    let mut all = Vec::new();
    for &key in keys {
        if matches.value_source(key) != Some(ValueSource::CommandLine) {
            continue;
        }
        let value = match matches.try_get_one::<OsString>(key) {
            Ok(Some(value)) => value.to_string_lossy().into_owned(),
            // A switch has no value.
            Ok(None) | Err(_) => "true".to_owned(),
        };
        all.push((key, value));
    }
    all
}

fn command() -> Command {
    let switch = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let option = |name, value| Arg::new(name).long(name).value_name(value);
    let mut command = Command::new(NAME)
        .version(env!("CARGO_PKG_VERSION"))
        .about("Set up the LED display's service, with a few questions")
        .after_help("Each option answers its question. Run it again to change an answer.")
        .args_override_self(true)
        .arg(switch("yes").short('y').conflicts_with("identify").help(
            "Ask nothing, and take the defaults. The module stays as the options or the \
             configuration say, and no port is opened without --web",
        ));
    for (yes, no, help) in YES_OR_NO {
        command = command.arg(switch(yes).overrides_with(no).help(help));
        command = command.arg(switch(no).help("Do not"));
    }
    command = command.args([
        option("timezone", "ZONE")
            .value_parser(ZoneChoice::parse)
            .allow_hyphen_values(true)
            .help("The display's time zone, such as Europe/Berlin, or system"),
        option("hours", "12|24").value_parser(Hours::parse).help("How the clock counts"),
        option("locale", "LANGUAGE")
            .value_parser(Locale::parse)
            .help("The language of days and months, such as de or pt_BR"),
        option("broker", "HOST[:PORT]").conflicts_with("no-mqtt").help("The MQTT broker"),
        option("login-file", "FILE")
            .value_parser(value_parser!(PathBuf))
            .conflicts_with("no-mqtt")
            .help("Has the broker's user on its first line, and the password on its second"),
    ]);

    let geometry_keys = config::geometry_keys();
    for argument in config::command().get_arguments() {
        let key = argument.get_id().as_str();
        // The default is what the configuration says, and not the daemon's.
        let argument = argument.clone().default_value(None);
        if BUS_KEYS.contains(&key) {
            command = command.arg(argument);
        } else if geometry_keys.contains(&key) {
            command = command.arg(argument.conflicts_with("identify"));
        }
    }
    command
}
