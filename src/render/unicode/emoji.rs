//! Emoji that are made of several characters, and those that segments do better without.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

const JOINER: char = '\u{200d}';

/// The weather, the moon, and the thermometer and drop that go with a reading.
const WEATHER: &str = "☀🌞☼🌣⛅🌤🌥☁🌦🌧⛆⛈🌩☇☈⚡🌨❄❅❆⛄☃⛇🌫🌁💨🌬☂☔🌂🌈🌪🌀🌡💧💦🌢\
                       🌙☾☽🌜🌛🌑🌒🌓🌔🌕🌖🌗🌘🌚🌝🌅🌄🌇";

/// `sequence` without the selectors that ask for a plain or a coloured look.
pub fn without_selectors(sequence: &str) -> String {
    sequence.replace(['\u{fe0e}', '\u{fe0f}'], "")
}

pub fn is_skin_tone(c: char) -> bool {
    ('\u{1f3fb}'..='\u{1f3ff}').contains(&c)
}

/// The first of several emoji that are joined into one. It says what the whole is: a shrug, a
/// person, a flag. Any other `grapheme` stays as it is.
pub fn first_of_joined(grapheme: &str) -> &str {
    match grapheme.split_once(JOINER) {
        // Letters are joined too, as in Sinhala, and none of those may go.
        Some((first, _)) if !first.starts_with(char::is_alphabetic) => first,
        _ => grapheme,
    }
}

/// `text` without its weather emoji, unless they are all that it says. Their names would push the
/// temperature beside them off a row of digits.
pub fn without_weather(text: &str) -> Cow<'_, str> {
    let is_weather = |c: char| !c.is_ascii() && WEATHER.contains(c);
    if !text.contains(is_weather) {
        return text.into();
    }
    let mut rest = String::new();
    let mut follows_emoji = false;
    for grapheme in text.graphemes(true) {
        if grapheme.starts_with(is_weather) {
            follows_emoji = true;
            continue;
        }
        // One space takes the emoji's place, so that the numbers around it stay apart.
        if follows_emoji && grapheme.trim().is_empty() {
            continue;
        }
        if follows_emoji && !rest.is_empty() && !rest.ends_with(char::is_whitespace) {
            rest.push(' ');
        }
        follows_emoji = false;
        rest.push_str(grapheme);
    }
    if rest.trim().is_empty() { text.into() } else { rest.into() }
}
