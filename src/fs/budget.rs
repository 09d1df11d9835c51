//! The limits on the memory that open files hold between requests.

use std::collections::BTreeMap;

use crate::refusal::Refusal;

/// Files that share a limit.
#[derive(Clone, Copy)]
pub(super) enum Pool {
    /// Snapshots, and unfinished lines and pictures.
    Others,
    /// Unfinished files for `image`.
    Images,
}

/// The limit of each pool, and what it is for.
const LIMITS: [(usize, &str); 2] = [(16 << 20, "reads and writes"), (80 << 20, "images")];

/// Who holds how much in one pool.
#[derive(Default)]
struct Ledger {
    /// For each handle, when it was last used and the bytes counted for it.
    by_handle: BTreeMap<u64, (u64, usize)>,
    by_use: BTreeMap<u64, u64>,
    uses: u64,
    held: usize,
}

impl Ledger {
    fn note(&mut self, id: u64, bytes: usize) {
        if let Some((used, old)) = self.by_handle.remove(&id) {
            self.by_use.remove(&used);
            self.held -= old;
        }
        if bytes > 0 {
            self.uses += 1;
            self.by_handle.insert(id, (self.uses, bytes));
            self.by_use.insert(self.uses, id);
            self.held += bytes;
        }
    }
}

/// Over a limit, those who have been idle longest lose what they hold. Refusing the newest instead
/// would let one careless program lock all others out.
#[derive(Default)]
pub(super) struct MemoryBudget([Ledger; LIMITS.len()]);

impl MemoryBudget {
    /// Notes that a handle has just been used, and now holds `bytes`.
    pub fn note(&mut self, pool: Pool, id: u64, bytes: usize) {
        // One reader of a huge queue or picture must not cost everyone else what they hold.
        self.0[pool as usize].note(id, bytes.min(LIMITS[pool as usize].0 / 2));
    }

    pub fn forget(&mut self, id: u64) {
        self.0.iter_mut().for_each(|ledger| ledger.note(id, 0));
    }

    /// While a limit is passed, a handle that has to let go, and what it is to be told.
    pub fn evict(&mut self) -> Option<(u64, Refusal)> {
        let (ledger, (limit, purpose)) =
            self.0.iter().zip(LIMITS).find(|(ledger, (limit, _))| ledger.held > *limit)?;
        let (_, &id) = ledger.by_use.first_key_value()?;
        self.forget(id);
        let cause = format!(
            "open files held more than {} MiB of unfinished {purpose}, and this was idle longest; start again",
            limit >> 20
        );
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
            budget.note(Pool::Others, id, bytes);
        }
        assert_eq!(budget.evict(), None);
        budget.note(Pool::Others, 4, 50 << 20);
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| budget.evict()).map(|(id, _)| id)), [2, 3]);
    }
}
