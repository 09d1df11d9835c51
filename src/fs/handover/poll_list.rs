//! A list of the open files that anyone may be polling, kept where it outlives a crash. The kernel
//! knows each by a number that it tells only the daemon that is asked, and the next has to wake them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

const ENTRY: usize = size_of::<u64>();

/// The list. A free place holds 0, which is none of the kernel's numbers.
pub struct PollList {
    file: File,
    /// The place of each handle.
    places: BTreeMap<u64, usize>,
    free: Vec<usize>,
}

impl PollList {
    /// The numbers that an earlier daemon has left in `file`.
    pub fn listed(file: &File) -> io::Result<Vec<u64>> {
        let mut bytes = vec![0; file.metadata()?.len() as usize];
        file.read_exact_at(&mut bytes, 0)?;
        let numbers =
            bytes.chunks(ENTRY).filter_map(|entry| entry.try_into().ok()).map(u64::from_ne_bytes);
        Ok(numbers.filter(|&number| number != 0).collect())
    }

    /// An empty list in `file`.
    pub fn new(file: File) -> io::Result<Self> {
        file.set_len(0)?;
        Ok(Self { file, places: BTreeMap::new(), free: Vec::new() })
    }

    pub fn add(&mut self, handle: u64, number: u64) {
        if !self.places.contains_key(&handle) {
            let place = self.free.pop().unwrap_or(self.places.len());
            self.places.insert(handle, place);
            self.write(place, number);
        }
    }

    pub fn remove(&mut self, handle: u64) {
        if let Some(place) = self.places.remove(&handle) {
            self.free.push(place);
            self.write(place, 0);
        }
    }

    /// The file is memory. If that has run out, a poller sleeps until its own timeout.
    fn write(&self, place: usize, number: u64) {
        let _ = self.file.write_all_at(&number.to_ne_bytes(), (place * ENTRY) as u64);
    }
}
