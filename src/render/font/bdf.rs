//! Adobe's Glyph Bitmap Distribution Format: the fonts of X11, u8g2 and most font editors.

use super::limits::{Budget, FontError};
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

/// What has been said so far, of the font and of the glyph at hand.
#[derive(Default)]
struct Parser {
    /// How many glyphs `CHARS` has promised that have not ended yet.
    missing: usize,
    in_glyph: bool,
    font_bounds: Bounds,
    /// The two halves of the character set's name, such as `ISO8859` and `1`.
    charset: (String, String),
    code: Option<char>,
    advance: usize,
    bounds: Bounds,
    /// The rows since `BITMAP`.
    packed: Option<Vec<u8>>,
    budget: Budget,
    glyphs: Glyphs,
}

/// The glyphs, with their tops counted from the baseline. What the font declares of its height is
/// often wrong, and is ignored.
pub(super) fn parse(bytes: &[u8]) -> Result<Glyphs, FontError> {
    let text = decode_document(bytes);
    let mut lines = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with("COMMENT"));
    if !lines.next().is_some_and(|(_, line)| line.starts_with("STARTFONT")) {
        return Err(FontError::Unknown);
    }
    let mut parser = Parser::default();
    for (number, line) in lines {
        if line == "ENDFONT" {
            return Ok(parser.glyphs);
        }
        parser
            .line(line)?
            .ok_or_else(|| FontError::Damaged(format!("line {number} is not valid BDF")))?;
    }
    // Some font editors leave the last line out.
    if parser.in_glyph || parser.missing > 0 || parser.glyphs.is_empty() {
        return Err(FontError::Damaged("it is cut off before its last glyph".to_owned()));
    }
    Ok(parser.glyphs)
}

impl Parser {
    /// `None` if the line is malformed.
    fn line(&mut self, line: &str) -> Result<Option<()>, FontError> {
        if line == "ENDCHAR" {
            return self.end_glyph();
        }
        if line == "BITMAP" {
            self.budget.spend(self.bounds.width, self.bounds.height)?;
            self.packed = Some(Vec::new());
            return Ok(Some(()));
        }
        Ok(match &mut self.packed {
            // A row may be padded beyond its last pixel.
            Some(packed) => (0..self.bounds.width.div_ceil(8)).try_for_each(|index| {
                packed.push(u8::from_str_radix(line.get(2 * index..2 * index + 2)?, 16).ok()?);
                Some(())
            }),
            None => self.property(line),
        })
    }

    fn property(&mut self, line: &str) -> Option<()> {
        let (keyword, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let value = value.trim().trim_matches('"');
        let mut numbers =
            value.split_whitespace().map_while(|word| word.parse::<i16>().ok()).map(isize::from);
        match keyword {
            "CHARS" => self.missing = value.parse().unwrap_or(0),
            "FONTBOUNDINGBOX" => self.font_bounds = bounds(numbers)?,
            "CHARSET_REGISTRY" => self.charset.0 = value.to_ascii_uppercase(),
            "CHARSET_ENCODING" => self.charset.1 = value.to_owned(),
            "STARTCHAR" => (self.code, self.bounds, self.in_glyph) = (None, self.font_bounds, true),
            "ENCODING" => {
                let code: i64 = value.split_whitespace().next()?.parse().ok()?;
                // Other character sets agree with Unicode only on ASCII.
                let unicode = matches!(
                    (&*self.charset.0, &*self.charset.1),
                    ("" | "ISO10646", _) | ("ISO8859", "1")
                );
                self.code = u32::try_from(code)
                    .ok()
                    .and_then(char::from_u32)
                    .filter(|c| unicode || c.is_ascii());
            }
            "DWIDTH" => self.advance = numbers.next()?.unsigned_abs(),
            "BBX" => self.bounds = bounds(numbers)?,
            _ => {}
        }
        Some(())
    }

    fn end_glyph(&mut self) -> Result<Option<()>, FontError> {
        let Bounds { width, height, x, y } = self.bounds;
        let packed = self.packed.take().unwrap_or_default();
        if packed.len() != width.div_ceil(8) * height {
            return Ok(None);
        }
        (self.in_glyph, self.missing) = (false, self.missing.saturating_sub(1));
        if let Some(code) = self.code.take() {
            self.budget.spend(self.advance.max(x.unsigned_abs()), 0)?;
            // A glyph that did not move the pen would be lost under the next.
            let advance = if self.advance == 0 { width + x.max(0) as usize } else { self.advance };
            let ink = Bitmap::from_packed(width, height, packed);
            self.glyphs.insert(code, Glyph { ink, left: x, top: -y - height as isize, advance });
        }
        Ok(Some(()))
    }
}

fn bounds(mut numbers: impl Iterator<Item = isize>) -> Option<Bounds> {
    let (width, height) = (numbers.next()?.try_into().ok()?, numbers.next()?.try_into().ok()?);
    Some(Bounds { width, height, x: numbers.next()?, y: numbers.next()? })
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
