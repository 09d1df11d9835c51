//! The state file's format: a display to TOML and back.
//!
//! Every later release must read what this one writes. A change that old files cannot meet needs
//! a new [`FORMAT`], and a migration from this one.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::area::SavedArea;
use super::hex::{hex, unhex};
use super::unusable::{FORMAT, Unusable};
use crate::chip::{MAX_INTENSITY, MAX_SCAN_LIMIT, Registers};
use crate::config::Config;
use crate::display::{Content, Display, Layout, Register};
use crate::panel::{Matrix, Segments, Shape};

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
