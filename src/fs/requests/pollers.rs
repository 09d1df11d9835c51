//! Who waits in `poll` for which file to change.

use std::collections::BTreeMap;

use crate::device::Device;
use crate::display::SlotId;
use crate::fs::file_kind::ChangeCount;
use crate::fs::tree::node::Address;

/// Tells the kernel to poll a file again.
pub type Waker = Box<dyn FnOnce() + Send>;

/// One file, with all who wait for it.
struct PolledFile {
    name: &'static str,
    slot: SlotId,
    change_count: ChangeCount,
    /// What that count was when the waiting began.
    seen: u64,
    /// By the id of the handle.
    wakers: BTreeMap<u64, Waker>,
}

#[derive(Default)]
pub struct Pollers {
    files: Vec<PolledFile>,
}

impl Pollers {
    /// `waker` is called once, when the file at `address` next changes.
    pub fn add(&mut self, device: &Device, address: &Address, handle: u64, waker: Waker) {
        let Some(change_count) = address.file.change_count else { return };
        let name = address.file.name;
        let slot = address.target.slot;
        let polled = self.files.iter_mut().find(|file| file.name == name && file.slot == slot);
        if let Some(file) = polled {
            file.wakers.insert(handle, waker);
            return;
        }
        let seen = change_count(device, slot);
        let wakers = BTreeMap::from([(handle, waker)]);
        self.files.push(PolledFile { name, slot, change_count, seen, wakers });
    }

    pub fn remove(&mut self, handle: u64) {
        for file in &mut self.files {
            file.wakers.remove(&handle);
        }
        self.files.retain(|file| !file.wakers.is_empty());
    }

    /// Wakes those whose file has changed.
    pub fn wake(&mut self, device: &Device) {
        for file in &mut self.files {
            if (file.change_count)(device, file.slot) != file.seen {
                for wake in std::mem::take(&mut file.wakers).into_values() {
                    wake();
                }
            }
        }
        self.files.retain(|file| !file.wakers.is_empty());
    }
}
