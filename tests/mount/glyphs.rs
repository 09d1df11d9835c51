//! Icons, and `--glyphs`.

use std::collections::HashSet;

use crate::fonts::bdf;
use crate::support::*;

const SHEET: &str = include_str!("../../src/render/glyphs/icons.txt");

#[test]
fn every_icon_shows_as_it_is_drawn_under_each_of_its_characters_in_both_fonts() {
    let lines =
        Vec::from_iter(SHEET.lines().filter(|line| !line.is_empty() && !line.starts_with("//")));
    for font in ["normal", "small"] {
        let (daemon, mut drawings) =
            (Daemon::start(&format!("--kind matrix --chips 2 --font {font}")), HashSet::new());
        for block in lines.chunks(9) {
            for (column, heading) in block[0].split_whitespace().enumerate() {
                let rows = Vec::from_iter(
                    block[1..].iter().map(|row| row.split_whitespace().nth(column).unwrap()),
                );
                let expected = ink(&drawing(&rows));
                for (c, selector) in heading.chars().zip(["\u{fe0f}", ""].iter().cycle()) {
                    assert_eq!(
                        ink(&daemon.showing(&format!("{c}{selector}"))),
                        expected,
                        "{c} in {font}"
                    );
                }
                assert!(drawings.insert(expected), "{heading} looks like another icon");
            }
        }
        assert!(drawings.len() >= 80);
    }
}

#[test]
fn the_usual_emoji_are_different_pictures_and_their_relatives_the_same() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let pictures = |emoji: &str| {
        HashSet::<String>::from_iter(emoji.split(' ').map(|emoji| ink(&daemon.showing(emoji))))
    };
    let seven = pictures("❤️ ➡️ ☁ ☀ ❄ ↗ ↙");
    assert!(seven.len() == 7 && seven.is_disjoint(&pictures("* /")));
    assert!(seven.iter().all(|picture| picture.find('\n') < Some(12)));
    assert_eq!(pictures("❤️ ♥ 💙").len(), 1);
}

const RING: &str =
    "// Mine\nA\t★☀️\n##  ###\n##  #.#\n..  ###\n..  ...\n..  ...\n..  ...\n..  ...\n..  ...\n";

#[test]
fn drawn_glyphs_replace_those_of_every_font_however_they_were_saved() {
    for sheet in [RING.to_owned(), format!("\u{feff}{}", RING.replace('\n', " \r\n").trim_end())] {
        let daemon = Daemon::with_files(&[("mine", &sheet)], "--kind matrix --glyphs mine");
        for font in ["normal", "small"] {
            daemon.write("font", font);
            assert_eq!(ink(&daemon.showing("A☀")), drawing(&["##.###", "##.#.#", "...###"]));
        }
    }
}

#[test]
fn a_font_file_only_fills_gaps_and_stands_on_the_baseline() {
    let filler =
        bdf("", &[('L', 0, &["##", "##"]), ('日', 0, &["###", "#.#", "###"]), ('A', 0, &["#"])]);
    let files = [
        ("filler", &*filler),
        ("mine", RING),
        ("config", "kind = 'matrix'\nchips = 2\nglyphs = ['filler', 'mine']"),
    ];
    for flags in ["--config config", "--kind matrix --chips 2 --glyphs mine --glyphs filler"] {
        let expected = [
            "#........##",
            "#........##",
            "#..........",
            "#..........",
            "#....###...",
            "#....#.#...",
            "####.###...",
        ];
        assert_eq!(ink(&Daemon::with_files(&files, flags).showing("L日A")), drawing(&expected));
    }
}

#[test]
fn arabic_is_joined_where_the_font_has_the_forms() {
    // Beh, and its forms for a word's end, beginning and middle.
    let forms = [
        ('\u{628}', 0, &["#"][..]),
        ('\u{fe90}', 0, &["#.", "##"]),
        ('\u{fe91}', 0, &[".#", ".#", "##"]),
        ('\u{fe92}', 0, &["###"]),
    ];
    let daemon =
        Daemon::with_files(&[("font", &bdf("", &forms))], "--kind matrix --chips 2 --glyphs font");
    assert_eq!(
        ink(&daemon.showing("\u{628}\u{628}\u{628}")),
        drawing(&["........#", "#.......#", "##.###.##"])
    );
}

#[test]
fn a_mistake_in_a_sheet_names_its_line() {
    for (sheet, words) in [
        (RING.replace("#.#", "#x#"), "line 4: 'x'"),
        (RING.replace("..  ###", "..###"), "line 5: 1 drawings stand under 2 headings"),
        ("A\n#\n#\n".to_owned(), "line 1: 2 rows follow"),
    ] {
        let scratch = scratch(&[("mine", &sheet)]);
        let output = run(&[
            "--check",
            "--kind",
            "matrix",
            "--glyphs",
            scratch.path().join("mine").to_str().unwrap(),
        ]);
        assert_eq!(output.status.code(), Some(2));
        assert_contains(&stderr(&output), &["--glyphs", words]);
    }
}

const SQUARE: [&str; 7] =
    ["#######", "#.....#", "#.....#", "#.....#", "#.....#", "#.....#", "#######"];

