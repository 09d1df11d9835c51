//! Cleans a line: takes out escape sequences and control characters, and composes accents.

use std::iter::Peekable;
use std::str::Chars;

use unicode_normalization::UnicodeNormalization;

const ESCAPE: char = '\x1b';
const BELL: char = '\x07';

/// A vertical tab, which begins a new row.
pub const ROW_BREAK: char = '\x0b';

/// In a clock's text, stands for a blinking colon while that is dark. No cleaned line has it.
pub const DARK_COLON: char = '\u{1}';

/// Some editors begin a file with this.
pub const BYTE_ORDER_MARK: char = '\u{feff}';

const ARABIC_LETTER_MARK: char = '\u{61c}';
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
const LEFT_TO_RIGHT_OVERRIDE: char = '\u{202d}';
const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';
const LINE_SEPARATOR: char = '\u{2028}';
const PARAGRAPH_SEPARATOR: char = '\u{2029}';

/// The text of `line`, safe to print on a terminal.
pub fn clean(line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    let mut chars = line.chars().peekable();
    let has_arabic = line.contains(is_arabic);
    while let Some(c) = chars.next() {
        match c {
            '\t' => text.push(' '),
            ROW_BREAK => text.push(c),
            ESCAPE => skip_escape(&mut chars),
            // This mark is invisible but counts as an Arabic letter. In a line with no Arabic, it
            // would only change the order of the other characters, so it is dropped.
            ARABIC_LETTER_MARK if !has_arabic => {}
            c if is_direction_mark(c) => text.push(c),
            c if is_unprintable(c) => {}
            c => text.push(c),
        }
    }
    if text.is_ascii() { text } else { text.nfc().collect() }
}

/// Whether `c` is a letter, a digit or a vowel mark of the Arabic script.
pub fn is_arabic(c: char) -> bool {
    ('\u{620}'..='\u{6ff}').contains(&c)
}

/// Whether a cleaned line has nothing to show.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || is_direction_mark(c))
}

/// The marks, embeddings and isolates that say which way text runs, and are not drawn. The two
/// overrides, which turn words round, are not among them.
pub fn is_direction_mark(c: char) -> bool {
    let is_mark = matches!(c, ARABIC_LETTER_MARK | LEFT_TO_RIGHT_MARK | RIGHT_TO_LEFT_MARK);
    let is_embedding = matches!(c, '\u{202a}'..='\u{202c}');
    let is_isolate = matches!(c, '\u{2066}'..='\u{2069}');
    is_mark || is_embedding || is_isolate
}

/// Control characters, byte-order marks, and the marks that reorder or break a terminal's line.
pub fn is_unprintable(c: char) -> bool {
    let is_override = matches!(c, LEFT_TO_RIGHT_OVERRIDE | RIGHT_TO_LEFT_OVERRIDE);
    let is_separator = matches!(c, LINE_SEPARATOR | PARAGRAPH_SEPARATOR);
    c.is_control() || c == BYTE_ORDER_MARK || is_direction_mark(c) || is_override || is_separator
}

/// Consumes what follows an ESC, by the grammar of ECMA-48.
fn skip_escape(chars: &mut Peekable<Chars<'_>>) {
    let begins_string = chars.next_if(|&c| "]PX^_".contains(c)).is_some();
    if begins_string {
        // A string, such as a title or a link, ends at BEL or at the next escape.
        skip_while(chars, |c| c != BELL && c != ESCAPE);
        return;
    }
    // Any other sequence is some punctuation and one final character. After a `[`, it may also
    // have numbers, as a colour does.
    let has_bracket = chars.next_if_eq(&'[').is_some();
    let middle = if has_bracket { ' '..='?' } else { ' '..='/' };
    skip_while(chars, |c| middle.contains(&c));
    let _final_character = chars.next_if(char::is_ascii_graphic);
}

fn skip_while(chars: &mut Peekable<Chars<'_>>, is_skipped: impl Fn(char) -> bool) {
    while chars.peek().is_some_and(|&c| is_skipped(c)) {
        chars.next();
    }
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
