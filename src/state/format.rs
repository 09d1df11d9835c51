//! The state file's format: a display to TOML and back.
//!
//! Every later release must read what this one writes. A change that old files cannot meet needs
//! a new [`FORMAT`], and a migration from this one.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::bitmap::Bitmap;
use crate::chip::{MAX_INTENSITY, MAX_SCAN_LIMIT, Registers};
use crate::config::Config;
use crate::display::{Align, Area, Content, Display, Layout, Polarity, Register, Settings};
use crate::input::{levels, text, value};
use crate::panel::{Matrix, Segments, Shape};
use crate::refusal::Refusal;

const FORMAT: u32 = 1;

/// The file is rewritten whole at every change, so of a huge queue only the front is kept.
const MAX_QUEUE_BYTES: usize = 256 * 1024;

/// Why a state file is of no use.
#[derive(Debug, thiserror::Error)]
pub(super) enum Unusable {
    #[error("it is damaged ({0})")]
    Damaged(String),
    #[error("it has format {0}, and this version knows only {FORMAT}")]
    Format(u32),
    #[error("it was saved for another layout")]
    Layout,
}

impl From<Refusal> for Unusable {
    fn from(refusal: Refusal) -> Self {
        Self::Damaged(refusal.cause)
    }
}

impl From<toml::de::Error> for Unusable {
    fn from(error: toml::de::Error) -> Self {
        Self::Damaged(error.message().chars().take(200).collect())
    }
}

#[derive(Deserialize)]
struct Version {
    format: u32,
}

/// All that is saved. Content that scrolls starts again from its beginning.
#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    format: u32,
    layout: Vec<String>,
    /// In hexadecimal: digits 0 to 7, decode, intensity, scan limit, power, test.
    chips: Vec<String>,
    start: Start,
    area: Vec<SavedArea>,
}

/// The start values in the options at the time, to tell whether they have changed since.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Start {
    intensity: u8,
    text: Option<String>,
    fonts: Vec<String>,
}

impl Start {
    pub fn of(config: &Config) -> Self {
        let fonts = config.layout.panels.iter().map(|named| named.font.name().to_owned()).collect();
        Self { intensity: config.intensity, text: config.text.clone(), fonts }
    }
}

