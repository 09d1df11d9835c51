//! What has been written to an area's own files, or to a page's.

use std::time::Instant;

use super::attendance::{Attendance, Skip};
use super::content::Content;
use super::playing::context::Context;
use super::playing::kept::Kept;
use super::playing::player::{Passes, Player};
use super::settings::Settings;
use super::settings::capabilities::Capabilities;
use super::settings::table::Setting;
use super::style::{Decorations, Icon, Style};
use crate::clock::{Timer, WallClock};
use crate::refusal::Refusal;
use crate::ticker::{earliest, milliseconds};

/// Names a page for as long as it exists. A page that is made again gets another id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PageId(pub u64);

/// Names an area's own slot, or that of one of its pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SlotId {
    /// Numbered as in [`super::Layout`].
    pub area: usize,
    /// `None` for the area's own slot.
    pub page: Option<PageId>,
}

impl SlotId {
    /// The own slot of `area`.
    pub fn own(area: usize) -> Self {
        Self { area, page: None }
    }
}

/// Where the content of a slot stands, if it is a timer.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Zero {
    NoTimer,
    /// The timer counts up, or is paused.
    NotComing,
    At(Instant),
    Reached,
    /// It had reached zero, and the clock has been set back. The second time is no news.
    AgainAt(Instant),
}

/// Content with its settings and decorations. Each area has one, and so has each page.
pub struct Slot {
    configured: Settings,
    style: Style,
    content: Option<Content>,
    /// When the content was written.
    written: Instant,
    /// When the timeout began to count.
    timeout_began: Instant,
    /// The whole turns that it has had since its content or `repeat` was written.
    turns: u32,
    attendance: Attendance,
    zero: Zero,
    /// How often a timer has reached zero here, or has been taken away.
    timer_endings: u64,
    /// The content as the last turn arranged it.
    kept: Kept,
}

impl Slot {
    pub fn new(configured: &Settings, kept: Kept, now: Instant) -> Self {
        Self {
            configured: configured.clone(),
            style: Style { settings: configured.clone(), decorations: Decorations::default() },
            content: None,
            written: now,
            timeout_began: now,
            turns: 0,
            attendance: Attendance::default(),
            zero: Zero::NoTimer,
            timer_endings: 0,
            kept,
        }
    }

    /// The settings that it began with.
    pub fn configured(&self) -> &Settings {
        &self.configured
    }

    /// How it presents its content.
    pub fn settings(&self) -> &Settings {
        &self.style.settings
    }

    /// A new schedule acts once [`Self::follow_schedule`] has been called.
    pub fn configure(&mut self, settings: Settings) {
        if !settings.when.has_times_of(&self.style.settings.when) {
            self.attendance.set_skip(None);
            self.turns = 0;
        }
        self.style.settings = settings;
        self.kept.forget();
    }

    /// Whether it rests, and why.
    pub fn attendance(&self) -> &Attendance {
        &self.attendance
    }

    /// `wall` is the clock of the schedules, as it reads now. Each span has a count of its own for `repeat`.
    pub fn follow_schedule(&mut self, wall: &WallClock) {
        if self.attendance.look(&self.style.settings.when, wall) {
            self.turns = 0;
        }
    }

    pub fn set_skip(&mut self, skip: Option<Skip>, wall: &WallClock) {
        self.attendance.set_skip(skip);
        self.follow_schedule(wall);
    }

    /// Its icon and its progress bar.
    pub fn decorations(&self) -> &Decorations {
        &self.style.decorations
    }

    pub fn decorate(&mut self, decorations: Decorations) {
        if self.style.decorations.icon != decorations.icon {
            self.kept.forget();
        }
        self.style.decorations = decorations;
    }

    /// The settings that it would have with `value` for `setting`.
    pub fn settings_with(
        &self,
        setting: &Setting,
        value: &str,
        area: &Capabilities,
    ) -> Result<Settings, Refusal> {
        let mut settings = self.style.settings.clone();
        setting.store(value, area, &self.configured, &mut settings)?;
        Ok(settings)
    }

    /// What was last written, until that times out or another writer draws over it.
    pub fn content(&self) -> Option<&Content> {
        self.content.as_ref()
    }

    /// Whether it has no content, or only the empty line that clears.
    pub fn is_empty(&self) -> bool {
        self.content().is_none_or(Content::is_empty)
    }

    /// Whether it has content that is younger than `hold_ms`.
    pub fn is_content_recent(&self, now: Instant) -> bool {
        !self.is_empty() && now < self.written + self.style.settings.hold()
    }

    /// The memory that its content takes.
    pub fn content_bytes(&self) -> usize {
        self.content().map_or(0, Content::bytes)
    }

    /// The memory that its icon takes.
    pub fn icon_bytes(&self) -> usize {
        self.style.decorations.icon.as_ref().map_or(0, Icon::bytes)
    }

    /// Both together.
    pub fn bytes(&self) -> usize {
        self.content_bytes() + self.icon_bytes()
    }

    pub fn write(&mut self, content: Content, wall: &WallClock, now: Instant) {
        if self.content() != Some(&content) {
            self.kept.forget();
        }
        self.content = Some(content);
        self.written = now;
        self.timeout_began = now;
        self.set_zero(self.find_zero(wall, now));
    }

    pub fn clear(&mut self) {
        self.content = None;
        self.kept.forget();
        self.set_zero(Zero::NoTimer);
    }

