//! The numbers by which the kernel and programs know a file or a directory.
//!
//! The kernel knows one by its *inode number*, and keeps that from one daemon to the next. So it is
//! made from the path, and never comes to mean another file: not when a page is removed, and not
//! when the configuration changes. Later versions must make the same numbers.
//!
//! Programs are shown a shorter *serial number*. A 32-bit program without large-file support gets
//! EOVERFLOW from `stat` and `readdir` for any that needs more than 32 bits.

/// An inode number has 12 bits for the file, and 40 for the directory. That is few enough for
/// JavaScript's numbers.
const FILE_BITS: u32 = 12;
const DIRECTORY_BITS: u32 = 40;

/// A serial number has room for this many directories. The limits on chips, zones and pages allow
/// a few thousand.
pub const DIRECTORY_SERIALS: u64 = 1 << (32 - FILE_BITS);

/// The directory number of the root, which FUSE wants to have inode 1.
pub const ROOT: u64 = 0;

/// The file number of a directory itself.
pub const NO_FILE: u64 = 0;

/// The two parts of an inode number.
pub struct Parts {
    pub directory: u64,
    pub file: u64,
}

pub fn inode(Parts { directory, file }: Parts) -> u64 {
    1 + (directory << FILE_BITS) + file
}

/// The reverse of [`inode`].
pub fn parts_of(inode: u64) -> Parts {
    let number = inode.wrapping_sub(1);
    Parts { directory: number >> FILE_BITS, file: number % (1 << FILE_BITS) }
}

pub fn serial(directory_serial: u64, file: u64) -> u64 {
    let serial = (directory_serial << FILE_BITS) + file;
    // The C library takes an entry with the number 0 for a deleted one.
    serial.max(1)
}

pub fn of_file(name: &str) -> u64 {
    hash(name.bytes(), FILE_BITS)
}

/// `page_id` tells a page from an earlier one of the same name. It is 0 for any other directory.
pub fn of_directory(path: &str, page_id: u64) -> u64 {
    hash(path.bytes().chain(page_id.to_le_bytes()), DIRECTORY_BITS)
}

/// The FNV-1a hash, as a number that fits into `bits` and is not 0.
fn hash(bytes: impl Iterator<Item = u8>, bits: u32) -> u64 {
    let mut hash: u64 = 0xCBF2_9CE4_8422_2325;
    for byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    }
    let largest = (1 << bits) - 1;
    1 + hash % largest
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::fs::table::FILES;

    #[test]
    fn no_two_files_have_one_number() {
        let numbers: BTreeSet<_> = FILES.iter().map(|file| file.number).collect();
        assert_eq!(numbers.len(), FILES.len());
        assert!(!numbers.contains(&1), "that is the serial number of the root");
    }
}
