//! Clients that are idle, slow or too many.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use super::{TOKEN, Web, status_of};
use crate::support::*;

const SPEED: &str = "15";

/// A server whose clock runs [`SPEED`] times as fast.
fn hurried(daemon: &Daemon) -> Web {
    let library = faketime_library();
    let scratch = TempDir::new().unwrap();
    std::fs::write(scratch.path().join("token"), TOKEN).unwrap();
    let variables = [("LD_PRELOAD", library.as_str()), ("FAKETIME", &format!("+0 x{SPEED}"))];
    Web::start_with(&variables, scratch, &daemon.path(""))
}

fn connect(web: &Web) -> TcpStream {
    let stream = TcpStream::connect(&web.address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    stream
}

/// A connection that has had a request with the token answered, and the whole reply read.
fn kept_alive(web: &Web) -> BufReader<TcpStream> {
    let mut connection = web.begin("GET /files/text", "");
    assert_eq!(status_of(&mut connection), 200);
    assert!((&mut connection).lines().any(|line| line.unwrap() == "1"));
    connection
}

/// This takes the ten seconds that the server waits.
#[test]
fn slow_requests_are_ended_and_an_idle_connection_outlasts_them() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let mut idle = kept_alive(&web);
    let mut slow_second_head = kept_alive(&web);
    slow_second_head.get_mut().write_all(b"GET /files/te").unwrap();
    let mut silent = connect(&web);
    let mut slow_body = web.begin("PUT /files/text", "Content-Length: 99\r\n");

    assert_eq!(status_of(&mut slow_body), 408);
    slow_second_head.read_to_end(&mut Vec::new()).unwrap();
    silent.read_to_end(&mut Vec::new()).unwrap();
    idle.get_mut().write_all(b"GET / HTTP/1.1\r\nHost: test\r\n\r\n").unwrap();
    assert_eq!(status_of(&mut idle), 200);
    assert!(daemon.sent().is_empty());
}

#[test]
fn clients_with_no_token_give_way_to_one_that_has_it() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let mut known = kept_alive(&web);
    let mut strangers: Vec<_> = (1..128).map(|_| connect(&web)).collect();
    for stranger in &mut strangers {
        stranger.write_all(b"GET /files/text HTTP/1.1\r\nHost: test\r\n\r\n").unwrap();
    }
    kept_alive(&web);
    // The oldest has been sent away, since there are no more than 128.
    strangers[0].read_to_end(&mut Vec::new()).unwrap();
    known.get_mut().write_all(b"GET / HTTP/1.1\r\nHost: test\r\n\r\n").unwrap();
    assert_eq!(status_of(&mut known), 200);
}

#[test]
fn a_client_that_shuts_its_sending_side_is_answered() {
    let daemon = Daemon::start("--set hold_ms=1h");
    let web = Web::serving(&daemon);
    for _ in 0..50 {
        let mut connection = web.begin("PUT /files/queue", "Content-Length: 1\r\n");
        connection.get_mut().write_all(b"1").unwrap();
        connection.get_mut().shutdown(Shutdown::Write).unwrap();
        assert_eq!(status_of(&mut connection), 204);
    }
    assert_eq!(daemon.read("pending"), "50\n");
}

#[test]
#[ignore = "needs libfaketime"]
fn idle_connections_are_ended_and_give_way_sooner_when_there_are_too_many() {
    let daemon = Daemon::start("--text 1");
    let web = hurried(&daemon);
    let mut idle: Vec<_> = (0..129).map(|_| kept_alive(&web)).collect();
    for connection in &mut idle {
        connection.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
#[ignore = "needs aiohttp and libfaketime"]
fn none_of_2000_posts_from_aiohttp_is_lost() {
    let daemon = Daemon::start("");
    let web = hurried(&daemon);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/web/aiohttp_posts.py");
    let mut python = Command::new("python3");
    python.args([script, &web.url("/files/pages"), TOKEN, SPEED]);
    assert_eq!(stdout(&output(&mut python)), "2000\n");
    assert_eq!(daemon.sh("cat pages/*/text"), "20\n".repeat(100));
}
