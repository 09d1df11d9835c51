//! Changes that can be taken back. Taking a file back needs no room on the disk.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use super::program;
use crate::symlinks;

/// What takes one change back.
enum Step {
    /// The file had this second name.
    PutBack {
        path: PathBuf,
        kept_as: PathBuf,
    },
    /// There was no such file or directory.
    Delete(PathBuf),
    Run {
        program: &'static str,
        arguments: Vec<String>,
    },
}

/// Who owns a file, and who may use it.
struct Access {
    user: u32,
    group: u32,
    mode: u32,
}

#[derive(Default)]
pub struct Undo {
    steps: Vec<Step>,
    /// The files and directories that go once all has succeeded.
    leftovers: Vec<PathBuf>,
}

impl Undo {
    /// Gives a file new `contents` in one step, and keeps its owner and mode. A link is followed.
    pub fn replace(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        let path = symlinks::resolve(path)?;
        self.replace_like(&path, &path, contents)
    }

    /// The same, with the owner and mode of the file `model`, if that exists.
    pub fn replace_like(&mut self, model: &Path, path: &Path, contents: &[u8]) -> io::Result<()> {
        let access = match fs::metadata(model) {
            Ok(model) => Access { user: model.uid(), group: model.gid(), mode: model.mode() },
            Err(_) => Access { user: 0, group: 0, mode: 0o644 },
        };
        self.replace_with(&access, path, contents)
    }

    /// The same, for a file that only root and this `group` may read.
    pub fn replace_secret(&mut self, path: &Path, contents: &[u8], group: u32) -> io::Result<()> {
        self.replace_with(&Access { user: 0, group, mode: 0o640 }, path, contents)
    }

    fn replace_with(&mut self, access: &Access, path: &Path, contents: &[u8]) -> io::Result<()> {
        let draft = with_suffix(path, ".new");
        let outcome = self.write_and_rename(access, &draft, path, contents);
        if let Err(error) = outcome {
            let _ = fs::remove_file(draft);
            return Err(io::Error::other(format!("cannot write {}: {error}", path.display())));
        }
        Ok(())
    }

    fn write_and_rename(
        &mut self,
        access: &Access,
        draft: &Path,
        path: &Path,
        contents: &[u8],
    ) -> io::Result<()> {
        self.make_directory(&path.with_file_name(""))?;
        delete(draft)?;
        let mut file = File::options().write(true).create_new(true).mode(0o600).open(draft)?;
        fchown(&file, Some(access.user), Some(access.group))?;
        file.set_permissions(Permissions::from_mode(access.mode))?;
        file.write_all(contents)?;
        file.sync_all()?;

        if path.exists() {
            let kept_as = with_suffix(path, ".undo");
            delete(&kept_as)?;
            // FAT, as on a Pi's boot partition, has no second names.
            fs::hard_link(path, &kept_as).or_else(|_| fs::copy(path, &kept_as).map(drop))?;
            self.keep(path, kept_as);
        } else {
            self.by_deleting(path);
        }
        fs::rename(draft, path)
    }

    /// Removes a file or a whole directory, if it is there.
    pub fn remove(&mut self, path: &Path) -> io::Result<()> {
        if path.symlink_metadata().is_ok() {
            let kept_as = with_suffix(path, ".undo");
            delete(&kept_as)?;
            fs::rename(path, &kept_as)?;
            self.keep(path, kept_as);
        }
        Ok(())
    }

    fn keep(&mut self, path: &Path, kept_as: PathBuf) {
        self.delete_at_the_end(&kept_as);
        self.steps.push(Step::PutBack { path: path.to_owned(), kept_as });
    }

    /// Makes a directory that all may read, unless it is there.
    pub fn make_directory(&mut self, path: &Path) -> io::Result<()> {
        if !path.is_dir() {
            fs::create_dir(path)?;
            self.by_deleting(path);
            fs::set_permissions(path, Permissions::from_mode(0o755))?;
        }
        Ok(())
    }

    /// Notes that the next change makes `path`.
    pub fn by_deleting(&mut self, path: &Path) {
        self.steps.push(Step::Delete(path.to_owned()));
    }

    /// Notes the command that takes the next change back.
    pub fn by_running(&mut self, program: &'static str, arguments: &[&str]) {
        let arguments = arguments.iter().map(|&argument| argument.to_owned()).collect();
        self.steps.push(Step::Run { program, arguments });
    }

    pub fn delete_at_the_end(&mut self, path: &Path) {
        self.leftovers.push(path.to_owned());
    }

    /// Takes all changes back, the last one first. A step that fails does not stop the others.
    pub fn run(self) -> io::Result<()> {
        let mut outcome = Ok(());
        for step in self.steps.into_iter().rev() {
            let of_step = match step {
                // Renaming does nothing if the two still are names of one file.
                Step::PutBack { path, kept_as } => {
                    fs::rename(&kept_as, path).and_then(|()| delete(&kept_as))
                }
                Step::Delete(path) => delete(&path),
                Step::Run { program, arguments } => program::run(program, &arguments).map(drop),
            };
            outcome = outcome.and(of_step);
        }
        outcome
    }

    /// Lets all changes stand.
    pub fn forget(self) {
        for path in self.leftovers {
            let _ = delete(&path);
        }
    }
}

/// Deletes a file or a whole directory, if it is there. No link is followed.
fn delete(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}
