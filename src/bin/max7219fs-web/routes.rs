//! Which request goes where, and what all of them have in common: the token and the headers.

use std::path::PathBuf;
use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state, map_response};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use crate::body::MAX_FORM_BYTES;
use crate::display::Display;
use crate::events::{self, Feeds};
use crate::failure::Failure;
use crate::starting::token::Token;
use crate::visit::Visit;
use crate::{assets, files};

/// The page may load only its own files, and may not be framed by another.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub fn router(mountpoint: PathBuf, token: Token) -> Router {
    let feeds = Feeds::new(&mountpoint);
    let display = Display::at(mountpoint);
    let on_files = get(files::get).put(files::put).post(files::post).delete(files::delete);
    let on_files = on_files.layer(from_fn_with_state(display.clone(), files::check_query));
    // The token is asked for on all that is added before its layer, and that includes the fallbacks.
    Router::new()
        .route("/files", on_files.clone())
        .route("/files/", on_files.clone())
        .route("/files/{*path}", on_files)
        .route("/events", get(events::watch).with_state(Arc::new(feeds)))
        .fallback(|| async { Failure::new(StatusCode::NOT_FOUND, "the files are under /files/") })
        .method_not_allowed_fallback(wrong_method)
        .layer(from_fn_with_state(Arc::new(token), require_token))
        .merge(assets::router())
        .layer(DefaultBodyLimit::max(MAX_FORM_BYTES))
        .layer(map_response(add_headers))
        .with_state(display)
}

async fn wrong_method() -> Failure {
    let sentence = "/files takes GET, PUT, POST and DELETE, and /events takes GET";
    Failure::new(StatusCode::METHOD_NOT_ALLOWED, sentence)
}

async fn require_token(State(token): State<Arc<Token>>, request: Request, next: Next) -> Response {
    if offered_token(&request).is_some_and(|offered| token.matches(offered.as_bytes())) {
        if let Some(visit) = request.extensions().get::<Visit>() {
            visit.trust();
        }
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
