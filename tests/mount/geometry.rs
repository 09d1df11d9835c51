//! Each pixel and segment lands on the chip, register and bit that the manual gives.

use std::fs;

use crate::support::*;

/// Picture N lights the pixels whose number has bit N set, so together they tell every pixel
/// from every other.
pub fn assert_every_pixel_lands(daemon: &Daemon, build: &Build) {
    let (width, height) = build.size();
    assert_eq!(daemon.read("size"), format!("{width}x{height}\n"), "{}", build.flags());
    for bit in 0..=(width * height).ilog2() {
        let lit = |x, y| ((1 + y * width + x) >> bit) & 1 == 1;
        daemon.write("matrix.pbm", pbm(width, height, lit));
        let expected =
            drawn(&(0..height).map(|y| (0..width).map(|x| lit(x, y)).collect()).collect());
        assert_eq!(drawn(&build.view(&daemon.chips())), expected, "{}", build.flags());
        assert_eq!(daemon.read("preview"), expected, "{}", build.flags());
    }
}

#[test]
fn every_wiring_rotation_direction_and_snake() {
    for build in [Build::all(2, 1), Build::all(2, 3)].concat() {
        assert_every_pixel_lands(&Daemon::start(&build.flags()), &build);
    }
}

#[test]
fn wirings_go_by_their_module_names_too() {
    for (name, index) in
        [("FC16_HW", 0), ("parola", 2), ("ICStation_hw", 3), ("generic", 6), ("DR0CR1RR1_HW", 7)]
    {
        assert_every_pixel_lands(
            &Daemon::start(&format!("--kind matrix --wiring {name}")),
            &Build::all(1, 1)[index],
        );
    }
}

#[test]
fn fitted_digits_and_their_order() {
    let [one, two, three, four, five, six] = [0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F];
    for (flags, near, far) in [
        ("", [four, five, six], [one, two, three]),
        ("--reverse-digits", [six, five, four], [three, two, one]),
        ("--reverse-chips", [one, two, three], [four, five, six]),
    ] {
        let daemon = Daemon::start(&format!("--chips 2 --digits 3 --text 123456 {flags}"));
        let chips = daemon.chips();
        assert_eq!(
            (&chips.digits(0)[5..], &chips.digits(1)[5..]),
            (&near[..], &far[..]),
            "{flags}"
        );
        assert_eq!(
            (chips.register(0x0B), daemon.read("num_chars")),
            (vec![3, 3], "6\n".to_owned())
        );
    }
}

#[test]
fn a_home_made_order_of_segments() {
    let daemon = Daemon::start("--segments A,b,c,d,e,f,g,DP");
    daemon.write("text", "7.\n");
    assert_eq!(daemon.sent(), [[0x0100 | 0b1110_0001]]);
    assert_eq!(daemon.read("preview"), Daemon::start("--text 7.").read("preview"));
}

#[test]
fn sixteen_segments_take_two_registers_a_character() {
    let daemon = Daemon::start("--kind 16seg --text X7");
    // 7 is a1 a2 b c; X is the diagonals h j k m.
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0b0010_1101, 0, 0, 0b1111_0000]);
    assert_eq!(daemon.read("num_chars"), "4\n");
    let swapped =
        Daemon::start("--kind 16seg --text X7 --segments g1,g2,h,i,j,k,l,m,a1,a2,b,c,d1,d2,e,f");
    assert_eq!(swapped.chips().digits(0), [0, 0, 0, 0, 0, 0b0010_1101, 0b1111_0000, 0]);
}

#[test]
fn a_bargraph_is_one_line_from_bit_7_of_chip_0s_first_register() {
    let daemon = Daemon::start("--kind bargraph --chips 2");
    daemon.write("bar", "57,8%\n");
    let chips = daemon.chips();
    assert_eq!((chips.digits(0), chips.digits(1)), ([0xFF; 8], [0, 0, 0, 0, 0, 0, 0xC0, 0xFF]));
    assert_eq!(
        daemon.sh("cat size bar preview"),
        format!("128x1\n57.8\n{}{}\n", "#".repeat(74), ".".repeat(54))
    );
    assert_eq!(daemon.try_write("text", "hello"), Err(libc::EINVAL));
}

#[test]
#[ignore = "needs luma.led_matrix"]
fn random_pictures_light_the_same_leds_as_in_luma() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/support/luma_frames.py");
    for (orientation, flags) in [
        ("-90", "--rotate 180"),
        ("90", "--reverse-chips"),
        ("0", "--wiring dr0cr0rr1 --reverse-chips"),
        ("180", "--wiring generic --reverse-chips"),
    ] {
        for chips in [1, 4, 7] {
            let daemon = Daemon::start(&format!("--kind matrix --chips {chips} {flags}"));
            daemon.write("polarity", "white");
            daemon.sh(&format!("python3 {script} $SCRATCH {chips} {orientation} 10"));
            for frame in 0..10 {
                let file = |extension| {
                    fs::read(daemon.scratch.path().join(format!("{frame}.{extension}"))).unwrap()
                };
                daemon.write("matrix.pbm", file("pbm"));
                let (ours, lumas) = (
                    daemon.chips(),
                    Chips::after(chips, &latches(&String::from_utf8(file("wire")).unwrap())),
                );
                assert!(
                    (0..chips).all(|chip| ours.digits(chip) == lumas.digits(chip)),
                    "{orientation}: {ours:x?} {lumas:x?}"
                );
            }
        }
    }
}
