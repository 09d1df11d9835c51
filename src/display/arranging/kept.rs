//! Keeps an arrangement from one turn to the next, since typesetting a long line is slow.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::arrangement::Arrangement;

/// The most memory that all kept arrangements may take. What does not fit is made for each turn.
const MAX_KEPT_BYTES: usize = 32 << 20;

/// The memory that the kept arrangements of a display take. Its clones share one count.
#[derive(Clone, Default)]
pub struct KeptBytes {
    count: Arc<AtomicUsize>,
}

/// An arrangement, counted in [`KeptBytes`] until it is dropped.
pub struct KeptArrangement {
    /// What the content said when it was arranged. A clock may say something else by now.
    pub message: Option<Arc<str>>,
    pub arrangement: Arc<Arrangement>,
    bytes: usize,
    total: KeptBytes,
}

impl KeptArrangement {
    /// `None` if `total` has no room for it.
    pub fn new(
        message: Option<Arc<str>>,
        arrangement: Arc<Arrangement>,
        total: &KeptBytes,
    ) -> Option<Self> {
        let bytes = arrangement.bytes();
        if total.count.load(Ordering::Relaxed) + bytes > MAX_KEPT_BYTES {
            return None;
        }
        total.count.fetch_add(bytes, Ordering::Relaxed);
        Some(Self { message, arrangement, bytes, total: total.clone() })
    }
}

impl Drop for KeptArrangement {
    fn drop(&mut self) {
        self.total.count.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bitmap::{Bitmap, Size};

    #[test]
    fn an_arrangement_that_does_not_fit_is_kept_once_another_has_gone() {
        let twenty_mib = Bitmap::new(20 << 20, 8);
        let window = Size { width: 8, height: 8 };
        let arrangement = Arc::new(Arrangement::top_left(twenty_mib.into(), window));
        let total = KeptBytes::default();
        let first = KeptArrangement::new(None, arrangement.clone(), &total);
        assert!(first.is_some());
        assert!(KeptArrangement::new(None, arrangement.clone(), &total).is_none());
        drop(first);
        assert!(KeptArrangement::new(None, arrangement, &total).is_some());
    }
}
