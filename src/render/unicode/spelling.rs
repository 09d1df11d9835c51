//! Respells text with the characters that a font has.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};
use unicode_segmentation::UnicodeSegmentation;

use super::{degrees, emoji, indic, notation, opposites};
use crate::render::font::PLACEHOLDER;
use crate::syntax::text::{DARK_COLON, is_direction_mark};

/// `text` in characters that a font `has`, and [`PLACEHOLDER`] where nothing comes close.
/// Direction marks stay.
pub fn respell(text: &str, has: &dyn Fn(char) -> bool) -> Vec<char> {
    let mut speller = Speller { has, spelled: Vec::with_capacity(text.len()), gap: Gap::None };
    if text.is_ascii() {
        for c in text.chars() {
            speller.add(c);
        }
        return speller.spelled;
    }
    let text = degrees::with_degree_signs(text, has);
    for grapheme in notation::write_out(&text, has).graphemes(true) {
        let start = speller.spelled.len();
        for c in emoji::first_of_joined(grapheme).chars() {
            if indic::is_sign(c) {
                speller.add_sign(c, start);
            } else if is_direction_mark(c) {
                speller.spelled.push(c);
            } else if !is_invisible(c) {
                speller.add(c);
            }
        }
    }
    speller.spelled
}

/// Whether a space has to follow the last substitute, so that it does not run into what comes next.
#[derive(Clone, Copy)]
enum Gap {
    None,
    /// Yes, before a word. The substitute was a word itself, such as the name of an emoji.
    BeforeWord,
    /// Yes, before a digit. The substitute was a whole number, such as the 12 for ⑫.
    BeforeDigit,
}

struct Speller<'a> {
    has: &'a dyn Fn(char) -> bool,
    spelled: Vec<char>,
    gap: Gap,
}

impl Speller<'_> {
    fn add(&mut self, c: char) {
        let needs_space = match self.gap {
            Gap::None => false,
            Gap::BeforeWord => (c.is_alphanumeric() || !c.is_ascii()) && !c.is_whitespace(),
            Gap::BeforeDigit => c.is_numeric(),
        };
        self.gap = Gap::None;
        if needs_space {
            self.spelled.push(' ');
        }
        if (self.has)(c) || c == DARK_COLON {
            self.spelled.push(c);
        } else {
            self.add_substitute(c);
        }
    }

    /// Adds what stands in for `c`, with a space before it where it would run into the text so far.
    fn add_substitute(&mut self, c: char) {
        let substitute = substitute(c, self.has);
        let last = self.spelled.last().copied().unwrap_or(' ');
        // A substitute that is a word of its own comes with a space at its end.
        let word = substitute.strip_suffix(' ').unwrap_or_default();
        if !word.is_empty() {
            if last.is_alphanumeric() {
                self.spelled.push(' ');
            }
            self.extend(word);
            self.gap = Gap::BeforeWord;
            return;
        }
        // A digit of another script, such as ٣, joins the digits around it. A longer substitute or
        // a circled number is set apart from them by spaces.
        let stands_alone = substitute.len() > 1 || is_enclosed_number(c);
        let is_digit = |c: char| c.is_ascii_digit();
        if stands_alone && substitute.starts_with(is_digit) && last.is_numeric() {
            self.spelled.push(' ');
        }
        self.extend(&substitute);
        if stands_alone && substitute.ends_with(is_digit) {
            self.gap = Gap::BeforeDigit;
        }
    }

    /// Adds an Indic `sign` to the syllable that begins at `start`.
    fn add_sign(&mut self, sign: char, start: usize) {
        if !(self.has)(sign) {
            self.extend(&indic::sound(sign));
        } else if indic::is_drawn_first(sign) {
            self.spelled.insert(start, sign);
        } else {
            self.spelled.push(sign);
        }
    }

    fn extend(&mut self, substitute: &str) {
        for c in substitute.chars() {
            self.spelled.push(if (self.has)(c) { c } else { PLACEHOLDER });
        }
    }
}

/// A number in a circle or the like, which is not a digit of the number beside it.
fn is_enclosed_number(c: char) -> bool {
    matches!(c, '①'..='⓿' | '❶'..='➓' | '🄀'..='🄌')
}

/// Accents that composed with nothing, joiners, variation selectors, tags and skin tones.
fn is_invisible(c: char) -> bool {
    is_combining_mark(c)
        || emoji::is_skin_tone(c)
        || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{e0020}'..='\u{e007f}')
}

