//! From mount to unmount. This thread keeps time; another serves requests.

use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use rustix::time::{ClockId, Timespec, clock_gettime};
use sd_notify::NotifyState;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::mount::{Mount, keep};
use super::system_clock::SystemClock;
use super::systemd::{self, Watchdog};
use super::{backend, logging};
use crate::bus::Bus;
use crate::clock::WallClock;
use crate::config::{Config, OnExit};
use crate::device::{Device, Shared};
use crate::display::Display;
use crate::fs::{Adapter, Server, Tree};
use crate::state::StateKeeper;
use crate::ticker::earliest;
use crate::view::live;

/// How long the requests in flight get to finish at the end.
const HANDOVER_TIME: Duration = Duration::from_secs(2);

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
    let adapter = |poll_list| Adapter::new(cell.clone(), poll_list);
    let (mount, session) = if config.keep_mount {
        keep::mount(|poll_list| adapter(Some(poll_list)), config)?
    } else {
        Mount::new(adapter(None), &config.mountpoint, config.allow_other)?
    };
    let can_unmount = !systemd::drop_capabilities()?;
    logging::detach()?;

    let clock = SystemClock::open()?;
    let store = config.state.clone().map(|path| Arc::new(StateKeeper::new(path, config.intensity)));
    let (tree, device) = start_device(config, bus, store.as_deref(), clock.read()?)?;
    let (events, inbox) = mpsc::channel();
    let (shared, wake) = (Arc::new(Shared::new(device)), waker(&events));
    let server = Arc::new(Server::new(tree, shared.clone(), first_handle(), wake));
    cell.get_or_init(|| server.clone());

    let watchdog = Watchdog::new(session.as_fd().try_clone_to_owned()?, Instant::now());
    if let Some(store) = store.clone() {
        let (shared, changes, wake) = (shared.clone(), shared.lock().watch(), waker(&events));
        thread::Builder::new()
            .name("state".to_owned())
            .spawn(move || store.follow(changes, &shared, wake))?;
    }
    stop_after("fuse", &events, || session.run())?;
    stop_after("signals", &events, move || {
        signals.forever().next();
        Ok(())
    })?;
    let (device, wake) = (shared.clone(), waker(&events));
    stop_after("clock", &events, move || follow_clock(&clock, &device, wake))?;
    systemd::notify(NotifyState::Ready);
    log::info!("ready; try: echo Hello > {}", config.mountpoint.join("text").display());
    if let Some(simulator) = simulator {
        live::open(simulator, config.layout.clone())?;
    }

    let outcome = keep_time(&server, &inbox, watchdog);

    systemd::notify(NotifyState::Stopping);
    let left = if config.keep_mount {
        hand_over(&server, mount.path.clone())
    } else {
        // Whoever lent the capability to mount has to unmount, with --clear-stale.
        mount.unmount().or_else(|error| if can_unmount { Err(error) } else { Ok(()) })
    };
    // A client may still have a file open, and must not light the LEDs again.
    let mut device = ManuallyDrop::new(shared.lock());
    store.inspect(|store| store.finish(&device.display));
    if config.on_exit == OnExit::Blank {
        device.blank(Instant::now());
    }
    live::close();
    outcome.and(left)
}

/// Initialises the chips to show what was saved, or else what the options say.
fn start_device(
    config: &Config,
    bus: Box<dyn Bus>,
    store: Option<&StateKeeper>,
    wall: WallClock,
) -> io::Result<(Tree, Device)> {
    let (now, saved) = (wall.instant, store.and_then(|store| store.load(&config.layout, &wall)));
    let display = saved.unwrap_or_else(|| Display::new(&config.layout, config.intensity, wall));
    let tree = Tree::new(&display, config.group);
    let mut device = Device::start(display, bus, config.refresh_ms, &config.backend.facts(), now)?;
    if store.is_some() {
        device.note_saving(Ok(()));
    }
    Ok((tree, device))
}

/// The nanoseconds since boot. No earlier daemon has opened files as fast as those pass, so its
/// handles, which may still be open, all have lower numbers.
fn first_handle() -> u64 {
    let Timespec { tv_sec, tv_nsec } = clock_gettime(ClockId::Monotonic);
    tv_sec as u64 * 1_000_000_000 + tv_nsec as u64
}

fn waker(events: &Sender<Event>) -> impl Fn() + Send + Sync + use<> {
    let events = events.clone();
    move || drop(events.send(Event::Wake))
}

fn follow_clock(clock: &SystemClock, device: &Shared, wake: impl Fn()) -> io::Result<()> {
    loop {
        clock.wait_for_change()?;
        let wall = clock.read()?;
        device.lock().display.set_wall_clock(wall);
        wake();
    }
}

/// Stops reading requests and answers those that have been read, so that none fails in a restart.
fn hand_over(server: &Server, mountpoint: PathBuf) -> io::Result<()> {
    server.gate.begin_closing();
    thread::Builder::new().spawn(move || rustix::fs::statfs(mountpoint))?;
    let deadline = Instant::now() + HANDOVER_TIME;
    while !(server.gate.is_closed() && server.owes_no_reply()) && Instant::now() < deadline {
        server.tick();
        thread::sleep(Duration::from_millis(1));
    }
    Ok(())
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
