//! Every option, once. The command line, the configuration keys, the manual page and the shell
//! completions all come from this table.

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, Command, ValueHint};

use crate::terminal;

/// Where an option may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// On the command line, and at the top of the configuration.
    Chain,
    /// On the command line, at the top of the configuration, or in a `[[panel]]`.
    Panel,
    /// On the command line only.
    Command,
}

/// Options that stand under one heading of the help, and have one scope.
#[derive(Clone, Copy)]
struct OptionGroup {
    heading: &'static str,
    scope: Scope,
}

/// One option.
pub(super) struct OptionSpec {
    pub name: &'static str,
    pub scope: Scope,
    heading: &'static str,
    /// What the help calls its value; `None` for a switch.
    value: Option<&'static str>,
    pub default: Option<&'static str>,
    /// The values that shell completion offers. More spellings than these are accepted.
    suggestions: &'static [&'static str],
    help: &'static str,
    /// Whether each use adds to the earlier ones, and does not replace them.
    pub repeatable: bool,
}

/// An option that takes no value.
const fn switch(group: OptionGroup, name: &'static str, help: &'static str) -> OptionSpec {
    OptionSpec {
        name,
        scope: group.scope,
        heading: group.heading,
        value: None,
        default: None,
        suggestions: &[],
        help,
        repeatable: false,
    }
}

/// An option that takes a value. The help calls that `value`.
const fn option(
    group: OptionGroup,
    name: &'static str,
    value: &'static str,
    help: &'static str,
) -> OptionSpec {
    OptionSpec { value: Some(value), ..switch(group, name, help) }
}

impl OptionSpec {
    const fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    const fn suggest(self, suggestions: &'static [&'static str]) -> Self {
        Self { suggestions, ..self }
    }

    const fn repeatable(self) -> Self {
        Self { repeatable: true, ..self }
    }

    pub fn is_switch(&self) -> bool {
        self.value.is_none()
    }
}

const ARGUMENTS: OptionGroup = OptionGroup { heading: "Arguments", scope: Scope::Chain };
const BUS: OptionGroup = OptionGroup { heading: "Bus", scope: Scope::Chain };
const PANEL: OptionGroup = OptionGroup { heading: "Panel", scope: Scope::Panel };
const START: OptionGroup = OptionGroup { heading: "At start", scope: Scope::Chain };
const DAEMON: OptionGroup = OptionGroup { heading: "Daemon", scope: Scope::Chain };
const COMMAND: OptionGroup = OptionGroup { heading: "Setting up", scope: Scope::Command };
const PACKAGING: OptionGroup =
    OptionGroup { heading: "For services and packages", scope: Scope::Command };

/// The only option that is given without a `--name`.
pub(super) const MOUNTPOINT: &str = "mountpoint";

