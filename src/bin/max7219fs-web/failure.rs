//! What a client is told when a request fails: a status, and a sentence in plain text.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use max7219fs::client::Error;
use rustix::io::Errno;

pub struct Failure {
    status: StatusCode,
    sentence: String,
}

impl Failure {
    pub fn new(status: StatusCode, sentence: impl Into<String>) -> Self {
        Self { status, sentence: sentence.into() }
    }

    pub fn bad_request(sentence: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, sentence)
    }
}

impl From<Error> for Failure {
    fn from(Error { errno, sentence }: Error) -> Self {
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
        Self { status, sentence }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, self.sentence + "\n").into_response()
    }
}
