//! What content that is made of characters says at one moment.

use std::sync::Arc;
use std::time::Instant;

use super::context::Context;
use crate::clock::{TimerRoom, TimerText};
use crate::display::arranging::text;
use crate::display::content::Content;
use crate::display::style::Style;

#[derive(Clone)]
pub struct Message {
    pub text: Arc<str>,
    /// When it looks different; `None` if only a write changes it.
    pub until: Option<Instant>,
    /// Whether it keeps its place but stays dark, as a finished timer does half of the time.
    pub is_blinked_off: bool,
}

impl Message {
    pub fn text_of(message: Option<&Self>) -> &str {
        message.map_or("", |message| &message.text)
    }

    /// `None` for content that is made of pixels, and for a number, whose text `arranging` chooses.
    pub fn of(content: &Content, style: &Style, at: Context) -> Option<Self> {
        let settings = &style.settings;
        match content {
            Content::Text(text) => {
                Some(Self { text: text.clone(), until: None, is_blinked_off: false })
            }
            Content::Clock(format) => {
                let wall = at.clocks.wall.in_zone(&settings.timezone);
                Some(Self {
                    text: format.text(&wall.local(at.now), settings.locale).into(),
                    until: Some(wall.next_edge(format.unit(settings.locale), at.now)),
                    is_blinked_off: false,
                })
            }
            Content::Timer(timer) => {
                let wall = at.clocks.wall.in_zone(&settings.timezone);
                let icon = style.decorations.icon.as_ref();
                let fits = |form: &str| text::arrange(form, icon, at.screen, settings).fits();
                let room = TimerRoom { fits: &fits, decimals: settings.decimals.unwrap_or(0) };
                let TimerText { text, until, is_blinked_off } = timer.text(&wall, at.now, room);
                Some(Self { text: text.into(), until, is_blinked_off })
            }
            Content::Number(_) | Content::Picture(_) | Content::Image(_) | Content::Bar(_) => None,
        }
    }
}