pub(super) static OPTIONS: &[OptionSpec] = &[
    option(ARGUMENTS, MOUNTPOINT, "MOUNTPOINT", "Where the files appear; created if missing")
        .default("/run/max7219"),
    option(BUS, "device", "PATH", "The spidev node").default("/dev/spidev0.0"),
    option(BUS, "speed", "HZ", "The clock, such as 500k or 8M; at most 10M").default("1000000"),
    switch(BUS, "no-batch", "One system call per latch, for controllers that mishandle cs_change"),
    option(
        BUS,
        "gpio",
        "DIN,CLK,LOAD",
        "Bit-bang three lines instead, each a name such as GPIO17, or gpiochip0:17",
    ),
    switch(BUS, "simulate", "Drive a simulated chain, drawn live in the foreground of a terminal"),
    option(BUS, "trace", "FILE", "Append each latch to FILE as a line of hex, in wire order"),
    option(PANEL, "kind", "KIND", "What the chips drive: 7seg, matrix, 16seg or bargraph")
        .default("7seg")
        .suggest(&["7seg", "matrix", "16seg", "bargraph"]),
    option(PANEL, "chips", "N", "How many chips, 1 to 1024; chip 0 is nearest the host")
        .default("1"),
    option(
        PANEL,
        "wiring",
        "NAME",
        "How a matrix block is wired: fc16, generic, parola, icstation, or dr0cr0rr0 to dr1cr1rr1",
    )
    .default("fc16")
    .suggest(&["fc16", "generic", "parola", "icstation"]),
    option(PANEL, "rows", "N", "Rows of matrix blocks").default("1"),
    switch(PANEL, "snake", "Every second row of blocks is turned by 180 degrees"),
    switch(
        PANEL,
        "reverse-chips",
        "The chips run the other way: from the left, or on a bargraph from the right",
    ),
    option(
        PANEL,
        "rotate",
        "DEG",
        "Turn a matrix's picture clockwise by 0, 90, 180 or 270 degrees",
    )
    .default("0")
    .suggest(&["0", "90", "180", "270"]),
    option(
        PANEL,
        "map",
        "BLOCKS",
        "The chip of each matrix block, such as '0 1 2 / 5 4 3'; 3@180 is turned",
    ),
    option(
        PANEL,
        "digits",
        "N",
        "Digits on each chip, or a count for each such as 6,4 [default: 8, or 4 for 16seg]",
    ),
    option(
        PANEL,
        "digit-order",
        "LIST",
        "The digit line of each character of a chip, from the left, such as 3,2,0,1",
    ),
    switch(PANEL, "common-anode", "Digit and segment lines are exchanged"),
    switch(PANEL, "reverse-digits", "Digit 0 of each chip is at the left"),
    option(
        PANEL,
        "segments",
        "LIST",
        "The segment that each bit drives, from bit 7 down [default: dp,a,b,c,d,e,f,g]",
    ),
    option(
        PANEL,
        "font",
        "NAME|FILE",
        "The font of a matrix: normal, small, bold, auto, or a BDF or PSF file",
    )
    .default("normal"),
    option(
        OptionGroup { scope: Scope::Chain, ..PANEL },
        "glyphs",
        "FILE",
        "Add drawings to every font, or fill its gaps from a BDF or PSF file",
    )
    .repeatable(),
    option(START, "intensity", "N", "Brightness, 0 to 15").default("4"),
    option(
        START,
        "dimming",
        "SCHEDULE",
        "Brightness by the time of day, such as '07:00=8 22:00=0 01:00=off'",
    ),
    option(START, "text", "STRING", "A message"),
    option(
        START,
        "clock",
        "FORMAT",
        "The time, in a strftime format such as %H:%M; %: is a blinking colon",
    ),
    option(START, "timer", "TIME", "A countdown, such as 25m or 2026-12-25, or up for a stopwatch"),
    option(START, "image", "FILE", "A picture or animation: PNG, GIF, JPEG, WebP, BMP or PNM"),
    option(START, "icon", "LINE|FILE", "A short line or a picture, at the left of the content"),
    option(
        OptionGroup { scope: Scope::Command, ..START },
        "set",
        "NAME=VALUE",
        "A setting, such as transition=left",
    )
    .repeatable(),
    option(DAEMON, "refresh-ms", "N", "Resend every register this often; 0 never").default("1000"),
    option(DAEMON, "on-exit", "ACTION", "What becomes of the LEDs: blank or keep")
        .default("blank")
        .suggest(&["blank", "keep"]),
    option(DAEMON, "state", "FILE", "Keep content and settings across restarts"),
    switch(DAEMON, "allow-other", "Let other users read the files"),
    option(DAEMON, "group", "NAME", "Let this group write, and others read"),
    switch(
        OptionGroup { scope: Scope::Command, ..DAEMON },
        "background",
        "Return once the files are served, and log to syslog from then on",
    ),
    option(COMMAND, "config", "FILE", "Read options from a TOML file; flags win"),
    switch(COMMAND, "check", "Check the options, print the layout, and exit"),
    switch(COMMAND, "identify", "Light some LEDs, ask where they are, and print the configuration"),
    switch(
        PACKAGING,
        "probe",
        "Exit with 1 if the SPI device or a GPIO line is not to be had, else with 0",
    ),
    switch(
        PACKAGING,
        "clear-stale",
        "Remove the dead mount of a max7219fs that has ended, and exit",
    ),
    option(
        PACKAGING,
        "give-up-after",
        "SECONDS",
        "With --clear-stale, also remove a mount that does not answer for this long",
    ),
    switch(
        PACKAGING,
        "keep-mount",
        "Leave the mount in systemd's file descriptor store, for the next daemon",
    ),
    option(
        PACKAGING,
        "generate",
        "WHAT",
        "Print the manual page (man), or completions for bash, zsh or fish",
    )
    .suggest(&["man", "bash", "zsh", "fish"]),
];

/// The options that say how a panel is built. `font` stands with them, but is a setting.
pub fn geometry_keys() -> Vec<&'static str> {
    let mut keys = Vec::new();
    for spec in OPTIONS {
        if spec.scope == Scope::Panel && spec.name != "font" {
            keys.push(spec.name);
        }
    }
    keys
}

/// The option called `name`.
pub(super) fn find_option(name: &str) -> Option<&'static OptionSpec> {
    OPTIONS.iter().find(|spec| spec.name == name)
}

/// Makes clap accept any value. Values are checked later, by the same code as those in the file.
#[derive(Clone)]
struct Verbatim {
    suggestions: &'static [&'static str],
}

impl TypedValueParser for Verbatim {
    type Value = std::ffi::OsString;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Self::Value, clap::Error> {
        Ok(value.to_owned())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        if self.suggestions.is_empty() {
            return None;
        }
        Some(Box::new(self.suggestions.iter().copied().map(PossibleValue::new)))
    }
}

/// The command line.
pub fn command() -> Command {
    let columns = terminal::size(std::io::stdout()).columns;
    Command::new("max7219fs")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Show a chain of MAX7219 LED drivers as files")
        .after_help(
            "Runs in the foreground, unless mount calls it as SOURCE MOUNTPOINT -o OPTIONS. Once it runs:\n  \
             echo 21.5 > /run/max7219/number\n  \
             cat /run/max7219/help\n\n\
             Exit status: 0 after a signal or an unmount, 2 for bad options, 1 otherwise.",
        )
        .term_width(columns)
        .args_override_self(true)
        .args(OPTIONS.iter().map(argument))
}

fn argument(spec: &OptionSpec) -> Arg {
    let argument = Arg::new(spec.name).help(spec.help).help_heading(spec.heading);
    let Some(value) = spec.value else {
        return argument.long(spec.name).action(ArgAction::SetTrue);
    };
    let hint = match value {
        "MOUNTPOINT" => ValueHint::DirPath,
        "PATH" | "FILE" | "NAME|FILE" | "LINE|FILE" => ValueHint::FilePath,
        _ => ValueHint::Other,
    };
    let is_flag = spec.name != MOUNTPOINT;
    let long_name = if is_flag { Some(spec.name) } else { None };
    argument
        .long(long_name)
        .action(if spec.repeatable { ArgAction::Append } else { ArgAction::Set })
        .value_name(value)
        .value_hint(hint)
        .value_parser(Verbatim { suggestions: spec.suggestions })
        .hide_possible_values(true)
        .default_value(spec.default)
        .allow_negative_numbers(is_flag)
        .allow_hyphen_values(matches!(value, "STRING" | "FORMAT"))
}
