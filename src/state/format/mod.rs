//! The state file's format, which is TOML.
//!
//! Every later release must read what this one writes. A change after which old files would not
//! parse, or would mean something else, needs a new [`FORMAT`] and a migration from this one. An
//! optional key needs none, and earlier releases pass over it.
//!
//! - This file has the tables of the present format, and `format_1` migrates the first one.
//! - `content` and `chips` encode content and registers, with the help of `hex`.
//! - `timer` encodes timers, and the clock that they go by. `last_save` is the moment of a save.
//! - `skip` encodes why a page rests.
//! - `fingerprint` describes an area's geometry, to tell whether it has changed.
//! - `unusable` is the error for a file that cannot be used.

pub mod chips;
pub mod content;
pub mod fingerprint;
mod format_1;
mod hex;
pub mod last_save;
pub mod skip;
pub mod timer;
pub mod unusable;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::content::SavedContent;
use self::format_1::Format1;
use self::last_save::LastSave;
use self::skip::SavedSkip;
use self::timer::SavedClock;
use self::unusable::Unusable;

/// The format that this version writes.
pub const FORMAT: u32 = 2;

/// A whole state file. It does not say how far content had scrolled or played.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedState {
    pub format: u32,
    /// The intensity that the options gave, to tell whether that has changed since.
    pub configured_intensity: u8,
    /// The highest id that a page has had. Later pages get higher ones.
    pub last_page: u64,
    /// The schedule that the options gave; empty if they gave none.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub configured_dimming: String,
    /// The schedule that the display had.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub dimming: String,
    /// When it was saved. It is there only while a timer runs.
    pub clock: Option<SavedClock>,
    /// It is there only while some content has a timeout. Versions up to 0.3.0 did not write it.
    pub last_save: Option<LastSave>,
    pub panel: Vec<SavedPanel>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub zone: Vec<SavedArea>,
}

/// The one key that every format has.
#[derive(Deserialize)]
struct FormatNumber {
    format: u32,
}

impl SavedState {
    /// Reads a state file of this format or an earlier one.
    pub fn parse(bytes: &[u8]) -> Result<Self, Unusable> {
        let FormatNumber { format } = toml::from_slice(bytes)?;
        match format {
            1 => toml::from_slice::<Format1>(bytes)?.migrate(),
            FORMAT => Ok(toml::from_slice(bytes)?),
            other => Err(Unusable::Format(other)),
        }
    }

    /// The numbers of the attachments that it refers to.
    pub fn attachments(&self) -> BTreeSet<u64> {
        let mut numbers = BTreeSet::new();
        for slot in self.slots() {
            for values in [&slot.configured, &slot.current] {
                for saved in [&values.content, &values.icon] {
                    if let Some(SavedContent::Attachment(number)) = saved {
                        numbers.insert(*number);
                    }
                }
            }
        }
        numbers
    }

    /// Whether any timer goes by the uptime.
    pub fn has_running_timer(&self) -> bool {
        self.slots().into_iter().any(|slot| {
            matches!(&slot.current.content, Some(SavedContent::Timer(timer)) if timer.is_running())
        })
    }

    /// The panels, then the zones.
    pub fn areas(&self) -> impl Iterator<Item = &SavedArea> {
        self.panel.iter().map(|panel| &panel.area).chain(&self.zone)
    }

    /// The slots of all areas and pages.
    fn slots(&self) -> Vec<&SavedSlot> {
        let mut slots = Vec::new();
        for area in self.areas() {
            slots.push(&area.own);
            slots.extend(area.page.iter().map(|page| &page.slot));
        }
        slots
    }
}

/// A panel: its registers, and its area.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedPanel {
    /// In hexadecimal: digits 0 to 7, decode, intensity, scan limit, power, test. LEDs that
    /// belong to content are dark here, except in the files of 0.1.0 and 0.2.0.
    pub chips: Vec<String>,
    pub area: SavedArea,
}

/// A panel or a zone.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedArea {
    pub name: Option<String>,
    /// Its geometry, as [`fingerprint`] writes it.
    pub fingerprint: String,
    /// The line that is showing, then those that wait.
    pub queue: Vec<Arc<str>>,
    /// The page whose turn lasts until a write ends it, or `.` for own content that may be dark.
    pub held: Option<Arc<str>>,
    /// Such turns that a higher priority has interrupted, the earliest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub interrupted: Vec<Arc<str>>,
    /// The timers that have ended and have not been in view since.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unseen_timers: Vec<Arc<str>>,
    pub own: SavedSlot,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub page: Vec<SavedPage>,
}

/// A page of an area.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedPage {
    pub name: Arc<str>,
    /// `None` for a page of the configuration that has been removed.
    pub id: Option<u64>,
    /// Whether the configuration had it.
    pub is_configured: bool,
    pub slot: SavedSlot,
}

/// The settings and the content of an area or a page.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedSlot {
    /// The CRC-32 of the image file that the options gave. Version 0.2.0 did not write it.
    pub image_checksum: Option<u32>,
    /// The same for an icon.
    pub icon_checksum: Option<u32>,
    /// Whether its timer had reached zero.
    #[serde(default, skip_serializing_if = "is_false")]
    pub has_reached_zero: bool,
    pub skip: Option<SavedSkip>,
    /// What the options gave. A setting that is missing had its default.
    pub configured: SavedValues,
    /// What the slot had when it was saved. A setting that is missing was as configured.
    pub current: SavedValues,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

/// Settings by their names, content and decorations.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedValues {
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub settings: BTreeMap<String, String>,
    pub content: Option<SavedContent>,
    /// Text or an image.
    pub icon: Option<SavedContent>,
    pub progress: Option<String>,
}
