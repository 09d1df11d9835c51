//! The keys that every table takes: those of all settings, of content and of decorations.

use crate::display::{Content, SETTINGS};

const DECORATIONS: [&str; 2] = ["icon", "progress"];

pub fn all() -> Vec<&'static str> {
    let mut keys: Vec<&str> = SETTINGS
        .iter()
        .filter(|setting| !setting.is_for_pages)
        .map(|setting| setting.name)
        .collect();
    keys.extend(ContentKey::ALL.map(ContentKey::name));
    keys.extend(DECORATIONS);
    keys
}

/// A key that gives content. Each is also a flag in [`crate::config::options`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ContentKey {
    Text,
    Clock,
    Timer,
    Image,
}

impl ContentKey {
    /// In the order in which error messages list them.
    pub const ALL: [Self; 4] = [Self::Text, Self::Clock, Self::Image, Self::Timer];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Clock => "clock",
            Self::Timer => "timer",
            Self::Image => "image",
        }
    }

    /// The key that gives such `content`; `None` if only a write to the mount can.
    pub fn of(content: &Content) -> Option<Self> {
        match content {
            Content::Text(_) => Some(Self::Text),
            Content::Clock(_) => Some(Self::Clock),
            Content::Timer(_) => Some(Self::Timer),
            Content::Image(_) => Some(Self::Image),
            Content::Number(_) | Content::Picture(_) | Content::Bar(_) => None,
        }
    }
}
