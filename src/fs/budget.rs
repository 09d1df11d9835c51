//! The limit on the memory that open files hold between requests.

use std::collections::BTreeMap;

use crate::refusal::Refusal;

/// The most that open files may hold together, in snapshots and unfinished lines and pictures.
const MAX_HELD: usize = 16 << 20;

/// Who holds how much. Over the limit, those who have been idle longest lose what they hold.
/// Refusing the newest instead would let one careless program lock all others out.
#[derive(Default)]
pub(super) struct MemoryBudget {
    /// For each handle, when it was last used and the bytes counted for it.
    by_handle: BTreeMap<u64, (u64, usize)>,
    by_use: BTreeMap<u64, u64>,
    uses: u64,
    held: usize,
}

impl MemoryBudget {
    /// Notes that a handle has just been used, and now holds `bytes`.
    pub fn note(&mut self, id: u64, bytes: usize) {
        if let Some((used, old)) = self.by_handle.remove(&id) {
            self.by_use.remove(&used);
            self.held -= old;
        }
        if bytes > 0 {
            // One reader of a huge queue or picture must not cost everyone else their line.
            let bytes = bytes.min(MAX_HELD / 2);
            self.uses += 1;
            self.by_handle.insert(id, (self.uses, bytes));
            self.by_use.insert(self.uses, id);
            self.held += bytes;
        }
    }

    /// While the limit is passed, a handle that has to let go, and what it is to be told.
    pub fn evict(&mut self) -> Option<(u64, Refusal)> {
        let (_, &id) = self.by_use.first_key_value().filter(|_| self.held > MAX_HELD)?;
        self.note(id, 0);
        let cause = "open files held more than 16 MiB of unfinished reads and writes, and this was \
                     idle longest; start the line, picture or read again";
        Some((id, Refusal::new(libc::ENOBUFS, cause)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_idle_goes_first_and_one_giant_evicts_nobody() {
        let mut budget = MemoryBudget::default();
        for (id, bytes) in [(1, 8), (2, 8), (3, 50 << 20), (1, 16)] {
            budget.note(id, bytes);
        }
        assert_eq!(budget.evict(), None);
        budget.note(4, 50 << 20);
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| budget.evict()).map(|(id, _)| id)), [2, 3]);
    }
}
