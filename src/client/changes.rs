//! Writes files and forms, and removes pages. A refusal comes in the daemon's own words.

use std::os::fd::OwnedFd;

use rustix::fs::{AtFlags, Mode};
use rustix::io::Errno;

use super::error::Error;
use super::form::Form;
use super::mount::{Found, Mount};
use super::path::FilePath;
use super::value::Value;

/// How often a refused request is repeated, if other refusals keep hiding its sentence.
const MOST_REPEATS: usize = 8;

/// Why a request has failed.
enum Fault {
    /// Its sentence may be in `error`.
    Refused(Errno),
    Other(Error),
}

impl Mount {
    /// Opens `path`, writes `value` and closes it, as `cp` would.
    pub fn write(&self, path: &FilePath, value: &Value) -> Result<(), Error> {
        let _turn = self.take_turn(&path.parent())?;
        self.write_in_turn(path, value)
    }

    /// Makes `directory` if it is a missing page. If a field is refused, such a page is removed again.
    pub fn write_form(&self, directory: &FilePath, form: &Form) -> Result<(), Error> {
        let _turn = self.take_turn(directory)?;
        let is_new = self.find(directory)? == Found::Nothing && self.make_page(directory)?;
        let outcome = self.write_fields(directory, form);
        if is_new && outcome.as_ref().is_err_and(|error| !error.is_kept()) {
            // The client hears of the first failure, which matters more.
            let _ = self.remove_page_in_turn(directory);
        }
        outcome
    }

    pub fn remove_page(&self, path: &FilePath) -> Result<(), Error> {
        if self.find(path)? != Found::Nothing && !path.may_be_a_page() {
            return Err(Error::new(Errno::PERM, "only pages can be removed"));
        }
        let _turn = self.take_turn(path)?;
        self.remove_page_in_turn(path)
    }

    fn write_fields(&self, directory: &FilePath, form: &Form) -> Result<(), Error> {
        // Every name is checked before anything is written.
        let mut paths = Vec::new();
        for field in form.fields() {
            paths.push(self.writable_file(directory, &field.name)?);
        }
        let mut outcome = Ok(());
        for (path, field) in paths.iter().zip(form.fields()) {
            match self.write_in_turn(path, &field.value) {
                Ok(()) => {}
                Err(error) if error.is_kept() => outcome = Err(error),
                Err(error) => return Err(error),
            }
        }
        outcome
    }

    /// The path of the file `name` in `directory`, if there is one and it may be written.
    fn writable_file(&self, directory: &FilePath, name: &str) -> Result<FilePath, Error> {
        // No file has a longer name, and the sentence need not repeat a whole body.
        let name: String = name.chars().take(40).collect();
        if let Some(path) = directory.child(&name) {
            if self.find(&path)? == Found::File {
                self.open_for_writing(&path)?;
                return Ok(path);
            }
        }
        Err(Error::invalid(format!("there is no file {name:?}; help lists those that there are")))
    }

    fn write_in_turn(&self, path: &FilePath, value: &Value) -> Result<(), Error> {
        // The lines before a refused piece count, and must not be written twice.
        let may_repeat = value.is_one_piece() || value.is_picture(path.name());
        self.explained(path, may_repeat, || {
            let file = self.open_for_writing(path).map_err(Fault::Other)?;
            let mut outcome = Ok(());
            for piece in value.pieces() {
                self.check_deadline().map_err(Fault::Other)?;
                match write_all(&file, &piece.map_err(Fault::Other)?) {
                    Ok(()) => {}
                    // Only the bus has failed. The daemon has kept this piece, and must get the rest.
                    Err(Errno::IO) => outcome = Err(Fault::Refused(Errno::IO)),
                    Err(errno) => return Err(Fault::Refused(errno)),
                }
            }
            // A picture that is cut off fails only here.
            let closed = nix::unistd::close(file);
            closed.map_err(|errno| Fault::Refused(Errno::from_raw_os_error(errno as i32)))?;
            outcome
        })
    }

    /// False if a script has just made it.
    fn make_page(&self, path: &FilePath) -> Result<bool, Error> {
        // The daemon's sentence begins with the name of the directory above.
        let _turn = self.take_turn(&path.parent())?;
        self.check_deadline()?;
        self.explained(&path.parent(), true, || {
            match rustix::fs::mkdirat(self.root(), path.text(), Mode::RWXU) {
                Ok(()) => Ok(true),
                Err(Errno::EXIST) => Ok(false),
                Err(errno) => Err(Fault::Refused(errno)),
            }
        })
    }

    fn remove_page_in_turn(&self, path: &FilePath) -> Result<(), Error> {
        self.check_deadline()?;
        self.explained(path, true, || {
            rustix::fs::unlinkat(self.root(), path.text(), AtFlags::REMOVEDIR)
                .map_err(Fault::Refused)
        })
    }

    /// Makes a `request` on `path`, and finds the sentence for a refusal.
    ///
    /// `error` has only the last one, and another writer's may have come in between. But a refusal
    /// has changed nothing, so the request can be made again. No request that succeeds waits for that.
    fn explained<T>(
        &self,
        path: &FilePath,
        may_repeat: bool,
        request: impl Fn() -> Result<T, Fault>,
    ) -> Result<T, Error> {
        let path = path.text();
        let mut repeats = 0;
        let mut turn = None;
        loop {
            let errno = match request() {
                Ok(outcome) => return Ok(outcome),
                Err(Fault::Other(error)) => return Err(error),
                Err(Fault::Refused(errno)) => errno,
            };
            if matches!(errno, Errno::ACCESS | Errno::NOENT | Errno::ROFS | Errno::NOTCONN) {
                // That is the kernel's answer.
                return Err(Error::of_errno(errno, &path));
            }
            let error_file = self.read("error").unwrap_or_default();
            let sentence = String::from_utf8_lossy(&error_file);
            if sentence.starts_with(&format!("{path}: ")) {
                return Err(Error::new(errno, sentence.trim_end()));
            }
            let is_worth_repeating = !matches!(errno, Errno::IO | Errno::TIMEDOUT);
            if !may_repeat || !is_worth_repeating || repeats == MOST_REPEATS {
                return Err(Error::of_errno(errno, &path));
            }
            repeats += 1;
            if turn.is_none() {
                turn = Some(self.take_turn_for_error()?);
            }
        }
    }
}

fn write_all(file: &OwnedFd, mut bytes: &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        let written = rustix::io::retry_on_intr(|| rustix::io::write(file, bytes))?;
        bytes = &bytes[written..];
    }
    Ok(())
}
