//! Lines that are each shown once, in order, in front of an area's content.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use super::content::Content;
use super::playing::context::Context;
use super::playing::kept::Kept;
use super::playing::player::{Passes, Player};
use super::settings::Settings;
use super::style::{Decorations, Style};
use crate::refusal::Refusal;

/// The most lines that may wait.
pub const MAX_WAITING: usize = 1024;

/// Names a line, so that one that was unfinished can be completed in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    tickets_given: u64,
    /// The length of all its lines.
    bytes: usize,
    /// The last listing, for as long as a reader has it.
    last_listing: RefCell<Weak<Vec<Arc<str>>>>,
}

impl Queue {
    /// Refuses `count` more lines if they could not all wait. With `after_clearing`, the lines that
    /// wait now do not count.
    pub fn check_room(&self, count: usize, after_clearing: bool) -> Result<(), Refusal> {
        let waiting = if after_clearing { 0 } else { self.waiting.len() };
        if waiting + count <= MAX_WAITING {
            return Ok(());
        }
        let cause = if count > MAX_WAITING {
            format!(
                "this write has {count} lines, and at most {MAX_WAITING} may wait; \
                 write fewer at a time"
            )
        } else {
            format!(
                "{waiting} lines are waiting and {count} more would pass the limit of \
                 {MAX_WAITING}; wait, or write a form feed to drop them"
            )
        };
        Err(Refusal::new(libc::ENOSPC, cause))
    }

    /// Gives out no ticket that the `earlier` queue has given, since a writer may still hold one.
    pub fn count_on_from(&mut self, earlier: &Self) {
        self.tickets_given = earlier.tickets_given;
    }

    /// Adds a line at the end.
    pub fn push(&mut self, text: Arc<str>) -> Ticket {
        self.tickets_given += 1;
        let ticket = Ticket(self.tickets_given);
        self.bytes += text.len();
        self.waiting.push_back(QueuedLine { ticket, text });
        ticket
    }

    /// Replaces the text of a line, which starts again if it is showing. False if it is gone.
    pub fn amend(&mut self, ticket: Ticket, text: &Arc<str>) -> bool {
        if self.showing_ticket() == Some(ticket) {
            self.rewind();
        }
        let line = self.waiting.iter_mut().find(|line| line.ticket == ticket);
        let Some(line) = line else { return false };
        self.bytes = self.bytes + text.len() - line.text.len();
        line.text = text.clone();
        true
    }

    /// Whether the line is showing or waiting.
    pub fn holds(&self, ticket: Ticket) -> bool {
        let is_waiting = self.waiting.iter().any(|line| line.ticket == ticket);
        is_waiting || self.showing_ticket() == Some(ticket)
    }

    /// Makes the line that is showing the first to wait.
    pub fn rewind(&mut self) {
        if let Some(showing) = self.showing.take() {
            self.waiting.push_front(showing.line);
        }
    }

    /// Drops every line, the one that is showing too.
    pub fn clear(&mut self) {
        self.showing = None;
        // Unlike clearing the old one, this gives its memory back.
        self.waiting = VecDeque::new();
        self.bytes = 0;
    }

    /// The line that is showing.
    pub fn showing(&self) -> Option<&Arc<str>> {
        self.showing.as_ref().map(|showing| &showing.line.text)
    }

    pub fn showing_ticket(&self) -> Option<Ticket> {
        self.showing.as_ref().map(|showing| showing.line.ticket)
    }

    /// The player of the line that is showing.
    pub fn player(&self) -> Option<&Player> {
        self.showing.as_ref().map(|showing| &showing.player)
    }

    /// How many lines have not finished, the one that is showing included.
    pub fn pending(&self) -> usize {
        self.waiting.len() + usize::from(self.showing.is_some())
    }

    /// The memory that its lines take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The lines that have yet to show.
    pub fn waiting(&self) -> impl Iterator<Item = &Arc<str>> {
        self.waiting.iter().map(|line| &line.text)
    }

    /// The lines that have yet to show, as a list. Readers share one list until the queue changes.
    pub fn listing(&self) -> Listing {
        let mut last_listing = self.last_listing.borrow_mut();
        if let Some(listing) = last_listing.upgrade() {
            let listed = listing.iter().map(Arc::as_ptr);
            if listed.eq(self.waiting().map(Arc::as_ptr)) {
                return listing;
            }
        }
        let listing = Arc::new(self.waiting().cloned().collect());
        *last_listing = Arc::downgrade(&listing);
        listing
    }

    /// Gives the line that is showing other settings.
    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        if let Some(showing) = &mut self.showing {
            showing.player.restyle(settings, at);
        }
    }

    /// Moves the line that is showing on. True if it has finished, and is gone.
    pub fn advance(&mut self, at: Context) -> bool {
        let Some(showing) = &mut self.showing else { return false };
        if !showing.player.is_done(at.now) {
            showing.player.advance(at);
            return false;
        }
        self.bytes -= showing.line.text.len();
        self.showing = None;
        true
    }

    /// Shows the first line that waits, if none is showing.
    pub fn start_next(&mut self, settings: &Settings, at: Context) {
        if self.showing.is_some() {
            return;
        }
        if let Some(line) = self.waiting.pop_front() {
            // It has the whole area, with no icon.
            let style = Style { settings: settings.clone(), decorations: Decorations::default() };
            let content = Content::Text(line.text.clone());
            let player = Player::start(content, style, Passes::Once, &Kept::default(), at);
            self.showing = Some(Showing { line, player });
        }
    }
}
