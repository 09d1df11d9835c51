//! Several clients at once, and a daemon that does not answer.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

use rustix::process::Signal;

use super::{Web, status_of};
use crate::support::*;

const ROUNDS: usize = 100;

/// Sends a POST, without waiting for its reply.
fn post(web: &Web, path: &str, body: &str) -> BufReader<TcpStream> {
    let headers = format!("Connection: close\r\nContent-Length: {}\r\n", body.len());
    let mut connection = web.begin(&format!("POST /files/{path}"), &headers);
    connection.get_mut().write_all(body.as_bytes()).unwrap();
    connection
}

fn last_line(connection: BufReader<TcpStream>) -> String {
    connection.lines().last().unwrap().unwrap()
}

#[test]
fn a_refused_form_does_not_remove_what_another_has_written() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    for _ in 0..ROUNDS {
        let mut refused = post(&web, "pages/a", "align=left&hold_ms=5&priority=never");
        let mut good = post(&web, "pages/a", "text=1");
        assert_eq!((status_of(&mut refused), status_of(&mut good)), (400, 204));
        assert_eq!(daemon.read("pages/a/text"), "1\n");
        std::fs::remove_dir(daemon.path("pages/a")).unwrap();
    }
}

#[test]
fn two_forms_for_one_page_do_not_mix() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    for _ in 0..ROUNDS {
        let mut first = post(&web, "pages/a", "hold_ms=1&invert=0&align=left&text=1");
        let mut second = post(&web, "pages/a", "hold_ms=2&invert=0&align=right&text=2");
        assert_eq!((status_of(&mut first), status_of(&mut second)), (204, 204));
        assert_eq!(daemon.read("pages/a/text"), daemon.read("pages/a/hold_ms"));
    }
}

#[test]
fn clients_that_are_refused_at_once_each_get_their_own_sentence() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    daemon.sh("mkdir pages/a");
    for _ in 0..ROUNDS {
        let first = post(&web, "intensity", "16");
        let second = post(&web, "chips/0/intensity", "99");
        let third = post(&web, "pages/a/align", "up");
        assert_contains(&last_line(first), &["intensity: \"16\""]);
        assert_contains(&last_line(second), &["chips/0/intensity: \"99\""]);
        assert_contains(&last_line(third), &["pages/a/align: \"up\""]);
    }
}

#[test]
#[ignore = "takes the 45 seconds that the server waits"]
fn a_request_that_was_given_up_is_not_written_later() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    daemon.signal(Signal::STOP);
    wait_for("the stop", || daemon.is_stopped());
    let mut late = web.begin("PUT /files/text", "Connection: close\r\nContent-Length: 1\r\n");
    late.get_mut().write_all(b"2").unwrap();
    late.get_ref().set_read_timeout(None).unwrap();
    let status = status_of(&mut late);
    daemon.signal(Signal::CONT);
    assert_eq!(status, 503);
    assert_contains(&last_line(late), &["took too long"]);

    // This has its turn only when the work of the late one has ended.
    assert_eq!(status_of(&mut post(&web, "hold_ms", "5")), 204);
    assert_eq!(daemon.read("text"), "1\n");
}
