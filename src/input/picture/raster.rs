//! The pixels of a picture, cut to black and white as they arrive.

use super::magic::Format;
use super::next;
use super::numbers::Numbers;
use crate::bitmap::Bitmap;
use crate::refusal::Refusal;

/// The share of red, green and blue in brightness, in thousandths (ITU-R BT.601).
const LUMA: [u32; 3] = [299, 587, 114];

#[derive(Debug)]
pub struct Raster {
    format: Format,
    width: usize,
    height: usize,
    maximum: u32,
    /// Grows with the data, so that a header alone costs nothing.
    packed: Vec<u8>,
    x: usize,
    y: usize,
    channel: usize,
    /// The samples of the pixel so far.
    colour: [u32; 3],
    numbers: Numbers,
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
            let stride = self.width.div_ceil(8);
            let (taken, rest) =
                bytes.split_at(bytes.len().min(stride * self.height - self.packed.len()));
            self.packed.extend_from_slice(taken);
            self.y = self.packed.len() / stride;
            *bytes = rest;
        }
        while self.y < self.height {
            let x = self.x;
            let Some(colour) = self.pixel(bytes)? else { return Ok(None) };
            self.pack(x, colour);
        }
        Ok(Some(Bitmap::from_packed(self.width, self.height, std::mem::take(&mut self.packed))))
    }

    /// Width and height.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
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
                let Some(byte) = next(bytes) else { return Ok(false) };
                for bit in 0..(self.width - self.x).min(8) {
                    take([if byte << bit & 0x80 == 0 { 255 } else { 0 }; 3]);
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
            self.colour[self.channel..].fill(sample);
            self.channel += 1;
        }
        self.move_on();
        Ok(Some(self.colour))
    }

    fn move_on(&mut self) {
        (self.x, self.channel) = (self.x + 1, 0);
        if self.x == self.width {
            (self.x, self.y) = (0, self.y + 1);
        }
    }

    fn sample(&mut self, bytes: &mut &[u8]) -> Result<Option<u32>, Refusal> {
        let sample = match self.format {
            Format { raw: true, .. } => Ok(self.raw_sample(bytes)),
            // In PBM, 1 is black.
            Format { bitonal: true, .. } => {
                self.numbers.feed_bit(bytes).map(|bit| bit.map(|bit| 1 - bit))
            }
            Format { .. } => self.numbers.feed(bytes, self.maximum),
        };
        let found = match sample {
            Ok(Some(sample)) if sample > self.maximum => sample.to_string(),
            Ok(sample) => return Ok(sample),
            Err(byte) => format!("\"{}\"", byte.escape_ascii()),
        };
        let (place, maximum) = (self.progress(), self.maximum);
        Err(Refusal::invalid(format!(
            "the picture has {found} in {place}; its pixels are numbers from 0 to {maximum}"
        )))
    }

    fn raw_sample(&mut self, bytes: &mut &[u8]) -> Option<u32> {
        if self.maximum > 0xFF && self.high_byte.is_none() {
            self.high_byte = Some(next(bytes)?);
        }
        let low = next(bytes)?;
        Some(u16::from_be_bytes([self.high_byte.take().unwrap_or(0), low]).into())
    }

    fn pack(&mut self, x: usize, colour: [u32; 3]) {
        let brightness: u32 = colour.iter().zip(LUMA).map(|(sample, share)| sample * share).sum();
        let pixel = u8::from(brightness < 500 * self.maximum) << (7 - x % 8);
        match self.packed.last_mut() {
            Some(byte) if x % 8 != 0 => *byte |= pixel,
            _ => self.packed.push(pixel),
        }
    }

    pub fn lacks_only_a_delimiter(&self) -> bool {
        self.numbers.is_mid_number()
            && (self.x + 1, self.y + 1, self.channel + 1)
                == (self.width, self.height, self.format.channels)
    }

    /// How far it has come, for a message.
    pub fn progress(&self) -> String {
        format!("row {} of {}", self.y + 1, self.height)
    }

    pub fn held(&self) -> usize {
        self.packed.capacity()
    }
}
