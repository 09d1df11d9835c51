//! What the daemon and its decoding process say to each other.
//!
//! The process greets, the daemon sends a request, and the process sends a reply. Both run the same
//! program, so the format may change freely.

use std::io::{self, BufRead, Read, Write};

use crate::bitmap::Bitmap;
use crate::image::{Frame, Image, Room};
use crate::input::image::{ImageFile, Kind};
use crate::memory;
use crate::refusal::Refusal;
use crate::syntax::value;

/// The first line from the process.
pub(super) const GREETING: &str = "max7219fs decodes\n";

/// The first line of each kind of reply. Any other line is the last words of a dying process.
const IMAGE: &str = "image\n";
const REFUSAL: &str = "refusal\n";

/// Saving an image in the state file takes several times the memory that keeping it does.
const COPIES_OF_AN_IMAGE: usize = 8;

/// No more than this is read of what a dying process writes after its first line.
const MAX_LAST_WORDS_BYTES: u64 = 1000;

/// What the daemon asks for.
pub(super) struct DecoderRequest {
    pub file: ImageFile,
    /// The width and height that the picture has to fit.
    pub room: Room,
}

/// What the process has answered.
pub(super) enum DecoderReply {
    Decoded(Result<Image, Refusal>),
    /// What it wrote to standard error as it died, which may be nothing.
    LastWords(String),
}

/// Asks for `file` to be fitted to `room`.
pub(super) fn write_request(
    output: &mut impl Write,
    file: &ImageFile,
    room: Room,
) -> io::Result<()> {
    writeln!(output, "{}", value::name_of(file.kind, &Kind::NAMES))?;
    for number in [room.width, room.height, room.may_scroll.into(), file.bytes.len()] {
        write_number(output, number)?;
    }
    output.write_all(&file.bytes)
}

pub(super) fn read_request(input: &mut impl BufRead) -> io::Result<DecoderRequest> {
    let kind = value::choice(&read_line(input)?, &Kind::NAMES).map_err(io::Error::other)?;
    let width = read_number(input)?;
    let height = read_number(input)?;
    let may_scroll = read_number(input)? != 0;
    let length = read_number(input)?;
    let bytes = read_bytes(input, length)?;
    Ok(DecoderRequest { file: ImageFile { kind, bytes }, room: Room { width, height, may_scroll } })
}

pub(super) fn write_reply(
    output: &mut impl Write,
    outcome: &Result<Image, Refusal>,
) -> io::Result<()> {
    match outcome {
        Ok(image) => {
            writeln!(output, "{IMAGE}{}", image.description)?;
            let first = &image.frames[0].pixels;
            for number in [first.width(), first.height(), image.frames.len()] {
                write_number(output, number)?;
            }
            for frame in &image.frames {
                write_number(output, frame.delay_ms as usize)?;
                output.write_all(frame.pixels.bytes())?;
            }
            Ok(())
        }
        Err(refusal) => {
            writeln!(output, "{REFUSAL}{}", refusal.cause)?;
            write_number(output, refusal.errno as usize)
        }
    }
}

pub(super) fn read_reply(input: &mut impl BufRead) -> io::Result<DecoderReply> {
    let mut first_line = String::new();
    input.read_line(&mut first_line)?;
    match first_line.as_str() {
        IMAGE => Ok(DecoderReply::Decoded(Ok(read_image(input)?))),
        REFUSAL => {
            let cause = read_line(input)?;
            let errno = read_number(input)? as i32;
            Ok(DecoderReply::Decoded(Err(Refusal::new(errno, cause))))
        }
        _ => {
            let mut words = first_line;
            // An error is ignored: a process that dies before it has read the whole request resets
            // the connection, and what was read until then is still of use.
            let _ = input.take(MAX_LAST_WORDS_BYTES).read_to_string(&mut words);
            Ok(DecoderReply::LastWords(words))
        }
    }
}

fn read_image(input: &mut impl BufRead) -> io::Result<Image> {
    let description = read_line(input)?;
    let width = read_number(input)?;
    let height = read_number(input)?;
    let count = read_number(input)?;
    let frame_length = width.div_ceil(8) * height;
    if !memory::has_room_for(COPIES_OF_AN_IMAGE * count * frame_length) {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    let mut frames = Vec::with_capacity(count);
    for _ in 0..count {
        let delay_ms = read_number(input)? as u32;
        let pixels = Bitmap::from_packed(width, height, read_bytes(input, frame_length)?);
        frames.push(Frame { pixels: pixels.into(), delay_ms });
    }
    Ok(Image { description, frames })
}

fn write_number(output: &mut impl Write, number: usize) -> io::Result<()> {
    output.write_all(&number.to_ne_bytes())
}

fn read_number(input: &mut impl Read) -> io::Result<usize> {
    let mut bytes = [0; size_of::<usize>()];
    input.read_exact(&mut bytes)?;
    Ok(usize::from_ne_bytes(bytes))
}

fn read_bytes(input: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// The next line, without its end.
fn read_line(input: &mut impl BufRead) -> io::Result<String> {
    let mut line = String::new();
    input.read_line(&mut line)?;
    Ok(line.trim_end().to_owned())
}
