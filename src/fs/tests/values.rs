//! What counts of a write: where its value ends, and what an empty line clears.

use super::Rig;

#[test]
fn a_value_ends_at_a_nul() {
    let values = [
        ("intensity", "12"),
        ("align", "left"),
        ("page", "Tür"),
        ("progress", "42"),
        ("bar", "10 20"),
        ("timer", "90"),
        ("dimming", "07:00=8"),
    ];
    // What a C program may have in its buffer after the value.
    let endings: [&[u8]; 5] = [b"\0", b"\n\0", b"\0\0\0", b"\x000\n\0", b"\n\0\xff\xfe\xc3?\n7"];
    for (file, value) in values {
        for ending in endings {
            let mut rig = Rig::new("--kind matrix --chips 4 --text 1");
            rig.set("pages/Tür/text=2");
            rig.write(file, [value.as_bytes(), ending].concat());
            assert_eq!(rig.read(file), format!("{value}\n"), "{file} with {ending:?}");
        }
    }
}

#[test]
fn each_buffer_through_one_open_file_is_a_value_and_a_lone_nul_is_none() {
    let mut rig = Rig::digits();
    for file in ["intensity", "progress"] {
        let buffers: [&[u8]; 3] = [b"1\0\0", b"2\n", b"\0"];
        assert_eq!(rig.write_chunks(file, buffers), Ok(()));
        assert_eq!(rig.read(file), "2\n");
    }
}

/// Each content file, with something that lights LEDs.
const CONTENT: [(&str, &str); 6] = [
    ("text", "1\n"),
    ("clock", "%H\n"),
    ("timer", "90\n"),
    ("bar", "50\n"),
    ("image", "P1 3 1 010\n"),
    ("matrix.pbm", "P1 3 1 010\n"),
];

#[test]
fn an_empty_line_clears_its_own_kind_and_in_text_any() {
    for directory in ["", "pages/a/"] {
        for (filled, content) in CONTENT {
            let mut rig = Rig::new("--kind matrix --chips 4");
            rig.mkdir("pages/a").unwrap();
            for (emptied, _) in CONTENT {
                rig.write(&format!("{directory}{filled}"), content);
                let before = rig.registers();
                assert!(rig.read("preview").contains('#'), "{filled}");
                rig.write(&format!("{directory}{emptied}"), "\n");
                if emptied == filled || emptied == "text" {
                    assert!(!rig.read("preview").contains('#'), "{emptied} on {filled}");
                } else {
                    assert_eq!(rig.registers(), before, "{emptied} on {filled}");
                }
            }
        }
    }
}

#[test]
fn only_an_empty_text_darkens_what_registers_have_lit() {
    for (file, _) in CONTENT {
        let mut rig = Rig::digits();
        rig.set(&format!("digit0=0x30 {file}="));
        assert_eq!(rig.shows(), if file == "text" { "____" } else { "___1" }, "{file}");
    }
}

#[test]
fn a_line_end_before_or_after_a_picture_clears_nothing() {
    for file in ["image", "matrix.pbm"] {
        let mut rig = Rig::new("--kind matrix");
        rig.write(file, "P1 3 1 010\n");
        rig.bursts();
        let chunks = ["\n", "P1 3 1 010\n", "\n"].map(str::as_bytes);
        assert_eq!((rig.write_chunks(file, chunks), rig.bursts()), (Ok(()), vec![]), "{file}");
    }
}

#[test]
fn an_empty_line_clears_a_picture_although_its_file_stays_open() {
    let mut rig = Rig::digits();
    rig.write("matrix.pbm", "P1 8 1 00110000\n");
    let id = rig.open("matrix.pbm");
    assert_eq!((rig.write_at(id, 0, b"\r\n"), rig.shows()), (Ok(()), "___1".into()));
    assert_eq!(rig.wait(20), "____");
}

#[test]
fn utf_16_with_no_mark_is_not_cut_at_its_first_digit() {
    let mut rig = Rig::digits();
    let twelve = "1\x002\x00\n\x00";
    rig.write("timer", twelve);
    assert_eq!(rig.read("timer"), "12\n");
    assert_eq!(rig.write_chunks("intensity", [twelve.as_bytes()]), Err(libc::EINVAL));
}

#[test]
fn each_setting_in_milliseconds_takes_a_length_with_a_unit() {
    let mut rig = Rig::digits();
    let help = rig.read("help");
    let files: Vec<&str> = help
        .lines()
        .filter_map(|line| line.split(' ').next())
        .filter(|name| name.ends_with("_ms"))
        .collect();
    assert!(files.contains(&"timeout_ms") && files.contains(&"scroll_step_ms"), "{files:?}");
    for file in files {
        for (length, milliseconds) in [("500ms", 500), ("1.5 S", 1500), ("0,25s", 250), ("40", 40)]
        {
            rig.write(file, format!("{length}\n"));
            assert_eq!(rig.read(file), format!("{milliseconds}\n"), "{length} in {file}");
        }
        for length in ["100 years", "1.5", "-1s", "5000w"] {
            assert_eq!(
                rig.write_chunks(file, [length.as_bytes()]),
                Err(libc::EINVAL),
                "{length} in {file}"
            );
            assert_eq!(rig.read(file), "40\n");
        }
    }
    for (length, milliseconds) in [("90s", 90_000), ("1.5 min", 90_000), ("1h", 3_600_000)] {
        let mut rig = Rig::configured(&format!("timeout_ms = '{length}'"));
        assert_eq!(rig.read("timeout_ms"), format!("{milliseconds}\n"));
    }
}
