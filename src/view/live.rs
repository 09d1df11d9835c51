//! Keeps a picture of the simulated chain up to date on the terminal.
//!
//! Between frames the cursor waits below the picture. No mode of the terminal is changed, so
//! nothing needs undoing after Ctrl-Z or a kill, and log lines simply push the picture down.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{env, thread};

use parking_lot::Mutex;
use rustix::process::getpgrp;
use rustix::termios::tcgetpgrp;
use signal_hook::consts::SIGCONT;

use super::leds::{self, Look};
use crate::bus::Simulator;
use crate::display::Layout;
use crate::terminal;

/// A terminal gains nothing from more than about sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);

/// How often a still picture looks whether the window has been resized.
const RESIZE_CHECK: Duration = Duration::from_millis(250);

const CAPTION: &str = "Simulated LEDs. Write to them from another terminal; Ctrl-C ends.";
const CROPPED: &str = "Window too small for all the LEDs.";

/// There is one terminal, and the logger has to find it.
static VIEW: OnceLock<View> = OnceLock::new();

struct View {
    simulator: Simulator,
    layout: Layout,
    in_colour: bool,
    redraw: SyncSender<()>,
    /// The lines above the cursor.
    shown: Mutex<Vec<String>>,
    /// Set after Ctrl-Z, when the shell has written below the picture.
    continued: Arc<AtomicBool>,
    /// That of the terminal when it was last drawn on.
    size: Mutex<(usize, usize)>,
}

/// Starts to draw, in a thread of its own so that drawing holds up no writer. Does nothing if
/// standard output is no terminal.
pub fn open(simulator: Simulator, layout: Layout) -> io::Result<()> {
    if tcgetpgrp(io::stdout()).is_err() {
        return Ok(());
    }
    let ((redraw, changes), continued) = (simulator.watch(), Arc::default());
    signal_hook::flag::register(SIGCONT, Arc::clone(&continued))?;
    let view = VIEW.get_or_init(|| View {
        simulator,
        layout,
        redraw,
        shown: Mutex::default(),
        continued,
        in_colour: has_colour(),
        size: terminal::size(io::stdout()).into(),
    });
    let follow = move || {
        loop {
            view.draw(&mut view.shown.lock(), || view.lines());
            thread::sleep(FRAME);
            let _ = changes.recv_timeout(RESIZE_CHECK);
        }
    };
    thread::Builder::new().name("view".to_owned()).spawn(follow).map(drop)
}

/// Draws a last picture, and keeps any later one from being cut off by the exit.
pub fn close() {
    let Some(view) = VIEW.get() else { return };
    let (done, closed) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        view.draw(parking_lot::MutexGuard::leak(view.shown.lock()), || view.lines());
        done.send(())
    });
    // A terminal that has been stopped with Ctrl-S must not keep the daemon from ending.
    let _ = closed.recv_timeout(Duration::from_secs(1));
}

/// Runs `write`, which prints a log line, where the picture is, and has the picture drawn below.
pub fn make_room(write: impl FnOnce()) {
    let Some((view, mut shown)) =
        VIEW.get().and_then(|view| Some((view, view.shown.try_lock_for(FRAME)?)))
    else {
        return write();
    };
    view.draw(&mut shown, Vec::new);
    write();
    let _ = view.redraw.try_send(());
}

impl View {
    /// Replaces what is `shown` with `lines`, which are not even made in the background.
    fn draw(&self, shown: &mut Vec<String>, lines: impl FnOnce() -> Vec<String>) {
        // A job in the background would scribble over the shell's prompt.
        let in_foreground = tcgetpgrp(io::stdout()) == Ok(getpgrp());
        if self.continued.swap(false, Ordering::Relaxed) || !in_foreground {
            shown.clear();
        }
        // A resized window may have broken the lines anew, so their place is no longer known.
        let size = terminal::size(io::stdout());
        let resized = std::mem::replace(&mut *self.size.lock(), size) != size && !shown.is_empty();
        if let Some(lines) = in_foreground.then(lines).filter(|lines| resized || lines != shown) {
            let up = match shown.len() {
                _ if resized => "\x1b[H\x1b[J".to_owned(),
                0 => String::new(),
                rows => format!("\x1b[{rows}A"),
            };
            let (frame, mut terminal) =
                (format!("\r{up}{}\x1b[J", lines.concat()), io::stdout().lock());
            let _ = terminal.write_all(frame.as_bytes()).and_then(|()| terminal.flush());
            *shown = lines;
        }
    }

    fn lines(&self) -> Vec<String> {
        let ((columns, rows), glow) = (terminal::size(io::stdout()), self.simulator.glow());
        let picture = |round| {
            let look = Look { columns, round, in_colour: self.in_colour };
            let panels =
                self.layout.panels.iter().map(|named| leds::draw(&named.panel, &glow, look));
            Vec::from_iter(panels.flat_map(|lines| [String::new()].into_iter().chain(lines)))
        };
        let fits = |picture: &Vec<String>| picture.len() + 2 <= rows;
        let picture = Some(picture(true)).filter(fits).unwrap_or_else(|| picture(false));
        let caption = if fits(&picture) { CAPTION } else { CROPPED };
        let lines = [caption.chars().take(columns - 1).collect()].into_iter().chain(picture);
        lines.take(rows - 1).map(|line| line + "\x1b[K\r\n").collect()
    }
}

/// The Linux console and serial terminals round every red to the same one.
fn has_colour() -> bool {
    let term = env::var("TERM").unwrap_or_default();
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && term != "linux"
        && !term.starts_with("vt")
}
