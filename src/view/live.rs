//! Keeps a picture of the simulated chain up to date on the terminal.
//!
//! Between frames the cursor waits below the picture. No mode of the terminal is changed, so
//! nothing needs undoing after Ctrl-Z or a kill, and log lines simply push the picture down.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use rustix::process::getpgrp;
use rustix::termios::{tcgetpgrp, tcgetwinsize};
use signal_hook::consts::SIGCONT;

use super::leds;
use crate::bus::Simulator;
use crate::display::Layout;

/// A terminal gains nothing from more than about sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);

const CAPTION: &str = "Simulated LEDs. Write to them from another terminal; Ctrl-C ends.";
const CROPPED: &str = "Window too small for all the LEDs.";

/// There is one terminal, and the logger has to find it.
static VIEW: OnceLock<View> = OnceLock::new();

struct View {
    simulator: Simulator,
    layout: Layout,
    redraw: SyncSender<()>,
    /// The lines above the cursor.
    shown: Mutex<Vec<String>>,
    /// Set after Ctrl-Z, when the shell has written below the picture.
    continued: Arc<AtomicBool>,
}

/// Starts to draw, in a thread of its own so that drawing holds up no writer. Does nothing if
/// standard output is no terminal.
pub fn open(simulator: Simulator, layout: Layout) -> io::Result<()> {
    if tcgetpgrp(io::stdout()).is_err() {
        return Ok(());
    }
    let ((redraw, changes), continued) = (simulator.watch(), Arc::default());
    signal_hook::flag::register(SIGCONT, Arc::clone(&continued))?;
    let view =
        VIEW.get_or_init(|| View { simulator, layout, redraw, shown: Mutex::default(), continued });
    let follow = move || {
        for () in [()].into_iter().chain(changes) {
            view.draw(&mut view.shown.lock(), || view.lines());
            thread::sleep(FRAME);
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
        if let Some(lines) = in_foreground.then(lines).filter(|lines| lines != shown) {
            let up =
                if shown.is_empty() { String::new() } else { format!("\x1b[{}A", shown.len()) };
            let (frame, mut terminal) =
                (format!("\r{up}{}\x1b[J", lines.concat()), io::stdout().lock());
            let _ = terminal.write_all(frame.as_bytes()).and_then(|()| terminal.flush());
            *shown = lines;
        }
    }

    fn lines(&self) -> Vec<String> {
        let size =
            tcgetwinsize(io::stdout()).ok().filter(|size| size.ws_col > 0 && size.ws_row > 1);
        let (columns, rows) =
            size.map_or((80, 24), |size| (size.ws_col.into(), usize::from(size.ws_row)));
        let (glow, mut picture) = (self.simulator.glow(), Vec::new());
        for named in &self.layout.panels {
            picture.push(String::new());
            picture.extend(leds::draw(&named.panel, &glow, columns));
        }
        let caption = if picture.len() + 2 > rows { CROPPED } else { CAPTION };
        let lines = [caption.chars().take(columns - 1).collect()].into_iter().chain(picture);
        lines.take(rows - 1).map(|line| line + "\x1b[K\r\n").collect()
    }
}
