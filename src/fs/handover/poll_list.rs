//! A list of the open files that someone may be polling, kept in a file that outlives a crash.
//!
//! To wake a poller, a daemon needs the number by which the kernel knows that open file. The kernel
//! tells it only to the daemon that gets the `poll`. So the next daemon finds the numbers here.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

/// The file is a row of numbers of this size.
const NUMBER_BYTES: usize = size_of::<u64>();

/// What a free place holds. The kernel's numbers begin at 1.
const FREE: u64 = 0;

pub struct PollList {
    file: File,
    /// The place of each handle in the row.
    places: BTreeMap<u64, usize>,
    free_places: Vec<usize>,
}

impl PollList {
    /// The numbers that an earlier daemon has left in `file`.
    pub fn listed(file: &File) -> io::Result<Vec<u64>> {
        let count = file.metadata()?.len() as usize / NUMBER_BYTES;
        let mut row = vec![[0; NUMBER_BYTES]; count];
        file.read_exact_at(row.as_flattened_mut(), 0)?;
        let numbers = row.into_iter().map(u64::from_ne_bytes);
        Ok(numbers.filter(|&number| number != FREE).collect())
    }

    /// An empty list in `file`.
    pub fn new(file: File) -> io::Result<Self> {
        file.set_len(0)?;
        Ok(Self { file, places: BTreeMap::new(), free_places: Vec::new() })
    }

    /// Lists the kernel's `number` for `handle`.
    pub fn add(&mut self, handle: u64, number: u64) {
        if !self.places.contains_key(&handle) {
            let place = self.free_places.pop().unwrap_or(self.places.len());
            self.places.insert(handle, place);
            self.write(place, number);
        }
    }

    pub fn remove(&mut self, handle: u64) {
        if let Some(place) = self.places.remove(&handle) {
            self.free_places.push(place);
            self.write(place, FREE);
        }
    }

    fn write(&self, place: usize, number: u64) {
        // The file is in memory, so this fails only if that has run out. The worst that follows is
        // a poller that sleeps through a restart.
        let _ = self.file.write_all_at(&number.to_ne_bytes(), (place * NUMBER_BYTES) as u64);
    }
}
