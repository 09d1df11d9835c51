//! Fonts from files, and switching between fonts.

use crate::support::*;

const TINY: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 3 2 0 0\n\
    STARTCHAR e\nENCODING 101\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\nA0\nE0\nENDCHAR\nENDFONT\n";

/// A BDF font with these `declarations`. A glyph is its character, how far its bottom is above the
/// baseline, and its drawing.
pub fn bdf(declarations: &str, glyphs: &[(char, isize, &[&str])]) -> String {
    let glyph = |&(c, y, rows): &(char, isize, &[&str])| {
        let bits = |row: &&str| {
            u8::from_str_radix(&format!("{row:.<8}").replace('.', "0").replace('#', "1"), 2)
                .unwrap()
        };
        let (width, hex) = (
            rows[0].len(),
            String::from_iter(rows.iter().map(|row| format!("{:02X}\n", bits(row)))),
        );
        format!(
            "STARTCHAR c\nENCODING {}\nDWIDTH {} 0\nBBX {width} {} 0 {y}\nBITMAP\n{hex}ENDCHAR\n",
            c as u32,
            width + 1,
            rows.len()
        )
    };
    format!(
        "STARTFONT 2.1\n{declarations}\nCHARS {}\n{}ENDFONT\n",
        glyphs.len(),
        String::from_iter(glyphs.iter().map(glyph))
    )
}

const E: [&str; 7] = ["####", "#...", "#...", "###.", "#...", "#...", "####"];

#[test]
fn a_font_is_measured_by_its_ink_whatever_it_declares() {
    for font in [
        bdf("FONT_ASCENT 6\nFONT_DESCENT 0", &[('E', 0, &E)]),
        bdf("FONTBOUNDINGBOX 8 11 0 -3\nFONT_ASCENT 8\nFONT_DESCENT 3", &[('E', 0, &E)]),
        bdf("FONT_ASCENT 0\nFONT_DESCENT 0", &[('E', 0, &E)]).replace("ENDFONT\n", ""),
    ] {
        let daemon = Daemon::with_files(&[("font", &font)], "--kind matrix --font font");
        assert_eq!(ink(&daemon.showing("E")), drawing(&E), "{font}");
    }
}

#[test]
fn accents_are_cut_before_descenders_and_the_baseline_never_moves() {
    let font = bdf("", &[('E', 0, &E), ('É', 0, &["#"; 10]), ('g', -1, &["#"; 3])]);
    let rows = |daemon: &Daemon, line| {
        let shown = daemon.showing(line);
        Vec::from_iter(
            (0..).zip(shown.lines()).filter(|(_, row)| row.contains('#')).map(|(y, _)| y),
        )
    };
    let low = Daemon::with_files(&[("font", &font)], "--kind matrix --font font");
    assert_eq!(
        ["E", "g", "É"].map(|line| rows(&low, line)),
        [0..7, 5..8, 0..7].map(Vec::from_iter)
    );
    let tall =
        Daemon::with_files(&[("font", &font)], "--kind matrix --chips 2 --rows 2 --font font");
    assert_eq!(
        ["E", "g", "É"].map(|line| rows(&tall, line)),
        [5..12, 10..13, 2..12].map(Vec::from_iter)
    );
}

#[test]
fn a_gzipped_font_beside_the_configuration_goes_by_its_stem() {
    let scratch = tempfile::tempdir().unwrap();
    let script = "mkdir etc; printf %s \"$0\" | gzip > etc/Tiny.bdf.gz; echo 'font = \"Tiny.bdf.gz\"' > etc/my.toml";
    stdout(&output(
        std::process::Command::new("sh").args(["-c", script, TINY]).current_dir(&scratch),
    ));
    let daemon = Daemon::start_in(scratch.into(), |command| {
        command.args("--simulate --kind matrix --config etc/my.toml --text eé".split(' '))
    });
    let tiny = [0, 0, 0, 0xEE, 0xAA, 0, 0, 0];
    assert_eq!((daemon.chips().digits(0), daemon.read("font")), (tiny, "Tiny\n".to_owned()));
    daemon.write("font", "small");
    assert_eq!(
        daemon.read("preview"),
        Daemon::start("--kind matrix --font small --text eé").read("preview")
    );
    daemon.write("font", "tiny");
    assert_eq!(daemon.chips().digits(0), tiny);
}

