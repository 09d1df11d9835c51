//! The command line.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};

pub const DEFAULT_PORT: u16 = 7219;

pub struct Options {
    /// `None` unless it was given.
    pub listen: Option<SocketAddr>,
    pub token_file: Option<PathBuf>,
    /// Whether to print the page's address and exit.
    pub prints_link: bool,
    pub mountpoint: PathBuf,
}

impl Options {
    /// Ends the process if the command line is not valid, or asks for help.
    pub fn from_command_line() -> Self {
        let mut matches = command().get_matches();
        Self {
            listen: matches.remove_one("listen"),
            token_file: matches.remove_one("token-file"),
            prints_link: matches.get_flag("link"),
            mountpoint: matches.remove_one("mountpoint").unwrap_or_default(),
        }
    }

    /// Where to listen.
    pub fn address(&self) -> SocketAddr {
        self.listen.unwrap_or((Ipv4Addr::LOCALHOST, DEFAULT_PORT).into())
    }
}

fn command() -> Command {
    let mountpoint = Arg::new("mountpoint")
        .value_name("MOUNTPOINT")
        .value_parser(value_parser!(PathBuf))
        .default_value("/run/max7219")
        .help("Where max7219fs has its files");
    let listen = Arg::new("listen")
        .long("listen")
        .value_name("ADDRESS:PORT")
        .value_parser(parse_address)
        .help("Where to listen; 0.0.0.0:7219 serves the whole network [default: 127.0.0.1:7219]");
    let token_file = Arg::new("token-file")
        .long("token-file")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Its first line is the secret that every request needs; made if missing");
    let link = Arg::new("link")
        .long("link")
        .action(ArgAction::SetTrue)
        .help("Print the page's address and a QR code for a phone, and exit");
    Command::new("max7219fs-web")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Reach a max7219fs display from a browser or curl")
        .after_help("There is no TLS. Serve only a network that you trust, or use a reverse proxy.")
        .args_override_self(true)
        .args([mountpoint, listen, token_file, link])
}

fn parse_address(text: &str) -> Result<SocketAddr, &'static str> {
    let numeric = text.replacen("localhost:", "127.0.0.1:", 1);
    numeric.parse().map_err(|_| "use an address and a port, such as 0.0.0.0:7219 or [::]:7219")
}
