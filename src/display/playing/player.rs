//! Plays one piece of content: it gives a frame, says when that next changes, and when the content
//! has had its turn. An area's own content, a page and a queued line are each played by one.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::animation::Animation;
use super::context::Context;
use super::continuation;
use super::roll::Roll;
use super::scroll::{Course, Route, Scroll};
use crate::chip::Registers;
use crate::display::arranging::arrangement::Arrangement;
use crate::display::content::Content;
use crate::display::screen::Screen;
use crate::display::settings::{Scrolling, Settings};
use crate::ticker::{earliest, milliseconds};

/// How often content is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passes {
    Endless,
    Once,
}

pub struct Player {
    content: Content,
    settings: Settings,
    passes: Passes,
    /// What the content says, and when a clock says something else.
    message: Option<Arc<str>>,
    next_tick: Option<Instant>,
    arrangement: Arc<Arrangement>,
    /// When its transition ends.
    arrives: Instant,
    /// Whether it rests after that, before it scrolls.
    rests: bool,
    scroll: Option<Scroll>,
    roll: Option<Roll>,
    animation: Option<Animation>,
}

impl Player {
    /// At the beginning of `content`.
    pub fn start(content: Content, settings: &Settings, passes: Passes, at: Context) -> Self {
        let message = content.message(&at.clocks.wall, at.now);
        let arrangement = content.arrangement(message.as_deref(), at.screen, settings);
        Self::with_arrangement(content, message, arrangement.into(), settings, passes, at)
    }

    /// The same for content that says `message`, and has been rendered as `arrangement`.
    pub fn with_arrangement(
        content: Content,
        message: Option<Arc<str>>,
        arrangement: Arc<Arrangement>,
        settings: &Settings,
        passes: Passes,
        at: Context,
    ) -> Self {
        let mut player = Self {
            settings: settings.clone(),
            passes,
            next_tick: content.next_tick(&at.clocks.wall, at.now),
            arrangement,
            message,
            arrives: at.now + settings.transition_time(),
            rests: true,
            scroll: None,
            roll: None,
            animation: content.animation(at.now + settings.transition_time()),
            content,
        };
        player.plan_scroll(at);
        player
    }

    /// Goes back to the beginning, which will be in full view once a transition `arrives`.
    pub fn rewind(&mut self, arrives: Instant, at: Context) {
        self.arrives = arrives;
        self.rests = true;
        self.scroll = None;
        self.animation = self.content.animation(arrives);
        self.insert_animation_frame();
        self.plan_scroll(at);
    }

    /// Goes on with other content, and says whether that continues the last, which may have been
    /// written `recently`.
    pub fn replace(&mut self, content: Content, recently: bool, at: Context) -> bool {
        let message = content.message(&at.clocks.wall, at.now);
        let continues = match (&message, &self.message) {
            // Seen from its middle, a number would read as another.
            (Some(new), Some(old))
                if self.scroll.is_some() && continuation::is_new_number(new, old) =>
            {
                false
            }
            (Some(new), Some(old)) => continuation::continues(new, old, recently),
            _ => content.follows_frame(&self.content),
        };
        if !continues {
            (self.scroll, self.roll) = (None, None);
        }
        if self.scroll.is_none() {
            // A line that is rewritten every second must still move.
            self.rests = !(recently && self.message.is_some());
            let transition =
                if continues { Duration::ZERO } else { self.settings.transition_time() };
            self.arrives = at.now + transition;
        }
        (self.animation, self.content) = (content.animation(self.arrives), content);
        let old = self.render(message, at);
        if continues {
            self.roll_from(old, at.now);
        }
        continues
    }

