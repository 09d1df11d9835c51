//! Who waits in `poll` for which file to change.

use std::collections::BTreeMap;

use crate::device::Device;
use crate::fs::file_kind::ChangeCount;
use crate::fs::tree::node::Address;

/// Tells the kernel to poll a file again.
pub type Waker = Box<dyn FnOnce() + Send>;

struct Waiting {
    version: ChangeCount,
    /// The version when the waiting began.
    seen: u64,
    by_handle: BTreeMap<u64, Waker>,
}

/// By the name of the file, and its area.
#[derive(Default)]
pub struct Pollers(BTreeMap<(&'static str, usize), Waiting>);

impl Pollers {
    /// `waker` is called once, when the file at `address` next changes.
    pub fn add(&mut self, device: &Device, address: &Address, id: u64, waker: Waker) {
        let (Some(version), area) = (address.file.version, address.target.slot.area) else {
            return;
        };
        let waiting = self.0.entry((address.file.name, area)).or_insert_with(|| Waiting {
            version,
            seen: version(device, area),
            by_handle: BTreeMap::new(),
        });
        waiting.by_handle.insert(id, waker);
    }

    pub fn remove(&mut self, id: u64) {
        self.0.values_mut().for_each(|waiting| drop(waiting.by_handle.remove(&id)));
    }

    /// Wakes those whose file has changed.
    pub fn wake(&mut self, device: &Device) {
        self.0.retain(|&(_, area), waiting| {
            let unchanged = (waiting.version)(device, area) == waiting.seen;
            if !unchanged {
                std::mem::take(&mut waiting.by_handle).into_values().for_each(|wake| wake());
            }
            unchanged
        });
    }
}