#[test]
fn a_tall_glyph_in_a_font_file_moves_neither_the_others_nor_the_rows() {
    let sheet = format!("口\n{}.......\n", drawing(&SQUARE));
    let glyphs = [('口', 0, &SQUARE[..]), ('丨', -1, &["#"; 13]), ('A', 0, &["#"; 7])];
    // With and without a capital to measure it by.
    for filler in [bdf("", &glyphs), bdf("", &glyphs[..2])] {
        for (flags, line) in [("--chips 4", "A口A"), ("--chips 8 --rows 2", "A口A\x0b口A")] {
            let flags = format!("--kind matrix {flags} --glyphs font");
            let shown = |font: &str| Daemon::with_files(&[("font", font)], &flags).showing(line);
            assert_eq!(shown(&filler), shown(&sheet), "{flags}");
        }
        let tall = Daemon::with_files(
            &[("font", &filler)],
            "--kind matrix --chips 2 --rows 2 --glyphs font",
        );
        assert_eq!(ink(&tall.showing("丨")), drawing(&["#"; 13]));
    }
}

#[test]
fn a_glyph_that_would_stick_out_of_the_row_is_moved_into_it() {
    let filler =
        bdf("", &[('日', 0, &SQUARE), ('月', 0, &SQUARE), ('上', 3, &SQUARE), ('下', -3, &SQUARE)]);
    let daemon = Daemon::with_files(&[("font", &filler)], "--kind matrix --glyphs font");
    for line in ["日", "上", "下"] {
        assert_eq!(ink(&daemon.showing(line)), drawing(&SQUARE), "{line}");
    }
}

#[test]
fn rows_move_apart_only_for_a_message_with_tall_glyphs() {
    let filler = bdf("", &[('丨', -2, &["#"; 16])]);
    let flags = "--kind matrix --chips 4 --rows 4";
    let daemon = Daemon::with_files(&[("font", &filler)], &format!("{flags} --glyphs font"));
    assert_eq!(ink(&daemon.showing("丨\x0b丨")), drawing(&["#"; 32]));
    assert_eq!(daemon.showing("A\x0bB"), Daemon::start(flags).showing("A\x0bB"));
}

#[test]
#[ignore = "needs Netpbm, pcf2bdf and the X11 fonts"]
fn real_korean_and_japanese_fonts_are_whole() {
    for font in ["18x18ko", "18x18ja", "12x13ja"] {
        let scratch = scratch(&[]);
        let packed = format!("/usr/share/fonts/X11/misc/{font}.pcf.gz");
        let mut convert = std::process::Command::new("pcf2bdf");
        stdout(&output(convert.args(["-o", "font.bdf", &packed]).current_dir(&*scratch)));
        let daemon = Daemon::start_in(scratch, |command| {
            command
                .args("--simulate --kind matrix --chips 36 --rows 3 --glyphs font.bdf".split(' '))
        });
        let text = if font.ends_with("ko") { "한하글" } else { "日本の一" };
        let crop = "| pnmcrop -white | pamtopnm -plain";
        assert_eq!(
            daemon.sh(&format!("echo {text} > text; cat matrix.pbm {crop}")),
            daemon.sh(&format!(
                "echo {text} | LC_ALL=C.UTF-8 pbmtext -wchar -font $SCRATCH/font.bdf {crop}"
            )),
            "{font}"
        );
    }
}

#[test]
fn a_drawing_for_a_sequence_is_one_glyph_and_leaves_its_parts_alone() {
    let artist = "👩\u{200d}🎨";
    let keycap = "1\u{fe0f}\u{20e3}";
    let sheet =
        format!("🇩🇪🇩🇰 {artist} {keycap} 👍🏽\n# ## ### ####\n{}", ". .. ... ....\n".repeat(7));
    let flags = "--kind matrix --chips 8";
    let daemon = Daemon::with_files(&[("mine", &sheet)], &format!("{flags} --glyphs mine"));
    for (line, expected) in [
        (format!("🇩🇪{artist}{keycap}🇩🇰"), "#.##.###.#"),
        ("1\u{20e3}👩🏿\u{200d}🎨".to_owned(), "###.##"),
        ("👍🏽👍".to_owned(), "####.####"),
    ] {
        assert_eq!(ink(&daemon.showing(&line)), drawing(&[expected]), "{line}");
    }
    let plain = Daemon::start(flags);
    for line in ["1", "👩", "🎨", "🇪🇸", "🇸🇩🇪🇸", "2\u{fe0f}\u{20e3}"] {
        assert_eq!(daemon.showing(line), plain.showing(line), "{line}");
    }
}

#[test]
fn joined_emoji_show_as_one_thing() {
    let daemon = Daemon::start("--kind matrix --chips 8");
    for (joined, one) in [
        ("🤷\u{200d}♂\u{fe0f}", "shrug"),
        ("👨\u{200d}👩\u{200d}👧", "👤"),
        ("❤\u{fe0f}\u{200d}🔥", "❤"),
    ] {
        assert_eq!(daemon.showing(joined), daemon.showing(one), "{joined}");
    }
}
