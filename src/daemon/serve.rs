//! From mount to unmount. This thread keeps time; another serves requests.

use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::AsFd;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use sd_notify::NotifyState;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::mount::Mount;
use super::service::{self, Watchdog};
use super::system_clock::SystemClock;
use super::{backend, logging};
use crate::config::{Config, OnExit};
use crate::device::{Device, Shared};
use crate::display::Display;
use crate::fs::{Adapter, Server, Tree};
use crate::state::Store;
use crate::ticker::earliest;
use crate::view::live;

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
    let can_unmount = !service::drop_capabilities()?;
    logging::detach()?;

    let clock = SystemClock::open()?;
    let wall = clock.read()?;
    let now = wall.instant;
    let store = config.state.clone().map(|path| Arc::new(Store::new(path, config.intensity)));
    let display = store
        .as_ref()
        .and_then(|store| store.load(&config.layout, &wall))
        .unwrap_or_else(|| Display::new(&config.layout, config.intensity, wall));
    let tree = Tree::new(&display, config.group);
    let device = Device::start(display, bus, config.refresh_ms, &config.backend.facts(), now)?;
    let (events, inbox) = mpsc::channel();
    let waker = events.clone();
    let shared = Arc::new(Shared::new(device));
    let server =
        Arc::new(Server::new(tree, shared.clone(), 0, move || drop(waker.send(Event::Wake))));
    cell.get_or_init(|| server.clone());

    let watchdog = Watchdog::new(session.as_fd().try_clone_to_owned()?, now);
    if let Some(store) = store.clone() {
        let (shared, changes) = (shared.clone(), shared.lock().watch());
        thread::Builder::new()
            .name("state".to_owned())
            .spawn(move || store.follow(changes, &shared))?;
    }
    stop_after("fuse", &events, || session.run())?;
    stop_after("signals", &events, move || {
        signals.forever().next();
        Ok(())
    })?;
    let (device, waker) = (shared.clone(), events.clone());
    stop_after("clock", &events, move || {
        loop {
            clock.wait_for_change()?;
            let wall = clock.read()?;
            device.lock().display.set_wall_clock(wall);
            let _ = waker.send(Event::Wake);
        }
    })?;
    service::notify(NotifyState::Ready);
    log::info!("ready; try: echo Hello > {}", config.mountpoint.join("text").display());
    if let Some(simulator) = simulator {
        live::open(simulator, config.layout.clone())?;
    }

    let outcome = keep_time(&server, &inbox, watchdog);

    service::notify(NotifyState::Stopping);
    // Whoever lent the capability to mount has to unmount, as the unit does with --clear-stale.
    let unmounted = mount.unmount().or_else(|error| if can_unmount { Err(error) } else { Ok(()) });
    // A client may still have a file open, and must not light the LEDs again.
    let mut device = ManuallyDrop::new(shared.lock());
    store.inspect(|store| store.finish(&device.display));
    if config.on_exit == OnExit::Blank {
        device.blank(Instant::now());
    }
    live::close();
    outcome.and(unmounted)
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
fn keep_time(
    server: &Server,
    inbox: &Receiver<Event>,
    mut watchdog: Option<Watchdog>,
) -> io::Result<()> {
    loop {
        let due = earliest([
            server.tick(),
            watchdog.as_mut().map(|watchdog| watchdog.tick(|| server.served(), Instant::now())),
        ]);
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
