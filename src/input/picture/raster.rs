//! The pixels of a picture, cut to black and white as they arrive.

use super::magic::Format;
use super::numbers::Numbers;
use super::take_byte;
use crate::bitmap::{Bitmap, Size};
use crate::refusal::Refusal;

/// The share of red, green and blue in brightness, in thousandths (ITU-R BT.601).
const LUMA: [u32; 3] = [299, 587, 114];

/// Reads the pixels that follow a header.
#[derive(Debug)]
pub struct Raster {
    format: Format,
    width: usize,
    height: usize,
    /// The value of a sample at full brightness.
    maximum: u32,
    /// The rows so far. They grow with the data, so that a header alone costs no memory.
    packed: Vec<u8>,
    /// The column, row and channel of the next sample.
    x: usize,
    y: usize,
    channel: usize,
    /// The samples of the pixel so far.
    colour: [u32; 3],
    numbers: Numbers,
    /// The first half of a raw sample of two bytes.
    high_byte: Option<u8>,
}

impl Raster {
    pub(super) fn new(format: Format, width: usize, height: usize, maximum: u32) -> Self {
        Self {
            format,
            width,
            height,
            maximum,
            packed: Vec::new(),
            x: 0,
            y: 0,
            channel: 0,
            colour: [0; 3],
            numbers: Numbers::default(),
            high_byte: None,
        }
    }

    /// The picture, once its last pixel has come.
    pub fn feed(&mut self, bytes: &mut &[u8]) -> Result<Option<Bitmap>, Refusal> {
        if self.format.raw && self.format.bitonal {
            // The rows of a P4 are packed already, and are copied. After that the picture is whole
            // or `bytes` is empty, so the loop below reads no pixel.
            let stride = self.width.div_ceil(8);
            let missing = stride * self.height - self.packed.len();
            let (taken, rest) = bytes.split_at(missing.min(bytes.len()));
            self.packed.extend_from_slice(taken);
            self.y = self.packed.len() / stride;
            *bytes = rest;
        }
        while self.y < self.height {
            let x = self.x;
            let Some(colour) = self.pixel(bytes)? else { return Ok(None) };
            self.pack(x, colour);
        }
        let packed = std::mem::take(&mut self.packed);
        Ok(Some(Bitmap::from_packed(self.width, self.height, packed)))
    }

    /// Width and height.
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    /// Like [`Self::feed`], but keeps nothing and gives each pixel's colour to `take`. True once
    /// the last has come.
    pub fn feed_colours(
        &mut self,
        bytes: &mut &[u8],
        mut take: impl FnMut([u8; 3]),
    ) -> Result<bool, Refusal> {
        while self.y < self.height {
            if self.format.raw && self.format.bitonal {
                let Some(byte) = take_byte(bytes) else { return Ok(false) };
                for bit in 0..(self.width - self.x).min(8) {
                    let is_black = byte & (0x80 >> bit) != 0;
                    take(if is_black { [0; 3] } else { [255; 3] });
                    self.move_on();
                }
            } else {
                let Some(colour) = self.pixel(bytes)? else { return Ok(false) };
                take(colour.map(|sample| (sample * 255 / self.maximum) as u8));
            }
        }
        Ok(true)
    }

    /// The red, green and blue of the next pixel, once all of it has come.
    fn pixel(&mut self, bytes: &mut &[u8]) -> Result<Option<[u32; 3]>, Refusal> {
        while self.channel < self.format.channels {
            let Some(sample) = self.sample(bytes)? else { return Ok(None) };
            // The later channels are filled too, so that the one sample of a grey pixel serves for
            // all three. In a colour pixel, the next samples overwrite them.
            self.colour[self.channel..].fill(sample);
            self.channel += 1;
        }
        self.move_on();
        Ok(Some(self.colour))
    }

    /// Goes to the next pixel.
    fn move_on(&mut self) {
        self.channel = 0;
        self.x += 1;
        if self.x == self.width {
            self.x = 0;
            self.y += 1;
        }
    }

    /// The next sample, from 0 for dark to `maximum`.
    fn sample(&mut self, bytes: &mut &[u8]) -> Result<Option<u32>, Refusal> {
        let outcome = if self.format.raw {
            Ok(self.raw_sample(bytes))
        } else if self.format.bitonal {
            self.bit_sample(bytes)
        } else {
            self.numbers.feed(bytes, self.maximum)
        };
        match outcome {
            Ok(Some(sample)) if sample > self.maximum => Err(self.bad_sample(&sample.to_string())),
            Ok(sample) => Ok(sample),
            Err(byte) => Err(self.bad_sample(&format!("\"{}\"", byte.escape_ascii()))),
        }
    }

    fn bad_sample(&self, found: &str) -> Refusal {
        let place = self.progress();
        let maximum = self.maximum;
        Refusal::invalid(format!(
            "the picture has {found} in {place}; its pixels are numbers from 0 to {maximum}"
        ))
    }

    /// The next sample of a P1. There 1 is black, which is the reverse of the other formats.
    fn bit_sample(&mut self, bytes: &mut &[u8]) -> Result<Option<u32>, u8> {
        let Some(bit) = self.numbers.feed_bit(bytes)? else { return Ok(None) };
        Ok(Some(1 - bit))
    }

    fn raw_sample(&mut self, bytes: &mut &[u8]) -> Option<u32> {
        if self.maximum > 0xFF && self.high_byte.is_none() {
            self.high_byte = Some(take_byte(bytes)?);
        }
        let low = take_byte(bytes)?;
        let high = self.high_byte.take().unwrap_or(0);
        Some(u16::from_be_bytes([high, low]).into())
    }

    /// Adds the pixel in column `x`. It is black if it has less than half of the full brightness.
    fn pack(&mut self, x: usize, colour: [u32; 3]) {
        let brightness: u32 = colour.iter().zip(LUMA).map(|(sample, share)| sample * share).sum();
        let full_brightness = 1000 * self.maximum;
        let is_black = brightness < full_brightness / 2;
        let pixel = u8::from(is_black) << (7 - x % 8);
        match self.packed.last_mut() {
            Some(byte) if x % 8 != 0 => *byte |= pixel,
            _ => self.packed.push(pixel),
        }
    }

    /// Whether the last number has come, but not the white space that would end it.
    pub fn lacks_only_a_delimiter(&self) -> bool {
        let is_last_pixel = self.x + 1 == self.width && self.y + 1 == self.height;
        let is_last_channel = self.channel + 1 == self.format.channels;
        is_last_pixel && is_last_channel && self.numbers.is_mid_number()
    }

    /// How far it has come, for a message.
    pub fn progress(&self) -> String {
        format!("row {} of {}", self.y + 1, self.height)
    }

    /// The memory that the rows so far take.
    pub fn held(&self) -> usize {
        self.packed.capacity()
    }
}
