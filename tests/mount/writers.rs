//! Real programs, each with its own way of opening, writing and closing.

use crate::support::*;

const ONE_TWO: [u8; 8] = [0, 0, 0, 0, 0, 0, 0x30, 0x6D];

/// The top two rows of one FC-16 block.
fn top(daemon: &Daemon) -> [u8; 2] {
    [1, 2].map(|row| daemon.chips().0[0][row])
}

fn shell_works(shell: &str) {
    let daemon = Daemon::start("");
    for script in [
        "echo 12 > text",
        "printf 12 > text",
        "printf 'a\\nb\\n12' > text",
        "echo 12 >> text",
        "{ printf 1; /bin/echo 2; } > text",
        "{ env printf 1; echo 2; } > text",
        "exec 3> text; echo 99 >&3; printf 1 >&3; echo 2 >&3",
    ] {
        daemon.write("text", "\n");
        stdout(&daemon.run(shell, script));
        assert_eq!(daemon.chips().digits(0), ONE_TWO, "{shell}: {script}");
    }
    for script in [
        "set -e; { echo P1; /bin/echo 8 2; env echo 1 0 0 0 0 0 0 0; echo 0 0 0 0 0 0 1 1; } > matrix.pbm",
        "set -e; exec 3> matrix.pbm; echo P1 8 2 >&3; echo 10000000 >&3; echo 00000011 >&3",
    ] {
        daemon.write("text", "\n");
        stdout(&daemon.run(shell, script));
        assert_eq!(top(&daemon), [0x80, 0x03], "{shell}: {script}");
    }
    assert_eq!(
        stdout(&daemon.run(shell, "echo 9 >> intensity; read -r level < intensity; echo $level")),
        "9\n"
    );
    assert_eq!(
        stdout(&daemon.run(shell, "while read -r line; do echo \"$line\"; done < status")),
        daemon.read("status")
    );
    assert_eq!(daemon.read("error"), "\n");
}

#[test]
fn bash_and_sh() {
    shell_works("bash");
    shell_works("sh");
}

#[test]
#[ignore = "needs dash, zsh and busybox"]
fn dash_zsh_and_busybox() {
    for shell in ["dash", "zsh", "busybox sh"] {
        shell_works(shell);
    }
}

#[test]
fn cp_cat_and_tee_show_a_whole_picture_and_fail_on_a_cut_one() {
    let daemon = Daemon::start("--kind matrix");
    daemon.sh(r"printf 'P4 8 2\n\200\3' > $SCRATCH/whole; printf 'P4 8 3\n\377' > $SCRATCH/cut");
    for copy in [
        "cp $FILE matrix.pbm",
        "cat $FILE > matrix.pbm",
        "tee matrix.pbm < $FILE",
        "dd if=$FILE of=matrix.pbm bs=1",
    ] {
        daemon.sh(&format!("echo > text; FILE=$SCRATCH/whole; {copy}"));
        daemon.try_write("power", "bury the last sentence").unwrap_err();
        assert!(
            !daemon.run("bash", &format!("FILE=$SCRATCH/cut; {copy}")).status.success(),
            "{copy}"
        );
        assert_contains(&daemon.read("error"), &["matrix.pbm: ", "cut off in row 2 of 3"]);
        assert_eq!(top(&daemon), [0x80, 0x03], "{copy}");
    }
}

#[test]
#[ignore = "needs Python"]
fn python_prints_in_pieces_and_repeats_a_refused_write() {
    let daemon = Daemon::start("");
    daemon.sh("python3 -u -c 'print(1, 2, 3)' > text; python3 -u -c 'print(7)' > intensity");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0x30, 0, 0x6D, 0, 0x79]);
    assert_eq!(daemon.read("intensity"), "7\n");
    daemon.sent();
    for (file, data, errno, cause) in [
        ("intensity", "'16'", "Errno 22", "0 to 15"),
        ("matrix.pbm", "'P1 8 9 '", "Errno 22", "8x9"),
        ("text", "'x' * 20000 + '\\n'", "Errno 27", "too long"),
    ] {
        let output = daemon.run(
            "python3",
            &format!("with open('{file}', 'w') as f:\n f.write({data})\n f.flush()"),
        );
        assert_contains(&stderr(&output), &[errno]);
        assert_contains(&daemon.read("error"), &[cause]);
    }
    assert!(daemon.sent().is_empty());
}

