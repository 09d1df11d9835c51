//! Receives what is to be written to a file, within limits on its size and on how long that takes.
//!
//! Nothing is written before all of it has come, so a client that gives up changes nothing.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::http::{HeaderMap, StatusCode, header};
use futures_util::{Stream, StreamExt};
use max7219fs::client::{Error, MAX_VALUE_BYTES, PIECE_BYTES, Value};
use tokio::sync::{Mutex, OwnedMutexGuard};
use tokio::time::{Instant, timeout_at};

use crate::failure::Failure;

/// A form has room for an image and an icon, and for its other fields.
pub const MAX_FORM_BYTES: usize = 2 * MAX_VALUE_BYTES + (1 << 20);

/// A request with more than this is a large upload.
const SMALL_BYTES: usize = PIECE_BYTES;

/// How long a client may pause in a body.
const PAUSE_TIME: Duration = Duration::from_secs(10);

/// How long a whole body may take, its wait for other uploads included.
const BODY_TIME: Duration = Duration::from_secs(120);

/// Lets large uploads take turns, so that only one at a time is held in memory.
#[derive(Clone, Default)]
pub struct LargeUploads {
    turn: Arc<Mutex<()>>,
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
    /// Refuses a request whose `headers` announce more than `most_bytes`, or a compressed body.
    pub fn new(
        large_uploads: &LargeUploads,
        headers: &HeaderMap,
        most_bytes: usize,
    ) -> Result<Self, Failure> {
        if headers.get(header::CONTENT_ENCODING).is_some_and(|encoding| encoding != "identity") {
            let sentence = "the body is compressed; send it as it is, with no Content-Encoding";
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, sentence));
        }
        let announced = headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok());
        let announced_bytes: u64 = announced.unwrap_or_default().parse().unwrap_or(0);
        if announced_bytes > most_bytes as u64 {
            return Err(Error::past_limit(most_bytes).into());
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
                return Err(Error::past_limit(most_bytes).into());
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
        let mut value = Value::default();
        while let Some(chunk) = self.next_chunk(&mut chunks).await? {
            value.add(&chunk, name)?;
        }
        Ok(value)
    }
}

/// The chunks of a request's `body`.
pub fn chunks_of(body: axum::body::Body) -> impl Stream<Item = Result<Bytes, Failure>> + Unpin {
    let broken = |_| Failure::bad_request("the request ended before its body did");
    body.into_data_stream().map(move |chunk| chunk.map_err(broken))
}
