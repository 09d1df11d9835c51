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
