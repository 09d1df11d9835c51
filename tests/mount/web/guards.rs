//! What a request cannot do: anything without the token, and anything outside the mount.

use std::fs;

use rustix::process::Signal;

use super::{TOKEN, Web};
use crate::support::*;

/// One request of each kind: curl's arguments, and the path.
const REQUESTS: [(&str, &str); 7] = [
    ("", "/files/text"),
    ("", "/files/pages"),
    ("-X PUT -d 2", "/files/text"),
    ("-d 2", "/files/text"),
    ("-d text=2", "/files/pages/new"),
    ("-F text=2", "/files"),
    ("-X DELETE", "/files/pages/kept"),
];

#[test]
#[ignore = "needs curl"]
fn with_no_token_or_a_wrong_one_nothing_is_read_or_changed() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    daemon.sh("mkdir pages/kept");
    let refusal = web.curl_without_token("", "/files/text");
    assert_eq!(refusal.status, 401);
    for credentials in [
        String::new(),
        "-H 'Authorization: Bearer'".to_owned(),
        format!("-H 'Authorization: Bearer {}'", &TOKEN[1..]),
        format!("-H 'Authorization: Bearer {TOKEN}x'"),
        format!("-H 'Authorization: Bearer {}'", TOKEN.to_uppercase()),
        format!("-H 'Authorization: Basic {TOKEN}' -b token={TOKEN} --url-query token={TOKEN}"),
    ] {
        let others =
            [("", "/events"), ("", "/files/nothing"), ("", "/nothing"), ("-X PATCH", "/files")];
        for (args, path) in REQUESTS.into_iter().chain(others) {
            assert_eq!(web.curl_without_token(&format!("{credentials} {args}"), path), refusal);
        }
    }
    assert_eq!((daemon.sent(), daemon.sh("ls pages")), (vec![], "kept\n".to_owned()));
    assert_eq!(web.curl_without_token("", "/").status, 200);
    assert!(!fs::read_to_string(web.scratch.path().join("log")).unwrap().contains(TOKEN));
}

#[test]
#[ignore = "needs curl"]
fn no_spelling_of_a_path_or_a_field_leaves_its_directory() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let outside = daemon.scratch.path();
    fs::write(outside.join("secret"), "private").unwrap();
    fs::create_dir_all(outside.join("pages/kept")).unwrap();
    daemon.sh("mkdir pages/a");

    let absolute = outside.to_str().unwrap();
    let encoded = absolute.replace('/', "%2F");
    for way_out in [
        "..",
        "%2e%2e",
        ".%2E",
        "%252e%252e",
        "%c0%ae%c0%ae",
        "..%00",
        "./..",
        "pages/../..",
        "pages%2F..%2F..",
        "..%5c",
        "text/../..",
        absolute,
        &encoded,
    ] {
        for slash in ["/", "%2f"] {
            let path = |rest: &str| format!("/files/{way_out}{slash}{rest}");
            assert_eq!(web.curl("", &path("secret")).status, 404, "{}", path("secret"));
            assert_eq!(web.curl("-X PUT -d 2", &path("secret")).status, 404);
            assert_eq!(web.curl("-d text=2", &path("pages/new")).status, 404);
            assert_eq!(web.curl("-X DELETE", &path("pages/kept")).status, 404);
        }
    }
    for name in ["../../text", "../../../secret", "./text", "..", "", &format!("{absolute}/secret")]
    {
        for args in [
            format!("-d '{name}=2'"),
            format!("--json '{{\"{name}\": 2}}'"),
            format!("-F '{name}=2'"),
        ] {
            assert_eq!(web.curl(&args, "/files/pages/a").status, 400, "{args}");
        }
    }
    assert_eq!(web.curl("-d pages/a/text=2", "/files").status, 400);
    assert_eq!(daemon.sh("cat ../secret; ls ../pages"), "privatekept\n");
    assert!(daemon.sent().is_empty());
}

#[test]
#[ignore = "needs curl"]
fn with_the_daemon_stopped_nothing_in_the_mount_point_is_touched() {
    let mut daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    let assert_away = || {
        for (args, path) in REQUESTS {
            let reply = web.curl(args, path);
            assert!(reply.status == 503 && reply.body.contains("away"), "{args} {path}: {reply:?}");
        }
    };
    // First the mount is dead, then it is gone, and then there is a directory that looks like it.
    daemon.stop(Signal::KILL);
    assert_away();
    daemon.unmount();
    assert_away();
    fs::create_dir_all(daemon.path("pages/kept")).unwrap();
    fs::write(daemon.path("text"), "private").unwrap();
    assert_away();
    assert_eq!(daemon.sh("cat text; ls pages"), "privatekept\n");

    // The root of any other filesystem is no display either.
    assert_eq!(Web::at("/proc".as_ref()).curl("", "/files/version").status, 503);
}
