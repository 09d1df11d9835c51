//! `max7219fs-web` reaches the files of a max7219fs over HTTP, and has a web page for them.
//!
//! It is a client of the files like any other, and shares no code with the daemon.
//!
//! - `starting/` has the options, the token and the link.
//! - `connections` accepts clients, and keeps track of each `visit` through its `stream`.
//! - `routes` checks the token, and sends each request its way.
//! - `files` has the requests on files. It gets what to write from `body` and `form`.
//! - `display` lets them wait in `turns`, and then use the client in src/client on another thread.
//! - A `failure` is what a client is told when a request goes wrong.
//! - `events` sends the changes of `leds` and `overview`, each of which a `feed` follows.
//! - `page/` is the web page, which `assets` serves.

mod assets;
mod body;
mod connections;
mod display;
mod events;
mod failure;
mod feed;
mod files;
mod form;
mod routes;
mod starting;
mod stream;
mod turns;
mod visit;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use self::starting::link;
use self::starting::options::Options;
use self::starting::token::Token;

/// The most requests that wait for the daemon at one time. Each takes a thread.
const MAX_FILE_THREADS: usize = 16;
const STACK_BYTES: usize = 512 << 10;

/// The exit status for bad options, which starting again cannot cure.
const BAD_OPTIONS: u8 = 2;

fn main() -> ExitCode {
    let options = Options::from_command_line();
    let token = match choose_token(&options) {
        Ok(token) => token,
        Err(cause) => {
            eprintln!("error: {cause}");
            return ExitCode::from(BAD_OPTIONS);
        }
    };
    let outcome = if options.prints_link {
        link::print_for_a_phone(&options, &token)
    } else {
        serve(options, token)
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn choose_token(options: &Options) -> Result<Token, String> {
    match &options.token_file {
        // A file that was made here would belong to whoever asks, and not to the server.
        Some(path) if options.prints_link => Token::read(path),
        Some(path) => Token::read_or_create(path),
        None if options.prints_link => Err("--link needs the server's --token-file".to_owned()),
        None if io::stdout().is_terminal() => Token::random().map_err(|error| error.to_string()),
        None => Err("with no terminal to show a token on, --token-file is needed".to_owned()),
    }
}

fn serve(options: Options, token: Token) -> io::Result<()> {
    let wanted = options.address();
    let listener = connections::listen(wanted)
        .map_err(|error| io::Error::other(format!("cannot listen on {wanted}: {error}")))?;
    let address = listener.local_addr()?;
    if io::stdout().is_terminal() {
        link::print(address, &token)?;
    }
    eprintln!("ready; serving {} on {address}", options.mountpoint.display());

    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(MAX_FILE_THREADS)
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()?;
    runtime.block_on(connections::accept_all(listener, routes::router(options.mountpoint, token)))
}
