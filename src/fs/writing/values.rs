//! What a write of values does to a register, a setting or the turn of the pages.

use std::time::Instant;

use crate::chip::LOWEST_SAFE_SCAN_LIMIT;
use crate::device::Device;
use crate::display::Register;
use crate::fs::file_kind::Accepts;
use crate::fs::tree::node::Address;
use crate::refusal::Refusal;
use crate::syntax::value;

const OVERLOAD: &str = "scanning three digits or fewer draws more current than the digit drivers \
                        can bear, unless the resistor RSET was chosen for it";

/// Every value of the write must be valid, and the last one counts.
pub fn write(
    device: &mut Device,
    Address { file, target, node }: &Address,
    chunk: &[u8],
    now: Instant,
) -> Result<(), Refusal> {
    let (values, display) = (value::split(chunk), &mut device.display);
    let Some((last, earlier)) = values.split_last() else { return Ok(()) };
    match file.accepts {
        Accepts::Register(parse) => {
            let first = &display.chain()[target.chips.start];
            let register = last_of(earlier, last, |text| parse(text, first))?;
            if let Register::ScanLimit(..LOWEST_SAFE_SCAN_LIMIT) = register {
                device.journal.warn(&format!("{}: {OVERLOAD}", node.path()), now);
            }
            display.write_register(target.chips.clone(), register);
        }
        Accepts::Setting(setting) => {
            let (slot, fit) =
                (display.existing_slot(target.slot)?, display.capabilities(target.slot));
            let settings = last_of(earlier, last, |text| slot.settings_with(setting, text, &fit))?;
            display.configure(target.slot, settings, now);
            display.restart_after(setting, target.slot, now);
        }
        Accepts::Turn => {
            let request =
                last_of(earlier, last, |text| display.turn_request(target.slot.area, text))?;
            display.begin_turn(target.slot.area, request, now);
        }
        _ => return Ok(()),
    }
    device.commit(now)
}

fn last_of<T>(
    earlier: &[String],
    last: &str,
    parse: impl Fn(&str) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    earlier.iter().try_for_each(|text| parse(text).map(drop))?;
    parse(last)
}
