//! The web page, which is built into the program. It needs no token, and tells nothing about the
//! display.

use axum::Router;
use axum::http::header;
use axum::routing::get;

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const SVG: &str = "image/svg+xml";
const TEXT: &str = "text/plain; charset=utf-8";

struct Asset {
    path: &'static str,
    content_type: &'static str,
    text: &'static str,
}

/// The file at this path of `page/`, served under the same path.
macro_rules! page_file {
    ($path:literal, $content_type:expr) => {
        Asset {
            path: concat!("/", $path),
            content_type: $content_type,
            text: include_str!(concat!("page/", $path)),
        }
    };
}

const ASSETS: &[Asset] = &[
    Asset { path: "/", content_type: HTML, text: include_str!("page/index.html") },
    // The page draws the icons to pick from the daemon's own sheet.
    Asset {
        path: "/icons.txt",
        content_type: TEXT,
        text: include_str!("../../render/glyphs/icons.txt"),
    },
    page_file!("favicon.svg", SVG),
    page_file!("controls.css", CSS),
    page_file!("layout.css", CSS),
    page_file!("controls/alarm.js", SCRIPT),
    page_file!("controls/area-choice.js", SCRIPT),
    page_file!("controls/attention.js", SCRIPT),
    page_file!("controls/clock.js", SCRIPT),
    page_file!("controls/dimming.js", SCRIPT),
    page_file!("controls/editor.js", SCRIPT),
    page_file!("controls/icon-picker.js", SCRIPT),
    page_file!("controls/level.js", SCRIPT),
    page_file!("controls/light.js", SCRIPT),
    page_file!("controls/message.js", SCRIPT),
    page_file!("controls/page-list.js", SCRIPT),
    page_file!("controls/picture.js", SCRIPT),
    page_file!("controls/time-zone.js", SCRIPT),
    page_file!("controls/timer-entry.js", SCRIPT),
    page_file!("controls/timer.js", SCRIPT),
    page_file!("main.js", SCRIPT),
    page_file!("server/changes.js", SCRIPT),
    page_file!("server/events.js", SCRIPT),
    page_file!("server/files.js", SCRIPT),
    page_file!("server/overview.js", SCRIPT),
    page_file!("server/removal.js", SCRIPT),
    page_file!("server/state.js", SCRIPT),
    page_file!("server/storage.js", SCRIPT),
    page_file!("server/token.js", SCRIPT),
    page_file!("view/dom.js", SCRIPT),
    page_file!("view/drawing.js", SCRIPT),
    page_file!("view/feedback.js", SCRIPT),
    page_file!("view/language.js", SCRIPT),
    page_file!("view/leds.js", SCRIPT),
    page_file!("view/picture-file.js", SCRIPT),
    page_file!("view/rows.js", SCRIPT),
    page_file!("view/tabs.js", SCRIPT),
    page_file!("view/time-zones.js", SCRIPT),
    page_file!("view/times-picker.js", SCRIPT),
    page_file!("view/words.js", SCRIPT),
];

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let mut router = Router::new();
    for asset in ASSETS {
        let reply = ([(header::CONTENT_TYPE, asset.content_type)], asset.text);
        router = router.route(asset.path, get(reply));
    }
    router
}
