//! Why a state file is of no use.

use super::FORMAT;
use crate::refusal::Refusal;

/// The parser's message is cut to this length, since it may quote the file.
const MAX_MESSAGE_CHARS: usize = 200;

#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error("it is damaged ({0})")]
    Damaged(String),
    #[error("it has format {0}, and this version knows none above {FORMAT}")]
    Format(u32),
}

impl From<Refusal> for Unusable {
    fn from(refusal: Refusal) -> Self {
        Self::Damaged(refusal.cause)
    }
}

impl From<toml::de::Error> for Unusable {
    fn from(error: toml::de::Error) -> Self {
        Self::Damaged(error.message().chars().take(MAX_MESSAGE_CHARS).collect())
    }
}
