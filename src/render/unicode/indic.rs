//! The scripts of South and South-East Asia, which write vowels as marks on a consonant. Unlike an
//! accent, such a mark cannot be left out.

use unicode_normalization::char::is_combining_mark;

/// Whether `c` is a mark of one of these scripts.
pub fn is_sign(c: char) -> bool {
    let is_indic = matches!(
        c,
        // Devanagari to Sinhala, Thai, Lao, Tibetan and Myanmar
        '\u{900}'..='\u{109f}'
        // The scripts of the Philippines, and Khmer
        | '\u{1700}'..='\u{17ff}'
        // Limbu to Tai Tham
        | '\u{1900}'..='\u{1aaf}'
        // Balinese to Lepcha
        | '\u{1b00}'..='\u{1c4f}'
        // Syloti Nagri to Tai Viet, and Meetei Mayek
        | '\u{a800}'..='\u{abff}'
        // Kharoshthi
        | '\u{10a00}'..='\u{10a5f}'
        // Brahmi, and the rarer scripts that come from it
        | '\u{11000}'..='\u{11fff}'
        // Miao
        | '\u{16f00}'..='\u{16f9f}'
    );
    is_indic && is_combining_mark(c)
}

/// Whether `sign` is drawn to the left of the consonant that it follows.
pub fn is_drawn_first(sign: char) -> bool {
    matches!(
        sign,
        // Devanagari, Bengali, Gurmukhi, Gujarati and Oriya
        '\u{93f}' | '\u{94e}' | '\u{9bf}' | '\u{9c7}' | '\u{9c8}' | '\u{a3f}' | '\u{abf}' | '\u{b47}'
        // Tamil, Malayalam and Sinhala
        | '\u{bc6}'..='\u{bc8}' | '\u{d46}'..='\u{d48}' | '\u{dd9}' | '\u{ddb}'
        // Myanmar and Khmer
        | '\u{1031}' | '\u{17c1}'..='\u{17c3}'
    )
}

/// The sound of `sign` in Latin letters. One that only marks a tone or a length has none.
pub fn sound(sign: char) -> String {
    let mut sound = deunicode::deunicode_char(sign).unwrap_or_default().to_ascii_lowercase();
    sound.retain(|c| c.is_ascii_alphabetic());
    sound
}
