//! Receives what is to be written to a file, within limits on its size and on how long that takes.
//!
//! Nothing is written before all of it has come, so a client that gives up changes nothing.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::http::{HeaderMap, StatusCode, header};
use futures_util::{Stream, StreamExt};
use rustix::fs::MemfdFlags;
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio::time::{Instant, timeout_at};

use crate::failure::Failure;

/// The daemon takes no larger file, and no longer line.
pub const MAX_VALUE_BYTES: usize = 16 << 20;
const MAX_LINE_BYTES: usize = 16 << 10;

/// A form has room for an image and an icon, and for its other fields.
pub const MAX_FORM_BYTES: usize = 2 * MAX_VALUE_BYTES + (1 << 20);

/// A request with more than this is a large upload. It is also the most that goes into one `write`,
/// which the kernel then passes on in one piece.
const SMALL_BYTES: usize = 60_000;

/// How long a client may pause in a body.
const PAUSE_TIME: Duration = Duration::from_secs(10);

/// How long a whole body may take, its wait for other uploads included.
const BODY_TIME: Duration = Duration::from_secs(120);

/// Lets large uploads take turns, so that only one at a time is held in memory.
#[derive(Clone, Default)]
pub struct LargeUploads {
    turn: Arc<Mutex<()>>,
}

/// What is to be written to one file.
pub struct Value {
    /// All of a small value, or the beginning of a large one.
    beginning: Vec<u8>,
    /// The rest is kept in a file in memory. Unlike the heap, that goes back to the system for sure.
    rest: Option<File>,
    length: usize,
    /// The bytes since the last line end.
    line_length: usize,
}

impl Value {
    /// The pieces in which it is written.
    pub fn pieces(&self) -> impl Iterator<Item = Result<Cow<'_, [u8]>, Failure>> {
        let rest_length = self.length - self.beginning.len();
        let later = (0..rest_length).step_by(SMALL_BYTES).map(move |offset| {
            let mut piece = vec![0; SMALL_BYTES.min(rest_length - offset)];
            if let Some(rest) = &self.rest {
                rest.read_exact_at(&mut piece, offset as u64).map_err(no_memory)?;
            }
            Ok(Cow::Owned(piece))
        });
        std::iter::once(Ok(Cow::Borrowed(self.beginning.as_slice()))).chain(later)
    }

    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = SMALL_BYTES - self.beginning.len();
        let (fitting, beyond) = bytes.split_at(room.min(bytes.len()));
        self.beginning.extend_from_slice(fitting);
        if !beyond.is_empty() {
            let rest = match &mut self.rest {
                Some(rest) => rest,
                None => self
                    .rest
                    .insert(rustix::fs::memfd_create("upload", MemfdFlags::CLOEXEC)?.into()),
            };
            rest.write_all(beyond)?;
        }
        self.length += bytes.len();
        self.line_length = match bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
            Some(end) => bytes.len() - end - 1,
            None => self.line_length + bytes.len(),
        };
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Makes it ready for the file `name`, once all of it has come.
    pub fn finish(mut self, name: &str) -> Result<Self, Failure> {
        if self.is_picture(name) {
            if self.is_empty() {
                let sentence =
                    format!("{name}: the picture is empty; to clear it, write an empty text");
                return Err(Failure::bad_request(sentence));
            }
        } else if self.is_empty() || self.line_length > 0 {
            // The daemon acts on a line when it ends. So an empty value clears only with this.
            self.push(b"\n").map_err(no_memory)?;
        }
        Ok(self)
    }

    /// Whether it is a picture, if it is for the file `name`.
    pub fn is_picture(&self, name: &str) -> bool {
        match name {
            "image" | "matrix.pbm" => true,
            // `icon` takes a line or a picture. A picture soon has a zero byte, and UTF-8 has none.
            "icon" => self.beginning.contains(&0),
            _ => false,
        }
    }
}

