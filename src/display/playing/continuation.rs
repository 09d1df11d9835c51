//! Tells a message that continues the last one, as a ticking value does, from a new one.

/// Whether `new` continues `old`. It does in any of these cases:
///
/// - Only their numbers differ, as in `Out 9°` and `Out 10°`.
/// - They have the same length, and agree in at least half of their places.
/// - They have the same length, and `old` was written just now (`is_old_recent`).
pub fn continues(new: &str, old: &str, is_old_recent: bool) -> bool {
    let length = new.chars().count();
    if length == old.chars().count() {
        let agreeing = new.chars().zip(old.chars()).filter(|(one, other)| one == other).count();
        if is_old_recent || 2 * agreeing >= length {
            return true;
        }
    }
    without_numbers(new) == without_numbers(old)
}

/// Whether `new` is a single number that is unrelated to `old`. It is related if it has the same
/// length and the same first half, as the next value of a counter does.
pub fn is_new_number(new: &str, old: &str) -> bool {
    let new = new.trim();
    let old = old.trim();
    // These are the outlines of numbers such as -1.5, .5, -.5, 2e-3 and 2E3.
    let is_number = matches!(without_numbers(new).as_str(), "0" | ".0" | "-.0" | "0e0" | "0E0");
    let length = new.chars().count();
    let agreeing = new.chars().zip(old.chars()).take_while(|(one, other)| one == other).count();
    let is_related = length == old.chars().count() && 2 * agreeing >= length;
    is_number && !is_related
}

/// `text` with a 0 in place of each number, its sign and its decimals included.
fn without_numbers(text: &str) -> String {
    let mut outline = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let is_before_digit = chars.peek().is_some_and(|next| next.is_numeric());
        let is_in_number = outline.ends_with('0');
        let is_sign = matches!(c, '-' | '+' | '−') && !is_in_number && is_before_digit;
        let is_point = matches!(c, '.' | ',') && is_in_number && is_before_digit;
        let belongs_to_number = c.is_numeric() || is_sign || is_point;
        if !belongs_to_number {
            outline.push(c);
        } else if !is_in_number {
            outline.push('0');
        }
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_may_change_in_any_way() {
        for (new, old) in [("Out 9°", "Out 10°"), ("-0.5 V", "12 V"), ("1,299 of 3", "7 of 15")] {
            assert!(continues(new, old, false), "{new}");
        }
        for (new, old) in [("Out 9°", "In 9°"), ("1-2", "1"), ("5", ""), ("at 5.", "at 5")] {
            assert!(!continues(new, old, true), "{new}");
        }
    }

    #[test]
    fn one_as_long_needs_half_of_its_places_or_a_recent_forerunner() {
        assert!(continues("abcd", "abxy", false));
        assert!(!continues("abcde", "abxyz", false));
        assert!(continues("abcde", "vwxyz", true));
    }
}
