//! What is known of the client on one connection.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use tokio::time::Instant;

/// How long a client has for showing the token, when others wait for its place.
const TIME_FOR_TOKEN: Duration = Duration::from_secs(1);

/// How long one that has shown it may then be idle. Few clients use a connection again after that.
const LONG_IDLE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The head of a request is coming.
    Head,
    Serving,
    /// It gets events, and will send nothing more.
    Watching,
    Idle,
}

struct State {
    arrived: Instant,
    has_token: bool,
    phase: Phase,
    phase_began: Instant,
}

/// Its clones are the same visit.
#[derive(Clone)]
pub struct Visit(Arc<Mutex<State>>);

impl Visit {
    pub fn new() -> Self {
        let now = Instant::now();
        let state = State { arrived: now, has_token: false, phase: Phase::Head, phase_began: now };
        Self(Arc::new(Mutex::new(state)))
    }

    pub fn phase(&self) -> Phase {
        self.0.lock().phase
    }

    pub fn enter(&self, phase: Phase) {
        let mut state = self.0.lock();
        (state.phase, state.phase_began) = (phase, Instant::now());
    }

    /// Takes note that it has shown the token.
    pub fn trust(&self) {
        self.0.lock().has_token = true;
    }

    /// Whether it has had time to show the token, and has not.
    pub fn is_a_stranger(&self) -> bool {
        let state = self.0.lock();
        !state.has_token && state.arrived.elapsed() > TIME_FOR_TOKEN
    }

    pub fn is_long_idle(&self) -> bool {
        let state = self.0.lock();
        state.phase == Phase::Idle && state.phase_began.elapsed() > LONG_IDLE
    }
}
