//! What a client is told when a request fails: a status, and a sentence in plain text.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use rustix::io::Errno;

pub struct Failure {
    status: StatusCode,
    sentence: String,
    /// Whether only the bus has failed. What was written is then kept, and shows later.
    pub is_kept: bool,
}

impl Failure {
    pub fn new(status: StatusCode, sentence: impl Into<String>) -> Self {
        Self { status, sentence: sentence.into(), is_kept: false }
    }

    pub fn bad_request(sentence: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, sentence)
    }

    pub fn too_large(sentence: impl Into<String>) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, sentence)
    }

    pub fn away() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "the display is away; max7219fs is not running")
    }

    pub fn late() -> Self {
        let sentence = "max7219fs took too long to answer; a part of this may have been written";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, sentence)
    }

    /// For a system call on `path` that has failed, and of which the daemon has not said why.
    pub fn of_errno(errno: Errno, path: &str) -> Self {
        let cause = match errno {
            Errno::NOTCONN | Errno::CONNABORTED => return Self::away(),
            Errno::NOENT | Errno::NOTDIR | Errno::NAMETOOLONG => {
                "there is no such file or page".into()
            }
            Errno::ACCESS => {
                "max7219fs-web may not use it; add its user to the file's group".into()
            }
            Errno::INVAL => "it was refused, and another writer's refusal has hidden why".into(),
            Errno::ISDIR => "it is a directory; POST a form to it, or name one of its files".into(),
            other => other.to_string(),
        };
        Self::refused(errno, format!("{}: {cause}", path.escape_debug()))
    }

    /// For a system call that has failed, with the `sentence` that says why.
    pub fn refused(errno: Errno, sentence: String) -> Self {
        let status = match errno {
            Errno::INVAL | Errno::ISDIR => StatusCode::BAD_REQUEST,
            Errno::ACCESS | Errno::PERM | Errno::ROFS => StatusCode::FORBIDDEN,
            Errno::NOENT | Errno::NOTDIR | Errno::NAMETOOLONG | Errno::NODEV => {
                StatusCode::NOT_FOUND
            }
            Errno::BUSY | Errno::EXIST => StatusCode::CONFLICT,
            // `TIMEDOUT` is a picture that takes too long to decode.
            Errno::FBIG | Errno::TIMEDOUT => StatusCode::PAYLOAD_TOO_LARGE,
            Errno::NOSPC | Errno::NOMEM | Errno::NOBUFS | Errno::MFILE => {
                StatusCode::INSUFFICIENT_STORAGE
            }
            _ => StatusCode::SERVICE_UNAVAILABLE,
        };
        Self { status, sentence, is_kept: errno == Errno::IO }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, self.sentence + "\n").into_response()
    }
}
