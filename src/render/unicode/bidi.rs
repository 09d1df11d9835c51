//! The order of characters on the display, by Unicode's bidirectional algorithm.

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use crate::render::font::DRAWN_SEQUENCE;
use crate::syntax::text::{DARK_COLON, is_direction_mark};

/// Whether `c` is a letter of a script that runs from right to left.
pub fn runs_from_the_right(c: char) -> bool {
    !c.is_ascii() && matches!(bidi_class(c), BidiClass::R | BidiClass::AL) && !is_direction_mark(c)
}

/// The directions in one paragraph.
pub struct Order {
    /// For each character but the direction marks; empty if all run from left to right.
    levels: Vec<Level>,
    right_to_left: bool,
}

impl Order {
    /// Direction marks among `characters` count, but take no place: indexes skip them.
    pub fn of(characters: &[char]) -> Self {
        // Hebrew is the first of the scripts that run from right to left.
        if characters.iter().all(|&c| c < '\u{590}') {
            return Self { levels: Vec::new(), right_to_left: false };
        }
        let text = String::from_iter(characters)
            .replace(DARK_COLON, ":")
            .replace(DRAWN_SEQUENCE, "\u{fffc}");
        let info = ParagraphBidiInfo::new(&text, None);
        let mut levels = Vec::new();
        for (&c, level) in characters.iter().zip(info.reordered_levels_per_char(0..text.len())) {
            if !is_direction_mark(c) {
                levels.push(level);
            }
        }
        Self { levels, right_to_left: info.paragraph_level.is_rtl() }
    }

    /// Whether the paragraph begins at the right.
    pub fn is_right_to_left(&self) -> bool {
        self.right_to_left
    }

    /// The characters of `row`, from the left.
    pub fn visual(&self, row: Range<usize>) -> Vec<usize> {
        match self.levels.get(row.clone()).filter(|levels| !levels.is_empty()) {
            Some(levels) => ParagraphBidiInfo::reorder_visual(levels)
                .into_iter()
                .map(|index| row.start + index)
                .collect(),
            None => row.collect(),
        }
    }

    /// What a bracket or the like at `index` turns into where text runs from right to left.
    pub fn mirrored(&self, index: usize, character: char) -> Option<char> {
        self.levels.get(index).filter(|level| level.is_rtl())?;
        unicode_bidi_mirroring::get_mirrored(character)
    }
}
