//! Fonts from files, and switching between fonts.

use crate::support::*;

const TINY: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 3 2 0 0\n\
    STARTCHAR e\nENCODING 101\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\nA0\nE0\nENDCHAR\nENDFONT\n";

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
    assert_contains(&stderr(&output), &["16 pixels tall and the panel 8"]);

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
