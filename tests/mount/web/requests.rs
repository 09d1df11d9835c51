//! Every kind of request, made by curl.

use std::fs;

use super::{Reply, Web};
use crate::support::*;

const M4: &str = "--kind matrix --chips 4";

fn done() -> Reply {
    Reply { status: 204, body: String::new() }
}

#[track_caller]
fn assert_fails(reply: Reply, status: u16, words: &str) {
    assert!(reply.status == status && reply.body.contains(words), "{reply:?}");
}

#[test]
#[ignore = "needs curl"]
fn get_reads_a_file_as_plain_text_and_lists_a_directory() {
    let daemon = Daemon::start("--chips 2");
    let web = Web::serving(&daemon);
    daemon.sh("mkdir pages/Tür; echo '<script>é' > pages/Tür/text");
    assert_eq!(web.curl("", "/files/pages/T%C3%BCr/text").body, "<script>é\n");
    assert_contains(
        &web.curl("-i", "/files/text").body,
        &[
            "content-type: text/plain; charset=utf-8",
            "nosniff",
            "cache-control: no-store",
            "default-src 'none'",
        ],
    );
    assert_eq!(web.curl("", "/files/chips/").body, "[\"0/\",\"1/\"]\n");
    for root in ["/files", "/files/"] {
        assert_contains(
            &web.curl("-i", root).body,
            &["application/json", "\"leds\",", "\"pages/\","],
        );
    }
    for path in ["/files/nothing", "/files/text/more", "/files/pages/none/text", "/elsewhere"] {
        assert_eq!(web.curl("", path).status, 404, "{path}");
    }
}

#[test]
#[ignore = "needs curl"]
fn put_and_post_write_the_body_whatever_its_type() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    // These are the datasheet's shapes of 1, 2 and 3.
    for (args, segments) in
        [("-T - <<< 1", 0x30), ("-d 2", 0x6D), ("--json 3", 0x79), ("-X PUT", 0)]
    {
        assert_eq!(web.curl(args, "/files/text"), done());
        assert_eq!(daemon.sent(), [[0x0100 + segments]], "{args}");
    }
    assert_eq!(web.curl("-d 'a+b%20'", "/files/text"), done());
    assert_eq!(daemon.read("text"), "a+b%20\n");
}

#[test]
#[ignore = "needs curl"]
fn a_picture_is_written_as_it_is_however_large() {
    let daemon = Daemon::start(M4);
    let web = Web::serving(&daemon);
    let gif = walking_square([9999; 4]);
    let mut large = b"P5 3200 800 255\n".to_vec();
    large.extend(
        (0..3200 * 800).map(|index| if (400..800).contains(&(index % 3200)) { 255 } else { 0 }),
    );
    fs::write(web.scratch.path().join("a.gif"), &gif).unwrap();
    fs::write(web.scratch.path().join("cut.gif"), &gif[..gif.len() / 2]).unwrap();
    fs::write(web.scratch.path().join("large.pgm"), large).unwrap();

    assert_eq!(web.curl("-T large.pgm", "/files/image"), done());
    assert_eq!(daemon.read("image"), "pnm 3200x800 1 frame\n");
    assert_eq!(web.curl("-F icon=@a.gif -F image=@a.gif", "/files"), done());
    assert_eq!(daemon.sh("cat icon image"), "gif 32x8 4 frames\n".repeat(2));
    assert_eq!(ink(&drawn(&Build::all(4, 1)[0].view(&daemon.chips()))), "####\n".repeat(4));
    assert_fails(web.curl("-T cut.gif", "/files/image"), 400, "cut off");
    assert_fails(web.curl("-d ''", "/files/image"), 400, "the picture is empty");

    // A browser sends this for each file that has not been chosen.
    let unchosen = "-F 'image=@/dev/null;filename=' -F 'icon=@/dev/null;filename='";
    assert_eq!(web.curl(&format!("-F text=Hi {unchosen}"), "/files"), done());
    assert_eq!(daemon.sh("cat icon text"), "gif 32x8 4 frames\nHi\n");
}

