//! `--identify`, answered by someone who sees only the LEDs.

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Output, Stdio};

use crate::geometry::assert_every_pixel_lands;
use crate::support::*;

/// Runs the dialogue on `chips` chips. `answer` gets each question and what the chips hold, and
/// gives words from the list or free text. Returns the outcome and the number of questions.
fn dialogue(chips: usize, mut answer: impl FnMut(&str, &Chips) -> String) -> (Output, usize) {
    let trace = tempfile::NamedTempFile::new().unwrap();
    let mut command = Command::new(BINARY);
    command.args(["--identify", "--simulate", "--trace"]).arg(trace.path());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut prompts = BufReader::new(child.stderr.take().unwrap());
    let held = || Chips::after(chips, &latches(&fs::read_to_string(trace.path()).unwrap()));
    let mut asked = 0;
    let last_words = loop {
        let mut said = Vec::new();
        while !said.ends_with(b"\n>") && prompts.read_until(b'>', &mut said).unwrap() > 0 {}
        let text = String::from_utf8_lossy(&said).into_owned();
        if !text.ends_with("\n>") {
            break said;
        }
        let (_, question) = text
            .split_once("Question")
            .unwrap_or_else(|| panic!("an answer was not taken: {text}"));
        let words = answer(question, &held());
        let numbered = question
            .lines()
            .filter_map(|line| line.trim().split_once(") "))
            .find(|(_, choice)| choice.contains(&words));
        writeln!(
            child.stdin.as_ref().unwrap(),
            "{}",
            numbered.map_or(&*words, |(number, _)| number)
        )
        .unwrap();
        asked += 1;
    };
    let output = child.wait_with_output().unwrap();
    assert!((0..chips).all(|chip| held().digits(chip) == [0; 8]), "LEDs were left lit");
    (Output { stderr: last_words, ..output }, asked)
}

fn quoted_word(question: &str) -> &str {
    question.split('"').nth(1).unwrap()
}

pub fn look_at_matrix(
    view: Pixels,
    question: &str,
    words: &mut HashMap<(usize, usize), String>,
) -> String {
    let (width, height) = (view[0].len(), view.len());
    let lit: Vec<(usize, usize)> = (0..height)
        .flat_map(|y| (0..width).map(move |x| (x, y)))
        .filter(|&(x, y)| view[y][x])
        .collect();
    let corner = |right, low| {
        format!("{} {}", if low { "bottom" } else { "top" }, if right { "right" } else { "left" })
    };
    let asks = |words| question.contains(words);
    match lit[..] {
        _ if asks("look like") => "matrix".into(),
        _ if asks("How many blocks") => format!("{}x{}", width / 8, height / 8),
        [(x, y), ..] if asks("Which block") => (1 + x / 8 + y / 8 * width / 8).to_string(),
        [(x, y), ..]
            if asks("One block") && (x % (width - 8).max(1), y % (height - 8).max(1)) != (0, 0) =>
        {
            "none of these".into()
        }
        [(x, y), ..] if asks("same corner") => {
            if lit.iter().all(|led| (led.0 % 8, led.1 % 8) == (x % 8, y % 8)) {
                "yes"
            } else {
                "no"
            }
            .into()
        }
        [(x, _), ..] if asks("One block") && height == 8 => {
            if x > 0 { "right" } else { "left" }.into()
        }
        [(_, y), ..] if asks("One block") && width == 8 => {
            if y > 0 { "bottom" } else { "top" }.into()
        }
        [(x, y), ..] if asks("One block") => corner(x > 0, y > 0),
        [(_, top), .., (_, bottom)] if asks("Two blocks") => {
            if bottom - top < 8 { "side by side" } else { "above" }.into()
        }
        [(x, y), ..]
            if asks("corner") && lit.iter().any(|led| (led.0 % 8, led.1 % 8) != (x % 8, y % 8)) =>
        {
            if asks("not the same") { "not the same" } else { "none of these" }.into()
        }
        [(x, y), ..] if asks("corner") => corner(x % 8 > 0, y % 8 > 0),
        [(_, top), .., (_, bottom)] if asks("A line") => {
            if top == bottom { "horizontal" } else { "vertical" }.into()
        }
        _ => {
            let upright = words.entry((width, height)).or_insert_with(|| {
                let plain = Daemon::start(&format!(
                    "--kind matrix --chips {} --rows {}",
                    width * height / 64,
                    height / 8
                ));
                plain.write("text", quoted_word(question));
                plain.read("preview")
            });
            assert!(upright.contains('#'));
            if drawn(&view) == *upright { "yes" } else { "no" }.into()
        }
    }
}

fn identify_matrices(builds: Vec<Build>, most_questions: usize) {
    let mut words = HashMap::new();
    for build in builds {
        let (output, asked) = dialogue(build.chips(), |question, chips| {
            look_at_matrix(build.view(chips), question, &mut words)
        });
        assert!(
            output.status.success() && asked <= most_questions,
            "{}: {asked} questions, {}",
            build.flags(),
            stderr(&output)
        );
        assert_every_pixel_lands(&Daemon::configured(stdout(&output)), &build);
    }
}

#[test]
fn every_one_row_matrix_takes_at_most_six_questions() {
    identify_matrices([Build::all(4, 1), Build::all(1, 1)].concat(), 6);
}

#[test]
fn every_matrix_of_several_rows() {
    identify_matrices([Build::all(3, 2), Build::all(2, 2), Build::all(1, 3)].concat(), 8);
}

