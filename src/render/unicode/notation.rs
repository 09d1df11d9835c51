//! Writes out superscripts, subscripts, fractions and negated signs that a font lacks. Merely
//! without their styling they would say something else: `10⁴` is not `104`, nor `≠` `=`.

use unicode_normalization::UnicodeNormalization;

const FRACTION_SLASH: char = '\u{2044}';

/// Marks that strike out the sign before them.
const STROKES: [char; 4] = ['\u{337}', '\u{338}', '\u{20d2}', '\u{20e5}'];

/// Negated signs that Unicode does not take apart into a sign and a stroke, each with that sign.
const NEGATED: [(char, char); 5] = [('≆', '='), ('⍯', '='), ('⊼', '∧'), ('⊽', '∨'), ('⫮', '\\')];

/// Raised letters that make an ordinal of the number before them, and not a power.
const ORDINALS: [&str; 9] = ["st", "nd", "rd", "th", "e", "er", "re", "a", "o"];

fn is_superscript(c: char) -> bool {
    matches!(
        c,
        '¹' | '²' | '³' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˠ'..='ˤ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | 'ⱽ'
    )
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

fn is_fraction(c: char) -> bool {
    matches!(c, '¼'..='¾' | '⅐'..='⅟' | '↉')
}

/// `text` with such notation in plain characters, wherever a font does not have all of it.
pub fn write_out(text: &str, has: &dyn Fn(char) -> bool) -> String {
    let mut written = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let Start { kind, following } = start_of(rest, first);
        let part = &rest[..rest.len() - following.len()];
        rest = following;
        // A stroke is a combining mark. Those are never drawn, even if the font has them.
        let can_be_drawn = || part.chars().all(has) && !part.contains(STROKES);
        if kind == Notation::Other || can_be_drawn() {
            written.push_str(part);
            continue;
        }
        let before = written.chars().next_back();
        let unstyled: String = part.nfkc().collect();
        let plain = unstyled.replace(FRACTION_SLASH, "/");
        match kind {
            Notation::Superscript => written.push_str(&with_mark('^', &plain, before)),
            Notation::Subscript => written.push_str(&with_mark('_', &plain, before)),
            Notation::Fraction if before.is_some_and(char::is_numeric) => {
                written.push(' ');
                written.push_str(&plain);
            }
            Notation::Fraction => written.push_str(&plain),
            Notation::Negation => written.extend(['!', affirmed(first)]),
            Notation::Other => {}
        }
        // A digit that follows must not join the number: `10²5` becomes `10^2 5`.
        let ends_in_digit = written.ends_with(|c: char| c.is_ascii_digit());
        if ends_in_digit && rest.starts_with(|c: char| c.is_numeric() && !is_script(c)) {
            written.push(' ');
        }
    }
    written
}

fn is_script(c: char) -> bool {
    is_superscript(c) || is_subscript(c)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Superscript,
    Subscript,
    Fraction,
    Negation,
    Other,
}

/// What a text begins with.
struct Start<'a> {
    kind: Notation,
    /// The text after it.
    following: &'a str,
}

/// Finds the notation that `text` begins with. `first` is its first character.
fn start_of(text: &str, first: char) -> Start<'_> {
    let after_first = &text[first.len_utf8()..];
    if is_superscript(first) {
        let following = text.trim_start_matches(is_superscript);
        let below = following.strip_prefix([FRACTION_SLASH, '/']).unwrap_or_default();
        // A fraction that is put together, such as ³⁄₁₆.
        if below.starts_with(is_subscript) {
            return Start {
                kind: Notation::Fraction,
                following: below.trim_start_matches(is_subscript),
            };
        }
        Start { kind: Notation::Superscript, following }
    } else if is_subscript(first) {
        Start { kind: Notation::Subscript, following: text.trim_start_matches(is_subscript) }
    } else if first == '⅟' {
        Start { kind: Notation::Fraction, following: after_first.trim_start_matches(is_subscript) }
    } else if is_fraction(first) {
        Start { kind: Notation::Fraction, following: after_first }
    } else if is_negated(first, after_first) {
        Start { kind: Notation::Negation, following: after_first.trim_start_matches(STROKES) }
    } else {
        Start { kind: Notation::Other, following: after_first }
    }
}

/// Whether `sign` is struck out, in itself or by a stroke at the start of `following`.
fn is_negated(sign: char, following: &str) -> bool {
    if sign.is_alphanumeric() || sign.is_whitespace() {
        return false;
    }
    affirmed(sign) != sign || following.starts_with(STROKES)
}

/// The sign that `sign` negates, or else `sign` itself.
fn affirmed(sign: char) -> char {
    for (negated, plain) in NEGATED {
        if negated == sign {
            return plain;
        }
    }
    let mut parts = sign.nfd();
    match (parts.next(), parts.next()) {
        (Some(plain), Some(stroke)) if STROKES.contains(&stroke) => plain,
        _ => sign,
    }
}

/// Spells a superscript or subscript whose characters are `plain`. It puts `mark` first, as in
/// `10^4` and `2^(n+1)`, unless the meaning is clear without that, as in `m2`, `CO2` and `1st`.
fn with_mark(mark: char, plain: &str, before: Option<char>) -> String {
    let is_clear = match before {
        Some(c) if c.is_numeric() => mark == '^' && ORDINALS.contains(&plain),
        Some(c) if c.is_alphabetic() => plain.chars().all(char::is_alphanumeric),
        _ => plain.chars().all(char::is_alphabetic),
    };
    let has_terms = plain.chars().skip(1).any(|c| "+−=".contains(c));
    if is_clear {
        plain.to_owned()
    } else if has_terms {
        format!("{mark}({plain})")
    } else {
        format!("{mark}{plain}")
    }
}