/// A Vietnamese vowel without its tone. Its circumflex, breve or horn stays if that can be shown,
/// since it makes another letter: mưa is rain, and mua is to buy.
fn without_tone(c: char, has: &dyn Fn(char) -> bool) -> Option<String> {
    const CIRCUMFLEX: char = '\u{302}';
    const BREVE: char = '\u{306}';
    const HORN: char = '\u{31b}';
    let mut parts = c.nfd();
    let base = parts.next()?;
    let mark = parts.find(|mark| [CIRCUMFLEX, BREVE, HORN].contains(mark))?;
    let letter = compose(base, mark)?;
    if has(letter) {
        Some(letter.into())
    } else if mark == HORN {
        Some(format!("{base}'"))
    } else {
        None
    }
}

/// The nearest thing to `c`: itself without accents or styling, in the other case, or in ASCII.
fn substitute(c: char, has: &dyn Fn(char) -> bool) -> String {
    if let Some(letter) = without_tone(c, has) {
        return letter;
    }
    let bare: String = c.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    // A spacing accent, such as the ´ that many type for an apostrophe, decomposes to a space.
    let vanished = !c.is_whitespace() && bare.trim().is_empty();
    let other_case =
        if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() };
    if !vanished && bare.chars().all(has) {
        bare
    } else if has(other_case) {
        other_case.into()
    } else if c == '✓' {
        // With the space it is a word of its own, so its O is not taken for a digit.
        "OK ".to_owned()
    } else if let Some(spelled) = opposites::spelling(bare.parse().unwrap_or(c), has) {
        spelled
    } else {
        match deunicode::deunicode_char(c) {
            // Mathematics marks a converse with a prime.
            Some(ascii) if opposites::is_spelled_as_its_mirror_image(c) => format!("{ascii}'"),
            // A letter may be silent, as the Cyrillic soft sign is; anything else leaves a trace.
            Some(ascii) if !ascii.is_empty() || c.is_alphabetic() => ascii.to_owned(),
            _ => PLACEHOLDER.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Alphabet;
    use crate::render::font::{Font, FontChoice};

    fn spelled(text: &str, font: &Font) -> String {
        respell(text, &|c| font.has(c)).into_iter().collect()
    }

    #[test]
    fn what_a_font_lacks_is_spelled_with_what_it_has() {
        for (text, expected) in [
            ("Việt Ǎ", "Việt A"),
            ("ἀρχή", "αρχή"),
            ("ﬁ\u{2009}Ａ", "fi A"),
            ("北京", "Bei Jing"),
            ("go🚀!", "go rocket!"),
            ("🚀 now", "rocket now"),
            ("✓\u{fe0f}x\u{30a}", "✓x"),
            ("a\u{10fffd}b", "a\u{fffd}b"),
        ] {
            assert_eq!(spelled(text, FontChoice::Normal.font()), expected);
        }
        assert_eq!(spelled("“Łódź” – it´s", Alphabet::Seven.font()), "\"Lodz\" - it's");
    }

    #[test]
    fn a_vietnamese_vowel_loses_its_tone_first_and_never_its_horn() {
        let in_latin_1 = respell("Việt ẮN chợ MƯA", &|c| c <= 'ÿ');
        assert_eq!(String::from_iter(in_latin_1), "Viêt AN cho' MU'A");
        let without_tones = respell("ắ ợ Ữ", &|c| c <= 'ư');
        assert_eq!(String::from_iter(without_tones), "ă ơ Ư");
        assert_eq!(on_digits("mưa chợ Việt"), "mu'a cho' Viet");
    }

    #[test]
    fn every_ring_before_a_scale_is_a_degree_sign() {
        let matrix = FontChoice::Normal.font();
        for font in
            [matrix, FontChoice::Small.font(), Alphabet::Seven.font(), Alphabet::Sixteen.font()]
        {
            for ring in "˚ºᵒ∘⁰゜ﾟ".chars() {
                for degrees in ["21°C", "-4 °F!", "21° c"] {
                    assert_eq!(spelled(&degrees.replace('°', &ring.to_string()), font), degrees);
                }
            }
            assert_eq!(spelled("90˚ 21℃", font), "90° 21°C");
        }
        assert_eq!(on_digits("21º 10⁰ 10¹⁰C"), "21° 10^0 10^10C");
        assert_eq!(spelled("1º Curso, Nº C", matrix), "1º Curso, Nº C");
    }

    fn on_digits(text: &str) -> String {
        spelled(text, Alphabet::Seven.font())
    }

    #[test]
    fn joined_emoji_are_one_thing_and_joined_letters_all_stay() {
        for (text, expected) in [
            ("🤷\u{200d}♂\u{fe0f}", "shrug"),
            ("🤷🏽\u{200d}♀\u{fe0f} ok", "shrug ok"),
            ("👨\u{200d}👩\u{200d}👧👩", "man woman"),
            ("a\u{200d}b 1\u{200d}2", "ab 12"),
            ("क्\u{200d}ष", "kss"),
        ] {
            assert_eq!(on_digits(text), expected);
        }
    }

    #[test]
    fn no_notation_turns_into_another_number() {
        for (text, expected) in [
            ("10²", "10^2"),
            ("10⁻¹²", "10^-12"),
            ("10²5", "10^2 5"),
            ("2ⁿ⁺¹", "2^(n+1)"),
            ("10ˣ", "10^x"),
            ("(1+2)³", "(1+2)^3"),
            ("101₂", "101_2"),
            ("5 m² CO₂ 1ˢᵗ s⁻¹", "5 m2 CO2 1st s^-1"),
            ("1½", "1 1/2"),
            ("-½", "-1/2"),
            ("½2", "1/2 2"),
            ("½½", "1/2 1/2"),
            ("2³⁄₁₆", "2 3/16"),
            ("2⅟₁₆", "2 1/16"),
            ("1②3⑫", "1 2 3 12"),
            ("１２٣٤", "1234"),
        ] {
            assert_eq!(on_digits(text), expected);
        }
        // The font has ², ³ and ½, but no ⁴ or ⅓.
        assert_eq!(
            spelled("10² 1½ 10⁴ 10²⁴ 1⅓", FontChoice::Normal.font()),
            "10² 1½ 10^4 10^24 1 1/3"
        );
    }

    #[test]
    fn every_raised_or_lowered_digit_and_every_fraction_stays_apart() {
        for (mark, digits) in [('^', "⁰¹²³⁴⁵⁶⁷⁸⁹"), ('_', "₀₁₂₃₄₅₆₇₈₉")]
        {
            for (value, digit) in digits.chars().enumerate() {
                assert_eq!(on_digits(&format!("7{digit}7")), format!("7{mark}{value} 7"));
            }
        }
        let values = "1/4 1/2 3/4 1/7 1/9 1/10 1/3 2/3 1/5 2/5 3/5 4/5 1/6 5/6 1/8 3/8 5/8 7/8 0/3";
        for (fraction, value) in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞↉".chars().zip(values.split(' '))
        {
            assert_eq!(on_digits(&format!("7{fraction}7")), format!("7 {value} 7"));
        }
    }

    #[test]
    fn no_negated_sign_turns_into_its_opposite() {
        assert_eq!(on_digits("1≠2 ≮ ≰ ≆ ~\u{338} 0\u{338}"), "1!=2 !< !<= != !~ 0");
        assert_eq!(spelled("1≠2 ≰", FontChoice::Normal.font()), "1≠2 !≤");
        let has_stroke = |sign: &char| sign.nfd().any(|c| c == '\u{338}');
        let negated: Vec<char> = ('←'..='⫿').filter(has_stroke).collect();
        assert_eq!(negated.len(), 45);
        for sign in negated {
            let plain = sign.nfd().next().unwrap().to_string();
            assert_eq!(on_digits(&sign.to_string()), format!("!{}", on_digits(&plain)));
        }
    }

    #[test]
    fn the_vowels_of_indic_scripts_stay() {
        assert_eq!(on_digits("किताब हिंदी"), "kitaab hindii");
        // KI and KU in Devanagari, Bengali, Gurmukhi, Gujarati, Oriya, Tamil, Telugu, Kannada,
        // Malayalam, Sinhala, Thai, Lao, Tibetan, Myanmar, Khmer and Brahmi.
        for syllables in [
            "किकु",
            "কিকু",
            "ਕਿਕੁ",
            "કિકુ",
            "କିକୁ",
            "கிகு",
            "కికు",
            "ಕಿಕು",
            "കികു",
            "කිකු",
            "กิกุ",
            "ກິກຸ",
            "ཀིཀུ",
            "ကိကု",
            "កិកុ",
            "𑀓𑀺𑀓𑀼",
        ] {
            assert_eq!(on_digits(syllables).replace('a', ""), "kiku", "{syllables}");
        }
    }

    #[test]
    fn a_font_that_has_the_vowel_signs_draws_them_on_their_side() {
        assert_eq!(respell("किता", &|_| true), ['\u{93f}', 'क', 'त', '\u{93e}']);
    }
}
