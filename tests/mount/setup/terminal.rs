//! Setup on a real terminal, which `script` provides.

use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::machine::Machine;

pub const CTRL_C: &str = "\x03";
/// The answer that takes the terminal away, as a lost ssh connection does.
pub const HANG_UP: &str = "hang up";

pub struct Terminal {
    script: Child,
    screen: Receiver<Vec<u8>>,
}

pub struct Outcome {
    pub status: Option<i32>,
    /// All that was on the terminal.
    pub said: String,
    /// What led up to each prompt.
    pub questions: Vec<String>,
}

impl Terminal {
    /// Runs setup to its end. `answer` gets all that was said since the last prompt.
    pub fn converse(
        machine: &Machine,
        options: &str,
        mut answer: impl FnMut(&str) -> String,
    ) -> Outcome {
        let mut terminal = Self::open(machine, options);
        let (mut said, mut questions) = (String::new(), Vec::new());
        loop {
            let text = terminal.until_prompt();
            said += &text;
            if !text.ends_with("\n> ") {
                break;
            }
            let keys = answer(&text);
            if keys == HANG_UP {
                terminal.script.kill().unwrap();
                break;
            }
            let enter = if keys == CTRL_C { "" } else { "\r" };
            write!(terminal.script.stdin.as_ref().unwrap(), "{keys}{enter}").unwrap();
            questions.push(text);
        }
        Outcome { status: terminal.script.wait().unwrap().code(), said, questions }
    }

    fn open(machine: &Machine, options: &str) -> Self {
        // No line is broken on a terminal this wide.
        let script = format!("stty cols 999 rows 50; exec max7219fs-setup {options}");
        let mut command = machine.command("script", &script);
        command.args(["-qfec", &machine.entry(), "/dev/null"]);
        let mut script = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = script.stdout.take().unwrap();
        let (sender, screen) = mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self { script, screen }
    }

    fn until_prompt(&mut self) -> String {
        let mut bytes = Vec::new();
        while !bytes.ends_with(b"\n> ") {
            match self.screen.recv_timeout(Duration::from_secs(60)) {
                Ok(more) => bytes.extend(more),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(_) => panic!("setup hangs after {}", String::from_utf8_lossy(&bytes)),
            }
        }
        String::from_utf8_lossy(&bytes).replace('\r', "")
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.script.kill();
        let _ = self.script.wait();
    }
}

impl Outcome {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.said);
        self
    }

    pub fn was_asked(&self, words: &str) -> bool {
        self.questions.iter().any(|question| question.contains(words))
    }
}

/// Gives each answer once, to the first question that has its words. Other questions get Enter.
pub fn answers<'a>(list: &[(&'a str, &'a str)]) -> impl FnMut(&str) -> String + 'a {
    let mut left = list.to_vec();
    move |question| match left.iter().position(|(words, _)| question.contains(words)) {
        Some(index) => left.remove(index).1.to_owned(),
        None => String::new(),
    }
}
