//! What a write of values does to a register or a setting.

use std::time::Instant;

use super::file::Store;
use super::tree::Address;
use crate::chip::LOWEST_SAFE_SCAN_LIMIT;
use crate::device::Device;
use crate::display::Register;
use crate::input::value;
use crate::refusal::Refusal;

/// Every value of the write must be valid, and the last one counts. `path` names the file for a
/// warning.
pub(super) fn write(
    device: &mut Device,
    address: &Address,
    chunk: &[u8],
    path: impl Fn() -> String,
    now: Instant,
) -> Result<(), Refusal> {
    let (values, target) = (value::split(chunk), &address.target);
    match address.file.store {
        Store::Register(parse) => {
            let first = &device.display.chain()[target.chips.start];
            let Some(register) =
                values.iter().try_fold(None, |_, text| parse(text, first).map(Some))?
            else {
                return Ok(());
            };
            let chips = match register {
                Register::Digit(..) => target.chips.start..target.chips.start + 1,
                _ => target.chips.clone(),
            };
            if let Register::ScanLimit(..LOWEST_SAFE_SCAN_LIMIT) = register {
                let warning = "scanning three digits or fewer draws more current than the digit drivers \
                               can bear, unless the resistor RSET was chosen for it";
                device.journal.warn(&format!("{}: {warning}", path()), now);
            }
            device.display.write_register(chips, register);
        }
        Store::Setting(setting) if !values.is_empty() => {
            let area = device.display.area(target.area);
            let mut settings = area.settings().clone();
            values.iter().try_for_each(|text| (setting.parse)(text, &area.fit(), &mut settings))?;
            device.display.configure(target.area, settings, now);
        }
        _ => return Ok(()),
    }
    device.commit(now)
}
