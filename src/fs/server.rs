//! The files as two threads share them: one serves requests, and one keeps time.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use parking_lot::FairMutex;

use super::Tree;
use super::decoder::Decoder;
use super::files::Files;
use crate::device::{Device, Shared};

struct State {
    files: Files,
    /// When the timekeeper will next come by unasked.
    next_tick: Option<Instant>,
    served: u64,
}

/// The open files of a device. Their lock is always taken before the device's.
pub struct Server {
    state: FairMutex<State>,
    device: Arc<Shared>,
    decoder: Decoder,
    wake_timekeeper: Box<dyn Fn() + Send + Sync>,
}

impl Server {
    /// `wake_timekeeper` is called when a request has made [`Self::tick`] due sooner than it said.
    pub fn new(
        tree: Tree,
        device: Arc<Shared>,
        wake_timekeeper: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let state = FairMutex::new(State {
            files: Files::new(tree, SystemTime::now()),
            next_tick: None,
            served: 0,
        });
        Self {
            state,
            device,
            decoder: Decoder::default(),
            wake_timekeeper: Box::new(wake_timekeeper),
        }
    }

    pub(super) fn serve<T>(
        &self,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> T,
    ) -> T {
        let (mut state, mut device) = (self.state.lock(), self.device.lock());
        state.served += 1;
        let outcome = request(&mut state.files, &mut device, Instant::now());
        let due = state.files.due(&device);
        if due.is_some_and(|due| state.next_tick.is_none_or(|tick| due < tick)) {
            state.next_tick = due;
            (self.wake_timekeeper)();
        }
        outcome
    }

    /// Serves a request that may complete an image, in which case `reply` waits for the decoder.
    pub(super) fn serve_write(
        self: &Arc<Self>,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> Result<(), i32>,
        reply: impl FnOnce(Result<(), i32>) + Send + 'static,
    ) {
        let (outcome, upload) =
            self.serve(|files, device, now| (request(files, device, now), files.upload.take()));
        let Some(upload) = upload else { return reply(outcome) };
        let (server, address) = (self.clone(), upload.address.clone());
        let show = move |image| {
            reply(server.serve(|files, device, now| files.show_image(device, &address, image, now)))
        };
        self.decoder.submit(upload, Box::new(show));
    }

    /// Does what is due, and says when to come again.
    pub fn tick(&self) -> Option<Instant> {
        let (mut state, mut device) = (self.state.lock(), self.device.lock());
        state.files.tick(&mut device, Instant::now());
        state.next_tick = state.files.due(&device);
        state.next_tick
    }

    /// How many requests there have been.
    pub fn served(&self) -> u64 {
        self.state.lock().served
    }
}
