//! From mount to unmount. This thread keeps time; another serves requests.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::backend;
use super::mount::Mount;
use crate::config::{Config, OnExit};
use crate::display::{Content, Display};
use crate::fs::{Adapter, Device, Shared, Tree};
use crate::view::LiveView;

enum Event {
    /// Something is due sooner than was thought.
    Wake,
    /// A signal has come, or the filesystem has ended.
    Stop(io::Result<()>),
}

pub(super) fn serve(config: &Config) -> io::Result<()> {
    // From here on a signal waits for us, instead of leaving a dead mount behind.
    let mut signals = Signals::new(
        [SIGTERM, SIGINT].into_iter().chain((!hangups_are_ignored()).then_some(SIGHUP)),
    )?;
    let (bus, simulator) = backend::open(config)?;
    let cell = Arc::new(OnceLock::new());
    let (mount, session) =
        Mount::new(Adapter::new(cell.clone()), &config.mountpoint, config.allow_other)?;

    let now = Instant::now();
    let device = Device::start(
        first_display(config, now),
        bus,
        config.refresh_ms,
        &backend::facts(&config.backend),
        now,
    )?;
    let (events, inbox) = mpsc::channel();
    let waker = events.clone();
    let shared = cell.get_or_init(|| {
        Shared::new(Tree::new(&config.layout, config.group), device, move || {
            drop(waker.send(Event::Wake))
        })
    });

    stop_after("fuse", &events, || session.run())?;
    stop_after("signals", &events, move || {
        signals.forever().next();
        Ok(())
    })?;
    log::info!("ready; try: echo Hello > {}", config.mountpoint.join("text").display());
    let caption = "Simulated LEDs. Write to them from another terminal; Ctrl-C ends.".to_owned();
    let view = simulator
        .map(|simulator| LiveView::open(simulator, config.layout.clone(), caption))
        .transpose()?
        .flatten();

    let outcome = keep_time(shared, &inbox);

    view.inspect(|view| view.close());
    let unmounted = mount.unmount();
    let mut device = shared.device();
    if config.on_exit == OnExit::Blank {
        device.blank(Instant::now());
    }
    // A client may still have a file open, and must not light the LEDs again.
    std::mem::forget(device);
    outcome.and(unmounted)
}

fn first_display(config: &Config, now: Instant) -> Display {
    let mut display = Display::new(config.layout.clone(), config.intensity);
    if let Some(text) = &config.text {
        display.show(0, Content::Text(text.as_str().into()), now);
    }
    display
}

/// Runs `work` in a thread, and stops the daemon when it ends.
fn stop_after(
    name: &str,
    events: &Sender<Event>,
    work: impl FnOnce() -> io::Result<()> + Send + 'static,
) -> io::Result<()> {
    let events = events.clone();
    thread::Builder::new()
        .name(name.to_owned())
        .spawn(move || events.send(Event::Stop(work())))
        .map(drop)
}

/// Sleeps from deadline to deadline, until it is time to stop.
fn keep_time(shared: &Shared, inbox: &Receiver<Event>) -> io::Result<()> {
    loop {
        let due = shared.tick();
        match inbox.recv_timeout(
            due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now())),
        ) {
            Ok(Event::Wake) | Err(RecvTimeoutError::Timeout) => {}
            Ok(Event::Stop(outcome)) => return outcome,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}

/// Under `nohup`, a closed terminal must not end the daemon.
fn hangups_are_ignored() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (SIGHUP - 1) & 1 == 1)
}
