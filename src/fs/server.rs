//! The files as two threads share them: one serves requests, and one keeps time and works a slow
//! bus.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use parking_lot::FairMutex;

use super::Tree;
use super::handover::gate::Gate;
use super::requests::{Files, Later, WaitingWriter};
use super::writing::decoder::{Decoder, Upload};
use crate::device::{Device, Shared};

type Reply = Box<dyn FnOnce(Result<(), i32>) + Send>;

struct State {
    files: Files,
    /// Replies that wait for the bus, each with the number of its update.
    waiting: Vec<(u64, WaitingWriter, Reply)>,
    /// When the timekeeper will next come by unasked.
    next_tick: Option<Instant>,
    served: u64,
}

impl State {
    fn due(&self, device: &Device, now: Instant) -> Option<Instant> {
        let has_reply =
            self.waiting.first().is_some_and(|(number, ..)| device.link.has_finished(*number));
        if has_reply || device.link.has_burst() { Some(now) } else { self.files.due(device) }
    }

    fn answer_finished(&mut self, device: &mut Device, now: Instant) {
        let count = self.waiting.partition_point(|(number, ..)| device.link.has_finished(*number));
        for (_, writer, reply) in self.waiting.drain(..count) {
            reply(self.files.bus_outcome(device, &writer, now));
        }
    }
}

/// The open files of a device. Their lock is always taken before the device's.
pub struct Server {
    state: FairMutex<State>,
    device: Arc<Shared>,
    decoder: Decoder,
    /// Stops the reading of requests.
    pub gate: Gate,
    wake_timekeeper: Box<dyn Fn() + Send + Sync>,
}

impl Server {
    /// `wake_timekeeper` is called when a request has made [`Self::tick`] due sooner than it said.
    /// Files are numbered from `first_handle` on.
    pub fn new(
        tree: Tree,
        device: Arc<Shared>,
        first_handle: u64,
        wake_timekeeper: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let files = Files::new(tree, SystemTime::now(), first_handle);
        let state =
            FairMutex::new(State { files, waiting: Vec::new(), next_tick: None, served: 0 });
        Self {
            state,
            device,
            decoder: Decoder::default(),
            gate: Gate::default(),
            wake_timekeeper: Box::new(wake_timekeeper),
        }
    }

    fn locked<T>(&self, request: impl FnOnce(&mut State, &mut Device, Instant) -> T) -> T {
        let (mut state, mut device) = (self.state.lock(), self.device.lock());
        state.served += 1;
        let now = Instant::now();
        let outcome = request(&mut state, &mut device, now);
        let due = state.due(&device, now);
        if due.is_some_and(|due| state.next_tick.is_none_or(|tick| due < tick)) {
            state.next_tick = due;
            (self.wake_timekeeper)();
        }
        outcome
    }

    pub fn serve<T>(&self, request: impl FnOnce(&mut Files, &mut Device, Instant) -> T) -> T {
        self.locked(|state, device, now| request(&mut state.files, device, now))
    }

    /// Serves a request whose `reply` may have to wait for the decoder or for a slow bus.
    pub fn serve_write(
        self: &Arc<Self>,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> Result<(), i32>,
        reply: impl FnOnce(Result<(), i32>) + Send + 'static,
    ) {
        let unanswered = self.locked(|state, device, now| {
            state.files.later = None;
            match (request(&mut state.files, device, now), state.files.later.take()) {
                (Ok(()), Some(Later::Bus(number, writer))) => {
                    state.waiting.push((number, writer, Box::new(reply)));
                    None
                }
                (outcome, later) => Some((outcome, later, reply)),
            }
        });
        match unanswered {
            Some((_, Some(Later::Decoder { upload, handle }), reply)) => {
                self.decode(upload, handle, Box::new(reply))
            }
            Some((outcome, _, reply)) => reply(outcome),
            None => {}
        }
    }

    fn decode(self: &Arc<Self>, upload: Upload, handle: u64, reply: Reply) {
        let server = self.clone();
        let writer = WaitingWriter { address: upload.address.clone(), handle };
        let show = move |image| {
            server.serve_write(
                |files, device, now| files.show_image(device, writer, image, now),
                reply,
            )
        };
        self.decoder.submit(upload, Box::new(show));
    }

    /// Does what is due, and says when to come again.
    pub fn tick(&self) -> Option<Instant> {
        let (mut state, mut device) = (self.state.lock(), self.device.lock());
        let mut now = Instant::now();
        state.files.tick(&mut device, now);
        if let Some(mut burst) = device.link.take_burst() {
            drop((device, state));
            let outcome = burst.send();
            (state, device) = (self.state.lock(), self.device.lock());
            now = Instant::now();
            device.link.finish_burst(burst, outcome, now);
            state.files.pollers.wake(&device);
        }
        state.answer_finished(&mut device, now);
        state.next_tick = state.due(&device, now);
        state.next_tick
    }

    /// How many requests there have been.
    pub fn served(&self) -> u64 {
        self.state.lock().served
    }

    /// Whether every request that has been read has had its reply.
    pub fn owes_no_reply(&self) -> bool {
        self.decoder.is_idle() && self.state.lock().waiting.is_empty()
    }
}
