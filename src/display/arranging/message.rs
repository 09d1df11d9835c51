//! What content that is made of characters says at one moment.

use std::sync::Arc;
use std::time::Instant;

use crate::display::content::Content;
use crate::display::playing::context::Context;
use crate::display::settings::Settings;

#[derive(Clone)]
pub struct Message {
    pub text: Arc<str>,
    /// When it looks different; `None` if only a write changes it.
    pub until: Option<Instant>,
}

impl Message {
    /// `None` for content that is made of pixels.
    pub fn of(content: &Content, settings: &Settings, at: Context) -> Option<Self> {
        match content {
            Content::Text(text) => Some(Self { text: text.clone(), until: None }),
            Content::Clock(format) => {
                let wall = at.clocks.wall.in_zone(&settings.timezone);
                Some(Self {
                    text: format.text(&wall.local(at.now), settings.locale).into(),
                    until: Some(wall.next_edge(format.unit(settings.locale), at.now)),
                })
            }
            Content::Picture(_) | Content::Image(_) | Content::Bar(_) => None,
        }
    }
}
