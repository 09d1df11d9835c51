//! Plays one piece of content. It gives a frame, says when that next changes, and says when all of
//! the content has been seen. Own content, pages and queued lines are all played by this one type.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::animation::Animation;
use super::context::Context;
use super::continuation;
use super::kept::Kept;
use super::message::Message;
use super::roll::Roll;
use super::scroll::{Course, Route, Scroll};
use crate::bitmap::{Bitmap, Size};
use crate::chip::Registers;
use crate::display::arranging::arrange;
use crate::display::arranging::arrangement::Arrangement;
use crate::display::content::Content;
use crate::display::screen::Screen;
use crate::display::settings::Settings;
use crate::display::settings::choices::Scrolling;
use crate::display::style::{Decorations, Progress, Style};
use crate::ticker::{earliest, milliseconds};

/// How often content is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passes {
    Endless,
    Once,
}

pub struct Player {
    content: Content,
    style: Style,
    passes: Passes,
    /// What the content says, if it is made of characters.
    message: Option<Message>,
    arrangement: Arc<Arrangement>,
    /// When the transition that brings it in is over.
    arrives: Instant,
    /// Whether it rests after it has arrived, before it scrolls.
    rests_first: bool,
    scroll: Option<Scroll>,
    roll: Option<Roll>,
    animation: Option<Animation>,
    /// It loops by itself, whatever the content does.
    icon_animation: Option<Animation>,
}

impl Player {
    /// At the beginning of `content`. Its arrangement comes from `kept`, if it is there.
    pub fn start(content: Content, style: Style, passes: Passes, kept: &Kept, at: Context) -> Self {
        let message = Message::of(&content, &style, at);
        let text = Message::text_of(message.as_ref());
        let arrangement = kept.get_or(text, || arrange(&content, text, at.screen, &style));
        let arrives = at.now + style.settings.transition_time();
        let mut player = Self {
            passes,
            message,
            arrangement,
            arrives,
            rests_first: true,
            scroll: None,
            roll: None,
            animation: Animation::of(&content, arrives),
            icon_animation: Animation::of_icon(&style.decorations, at.now),
            content,
            style,
        };
        player.plan_scroll(at);
        player
    }

    /// Goes back to the beginning. `arrives` is when the transition that brings it in will be over.
    pub fn rewind(&mut self, arrives: Instant, at: Context) {
        self.arrives = arrives;
        self.rests_first = true;
        self.scroll = None;
        self.animation = Animation::of(&self.content, arrives);
        self.insert_animation_frame();
        self.plan_scroll(at);
    }

    /// Plays `content` instead. True if that continues the last, whose scroll then goes on.
    /// `is_last_recent` says whether the last was written only a moment ago.
    pub fn replace(&mut self, content: Content, is_last_recent: bool, at: Context) -> bool {
        let message = Message::of(&content, &self.style, at);
        let continues = self.is_continued_by(&content, message.as_ref(), is_last_recent);
        if !continues {
            self.scroll = None;
            self.roll = None;
        }
        // No scroll goes on if the content is new, or if the last one fitted.
        if self.scroll.is_none() {
            // A line that is rewritten every second would never move if it rested each time.
            let is_rewritten_often = is_last_recent && self.message.is_some();
            self.rests_first = !is_rewritten_often;
            self.arrives =
                if continues { at.now } else { at.now + self.style.settings.transition_time() };
        }
        self.animation = Animation::of(&content, self.arrives);
        self.content = content;
        let old = self.arrange_anew(message, at);
        if continues {
            self.roll_from(old, at.now);
        }
        continues
    }

    fn is_continued_by(
        &self,
        content: &Content,
        message: Option<&Message>,
        is_recent: bool,
    ) -> bool {
        let (Some(new), Some(old)) = (message, &self.message) else {
            return content.follows(&self.content);
        };
        // A new number scrolls from its first digit. Entered midway, 123456 would read as 3456.
        if self.scroll.is_some() && continuation::is_new_number(&new.text, &old.text) {
            return false;
        }
        continuation::continues(&new.text, &old.text, is_recent)
    }

