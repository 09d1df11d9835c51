//! The options that describe a segment display.

use crate::config::sources::section::{ConfigError, Section, items, within};
use crate::panel::{DigitOrder, Segments, Shape};
use crate::refusal::Refusal;
use crate::render::Alphabet;
use crate::syntax::value;

/// How many chips it has, and their arrangement.
pub fn parse(section: &Section, alphabet: Alphabet) -> Result<(usize, Shape), ConfigError> {
    let count = alphabet.segments().len();
    let most = Segments::most_digits(count);
    let lines = section.optional("digit-order", |list| digit_lines(list, most))?;
    let digits = section.optional("digits", |list| numbers(list, within(1..=most)))?;
    let digits = digits.unwrap_or_else(|| vec![lines.as_ref().map_or(most, Vec::len)]);
    let chips = section.chips((digits.len() > 1).then_some(("digits", digits.len())))?;
    let digit_order = match lines {
        Some(lines) if digits.iter().any(|&digits| digits != lines.len()) => {
            return Err(section.error(
                "digits",
                format!("it does not agree with digit-order, which lists {}", lines.len()),
            ));
        }
        Some(lines) => {
            section.forbid(
                &["reverse-digits"],
                "it cannot go with digit-order, which places every digit",
            )?;
            DigitOrder::Listed(lines)
        }
        None if section.switch("reverse-digits")? => DigitOrder::FromLeft,
        None => DigitOrder::FromRight,
    };
    let mut segments = Segments::new(count, &digits.repeat(chips / digits.len()), digit_order);
    if let Some(order) = section.optional("segments", |list| order(list, alphabet))? {
        segments.order = order;
    }
    Ok((chips, Shape::Segments(segments)))
}

/// At least one.
fn numbers(
    list: &str,
    parse: impl Fn(&str) -> Result<usize, Refusal>,
) -> Result<Vec<usize>, Refusal> {
    if items(list).next().is_none() {
        Ok(vec![parse(list)?])
    } else {
        items(list).map(parse).collect()
    }
}

fn digit_lines(list: &str, most: usize) -> Result<Vec<usize>, Refusal> {
    let lines = numbers(list, within(0..=most - 1))?;
    let repeats = (1..lines.len()).any(|index| lines[..index].contains(&lines[index]));
    if repeats { Err(value::refuse(list, "each digit line at most once")) } else { Ok(lines) }
}

/// For each segment, its place in `list`.
fn order(list: &str, alphabet: Alphabet) -> Result<Vec<usize>, Refusal> {
    let names: Vec<&str> = items(list).collect();
    let refuse = |cause: String| {
        Refusal::invalid(format!(
            "{cause}; list each of {} once, from bit 7 down",
            alphabet.segments().join(",")
        ))
    };
    if names.len() != alphabet.segments().len() {
        return Err(refuse(format!("there are {} names", names.len())));
    }
    let place = |segment: &&str| {
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(segment))
            .ok_or_else(|| refuse(format!("{segment} is missing")))
    };
    alphabet.segments().iter().map(place).collect()
}
