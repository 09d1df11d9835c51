//! Restores the registers of the chips.

use super::losses::Losses;
use super::matching::{AreaMatch, has_leftovers};
use crate::chip::register::Register;
use crate::display::{Display, SlotId};
use crate::state::format::unusable::Unusable;
use crate::state::format::{SavedPanel, SavedState, chips};

/// Gives each panel that was saved its registers. If the options now give another `intensity` than
/// they did, every chip gets that.
pub fn restore(
    display: &mut Display,
    saved: &SavedState,
    matches: &[Option<AreaMatch>],
    intensity: u8,
    losses: &mut Losses,
) -> Result<(), Unusable> {
    let (panels, zones) = matches.split_at(display.layout().panels.len());
    for (panel, found) in panels.iter().enumerate() {
        let Some(found) = found else { continue };
        let keeps_digits = found.is_unchanged && !has_leftovers(saved, found.index, zones);
        let saved_panel = &saved.panel[found.index];
        restore_panel(display, panel, saved_panel, keeps_digits)?;
        let chip_count = display.layout().panels[panel].panel.chips.len();
        if !keeps_digits && has_registers_to_lose(saved_panel, chip_count) {
            losses.note("the registers", SlotId::own(panel), display);
        }
    }
    if intensity != saved.configured_intensity {
        let all_chips = 0..display.layout().chips();
        display.write_register(all_chips, Register::Intensity(intensity));
    }
    Ok(())
}

/// Unless the panel `keeps_digits`, it gets only the registers that suit any layout.
fn restore_panel(
    display: &mut Display,
    panel: usize,
    saved: &SavedPanel,
    keeps_digits: bool,
) -> Result<(), Unusable> {
    let range = display.layout().panels[panel].panel.chips.clone();
    let has_wrong_count = keeps_digits && saved.chips.len() != range.len();
    if saved.chips.is_empty() || has_wrong_count {
        return Err(Unusable::Damaged("chips are missing".to_owned()));
    }
    for (index, chip) in range.enumerate() {
        // A chip that has been added takes after the panel's first.
        let encoded = saved.chips.get(index).unwrap_or(&saved.chips[0]);
        let Some(registers) = chips::decode(encoded) else {
            return Err(Unusable::Damaged(format!("chip {chip} is not valid")));
        };
        for register in registers {
            if keeps_digits || suits_any_layout(register) {
                display.write_register(chip..chip + 1, register);
            }
        }
    }
    Ok(())
}

/// Whether a panel whose layout has changed, and that now has `chip_count` chips, loses anything
/// that was written to its registers.
fn has_registers_to_lose(saved: &SavedPanel, chip_count: usize) -> bool {
    // Versions 0.1.0 and 0.2.0 saved content in the digits too. That is drawn again.
    let has_raw_digits = saved.area.own.current.content.is_none();
    let first_chip = chips::decode(&saved.chips[0]).unwrap_or_default();
    for (index, chip) in saved.chips.iter().enumerate() {
        for register in chips::decode(chip).unwrap_or_default() {
            let is_drawn = matches!(register, Register::Digit(_, 1..) | Register::Decode(1..));
            // A chip that is put back later takes after the first.
            let goes_with_its_chip = index >= chip_count
                && suits_any_layout(register)
                && !first_chip.contains(&register);
            if (has_raw_digits && is_drawn) || goes_with_its_chip {
                return true;
            }
        }
    }
    false
}

fn suits_any_layout(register: Register) -> bool {
    match register {
        Register::Intensity(_) | Register::Power(_) | Register::Test(_) => true,
        Register::Digit(..) | Register::Decode(_) | Register::ScanLimit(_) => false,
    }
}
