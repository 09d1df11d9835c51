//! A panel or a zone: its content, its settings, and what is laid over them.

use std::sync::Arc;
use std::time::Instant;

use super::content::Content;
use super::layout::NamedPanel;
use super::player::{Player, Run};
use super::queue::Queue;
use super::setting_table::Fit;
use super::settings::Settings;
use super::stage::Stage;
use crate::bitmap::Bitmap;
use crate::chip::Registers;
use crate::panel::Rect;
use crate::render::font::FontChoice;
use crate::ticker::{Ticker, earliest};

struct Blink {
    ticker: Ticker,
    dark: bool,
}

/// A rectangle of the display with files of its own.
pub struct Area {
    panel: usize,
    stage: Stage,
    configured_font: FontChoice,
    settings: Settings,
    /// `None` once another writer has drawn over its content.
    player: Option<Player>,
    blink: Option<Blink>,
    pub(super) queue: Queue,
}

impl Area {
    pub(super) fn new(
        index: usize,
        NamedPanel { panel, font, .. }: &NamedPanel,
        rect: Rect,
    ) -> Self {
        let stage = Stage::new(panel, rect);
        Self {
            panel: index,
            configured_font: font.clone(),
            settings: Settings { font: font.clone(), ..Settings::new(stage.medium) },
            stage,
            player: None,
            blink: None,
            queue: Queue::default(),
        }
    }

    /// The number of the panel that it is, or is part of.
    pub fn panel(&self) -> usize {
        self.panel
    }

    /// Its LEDs.
    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// How it presents its content.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What its settings have to suit.
    pub fn fit(&self) -> Fit {
        Fit { medium: self.stage.medium, fonts: vec![self.configured_font.clone()] }
    }

    /// What was last written, while that is what it shows.
    pub fn content(&self) -> Option<&Content> {
        self.player.as_ref().map(Player::content)
    }

    /// The lines that interrupt its content.
    pub fn queue(&self) -> &Queue {
        &self.queue
    }

    /// A picture that would show the same if it were written, with its set pixels black.
    pub(super) fn picture(&self, chain: &[Registers]) -> Arc<Bitmap> {
        let canvas = self.stage.canvas();
        match self.content() {
            Some(Content::Picture(picture)) if picture.width() > canvas.width() => picture.clone(),
            _ => self
                .settings
                .polarity
                .apply(canvas.capture(|chip, digit| chain[chip].segments(digit)).into()),
        }
    }

    /// Whether its content is drawn in this digit register.
    pub(super) fn holds(&self, chip: usize, digit: usize) -> bool {
        self.content().is_some_and(|content| content.surface(&self.stage).covers(chip, digit))
    }

    /// Stops where it is, and leaves its LEDs to another writer.
    pub(super) fn let_go(&mut self) {
        self.player = None;
    }

    pub(super) fn show(&mut self, content: Content, chain: &mut [Registers], now: Instant) {
        let (stage, settings) = (&self.stage, &self.settings);
        match &mut self.player {
            Some(player) => player.replace(content, stage, settings, now),
            None => self.player = Some(Player::start(content, Run::Endless, stage, settings, now)),
        }
        self.player.iter().for_each(|player| player.paint(stage, chain));
    }

    pub(super) fn configure(&mut self, settings: Settings, chain: &mut [Registers], now: Instant) {
        let old = std::mem::replace(&mut self.settings, settings);
        if self.settings.blink_ms != old.blink_ms {
            self.blink = Ticker::every(self.settings.blink_ms, now)
                .map(|ticker| Blink { ticker, dark: false });
        }
        if let Some(content) = self.content().cloned() {
            self.show(content, chain, now);
        }
    }

    pub(super) fn advance(&mut self, chain: &mut [Registers], now: Instant) {
        if let Some(player) = &mut self.player {
            if player.advance(now) {
                player.paint(&self.stage, chain);
            }
        }
        if let Some(blink) = &mut self.blink {
            blink.dark ^= blink.ticker.ticks(now) % 2 == 1;
        }
        self.advance_queue(now);
    }

    pub(super) fn advance_queue(&mut self, now: Instant) {
        self.queue.advance(&self.stage, &self.settings, now);
    }

    pub(super) fn due(&self) -> Option<Instant> {
        let players = [self.player.as_ref(), self.queue.player()].map(|player| player?.due());
        earliest(players.into_iter().chain([self.blink.as_ref().map(|blink| blink.ticker.due())]))
    }

    /// Lays queue, inversion and blinking over a copy of the chain.
    pub(super) fn overlay(&self, output: &mut [Registers]) {
        if let Some(line) = self.queue.player() {
            line.paint(&self.stage, output);
        }
        if self.blink.as_ref().is_some_and(|blink| blink.dark) {
            self.stage.grid.clear(output);
        } else if self.settings.invert {
            self.stage.grid.invert(output);
        }
    }
}
