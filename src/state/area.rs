//! The part of the state file for one area: its settings, queue and content.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::hex::{hex, unhex};
use super::unusable::Unusable;
use crate::bitmap::Bitmap;
use crate::display::{Area, Content, Display, SETTINGS};
use crate::input::{levels, text};

/// The file is rewritten whole at every change, so of a huge queue only the front is kept.
const MAX_QUEUE_BYTES: usize = 256 * 1024;

#[derive(Serialize, Deserialize)]
pub(super) struct SavedArea {
    #[serde(flatten)]
    settings: BTreeMap<String, toml::Value>,
    /// The line that is showing, then those that wait.
    queue: Vec<Arc<str>>,
    content: Option<SavedContent>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedContent {
    Text(Arc<str>),
    Bar(String),
    /// Rows in hexadecimal, packed as in a raw PBM.
    Picture {
        width: usize,
        rows: Vec<String>,
    },
}

impl SavedArea {
    pub fn capture(area: &Area) -> Self {
        let settings = area.settings();
        let (queue, mut bytes) =
            (area.queue().showing().into_iter().chain(area.queue().waiting()), 0);
        Self {
            settings: SETTINGS
                .iter()
                .map(|setting| (setting.name.to_owned(), typed((setting.show)(settings))))
                .collect(),
            queue: queue
                .map_while(|line| {
                    bytes += line.len();
                    (bytes <= MAX_QUEUE_BYTES).then(|| line.clone())
                })
                .collect(),
            content: area.content().map(|content| match content {
                Content::Text(text) => SavedContent::Text(text.clone()),
                Content::Bar(levels) => SavedContent::Bar(levels::to_line(levels)),
                Content::Picture(picture) => SavedContent::Picture {
                    width: picture.width(),
                    rows: (0..picture.height()).map(|y| hex(picture.row(y))).collect(),
                },
            }),
        }
    }

    pub fn restore(
        self,
        display: &mut Display,
        index: usize,
        keeps_font: bool,
        now: Instant,
    ) -> Result<(), Unusable> {
        let area = display.area(index);
        let mut settings = area.settings().clone();
        for setting in SETTINGS.iter().filter(|setting| keeps_font || setting.name != "font") {
            if let Some(value) = self.settings.get(setting.name) {
                let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                (setting.parse)(&text, &area.fit(), &mut settings)?;
            }
        }
        let content = self.content.map(|content| {
            content.restore().ok_or_else(|| {
                Unusable::Damaged(format!("the content of area {index} is not valid"))
            })
        });
        display.configure(index, settings, now);
        if let Some(content) = content {
            display.show(index, content?, now);
        }
        for line in self.queue {
            display.edit_queue(index, now, |queue| queue.push(text::clean(&line).into()));
        }
        Ok(())
    }
}

impl SavedContent {
    fn restore(self) -> Option<Content> {
        match self {
            Self::Text(line) => Some(Content::Text(text::clean(&line).into())),
            Self::Bar(line) => levels::parse(&line).ok().map(|levels| Content::Bar(levels.into())),
            Self::Picture { width, rows } => {
                let row =
                    |row: &String| unhex(row).filter(|bytes| bytes.len() == width.div_ceil(8));
                let packed = rows.iter().map(row).collect::<Option<Vec<_>>>()?.concat();
                (!packed.is_empty()).then(|| {
                    Content::Picture(Bitmap::from_packed(width, rows.len(), packed).into())
                })
            }
        }
    }
}

fn typed(text: String) -> toml::Value {
    text.parse().map_or(text.into(), toml::Value::Integer)
}
