//! Bodies that are too large, and clients that are too many or too slow.

use std::io::{BufRead, Read, Write};
use std::net::TcpStream;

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

/// This takes the ten seconds that the server waits.
#[test]
fn idle_and_slow_connections_are_bounded_in_number_and_are_ended() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let mut slow_body = web.begin("PUT /files/text", "Content-Length: 99\r\n");
    let mut kept_alive = web.begin("GET /files/text", "");
    assert_eq!(status_of(&mut kept_alive), 200);
    let mut idle: Vec<_> = (2..128).map(|_| TcpStream::connect(&web.address).unwrap()).collect();
    idle[0].write_all(b"GET /files/te").unwrap();

    // One more is served only when others have been ended.
    let mut one_more = web.begin("GET /files/text", "");
    assert_eq!(status_of(&mut one_more), 200);
    slow_body.get_ref().set_nonblocking(true).unwrap();
    assert!(slow_body.fill_buf().is_ok(), "one more than the limit was served");
    assert_eq!(status_of(&mut slow_body), 408);

    kept_alive.read_to_end(&mut Vec::new()).unwrap();
    for stream in &mut idle {
        stream.set_read_timeout(kept_alive.get_ref().read_timeout().unwrap()).unwrap();
        stream.read_to_end(&mut Vec::new()).unwrap();
    }
    assert!(daemon.sent().is_empty());
}
