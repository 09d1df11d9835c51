//! What Home Assistant's entities show, in words that it cannot mistake.

use max7219fs::client::Mount;
use serde::Deserialize;
use serde_json::{Map, json};

use crate::commands::ALERT_PAGE;

/// The display's topic that has them all, as JSON.
pub const TOPIC: &str = "entities";

/// A longer state would leave the old one.
const MOST_TEXT_CHARACTERS: usize = 255;

/// `overview` has no more of a text.
pub const OVERVIEW_CHARACTERS: usize = 200;

/// The choice for the page `.`. No page has a space in its name.
pub const OWN_CONTENT: &str = "Own content";

/// The parts of that file that are needed.
#[derive(Deserialize)]
struct Overview {
    power: u8,
    intensity: u8,
    bus: String,
    areas: Vec<Area>,
}

#[derive(Deserialize)]
struct Area {
    path: String,
    kind: String,
    /// The first is the area's own content.
    pages: Vec<Page>,
}

#[derive(Deserialize)]
struct Page {
    name: String,
    content: String,
    value: String,
    status: String,
}

pub struct States {
    power: u8,
    intensity: u8,
    has_bus_failed: bool,
    /// What the select offers. The first word of a choice is its page's name.
    pub choices: Vec<String>,
    chosen: String,
    pub texts: Vec<Text>,
}

/// The own text of a panel or a zone.
pub struct Text {
    /// The area's directory, which is empty for the first panel.
    pub path: String,
    value: String,
}

impl States {
    /// `None` if that is no overview.
    pub fn of(overview: &str, mount: &Mount) -> Option<Self> {
        let Overview { power, intensity, bus, areas } = serde_json::from_str(overview).ok()?;
        let pages = &areas.first()?.pages;
        let has_the_turn = |page: &&Page| page.status == "showing" || page.status == "covered";
        let is_offered = |page: &&Page| page.name != ALERT_PAGE || page.status != "empty";
        let mut texts = Vec::new();
        // A bargraph takes no text.
        for area in areas.iter().filter(|area| area.kind != "bargraph") {
            texts.push(Text { path: area.path.clone(), value: own_text(area, mount) });
        }
        Some(Self {
            power,
            intensity,
            has_bus_failed: bus != "ok",
            choices: pages.iter().filter(is_offered).map(|page| choice(&page.name)).collect(),
            chosen: choice(pages.iter().find(has_the_turn).map_or(".", |page| &page.name)),
            texts,
        })
    }

    pub fn to_json(&self) -> String {
        let mut texts = Map::new();
        for text in &self.texts {
            texts.insert(text.id(), text.value.clone().into());
        }
        let states = json!({
            "power": self.power,
            // A light has no brightness 0.
            "brightness": self.intensity + 1,
            "problem": if self.has_bus_failed { "ON" } else { "OFF" },
            "page": self.chosen,
            "texts": texts,
        });
        states.to_string()
    }
}

impl Text {
    /// A name for its entity that has only ASCII letters, digits, `_` and `-`, and that no other has.
    pub fn id(&self) -> String {
        let mut id = "text".to_owned();
        for name in self.path.split_terminator('/') {
            id.push('-');
            for byte in name.bytes() {
                if byte.is_ascii_alphanumeric() {
                    id.push(byte.into());
                } else {
                    id += &format!("_{byte:02x}");
                }
            }
        }
        id
    }

    /// The path of its file.
    pub fn file(&self) -> String {
        text_file(&self.path)
    }
}

fn text_file(area: &str) -> String {
    if area.is_empty() { "text".to_owned() } else { format!("{area}/text") }
}

/// Whether Home Assistant would take `word` to say that there is no state.
fn is_reserved(word: &str) -> bool {
    ["unavailable", "unknown", "none"].iter().any(|reserved| word.eq_ignore_ascii_case(reserved))
}

fn choice(page: &str) -> String {
    if page == "." {
        OWN_CONTENT.to_owned()
    } else if is_reserved(page) {
        format!("{page} (page)")
    } else {
        page.to_owned()
    }
}

fn own_text(area: &Area, mount: &Mount) -> String {
    let Some(own) = area.pages.first().filter(|own| own.content == "text") else {
        return String::new();
    };
    let mut text = own.value.clone();
    if text.chars().count() == OVERVIEW_CHARACTERS {
        if let Ok(whole) = mount.read(&text_file(&area.path)) {
            text = String::from_utf8_lossy(&whole).trim_end_matches('\n').to_owned();
        }
    }
    if matches!(text.trim(), "unavailable" | "unknown") {
        // Nobody sees a zero-width space, and with it the word is no longer a state.
        text.push('\u{200B}');
    }
    text.chars().take(MOST_TEXT_CHARACTERS).collect()
}