    /// Its content, if that is a timer.
    pub fn timer(&self) -> Option<&Timer> {
        let Content::Timer(timer) = self.content()? else { return None };
        Some(timer)
    }

    fn find_zero(&self, wall: &WallClock, now: Instant) -> Zero {
        let Some(timer) = self.timer() else { return Zero::NoTimer };
        match timer.end(wall, now) {
            None => Zero::NotComing,
            Some(end) if end <= now => Zero::Reached,
            Some(end) => Zero::At(end),
        }
    }

    fn set_zero(&mut self, zero: Zero) {
        let has_ended = matches!(zero, Zero::Reached | Zero::NoTimer);
        if has_ended && self.zero != zero && self.zero != Zero::NoTimer {
            self.timer_endings += 1;
        }
        self.zero = zero;
    }

    /// Works out again when its timer reaches zero, after a step of the system's clock.
    pub fn follow_clock(&mut self, wall: &WallClock) {
        let end = match self.find_zero(wall, wall.instant) {
            Zero::At(end) | Zero::AgainAt(end) => end,
            Zero::Reached if self.zero != Zero::Reached => wall.instant,
            Zero::Reached | Zero::NoTimer | Zero::NotComing => return,
        };
        self.zero = if self.has_ended() { Zero::AgainAt(end) } else { Zero::At(end) };
    }

    /// Says whether the timer that it has just been given `had_ended` before. If not, and it has got
    /// to zero unnoticed, by `add` or with no daemon running, it ends now.
    pub fn recall_end(&mut self, had_ended: bool, now: Instant) {
        match (self.zero, had_ended) {
            (Zero::Reached, false) => self.zero = Zero::At(now),
            (Zero::At(end), true) => self.zero = Zero::AgainAt(end),
            _ => {}
        }
    }

    /// Takes note if its timer has just reached zero. True if that is the first time.
    pub fn notice_zero(&mut self, now: Instant) -> bool {
        let (Zero::At(end) | Zero::AgainAt(end)) = self.zero else { return false };
        if now < end {
            return false;
        }
        let is_first = !self.has_ended();
        self.set_zero(Zero::Reached);
        self.timeout_began = end;
        self.turns = 0;
        is_first
    }

    /// Whether its timer has reached zero, even if the clock has been set back since.
    pub fn has_ended(&self) -> bool {
        matches!(self.zero, Zero::Reached | Zero::AgainAt(_))
    }

    /// Whether its content is a timer that has reached zero.
    pub fn has_reached_zero(&self) -> bool {
        self.zero == Zero::Reached
    }

    /// Goes on counting from the `earlier` slot that this one replaces, whose timer is taken away.
    pub fn count_on_from(&mut self, earlier: &Self) {
        self.timer_endings = earlier.timer_endings + u64::from(earlier.timer().is_some());
    }

    /// Goes up when a timer reaches zero or is taken away, so that nobody waits for it in vain.
    pub fn timer_endings(&self) -> u64 {
        self.timer_endings
    }

    /// A player at the beginning of its content, if it has any.
    pub fn play(&self, at: Context) -> Option<Player> {
        Some(Player::start(
            self.content.clone()?,
            self.style.clone(),
            Passes::Endless,
            &self.kept,
            at,
        ))
    }

    /// Lets the timeout count from `now`.
    pub fn restart_timeout(&mut self, now: Instant) {
        self.timeout_began = now;
    }

    /// Whether `repeat` will clear its content or, under a schedule, make it rest.
    pub fn counts_turns(&self) -> bool {
        let Settings { repeat, when, .. } = &self.style.settings;
        *repeat > 0 && (self.can_expire() || !when.is_always())
    }

    /// Takes note of a whole turn. True if that was the last.
    pub fn count_turn(&mut self) -> bool {
        if !self.counts_turns() {
            return false;
        }
        self.turns += 1;
        self.turns >= self.style.settings.repeat
    }

    /// Starts the count for `repeat` again. A page that had rested for it takes part again.
    pub fn count_afresh(&mut self, root_clock: impl FnOnce() -> WallClock) {
        self.turns = 0;
        if matches!(self.attendance.skip(), Some(Skip::Spent(_))) {
            self.set_skip(None, &root_clock());
        }
    }

    /// When its content times out.
    fn expires(&self) -> Option<Instant> {
        let timeout = milliseconds(self.style.settings.timeout_ms);
        if timeout.is_zero() || !self.can_expire() {
            return None;
        }
        Some(self.timeout_began + timeout)
    }

    /// Whether it has content that may be cleared without a write.
    fn can_expire(&self) -> bool {
        let is_timer_at_work = !matches!(self.zero, Zero::NoTimer | Zero::Reached);
        !is_timer_at_work && self.content().is_some_and(Content::can_time_out)
    }

    /// When its content times out, its timer reaches zero, or its schedule has an edge.
    pub fn due(&self) -> Option<Instant> {
        let of_content = match self.zero {
            Zero::At(end) | Zero::AgainAt(end) => Some(end),
            Zero::NoTimer | Zero::NotComing | Zero::Reached => self.expires(),
        };
        earliest([of_content, self.attendance.due()])
    }

    pub fn has_expired(&self, now: Instant) -> bool {
        self.expires().is_some_and(|expires| expires <= now)
    }
}
