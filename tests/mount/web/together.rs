//! Several clients at once, and a daemon that does not answer.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;

use rustix::process::Signal;

use super::{Web, status_of};
use crate::support::*;

const ROUNDS: usize = 100;

/// Sends a POST, without waiting for its reply.
pub fn post(web: &Web, path: &str, body: &str) -> BufReader<TcpStream> {
    let headers = format!("Connection: close\r\nContent-Length: {}\r\n", body.len());
    let mut connection = web.begin(&format!("POST /files/{path}"), &headers);
    connection.get_mut().write_all(body.as_bytes()).unwrap();
    connection
}

pub fn last_line(connection: BufReader<TcpStream>) -> String {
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

#[test]
fn one_directory_has_one_turn_by_either_name_and_in_two_servers() {
    let daemon = Daemon::configured("panel = [{ name = 'b' }, { name = 'a' }]");
    let (one, other) = (Web::serving(&daemon), Web::serving(&daemon));
    for round in 0..ROUNDS {
        let second_server = if round % 2 == 0 { &one } else { &other };
        let mut refused = post(&one, "pages/x", "align=left&hold_ms=5&priority=never");
        let mut first =
            post(second_server, "panels/b/pages/x", "hold_ms=1&invert=0&align=left&text=1");
        let mut second = post(&other, "pages/x", "hold_ms=2&invert=0&align=right&text=2");
        assert_eq!([&mut refused, &mut first, &mut second].map(status_of), [400, 204, 204]);
        let expected = if daemon.read("pages/x/text") == "1\n" { "1\n" } else { "2\n" };
        assert_eq!(daemon.read("pages/x/text"), expected);
        assert!([expected, "5\n"].contains(&daemon.read("pages/x/hold_ms").as_str()));
        std::fs::remove_dir(daemon.path("pages/x")).unwrap();
    }
}

#[test]
fn bad_pictures_and_bad_names_in_two_servers_each_get_their_own_sentence() {
    let daemon = Daemon::start("--kind matrix");
    let servers = [Web::serving(&daemon), Web::serving(&daemon)];
    daemon.sh("mkdir pages/{0,1}");
    for _ in 0..ROUNDS {
        let pictures =
            [0, 1].map(|n| post(&servers[n], &format!("pages/{n}/image"), "GIF89a, or so"));
        let names = [0, 1].map(|n| post(&servers[n], &format!("pages/-{n}"), "text=1"));
        for (n, (picture, name)) in pictures.into_iter().zip(names).enumerate() {
            let sentence = last_line(picture);
            assert!(sentence.starts_with(&format!("pages/{n}/image: ")), "{sentence}");
            assert!(!sentence.contains("hidden"), "{sentence}");
            assert_contains(&last_line(name), &[&format!("\"-{n}\"")]);
        }
    }
}

#[test]
fn an_alert_does_not_wait_behind_a_slow_picture_for_another_directory() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let web = Web::serving(&daemon);
    let (writer, decoder) = crate::images::process::stalled_write(&daemon);
    let waiting: Vec<_> = (0..20).map(|_| post(&web, "image", "P1 1 1 1\n")).collect();
    assert_eq!(status_of(&mut post(&web, "pages/alert", "text=Fire&priority=urgent")), 204);
    assert_eq!(status_of(&mut post(&web, "pages/alert/align", "up")), 400);
    assert!(!writer.is_finished());
    rustix::process::kill_process(decoder, Signal::KILL).unwrap();
    writer.join().unwrap();
    for mut connection in waiting {
        assert_eq!(status_of(&mut connection), 204);
    }
}
