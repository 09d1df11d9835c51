//! Bodies that are too large, or never end.

use std::io::{Read, Write};
use std::net::TcpStream;

use rustix::process::{Resource, Rlimit, prlimit};

use super::{Web, status_of};
use crate::support::*;

const CHUNKED: &str = "Transfer-Encoding: chunked\r\n";
const MULTIPART: &str = "Content-Type: multipart/form-data; boundary=x\r\n";

fn send_chunk(stream: &mut TcpStream, bytes: &[u8]) {
    let chunk = [format!("{:x}\r\n", bytes.len()).as_bytes(), bytes, b"\r\n"].concat();
    stream.write_all(&chunk).unwrap();
}

#[test]
fn a_length_past_the_limit_is_refused_before_any_of_the_body_has_come() {
    let daemon = Daemon::start("--kind matrix");
    let web = Web::serving(&daemon);
    for (request, headers, length) in [
        ("PUT /files/image", "", (16_u64 << 20) + 1),
        ("POST /files/text", "", 1 << 60),
        ("POST /files/pages/a", MULTIPART, (33 << 20) + 1),
        ("POST /files/pages/a", "", (1 << 20) + 1),
    ] {
        let headers = format!("{headers}Content-Length: {length}\r\n");
        assert_eq!(status_of(&mut web.begin(request, &headers)), 413, "{request}");
    }
    assert_eq!(daemon.sh("ls pages"), "");
}

/// Python's `urllib` is such a client.
#[test]
fn a_client_that_sends_all_before_it_reads_gets_its_refusal() {
    let daemon = Daemon::start("--kind matrix");
    let web = Web::serving(&daemon);
    let mut connection =
        web.begin("PUT /files/image", &format!("Content-Length: {}\r\n", 20 << 20));
    // The pauses stand for a slow network.
    for _ in 0..80 {
        connection.get_mut().write_all(&vec![0; 1 << 18]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_eq!(status_of(&mut connection), 413);
}

#[test]
fn a_body_of_unknown_length_is_refused_at_its_first_excess() {
    let daemon = Daemon::start("--kind matrix --text 1");
    let web = Web::serving(&daemon);
    let field =
        |name: &str| format!("--x\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n");
    for (request, headers, beginning, limit) in [
        ("PUT /files/text", "", String::new(), 16 << 10),
        ("PUT /files/image", "", String::new(), 16 << 20),
        ("POST /files", MULTIPART, field("text"), 16 << 10),
        ("POST /files", MULTIPART, field("image"), 16 << 20),
        ("POST /files", "", "text=".to_owned(), 1 << 20),
    ] {
        // The body never ends, so the reply cannot have waited for that.
        let mut connection = web.begin(request, &format!("{headers}{CHUNKED}"));
        send_chunk(connection.get_mut(), &[beginning.as_bytes(), &vec![b'2'; limit + 9]].concat());
        assert_eq!(status_of(&mut connection), 413, "{request} {beginning}");
    }
    assert!(daemon.sent().is_empty());
}

#[test]
fn large_uploads_take_turns_and_small_ones_pass_them() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    // No socket buffers this much, so the write ends only if the server is taking the upload.
    let blank_lines = format!("{:999}\n", "").repeat(12_000);
    let mut first = web.begin("PUT /files/queue", CHUNKED);
    send_chunk(first.get_mut(), blank_lines.as_bytes());

    let mut second = web.begin("PUT /files/queue", CHUNKED);
    send_chunk(second.get_mut(), format!("2\n{}", &blank_lines[..70_000]).as_bytes());
    send_chunk(second.get_mut(), b"");
    for _ in 0..20 {
        let mut small = web.begin("PUT /files/hold_ms", "Content-Length: 7\r\n");
        small.get_mut().write_all(b"3600000").unwrap();
        assert_eq!(status_of(&mut small), 204);
    }
    assert_eq!(daemon.read("pending"), "0\n");

    send_chunk(first.get_mut(), b"1\n");
    send_chunk(first.get_mut(), b"");
    assert_eq!((status_of(&mut first), status_of(&mut second)), (204, 204));
    assert_eq!(daemon.sh("cat pending queue"), "2\n2\n");
}

#[test]
fn a_client_that_gives_up_halfway_changes_nothing() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let mut connection = web.begin("PUT /files/text", "Content-Length: 99\r\n");
    connection.get_mut().write_all(b"2\n").unwrap();
    connection.get_mut().shutdown(std::net::Shutdown::Write).unwrap();
    connection.read_to_end(&mut Vec::new()).unwrap();
    assert!(daemon.sent().is_empty());
}

#[test]
fn bodies_that_never_parse_are_refused_under_a_cap_of_64_mib() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let limit = Some(64 << 20);
    prlimit(Some(web.job.pid()), Resource::Data, Rlimit { current: limit, maximum: limit })
        .unwrap();
    let members: String = (0..80_000).map(|key| format!("\"{key}\":0,")).collect();
    for (headers, body, status) in [
        (MULTIPART, "a".repeat(15_000_000), 400),
        (MULTIPART, format!("--x\r\nContent-Disposition: {}", "a".repeat(15_000_000)), 400),
        ("", format!("{{\"text\": [{}1]}}", "[[]],".repeat(200_000)), 400),
        ("", format!("{{\"text\": [{}1], \"text\": 2}}", "[[]],".repeat(200_000)), 400),
        ("", format!("{{{members}\"text\": 2}}"), 413),
    ] {
        let headers = format!("{headers}Content-Length: {}\r\n", body.len());
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| {
                    let mut connection = web.begin("POST /files/pages/a", &headers);
                    connection.get_mut().write_all(body.as_bytes()).unwrap();
                    assert_eq!(status_of(&mut connection), status, "{}", &body[..20]);
                });
            }
        });
    }
    assert!(daemon.sent().is_empty());
}
