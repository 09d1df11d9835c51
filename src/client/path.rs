//! A path that cannot lead out of the mount.

use rustix::io::Errno;

use super::error::Error;

/// A path below the mount point.
#[derive(Clone, Default)]
pub struct FilePath {
    names: Vec<String>,
}

impl FilePath {
    /// The path with these `names`, from the root down.
    pub fn of<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let mut path = Self::default();
        for name in names {
            let name = name.as_ref();
            let missing = || Error::new(Errno::NOENT, format!("no file is called {name:?}"));
            path = path.child(name).ok_or_else(missing)?;
        }
        Ok(path)
    }

    /// The entry `name` of this directory. `None` for a name that could lead anywhere else.
    pub fn child(&self, name: &str) -> Option<Self> {
        if matches!(name, "" | "." | "..") || name.contains(['/', '\0']) {
            return None;
        }
        let mut names = self.names.clone();
        names.push(name.to_owned());
        Some(Self { names })
    }

    /// Its last name; empty for the root.
    pub fn name(&self) -> &str {
        self.names.last().map_or("", String::as_str)
    }

    pub fn parent(&self) -> Self {
        let count = self.names.len().saturating_sub(1);
        Self { names: self.names[..count].to_vec() }
    }

    /// Whether it is in a directory called `pages`.
    pub fn may_be_a_page(&self) -> bool {
        self.parent().name() == "pages"
    }

    /// The directory of the panel or zone that it is in, or the root, and the rest of it.
    pub(super) fn split_at_area(&self) -> (Self, String) {
        let is_in_an_area = self.names.len() >= 2 && matches!(&*self.names[0], "panels" | "zones");
        let (area, rest) = self.names.split_at(if is_in_an_area { 2 } else { 0 });
        (Self { names: area.to_vec() }, rest.join("/"))
    }

    /// As system calls take it, and as the daemon writes it in `error`.
    pub fn text(&self) -> String {
        if self.names.is_empty() { ".".to_owned() } else { self.names.join("/") }
    }
}