#[test]
fn blocks_that_follow_no_rule_get_a_map() {
    let upright = |chips: &[usize]| Vec::from_iter(chips.iter().map(|&chip| (chip, 0)));
    for (wiring, columns, blocks) in [
        // A zigzag; a chain that runs upwards, in rows and as a zigzag; one that starts in the middle.
        (0, 3, upright(&[0, 1, 2, 5, 4, 3])),
        (0, 4, upright(&[7, 6, 5, 4, 3, 2, 1, 0])),
        (6, 2, upright(&[4, 5, 3, 2, 0, 1])),
        (2, 3, upright(&[2, 0, 1])),
        (0, 2, vec![(1, 90), (0, 0)]),
        (5, 2, vec![(0, 270), (3, 180), (1, 0), (2, 90)]),
    ] {
        let (map, mut words) = (Mapped { wiring, columns, blocks }, HashMap::new());
        let (output, _) = dialogue(map.blocks.len(), |question, chips| {
            look_at_matrix(map.view(chips), question, &mut words)
        });
        let (daemon, (width, height)) = (Daemon::configured(stdout(&output)), map.size());
        let lit = |x, y| (x * x + 3 * y * y + x * y) % 7 < 3;
        daemon.write("matrix.pbm", pbm(width, height, lit));
        let expected = (0..height).map(|y| (0..width).map(|x| lit(x, y)).collect()).collect();
        assert_eq!(drawn(&map.view(&daemon.chips())), drawn(&expected), "{}", stdout(&output));
    }
}

#[test]
fn uneven_scrambled_and_common_anode_digits() {
    let usual = |count| Vec::from_iter((0..count).rev());
    for (lines, reverse_chips, common_anode) in [
        (vec![usual(6), usual(4)], false, false),
        (vec![usual(4), usual(8)], true, false),
        (vec![vec![3, 2, 0, 1]], false, false),
        (vec![vec![7, 6, 5, 4]; 2], true, false),
        (vec![usual(4)], false, true),
        (vec![vec![1, 0, 2]; 2], false, true),
    ] {
        let build = Digits { lines, reverse_chips, common_anode };
        let width = build.lines.concat().len();
        let text = &"HELP1234567890"[..width];
        let right =
            &[0x37, 0x4F, 0x0E, 0x67, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F][..width];
        let (output, _) = dialogue(build.lines.len(), |question, chips| match build.view(chips) {
            _ if question.contains("look like") => "clock".into(),
            _ if question.contains("in all") => width.to_string(),
            view if question.contains("How many") => {
                view.iter().filter(|&&digit| digit != 0).count().to_string()
            }
            view if question.contains("Which")
                && view.iter().any(|digit| digit.count_ones() == 1) =>
            {
                "strokes".into()
            }
            view if question.contains("Which") => {
                view.iter().position(|&digit| digit != 0).map_or(0, |x| x + 1).to_string()
            }
            view => if view == right { "y" } else { "n" }.into(),
        });
        let daemon = Daemon::configured(stdout(&output));
        daemon.showing(text);
        assert_eq!(build.view(&daemon.chips()), right, "{}", stdout(&output));
    }
}

#[test]
fn every_order_of_digits() {
    for (count, digits) in [(1, 8), (1, 4), (2, 8), (3, 3)] {
        for [chips_from_left, digits_from_left] in
            [[false, false], [false, true], [true, false], [true, true]]
        {
            let place = |index, count, from_left| if from_left { index } else { count - 1 - index };
            let view = |chips: &Chips| {
                Vec::from_iter((0..count * digits).map(|x| {
                    chips.0[place(x / digits, count, chips_from_left)]
                        [1 + place(x % digits, digits, digits_from_left)]
                }))
            };
            let help = |view: Vec<u8>| view.starts_with(&[0x37, 0x4F, 0x0E, 0x67]);
            let (output, asked) = dialogue(count, |question, chips| match view(chips) {
                _ if question.contains("look like") => "clock".into(),
                _ if question.contains("in all") => (count * digits).to_string(),
                view if question.contains("How many") => {
                    view.iter().filter(|&&digit| digit != 0).count().to_string()
                }
                view if question.contains("Which") => {
                    (1 + view.iter().position(|&digit| digit != 0).unwrap()).to_string()
                }
                view => if help(view) { "y" } else { "n" }.into(),
            });
            assert_eq!(asked, 5);
            let daemon = Daemon::configured(stdout(&output));
            daemon.sh("echo left > align; echo HELP > text");
            assert!(help(view(&daemon.chips())), "{}", stdout(&output));
        }
    }
}

#[test]
fn a_dark_display_or_a_wrong_word_gives_advice_and_no_configuration() {
    for (answers, advice) in [
        (&["matrix", "4", "nothing"][..], "DIN"),
        (&["matrix", "1", "top left", "vertical", "no"], "try again"),
    ] {
        let mut answers = answers.iter();
        let (output, _) = dialogue(1, |_, _| answers.next().unwrap().to_string());
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
        assert_contains(&stderr(&output), &[advice]);
    }
}

#[test]
fn the_configuration_keeps_the_bus_options_that_made_it_work() {
    let (spidev, answers) = (FakeSpidev::new(), tempfile::NamedTempFile::new().unwrap());
    fs::write(&answers, "yes\n").unwrap();
    let mut command = Command::new(BINARY);
    spidev
        .attach(&mut command)
        .args("--identify --kind bargraph --chips 1 --speed 50k --no-batch".split(' '));
    assert_contains(
        &stdout(&output(command.stdin(answers.reopen().unwrap()))),
        &["device = ", "speed = 50000\n", "no-batch = true\n", "bargraph"],
    );
}
