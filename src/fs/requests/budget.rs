//! The limits on the memory that open files hold between requests.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::refusal::Refusal;

/// What shares a limit. Readers have one of their own, so that they can cost a writer nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pool {
    Snapshots,
    /// Unfinished lines and pictures.
    Writes,
    /// Unfinished files for `image`.
    Images,
}

/// Each pool, with its limit and what it is for.
const POOLS: [(Pool, usize, &str); 3] = [
    (Pool::Snapshots, 16 << 20, "reads"),
    (Pool::Writes, 16 << 20, "lines and pictures"),
    (Pool::Images, 80 << 20, "images"),
];

/// Who holds what in one pool.
#[derive(Default)]
struct Ledger {
    /// For each handle, when it was last used and the block that it holds.
    by_handle: BTreeMap<u64, (u64, u64)>,
    by_use: BTreeMap<u64, u64>,
    /// For each block, its bytes and how many hold it.
    blocks: BTreeMap<u64, (usize, usize)>,
    uses: u64,
    held: usize,
}

impl Ledger {
    fn add(&mut self, id: u64, block: u64, bytes: usize) {
        self.uses += 1;
        self.by_handle.insert(id, (self.uses, block));
        self.by_use.insert(self.uses, id);
        let (_, holders) = self.blocks.entry(block).or_insert_with(|| {
            self.held += bytes;
            (bytes, 0)
        });
        *holders += 1;
    }

    fn remove(&mut self, id: u64) {
        let Some((used, block)) = self.by_handle.remove(&id) else { return };
        self.by_use.remove(&used);
        if let Entry::Occupied(mut block) = self.blocks.entry(block) {
            block.get_mut().1 -= 1;
            if block.get().1 == 0 {
                self.held -= block.remove().0;
            }
        }
    }
}

/// Over a limit, those who have been idle longest lose what they hold. Refusing the newest instead
/// would let one careless program lock all others out.
#[derive(Default)]
pub struct MemoryBudget([Ledger; POOLS.len()]);

impl MemoryBudget {
    /// Notes that a handle has just been used, and now holds a `block` of this many `bytes`. A block
    /// that several hold counts once.
    pub fn note(&mut self, pool: Pool, id: u64, (block, bytes): (u64, usize)) {
        let ledger = &mut self.0[pool as usize];
        ledger.remove(id);
        if bytes > 0 {
            // One reader of a huge queue must not cost everyone else what they hold.
            ledger.add(id, block, bytes.min(POOLS[pool as usize].1 * 2 / 5));
        }
    }

    pub fn forget(&mut self, id: u64) {
        self.0.iter_mut().for_each(|ledger| ledger.remove(id));
    }

    /// While a limit is passed, a handle that has to let go, of what, and what it is to be told.
    pub fn evict(&mut self) -> Option<(u64, Pool, Refusal)> {
        let (ledger, (pool, limit, purpose)) =
            self.0.iter_mut().zip(POOLS).find(|(ledger, (_, limit, _))| ledger.held > *limit)?;
        let (_, &id) = ledger.by_use.first_key_value()?;
        ledger.remove(id);
        let cause = format!(
            "open files held more than {} MiB of unfinished {purpose}, and this was idle longest; start again",
            limit >> 20
        );
        Some((id, pool, Refusal::new(libc::ENOBUFS, cause)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evicted(budget: &mut MemoryBudget) -> Vec<u64> {
        std::iter::from_fn(|| budget.evict()).map(|(id, ..)| id).collect()
    }

    #[test]
    fn the_longest_idle_goes_first_and_giants_evict_nobody_until_there_are_three() {
        let mut budget = MemoryBudget::default();
        for (id, bytes) in [(1, 8), (2, 8), (3, 50 << 20), (4, 50 << 20), (1, 16)] {
            budget.note(Pool::Snapshots, id, (id, bytes));
        }
        assert_eq!(evicted(&mut budget), []);
        budget.note(Pool::Snapshots, 5, (5, 50 << 20));
        assert_eq!(evicted(&mut budget), [2, 3]);
    }

    #[test]
    fn a_block_that_is_shared_counts_once() {
        let mut budget = MemoryBudget::default();
        (0..100).for_each(|id| budget.note(Pool::Snapshots, id, (7, 6 << 20)));
        assert_eq!(evicted(&mut budget), []);
        (0..100).for_each(|id| budget.forget(id));
        assert_eq!(budget.0[0].held, 0);
    }
}