    /// Goes on from where it is, with other settings.
    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        (self.settings, self.roll) = (settings.clone(), None);
        self.render(self.content.message(&at.clocks.wall, at.now), at);
    }

    /// Renders the content with `message`, and returns the arrangement that this replaces.
    fn render(&mut self, message: Option<Arc<str>>, at: Context) -> Arc<Arrangement> {
        let arrangement = self.content.arrangement(message.as_deref(), at.screen, &self.settings);
        self.message = message;
        self.next_tick = self.content.next_tick(&at.clocks.wall, at.now);
        let old = std::mem::replace(&mut self.arrangement, arrangement.into());
        self.insert_animation_frame();
        self.plan_scroll(at);
        old
    }

    /// Puts an animation's present frame into the arrangement.
    fn insert_animation_frame(&mut self) {
        if let Some(animation) = &self.animation {
            Arc::make_mut(&mut self.arrangement).strips[0].pixels = animation.pixels();
        }
    }

    fn roll_from(&mut self, old: Arc<Arrangement>, now: Instant) {
        // A roll goes on through a change that starts none, such as the blink of a colon.
        self.roll = Roll::start(old, &self.arrangement, &self.settings, now).or(self.roll.take());
    }

    /// Scrolls the arrangement if it is too long, from where the last one was.
    fn plan_scroll(&mut self, at: Context) {
        let (earlier, step) = (self.scroll.take(), milliseconds(self.settings.scroll_step_ms));
        if step.is_zero() || self.arrangement.overhang() == 0 {
            return;
        }
        let course = self.course();
        let mut first_step = at.now + step;
        if self.rests && !self.content.is_frame() {
            first_step = first_step.max(self.arrives + course.rest);
        }
        let beat = at.clocks.beats.join(step, first_step);
        let scroll = self.scroll.insert(Scroll::new(course, beat, first_step, at.now));
        earlier.inspect(|earlier| scroll.take_over(earlier));
    }

    fn course(&self) -> Course {
        Course {
            route: match (self.passes, self.settings.scroll) {
                (Passes::Once, _) => Route::Once,
                (Passes::Endless, Scrolling::Loop) => Route::Loop,
                (Passes::Endless, Scrolling::Bounce) => Route::Bounce,
            },
            overhang: self.arrangement.overhang(),
            gap: self.arrangement.gap(),
            lap: self.arrangement.lap(),
            rest: if self.content.is_frame() { Duration::ZERO } else { self.settings.hold() / 2 },
        }
    }

    /// Makes a clock look at the time again when it next advances.
    pub fn forget_time(&mut self, now: Instant) {
        self.next_tick = self.next_tick.map(|_| now);
    }

    /// Whether the frame may have changed.
    pub fn advance(&mut self, at: Context) -> bool {
        let rolled = self.roll.is_some();
        self.roll.take_if(|roll| !roll.transition.advance(at.now));
        let ticked = self.next_tick.is_some_and(|tick| tick <= at.now);
        if ticked {
            let old = self.render(self.content.message(&at.clocks.wall, at.now), at);
            self.roll_from(old, at.now);
        }
        let moved = self.scroll.as_mut().is_some_and(|scroll| scroll.advance(at.now));
        let turned = self.animation.as_mut().is_some_and(|animation| animation.advance(at.now));
        if turned {
            self.insert_animation_frame();
        }
        rolled || ticked || moved || turned
    }

    /// Goes on as if no time had passed since it was `paused`. A clock catches up.
    pub fn resume(&mut self, paused: Instant, at: Context) {
        self.scroll.iter_mut().for_each(|scroll| scroll.resume(paused, at.now));
        self.animation.iter_mut().for_each(|animation| animation.resume(paused, at.now));
        self.advance(at);
        self.roll = None;
    }

    /// When all of the content will have been seen.
    pub fn end(&self) -> Instant {
        let moved = match (&self.scroll, self.passes) {
            (Some(scroll), _) => scroll.end_seen(),
            (None, Passes::Once) => self.arrives + self.settings.hold(),
            (None, Passes::Endless) => self.arrives,
        };
        self.animation.as_ref().map_or(moved, |animation| moved.max(animation.end()))
    }

    /// Whether content that is played once has had its turn.
    pub fn is_done(&self, now: Instant) -> bool {
        self.scroll.as_ref().is_none_or(Scroll::has_arrived) && self.end() <= now
    }

    /// When it next has to advance.
    pub fn due(&self) -> Option<Instant> {
        let end = (self.passes == Passes::Once).then(|| self.end());
        let roll = self.roll.as_ref().map(|roll| roll.transition.due());
        earliest([
            self.scroll.as_ref().map(Scroll::due),
            end,
            roll,
            self.next_tick,
            self.animation.as_ref().map(Animation::due),
        ])
    }

    /// Whether it never lights an LED.
    pub fn is_dark(&self) -> bool {
        self.next_tick.is_none()
            && self.arrangement.is_dark()
            && self.animation.as_ref().is_none_or(Animation::is_dark)
    }

    pub fn paint(&self, screen: &Screen, chain: &mut [Registers]) {
        let (surface, offset) =
            (self.content.surface(screen), self.scroll.as_ref().map_or(0, Scroll::offset));
        match &self.roll {
            Some(roll) => surface.paint(chain, &roll.frame(&self.arrangement, offset)),
            None => surface.paint(chain, &self.arrangement.frame(offset)),
        }
    }
}
