//! What of a line is its text: no escapes, no control characters, accents composed.

use std::iter::Peekable;
use std::str::Chars;

use unicode_normalization::UnicodeNormalization;

const ESCAPE: char = '\x1b';
const BELL: char = '\x07';

/// A vertical tab, which begins a new row.
pub const ROW_BREAK: char = '\x0b';

/// In a clock's text, stands for a blinking colon while that is dark. No cleaned line has it.
pub const DARK_COLON: char = '\u{1}';

const ARABIC_LETTER_MARK: char = '\u{61c}';

/// The text of `line`, safe to print on a terminal.
pub fn clean(line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    let mut chars = line.chars().peekable();
    let has_arabic = line.contains(|c| ('\u{620}'..='\u{6ff}').contains(&c));
    while let Some(c) = chars.next() {
        match c {
            '\t' => text.push(' '),
            ROW_BREAK => text.push(c),
            ESCAPE => skip_escape(&mut chars),
            ARABIC_LETTER_MARK if !has_arabic => {}
            c if is_direction_mark(c) => text.push(c),
            c if is_unprintable(c) => {}
            c => text.push(c),
        }
    }
    if text.is_ascii() { text } else { text.nfc().collect() }
}

/// Whether a cleaned line has nothing to show.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || is_direction_mark(c))
}

/// The marks, embeddings and isolates that say which way text runs, and are not drawn. The two
/// overrides, which turn words round, are not among them.
pub fn is_direction_mark(c: char) -> bool {
    matches!(c, ARABIC_LETTER_MARK | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202c}' | '\u{2066}'..='\u{2069}')
}

/// Control characters, byte-order marks, and the marks that reorder or break a terminal's line.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{feff}' | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Consumes what follows an ESC, by the grammar of ECMA-48.
fn skip_escape(chars: &mut Peekable<Chars<'_>>) {
    if chars.next_if(|c| "]PX^_".contains(*c)).is_some() {
        // A string, such as a title or a link. It ends at BEL or at the next escape.
        while chars.next_if(|c| ![BELL, ESCAPE].contains(c)).is_some() {}
        return;
    }
    let last_parameter = if chars.next_if_eq(&'[').is_some() { '?' } else { '/' };
    while chars.next_if(|c| (' '..=last_parameter).contains(c)).is_some() {}
    chars.next_if(char::is_ascii_graphic);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_text_remains() {
        for (line, text) in [
            ("\x1b[1;31mred\x1b[0m\x1b[K", "red"),
            ("tput\x1b(B\x1b[m!", "tput!"),
            ("\x1b]8;;file:///a\x1b\\link\x1b]8;;\x07", "link"),
            ("a\tb\0\x07\x7f\u{9b}\u{202e}\u{61c}c", "a bc"),
            ("cut\x1b[3", "cut"),
            ("Gru\u{308}ße", "Grüße"),
        ] {
            assert_eq!(clean(line), text);
        }
    }
}
