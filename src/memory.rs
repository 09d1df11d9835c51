//! Asks whether there is memory before taking much of it. Rust ends a process whose allocation fails.

use std::hint::black_box;

use crate::refusal::Refusal;

/// What has to stay free for all the small allocations, which cannot be refused.
const SPARE_BYTES: usize = 4 << 20;

/// Whether the process could take `bytes` more, and still have some to spare.
pub fn has_room_for(bytes: usize) -> bool {
    // The block is never touched, so it costs no real memory.
    let mut block = Vec::<u8>::new();
    let has_room = block.try_reserve_exact(bytes.saturating_add(SPARE_BYTES)).is_ok();
    // Without this, the compiler may drop the allocation and assume that it succeeded.
    black_box(&block);
    has_room
}

/// The refusal of a picture for which there is no room.
pub fn lacking() -> Refusal {
    Refusal::new(libc::ENOMEM, "there is not enough memory for a picture of this size")
}