#[test]
#[ignore = "needs Python and busybox"]
fn readers_that_trust_the_size_get_everything() {
    let daemon = Daemon::start("");
    for text in ["a\n", "a longer message\n", "short\n"] {
        daemon.write("text", text);
        assert_eq!(daemon.sh("busybox cat text"), text);
        let copy =
            "python3 -c 'import shutil, sys; shutil.copyfile(\"text\", sys.argv[1])' $SCRATCH/copy";
        assert_eq!(daemon.sh(&format!("{copy}; cat $SCRATCH/copy")), text);
    }
}

#[test]
#[ignore = "needs Pillow"]
fn pillow_in_every_mode() {
    let daemon = Daemon::start("--kind matrix");
    daemon.write("polarity", "white");
    for mode in ["1", "L", "RGB"] {
        daemon.write("text", "\n");
        let script = format!(
            "from PIL import Image, ImageDraw\n\
             image = Image.new('{mode}', (8, 8))\n\
             ImageDraw.Draw(image).point([(0, 0), (6, 1), (7, 1)], fill='white')\n\
             image.save('matrix.pbm')\n\
             assert Image.open('matrix.pbm').tobytes() == image.convert('1').tobytes()"
        );
        stdout(&daemon.run("python3", &script));
        assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0, 0x03, 0x80], "{mode}");
    }
}

#[test]
#[ignore = "needs ImageMagick"]
fn imagemagick_converts_what_was_refused_with_no_blank_between() {
    let daemon = Daemon::start("--kind matrix");
    daemon.write("matrix.pbm", b"P4 8 1\n\x80");
    daemon.sent();
    for (extension, name) in [("jpeg", "JPEG"), ("gif", "GIF"), ("png", "PNG")] {
        daemon.sh(&format!("convert -size 8x8 xc:white +antialias -draw 'point 0,0 line 6,1 7,1' $SCRATCH/picture.{extension}"));
        assert!(
            !daemon
                .run("bash", &format!("cp $SCRATCH/picture.{extension} matrix.pbm"))
                .status
                .success()
        );
        assert_contains(&daemon.read("error"), &[name, "write it to image"]);
    }
    daemon.sh("convert $SCRATCH/picture.png -resize 8x8 matrix.pbm");
    assert_eq!(daemon.sent(), [[0x0203]]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_sends_frames_in_bulk_and_litters_the_padding() {
    let daemon = Daemon::start("--kind matrix");
    daemon.write("polarity", "white");
    // Frame N has pixel N of its one row white.
    let source = "-f lavfi -i \"color=s=6x2,format=gray,geq='255*eq(X,N)*eq(Y,0)'\" -frames:v 3";
    for options in ["-c:v pbm", "-c:v pgm -flush_packets 1"] {
        daemon.sh(&format!(
            "ffmpeg -nostdin -v error -y {source} -f image2pipe {options} matrix.pbm"
        ));
        assert_eq!(daemon.sent(), latches("0180\n0140\n0120"), "{options}");
    }
}

#[test]
#[ignore = "needs Netpbm"]
fn pbmtext_is_too_tall_until_it_is_cropped() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    // pbmtext complains of the failed write, but exits with 0.
    assert_contains(
        &stderr(&daemon.run("bash", "pbmtext -builtin fixed HI > matrix.pbm")),
        &["error"],
    );
    assert_contains(&daemon.read("error"), &["x24 and the display 32x8", "crop"]);
    let picture = "pbmtext -builtin fixed oo | pnmcrop";
    daemon.sh(&format!("{picture} > matrix.pbm"));
    let padded = format!(
        "{picture} | pnmpad -white -width 32 -height 8 -halign 0 -valign 0 | pamtopnm -plain"
    );
    assert_eq!(daemon.sh("pamtopnm -plain matrix.pbm"), daemon.sh(&padded));
}
