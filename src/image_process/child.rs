//! The process that decodes one image: the file comes on standard input, and the LEDs go out on
//! standard output.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::{env, fs};

use rustix::process::{Resource, Rlimit, Signal};

use super::messages;
use crate::image::Image;

/// The only argument of the process. It is not for users, and may change with any release.
pub(super) const ARGUMENT: &str = "--internal-decode-image";

/// The largest picture that the limits allow takes about half of this.
const MAX_MEMORY_BYTES: u64 = 512 << 20;

/// Whether this process was started to decode an image.
pub fn is_asked_for() -> bool {
    env::args_os().nth(1).is_some_and(|argument| argument == ARGUMENT)
}

/// Decodes the image.
pub fn run() -> ExitCode {
    confine();
    match answer_request() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// Makes this process the one that suffers if anything goes wrong. A step that fails is no reason
/// to refuse the picture.
fn confine() {
    let _ = rustix::thread::set_name(c"max7219fs-image");
    let _ = rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
    // When the machine or the service is out of memory, the kernel ends this process first.
    let _ = fs::write("/proc/self/oom_score_adj", "1000");
    lower_limit(Resource::Data, MAX_MEMORY_BYTES);
    lower_limit(Resource::Core, 0);
}

fn lower_limit(resource: Resource, most: u64) {
    let inherited = rustix::process::getrlimit(resource).current;
    // To rustix, `None` means that there is no limit.
    let limit = Some(inherited.unwrap_or(u64::MAX).min(most));
    let _ = rustix::process::setrlimit(resource, Rlimit { current: limit, maximum: limit });
}

fn answer_request() -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    output.write_all(messages::GREETING.as_bytes())?;
    output.flush()?;
    let request = messages::read_request(&mut io::stdin().lock())?;
    messages::write_reply(&mut output, &Image::decode(&request.file, request.room))?;
    output.flush()
}
