//! From mount to unmount. This thread keeps time; another serves requests.

use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use rustix::time::{ClockId, Timespec, clock_gettime};
use sd_notify::NotifyState;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::backend::OpenBus;
use super::background::WaitingCaller;
use super::doorbell::Doorbell;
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

/// Mounts, serves until a signal or an unmount, and cleans up. A `caller` is released once the files
/// are served.
pub(super) fn serve(config: &Config, caller: Option<&WaitingCaller>) -> io::Result<()> {
    // From here on a signal waits for us, instead of leaving a dead mount behind.
    let mut signals = catch_signals()?;
    let OpenBus { bus, simulator } = backend::open(config)?;

    // The mount is made first, so that the chips are left alone if it fails. Its adapter gets the
    // server later, through this cell.
    let server_cell = Arc::new(OnceLock::new());
    let adapter = |poll_list| Adapter::new(server_cell.clone(), poll_list);
    let (mount, session) = if config.keep_mount {
        keep::mount(|poll_list| adapter(Some(poll_list)), config)?
    } else {
        Mount::new(adapter(None), &config.mountpoint, config)?
    };
    let has_dropped_capabilities = systemd::drop_capabilities()?;
    logging::detach()?;

    let clock = SystemClock::open()?;
    let keeper =
        config.state.clone().map(|path| Arc::new(StateKeeper::new(path, config.intensity)));
    let (tree, device) = start_device(config, bus, keeper.as_deref(), clock.read()?)?;
    let doorbell = Arc::new(Doorbell::default());
    let shared = Arc::new(Shared::new(device));
    let server = Arc::new(Server::new(tree, shared.clone(), handle_base(), waker(&doorbell)));
    let _ = server_cell.set(server.clone());

    if config.keep_mount {
        keep::check_still_mounted(&session)?;
    }
    let watchdog = Watchdog::new(session.as_fd().try_clone_to_owned()?, Instant::now());
    if let Some(keeper) = &keeper {
        start_saving(keeper.clone(), shared.clone(), &doorbell)?;
    }
    spawn_vital("fuse", &doorbell, || session.run())?;
    spawn_vital("signals", &doorbell, move || {
        signals.forever().next();
        Ok(())
    })?;
    start_following_clock(clock, shared.clone(), &doorbell)?;
    systemd::notify(NotifyState::Ready);
    if let Some(Err(error)) = caller.map(WaitingCaller::release) {
        doorbell.stop(Err(error));
    }
    log::info!("ready; try: echo Hello > {}", config.mountpoint.join("text").display());
    if let Some(simulator) = simulator {
        live::open(simulator, config.layout.clone())?;
    }

    let outcome = keep_time(&server, &doorbell, watchdog);

    systemd::notify(NotifyState::Stopping);
    let leaving = if config.keep_mount {
        hand_over(&server, mount.path.clone())
    } else if has_dropped_capabilities {
        // Without the capability this may fail. The service then unmounts, with --clear-stale.
        let _ = mount.unmount();
        Ok(())
    } else {
        mount.unmount()
    };
    stop_device(&shared, keeper.as_deref(), config.on_exit);
    live::close();
    outcome.and(leaving)
}

/// Catches the signals that end the daemon.
fn catch_signals() -> io::Result<Signals> {
    let mut signals = vec![SIGTERM, SIGINT];
    // Under `nohup`, a closed terminal must not end the daemon.
    if !hangups_are_ignored() {
        signals.push(SIGHUP);
    }
    Signals::new(signals)
}

/// Initialises the chips to show what was saved, or else what the options say.
fn start_device(
    config: &Config,
    bus: Box<dyn Bus>,
    keeper: Option<&StateKeeper>,
    wall: WallClock,
) -> io::Result<(Tree, Device)> {
    let now = wall.instant;
    let saved = keeper.and_then(|keeper| keeper.load(&config.layout, &wall));
    let display = saved.unwrap_or_else(|| Display::new(&config.layout, config.intensity, wall));
    let tree = Tree::new(&display, config.group);
    let mut device = Device::start(display, bus, config.refresh_ms, &config.backend.facts(), now)?;
    if keeper.is_some() {
        device.note_saving(Ok(()));
    }
    Ok((tree, device))
}

