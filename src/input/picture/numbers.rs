//! Decimal numbers between white space and comments.

use super::take_byte;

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
    /// Takes the next number from the front of `bytes`. The error is a byte that is no digit.
    ///
    /// Exactly one byte of white space is taken after the number, because raw pixels may begin with
    /// another such byte. A comment counts as the line end that closes it. A number above `most` is
    /// returned at once, since its end may never come.
    pub fn feed(&mut self, bytes: &mut &[u8], most: u32) -> Result<Option<u32>, u8> {
        while let Some(byte) = take_byte(bytes) {
            if self.gaps.skips(byte) {
                let ends_number = !self.gaps.in_comment && self.is_mid_number();
                if ends_number {
                    return Ok(self.value.take());
                }
                continue;
            }
            let digit = char::from(byte).to_digit(10).ok_or(byte)?;
            let so_far = self.value.unwrap_or(0);
            let value = so_far.saturating_mul(10).saturating_add(digit);
            self.value = Some(value);
            if value > most {
                return Ok(self.value.take());
            }
        }
        Ok(None)
    }

    /// The next `0` or `1`. These need nothing between them, and GIMP writes nothing.
    pub fn feed_bit(&mut self, bytes: &mut &[u8]) -> Result<Option<u32>, u8> {
        while let Some(byte) = take_byte(bytes) {
            if !self.gaps.skips(byte) {
                let bit = char::from(byte).to_digit(2).ok_or(byte)?;
                return Ok(Some(bit));
            }
        }
        Ok(None)
    }

    pub fn is_mid_number(&self) -> bool {
        self.value.is_some()
    }
}
