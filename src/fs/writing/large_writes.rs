//! Large writes, which the kernel cuts into pieces.
//!
//! If any piece but the first is refused, the kernel drops the errno and reports a short write.
//! The writer then sends the rest again, beginning with the refused piece. That second try has to
//! fail in the same way, whatever the file would make of it by then.

use crate::input::lines::hash;
use crate::refusal::{Audience, Refusal};

/// The longest piece. It bounds the work of one request, and how much of fuser's buffer is used.
pub const MAX_PIECE: u32 = 128 * 1024;

/// The kernel does not say whether more of a write will follow. But a piece that it has cut off is
/// at least this long. The exact length depends on the size of a memory page, and on where the
/// writer's buffer begins in one.
const LONG_PIECE: usize = MAX_PIECE as usize / 2;

/// Whether the kernel may have cut a write at the end of `piece`.
pub fn may_be_cut(piece: &[u8]) -> bool {
    piece.len() >= LONG_PIECE
}

/// `piece` without its last line, if that is unfinished and is not all there is.
///
/// The kernel may have cut the write in the middle of a value. Cut in two, the invalid intensity 16
/// would pass as 1 and 6. After a short write, the writer sends that value again, whole.
pub fn whole_values(piece: &[u8]) -> &[u8] {
    let last_line_start = match piece.iter().rposition(|&byte| byte == b'\n') {
        Some(newline) => newline + 1,
        None => 0,
    };
    let unfinished = piece[last_line_start..].trim_ascii_start();
    let whole_length = piece.len() - unfinished.len();
    if whole_length == 0 { piece } else { &piece[..whole_length] }
}

/// Enough to know a piece again. It covers only the beginning, because the kernel cuts the second
/// try in another place if the writer has copied the rest to another buffer.
struct Fingerprint {
    length: usize,
    hash: u64,
}

impl Fingerprint {
    fn of(piece: &[u8]) -> Self {
        let length = piece.len().min(LONG_PIECE);
        Self { length, hash: hash(&piece[..length]) }
    }

    fn matches(&self, piece: &[u8]) -> bool {
        piece.get(..self.length).is_some_and(|beginning| hash(beginning) == self.hash)
    }
}

/// How the last piece that came through an open file has fared.
#[derive(Default)]
enum Last {
    /// The next piece begins a write, so its writer will hear of a refusal.
    #[default]
    EndedItsWrite,
    /// It was accepted, and the next piece may belong to the same write.
    MayGoOn,
    /// It has no outcome yet.
    Undecided {
        /// Whether it is so long that more of its write may follow.
        may_go_on: bool,
        /// Its fingerprint, if it may itself be a later piece of a write.
        fingerprint_if_not_first: Option<Fingerprint>,
    },
    /// It was refused, and its writer may have seen only a short write.
    Unheard { piece: Fingerprint, refusal: Refusal },
}

/// Follows the pieces that are written to one open file.
#[derive(Default)]
pub struct LargeWrites {
    last: Last,
}

impl LargeWrites {
    /// Notes a new piece, or refuses it if it is the second try of one whose errno may be lost.
    /// That happens only once, so a writer that waits for room or for the bus can go on trying.
    pub fn begin(&mut self, piece: &[u8]) -> Result<(), Refusal> {
        let fingerprint_if_not_first = match std::mem::take(&mut self.last) {
            Last::Unheard { piece: refused, refusal } if refused.matches(piece) => {
                return Err(refusal);
            }
            Last::MayGoOn => Some(Fingerprint::of(piece)),
            Last::EndedItsWrite | Last::Undecided { .. } | Last::Unheard { .. } => None,
        };
        self.last = Last::Undecided { may_go_on: may_be_cut(piece), fingerprint_if_not_first };
        Ok(())
    }

    /// Notes the outcome of the piece that has begun, if one has.
    pub fn end(&mut self, outcome: Result<(), &Refusal>) {
        let Last::Undecided { may_go_on, fingerprint_if_not_first } = &mut self.last else {
            return;
        };
        self.last = match (outcome, fingerprint_if_not_first.take()) {
            (Ok(()), _) if *may_go_on => Last::MayGoOn,
            (Err(refusal), Some(piece)) => {
                Last::Unheard { piece, refusal: refusal.clone().told_to(Audience::CallerOnly) }
            }
            (Ok(()), _) | (Err(_), None) => Last::EndedItsWrite,
        };
    }

    /// The refusal of the last piece, if the kernel may have reported it only as a short write. A
    /// writer that ignores short writes has missed it.
    pub fn unheard(&self) -> Option<&Refusal> {
        match &self.last {
            Last::Unheard { refusal, .. } => Some(refusal),
            Last::EndedItsWrite | Last::MayGoOn | Last::Undecided { .. } => None,
        }
    }
}