/// Receives the values of one request.
pub struct Receiver {
    large_uploads: LargeUploads,
    /// It is held until the request has been carried out.
    turn: Option<OwnedMutexGuard<()>>,
    received: usize,
    deadline: Instant,
}

impl Receiver {
    /// Refuses a request whose `headers` announce more than `most_bytes`.
    pub fn new(
        large_uploads: &LargeUploads,
        headers: &HeaderMap,
        most_bytes: usize,
    ) -> Result<Self, Failure> {
        let announced = headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok());
        let announced_bytes: u64 = announced.unwrap_or_default().parse().unwrap_or(0);
        if announced_bytes > most_bytes as u64 {
            return Err(past_limit(most_bytes));
        }
        Ok(Self {
            large_uploads: large_uploads.clone(),
            turn: None,
            received: 0,
            deadline: Instant::now() + BODY_TIME,
        })
    }

    /// Waits for `step` of the client's, but not for ever.
    pub async fn wait_for<T>(&self, step: impl Future<Output = T>) -> Result<T, Failure> {
        let deadline = self.deadline.min(Instant::now() + PAUSE_TIME);
        timeout_at(deadline, step)
            .await
            .map_err(|_| Failure::new(StatusCode::REQUEST_TIMEOUT, "the request came too slowly"))
    }

    /// The next of `chunks`. Once the request has grown large, this waits for its turn.
    async fn next_chunk(
        &mut self,
        chunks: &mut (impl Stream<Item = Result<Bytes, Failure>> + Unpin),
    ) -> Result<Option<Bytes>, Failure> {
        let Some(chunk) = self.wait_for(chunks.next()).await? else { return Ok(None) };
        let chunk = chunk?;
        self.received += chunk.len();
        if self.received > SMALL_BYTES && self.turn.is_none() {
            let turn =
                timeout_at(self.deadline, self.large_uploads.turn.clone().lock_owned()).await;
            let busy =
                |_| Failure::new(StatusCode::CONFLICT, "other uploads took too long; try again");
            self.turn = Some(turn.map_err(busy)?);
        }
        Ok(Some(chunk))
    }

    /// All of `chunks`, unless they have more than `most_bytes`.
    pub async fn whole(
        &mut self,
        mut chunks: impl Stream<Item = Result<Bytes, Failure>> + Unpin,
        most_bytes: usize,
    ) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        while let Some(chunk) = self.next_chunk(&mut chunks).await? {
            if bytes.len() + chunk.len() > most_bytes {
                return Err(past_limit(most_bytes));
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(bytes)
    }

    /// All of `chunks`, as a value for the file `name`. It has yet to be [finished](Value::finish).
    pub async fn value(
        &mut self,
        name: &str,
        mut chunks: impl Stream<Item = Result<Bytes, Failure>> + Unpin,
    ) -> Result<Value, Failure> {
        let mut value = Value { beginning: Vec::new(), rest: None, length: 0, line_length: 0 };
        while let Some(chunk) = self.next_chunk(&mut chunks).await? {
            value.push(&chunk).map_err(no_memory)?;
            if value.length > MAX_VALUE_BYTES {
                return Err(past_limit(MAX_VALUE_BYTES));
            }
            if value.line_length > MAX_LINE_BYTES && !value.is_picture(name) {
                let sentence = format!("the line is too long; the limit is {MAX_LINE_BYTES} bytes");
                return Err(Failure::too_large(sentence));
            }
        }
        Ok(value)
    }
}

/// The chunks of a request's `body`.
pub fn chunks_of(body: axum::body::Body) -> impl Stream<Item = Result<Bytes, Failure>> + Unpin {
    let broken = |_| Failure::bad_request("the request ended before its body did");
    body.into_data_stream().map(move |chunk| chunk.map_err(broken))
}

fn past_limit(most_bytes: usize) -> Failure {
    Failure::too_large(format!("this is too large; the limit is {} MiB", most_bytes >> 20))
}

fn no_memory(error: io::Error) -> Failure {
    Failure::new(StatusCode::INSUFFICIENT_STORAGE, format!("there is no room for this: {error}"))
}
