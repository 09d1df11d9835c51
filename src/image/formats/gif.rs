//! GIF, put together as a browser does it.
//!
//! The gif crate refuses files that browsers show, such as those with a stray zero between two
//! blocks. So the blocks are read here, and only the unpacking is left to a crate.

use weezl::{BitOrder, LzwStatus};

use super::{Visit, damaged};
use crate::image::canvas::{Canvas, Disposal, Region};
use crate::image::colour::{CLEAR, Colour, over};
use crate::input::image::{ends_stray_bytes, limits};
use crate::refusal::Refusal;

/// Some of a frame's rows: from which on, and in which steps.
struct Pass {
    top: usize,
    down: usize,
}

const WHOLE_FRAME: [Pass; 1] = [Pass { top: 0, down: 1 }];

const INTERLACED: [Pass; 4] = [
    Pass { top: 0, down: 8 },
    Pass { top: 4, down: 8 },
    Pass { top: 2, down: 4 },
    Pass { top: 1, down: 2 },
];

/// The label of the extension that says how the next frame is shown.
const GRAPHIC_CONTROL: u8 = 0xF9;

/// The label of an extension that a program has defined, and the names of those that ask for a loop.
const APPLICATION: u8 = 0xFF;
const LOOP_NAMES: [&[u8]; 2] = [b"NETSCAPE2.0", b"ANIMEXTS1.0"];

/// How a frame is shown.
#[derive(Clone, Copy, Default)]
struct Control {
    disposal: Disposal,
    delay_ms: u32,
    transparent_index: Option<u8>,
}

/// One frame, as the file has it.
struct GifFrame<'a> {
    control: Control,
    region: Region,
    is_interlaced: bool,
    /// Red, green and blue for each index.
    colour_table: &'a [u8],
    /// The bits of an index.
    code_size: u8,
    /// An index for each pixel, packed with LZW.
    packed: Vec<u8>,
}

/// Hands each frame of `file` to `visit`.
pub fn decode(file: &[u8], visit: Visit) -> Result<(), Refusal> {
    let mut reader = BlockReader { rest: file, has_loop: false };
    let _signature = reader.bytes(6)?;
    let screen_width = reader.number()?;
    let screen_height = reader.number()?;
    let flags = reader.byte()?;
    let _background_and_aspect = reader.bytes(2)?;
    let global_table = reader.colour_table(flags)?.unwrap_or_default();

    let is_tiled = is_one_picture_in_tiles(reader.clone(), global_table)?;
    let Some(mut first) = reader.next_frame(global_table)? else { return Ok(()) };
    // The first frame enlarges a screen that is too small for it.
    let width = screen_width.max(first.region.width);
    let height = screen_height.max(first.region.height);
    limits::check(width, height, 1)?;
    // The first frame may ask to be replaced by what was there before it, and GIF does not say what
    // that is. Like Pillow, keep the frame instead if it has no transparent colour.
    if first.control.disposal == Disposal::Restore && first.control.transparent_index.is_none() {
        first.control.disposal = Disposal::Keep;
    }

    let mut canvas = Canvas::new(width, height);
    let mut next = Some(first);
    while let Some(frame) = next {
        canvas.with_frame(frame.region, frame.control.disposal, |canvas| {
            frame.draw(canvas)?;
            if is_tiled { Ok(()) } else { visit(canvas, frame.control.delay_ms) }
        })?;
        next = reader.next_frame(global_table)?;
    }
    if is_tiled { visit(&canvas, 0) } else { Ok(()) }
}

/// Whether the frames that `reader` has yet to read are the parts of one still picture. That is how
/// a GIF gets more than 256 colours. Pillow writes animations with no delay and no loop too, but
/// their frames overlap.
fn is_one_picture_in_tiles<'a>(
    mut reader: BlockReader<'a>,
    global_table: &'a [u8],
) -> Result<bool, Refusal> {
    let mut tiles: Vec<Region> = Vec::new();
    while let Some(GifFrame { control, region, .. }) = reader.next_frame(global_table)? {
        let stays = control.delay_ms == 0 && control.disposal == Disposal::Keep;
        if !stays || tiles.iter().any(|tile| tile.overlaps(region)) {
            return Ok(false);
        }
        tiles.push(region);
    }
    Ok(!reader.has_loop)
}

impl GifFrame<'_> {
    fn draw(&self, canvas: &mut Canvas) -> Result<(), Refusal> {
        let Region { width, height, .. } = self.region;
        let indices = unpack(&self.packed, self.code_size, width * height)?;
        let palette: [Colour; 256] = std::array::from_fn(|index| self.colour(index));
        let passes: &[Pass] = if self.is_interlaced { &INTERLACED } else { &WHOLE_FRAME };
        let rows = passes.iter().flat_map(|pass| (pass.top..height).step_by(pass.down));
        for (y, indices) in rows.zip(indices.chunks(width.max(1))) {
            for (pixel, &index) in canvas.row_mut(self.region, y).iter_mut().zip(indices) {
                *pixel = over(palette[usize::from(index)], *pixel);
            }
        }
        Ok(())
    }

    /// An index that the table lacks draws nothing.
    fn colour(&self, index: usize) -> Colour {
        let is_transparent = self.control.transparent_index == Some(index as u8);
        match self.colour_table.get(3 * index..3 * index + 3) {
            Some(&[red, green, blue]) if !is_transparent => [red, green, blue, 255],
            _ => CLEAR,
        }
    }
}

