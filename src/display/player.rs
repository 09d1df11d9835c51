//! Plays one piece of content: it gives a frame, says when that next changes, and whether the
//! content has had its turn.

use std::time::{Duration, Instant};

use super::content::Content;
use super::scene::Scene;
use super::scroll::{Route, Scroll};
use super::settings::Settings;
use super::stage::Stage;
use crate::chip::Registers;

/// A queued line rests this long with its beginning in view, and again with its end in view.
const REST: Duration = Duration::from_secs(1);

/// How often content is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Run {
    Endless,
    Once,
}

pub(super) struct Player {
    content: Content,
    run: Run,
    scene: Scene,
    scroll: Option<Scroll>,
    began: Instant,
}

impl Player {
    pub fn start(
        content: Content,
        run: Run,
        stage: &Stage,
        settings: &Settings,
        now: Instant,
    ) -> Self {
        let scene = content.scene(stage, settings);
        let mut player = Self { content, run, scene, scroll: None, began: now };
        player.set_scroll(None, settings, now);
        player
    }

    pub fn content(&self) -> &Content {
        &self.content
    }

    /// Goes on with other content or other settings.
    pub fn replace(&mut self, content: Content, stage: &Stage, settings: &Settings, now: Instant) {
        let earlier = self.scroll.take().filter(|_| content.continues(&self.content));
        (self.scene, self.content) = (content.scene(stage, settings), content);
        self.set_scroll(earlier, settings, now);
    }

    fn set_scroll(&mut self, earlier: Option<Scroll>, settings: &Settings, now: Instant) {
        let (step, lap) = (Duration::from_millis(settings.scroll_step_ms.into()), self.scene.lap());
        let (route, wait) = match self.run {
            Run::Endless => (Route::Loop(lap), step),
            Run::Once => (Route::Once(self.scene.overhang()), REST),
        };
        let position = earlier.as_ref().map_or(0, |scroll| scroll.position % lap);
        let due = earlier.filter(|scroll| scroll.step == step).map_or(now + wait, |it| it.due);
        let moves = !step.is_zero() && self.scene.overhang() > 0;
        self.scroll = moves.then_some(Scroll { route, position, step, due });
    }

    /// Whether the frame has changed.
    pub fn advance(&mut self, now: Instant) -> bool {
        self.scroll.as_mut().is_some_and(|scroll| scroll.advance(now))
    }

    /// When content that is played once has had its turn, as soon as that is known.
    pub fn end(&self) -> Option<Instant> {
        match &self.scroll {
            Some(scroll) => scroll.has_arrived().then(|| scroll.due + REST),
            None => (self.run == Run::Once).then(|| self.began + 2 * REST),
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.end().or(self.scroll.as_ref().map(|scroll| scroll.due))
    }

    pub fn paint(&self, stage: &Stage, chain: &mut [Registers]) {
        let offset = self.scroll.as_ref().map_or(0, |scroll| scroll.position);
        self.content.surface(stage).paint(chain, &self.scene.frame(offset));
    }
}
