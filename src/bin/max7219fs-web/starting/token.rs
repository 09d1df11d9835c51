//! The secret that every request needs.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use max7219fs::secret_file;
use subtle::ConstantTimeEq;

const FEWEST_CHARACTERS: usize = 16;
const MOST_CHARACTERS: usize = 1024;

/// It has no `Debug` and no `Display`, so that it cannot slip into a log.
pub struct Token {
    secret: String,
}

impl Token {
    /// 128 random bits.
    pub fn random() -> io::Result<Self> {
        let mut bytes = [0; 16];
        // Soon after a boot this waits until the kernel has gathered enough randomness. A request
        // this small is never cut short.
        rustix::rand::getrandom(&mut bytes, rustix::rand::GetRandomFlags::empty())?;
        Ok(Self { secret: format!("{:032x}", u128::from_ne_bytes(bytes)) })
    }

    /// The first line of the file at `path`.
    pub fn read(path: &Path) -> Result<Self, String> {
        let unusable =
            |cause: String| format!("cannot use the token in {}: {cause}", path.display());
        let text = secret_file::read(path).map_err(|error| unusable(error.to_string()))?;
        let secret = text.lines().next().unwrap_or_default().trim();
        // A browser cannot send anything else in a header.
        if !secret.chars().all(|c| c.is_ascii_graphic() || c == ' ') {
            return Err(unusable("it may have only ASCII letters, digits and signs".to_owned()));
        }
        if !(FEWEST_CHARACTERS..=MOST_CHARACTERS).contains(&secret.len()) {
            return Err(unusable(format!(
                "its first line needs from {FEWEST_CHARACTERS} to {MOST_CHARACTERS} characters; \
                 delete the file to get a random one"
            )));
        }
        Ok(Self { secret: secret.to_owned() })
    }

    /// Like [`Self::read`]. A missing file is made, for its owner alone.
    pub fn read_or_create(path: &Path) -> Result<Self, String> {
        if !path.exists() {
            create(path).map_err(|error| {
                format!("cannot make the token file {}: {error}", path.display())
            })?;
        }
        Self::read(path)
    }

    /// Whether a client has `offered` this token. The time that this takes tells nothing of where
    /// the two differ.
    pub fn matches(&self, offered: &[u8]) -> bool {
        self.secret.as_bytes().ct_eq(offered).into()
    }

    /// The token itself, for the link that is shown to its owner.
    pub fn reveal(&self) -> &str {
        &self.secret
    }
}

fn create(path: &Path) -> io::Result<()> {
    let token = Token::random()?;
    let mut file = OpenOptions::new().write(true).create_new(true).mode(0o600).open(path)?;
    let outcome =
        file.write_all(format!("{}\n", token.secret).as_bytes()).and_then(|()| file.sync_all());
    if outcome.is_err() {
        // An empty file would make every later start fail.
        let _ = std::fs::remove_file(path);
    }
    outcome
}