    /// Goes on from where it is, with other settings.
    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        self.style.settings = settings.clone();
        self.roll = None;
        let message = Message::of(&self.content, &self.style, at);
        self.arrange_anew(message, at);
    }

    /// Goes on from where it is, with another icon or progress bar.
    pub fn redecorate(&mut self, decorations: &Decorations, at: Context) {
        let has_other_icon = self.style.decorations.icon != decorations.icon;
        self.style.decorations = decorations.clone();
        if has_other_icon {
            self.icon_animation = Animation::of_icon(decorations, at.now);
            self.restyle(&self.style.settings.clone(), at);
        }
    }

    /// Arranges the content with `message`, and returns the arrangement that this replaces.
    fn arrange_anew(&mut self, message: Option<Message>, at: Context) -> Arc<Arrangement> {
        let new =
            arrange(&self.content, Message::text_of(message.as_ref()), at.screen, &self.style);
        let old = std::mem::replace(&mut self.arrangement, new.into());
        self.message = message;
        self.insert_animation_frame();
        self.plan_scroll(at);
        old
    }

    /// Puts an animation's present frame into the arrangement, where it is the only strip.
    fn insert_animation_frame(&mut self) {
        if let Some(animation) = &self.animation {
            Arc::make_mut(&mut self.arrangement).strips[0].pixels = animation.pixels().clone();
        }
    }

    /// Rolls the characters that differ from `old`. If none do, as when a colon blinks, a roll that
    /// is under way goes on.
    fn roll_from(&mut self, old: Arc<Arrangement>, now: Instant) {
        // The icon has changed its size, and has moved all of the characters.
        if old.window != self.arrangement.window {
            self.roll = None;
        } else if let Some(roll) = Roll::start(old, &self.arrangement, &self.style.settings, now) {
            self.roll = Some(roll);
        }
    }

    /// Scrolls the arrangement if it is too long, from where the last scroll was.
    fn plan_scroll(&mut self, at: Context) {
        let earlier = self.scroll.take();
        let step = milliseconds(self.style.settings.scroll_step_ms);
        if step.is_zero() || self.arrangement.overhang() == 0 {
            return;
        }
        let course = self.course();
        let mut first_step = at.now + step;
        if self.rests_first && !self.content.is_frame() {
            first_step = first_step.max(self.arrives + course.rest);
        }
        let beat = at.clocks.beats.join(step, first_step);
        let mut scroll = Scroll::new(course, beat, first_step, at.now);
        if let Some(earlier) = &earlier {
            scroll.take_over(earlier);
        }
        self.scroll = Some(scroll);
    }

    fn course(&self) -> Course {
        let route = match (self.passes, self.style.settings.scroll) {
            (Passes::Once, _) => Route::Once,
            (Passes::Endless, Scrolling::Loop) => Route::Loop,
            (Passes::Endless, Scrolling::Bounce) => Route::Bounce,
        };
        Course {
            route,
            overhang: self.arrangement.overhang(),
            gap: self.arrangement.gap(),
            lap: self.arrangement.lap(),
            // It rests at both ends, for half of `hold_ms` each.
            rest: if self.content.is_frame() {
                Duration::ZERO
            } else {
                self.style.settings.hold() / 2
            },
        }
    }

    /// Makes a clock or a timer look at the time again when it next advances.
    pub fn forget_time(&mut self, now: Instant) {
        if let Some(Message { until: Some(until), .. }) = &mut self.message {
            *until = now;
        }
    }

    /// When a clock or a timer next says something else.
    fn next_tick(&self) -> Option<Instant> {
        self.message.as_ref()?.until
    }

    /// Does what is due. True if the frame may have changed.
    pub fn advance(&mut self, at: Context) -> bool {
        let mut has_changed = false;
        if let Some(roll) = &mut self.roll {
            roll.transition.advance(at.now);
            if roll.transition.is_over() {
                self.roll = None;
            }
            has_changed = true;
        }
        if self.next_tick().is_some_and(|tick| tick <= at.now) {
            let message = Message::of(&self.content, &self.style, at);
            let old = self.arrange_anew(message, at);
            self.roll_from(old, at.now);
            has_changed = true;
        }
        if let Some(scroll) = &mut self.scroll {
            has_changed |= scroll.advance(at.now);
        }
        if let Some(animation) = &mut self.animation {
            if animation.advance(at.now) {
                self.insert_animation_frame();
                has_changed = true;
            }
        }
        if let (Some(_), Some(animation)) = (&self.arrangement.icon, &mut self.icon_animation) {
            has_changed |= animation.advance(at.now);
        }
        has_changed
    }

    /// Goes on as if no time had passed since it was `paused`. A clock catches up.
    pub fn resume(&mut self, paused: Instant, at: Context) {
        if let Some(scroll) = &mut self.scroll {
            scroll.resume(paused, at.now);
        }
        if let Some(animation) = &mut self.animation {
            animation.resume(paused, at.now);
        }
        self.advance(at);
        self.roll = None;
    }

    /// When all of the content will have been seen.
    pub fn end(&self) -> Instant {
        let scroll_end = match (&self.scroll, self.passes) {
            (Some(scroll), _) => scroll.end_seen(),
            (None, Passes::Once) => self.arrives + self.style.settings.hold(),
            (None, Passes::Endless) => self.arrives,
        };
        match &self.animation {
            Some(animation) => scroll_end.max(animation.end()),
            None => scroll_end,
        }
    }

    /// Whether content that is played once has been seen.
    pub fn is_done(&self, now: Instant) -> bool {
        let is_still_scrolling = self.scroll.as_ref().is_some_and(|scroll| !scroll.has_arrived());
        !is_still_scrolling && self.end() <= now
    }

    /// When it next has to advance.
    pub fn due(&self) -> Option<Instant> {
        let end = match self.passes {
            Passes::Once => Some(self.end()),
            Passes::Endless => None,
        };
        let icon_animation = self.arrangement.icon.as_ref().and(self.icon_animation.as_ref());
        earliest([
            end,
            icon_animation.map(Animation::due),
            self.next_tick(),
            self.scroll.as_ref().map(Scroll::due),
            self.roll.as_ref().map(|roll| roll.transition.due()),
            self.animation.as_ref().map(Animation::due),
        ])
    }

    /// Whether it never lights an LED.
    pub fn is_dark(&self, screen: &Screen) -> bool {
        let width = self.arrangement.window.width;
        let has_lit_progress = self.progress(screen).is_some_and(|bar| bar.lit_columns(width) > 0);
        if has_lit_progress || self.next_tick().is_some() {
            return false;
        }
        match &self.animation {
            Some(animation) => animation.is_dark(),
            None => self.arrangement.is_dark(),
        }
    }

    /// The progress bar, if one shows.
    fn progress(&self, screen: &Screen) -> Option<&Progress> {
        let progress = self.style.decorations.progress.as_ref()?;
        let has_decimals = self.style.settings.decimals.is_some_and(|count| count > 0);
        let may_have_point = matches!(
            (&self.content, has_decimals),
            (Content::Number(_), _) | (Content::Timer(_), true)
        );
        // The bar takes the bottom row, and -2.17 without that is -217.
        let would_hide_point =
            may_have_point && self.arrangement.baseline >= screen.grid.height() as isize;
        (self.content.is_decorated_on(screen) && !would_hide_point).then_some(progress)
    }

    /// Puts its present frame into `chain`.
    pub fn paint(&self, screen: &Screen, chain: &mut [Registers]) {
        let surface = self.content.surface(screen);
        let mut frame = screen.scratch.borrow_mut();
        frame.reset(surface.size());
        let left = (surface.width() - self.arrangement.window.width) as isize;
        let offset = self.scroll.as_ref().map_or(0, Scroll::offset);
        if !self.message.as_ref().is_some_and(|message| message.is_blinked_off) {
            match &self.roll {
                Some(roll) => frame.draw(&roll.frame(&self.arrangement, offset), left, 0),
                None => self.arrangement.draw(&mut frame, left, offset),
            }
        }
        self.decorate(&mut frame, left, screen);
        surface.paint(chain, &frame);
    }

    /// Draws the icon before the column `left`, and the progress bar from there on.
    fn decorate(&self, frame: &mut Bitmap, left: isize, screen: &Screen) {
        if let Some(icon) = &self.arrangement.icon {
            frame.clear(Size { width: left as usize, ..frame.size() }, 0, 0);
            match &self.icon_animation {
                Some(animation) => {
                    let corner = icon.strips[0].corner;
                    frame.draw_enlarged(
                        animation.pixels(),
                        corner.x,
                        corner.y,
                        icon.factor.block(),
                    );
                }
                None => icon.draw(frame, 0, 0),
            }
        }
        if let Some(progress) = self.progress(screen) {
            let (width, bottom) = (self.arrangement.window.width, frame.height() - 1);
            frame.clear(Size { width, height: 1 }, left, bottom as isize);
            for x in 0..progress.lit_columns(width) {
                frame.set(left as usize + x, bottom);
            }
        }
    }
}
