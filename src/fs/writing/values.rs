//! What a write of values does to a register, a setting, the turn of the pages or `reset`.

use std::time::Instant;

use super::Remaining;
use crate::chip::LOWEST_SAFE_SCAN_LIMIT;
use crate::chip::register::Register;
use crate::device::{Device, Part};
use crate::fs::file_kind::ValueKind;
use crate::fs::tree::node::Address;
use crate::refusal::Refusal;
use crate::syntax::value;

const OVERLOAD: &str = "scanning three digits or fewer draws more current than the digit drivers \
                        can bear, unless the resistor RSET was chosen for it";

/// Every value in `chunk` must be valid, and the last one counts.
pub fn write(
    device: &mut Device,
    kind: ValueKind,
    address: &Address,
    chunk: &[u8],
    now: Instant,
) -> Result<Remaining, Refusal> {
    let values = value::split(chunk);
    let Some((last, earlier)) = values.split_last() else { return Ok(Remaining::Nothing) };
    let display = &mut device.display;
    let id = address.target.slot;
    match kind {
        ValueKind::Register(parse) => {
            let chips = address.target.chips.clone();
            let first_chip = &display.chain()[chips.start];
            let register = parse_all(earlier, last, |text| parse(text, first_chip))?;
            if matches!(register, Register::ScanLimit(limit) if limit < LOWEST_SAFE_SCAN_LIMIT) {
                device.journal.warn(&format!("{}: {OVERLOAD}", address.node.path()), now);
            }
            display.write_register(chips.clone(), register);
            device.note_write(Part::Register(chips, register.into()), now);
        }
        ValueKind::Setting(setting) => {
            let slot = display.existing_slot(id)?;
            let area = display.capabilities(id);
            let settings =
                parse_all(earlier, last, |text| slot.settings_with(setting, text, &area))?;
            display.configure(id, settings, now);
            display.restart_after(setting, id, now);
        }
        ValueKind::Turn => {
            let request = parse_all(earlier, last, |text| display.turn_request(id.area, text))?;
            display.grant_turn(id.area, request, now);
            device.note_write(Part::Turn(id.area), now);
        }
        ValueKind::Reset => {
            parse_all(earlier, last, parse_reset)?;
            display.reset(now);
            device.note_write(Part::Everything, now);
        }
    }
    Ok(device.commit(now)?.into())
}

fn parse_reset(text: &str) -> Result<(), Refusal> {
    if value::switch(text) != Ok(true) {
        return Err(value::refuse(text, "1, which resets the whole display"));
    }
    Ok(())
}

/// Checks the `earlier` values, and gives what the `last` one means.
fn parse_all<T>(
    earlier: &[String],
    last: &str,
    parse: impl Fn(&str) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    for text in earlier {
        parse(text)?;
    }
    parse(last)
}
