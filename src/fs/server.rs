//! The files as threads share them. One thread serves requests. Another, the timekeeper, moves
//! what is due and works a slow bus. A third comes and goes with images to decode.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use parking_lot::FairMutex;

use super::handover::gate::Gate;
use super::requests::Files;
use super::requests::writes::{Answer, WaitingWriter};
use super::tree::Tree;
use super::writing::decoder::{Decoder, Upload};
use crate::device::{Device, Shared};

/// Sends a writer its reply.
type SendReply = Box<dyn FnOnce(Result<(), i32>) + Send>;

/// A reply that waits for the bus.
struct HeldReply {
    /// The number of the update that has to be sent first.
    update: u64,
    writer: WaitingWriter,
    send: SendReply,
}

/// All that is under the server's lock.
struct Locked {
    files: Files,
    /// In the order of their updates.
    held_replies: Vec<HeldReply>,
    /// When the timekeeper will next come by without being woken.
    next_tick: Option<Instant>,
    served: u64,
}

impl Locked {
    /// How many of the held replies can be sent.
    fn count_ready_replies(&self, device: &Device) -> usize {
        self.held_replies.partition_point(|reply| device.link.has_finished(reply.update))
    }

    fn send_ready_replies(&mut self, device: &mut Device, now: Instant) {
        let count = self.count_ready_replies(device);
        for HeldReply { writer, send, .. } in self.held_replies.drain(..count) {
            send(self.files.bus_outcome(device, &writer, now));
        }
    }

    /// When the timekeeper next has work.
    fn due(&self, device: &Device, now: Instant) -> Option<Instant> {
        if self.count_ready_replies(device) > 0 || device.link.has_burst() {
            return Some(now);
        }
        self.files.due(device)
    }
}

/// The files of a device. Their lock is always taken before the device's.
pub struct Server {
    locked: FairMutex<Locked>,
    device: Arc<Shared>,
    decoder: Decoder,
    /// Stops the reading of requests.
    pub gate: Gate,
    wake_timekeeper: Box<dyn Fn() + Send + Sync>,
}

impl Server {
    /// `wake_timekeeper` is called when a request has made [`Self::tick`] due sooner than it said.
    /// Open files get the ids after `last_handle`.
    pub fn new(
        tree: Tree,
        device: Arc<Shared>,
        last_handle: u64,
        wake_timekeeper: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let files = Files::new(tree, SystemTime::now(), last_handle);
        let locked = Locked { files, held_replies: Vec::new(), next_tick: None, served: 0 };
        Self {
            locked: FairMutex::new(locked),
            device,
            decoder: Decoder::default(),
            gate: Gate::default(),
            wake_timekeeper: Box::new(wake_timekeeper),
        }
    }

    fn with_locks<T>(&self, request: impl FnOnce(&mut Locked, &mut Device, Instant) -> T) -> T {
        let mut locked = self.locked.lock();
        let mut device = self.device.lock();
        locked.served += 1;
        let now = Instant::now();
        let outcome = request(&mut locked, &mut device, now);

        if let Some(due) = locked.due(&device, now) {
            let would_oversleep = locked.next_tick.is_none_or(|tick| tick > due);
            if would_oversleep {
                locked.next_tick = Some(due);
                (self.wake_timekeeper)();
            }
        }
        outcome
    }

    /// Serves a request that is answered at once.
    pub fn serve<T>(&self, request: impl FnOnce(&mut Files, &mut Device, Instant) -> T) -> T {
        self.with_locks(|locked, device, now| request(&mut locked.files, device, now))
    }

    /// Serves a request whose reply may have to wait for the decoder or for a slow bus.
    pub fn serve_write(
        self: &Arc<Self>,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> Result<Answer, i32>,
        send: impl FnOnce(Result<(), i32>) + Send + 'static,
    ) {
        /// What is done once the locks are free again.
        enum Next<F> {
            Reply(Result<(), i32>, F),
            Decode(Upload, WaitingWriter, F),
            Wait,
        }
        let next =
            self.with_locks(|locked, device, now| match request(&mut locked.files, device, now) {
                Err(errno) => Next::Reply(Err(errno), send),
                Ok(Answer::Now) => Next::Reply(Ok(()), send),
                Ok(Answer::AfterDecoding(upload, writer)) => Next::Decode(upload, writer, send),
                Ok(Answer::AfterUpdate(update, writer)) => {
                    locked.held_replies.push(HeldReply { update, writer, send: Box::new(send) });
                    Next::Wait
                }
            });
        match next {
            Next::Reply(outcome, send) => send(outcome),
            Next::Decode(upload, writer, send) => self.decode(upload, writer, Box::new(send)),
            Next::Wait => {}
        }
    }

    fn decode(self: &Arc<Self>, upload: Upload, writer: WaitingWriter, send: SendReply) {
        let server = self.clone();
        let on_done = move |decoded| {
            server.serve_write(
                |files, device, now| files.show_image(device, writer, decoded, now),
                send,
            );
        };
        self.decoder.submit(upload, Box::new(on_done));
    }

    /// The timekeeper's work. Does what is due, and says when to come again.
    pub fn tick(&self) -> Option<Instant> {
        let mut locked = self.locked.lock();
        let mut device = self.device.lock();
        let mut now = Instant::now();
        locked.files.tick(&mut device, now);
        if let Some(mut burst) = device.link.take_burst() {
            // Requests go on while a slow bus is at work.
            drop(device);
            drop(locked);
            let outcome = burst.send();
            locked = self.locked.lock();
            device = self.device.lock();
            now = Instant::now();
            device.link.finish_burst(burst, outcome, now);
            locked.files.wake_pollers(&mut device, now);
        }
        locked.send_ready_replies(&mut device, now);
        locked.next_tick = locked.due(&device, now);
        locked.next_tick
    }

    /// How many requests there have been.
    pub fn served(&self) -> u64 {
        self.locked.lock().served
    }

    /// Whether every request that has been read has had its reply.
    pub fn owes_no_reply(&self) -> bool {
        self.decoder.is_idle() && self.locked.lock().held_replies.is_empty()
    }
}
