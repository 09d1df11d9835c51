//! Why a state file is of no use.

use super::FORMAT;
use crate::refusal::Refusal;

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
        Self::Damaged(error.message().chars().take(200).collect())
    }
}
