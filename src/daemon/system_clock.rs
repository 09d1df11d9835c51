//! Reads the system's clock and zone, and notices when either is changed.

use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs, io};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;
use rustix::time::{
    ClockId, Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec, clock_gettime,
    timerfd_create, timerfd_settime,
};

use crate::clock::WallClock;
use crate::clock::zone::{database, read_zone_file};
use crate::refusal::Quoted;

/// How many symbolic links the kernel follows in one path.
const MAX_LINKS: usize = 40;

/// How often the zone is read again if inotify cannot report its changes.
const ZONE_CHECK_PERIOD: Timespec = Timespec { tv_sec: 60, tv_nsec: 0 };

/// The system's clock, with the zone that `TZ` or /etc/localtime names.
pub(super) struct SystemClock {
    /// `TZ`, which may be a rule such as `CET-1CEST` and not a file.
    variable: Option<String>,
    zone_file: PathBuf,
    /// A timer that never ends, but is cancelled by each step of the clock.
    steps: OwnedFd,
    /// `None` if the user has no inotify instance left.
    zone_changes: Option<OwnedFd>,
}

impl SystemClock {
    pub fn open() -> io::Result<Self> {
        let variable = env::var("TZ").ok().map(|name| name.trim_start_matches(':').to_owned());
        // Joining an absolute path gives that path.
        let zone_file = database().join(variable.as_deref().unwrap_or("/etc/localtime"));
        let steps = timerfd_create(TimerfdClockId::Realtime, TimerfdFlags::CLOEXEC)?;
        let zone_changes = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok();
        Ok(Self { variable, zone_file, steps, zone_changes })
    }

    /// Reads the time and the zone. It first sets up the timer and the watches, so that
    /// [`Self::wait_for_change`] notices any change from now on.
    pub fn read(&self) -> io::Result<WallClock> {
        // The timer is set for the year 2242.
        let never = Itimerspec {
            it_interval: Timespec::default(),
            it_value: Timespec { tv_sec: i64::from(u32::MAX) * 2, tv_nsec: 0 },
        };
        let flags = TimerfdTimerFlags::ABSTIME | TimerfdTimerFlags::CANCEL_ON_SET;
        match timerfd_settime(&self.steps, flags, &never) {
            Ok(_) | Err(Errno::CANCELED) => {}
            Err(errno) => return Err(errno.into()),
        }
        if let Some(changes) = &self.zone_changes {
            // The file is usually a link that gets replaced, and an upgrade may replace its target.
            for file in self.zone_files() {
                let events = WatchFlags::CREATE
                    | WatchFlags::MOVED_TO
                    | WatchFlags::MOVED_FROM
                    | WatchFlags::MOVE_SELF
                    | WatchFlags::CLOSE_WRITE
                    | WatchFlags::DELETE;
                let _ = inotify::add_watch(changes, file.with_file_name(""), events);
            }
        }
        let zone = self.zone();
        // The time of day and the uptime are read before the instant, so that neither is ever ahead
        // when it is worked out from that.
        let timestamp = Timestamp::now();
        let uptime = clock_gettime(ClockId::Monotonic);
        Ok(WallClock {
            instant: Instant::now(),
            timestamp,
            zone,
            uptime: SignedDuration::new(uptime.tv_sec, uptime.tv_nsec as i32),
            boot_id: boot_id().unwrap_or(0),
        })
    }

    /// The zone's file and each that it links to. The last may be missing, and come back.
    fn zone_files(&self) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let mut file = self.zone_file.clone();
        for _ in 0..MAX_LINKS {
            files.push(file.clone());
            let Ok(target) = fs::read_link(&file) else { break };
            file = file.with_file_name("").join(target);
        }
        files
    }

    /// Reads the zone afresh. jiff's own lookup would keep the old one for five minutes.
    fn zone(&self) -> TimeZone {
        if let Some(zone) = read_zone_file(&self.zone_file) {
            return zone;
        }
        let rule = self.variable.as_deref().unwrap_or_default();
        if matches!(rule, "" | "UTC" | "/etc/localtime") {
            return TimeZone::UTC;
        }
        if let Some(zone) = posix_zone(rule) {
            return zone;
        }
        log::warn!("TZ is {}, which is no time zone; clocks show UTC", Quoted(rule));
        TimeZone::UTC
    }

    /// Returns once the clock has been stepped, or the zone's file has changed.
    pub fn wait_for_change(&self) -> io::Result<()> {
        loop {
            let mut sources = vec![PollFd::new(&self.steps, PollFlags::IN)];
            let mut patience = None;
            match &self.zone_changes {
                Some(changes) => sources.push(PollFd::new(changes, PollFlags::IN)),
                None => patience = Some(&ZONE_CHECK_PERIOD),
            }
            let has_timed_out = match poll(&mut sources, patience) {
                Ok(ready) => ready == 0,
                Err(Errno::INTR) => continue,
                Err(errno) => return Err(errno.into()),
            };
            let was_stepped = !sources[0].revents().is_empty();
            if has_timed_out || was_stepped || self.zone_file_changed() {
                return Ok(());
            }
        }
    }

    /// Takes the events that wait, and says whether any is about the zone. Most are about other
    /// files in /etc.
    fn zone_file_changed(&self) -> bool {
        let Some(changes) = &self.zone_changes else { return false };
        let files = self.zone_files();
        let mut buffer = [MaybeUninit::uninit(); 1024];
        let mut events = inotify::Reader::new(changes, &mut buffer);
        let mut changed = false;
        while let Ok(event) = events.next() {
            let may_be_the_zone = match event.file_name() {
                Some(name) => files.iter().any(|file| file.ends_with(&*name.to_string_lossy())),
                // An event with no name says that others were lost.
                None => true,
            };
            if may_be_the_zone {
                changed = true;
            }
        }
        changed
    }
}

/// The zone for a `rule` such as `CET-1CEST`. If the rule names daylight saving time without its
/// dates, the dates of the USA are added, as glibc does.
fn posix_zone(rule: &str) -> Option<TimeZone> {
    TimeZone::posix(rule).or_else(|_| TimeZone::posix(&format!("{rule},M3.2.0,M11.1.0"))).ok()
}

/// The random number that the kernel has drawn at this boot.
fn boot_id() -> Option<u128> {
    let uuid = fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?;
    u128::from_str_radix(&uuid.trim().replace('-', ""), 16).ok()
}