#[derive(Serialize, Deserialize)]
struct SavedArea {
    align: String,
    scroll_step_ms: u32,
    blink_ms: u32,
    invert: bool,
    polarity: String,
    font: String,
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

impl Saved {
    pub fn capture(display: &Display, start: &Start) -> Self {
        let chip = |chip: &Registers| {
            hex(&[
                &chip.digits[..],
                &[
                    chip.decode,
                    chip.intensity,
                    chip.scan_limit,
                    chip.power.into(),
                    chip.test.into(),
                ],
            ]
            .concat())
        };
        Self {
            format: FORMAT,
            layout: fingerprint(display.layout()),
            chips: display.chain().iter().map(chip).collect(),
            start: start.clone(),
            area: display.areas().iter().map(SavedArea::capture).collect(),
        }
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Unusable> {
        match toml::from_slice::<Version>(bytes)?.format {
            FORMAT => Ok(toml::from_slice(bytes)?),
            other => Err(Unusable::Format(other)),
        }
    }

    /// The display as it was, except where `start` differs from what it was.
    pub fn restore(
        self,
        layout: &Layout,
        start: &Start,
        now: Instant,
    ) -> Result<Display, Unusable> {
        let mut display = Display::new(layout.clone(), start.intensity);
        if self.layout != fingerprint(layout) {
            return Err(Unusable::Layout);
        } else if (self.chips.len(), self.area.len()) != (layout.chips(), display.areas().len()) {
            return Err(Unusable::Damaged("chips or areas are missing".to_owned()));
        }
        for (chip, saved) in self.chips.iter().enumerate() {
            let registers = registers(saved)
                .ok_or_else(|| Unusable::Damaged(format!("chip {chip} is not valid")))?;
            registers
                .into_iter()
                .for_each(|register| display.write_register(chip..chip + 1, register));
        }
        for (index, saved) in self.area.into_iter().enumerate() {
            let panel = display.area(index).panel();
            saved.restore(
                &mut display,
                index,
                self.start.fonts.get(panel) == start.fonts.get(panel),
                now,
            )?;
        }
        if start.intensity != self.start.intensity {
            display.write_register(0..layout.chips(), Register::Intensity(start.intensity));
        }
        // A start text that was taken out of the options goes only if it is still what shows.
        let old_text_shows = display.area(0).content()
            == self.start.text.as_deref().map(|text| Content::Text(text.into())).as_ref();
        if start.text != self.start.text && (start.text.is_some() || old_text_shows) {
            display.show(0, Content::Text(start.text.as_deref().unwrap_or_default().into()), now);
        }
        Ok(display)
    }
}

impl SavedArea {
    fn capture(area: &Area) -> Self {
        let settings = area.settings();
        let (queue, mut bytes) =
            (area.queue().showing().into_iter().chain(area.queue().waiting()), 0);
        Self {
            align: value::name_of(settings.align, &Align::NAMES).to_owned(),
            scroll_step_ms: settings.scroll_step_ms,
            blink_ms: settings.blink_ms,
            invert: settings.invert,
            polarity: value::name_of(settings.polarity, &Polarity::NAMES).to_owned(),
            font: settings.font.name().to_owned(),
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

    fn restore(
        self,
        display: &mut Display,
        index: usize,
        keeps_font: bool,
        now: Instant,
    ) -> Result<(), Unusable> {
        let area = display.area(index);
        let settings = Settings {
            align: value::choice(&self.align, &Align::NAMES)?,
            scroll_step_ms: self.scroll_step_ms,
            blink_ms: self.blink_ms,
            invert: self.invert,
            polarity: value::choice(&self.polarity, &Polarity::NAMES)?,
            font: if keeps_font {
                value::choice(&self.font, &area.fonts())?
            } else {
                area.settings().font.clone()
            },
        };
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
            Self::Bar(line) => levels::parse(&line).ok().map(Content::Bar),
            Self::Picture { width, rows } => {
                let row =
                    |row: &String| unhex(row).filter(|bytes| bytes.len() == width.div_ceil(8));
                let packed = rows.iter().map(row).collect::<Option<Vec<_>>>()?.concat();
                (!packed.is_empty())
                    .then(|| Content::Picture(Bitmap::from_packed(width, rows.len(), packed)))
            }
        }
    }
}

/// All of a layout that decides what a register or an area means. Names do not. These
/// strings are part of the format.
fn fingerprint(layout: &Layout) -> Vec<String> {
    let panels = layout.panels.iter().map(|named| {
        let shape = match &named.panel.shape {
            Shape::Matrix(Matrix { wiring, rows, snake, rotation }) => format!(
                "matrix {} rows={rows} snake={snake} rotate={}",
                wiring.code(),
                *rotation as u16
            ),
            Shape::Segments(Segments { digits, reverse_digits, order }) => {
                let order = hex(&Vec::from_iter(order.iter().map(|&line| line as u8)));
                format!("segments {order} digits={digits} reverse-digits={reverse_digits}")
            }
            Shape::Bargraph => "bargraph".to_owned(),
        };
        format!(
            "{shape} chips={} reverse-chips={}",
            named.panel.chips.len(),
            named.panel.reverse_chips
        )
    });
    let zones = layout.zones.iter().map(|zone| {
        let rect = zone.rect;
        format!("zone {}x{}+{}+{} of panel {}", rect.width, rect.height, rect.x, rect.y, zone.panel)
    });
    panels.chain(zones).collect()
}

fn registers(saved: &str) -> Option<Vec<Register>> {
    let bytes: [u8; 13] = unhex(saved)?.try_into().ok()?;
    let [
        digits @ ..,
        decode,
        intensity @ 0..=MAX_INTENSITY,
        limit @ 0..=MAX_SCAN_LIMIT,
        power @ 0..=1,
        test @ 0..=1,
    ] = bytes
    else {
        return None;
    };
    let controls = [
        Register::Decode(decode),
        Register::Intensity(intensity),
        Register::ScanLimit(limit),
        Register::Power(power == 1),
        Register::Test(test == 1),
    ];
    Some(
        digits
            .into_iter()
            .enumerate()
            .map(|(digit, value)| Register::Digit(digit, value))
            .chain(controls)
            .collect(),
    )
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::with_capacity(2 * bytes.len()), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

fn unhex(text: &str) -> Option<Vec<u8>> {
    (0..text.len())
        .step_by(2)
        .map(|index| u8::from_str_radix(text.get(index..index + 2)?, 16).ok())
        .collect()
}
