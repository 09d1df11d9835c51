//! The order of characters on the display, by Unicode's bidirectional algorithm.

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use crate::render::font::DRAWN_SEQUENCE;
use crate::syntax::text::{DARK_COLON, is_direction_mark};

/// No script that runs from right to left comes before Hebrew in Unicode.
const START_OF_HEBREW: char = '\u{590}';

/// Unicode's stand-in for a picture within text, which has no direction of its own.
const OBJECT_REPLACEMENT: &str = "\u{fffc}";

/// Whether `c` is a letter of a script that runs from right to left.
pub fn runs_from_the_right(c: char) -> bool {
    !c.is_ascii() && matches!(bidi_class(c), BidiClass::R | BidiClass::AL) && !is_direction_mark(c)
}

/// The directions in one paragraph.
pub struct Directions {
    /// For each character but the direction marks; empty if all run from left to right.
    levels: Vec<Level>,
    right_to_left: bool,
}

impl Directions {
    /// Direction marks among `characters` count, but take no place: indexes skip them.
    pub fn of(characters: &[char]) -> Self {
        if characters.iter().all(|&c| c < START_OF_HEBREW) {
            return Self { levels: Vec::new(), right_to_left: false };
        }
        let text: String = characters.iter().collect();
        let text = text.replace(DARK_COLON, ":").replace(DRAWN_SEQUENCE, OBJECT_REPLACEMENT);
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

    /// The indexes in `row`, in the order in which their characters stand from the left.
    pub fn visual(&self, row: Range<usize>) -> Vec<usize> {
        let levels = self.levels.get(row.clone()).unwrap_or_default();
        if levels.is_empty() {
            return row.collect();
        }
        let within_row = ParagraphBidiInfo::reorder_visual(levels);
        within_row.into_iter().map(|index| row.start + index).collect()
    }

    /// What a bracket or the like at `index` turns into where text runs from right to left.
    pub fn mirrored(&self, index: usize, character: char) -> Option<char> {
        if !self.levels.get(index)?.is_rtl() {
            return None;
        }
        unicode_bidi_mirroring::get_mirrored(character)
    }
}
