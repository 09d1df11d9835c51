//! The options that describe a segment display.

use crate::config::sources::section::{ConfigError, Section, items, within};
use crate::panel::{DigitOrder, Segments, Shape};
use crate::refusal::Refusal;
use crate::render::Alphabet;
use crate::syntax::value;

/// How many chips the display has, and their arrangement.
pub fn parse(section: &Section, alphabet: Alphabet) -> Result<(usize, Shape), ConfigError> {
    let segment_count = alphabet.segments().len();
    let most_digits = Segments::most_digits(segment_count);
    let lines = section.optional("digit-order", |list| parse_digit_lines(list, most_digits))?;
    let given_digits =
        section.optional("digits", |list| parse_numbers(list, within(1..=most_digits)))?;
    // This is either one count for all chips, or a count for each.
    let digits = match (given_digits, &lines) {
        (Some(digits), _) => digits,
        (None, Some(lines)) => vec![lines.len()],
        (None, None) => vec![most_digits],
    };
    let chips = if digits.len() > 1 {
        section.chips_listed_by("digits", digits.len())?
    } else {
        section.chips()?
    };
    let digit_order = digit_order(section, lines, &digits)?;

    let digits_of_each_chip = if let [count] = digits[..] { vec![count; chips] } else { digits };
    let mut segments = Segments::new(segment_count, &digits_of_each_chip, digit_order);
    if let Some(order) = section.optional("segments", |list| parse_segment_order(list, alphabet))? {
        segments.order = order;
    }
    Ok((chips, Shape::Segments(segments)))
}

/// `lines` is the value of `digit-order`, and `digits` that of `digits`.
fn digit_order(
    section: &Section,
    lines: Option<Vec<usize>>,
    digits: &[usize],
) -> Result<DigitOrder, ConfigError> {
    let Some(lines) = lines else {
        let is_reversed = section.switch("reverse-digits")?;
        return Ok(if is_reversed { DigitOrder::FromLeft } else { DigitOrder::FromRight });
    };
    if digits.iter().any(|&count| count != lines.len()) {
        let cause = format!("it does not agree with digit-order, which lists {}", lines.len());
        return Err(section.error("digits", cause));
    }
    section
        .forbid(&["reverse-digits"], "it cannot go with digit-order, which places every digit")?;
    Ok(DigitOrder::Listed(lines))
}

/// The numbers of a `list` that has at least one.
fn parse_numbers(
    list: &str,
    parse: impl Fn(&str) -> Result<usize, Refusal>,
) -> Result<Vec<usize>, Refusal> {
    if items(list).next().is_none() {
        // `parse` refuses this, and says what it accepts.
        return Ok(vec![parse(list)?]);
    }
    items(list).map(parse).collect()
}

fn parse_digit_lines(list: &str, most_digits: usize) -> Result<Vec<usize>, Refusal> {
    let lines = parse_numbers(list, within(0..=most_digits - 1))?;
    for (index, line) in lines.iter().enumerate() {
        if lines[..index].contains(line) {
            return Err(value::refuse(list, "each digit line at most once"));
        }
    }
    Ok(lines)
}

/// For each segment, its place in `list`.
fn parse_segment_order(list: &str, alphabet: Alphabet) -> Result<Vec<usize>, Refusal> {
    let segments = alphabet.segments();
    let refusal = |cause: String| {
        let all = segments.join(",");
        Refusal::invalid(format!("{cause}; list each of {all} once, from bit 7 down"))
    };
    let names: Vec<&str> = items(list).collect();
    if names.len() != segments.len() {
        return Err(refusal(format!("there are {} names", names.len())));
    }
    let mut order = Vec::new();
    for segment in segments {
        match names.iter().position(|name| name.eq_ignore_ascii_case(segment)) {
            Some(place) => order.push(place),
            None => return Err(refusal(format!("{segment} is missing"))),
        }
    }
    Ok(order)
}
