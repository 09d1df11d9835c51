//! A client's stream, which fails in two cases that hyper cannot tell: the head of a request comes too
//! slowly, or a watcher has hung up.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Instant, Sleep, sleep};

use crate::visit::{Phase, Visit};

/// How long the head of a request may take, from its first byte or from the connection's start.
const HEAD_TIME: Duration = Duration::from_secs(10);

pub struct WatchedStream<'a> {
    stream: &'a mut TcpStream,
    visit: Visit,
    head_deadline: Pin<Box<Sleep>>,
}

impl<'a> WatchedStream<'a> {
    pub fn new(stream: &'a mut TcpStream, visit: Visit) -> Self {
        Self { stream, visit, head_deadline: Box::pin(sleep(HEAD_TIME)) }
    }
}

impl AsyncRead for WatchedStream<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let outcome = Pin::new(&mut *self.stream).poll_read(context, buffer);
        let phase = self.visit.phase();
        if phase == Phase::Idle && outcome.is_ready() {
            self.visit.enter(Phase::Head);
            self.head_deadline.as_mut().reset(Instant::now() + HEAD_TIME);
        }
        let is_head_awaited = phase == Phase::Head && outcome.is_pending();
        if is_head_awaited && self.head_deadline.as_mut().poll(context).is_ready() {
            return Poll::Ready(Err(io::ErrorKind::TimedOut.into()));
        }
        outcome
    }
}

impl AsyncWrite for WatchedStream<'_> {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut *self.stream).poll_write(context, bytes)
    }

    /// While a reply goes on, hyper reads nothing. But it flushes whenever it wakes.
    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        if self.visit.phase() == Phase::Watching {
            let peeked = self.stream.poll_peek(context, &mut ReadBuf::new(&mut [0]));
            if matches!(peeked, Poll::Ready(Ok(0) | Err(_))) {
                return Poll::Ready(Err(io::ErrorKind::BrokenPipe.into()));
            }
        }
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_shutdown(context)
    }
}