#[test]
#[ignore = "needs curl"]
fn each_kind_of_form_makes_and_fills_a_page_and_delete_removes_it() {
    let daemon = Daemon::start(M4);
    let web = Web::serving(&daemon);
    let json = r#"'{"clock": "%H:%M + é", "repeat": 2, "invert": true, "icon": null}'"#;
    for args in [
        "-d 'clock=%H:%M+%2B+%C3%A9' -d repeat=2 -d invert=on -d icon=",
        "-F 'clock=%H:%M + é' -F repeat=2 -F invert=1 -F icon=",
        &format!("--json {json}"),
        &format!("-d {json}"),
    ] {
        assert_eq!(web.curl(args, "/files/pages/door"), done());
        assert_eq!(
            daemon.sh("cd pages/door; cat clock repeat invert"),
            "%H:%M + é\n2\n1\n",
            "{args}"
        );
        daemon.write("pages/door/icon", "X");
        assert_eq!(web.curl(args, "/files/pages/door/"), done());
        assert_eq!(daemon.read("pages/door/icon"), "\n");
        assert_eq!(web.curl("-X DELETE", "/files/pages/door"), done());
        assert!(!daemon.read("preview").contains('#'));
    }
    assert_eq!(web.curl("-X POST", "/files/pages/empty"), done());
    assert_eq!(daemon.sh("ls pages"), "empty\n");
    assert_eq!(web.curl("-X DELETE", "/files/pages/door").status, 404);
    for path in
        ["/files/text", "/files/pages", "/files/chips/0", "/files/pages/empty/text", "/files"]
    {
        assert_fails(web.curl("-X DELETE", path), 403, "only pages can be removed");
    }
}

#[test]
#[ignore = "needs curl"]
fn fields_are_written_in_their_order_and_a_refusal_stops_the_rest() {
    let daemon = Daemon::start(&format!("{M4} --set hold_ms=3600000"));
    let web = Web::serving(&daemon);
    // Each is refused until it is mended, and the next in the order is then the one that is named.
    let mut fields = [
        ("scale", "0", "1"),
        ("align", "up", "left"),
        ("icon", "WWWWWW", "W"),
        ("progress", "x", "5"),
        ("bar", "x", "7"),
        ("priority", "x", "high"),
        ("page", "x", "."),
    ];
    for index in 0..fields.len() {
        let order = [6, 5, 4, 0, 3, 1, 2];
        let args =
            order.map(|place| format!("-d {}={}", fields[place].0, fields[place].1)).join(" ");
        let (name, _, good) = fields[index];
        let reply = web.curl(&format!("-d queue=Q {args}"), "/files");
        assert_eq!(reply, Reply { status: 400, body: daemon.read("error") });
        assert!(reply.body.starts_with(&format!("{name}: ")), "{reply:?}");
        assert_eq!(daemon.read("pending"), if name == "page" { "1\n" } else { "0\n" });
        fields[index].1 = good;
    }
    assert_eq!(daemon.sh("cat align icon progress bar priority"), "left\nW\n5\n7\nhigh\n");
}

#[test]
#[ignore = "needs curl"]
fn a_sensor_with_no_value_clears_progress_and_timer_and_the_rest_is_written() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let web = Web::serving(&daemon);
    let post = |args: &str| web.curl(args, "/files/pages/a").status;
    let page = || daemon.sh("cd pages/a; cat icon progress timer text");
    for word in ["unavailable", "unknown", "None"] {
        assert_eq!(post("-d icon=A -d progress=50 -d timer=1h"), 204);
        assert_eq!(post(&format!("-d icon=B -d progress={word} -d timer={word}")), 204);
        assert_eq!(page(), "B\n\n\n\n");
        // Such a timer is no second content, and a text keeps the word.
        assert_eq!(post(&format!(r#"-d '{{"timer": " {word} ", "text": "{word}"}}'"#)), 204);
        assert_eq!(page(), format!("B\n\n\n{word}\n"));
        assert_eq!(post(&format!("-d align={word}")), 400);
        assert_eq!(web.curl(&format!("-d {word}"), "/files/progress").status, 400);
    }
}

#[test]
#[ignore = "needs curl"]
fn a_bad_form_writes_nothing_and_leaves_no_page() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    for (args, words) in [
        ("-d invert=1 -d colour=red", "no file \"colour\""),
        ("-d invert=1 -d text=2 -d timer=5", "text cannot go with timer"),
        ("-d invert=1 -d text=2 -d text=3", "text is given twice"),
        ("-d invert=1 -d pages=2", "no file \"pages\""),
        ("--json '{\"invert\": 1, \"text\": [1]}'", "must be a string"),
        ("--json '[1]'", "no JSON object"),
        ("-H 'Content-Type: multipart/form-data; boundary=x' -d invert=1", ""),
    ] {
        for directory in ["/files", "/files/pages/new"] {
            assert_fails(web.curl(args, directory), 400, words);
        }
    }
    assert_fails(web.curl("-d invert=1 -d size=2", "/files"), 403, "read-only");
    assert_fails(
        web.curl("-d align=left -d timer=soon", "/files/pages/new"),
        400,
        "pages/new/timer: ",
    );
    assert_fails(web.curl("-d text=2", "/files/pages/a%20b"), 400, "up to 64 letters");
    assert_eq!((daemon.sent(), daemon.sh("ls pages")), (vec![], String::new()));
}

#[test]
#[ignore = "needs curl"]
fn each_refusal_has_its_status_and_the_daemons_sentence() {
    let daemon = Daemon::start("--set hold_ms=3600000");
    let web = Web::serving(&daemon);
    daemon.sh("mkdir pages/a; echo 1 > pages/a/text; echo high > pages/a/priority");
    for (args, path, status) in [
        ("-d 16", "intensity", 400),
        ("-d .", "page", 409),
        ("-d 'P1 70000 1 '", "matrix.pbm", 413),
        ("-T <(seq 2000)", "queue", 507),
    ] {
        let reply = web.curl(args, &format!("/files/{path}"));
        assert_eq!(reply, Reply { status, body: daemon.read("error") });
    }
    assert_fails(web.curl("-d 1", "/files/status"), 403, "read-only");
    assert_fails(web.curl("-X PUT -d 1", "/files/pages"), 400, "it is a directory");
    assert_fails(web.curl("-X PATCH -d 1", "/files/text"), 405, "GET, PUT, POST and DELETE");
    assert_eq!(web.curl_without_token("-X PATCH -d 1", "/files/text").status, 401);
    assert_eq!(web.curl("-d text=1", "/files/zones/none").status, 404);
}

#[test]
#[ignore = "needs curl"]
fn while_the_bus_has_failed_all_is_written_and_the_status_is_503() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    let web = Web::serving(&daemon);
    spidev.set("gone", true);
    let reply = web.curl("-d text=1 -d priority=high -d align=left", "/files/pages/a");
    assert_fails(reply, 503, "what was written is kept");
    assert_eq!(daemon.sh("cd pages/a; cat text priority align"), "1\nhigh\nleft\n");
}

