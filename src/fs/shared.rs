//! The files as two threads share them: one serves requests, and one keeps time.

use std::time::Instant;

use parking_lot::{FairMutex, FairMutexGuard, MappedFairMutexGuard};

use super::files::Files;
use super::{Device, Tree};

struct State {
    files: Files,
    /// When the timekeeper will next come by unasked.
    next_tick: Option<Instant>,
    served: u64,
}

/// One lock around everything, bus included, so that no reader or writer sees half an update.
pub struct Shared {
    /// Fair, because on a slow bus the next scroll step is always due, and would starve writers.
    state: FairMutex<State>,
    wake_timekeeper: Box<dyn Fn() + Send + Sync>,
}

impl Shared {
    /// `wake_timekeeper` is called when a request has made [`Self::tick`] due sooner than it said.
    pub fn new(
        tree: Tree,
        device: Device,
        wake_timekeeper: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let state =
            FairMutex::new(State { files: Files::new(tree, device), next_tick: None, served: 0 });
        Self { state, wake_timekeeper: Box::new(wake_timekeeper) }
    }

    pub(super) fn serve<T>(&self, request: impl FnOnce(&mut Files, Instant) -> T) -> T {
        let mut state = self.state.lock();
        state.served += 1;
        let outcome = request(&mut state.files, Instant::now());
        if let Some(due) =
            state.files.due().filter(|&due| state.next_tick.is_none_or(|tick| due < tick))
        {
            state.next_tick = Some(due);
            (self.wake_timekeeper)();
        }
        outcome
    }

    /// Does what is due, and says when to come again.
    pub fn tick(&self) -> Option<Instant> {
        let mut state = self.state.lock();
        state.files.tick(Instant::now());
        state.next_tick = state.files.due();
        state.next_tick
    }

    /// How many requests there have been.
    pub fn served(&self) -> u64 {
        self.state.lock().served
    }

    /// The device. No request is served while this is held.
    pub fn device(&self) -> MappedFairMutexGuard<'_, Device> {
        FairMutexGuard::map(self.state.lock(), |state| &mut state.files.device)
    }
}
