//! The programs that copy files into a page.
//!
//! A page always has all its files. But tar, install and `cp -r` open a file with `O_EXCL`, which
//! the kernel refuses if a lookup finds it. So a file is hidden from the one thread that has reason
//! to think it absent, until that thread has made it. No other thread sees any of this.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::fs::table::FILES;
use crate::fs::tree::node::Node;

/// tar and install make a file right after they unlink it. Any other program soon finds it again.
const AFTER_UNLINKING: Duration = Duration::from_secs(2);

/// How long one page may take to copy. An image and an icon may each wait for the decoder.
const COPYING: Duration = Duration::from_secs(60);

/// Enough for dozens of programs at once.
const MAX_NOTES: usize = 1024;

struct Note {
    thread: u32,
    inode: u64,
    until: Instant,
}

/// Pairs of a thread and a node. Each lapses, since a thread's end is not reported.
#[derive(Default)]
struct Notes(VecDeque<Note>);

impl Notes {
    fn add(&mut self, thread: u32, node: &Node, until: Instant) {
        if self.0.len() == MAX_NOTES {
            self.0.pop_front();
        }
        self.0.push_back(Note { thread, inode: node.inode(), until });
    }

    fn remove(&mut self, thread: u32, node: &Node) {
        self.0.retain(|note| (note.thread, note.inode) != (thread, node.inode()));
    }

    fn has(&self, thread: u32, node: &Node, now: Instant) -> bool {
        let wanted = (thread, node.inode());
        self.0.iter().any(|note| (note.thread, note.inode) == wanted && now < note.until)
    }
}

#[derive(Default)]
pub struct Copiers {
    /// The files that a thread does not find.
    hidden: Notes,
    /// The pages in which a thread has made a file.
    filled: Notes,
}

impl Copiers {
    pub fn note_unlinked(&mut self, thread: u32, file: &Node, now: Instant) {
        self.hidden.add(thread, file, now + AFTER_UNLINKING);
    }

    /// Makes a new `page` seem empty to `thread`.
    pub fn hide_all_files(&mut self, thread: u32, page: &Node, now: Instant) {
        for kind in FILES.iter() {
            if let Some(file) = Node::of_file(&page.directory, kind) {
                self.hidden.add(thread, &file, now + COPYING);
            }
        }
    }

    pub fn note_made(&mut self, thread: u32, file: &Node, now: Instant) {
        self.hidden.remove(thread, file);
        self.filled.add(thread, &Node::of_directory(&file.directory), now + COPYING);
    }

    pub fn hides(&self, thread: u32, node: &Node, now: Instant) -> bool {
        node.file.is_some() && self.hidden.has(thread, node, now)
    }

    /// Whether `thread` is copying files into the page that `node` is, or is in.
    pub fn is_filling(&self, thread: u32, node: &Node, now: Instant) -> bool {
        self.filled.has(thread, &Node::of_directory(&node.directory), now)
    }
}