#[test]
#[ignore = "needs curl"]
fn a_multipart_body_with_one_part_is_that_part() {
    let daemon = Daemon::start(M4);
    let web = Web::serving(&daemon);
    fs::write(web.scratch.path().join("a.gif"), walking_square([9999; 4])).unwrap();
    assert_eq!(web.curl("-F file=@a.gif", "/files/image"), done());
    assert_eq!(daemon.read("image"), "gif 32x8 4 frames\n");
    assert_eq!(web.curl("-F text=Hello", "/files/text"), done());
    assert_fails(
        web.curl("-F text=a -F icon=b", "/files/text"),
        400,
        "send a form to its directory",
    );
    assert_eq!(daemon.read("text"), "Hello\n");
}

#[test]
#[ignore = "needs curl"]
fn a_value_in_the_query_or_a_compressed_one_is_refused() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    for (args, path) in [
        ("-X POST", "text?text=Hello"),
        ("-X PUT -d ''", "text?_=1&value=Hello"),
        ("", "queue?message=Hi"),
        ("-X POST", "pages/a?when=Mon"),
    ] {
        assert_fails(web.curl(args, &format!("/files/{path}")), 400, "curl -d Hello");
    }
    let gzipped = "-H 'Content-Encoding: gzip' -T <(echo text=2 | gzip) -X POST";
    for path in ["/files/text", "/files/pages/a"] {
        assert_fails(web.curl(gzipped, path), 415, "send it as it is");
    }
    assert_eq!((daemon.sent(), daemon.sh("ls pages")), (vec![], String::new()));
    assert_eq!(web.curl("", "/files/text?_=123").body, "1\n");
    assert_eq!(web.curl("-d 2", "/files/text?text=3"), done());
    assert_eq!(daemon.read("text"), "2\n");
}

#[test]
#[ignore = "needs curl"]
fn the_lines_of_a_forms_text_are_joined() {
    let daemon = Daemon::start(M4);
    let web = Web::serving(&daemon);
    for args in [
        r#"--json '{"text": "Door\nis open\n"}'"#,
        "-d text=Door%0D%0A%0D%0Ais+open",
        "-F $'text=Door\\nis open'",
    ] {
        assert_eq!(web.curl(args, "/files"), done());
        assert_eq!(daemon.sh("cat text; echo > text"), "Door is open\n", "{args}");
    }
    // Those that would not fit one line are written as they are, and so is the body for a file.
    assert_eq!(web.curl("-F 'text=<-' < <(seq 9000)", "/files"), done());
    assert_eq!(daemon.read("text"), "9000\n");
    assert_eq!(web.curl("-T - < <(seq 2)", "/files/text"), done());
    assert_eq!(daemon.read("text"), "2\n");
}
