//! Tells a message that continues the last one, as a ticking value does, from a new one.

/// Whether `new` continues `old`, which may have been `recent`.
pub fn continues(new: &str, old: &str, recent: bool) -> bool {
    let length = new.chars().count();
    let half_agrees = || 2 * new.chars().zip(old.chars()).filter(|(a, b)| a == b).count() >= length;
    (length == old.chars().count() && (recent || half_agrees()))
        || without_numbers(new) == without_numbers(old)
}

/// Whether `new` is just one number, and not `old` with other last digits, as a counter's next is.
pub fn is_new_number(new: &str, old: &str) -> bool {
    let (new, old) = (new.trim(), old.trim());
    let is_number = matches!(without_numbers(new).as_str(), "0" | ".0" | "-.0" | "0e0" | "0E0");
    let length = new.chars().count();
    let agreeing = new.chars().zip(old.chars()).take_while(|(a, b)| a == b).count();
    let counts_on = length == old.chars().count() && 2 * agreeing >= length;
    is_number && !counts_on
}

/// `text` with a 0 in place of each number, its sign and its decimals included.
fn without_numbers(text: &str) -> String {
    let (mut rest, mut chars) = (String::new(), text.chars().peekable());
    while let Some(c) = chars.next() {
        let before_digit = chars.peek().is_some_and(|next| next.is_numeric());
        let in_number = rest.ends_with('0');
        let is_sign = matches!(c, '-' | '+' | '−') && !in_number;
        let is_point = matches!(c, '.' | ',') && in_number;
        if !(c.is_numeric() || before_digit && (is_sign || is_point)) {
            rest.push(c);
        } else if !in_number {
            rest.push('0');
        }
    }
    rest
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
