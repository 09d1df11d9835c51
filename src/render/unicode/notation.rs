//! Writes out superscripts, subscripts, fractions and negated signs that a font lacks. Merely
//! without their styling they would say something else: `10⁴` is not `104`, nor `≠` `=`.

use unicode_normalization::UnicodeNormalization;

const FRACTION_SLASH: char = '\u{2044}';

/// Marks that strike out the sign before them.
const STROKES: [char; 4] = ['\u{337}', '\u{338}', '\u{20d2}', '\u{20e5}'];

/// Negated signs that Unicode does not take apart into a sign and a stroke, each with that sign.
const NEGATED: [(char, char); 5] = [('≆', '='), ('⍯', '='), ('⊼', '∧'), ('⊽', '∨'), ('⫮', '|')];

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
        let (kind, length) = next_part(rest, first);
        let (part, following) = rest.split_at(length);
        rest = following;
        // A stroke is a mark, and marks are not drawn.
        let can_be_drawn = || part.chars().all(has) && !part.contains(STROKES);
        if kind == Kind::Other || can_be_drawn() {
            written.push_str(part);
            continue;
        }
        let before = written.chars().next_back();
        let plain = String::from_iter(part.nfkc()).replace(FRACTION_SLASH, "/");
        match kind {
            Kind::Superscript => written.push_str(&with_mark('^', &plain, before)),
            Kind::Subscript => written.push_str(&with_mark('_', &plain, before)),
            Kind::Fraction if before.is_some_and(char::is_numeric) => {
                written.push_str(&format!(" {plain}"))
            }
            Kind::Fraction => written.push_str(&plain),
            Kind::Negation => written.extend(['!', affirmed(first)]),
            Kind::Other => {}
        }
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
enum Kind {
    Superscript,
    Subscript,
    Fraction,
    Negation,
    Other,
}

/// What `text` begins with, and how many bytes that has. `first` is its first character.
fn next_part(text: &str, first: char) -> (Kind, usize) {
    let up_to = |rest: &str| text.len() - rest.len();
    let after_first = &text[first.len_utf8()..];
    if is_superscript(first) {
        let rest = text.trim_start_matches(is_superscript);
        match rest.strip_prefix([FRACTION_SLASH, '/']) {
            // A fraction that is put together, such as ³⁄₁₆.
            Some(below) if below.starts_with(is_subscript) => {
                (Kind::Fraction, up_to(below.trim_start_matches(is_subscript)))
            }
            _ => (Kind::Superscript, up_to(rest)),
        }
    } else if is_subscript(first) {
        (Kind::Subscript, up_to(text.trim_start_matches(is_subscript)))
    } else if first == '⅟' {
        (Kind::Fraction, up_to(after_first.trim_start_matches(is_subscript)))
    } else if is_fraction(first) {
        (Kind::Fraction, first.len_utf8())
    } else if first.is_alphanumeric() || first.is_whitespace() {
        (Kind::Other, first.len_utf8())
    } else if affirmed(first) != first || after_first.starts_with(STROKES) {
        (Kind::Negation, up_to(after_first.trim_start_matches(STROKES)))
    } else {
        (Kind::Other, first.len_utf8())
    }
}

/// The sign that `sign` negates, or else `sign` itself.
fn affirmed(sign: char) -> char {
    if let Some(&(_, plain)) = NEGATED.iter().find(|(negated, _)| *negated == sign) {
        return plain;
    }
    let mut parts = sign.nfd();
    match (parts.next(), parts.next()) {
        (Some(plain), Some(stroke)) if STROKES.contains(&stroke) => plain,
        _ => sign,
    }
}

/// The `plain` characters of a superscript or subscript, after `mark` unless they are clear without
/// it, as in `m2`, `CO2` and `1st`.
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
