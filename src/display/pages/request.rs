//! What a write to `page` asks for.

use jiff::tz::TimeZone;

use super::claims::{Claim, Claims, Entrant};
use crate::display::slot::PageId;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnRequest {
    /// The turn of a page, or with `None` of the area's own content.
    Of(Option<PageId>),
    /// The turn that would follow.
    Next,
}

impl TurnRequest {
    /// Refuses a page that is empty or rests, and whatever is outranked by the one that is `showing`.
    /// `zone` is that of the schedules.
    pub fn parse(
        text: &str,
        claims: &Claims,
        showing: &str,
        zone: &TimeZone,
    ) -> Result<Self, Refusal> {
        let Some(asked) = claims.named(text) else {
            if text.eq_ignore_ascii_case("next") {
                return Ok(Self::Next);
            }
            let accepted =
                "the name of a directory in pages, next, or . for the area's own content";
            return Err(value::refuse(text, accepted));
        };
        if asked.page.is_some() && asked.is_empty {
            let cause = format!("the page {} is empty; write its content first", Quoted(text));
            return Err(Refusal::invalid(cause));
        }
        if let Some(next) = asked.slot.attendance().rests_until() {
            let next = zone.to_datetime(next);
            let cause = format!(
                "{} rests until {:?} {} {:02}:{:02}:{:02}, by its schedule, a skip or repeat",
                describe(asked),
                next.weekday(),
                next.date(),
                next.hour(),
                next.minute(),
                next.second()
            );
            return Err(Refusal::new(libc::EBUSY, cause));
        }
        let winner = claims.after(showing);
        match winner.claim {
            Claim::Wants(top) if top > asked.slot.settings().priority => {
                let cause = format!(
                    "{} is outranked by {}, whose priority is {}; clear that, or change a priority",
                    describe(asked),
                    describe(winner),
                    top.name()
                );
                Err(Refusal::new(libc::EBUSY, cause))
            }
            Claim::Wants(_) | Claim::Empty => Ok(Self::Of(asked.page)),
        }
    }
}

fn describe(entrant: Entrant) -> String {
    match entrant.page {
        Some(_) => format!("the page {}", Quoted(entrant.name)),
        None => "the area's own content".to_owned(),
    }
}
