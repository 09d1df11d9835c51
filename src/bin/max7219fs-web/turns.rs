//! Lets the requests that change one directory wait for each other without taking a thread each.
//! Otherwise those behind a slow picture would leave none for other directories.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use max7219fs::client::FilePath;
use tokio::sync::{Mutex, OwnedMutexGuard};

#[derive(Default)]
pub struct Turns {
    /// A lock for each directory that a request has or waits for, by its path.
    locks: parking_lot::Mutex<HashMap<String, Weak<Mutex<()>>>>,
}

impl Turns {
    /// The turn lasts until what this returns is dropped.
    pub async fn wait_for(&self, directory: &FilePath) -> OwnedMutexGuard<()> {
        self.lock_of(directory).lock_owned().await
    }

    fn lock_of(&self, directory: &FilePath) -> Arc<Mutex<()>> {
        let mut locks = self.locks.lock();
        locks.retain(|_, lock| lock.strong_count() > 0);
        if let Some(lock) = locks.get(&directory.text()).and_then(Weak::upgrade) {
            return lock;
        }
        let lock = Arc::default();
        locks.insert(directory.text(), Arc::downgrade(&lock));
        lock
    }
}
