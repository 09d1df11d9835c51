//! `number`, written by real programs. The wire must have their values, and nothing between.

use crate::support::*;

/// The datasheet's segments for 0 to 9.
const NUMERALS: [u8; 10] = [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B];

fn read_digits(digits: &[u8]) -> String {
    let mut text = String::new();
    for digit in digits.iter().filter(|&&digit| digit != 0) {
        text += &NUMERALS.iter().position(|&shape| shape == digit & 0x7F).unwrap().to_string();
        text += if digit & 0x80 == 0 { "" } else { "." };
    }
    text
}

/// The eight digits after each system call to spidev, which is one update.
fn updates(spidev: &FakeSpidev) -> Vec<[u8; 8]> {
    let mut sent = Vec::new();
    let mut updates = Vec::new();
    for message in spidev.messages() {
        sent.extend(message.into_iter().map(|transfer| transfer.words));
        updates.push(Chips::after(1, &sent).digits(0));
    }
    updates
}

/// Each value that shows while `script` runs.
fn values_of(script: &str) -> Vec<String> {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    daemon.sh(script);
    assert_eq!(daemon.read("error"), "\n", "{script}");
    let shown = Vec::from_iter(updates(&spidev).iter().map(|digits| read_digits(digits)));
    // The first is the start, which is dark.
    shown.into_iter().skip_while(String::is_empty).collect()
}

/// Compiles a program whose `main` has this body, and that may use `file` and `i`.
fn in_c(body: &str) -> String {
    let includes = "-include stdio.h -include unistd.h -include signal.h";
    let program =
        format!(r#"int main(void) {{ FILE *file = fopen("number", "w"); int i; {body} }}"#);
    format!("echo '{program}' | cc {includes} -x c -o $SCRATCH/program - && $SCRATCH/program")
}

const THREE_VALUES: [&str; 3] = ["12.0", "12.1", "12.2"];

#[test]
fn c_with_one_open_file_and_no_newline() {
    let script = in_c(r#"for (i = 0; i < 3; i++) dprintf(fileno(file), "%.1f", 12 + i / 10.0);"#);
    assert_eq!(values_of(&script), THREE_VALUES);
}

/// Its buffers end in the middle of numbers, and so does what it has written when it is killed.
#[test]
fn c_with_a_buffer_shows_no_fragment() {
    let writing = r#"for (i = 0; i < 5000; i++) fprintf(file, "%d.25\n", 100 + i % 900);"#;
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("");
    daemon.sh(&format!("{} || true", in_c(&format!("{writing} raise(SIGKILL);"))));
    wait_for("the close", || daemon.read("error").contains("cut off"));
    daemon.sh(&in_c(writing));
    let shown = Vec::from_iter(updates(&spidev).into_iter().map(|digits| read_digits(&digits)));
    let values = Vec::from_iter(shown.iter().skip_while(|value| value.is_empty()));
    assert!(
        values.len() > 8 && values.iter().all(|value| value.len() == 6 && value.ends_with(".25")),
        "{values:?}"
    );
    assert_eq!(daemon.read("number"), "599.25\n");
}

#[test]
#[ignore = "needs Python, Node, awk and BusyBox"]
fn each_language_shows_the_values_that_it_writes() {
    for script in [
        "python3 -u -c 'for i in range(3): print(12 + i / 10)' > number",
        "python3 -u -c 'print(12.0, 12.1, 12.2)' > number",
        r#"python3 -u -c 'for i in range(3): print(f"\r{12 + i / 10:6}", end="")' > number"#,
        "node -e 'const f = fs.openSync(\"number\", \"w\"); for (const i of [0, 1, 2]) fs.writeSync(f, `12.${i}`)'",
        "node -e 'for (const i of [0, 1, 2]) console.log(`12.${i}`)' > number",
        r#"awk 'BEGIN { for (i = 0; i < 3; i++) { printf "12.%d", i > "number"; fflush("number") } }'"#,
        r#"busybox awk 'BEGIN { for (i = 0; i < 3; i++) { print "12." i; fflush() } }' > number"#,
        "busybox sh -c 'for i in 0 1 2; do printf 12.$i; done > number'",
        "for i in 0 1 2; do busybox echo 12.$i >> number; done",
    ] {
        assert_eq!(values_of(script), THREE_VALUES, "{script}");
    }
}

#[test]
#[ignore = "needs Python"]
fn two_programs_show_current_and_voltage_at_50_hertz() {
    let zones = "[[zone]]\nname = 'amps'\nwidth = 4\n[[zone]]\nname = 'volts'\nx = 4\ndecimals = 1";
    let spidev = FakeSpidev::new();
    let daemon = Daemon::start_in(scratch(&[("config", zones)]), |command| {
        spidev.attach(command).args(["--config", "config"])
    });
    daemon.sh("meter() { python3 -u -c \"import time\nfor i in range(100): print($1); time.sleep(0.02)\"; }
        meter '1 + i * 0.007 + 1e-9' > zones/amps/number & meter '12 + i * 0.1' > zones/volts/number; wait $!");

    let updates = updates(&spidev);
    let values_in = |half: std::ops::Range<usize>| {
        let mut values =
            Vec::from_iter(updates.iter().map(|digits| read_digits(&digits[half.clone()])));
        values.dedup();
        values
    };
    assert_eq!(values_in(0..4)[1..], Vec::from_iter((0..100).map(|i| format!("1.{:03}", 7 * i))));
    assert_eq!(
        values_in(4..8)[1..],
        Vec::from_iter((120..220).map(|i| format!("{}.{}", i / 10, i % 10)))
    );
}
