//! Adobe's Glyph Bitmap Distribution Format: the fonts of X11, u8g2 and most font editors.

use std::str::SplitWhitespace;

use super::limits::{FontError, PixelBudget};
use super::{Glyph, Glyphs};
use crate::bitmap::Bitmap;
use crate::syntax::encoding::decode_document;

/// A box whose bottom left corner is `(x, y)` from the origin on the baseline, y upwards.
#[derive(Clone, Copy, Default)]
struct Bounds {
    width: usize,
    height: usize,
    x: isize,
    y: isize,
}

/// What the file has said so far, of the font and of the current glyph.
#[derive(Default)]
struct Parser {
    line_number: usize,
    /// How many glyphs `CHARS` has promised that have not ended yet.
    missing: usize,
    in_glyph: bool,
    font_bounds: Bounds,
    /// The first half of the character set's name, such as `ISO8859`.
    registry: String,
    /// The second half of that name, such as `1`.
    encoding: String,
    code: Option<char>,
    advance: usize,
    bounds: Bounds,
    /// The rows since `BITMAP`.
    packed: Option<Vec<u8>>,
    budget: PixelBudget,
    glyphs: Glyphs,
}

/// The glyphs, with their tops counted from the baseline. What the font declares of its height is
/// often wrong, and is ignored.
pub(super) fn parse(bytes: &[u8]) -> Result<Glyphs, FontError> {
    let text = decode_document(bytes);
    let is_skipped = |line: &str| line.is_empty() || line.starts_with("COMMENT");
    let mut lines = text.lines().map(str::trim).enumerate().filter(|(_, line)| !is_skipped(line));
    let Some((_, first_line)) = lines.next() else { return Err(FontError::Unknown) };
    if !first_line.starts_with("STARTFONT") {
        return Err(FontError::Unknown);
    }
    let mut parser = Parser::default();
    for (index, line) in lines {
        if line == "ENDFONT" {
            return Ok(parser.glyphs);
        }
        parser.line_number = index + 1;
        parser.line(line)?;
    }
    // Some font editors leave the last line out.
    if parser.in_glyph || parser.missing > 0 || parser.glyphs.is_empty() {
        return Err(FontError::Damaged("it is cut off before its last glyph".to_owned()));
    }
    Ok(parser.glyphs)
}

impl Parser {
    fn line(&mut self, line: &str) -> Result<(), FontError> {
        if line == "ENDCHAR" {
            return self.end_glyph();
        }
        if line == "BITMAP" {
            self.budget.spend(self.bounds.width, self.bounds.height)?;
            self.packed = Some(Vec::new());
            return Ok(());
        }
        let understood = match &mut self.packed {
            Some(packed) => add_row(packed, line, self.bounds.width),
            None => self.property(line),
        };
        understood.ok_or_else(|| self.malformed())
    }

    fn malformed(&self) -> FontError {
        FontError::Damaged(format!("line {} is not valid BDF", self.line_number))
    }

