//! Rings that people type for the degree sign, which their keyboards lack or hide.

/// A Mac's ring, the Spanish ordinal sign, a raised o, the ring of mathematics, and Japanese marks.
const RINGS: [char; 6] = ['˚', 'º', 'ᵒ', '∘', '゜', 'ﾟ'];

/// Celsius and Fahrenheit. The last two are Cyrillic.
const SCALES: [char; 6] = ['C', 'F', 'c', 'f', 'С', 'с'];

/// `text` with `°` for each ring that stands before a scale, as in `21ºC`. A ring that a font lacks
/// becomes one wherever it stands.
pub fn with_degree_signs(text: &str, has: &dyn Fn(char) -> bool) -> String {
    let mut written = String::with_capacity(text.len());
    for (place, c) in text.char_indices() {
        let is_before_scale = || begins_with_scale(&text[place + c.len_utf8()..]);
        let follows_letter = written.ends_with(char::is_alphabetic);
        let is_degree = match c {
            // After a raised digit, this is the end of a power.
            '⁰' => {
                written.ends_with(|c: char| c.is_ascii_digit() || c == ' ') && is_before_scale()
            }
            // After a letter, these are part of the word.
            'ᵒ' | '゜' | 'ﾟ' if follows_letter => false,
            _ => RINGS.contains(&c) && (!has(c) || (!follows_letter && is_before_scale())),
        };
        written.push(if is_degree && has('°') { '°' } else { c });
    }
    written
}

/// Whether `text` begins with the letter of a scale as a word of its own.
fn begins_with_scale(text: &str) -> bool {
    let text = text.strip_prefix(' ').unwrap_or(text);
    text.strip_prefix(SCALES).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}
