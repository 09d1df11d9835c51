//! `number` and `decimals`: what shows, and how writes make values.

use super::Rig;

/// Four digits, each as a numeral, a dash, or a letter of these units. `.` is a lit point.
fn seen(rig: &Rig) -> String {
    let others = [(0x01, '-'), (0x63, '°'), (0x4E, 'C')];
    let mut lit = rig.chips.glow()[0].lit[..4].to_vec();
    let mut text = String::new();
    for c in rig.shows().chars() {
        let segments = if c == '.' { 0 } else { lit.pop().unwrap() };
        text.push(others.iter().find(|(shape, _)| *shape == segments).map_or(c, |(_, c)| *c));
    }
    text
}

#[test]
fn four_digits_show_what_fits() {
    for (line, as_written, with_one_decimal) in [
        ("21.5", "_21.5", "_21.5"),
        ("21,5", "_21.5", "_21.5"),
        ("7", "___7", "__7.0"),
        ("37.099998474", "37.10", "_37.1"),
        ("1.2e-05", "0.000", "__0.0"),
        ("-0.0004", "0.000", "__0.0"),
        ("21°C", "21°C", "_21.0"),
        ("21.55°C", "21.55", "_21.6"),
        ("1234.5 W", "1235", "1235"),
        ("+007.50", "_7.50", "__7.5"),
        ("-999.4", "-999", "-999"),
        ("999.96", "1000", "1000"),
        ("12s", "12_5", "_12.0"),
        ("12 C", "12_C", "_12.0"),
        ("12$", "__12", "_12.0"),
        ("1e-999999999", "0.000", "__0.0"),
    ] {
        let mut rig = Rig::digits();
        rig.write("number", format!("{line}\n"));
        assert_eq!((&*seen(&rig), rig.due()), (as_written, None), "{line}");
        rig.set("decimals=1");
        assert_eq!((&*seen(&rig), rig.due()), (with_one_decimal, None), "{line}");
        assert_eq!((rig.read("number"), rig.read("text")), (format!("{line}\n"), "\n".into()));
    }
    for line in ["12345", "-1234", "9999.5", "nan", "inf", "unavailable", "1e999999999"] {
        let mut rig = Rig::digits();
        rig.set(&format!("number={line}"));
        assert_eq!((&*seen(&rig), rig.due()), ("----", None), "{line}");
    }
}

#[test]
fn the_longest_line_takes_few_tries_on_the_longest_chain() {
    let mut rig = Rig::new("--kind matrix --chips 1024");
    for line in ["9".repeat(16_384), format!("0.{}", "9".repeat(16_382)), "1e-999999999".into()] {
        let before = crate::display::TYPESET_COUNT.get();
        rig.write("number", line + "\n");
        assert!(crate::display::TYPESET_COUNT.get() - before <= 32);
        assert!(rig.read("preview").contains('#') && rig.due().is_none());
    }
    assert_eq!(rig.write_chunks("number", [&[b'1'; 16_385][..]]), Err(libc::EFBIG));
}

#[test]
fn a_unit_that_is_read_from_the_right_leaves_the_minus_at_the_left() {
    let [mut plain, mut hebrew] =
        [(); 2].map(|()| Rig::new("--kind matrix --chips 4 --set align=left"));
    plain.set("number=-5");
    hebrew.set("number=-5ש");
    let start =
        |rig: &mut Rig| Vec::from_iter(rig.read("preview").lines().map(|row| row[..9].to_owned()));
    assert_eq!(start(&mut hebrew), start(&mut plain));
    assert_ne!(hebrew.read("preview"), plain.read("preview"));
}

/// What shows after each of the writes to one open file, after a pause, and after its close. `!` is
/// a refusal.
fn after_each(writes: &[&str]) -> String {
    let mut rig = Rig::digits();
    rig.set("number=8");
    let id = rig.open("number");
    let mut looks = Vec::new();
    let look = |rig: &Rig, is_ok| {
        format!("{}{}", if is_ok { "" } else { "!" }, seen(rig).replace('_', ""))
    };
    for (offset, write) in writes.iter().enumerate() {
        let is_ok = rig.write_at(id, offset as u64, write.as_bytes()).is_ok();
        let at_once = look(&rig, is_ok);
        // Neither a pause nor a child that closes its copy shows any more.
        rig.run(500);
        let _ = rig.files.flush(&mut rig.device, id, |_| false, rig.now).unwrap();
        assert_eq!(look(&rig, is_ok), at_once);
        looks.push(at_once);
    }
    let is_ok = rig.close(id).is_ok();
    looks.push(look(&rig, is_ok));
    looks.join("|")
}

