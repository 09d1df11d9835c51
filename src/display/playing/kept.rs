//! Keeps an arrangement from one turn to the next, since typesetting a long line is slow.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::display::arranging::arrangement::Arrangement;

/// The most memory that all kept arrangements may take. What does not fit is made for each turn.
const MAX_KEPT_BYTES: usize = 32 << 20;

/// Room for one arrangement.
#[derive(Default)]
pub struct Kept {
    /// With what the content said when it was arranged. A clock may say something else by now.
    last: RefCell<Option<(Box<str>, Arc<Arrangement>)>>,
    /// The memory that it and all of its siblings take.
    total_bytes: Arc<AtomicUsize>,
}

impl Kept {
    /// An empty one that counts towards the same limit.
    pub fn sibling(&self) -> Self {
        Self { last: RefCell::default(), total_bytes: self.total_bytes.clone() }
    }

    /// The arrangement that is kept for `message`, or else a new one from `arrange`.
    pub fn get_or(&self, message: &str, arrange: impl Fn() -> Arrangement) -> Arc<Arrangement> {
        if let Some((_, kept)) = self.last.borrow().as_ref().filter(|(said, _)| **said == *message)
        {
            return kept.clone();
        }
        self.forget();
        let arrangement = Arc::new(arrange());
        if self.total_bytes.load(Ordering::Relaxed) + arrangement.bytes() <= MAX_KEPT_BYTES {
            self.total_bytes.fetch_add(arrangement.bytes(), Ordering::Relaxed);
            self.last.replace(Some((message.into(), arrangement.clone())));
        }
        arrangement
    }

    pub fn forget(&self) {
        if let Some((_, arrangement)) = self.last.take() {
            self.total_bytes.fetch_sub(arrangement.bytes(), Ordering::Relaxed);
        }
    }
}

impl Drop for Kept {
    fn drop(&mut self) {
        self.forget();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bitmap::{Bitmap, Size};

    #[test]
    fn an_arrangement_that_does_not_fit_is_kept_once_another_has_gone() {
        let window = Size { width: 8, height: 8 };
        let twenty_mib = || Arrangement::top_left(Bitmap::new(20 << 20, 8).into(), window);
        let keeps = |it: &Kept| Arc::ptr_eq(&it.get_or("", twenty_mib), &it.get_or("", twenty_mib));
        let first = Kept::default();
        let second = first.sibling();
        assert!(keeps(&first));
        assert!(!keeps(&second));
        drop(first);
        assert!(keeps(&second));
    }
}
