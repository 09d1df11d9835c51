//! The limits on the memory that open files hold between requests.
//!
//! Over a limit, the handles that have been idle longest lose what they hold. Refusing the newest
//! instead would let one careless program lock all others out.

use std::collections::BTreeMap;

use crate::refusal::Refusal;

/// What shares a limit. Readers have one of their own, so that no reader makes a writer lose data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pool {
    Snapshots,
    /// Unfinished lines and pictures.
    Writes,
    /// Unfinished image files.
    Images,
}

impl Pool {
    const ALL: [Self; 3] = [Self::Snapshots, Self::Writes, Self::Images];

    fn limit(self) -> usize {
        match self {
            Self::Snapshots | Self::Writes => 16 << 20,
            Self::Images => 80 << 20,
        }
    }

    fn refusal(self) -> Refusal {
        let mebibytes = self.limit() >> 20;
        let things = match self {
            Self::Snapshots => "reads",
            Self::Writes => "lines and pictures",
            Self::Images => "images",
        };
        let cause = format!(
            "open files held more than {mebibytes} MiB of unfinished {things}, \
             and this was idle longest; start again"
        );
        Refusal::new(libc::ENOBUFS, cause)
    }
}

/// The memory that one handle holds in one pool.
#[derive(Clone, Copy, Default)]
pub struct Holding {
    /// Names the memory. A block that several handles hold counts once.
    pub block: u64,
    pub bytes: usize,
}

/// A handle that has to let go of what it holds in a pool.
pub struct Eviction {
    pub handle: u64,
    pub pool: Pool,
    /// What it is told when it needs that again.
    pub refusal: Refusal,
}

struct Holder {
    /// When it was last used, counted in uses of the pool.
    last_use: u64,
    block: u64,
}

struct SharedBlock {
    bytes: usize,
    holders: usize,
}

/// Who holds what in one pool.
#[derive(Default)]
struct Ledger {
    by_handle: BTreeMap<u64, Holder>,
    /// The same handles, keyed by their `last_use`. The first has been idle longest.
    by_use: BTreeMap<u64, u64>,
    blocks: BTreeMap<u64, SharedBlock>,
    uses: u64,
    /// The bytes of all blocks.
    held: usize,
}

impl Ledger {
    fn add(&mut self, handle: u64, Holding { block, bytes }: Holding) {
        self.uses += 1;
        self.by_handle.insert(handle, Holder { last_use: self.uses, block });
        self.by_use.insert(self.uses, handle);
        let shared = self.blocks.entry(block).or_insert(SharedBlock { bytes, holders: 0 });
        if shared.holders == 0 {
            self.held += bytes;
        }
        shared.holders += 1;
    }

    fn remove(&mut self, handle: u64) {
        let Some(holder) = self.by_handle.remove(&handle) else { return };
        self.by_use.remove(&holder.last_use);
        let Some(shared) = self.blocks.get_mut(&holder.block) else { return };
        shared.holders -= 1;
        if shared.holders == 0 {
            self.held -= shared.bytes;
            self.blocks.remove(&holder.block);
        }
    }
}

#[derive(Default)]
pub struct MemoryBudget {
    /// One for each pool.
    ledgers: [Ledger; Pool::ALL.len()],
}

impl MemoryBudget {
    /// Notes that `handle` has just been used, and what it now holds in `pool`.
    pub fn note(&mut self, pool: Pool, handle: u64, holding: Holding) {
        let ledger = &mut self.ledgers[pool as usize];
        ledger.remove(handle);
        if holding.bytes > 0 {
            // One reader of a huge queue must not cost everyone else what they hold. So no block
            // counts for more than two fifths of the limit.
            let bytes = holding.bytes.min(pool.limit() * 2 / 5);
            ledger.add(handle, Holding { bytes, ..holding });
        }
    }

    pub fn forget(&mut self, handle: u64) {
        for ledger in &mut self.ledgers {
            ledger.remove(handle);
        }
    }

    /// The next handle that has to let go, for as long as a limit is passed.
    pub fn evict(&mut self) -> Option<Eviction> {
        for pool in Pool::ALL {
            let ledger = &mut self.ledgers[pool as usize];
            if ledger.held > pool.limit() {
                let (_, &handle) = ledger.by_use.first_key_value()?;
                ledger.remove(handle);
                return Some(Eviction { handle, pool, refusal: pool.refusal() });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evicted(budget: &mut MemoryBudget) -> Vec<u64> {
        std::iter::from_fn(|| budget.evict()).map(|eviction| eviction.handle).collect()
    }

    #[test]
    fn the_longest_idle_goes_first_and_giants_evict_nobody_until_there_are_three() {
        let mut budget = MemoryBudget::default();
        for (id, bytes) in [(1, 8), (2, 8), (3, 50 << 20), (4, 50 << 20), (1, 16)] {
            budget.note(Pool::Snapshots, id, Holding { block: id, bytes });
        }
        assert!(evicted(&mut budget).is_empty());
        budget.note(Pool::Snapshots, 5, Holding { block: 5, bytes: 50 << 20 });
        assert_eq!(evicted(&mut budget), [2, 3]);
    }

    #[test]
    fn a_block_that_is_shared_counts_once() {
        let mut budget = MemoryBudget::default();
        for id in 0..100 {
            budget.note(Pool::Snapshots, id, Holding { block: 7, bytes: 6 << 20 });
        }
        assert!(evicted(&mut budget).is_empty());
        for id in 0..100 {
            budget.forget(id);
        }
        assert_eq!(budget.ledgers[Pool::Snapshots as usize].held, 0);
    }
}
