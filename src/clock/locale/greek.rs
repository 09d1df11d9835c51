//! Greek words in capitals, which are written without accents.

use unicode_normalization::UnicodeNormalization;

const ACCENT: char = '\u{301}';
const DIAERESIS: char = '\u{308}';

/// Two vowels that are one sound, unless the first has the accent or the second a diaeresis.
const DIPHTHONGS: [&str; 8] = ["ΑΙ", "ΕΙ", "ΟΙ", "ΥΙ", "ΑΥ", "ΕΥ", "ΗΥ", "ΟΥ"];

/// `capitals` with no accent on a Greek letter. Where an accent kept two vowels apart, a diaeresis
/// takes over: Μάιος is ΜΑΪΟΣ.
pub(super) fn without_accents(capitals: String) -> String {
    let is_greek = |c: char| ('\u{386}'..='\u{3ab}').contains(&c);
    if !capitals.contains(is_greek) {
        return capitals;
    }
    let mut plain = String::new();
    let mut letter = ' ';
    let mut has_lost_accent = false;
    for c in capitals.nfd() {
        if c == ACCENT && is_greek(letter) {
            has_lost_accent = true;
            continue;
        }
        plain.push(c);
        if c == DIAERESIS {
            continue;
        }
        if has_lost_accent && DIPHTHONGS.contains(&format!("{letter}{c}").as_str()) {
            plain.push(DIAERESIS);
        }
        letter = c;
        has_lost_accent = false;
    }
    plain.nfc().collect()
}