/// Saves the state for the last time, and does to the LEDs what `on_exit` says.
fn stop_device(shared: &Shared, keeper: Option<&StateKeeper>, on_exit: OnExit) {
    // The lock is never released. A client may still have a file open, and must not light the LEDs
    // again.
    let mut device = ManuallyDrop::new(shared.lock());
    if let Some(keeper) = keeper {
        keeper.finish(&device.display);
    }
    match on_exit {
        OnExit::Blank => device.blank(Instant::now()),
        OnExit::Keep => {}
    }
}

/// Starts the thread that keeps the state file up to date.
fn start_saving(
    keeper: Arc<StateKeeper>,
    shared: Arc<Shared>,
    doorbell: &Arc<Doorbell>,
) -> io::Result<()> {
    let changes = shared.lock().watch();
    let wake = waker(doorbell);
    thread::Builder::new()
        .name("state".to_owned())
        .spawn(move || keeper.follow(changes, &shared, wake))?;
    Ok(())
}

/// The number from which the handles of open files are counted: the nanoseconds since boot.
///
/// An earlier daemon's files may still be open, so its handles must not be used again. They are all
/// lower than this, because that daemon began earlier and opened less than one file a nanosecond.
fn handle_base() -> u64 {
    let Timespec { tv_sec, tv_nsec } = clock_gettime(ClockId::Monotonic);
    tv_sec as u64 * 1_000_000_000 + tv_nsec as u64
}

/// A function that wakes the thread that keeps time.
fn waker(doorbell: &Arc<Doorbell>) -> impl Fn() + Send + Sync + use<> {
    let doorbell = doorbell.clone();
    move || doorbell.ring()
}

/// Starts the thread that tells the display when the time of day or the time zone is changed.
fn start_following_clock(
    clock: SystemClock,
    shared: Arc<Shared>,
    doorbell: &Arc<Doorbell>,
) -> io::Result<()> {
    let wake = waker(doorbell);
    spawn_vital("clock", doorbell, move || {
        loop {
            clock.wait_for_change()?;
            let wall = clock.read()?;
            shared.lock().set_wall_clock(wall);
            wake();
        }
    })
}

/// Stops reading requests and answers those that have been read, so that none fails in a restart.
fn hand_over(server: &Server, mountpoint: PathBuf) -> io::Result<()> {
    server.gate.begin_closing();
    // The thread that serves requests stops after its next `statfs`, so send it one. That call could
    // block, so it is made in a thread of its own.
    thread::Builder::new().spawn(move || rustix::fs::statfs(mountpoint))?;
    let deadline = Instant::now() + HANDOVER_TIME;
    let is_done = || server.gate.is_closed() && server.owes_no_reply();
    while !is_done() && Instant::now() < deadline {
        server.tick();
        thread::sleep(Duration::from_millis(1));
    }
    Ok(())
}

/// Runs `work` in a thread, and stops the daemon when it ends.
fn spawn_vital(
    name: &str,
    doorbell: &Arc<Doorbell>,
    work: impl FnOnce() -> io::Result<()> + Send + 'static,
) -> io::Result<()> {
    let doorbell = doorbell.clone();
    thread::Builder::new().name(name.to_owned()).spawn(move || {
        doorbell.stop(work());
    })?;
    Ok(())
}

/// Sleeps from deadline to deadline, until it is time to stop.
fn keep_time(
    server: &Server,
    doorbell: &Doorbell,
    mut watchdog: Option<Watchdog>,
) -> io::Result<()> {
    loop {
        let mut due = server.tick();
        if let Some(watchdog) = &mut watchdog {
            let next_feeding = watchdog.tick(|| server.served(), Instant::now());
            due = earliest([due, Some(next_feeding)]);
        }
        if let Some(outcome) = doorbell.wait(due) {
            return outcome;
        }
    }
}

/// Whether the process was started with SIGHUP ignored.
fn hangups_are_ignored() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(digits) = status.lines().find_map(|line| line.strip_prefix("SigIgn:")) else {
        return false;
    };
    let ignored = u64::from_str_radix(digits.trim(), 16).unwrap_or(0);
    let hangup_bit = 1 << (SIGHUP - 1);
    ignored & hangup_bit != 0
}
