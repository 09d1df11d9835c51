//! Files that are replaced whole or not at all, and that outlast a power cut.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rustix::fs::syncfs;

/// What the name of a file ends in until it is complete.
pub const DRAFT_SUFFIX: &str = ".new";

/// For more files than this, their whole filesystem is synced, since each sync can take 100 ms on
/// an SD card. That also waits for what other programs have written, so it is not done for a few.
const MOST_SEPARATE_SYNCS: usize = 3;

#[cfg(test)]
thread_local! {
    /// How often this thread has waited for the disk.
    pub static SYNC_COUNT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// The facts about a file that change when it is replaced or written to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileStamp {
    device: u64,
    inode: u64,
    length: u64,
    modified_seconds: i64,
    modified_nanoseconds: i64,
}

impl FileStamp {
    pub fn of(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
            length: file.len(),
            modified_seconds: file.mtime(),
            modified_nanoseconds: file.mtime_nsec(),
        }
    }

    /// Whether `path` is still the file that this was taken from.
    pub fn matches(self, path: &Path) -> bool {
        fs::metadata(path).is_ok_and(|file| Self::of(&file) == self)
    }
}

/// When the contents of a new file are synced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syncing {
    /// Before it gets its name, so that a power cut leaves either the old contents or the new.
    AtOnce,
    /// By [`sync_files`]. A power cut before that may leave the file empty.
    Later,
}

/// Gives `path` these contents, and makes its directory if that is missing. A power cut may bring
/// the old contents back until [`sync_directory`] has been called.
pub fn replace(path: &Path, contents: &[u8], syncing: Syncing) -> io::Result<FileStamp> {
    make_directory(parent(path))?;
    let draft = sibling(path, DRAFT_SUFFIX);
    let _ = fs::remove_file(&draft);
    let outcome = write_and_rename(&draft, path, contents, syncing);
    if outcome.is_err() {
        let _ = fs::remove_file(&draft);
    }
    outcome
}

fn write_and_rename(
    draft: &Path,
    path: &Path,
    contents: &[u8],
    syncing: Syncing,
) -> io::Result<FileStamp> {
    // `create_new` does not follow a symbolic link that someone has put under this name.
    let mut file = File::options().write(true).create_new(true).mode(0o600).open(draft)?;
    file.write_all(contents)?;
    if syncing == Syncing::AtOnce {
        sync(&file, File::sync_data)?;
    }
    let stamp = FileStamp::of(&file.metadata()?);
    fs::rename(draft, path)?;
    Ok(stamp)
}

/// Makes the contents and the names of `files`, which are in `directory`, outlast a power cut.
pub fn sync_files(directory: &Path, files: &[PathBuf]) -> io::Result<()> {
    if files.len() <= MOST_SEPARATE_SYNCS {
        for file in files {
            sync(&File::open(file)?, File::sync_data)?;
        }
    } else {
        sync(&File::open(directory)?, |directory| Ok(syncfs(directory)?))?;
    }
    sync_directory(directory)
}

/// Makes `directory` and any that are missing above it, so that they outlast a power cut.
fn make_directory(directory: &Path) -> io::Result<()> {
    if directory.is_dir() {
        return Ok(());
    }
    make_directory(parent(directory))?;
    // This call does not mind if the daemon of another display has just made it.
    fs::create_dir_all(directory)?;
    sync_directory(parent(directory))
}

/// Makes the names in `directory` outlast a power cut.
pub fn sync_directory(directory: &Path) -> io::Result<()> {
    let Err(error) = File::open(directory).and_then(|file| sync(&file, File::sync_all)) else {
        return Ok(());
    };
    // Some filesystems cannot sync a directory, and one that may not be read cannot be opened.
    // The file is saved there as well as it can be.
    let is_impossible = matches!(
        error.kind(),
        ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied
    );
    if is_impossible { Ok(()) } else { Err(error) }
}

/// Waits for the disk with `call`. Each sync comes through here, so that tests can count them.
fn sync(file: &File, call: fn(&File) -> io::Result<()>) -> io::Result<()> {
    #[cfg(test)]
    SYNC_COUNT.set(SYNC_COUNT.get() + 1);
    call(file)
}

/// The directory that the absolute `path` is in.
pub fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("/"))
}

/// `path` with `suffix` added to its name.
pub fn sibling(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}
