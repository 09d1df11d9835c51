//! Why a request was turned down: an errno for the program, a sentence for its user.

use std::fmt;

/// The longest piece of a user's input that a message repeats.
const QUOTE_CHARS: usize = 40;

/// A request that was turned down.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Refusal {
    /// What the system call returns.
    pub errno: i32,
    /// What was wrong, and what is accepted.
    pub cause: String,
    /// Who hears of it besides the caller.
    pub audience: Audience,
}

/// Where the sentence of a [`Refusal`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// The `error` file and the log.
    Everyone,
    /// Only the `error` file, since the cause has been logged already.
    ErrorFile,
    /// Nowhere. This refusal follows from an earlier one, whose sentence must stay in `error`.
    CallerOnly,
}

impl Refusal {
    /// A refusal that everyone hears of.
    pub fn new(errno: i32, cause: impl Into<String>) -> Self {
        Self { errno, cause: cause.into(), audience: Audience::Everyone }
    }

    /// Input that makes no sense here.
    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::new(libc::EINVAL, cause)
    }

    /// Whether what was written counts all the same, as it does when only the bus has failed.
    pub fn keeps_content(&self) -> bool {
        self.errno == libc::EIO
    }

    /// The same refusal for another audience.
    pub fn told_to(self, audience: Audience) -> Self {
        Self { audience, ..self }
    }
}

/// Shows a user's input inside a message: quoted, shortened, and with nothing in it that a
/// terminal would obey.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(input) = self;
        match input.char_indices().nth(QUOTE_CHARS) {
            Some((end, _)) => write!(f, "{:?}...", &input[..end]),
            None => write!(f, "{input:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoting_disarms_and_shortens() {
        assert_eq!(Quoted("é\x1b[2J\n\u{202e}").to_string(), r#""é\u{1b}[2J\n\u{202e}""#);
        assert_eq!(Quoted(&"ü".repeat(99)).to_string(), format!("\"{}\"...", "ü".repeat(40)));
    }
}
