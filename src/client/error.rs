//! Why something could not be read or written.

use rustix::io::Errno;

#[derive(Debug)]
pub struct Error {
    pub errno: Errno,
    /// For whoever has asked.
    pub sentence: String,
}

impl Error {
    pub fn new(errno: Errno, sentence: impl Into<String>) -> Self {
        Self { errno, sentence: sentence.into() }
    }

    pub fn invalid(sentence: impl Into<String>) -> Self {
        Self::new(Errno::INVAL, sentence)
    }

    pub fn past_limit(most_bytes: usize) -> Self {
        Self::new(Errno::FBIG, format!("this is too large; the limit is {} MiB", most_bytes >> 20))
    }

    pub fn away() -> Self {
        Self::new(Errno::NOTCONN, "the display is away; max7219fs is not running")
    }

    pub fn late() -> Self {
        let sentence = "max7219fs took too long to answer; a part of this may have been written";
        Self::new(Errno::AGAIN, sentence)
    }

    /// For a system call on `path` that has failed, and of which the daemon has not said why.
    pub fn of_errno(errno: Errno, path: &str) -> Self {
        let cause = match errno {
            Errno::NOTCONN | Errno::CONNABORTED => return Self::away(),
            Errno::NOENT | Errno::NOTDIR | Errno::NAMETOOLONG => {
                "there is no such file or page".into()
            }
            Errno::ACCESS => {
                format!("{} may not use it; add its user to the file's group", program())
            }
            Errno::INVAL => "it was refused, and another writer's refusal has hidden why".into(),
            Errno::ISDIR => "it is a directory; send a form to it, or name one of its files".into(),
            other => other.to_string(),
        };
        Self::new(errno, format!("{}: {cause}", path.escape_debug()))
    }

    /// The same, for the mount point itself.
    pub fn at_root(errno: Errno) -> Self {
        if errno != Errno::ACCESS {
            return Self::away();
        }
        let advice = "run both as one user, or start max7219fs with --group";
        Self::new(errno, format!("{} may not use the display; {advice}", program()))
    }

    /// Whether only the bus has failed. What was written is then kept, and shows later.
    pub fn is_kept(&self) -> bool {
        self.errno == Errno::IO
    }
}

fn program() -> String {
    let path = std::path::PathBuf::from(std::env::args_os().next().unwrap_or_default());
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
