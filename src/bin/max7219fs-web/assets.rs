//! The web page, which is built into the program. It needs no token, and tells nothing about the
//! display.

use axum::Router;
use axum::http::header;
use axum::routing::get;

const HTML: &str = "text/html; charset=utf-8";

struct Asset {
    path: &'static str,
    content_type: &'static str,
    text: &'static str,
}

const ASSETS: &[Asset] =
    &[Asset { path: "/", content_type: HTML, text: include_str!("page/index.html") }];

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let mut router = Router::new();
    for asset in ASSETS {
        let reply = ([(header::CONTENT_TYPE, asset.content_type)], asset.text);
        router = router.route(asset.path, get(reply));
    }
    router
}
