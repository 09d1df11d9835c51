//! Which request goes where, and what all of them have in common: the token and the headers.

use std::path::PathBuf;
use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state, map_response};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use crate::body::{LargeUploads, MAX_FORM_BYTES};
use crate::events::{self, Feeds};
use crate::failure::Failure;
use crate::starting::token::Token;
use crate::turns::Turns;
use crate::{assets, files};

/// The page may load only its own files, and may not be framed by another.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// What all requests share.
pub struct Shared {
    pub mountpoint: PathBuf,
    pub large_uploads: LargeUploads,
    pub turns: Turns,
    pub feeds: Feeds,
    token: Token,
}

pub fn router(mountpoint: PathBuf, token: Token) -> Router {
    let shared = Arc::new(Shared {
        feeds: Feeds::new(&mountpoint),
        mountpoint,
        large_uploads: LargeUploads::default(),
        turns: Turns::default(),
        token,
    });
    let on_files = get(files::get).put(files::put).post(files::post).delete(files::delete);
    // The token is asked for on all that is added before its layer, and that includes the fallbacks.
    Router::new()
        .route("/files", on_files.clone())
        .route("/files/", on_files.clone())
        .route("/files/{*path}", on_files)
        .route("/events", get(events::watch))
        .fallback(|| async { Failure::new(StatusCode::NOT_FOUND, "the files are under /files/") })
        .method_not_allowed_fallback(wrong_method)
        .layer(from_fn_with_state(shared.clone(), require_token))
        .merge(assets::router())
        .layer(DefaultBodyLimit::max(MAX_FORM_BYTES))
        .layer(map_response(add_headers))
        .with_state(shared)
}

async fn wrong_method() -> Failure {
    let sentence = "/files takes GET, PUT, POST and DELETE, and /events takes GET";
    Failure::new(StatusCode::METHOD_NOT_ALLOWED, sentence)
}

async fn require_token(
    State(shared): State<Arc<Shared>>,
    request: Request,
    next: Next,
) -> Response {
    if offered_token(&request).is_some_and(|offered| shared.token.matches(offered.as_bytes())) {
        return next.run(request).await;
    }
    let sentence = "the token is missing or wrong; send the header Authorization: Bearer TOKEN";
    ([(header::WWW_AUTHENTICATE, "Bearer")], Failure::new(StatusCode::UNAUTHORIZED, sentence))
        .into_response()
}

fn offered_token(request: &Request) -> Option<&str> {
    let value = request.headers().get(header::AUTHORIZATION)?.to_str().ok()?;
    let (scheme, token) = value.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

/// A file holds what anyone has written, so no browser may take it for a page or keep it.
async fn add_headers(mut response: Response) -> Response {
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "no-referrer"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
