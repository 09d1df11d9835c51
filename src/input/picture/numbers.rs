//! Decimal numbers between white space and comments.

use super::next;

/// Recognises what stands between tokens.
#[derive(Debug, Default)]
pub(super) struct Gaps {
    in_comment: bool,
}

impl Gaps {
    /// Whether `byte` is white space, as C's `isspace` has it, or part of a comment.
    pub fn skips(&mut self, byte: u8) -> bool {
        if self.in_comment || byte == b'#' {
            self.in_comment = !matches!(byte, b'\n' | b'\r');
            return true;
        }
        matches!(byte, b' ' | b'\t'..=b'\r')
    }
}

/// Reads one number after another.
#[derive(Debug, Default)]
pub(super) struct Numbers {
    gaps: Gaps,
    value: Option<u32>,
}

impl Numbers {
    /// The next number, or the byte that is no digit. Exactly one byte of white space is taken
    /// after it, because a raw raster may begin with another. A comment counts as its line end.
    /// A number above `most` is returned at once, since its end may never come.
    pub fn feed(&mut self, bytes: &mut &[u8], most: u32) -> Result<Option<u32>, u8> {
        while let Some(byte) = next(bytes) {
            if !self.gaps.skips(byte) {
                let digit = char::from(byte).to_digit(10).ok_or(byte)?;
                let value = self.value.unwrap_or(0).saturating_mul(10).saturating_add(digit);
                self.value = Some(value);
                if value > most {
                    return Ok(self.value.take());
                }
            } else if !self.gaps.in_comment && self.value.is_some() {
                return Ok(self.value.take());
            }
        }
        Ok(None)
    }

    /// The next `0` or `1`. These need nothing between them, and GIMP writes nothing.
    pub fn feed_bit(&mut self, bytes: &mut &[u8]) -> Result<Option<u32>, u8> {
        match std::iter::from_fn(|| next(bytes)).find(|&byte| !self.gaps.skips(byte)) {
            Some(byte) => char::from(byte).to_digit(2).map(Some).ok_or(byte),
            None => Ok(None),
        }
    }

    pub fn is_mid_number(&self) -> bool {
        self.value.is_some()
    }
}
