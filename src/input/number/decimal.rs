//! A decimal number of any length, which is rounded by its digits as they were written.

/// Far more than any display has digits. A larger exponent shows the same.
const MOST_EXPONENT: i64 = 1 << 40;

/// Its value is `digits` times ten to the `exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    is_negative: bool,
    /// With no leading zeros, so zero has none.
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// Reads the number that `text` begins with, after its sign, and gives the rest too.
    pub(super) fn split_off(text: &str, is_negative: bool) -> Option<(Self, &str)> {
        let (whole, rest) = split_digits(text);
        let (decimals, rest) = match rest.strip_prefix(['.', ',']) {
            Some(after_point) => split_digits(after_point),
            None => ("", rest),
        };
        if whole.is_empty() && decimals.is_empty() {
            return None;
        }
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        let mut digits = [whole, decimals].concat();
        let leading_zeros = digits.len() - digits.trim_start_matches('0').len();
        digits.drain(..leading_zeros);
        Some((Self { is_negative, digits, exponent: exponent - decimals.len() as i64 }, rest))
    }

    /// How many decimals it was written with. `1.2e-05` has six.
    pub fn decimals(&self) -> usize {
        usize::try_from(self.exponent.min(0).unsigned_abs()).unwrap_or(usize::MAX)
    }

    /// The digits before its point. That is at least one.
    pub fn whole_digits(&self) -> usize {
        let count =
            if self.digits.is_empty() { 1 } else { self.digits.len() as i64 + self.exponent };
        usize::try_from(count.max(1)).unwrap_or(usize::MAX)
    }

    /// With this many decimals. A half goes away from zero, and zero has no sign.
    ///
    /// The result has no exponent, so the caller has to ask [`Self::whole_digits`] first.
    pub fn rounded(&self, decimals: usize) -> String {
        let digits = self.digits.as_bytes();
        // Of the value times ten to the `decimals`, this many digits are before the point.
        let length = if digits.is_empty() {
            0
        } else {
            digits.len() as i64 + self.exponent + decimals as i64
        };
        let mut kept = Vec::new();
        if let Ok(length) = usize::try_from(length) {
            kept.extend(digits.iter().take(length));
            kept.resize(length, b'0');
            if digits.get(length).is_some_and(|&first_dropped| first_dropped >= b'5') {
                add_one(&mut kept);
            }
        }

        let mut text = String::with_capacity(kept.len() + decimals + 3);
        if self.is_negative && !kept.is_empty() {
            text.push('-');
        }
        for _ in kept.len()..=decimals {
            text.push('0');
        }
        text.extend(kept.into_iter().map(char::from));
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        text
    }
}

fn add_one(digits: &mut Vec<u8>) {
    for digit in digits.iter_mut().rev() {
        if *digit < b'9' {
            *digit += 1;
            return;
        }
        *digit = b'0';
    }
    digits.insert(0, b'1');
}

/// The digits that `text` begins with, and the rest.
pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Whether `text` begins with a minus, and what follows its sign if it has any.
pub(super) fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// `None` unless `text` begins with an exponent. An `e` may also begin a unit, as in `eV`.
fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let (is_negative, unsigned) = split_sign(text.strip_prefix(['e', 'E'])?);
    let (digits, rest) = split_digits(unsigned);
    if digits.is_empty() {
        return None;
    }
    let size = digits.parse().unwrap_or(MOST_EXPONENT).min(MOST_EXPONENT);
    Some((if is_negative { -size } else { size }, rest))
}
