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

use parking_lot::{Mutex, MutexGuard};
use rustix::process::getpgrp;
use rustix::termios::tcgetpgrp;
use signal_hook::consts::SIGCONT;

use super::terminal_panel::{self, Look};
use crate::bus::{Glow, Simulator};
use crate::display::Layout;
use crate::terminal::{self, Window};

/// A terminal gains nothing from more than about sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);

/// How often a still picture looks whether the window has been resized.
const RESIZE_CHECK: Duration = Duration::from_millis(250);

const CAPTION: &str = "Simulated LEDs. Write to them from another terminal; Ctrl-C ends.";
const CROPPED: &str = "Window too small for all the LEDs.";

const CURSOR_TO_TOP: &str = "\x1b[H";
const ERASE_BELOW: &str = "\x1b[J";
const ERASE_REST_OF_LINE: &str = "\x1b[K";

/// The caption takes a row, and the cursor waits in another.
const ROWS_BESIDE_PICTURE: usize = 2;

/// The one view. It is global because the logger has to find it.
static VIEW: OnceLock<View> = OnceLock::new();

struct View {
    simulator: Simulator,
    layout: Layout,
    in_colour: bool,
    /// Wakes the thread that draws.
    redraw: SyncSender<()>,
    /// The lines of the picture that is on the terminal now, just above the cursor.
    shown: Mutex<Vec<String>>,
    /// Set after Ctrl-Z, when the shell has written below the picture.
    continued: Arc<AtomicBool>,
    /// The size of the terminal when it was last drawn on.
    size: Mutex<Window>,
}

/// Starts to draw, in a thread of its own so that drawing holds up no writer. Does nothing if
/// standard output is no terminal.
pub fn open(simulator: Simulator, layout: Layout) -> io::Result<()> {
    if tcgetpgrp(io::stdout()).is_err() {
        return Ok(());
    }
    let (redraw, changes) = mpsc::sync_channel(1);
    simulator.watch(redraw.clone());
    let continued = Arc::default();
    signal_hook::flag::register(SIGCONT, Arc::clone(&continued))?;
    let view = VIEW.get_or_init(|| View {
        simulator,
        layout,
        redraw,
        shown: Mutex::default(),
        continued,
        in_colour: has_colour(),
        size: Mutex::new(terminal::size(io::stdout())),
    });
    let follow = move || {
        loop {
            view.draw(&mut view.shown.lock(), || view.lines());
            thread::sleep(FRAME);
            let _ = changes.recv_timeout(RESIZE_CHECK);
        }
    };
    thread::Builder::new().name("view".to_owned()).spawn(follow)?;
    Ok(())
}

/// Draws a last picture and stops all drawing, so that the process cannot exit in the middle of
/// a picture.
pub fn close() {
    let Some(view) = VIEW.get() else { return };
    let (done, closed) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        // The lock is never given back, so that nothing is drawn after this.
        let shown = MutexGuard::leak(view.shown.lock());
        view.draw(shown, || view.lines());
        done.send(())
    });
    // A terminal that has been stopped with Ctrl-S must not keep the daemon from ending.
    let _ = closed.recv_timeout(Duration::from_secs(1));
}

/// Erases the picture and runs `write`, which prints a log line. The picture is then drawn again
/// below that line.
pub fn make_room(write: impl FnOnce()) {
    let Some(view) = VIEW.get() else {
        write();
        return;
    };
    let Some(mut shown) = view.shown.try_lock_for(FRAME) else {
        write();
        return;
    };
    // Drawing no lines erases the picture.
    view.draw(&mut shown, Vec::new);
    write();
    let _ = view.redraw.try_send(());
}

impl View {
    /// Replaces what is `shown` with the lines from `make_lines`. In the background it draws
    /// nothing, since it would scribble over the shell's prompt.
    fn draw(&self, shown: &mut Vec<String>, make_lines: impl FnOnce() -> Vec<String>) {
        let in_foreground = tcgetpgrp(io::stdout()) == Ok(getpgrp());
        let was_stopped = self.continued.swap(false, Ordering::Relaxed);
        if was_stopped || !in_foreground {
            shown.clear();
        }
        let size = terminal::size(io::stdout());
        let earlier_size = std::mem::replace(&mut *self.size.lock(), size);
        if !in_foreground {
            return;
        }

        // A resized window may have broken the lines anew, so their place is no longer known.
        let place_is_lost = size != earlier_size && !shown.is_empty();
        let lines = make_lines();
        if lines == *shown && !place_is_lost {
            return;
        }
        let go_to_start = if place_is_lost {
            format!("{CURSOR_TO_TOP}{ERASE_BELOW}")
        } else {
            cursor_up(shown.len())
        };
        let _ = print(&format!("\r{go_to_start}{}{ERASE_BELOW}", lines.concat()));
        *shown = lines;
    }

    /// The caption and the picture, cut to the window, each line with its end.
    fn lines(&self) -> Vec<String> {
        let Window { columns, rows } = terminal::size(io::stdout());
        let glow = self.simulator.glow();
        let fits = |picture: &[String]| picture.len() + ROWS_BESIDE_PICTURE <= rows;
        let look = Look { columns, round: true, in_colour: self.in_colour };
        let mut picture = self.picture(&glow, look);
        if !fits(&picture) {
            picture = self.picture(&glow, Look { round: false, ..look });
        }
        let caption = if fits(&picture) { CAPTION } else { CROPPED };

        let mut lines: Vec<String> = vec![caption.chars().take(columns - 1).collect()];
        lines.extend(picture);
        lines.truncate(rows - 1);
        for line in &mut lines {
            line.push_str(ERASE_REST_OF_LINE);
            line.push_str("\r\n");
        }
        lines
    }

    /// All the panels, with an empty line above each.
    fn picture(&self, glow: &[Glow], look: Look) -> Vec<String> {
        let mut lines = Vec::new();
        for named in &self.layout.panels {
            lines.push(String::new());
            lines.extend(terminal_panel::draw(&named.panel, glow, look));
        }
        lines
    }
}

/// The escape sequence that moves the cursor up. For no rows there is none: 0 would mean 1.
fn cursor_up(rows: usize) -> String {
    if rows == 0 { String::new() } else { format!("\x1b[{rows}A") }
}

fn print(text: &str) -> io::Result<()> {
    let mut terminal = io::stdout().lock();
    terminal.write_all(text.as_bytes())?;
    terminal.flush()
}

/// Whether to draw in colour. The Linux console and serial terminals get none, since they round
/// every red to the same one.
fn has_colour() -> bool {
    let term = env::var("TERM").unwrap_or_default();
    let has_few_colours = term == "linux" || term.starts_with("vt");
    let is_turned_off = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    !has_few_colours && !is_turned_off
}
