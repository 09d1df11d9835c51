//! A value whose changes are counted, so that `poll` can tell that there was one.

#[derive(Clone, Default)]
pub struct Counted<T> {
    value: T,
    changes: u64,
}

impl<T: PartialEq> Counted<T> {
    /// True if that is another value.
    pub fn set(&mut self, value: T) -> bool {
        let is_other = self.value != value;
        self.value = value;
        self.changes += u64::from(is_other);
        is_other
    }

    pub fn changes(&self) -> u64 {
        self.changes
    }
}
