//! What has been written to an area's own files, or to a page's.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use super::arranging::arrangement::Arrangement;
use super::arranging::kept::KeptArrangement;
use super::content::Content;
use super::playing::context::Context;
use super::playing::player::{Passes, Player};
use super::screen::Screen;
use super::settings::Settings;
use super::settings::table::{Capabilities, Setting};
use crate::refusal::Refusal;
use crate::ticker::milliseconds;

/// Names a page for as long as it exists. One that is made again gets another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PageId(pub u64);

/// An area's own slot, or that of one of its pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SlotId {
    /// Numbered as in [`super::Layout`].
    pub area: usize,
    /// `None` for the area's own.
    pub page: Option<PageId>,
}

impl SlotId {
    /// The own slot of `area`.
    pub fn own(area: usize) -> Self {
        Self { area, page: None }
    }
}

/// Content with its settings.
pub struct Slot {
    configured: Settings,
    settings: Settings,
    /// With the time when it was written.
    content: Option<(Content, Instant)>,
    /// When its timeout began.
    renewed: Instant,
    /// Its content as the last turn rendered it.
    kept: RefCell<Option<KeptArrangement>>,
}

impl Slot {
    pub fn new(configured: &Settings, now: Instant) -> Self {
        Self {
            configured: configured.clone(),
            settings: configured.clone(),
            content: None,
            renewed: now,
            kept: RefCell::new(None),
        }
    }

    /// The settings that it began with.
    pub fn configured(&self) -> &Settings {
        &self.configured
    }

    /// How it presents its content.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn configure(&mut self, settings: Settings) {
        self.settings = settings;
        self.kept.take();
    }

    /// The settings that it would have with `value` for `setting`.
    pub fn settings_with(
        &self,
        setting: &Setting,
        value: &str,
        fit: &Capabilities,
    ) -> Result<Settings, Refusal> {
        let mut settings = self.settings.clone();
        setting.store(value, fit, &self.configured, &mut settings)?;
        Ok(settings)
    }

    /// What was last written, until that times out or another writer draws over it.
    pub fn content(&self) -> Option<&Content> {
        self.content.as_ref().map(|(content, _)| content)
    }

    /// Its content, unless that is a cleared line.
    pub fn non_empty_content(&self) -> Option<&Content> {
        self.content().filter(|content| !content.is_empty())
    }

    /// A player at the beginning of its content, if it has any.
    pub fn play(&self, at: Context) -> Option<Player> {
        let content = self.content()?;
        let message = content.message(&at.clocks.wall, at.now);
        let arrangement = self.arrangement(content, &message, at.screen);
        Some(Player::with_arrangement(
            content.clone(),
            message,
            arrangement,
            &self.settings,
            Passes::Endless,
            at,
        ))
    }

    /// Renders `content`, unless the last turn has left the same.
    fn arrangement(
        &self,
        content: &Content,
        message: &Option<Arc<str>>,
        screen: &Screen,
    ) -> Arc<Arrangement> {
        if let Some(kept) = self.kept.borrow().as_ref().filter(|kept| kept.message == *message) {
            return kept.arrangement.clone();
        }
        self.kept.take();
        let arrangement = Arc::new(content.arrangement(message.as_deref(), screen, &self.settings));
        self.kept.replace(KeptArrangement::new(
            message.clone(),
            arrangement.clone(),
            &screen.kept_bytes,
        ));
        arrangement
    }

    pub fn bytes(&self) -> usize {
        self.content().map_or(0, Content::bytes)
    }

    /// Takes `content`, and says whether what this replaces was younger than `hold_ms`.
    pub fn write(&mut self, content: Content, now: Instant) -> bool {
        self.renewed = now;
        if self.content() != Some(&content) {
            self.kept.take();
        }
        let old = self.content.replace((content, now));
        old.is_some_and(|(old, written)| !old.is_empty() && now < written + self.settings.hold())
    }

    pub fn clear(&mut self) {
        self.content = None;
        self.kept.take();
    }

    /// Lets the timeout count from `now`.
    pub fn renew(&mut self, now: Instant) {
        self.renewed = now;
    }

    /// When its content times out.
    pub fn expires(&self) -> Option<Instant> {
        let timeout = self.settings.timeout_ms;
        (timeout > 0 && self.content()?.can_time_out())
            .then(|| self.renewed + milliseconds(timeout))
    }

    pub fn has_expired(&self, now: Instant) -> bool {
        self.expires().is_some_and(|expires| expires <= now)
    }
}
