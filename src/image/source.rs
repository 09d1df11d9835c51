//! What the decoders of all formats share.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use super::canvas::Canvas;
use crate::refusal::Refusal;

/// Takes each frame, with the milliseconds that the file gives it.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&Canvas, u32) -> Result<(), Refusal>;

/// A file that cannot be read once its time is up, which stops any decoder.
pub(super) struct Source<'a> {
    bytes: Cursor<&'a [u8]>,
    is_late: &'a dyn Fn() -> bool,
}

impl<'a> Source<'a> {
    /// The buffer is small because a few bytes can unpack to a lot of work.
    pub fn open(bytes: &'a [u8], is_late: &'a dyn Fn() -> bool) -> BufReader<Self> {
        BufReader::with_capacity(512, Self { bytes: Cursor::new(bytes), is_late })
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if (self.is_late)() { Err(io::ErrorKind::TimedOut.into()) } else { self.bytes.read(buffer) }
    }
}

impl Seek for Source<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

/// Refuses to go on once time is up.
pub(super) fn check_time(is_late: &dyn Fn() -> bool) -> Result<(), Refusal> {
    if is_late() { Err(damaged("it takes too long")) } else { Ok(()) }
}

/// A decoder's complaint, which may quote the file.
pub(super) fn damaged(error: impl Display) -> Refusal {
    let cause = error.to_string();
    let plain = cause.chars().filter(|c| c.is_ascii() && !c.is_ascii_control()).take(120);
    Refusal::invalid(format!("the picture cannot be decoded: {}", String::from_iter(plain)))
}
