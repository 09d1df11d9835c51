//! Keeps a picture of the simulated chain up to date on the terminal.
//!
//! Between frames the cursor waits at the top of the picture. No mode of the terminal is changed,
//! so nothing needs undoing after Ctrl-Z or a kill, and log lines simply push the picture down.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use rustix::process::getpgrp;
use rustix::termios::{tcgetpgrp, tcgetwinsize};

use super::leds;
use crate::bus::Simulator;
use crate::display::Layout;

/// A terminal gains nothing from more than about sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);

const CAPTION: &str = "Simulated LEDs. Write to them from another terminal; Ctrl-C ends.";

const ERASE_BELOW: &str = "\r\x1b[J";

/// Asks for a new frame. It is global because the logger is.
static REDRAW: OnceLock<SyncSender<()>> = OnceLock::new();
static ERASED: AtomicBool = AtomicBool::new(false);

/// The picture of one simulator.
pub struct LiveView {
    simulator: Simulator,
    layout: Layout,
    /// What the terminal shows; `None` once the view is closed.
    shown: Mutex<Option<Vec<String>>>,
}

impl LiveView {
    /// Starts to draw, in a thread of its own so that drawing holds up no writer.
    /// `None` if standard output is no terminal.
    pub fn open(simulator: Simulator, layout: Layout) -> io::Result<Option<&'static Self>> {
        if tcgetpgrp(io::stdout()).is_err() {
            return Ok(None);
        }
        let (redraw, changes) = simulator.watch();
        let _ = REDRAW.get_or_init(|| redraw).try_send(());
        let view: &Self =
            Box::leak(Box::new(Self { simulator, layout, shown: Mutex::new(Some(Vec::new())) }));
        thread::Builder::new().name("view".to_owned()).spawn(|| view.follow(changes))?;
        Ok(Some(view))
    }

    fn follow(&self, changes: Receiver<()>) {
        for () in changes {
            if let Some(shown) = &mut *self.shown.lock() {
                let lines = if in_foreground() { self.lines() } else { Vec::new() };
                if (ERASED.swap(false, Ordering::Relaxed) || lines != *shown) && !lines.is_empty() {
                    print(&format!("\r{}\x1b[J\x1b[{}A", lines.concat(), lines.len()));
                }
                *shown = lines;
            }
            thread::sleep(FRAME);
        }
    }

    /// Draws a last picture, with the cursor below it.
    pub fn close(&'static self) {
        let (done, closed) = mpsc::channel::<()>();
        let _ = thread::Builder::new().spawn(move || {
            if self.shown.lock().take().is_some() && in_foreground() {
                print(&format!("\r{}\x1b[J", self.lines().concat()));
            }
            drop(done);
        });
        // A terminal that has been stopped with Ctrl-S must not keep the daemon from ending.
        let _ = closed.recv_timeout(Duration::from_secs(1));
    }

    fn lines(&self) -> Vec<String> {
        let size =
            tcgetwinsize(io::stdout()).ok().filter(|size| size.ws_col > 0 && size.ws_row > 1);
        let (columns, rows) =
            size.map_or((80, 24), |size| (size.ws_col.into(), usize::from(size.ws_row)));
        let glow = self.simulator.glow();
        let mut lines = vec![CAPTION.chars().take(columns - 1).collect()];
        for named in &self.layout.panels {
            lines.push(String::new());
            lines.extend(leds::draw(&named.panel, &glow, columns));
        }
        lines.into_iter().take(rows - 1).map(|line| line + "\x1b[K\r\n").collect()
    }
}

/// Runs `write`, which prints a log line, where the picture is, and has the picture drawn below.
pub fn make_room_for_log(write: impl FnOnce()) {
    let Some(redraw) = REDRAW.get().filter(|_| in_foreground()) else { return write() };
    let mut terminal = io::stdout().lock();
    let _ = terminal.write_all(ERASE_BELOW.as_bytes()).and_then(|()| terminal.flush());
    write();
    ERASED.store(true, Ordering::Relaxed);
    let _ = redraw.try_send(());
}

/// A job in the background would scribble over the shell's prompt.
fn in_foreground() -> bool {
    tcgetpgrp(io::stdout()) == Ok(getpgrp())
}

fn print(text: &str) {
    let mut terminal = io::stdout().lock();
    let _ = terminal.write_all(text.as_bytes()).and_then(|()| terminal.flush());
}
