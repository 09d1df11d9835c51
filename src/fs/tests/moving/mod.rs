//! Content that moves: scrolling, animations and transitions, frame by frame.

mod decorations;
mod images;
mod rests;
mod scrolling;
mod slow_bus;
mod transitions;
