//! Restores the registers of the chips.

use super::matching::{AreaMatch, has_leftovers};
use crate::display::{Display, Register};
use crate::state::format::unusable::Unusable;
use crate::state::format::{SavedPanel, SavedState, chips};

/// Gives each panel that was saved its registers. If the options now give another `intensity` than
/// they did, every chip gets that.
pub fn restore(
    display: &mut Display,
    saved: &SavedState,
    matches: &[Option<AreaMatch>],
    intensity: u8,
) -> Result<(), Unusable> {
    let (panels, zones) = matches.split_at(display.layout().panels.len());
    for (panel, found) in panels.iter().enumerate() {
        let Some(found) = found else { continue };
        let keeps_digits = found.is_unchanged && !has_leftovers(saved, found.index, zones);
        restore_panel(display, panel, &saved.panel[found.index], keeps_digits)?;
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

fn suits_any_layout(register: Register) -> bool {
    match register {
        Register::Intensity(_) | Register::Power(_) | Register::Test(_) => true,
        Register::Digit(..) | Register::Decode(_) | Register::ScanLimit(_) => false,
    }
}
