//! Lines that are each shown once, in order, in front of an area's content.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use super::content::Content;
use super::playing::context::Context;
use super::playing::player::{Passes, Player};
use super::settings::Settings;
use crate::refusal::Refusal;

/// The most lines that may wait.
pub const MAX_WAITING: usize = 1024;

/// Names a line, so that one that was unfinished can be completed in its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ticket(u64);

struct QueuedLine {
    ticket: Ticket,
    text: Arc<str>,
}

struct Showing {
    line: QueuedLine,
    player: Player,
}

/// The lines that wait, as they were at one moment.
pub type Listing = Arc<Vec<Arc<str>>>;

/// The lines of one area.
#[derive(Default)]
pub struct Queue {
    showing: Option<Showing>,
    waiting: VecDeque<QueuedLine>,
    last_ticket: Ticket,
    /// The length of all its lines.
    bytes: usize,
    /// The last listing, for as long as a reader has it.
    listing: RefCell<Weak<Vec<Arc<str>>>>,
}

impl Queue {
    /// Refuses if `count` more lines could not wait, beside those that do unless they are `dropped`.
    pub fn check_room(&self, count: usize, dropped: bool) -> Result<(), Refusal> {
        let waiting = if dropped { 0 } else { self.waiting.len() };
        if waiting + count <= MAX_WAITING {
            return Ok(());
        }
        let cause = if count > MAX_WAITING {
            format!(
                "this write has {count} lines, and at most {MAX_WAITING} may wait; write fewer at a time"
            )
        } else {
            format!(
                "{waiting} lines are waiting and {count} more would pass the limit of {MAX_WAITING}; \
             wait, or write a form feed to drop them"
            )
        };
        Err(Refusal::new(libc::ENOSPC, cause))
    }

    /// Adds a line at the end.
    pub fn push(&mut self, text: Arc<str>) -> Ticket {
        self.last_ticket.0 += 1;
        self.bytes += text.len();
        self.waiting.push_back(QueuedLine { ticket: self.last_ticket, text });
        self.last_ticket
    }

    /// Replaces the text of a line, which starts again if it is showing. False if it is gone.
    pub fn amend(&mut self, ticket: Ticket, text: &Arc<str>) -> bool {
        if self.turn() == Some(ticket) {
            self.rewind();
        }
        let line = self.waiting.iter_mut().find(|line| line.ticket == ticket);
        let Some(line) = line else { return false };
        self.bytes = self.bytes + text.len() - line.text.len();
        line.text = text.clone();
        true
    }

    /// Whether the line has yet to finish its turn.
    pub fn holds(&self, ticket: Ticket) -> bool {
        self.turn() == Some(ticket) || self.waiting.iter().any(|line| line.ticket == ticket)
    }

    /// Makes the line that is showing the first to wait.
    pub fn rewind(&mut self) {
        if let Some(showing) = self.showing.take() {
            self.waiting.push_front(showing.line);
        }
    }

    /// Drops every line, the one that is showing too.
    pub fn clear(&mut self) {
        (self.showing, self.bytes) = (None, 0);
        self.waiting = VecDeque::new();
    }

    /// The line that is having its turn.
    pub fn showing(&self) -> Option<&Arc<str>> {
        self.showing.as_ref().map(|showing| &showing.line.text)
    }

    /// The ticket of the line that is showing.
    pub fn turn(&self) -> Option<Ticket> {
        self.showing.as_ref().map(|showing| showing.line.ticket)
    }

    /// How many lines have not finished, the one that is showing included.
    pub fn pending(&self) -> usize {
        self.waiting.len() + usize::from(self.showing.is_some())
    }

    /// The memory that its lines take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The lines that have not had their turn.
    pub fn waiting(&self) -> impl Iterator<Item = &Arc<str>> {
        self.waiting.iter().map(|line| &line.text)
    }

    /// The same as a list, which all who ask share until it changes.
    pub fn listing(&self) -> Listing {
        let is_current =
            |listing: &Listing| listing.iter().map(Arc::as_ptr).eq(self.waiting().map(Arc::as_ptr));
        let shared = self.listing.borrow().upgrade().filter(is_current);
        let listing = shared.unwrap_or_else(|| Arc::new(self.waiting().cloned().collect()));
        self.listing.replace(Arc::downgrade(&listing));
        listing
    }

    pub fn player(&self) -> Option<&Player> {
        self.showing.as_ref().map(|showing| &showing.player)
    }

    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        self.showing.iter_mut().for_each(|showing| showing.player.restyle(settings, at));
    }

    /// Moves the line that is showing on, or starts the next. True if a line has had its turn.
    pub fn advance(&mut self, settings: &Settings, at: Context) -> bool {
        let done = self.showing.take_if(|showing| showing.player.is_done(at.now));
        let done = done.map(|showing| self.bytes -= showing.line.text.len()).is_some();
        self.showing.as_mut().map(|showing| showing.player.advance(at));
        self.start_next(settings, at);
        done
    }

    /// Shows the first line that waits, if none is showing.
    pub fn start_next(&mut self, settings: &Settings, at: Context) {
        if self.showing.is_none() {
            self.showing = self.waiting.pop_front().map(|line| {
                let content = Content::Text(line.text.clone());
                Showing { line, player: Player::start(content, settings, Passes::Once, at) }
            });
        }
    }
}
