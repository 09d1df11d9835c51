//! A panel or a zone: its content, its settings, and what moves in it.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::layout::{NamedPanel, medium};
use super::queue::Queue;
use super::scroll::{Progress, Scroll};
use super::setting_table::Fit;
use super::settings::{Polarity, Settings, middle};
use crate::bitmap::Bitmap;
use crate::chip::Registers;
use crate::panel::{Rect, Surface};
use crate::refusal::Refusal;
use crate::render::font::FontChoice;
use crate::render::{self, Medium};
use crate::ticker::{Ticker, earliest};

/// What was written to a content file.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A cleaned line.
    Text(Arc<str>),
    /// A picture whose set pixels are black.
    Picture(Bitmap),
    /// Percentages; at least one.
    Bar(Vec<f64>),
}

impl Content {
    /// A ticking value or an animation must not jump back to its start with every write.
    fn continues(&self, previous: &Content) -> bool {
        match (self, previous) {
            (Self::Text(new), Self::Text(old)) => new.chars().count() == old.chars().count(),
            (Self::Picture(new), Self::Picture(old)) => new.width() == old.width(),
            _ => false,
        }
    }
}

struct Blink {
    ticker: Ticker,
    dark: bool,
}

/// A rectangle of the display with files of its own.
pub struct Area {
    panel: usize,
    medium: Medium,
    grid: Surface,
    /// Where pictures go, if not onto the grid.
    raw: Option<Surface>,
    configured_font: FontChoice,
    settings: Settings,
    /// `None` once another writer has drawn over it.
    content: Option<Content>,
    scroll: Option<Scroll>,
    blink: Option<Blink>,
    pub(super) queue: Queue,
}

impl Area {
    pub(super) fn new(
        index: usize,
        NamedPanel { panel, font, .. }: &NamedPanel,
        rect: Rect,
    ) -> Self {
        let (medium, grid) = (medium(panel), panel.surface(rect));
        Self {
            panel: index,
            medium,
            raw: panel.raw_surface(rect, &grid),
            grid,
            configured_font: font.clone(),
            settings: Settings { font: font.clone(), ..Settings::new(medium) },
            content: None,
            scroll: None,
            blink: None,
            queue: Queue::default(),
        }
    }

    /// The number of the panel that it is, or is part of.
    pub fn panel(&self) -> usize {
        self.panel
    }

    /// What it is made of.
    pub fn medium(&self) -> Medium {
        self.medium
    }

    /// Its pixels, or its characters and their segments.
    pub fn grid(&self) -> &Surface {
        &self.grid
    }

    /// The LEDs that a picture addresses. They include those of the grid.
    pub fn canvas(&self) -> &Surface {
        self.raw.as_ref().unwrap_or(&self.grid)
    }

    /// How it presents its content.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What its settings have to suit.
    pub fn fit(&self) -> Fit {
        Fit { medium: self.medium, fonts: vec![self.configured_font.clone()] }
    }

    /// What was last written, while that is what it shows.
    pub fn content(&self) -> Option<&Content> {
        self.content.as_ref()
    }

    /// The lines that interrupt its content.
    pub fn queue(&self) -> &Queue {
        &self.queue
    }

