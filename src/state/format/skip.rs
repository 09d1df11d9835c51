//! A page's skip as the state file has it. Its moments are in milliseconds since 1970.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::display::Skip;

/// The names of the variants are part of the format.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedSkip {
    Stopped(i64),
    Spent(i64),
    Snoozed { from: i64, until: i64 },
}

impl From<Skip> for SavedSkip {
    fn from(skip: Skip) -> Self {
        match skip {
            Skip::Stopped(moment) => Self::Stopped(moment.as_millisecond()),
            Skip::Spent(moment) => Self::Spent(moment.as_millisecond()),
            Skip::Snoozed { from, until } => {
                Self::Snoozed { from: from.as_millisecond(), until: until.as_millisecond() }
            }
        }
    }
}

impl SavedSkip {
    /// `None` if it is not valid.
    pub fn decode(self) -> Option<Skip> {
        let moment = |milliseconds| Timestamp::from_millisecond(milliseconds).ok();
        Some(match self {
            Self::Stopped(at) => Skip::Stopped(moment(at)?),
            Self::Spent(at) => Skip::Spent(moment(at)?),
            Self::Snoozed { from, until } => {
                Skip::Snoozed { from: moment(from)?, until: moment(until)? }
            }
        })
    }
}
