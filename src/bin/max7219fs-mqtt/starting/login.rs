//! The user and the password for the broker.

use std::path::Path;

use max7219fs::secret_file;

const MOST_CHARACTERS: usize = 500;

/// It has no `Debug` and no `Display`, so that it cannot slip into a log.
pub struct Login {
    pub user: String,
    pub password: String,
}

impl Login {
    /// The first two lines of the file at `path`. `None` if it is empty.
    pub fn read(path: &Path) -> Result<Option<Self>, String> {
        let unusable = |cause: &str| format!("cannot use the login in {}: {cause}", path.display());
        let text = secret_file::read(path).map_err(|error| unusable(&error.to_string()))?;
        if text.trim().is_empty() {
            return Ok(None);
        }
        let mut lines = text.lines();
        let user = lines.next().unwrap_or_default().trim();
        // A password may begin or end with a space.
        let password = lines.next().unwrap_or_default();
        let has_more = lines.any(|line| !line.trim().is_empty());
        if user.is_empty() || user.contains(char::is_control) || has_more {
            return Err(unusable(
                "it needs the user on its first line, and the password on its second",
            ));
        }
        if user.chars().count() + password.chars().count() > MOST_CHARACTERS {
            return Err(unusable(&format!("the limit is {MOST_CHARACTERS} characters")));
        }
        Ok(Some(Self { user: user.to_owned(), password: password.to_owned() }))
    }
}