#[test]
fn each_write_is_a_value_unless_it_has_a_line_end() {
    let full_buffer = format!("{}12", "7\n".repeat(255));
    for (writes, looks) in [
        (&["12.0", "12.1"][..], "12.0|12.1|12.1"),
        (&["1", " ", "2", "\n", "3", "\r\n"], "1|1|2|2|3|3|3"),
        (&["1", "\n", "\n"], "1|1||"),
        (&["1\n", " ", "\n"], "1|1||"),
        (&["1\n\n"], "1|1"),
        (&["\r1.5", "\r2.5", "3.5\r", "\n"], "1.5|2.5|3.5|3.5|3.5"),
        (&["1\n2", "3", ".4\n5", "6"], "1|1|23.4|23.4|56"),
        (&["\n2", "3\n"], "8|23|23"),
        (&["1\n  ", "2"], "1|2|2"),
        (&["1.5\0junk\n", "2\n\0", "\0"], "1.5|2|2|2"),
        (&["\u{feff}", "\x1b[1m4\x1b[0m", "\x1b[0m"], "8|4|4|4"),
        (&["1\n23\0", "45\0"], "23|45|45"),
        (&["\x1b[2K\r1", "\x1b[2K\r2"], "1|2|2"),
        (&["0.", "\n", "12\x08\x0834"], "!8|8|!8|8"),
        (&["x", "\n", "5"], "!8|8|5|5"),
        (&["x\n12", "3.4\n", "5\n"], "!8|!8|5|5"),
        (&["1\n12:30\n"], "!8|8"),
        (&["1\nx"], "1|!1"),
        (&[&full_buffer, ".5\n"], "7|12.5|12.5"),
        (&[&full_buffer], "7|!7"),
    ] {
        assert_eq!(after_each(writes), looks, "{writes:?}");
    }
}

#[test]
fn utf_16_and_windows_1252_are_read_too() {
    for bytes in [
        &b"\xff\xfe2\x001\x00\xb0\x00C\x00"[..],
        b"\xfe\xff\x002\x001\x00\xb0\x00C\x00\n",
        b"21\xb0C",
    ] {
        let mut rig = Rig::digits();
        rig.write("number", bytes);
        assert_eq!(seen(&rig), "21°C");
    }
}

#[test]
fn an_empty_line_clears_only_a_number_and_a_bargraph_takes_none() {
    let mut rig = Rig::digits();
    rig.set("text=1 number=");
    assert_eq!(seen(&rig), "___1");
    rig.set("number=2 timer= bar= clock=");
    assert_eq!(seen(&rig), "___2");
    rig.set("text=");
    assert_eq!((seen(&rig), rig.read("number")), ("____".into(), "\n".into()));
    assert_eq!(Rig::new("--kind bargraph").write_chunks("number", [&b"5"[..]]), Err(libc::EINVAL));
}

#[test]
fn it_is_kept_by_the_state_and_expires() {
    let mut rig = Rig::digits();
    rig.set("pages/a/decimals=2 pages/a/timeout_ms=3000 pages/a/number=1,5V");
    rig.restart();
    assert_eq!([rig.read("pages/a/number"), rig.read("pages/a/decimals")], ["1,5V\n", "2\n"]);
    assert_eq!(rig.run(2999), "1.50?");
    assert_eq!((rig.run(1), rig.read("pages/a/number")), ("____".into(), "\n".into()));
}

#[test]
fn decimals_are_inherited_by_no_zone_and_no_page() {
    let mut rig = Rig::configured("decimals = 3\n[[zone]]\nname = 'z'");
    rig.mkdir("pages/a").unwrap();
    assert_eq!(
        ["decimals", "pages/a/decimals", "zones/z/decimals"].map(|file| rig.read(file)),
        ["3\n", "auto\n", "auto\n"]
    );
    for value in ["10", "-1", "some"] {
        assert_eq!(rig.write_chunks("decimals", [value.as_bytes()]), Err(libc::EINVAL));
    }
    rig.set("decimals=AUTO");
    assert_eq!(rig.read("decimals"), "auto\n");
}

#[test]
fn under_up_its_digits_roll_as_those_of_text_do_and_under_left_it_stands_still() {
    let film = |file: &str, transition: &str, values: [&str; 2]| {
        let mut rig = Rig::new(&format!(
            "--kind matrix --chips 4 --set decimals=2 --set transition={transition}"
        ));
        rig.set(&format!("{file}={}", values[0]));
        rig.previews();
        rig.set(&format!("{file}={}", values[1]));
        rig.previews()
    };
    let rolled = film("number", "up", ["19.9449", "19.9512"]);
    assert!(rolled.len() > 4);
    assert_eq!(rolled, film("text", "up", ["19.94", "19.95"]));
    assert_eq!(film("number", "left", ["5", "unavailable"]).len(), 1);
}

#[test]
fn a_progress_bar_gives_way_to_the_point() {
    for (height, has_bar) in [(7, false), (8, true)] {
        let mut rig = Rig::configured(&format!(
            "kind = 'matrix'\nchips = 4\n[[zone]]\nname = 'z'\nheight = {height}"
        ));
        rig.set("zones/z/number=-2.17g");
        let plain = rig.read("preview");
        rig.set("zones/z/progress=50");
        assert_eq!(rig.read("preview") != plain, has_bar);
    }
}

#[test]
fn a_font_with_no_minus_or_point_is_not_used() {
    let mut font = "STARTFONT 2.1\nFONTBOUNDINGBOX 3 2 0 0\n".to_owned();
    for code in b'0'..=b'9' {
        font += &format!(
            "STARTCHAR d\nENCODING {code}\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\nE0\nA0\nENDCHAR\n"
        );
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, font + "ENDFONT\n").unwrap();
    let [with_file, plain] = [file.path().to_str().unwrap(), "normal"].map(|font| {
        let mut rig = Rig::new(&format!("--kind matrix --chips 4 --font {font}"));
        rig.set("number=-7.7");
        rig.read("preview")
    });
    assert_eq!(with_file, plain);
}
