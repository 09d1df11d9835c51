//! Plays one piece of content: it gives a frame, says when that next changes, and when the content
//! has had its turn. An area's own content, a page and a queued line are each played by one.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::animation::Film;
use super::context::Context;
use super::continuation;
use super::roll::Roll;
use super::scroll::{Course, Route, Scroll};
use crate::chip::Registers;
use crate::display::arranging::arrangement::Scene;
use crate::display::content::Content;
use crate::display::screen::Stage;
use crate::display::settings::{Scrolling, Settings};
use crate::ticker::{earliest, milliseconds};

/// How often content is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Run {
    Endless,
    Once,
}

pub struct Player {
    content: Content,
    settings: Settings,
    run: Run,
    /// What the content says, and when a clock says something else.
    message: Option<Arc<str>>,
    next_tick: Option<Instant>,
    scene: Arc<Scene>,
    /// When its transition ends.
    arrives: Instant,
    /// Whether it rests after that, before it scrolls.
    rests: bool,
    scroll: Option<Scroll>,
    roll: Option<Roll>,
    film: Option<Film>,
}

impl Player {
    /// At the beginning of `content`.
    pub fn start(content: Content, settings: &Settings, run: Run, at: Context) -> Self {
        let message = content.message(&at.clocks.wall, at.now);
        let scene = content.scene(message.as_deref(), at.stage, settings);
        Self::with_scene(content, message, scene.into(), settings, run, at)
    }

    /// The same for content that says `message`, and has been rendered as `scene`.
    pub fn with_scene(
        content: Content,
        message: Option<Arc<str>>,
        scene: Arc<Scene>,
        settings: &Settings,
        run: Run,
        at: Context,
    ) -> Self {
        let mut player = Self {
            settings: settings.clone(),
            run,
            next_tick: content.next_tick(&at.clocks.wall, at.now),
            scene,
            message,
            arrives: at.now + settings.transition_time(),
            rests: true,
            scroll: None,
            roll: None,
            film: content.film(at.now + settings.transition_time()),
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
        self.film = self.content.film(arrives);
        self.insert_film_frame();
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
        (self.film, self.content) = (content.film(self.arrives), content);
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

    /// Renders the content with `message`, and returns the scene that this replaces.
    fn render(&mut self, message: Option<Arc<str>>, at: Context) -> Arc<Scene> {
        let scene = self.content.scene(message.as_deref(), at.stage, &self.settings);
        self.message = message;
        self.next_tick = self.content.next_tick(&at.clocks.wall, at.now);
        let old = std::mem::replace(&mut self.scene, scene.into());
        self.insert_film_frame();
        self.plan_scroll(at);
        old
    }

    /// Puts an animation's present frame into the scene.
    fn insert_film_frame(&mut self) {
        if let Some(film) = &self.film {
            Arc::make_mut(&mut self.scene).strips[0].pixels = film.pixels();
        }
    }

    fn roll_from(&mut self, old: Arc<Scene>, now: Instant) {
        // A roll goes on through a change that starts none, such as the blink of a colon.
        self.roll = Roll::start(old, &self.scene, &self.settings, now).or(self.roll.take());
    }

    /// Scrolls the scene if it is too long, from where the last one was.
    fn plan_scroll(&mut self, at: Context) {
        let (earlier, step) = (self.scroll.take(), milliseconds(self.settings.scroll_step_ms));
        if step.is_zero() || self.scene.overhang() == 0 {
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
            route: match (self.run, self.settings.scroll) {
                (Run::Once, _) => Route::Once,
                (Run::Endless, Scrolling::Loop) => Route::Loop,
                (Run::Endless, Scrolling::Bounce) => Route::Bounce,
            },
            overhang: self.scene.overhang(),
            gap: self.scene.gap(),
            lap: self.scene.lap(),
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
        let turned = self.film.as_mut().is_some_and(|film| film.advance(at.now));
        if turned {
            self.insert_film_frame();
        }
        rolled || ticked || moved || turned
    }

    /// Goes on as if no time had passed since it was `paused`. A clock catches up.
    pub fn resume(&mut self, paused: Instant, at: Context) {
        self.scroll.iter_mut().for_each(|scroll| scroll.resume(paused, at.now));
        self.film.iter_mut().for_each(|film| film.resume(paused, at.now));
        self.advance(at);
        self.roll = None;
    }

    /// When all of the content will have been seen.
    pub fn end(&self) -> Instant {
        let moved = match (&self.scroll, self.run) {
            (Some(scroll), _) => scroll.end_seen(),
            (None, Run::Once) => self.arrives + self.settings.hold(),
            (None, Run::Endless) => self.arrives,
        };
        self.film.as_ref().map_or(moved, |film| moved.max(film.end()))
    }

    /// Whether content that is played once has had its turn.
    pub fn is_done(&self, now: Instant) -> bool {
        self.scroll.as_ref().is_none_or(Scroll::has_arrived) && self.end() <= now
    }

    /// When it next has to advance.
    pub fn due(&self) -> Option<Instant> {
        let end = (self.run == Run::Once).then(|| self.end());
        let roll = self.roll.as_ref().map(|roll| roll.transition.due());
        earliest([
            self.scroll.as_ref().map(Scroll::due),
            end,
            roll,
            self.next_tick,
            self.film.as_ref().map(Film::due),
        ])
    }

    /// Whether it never lights an LED.
    pub fn is_dark(&self) -> bool {
        self.next_tick.is_none()
            && self.scene.is_dark()
            && self.film.as_ref().is_none_or(Film::is_dark)
    }

    pub fn paint(&self, stage: &Stage, chain: &mut [Registers]) {
        let (surface, offset) =
            (self.content.surface(stage), self.scroll.as_ref().map_or(0, Scroll::offset));
        match &self.roll {
            Some(roll) => surface.paint(chain, &roll.frame(&self.scene, offset)),
            None => surface.paint(chain, &self.scene.frame(offset)),
        }
    }
}