    /// Takes note of a keyword and its value. `None` if the value is malformed.
    fn property(&mut self, line: &str) -> Option<()> {
        let (keyword, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let value = value.trim().trim_matches('"');
        let mut words = value.split_whitespace();
        match keyword {
            "CHARS" => self.missing = value.parse().unwrap_or(0),
            "FONTBOUNDINGBOX" => self.font_bounds = bounds(words)?,
            "CHARSET_REGISTRY" => self.registry = value.to_ascii_uppercase(),
            "CHARSET_ENCODING" => self.encoding = value.to_owned(),
            "STARTCHAR" => {
                self.in_glyph = true;
                self.code = None;
                self.bounds = self.font_bounds;
            }
            "ENCODING" => {
                let code = words.next()?.parse().ok()?;
                self.code = self.character(code);
            }
            "DWIDTH" => self.advance = next_number(&mut words)?.unsigned_abs(),
            "BBX" => self.bounds = bounds(words)?,
            _ => {}
        }
        Some(())
    }

    /// The character that has this `code` in the font's character set, if that is known.
    fn character(&self, code: i64) -> Option<char> {
        let character = char::from_u32(u32::try_from(code).ok()?)?;
        let is_unicode = self.registry.is_empty() || self.registry == "ISO10646";
        let is_latin_1 = self.registry == "ISO8859" && self.encoding == "1";
        // Other character sets agree with Unicode only on ASCII.
        if is_unicode || is_latin_1 || character.is_ascii() { Some(character) } else { None }
    }

    fn end_glyph(&mut self) -> Result<(), FontError> {
        let Bounds { width, height, x, y } = self.bounds;
        let packed = self.packed.take().unwrap_or_default();
        if packed.len() != width.div_ceil(8) * height {
            return Err(self.malformed());
        }
        self.in_glyph = false;
        self.missing = self.missing.saturating_sub(1);
        if let Some(code) = self.code.take() {
            // The advance and the offset have the same limit as a glyph's width. With a height of
            // 0, this checks that limit and spends nothing.
            self.budget.spend(self.advance.max(x.unsigned_abs()), 0)?;
            // A glyph that did not move the pen would be lost under the next.
            let advance = if self.advance == 0 { width + x.max(0) as usize } else { self.advance };
            let ink = Bitmap::from_packed(width, height, packed);
            self.glyphs.insert(code, Glyph { ink, left: x, top: -y - height as isize, advance });
        }
        Ok(())
    }
}

/// Adds a `line` of hexadecimal bytes, which may be padded beyond its `width` pixels. `None` if it
/// is malformed.
fn add_row(packed: &mut Vec<u8>, line: &str, width: usize) -> Option<()> {
    for index in 0..width.div_ceil(8) {
        let digits = line.get(2 * index..2 * index + 2)?;
        packed.push(u8::from_str_radix(digits, 16).ok()?);
    }
    Some(())
}

fn bounds(mut words: SplitWhitespace) -> Option<Bounds> {
    let width = usize::try_from(next_number(&mut words)?).ok()?;
    let height = usize::try_from(next_number(&mut words)?).ok()?;
    let x = next_number(&mut words)?;
    let y = next_number(&mut words)?;
    Some(Bounds { width, height, x, y })
}

/// The next word as a number. It has to fit 16 bits, so that no sum of them overflows.
fn next_number(words: &mut SplitWhitespace) -> Option<isize> {
    let number: i16 = words.next()?.parse().ok()?;
    Some(number.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FONT: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 4 4 0 -1\nCHARSET_REGISTRY \"ISO10646\"\n\
        STARTCHAR j\nENCODING 233\nDWIDTH 4 0\nBBX 2 3 1 -1\nBITMAP\n40\n4000\n80\nENDCHAR\nENDFONT\n";

    #[test]
    fn a_glyph_stands_on_the_baseline_within_its_advance() {
        let glyph =
            Glyph { ink: Bitmap::from_drawing(&[".#", ".#", "#."]), left: 1, top: -2, advance: 4 };
        assert_eq!(parse(FONT.replace('\n', "\r\n").as_bytes()), Ok(Glyphs::from([('é', glyph)])));
    }

    #[test]
    fn codes_of_another_character_set_are_not_taken_for_unicode() {
        assert_eq!(parse(FONT.replace("ISO10646", "KOI8").as_bytes()), Ok(Glyphs::new()));
    }

    #[test]
    fn damage_is_named() {
        let error = |font: String| parse(font.as_bytes()).unwrap_err().to_string();
        assert!(error(FONT.replace("4000", "4z")).contains("line 10"));
        assert!(error(FONT.replace("4000\n", "")).contains("line 11"));
        assert!(error(FONT.replace("ENDCHAR\nENDFONT", "")).contains("cut off"));
        let promising_two = FONT.replace("STARTCHAR", "CHARS 2\nSTARTCHAR");
        assert!(error(promising_two.replace("ENDFONT", "")).contains("cut off"));
        assert!(error(FONT.replace("DWIDTH 4", "DWIDTH 30000")).contains("too large"));
    }
}