/// Reads a file from the front.
#[derive(Clone)]
struct BlockReader<'a> {
    rest: &'a [u8],
    /// Whether a block so far has asked for a loop.
    has_loop: bool,
}

impl<'a> BlockReader<'a> {
    /// The next frame, or `None` at the end of the file.
    fn next_frame(&mut self, global_table: &'a [u8]) -> Result<Option<GifFrame<'a>>, Refusal> {
        let mut control = Control::default();
        // Some encoders leave out the trailer, which is a semicolon.
        while !self.rest.is_empty() {
            match self.byte()? {
                // A frame.
                b',' => return self.frame(control, global_table).map(Some),
                // An extension.
                b'!' => {
                    let label = self.byte()?;
                    let data = self.sub_blocks()?;
                    if label == GRAPHIC_CONTROL {
                        control = parse_control(&data)?;
                    } else if label == APPLICATION {
                        self.has_loop |= LOOP_NAMES.iter().any(|name| data.starts_with(name));
                    }
                }
                // A stray zero between two blocks.
                0 => {}
                b';' => break,
                _ => self.skip_stray_bytes(),
            }
        }
        Ok(None)
    }

    fn skip_stray_bytes(&mut self) {
        while !self.rest.is_empty() && !ends_stray_bytes(self.rest) {
            self.rest = &self.rest[1..];
        }
    }

    fn frame(&mut self, control: Control, global_table: &'a [u8]) -> Result<GifFrame<'a>, Refusal> {
        let left = self.number()?;
        let top = self.number()?;
        let width = self.number()?;
        let height = self.number()?;
        limits::check(width.max(1), height.max(1), 1)?;
        let flags = self.byte()?;
        let colour_table = self.colour_table(flags)?.unwrap_or(global_table);
        if colour_table.is_empty() {
            return Err(damaged("a frame has no table of colours"));
        }
        let code_size = self.byte()?;
        let packed = self.sub_blocks()?;
        let is_interlaced = flags & 0x40 != 0;
        let region = Region { left, top, width, height };
        Ok(GifFrame { control, region, is_interlaced, colour_table, code_size, packed })
    }

    /// The table that follows, if `flags` announce one.
    fn colour_table(&mut self, flags: u8) -> Result<Option<&'a [u8]>, Refusal> {
        let has_table = flags & 0x80 != 0;
        if !has_table {
            return Ok(None);
        }
        // The lowest three bits give its size, as a power of two from 2 to 256.
        let colours = 2 << (flags & 7);
        self.bytes(3 * colours).map(Some)
    }

    /// Joins pieces that each begin with their length, up to an empty one.
    fn sub_blocks(&mut self) -> Result<Vec<u8>, Refusal> {
        let mut data = Vec::new();
        loop {
            let length = self.byte()?;
            if length == 0 {
                return Ok(data);
            }
            data.extend_from_slice(self.bytes(length.into())?);
        }
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8], Refusal> {
        let Some((bytes, rest)) = self.rest.split_at_checked(count) else {
            return Err(damaged("it is cut off"));
        };
        self.rest = rest;
        Ok(bytes)
    }

    fn byte(&mut self) -> Result<u8, Refusal> {
        Ok(self.bytes(1)?[0])
    }

    fn number(&mut self) -> Result<usize, Refusal> {
        Ok(u16::from_le_bytes([self.byte()?, self.byte()?]).into())
    }
}

fn parse_control(data: &[u8]) -> Result<Control, Refusal> {
    let &[flags, delay_low, delay_high, index, ..] = data else {
        return Err(damaged("a frame's control block is too short"));
    };
    let disposal = match (flags >> 2) & 7 {
        2 => Disposal::Clear,
        3 => Disposal::Restore,
        _ => Disposal::Keep,
    };
    let hundredths = u16::from_le_bytes([delay_low, delay_high]);
    let has_transparency = flags & 1 != 0;
    let transparent_index = if has_transparency { Some(index) } else { None };
    Ok(Control { disposal, delay_ms: 10 * u32::from(hundredths), transparent_index })
}

/// The first `count` indices in LZW data. Like a browser, it does not look at what follows them.
fn unpack(mut packed: &[u8], code_size: u8, count: usize) -> Result<Vec<u8>, Refusal> {
    if !(1..=11).contains(&code_size) {
        return Err(damaged("a frame has an impossible size of codes"));
    }
    let mut decoder = weezl::decode::Decoder::new(BitOrder::Lsb, code_size);
    let mut indices = vec![0; count];
    let mut filled = 0;
    loop {
        let step = decoder.decode_bytes(packed, &mut indices[filled..]);
        packed = &packed[step.consumed_in..];
        filled += step.consumed_out;
        if filled == count {
            return Ok(indices);
        }
        let status = step.status.map_err(damaged)?;
        // weezl can report no progress although it has given pixels that it was holding.
        let is_stuck = matches!(status, LzwStatus::NoProgress) && step.consumed_out == 0;
        if is_stuck || matches!(status, LzwStatus::Done) {
            return Err(damaged("a frame has too few pixels"));
        }
    }
}