    /// Refuses text where there is nothing to write it on.
    pub fn check_text(&self) -> Result<(), Refusal> {
        match self.medium {
            Medium::Line => {
                Err(Refusal::invalid("a bargraph cannot show text; write a percentage to bar"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses more bars than there are columns.
    pub fn check_levels(&self, levels: &[f64]) -> Result<(), Refusal> {
        let (count, width) = (levels.len(), self.grid.width());
        if count > width {
            return Err(Refusal::invalid(format!(
                "{count} bars do not fit; there is room for {width}"
            )));
        }
        Ok(())
    }

    /// A picture that would show the same if it were written, with its set pixels black.
    pub(super) fn picture(&self, chain: &[Registers]) -> Cow<'_, Bitmap> {
        match &self.content {
            Some(Content::Picture(picture)) if picture.width() > self.canvas().width() => {
                Cow::Borrowed(picture)
            }
            _ => self.polarised(Cow::Owned(
                self.canvas().capture(|chip, digit| chain[chip].segments(digit)),
            )),
        }
    }

    /// Between black pixels and lit LEDs, either way.
    fn polarised<'a>(&self, pixels: Cow<'a, Bitmap>) -> Cow<'a, Bitmap> {
        match self.settings.polarity {
            Polarity::Black => pixels,
            Polarity::White => Cow::Owned(pixels.inverted()),
        }
    }

    /// Whether its content is drawn in this digit register.
    pub(super) fn holds(&self, chip: usize, digit: usize) -> bool {
        self.content.is_some() && self.content_surface().covers(chip, digit)
    }

    /// Stops where it is, and leaves its LEDs to another writer.
    pub(super) fn let_go(&mut self) {
        (self.content, self.scroll) = (None, None);
    }

    pub(super) fn show(&mut self, content: Content, chain: &mut [Registers], now: Instant) {
        let continues = self.content.as_ref().is_some_and(|previous| content.continues(previous));
        let progress = self.scroll.as_ref().filter(|_| continues).map(Scroll::progress);
        self.content = Some(content);
        self.present(progress.or_else(|| self.progress_from(0, now)), chain);
    }

    pub(super) fn configure(&mut self, settings: Settings, chain: &mut [Registers], now: Instant) {
        let old = std::mem::replace(&mut self.settings, settings);
        if self.settings.blink_ms != old.blink_ms {
            self.blink = Ticker::every(self.settings.blink_ms, now)
                .map(|ticker| Blink { ticker, dark: false });
        }
        let progress = match self.scroll.as_ref().map(Scroll::progress) {
            Some(progress) if self.settings.scroll_step_ms == old.scroll_step_ms => Some(progress),
            progress => self.progress_from(progress.map_or(0, |progress| progress.position), now),
        };
        self.present(progress, chain);
    }

    fn progress_from(&self, position: usize, now: Instant) -> Option<Progress> {
        Ticker::every(self.settings.scroll_step_ms, now).map(|ticker| Progress { position, ticker })
    }

    fn content_surface(&self) -> &Surface {
        if matches!(self.content, Some(Content::Picture(_))) { self.canvas() } else { &self.grid }
    }

    /// Renders the content, and paints it. What is too wide scrolls from `progress`, if given.
    fn present(&mut self, progress: Option<Progress>, chain: &mut [Registers]) {
        let surface = self.content_surface();
        let (width, height) = (surface.width(), surface.height());
        let (strip, left, top) = match &self.content {
            None => return,
            Some(Content::Picture(picture)) => (self.polarised(Cow::Borrowed(picture)), 0, 0),
            Some(Content::Bar(levels)) => {
                (Cow::Owned(render::bar(levels, self.medium, width, height)), 0, 0)
            }
            Some(Content::Text(text)) => {
                let strip = typeset(text, self.medium, surface, &self.settings);
                let (left, top) =
                    (self.settings.align.left(strip.width(), width), middle(&strip, height));
                (Cow::Owned(strip), left, top)
            }
        };
        self.scroll = match progress.filter(|_| strip.width() > width) {
            Some(progress) => Some(Scroll::new(strip.into_owned(), top, width, progress)),
            None => {
                let fills = (strip.width(), strip.height()) == (width, height);
                let frame =
                    if fills { strip } else { Cow::Owned(strip.placed(width, height, left, top)) };
                surface.paint(chain, &frame);
                None
            }
        };
        self.paint_scroll(chain);
    }

    fn paint_scroll(&self, chain: &mut [Registers]) {
        if let Some(scroll) = &self.scroll {
            let surface = self.content_surface();
            surface.paint(chain, &scroll.frame(surface.width(), surface.height()));
        }
    }

    pub(super) fn advance(&mut self, chain: &mut [Registers], now: Instant) {
        if self.scroll.as_mut().is_some_and(|scroll| scroll.advance(now)) {
            self.paint_scroll(chain);
        }
        if let Some(blink) = &mut self.blink {
            blink.dark ^= blink.ticker.ticks(now) % 2 == 1;
        }
        self.advance_queue(now);
    }

    pub(super) fn advance_queue(&mut self, now: Instant) {
        let typeset = |text: &str| typeset(text, self.medium, &self.grid, &self.settings);
        self.queue.advance(now, self.grid.width(), &self.settings, typeset);
    }

    pub(super) fn due(&self) -> Option<Instant> {
        let scroll = self.scroll.as_ref().map(|scroll| scroll.progress().ticker.due());
        earliest([scroll, self.blink.as_ref().map(|blink| blink.ticker.due()), self.queue.due()])
    }

    /// Lays queue, inversion and blinking over a copy of the chain.
    pub(super) fn overlay(&self, output: &mut [Registers]) {
        if let Some(frame) = self.queue.frame(self.grid.width(), self.grid.height()) {
            self.grid.paint(output, &frame);
        }
        if self.blink.as_ref().is_some_and(|blink| blink.dark) {
            self.grid.clear(output);
        } else if self.settings.invert {
            self.grid.invert(output);
        }
    }
}

fn typeset(text: &str, medium: Medium, grid: &Surface, settings: &Settings) -> Bitmap {
    match medium {
        Medium::Matrix => render::pixel_text(text, &settings.font.font(), grid.height()),
        Medium::Segments(alphabet) => render::segment_text(text, alphabet, grid.width()),
        Medium::Line => Bitmap::default(),
    }
}