#[test]
#[ignore = "needs Debian's console fonts"]
fn every_console_font_loads_where_it_fits() {
    let check = |font: &str, rows| {
        run(&["--check", "--kind", "matrix", "--chips", "4", "--rows", rows, "--font", font])
    };
    let fonts =
        std::fs::read_dir("/usr/share/consolefonts").unwrap().map(|entry| entry.unwrap().path());
    assert!(fonts.inspect(|font| drop(stdout(&check(font.to_str().unwrap(), "4")))).count() > 100);
    let output = check("/usr/share/consolefonts/Lat15-VGA16.psf.gz", "1");
    assert_eq!(output.status.code(), Some(2));
    assert_contains(&stderr(&output), &["12 pixels tall and the panel 8"]);

    // Cyrillic and Latin share this glyph, which only the font's table can tell.
    let shown = |text| {
        Daemon::start(&format!(
            "--kind matrix --font /usr/share/consolefonts/Uni2-VGA8.psf.gz --text {text}"
        ))
        .read("preview")
    };
    assert!(shown("\u{420}") == shown("P") && shown("P") != shown("R"));
}

#[test]
#[ignore = "needs Netpbm, pcf2bdf and the X11 fonts"]
fn a_bdf_font_looks_as_it_does_in_netpbm() {
    let scratch = tempfile::tempdir().unwrap();
    stdout(&output(
        std::process::Command::new("pcf2bdf")
            .args(["-o", "5x8.bdf", "/usr/share/fonts/X11/misc/5x8-ISO8859-1.pcf.gz"])
            .current_dir(&scratch),
    ));
    let daemon = Daemon::start_in(scratch.into(), |command| {
        command
            .args("--simulate --kind matrix --chips 8 --font 5x8.bdf --text Quiz,gj&42".split(' '))
    });
    let ink = "| pnmcrop -white | pamtopnm -plain";
    assert_eq!(
        daemon.sh(&format!("cat matrix.pbm {ink}")),
        daemon.sh(&format!("pbmtext -font $SCRATCH/5x8.bdf 'Quiz,gj&42' {ink}"))
    );
}

#[test]
#[ignore = "needs Netpbm, pcf2bdf and the X11 fonts"]
fn debians_bitmap_fonts_match_netpbm_pixel_for_pixel() {
    let scratch = scratch(&[]);
    let script = "for font in /usr/share/fonts/X11/{misc,75dpi}/*-ISO8859-1.pcf.gz; do
        case $font in */75dpi/*08-* | */75dpi/*14-* | */misc/*) pcf2bdf -o $(basename $font .pcf.gz).bdf $font; esac
    done; ls *.bdf";
    let fonts = stdout(&output(
        std::process::Command::new("bash").args(["-ec", script]).current_dir(&*scratch),
    ));
    assert!(fonts.lines().count() > 40);
    for font in fonts.lines() {
        let daemon = Daemon::start_in(scratch.clone(), |command| {
            command
                .args("--simulate --kind matrix --chips 160 --rows 4 --font".split(' '))
                .arg(font)
        });
        let (text, ink) = ("jQuiz, fW@gy_(42)", "| pnmcrop -white | pamtopnm -plain");
        assert_eq!(
            daemon.sh(&format!("echo '{text}' > text; cat matrix.pbm {ink}")),
            daemon.sh(&format!("pbmtext -font $SCRATCH/{font} '{text}' {ink}")),
            "{font}"
        );
    }
}

#[test]
fn a_bold_clock_fits_four_blocks_and_does_not_jitter() {
    let daemon = Daemon::start("--kind matrix --chips 4 --font bold");
    let columns = |text: &str, columns: std::ops::Range<usize>| -> Vec<String> {
        daemon.showing(text).lines().map(|row| row[columns.clone()].to_owned()).collect()
    };
    let zero = [".####.", "##..##", "##..##", "##..##", "##..##", "##..##", ".####.", "......"];
    for digit in 0..10 {
        for colon in [':', ' '] {
            let time = format!("0{digit}{colon}{digit}0");
            assert_eq!(columns(&time, 1..7), zero, "{time}");
            assert_eq!(columns(&time, 25..31), zero, "{time}");
        }
    }
    let normal = Daemon::start("--kind matrix --chips 4");
    assert_eq!(daemon.showing("Grüß"), normal.showing("Grüß"));
}

#[test]
fn a_font_file_named_bold_keeps_that_name() {
    let scratch = scratch(&[("bold.bdf", TINY)]);
    let daemon = Daemon::start_in(scratch, |command| {
        command.args("--simulate --kind matrix --font bold.bdf".split(' '))
    });
    let in_the_file = daemon.showing("e");
    daemon.sh("echo normal > font");
    assert_ne!(daemon.read("preview"), in_the_file);
    daemon.sh("echo bold > font");
    assert_eq!(daemon.read("preview"), in_the_file);
}
