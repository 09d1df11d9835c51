//! Questions on the terminal, asked again until the answer is of use.

use std::io::{self, Write};

use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};

use crate::interruption::Interruption;
use crate::refusal::Refusal;
use crate::syntax::encoding::decode_line;
use crate::syntax::value;
use crate::terminal;

const MAX_ANSWER_BYTES: usize = 1024;
const MAX_ATTEMPTS: usize = 10;

const NOTHING_LIT: &str = "no LED is lit, so the chips hear nothing: check that the wires go to the \
    module's input (DIN, not DOUT), that CS or LOAD is on the chip select of this --device, and that \
    the module has 5 V and shares ground with the board";

/// Standard error carries the questions, so that standard output has the result alone.
#[derive(Default)]
pub struct Dialogue {
    /// How many questions have been asked.
    asked: usize,
    /// Without it, Ctrl-C ends the process.
    interruption: Option<Interruption>,
    /// Whether a question that has a default is not put at all.
    takes_defaults: bool,
}

impl Dialogue {
    /// A dialogue in which Ctrl-C makes the question fail.
    pub fn interruptible(interruption: Interruption, takes_defaults: bool) -> Self {
        Self { asked: 0, interruption: Some(interruption), takes_defaults }
    }

    pub fn say(&self, text: &str) {
        let _ = writeln!(io::stderr(), "{}", terminal::wrapped(text));
    }

    /// Asks until `parse` takes the answer. Enter alone gives it the `default`.
    pub fn offer<T>(
        &mut self,
        question: &str,
        default: &str,
        parse: impl Fn(&str) -> Result<T, Refusal>,
    ) -> io::Result<T> {
        if self.takes_defaults {
            return parse(default).map_err(io::Error::other);
        }
        self.put(&format!("{question} [{default}]"));
        for _ in 0..MAX_ATTEMPTS {
            let answer = self.read_answer()?;
            match parse(if answer.is_empty() { default } else { &answer }) {
                Ok(answer) => return Ok(answer),
                Err(refusal) => self.say(&format!("{refusal}.")),
            }
        }
        Err(self.unanswered())
    }

    /// The same, for yes or no.
    pub fn agree(&mut self, question: &str, default: bool) -> io::Result<bool> {
        self.offer(question, if default { "yes" } else { "no" }, |answer| {
            yes_or_no(&answer.to_lowercase()).ok_or_else(|| value::refuse(answer, "yes or no"))
        })
    }

    /// Asks for a password. The terminal does not show it, and its spaces stay.
    pub fn ask_unseen(&mut self, question: &str) -> io::Result<String> {
        if self.takes_defaults {
            return Ok(String::new());
        }
        let usual = tcgetattr(io::stdin())?;
        let mut silent = usual.clone();
        silent.local_modes.remove(LocalModes::ECHO);
        silent.local_modes.insert(LocalModes::ECHONL);
        tcsetattr(io::stdin(), OptionalActions::Now, &silent)?;
        self.put(question);
        let line = self.read_line();
        // The terminal may have hung up, which `line` then says.
        let _ = tcsetattr(io::stdin(), OptionalActions::Now, &usual);
        Ok(line?.trim_end_matches(['\r', '\n']).to_owned())
    }

    /// Asks what the LEDs show, until `parse` takes the answer, which it gets in lower case. After
    /// an answer that it does not take, `hint` says what is wanted.
    pub fn ask<T>(
        &mut self,
        question: &str,
        hint: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> io::Result<T> {
        self.put(question);
        for _ in 0..MAX_ATTEMPTS {
            let answer = self.read_answer()?.to_lowercase();
            match parse(&answer) {
                Some(answer) => return Ok(answer),
                None if matches!(answer.as_str(), "0" | "none" | "nothing") => {
                    return Err(io::Error::other(NOTHING_LIT));
                }
                None => self.say(&format!(
                    "Please answer with {hint}, or with \"nothing\" if no LED is lit."
                )),
            }
        }
        Err(self.unanswered())
    }

    /// Takes the number of a choice, or its words.
    pub fn choose<T: Copy>(&mut self, question: &str, choices: &[(&str, T)]) -> io::Result<T> {
        let mut text = question.to_owned();
        for (index, (words, _)) in choices.iter().enumerate() {
            text += &format!("\n  {}) {words}", index + 1);
        }
        self.ask(&text, "one of the numbers", |answer| match number_up_to(choices.len(), answer) {
            Some(number) => {
                let (_, choice) = choices[number - 1];
                Some(choice)
            }
            None => value::choice(answer, choices).ok(),
        })
    }

    /// Asks for a number from 1 to `most`.
    pub fn number(&mut self, question: &str, most: usize) -> io::Result<usize> {
        self.ask(question, &format!("a number from 1 to {most}"), |answer| {
            number_up_to(most, answer)
        })
    }

    pub fn confirm(&mut self, question: &str) -> io::Result<bool> {
        self.ask(&format!("{question} (yes or no)"), "yes or no", yes_or_no)
    }

    fn put(&mut self, question: &str) {
        self.asked += 1;
        self.say(&format!("\nQuestion {}: {question}", self.asked));
    }

    fn read_answer(&self) -> io::Result<String> {
        Ok(self.read_line()?.trim().to_owned())
    }

    /// Reads a byte at a time, since `poll` cannot see what is left in a buffer.
    fn read_line(&self) -> io::Result<String> {
        write!(io::stderr(), "> ")?;
        let mut line = Vec::new();
        while line.len() < MAX_ANSWER_BYTES && !line.ends_with(b"\n") {
            if let Some(interruption) = &self.interruption {
                interruption.wait_for_input()?;
            }
            let mut byte = [0];
            let input_has_ended = rustix::io::read(io::stdin(), &mut byte)? == 0;
            if input_has_ended && line.is_empty() {
                return Err(self.unanswered());
            } else if input_has_ended {
                break;
            }
            line.extend(byte);
        }
        Ok(decode_line(&line).into_owned())
    }

    fn unanswered(&self) -> io::Error {
        self.say("");
        let cause = format!("question {} was not answered", self.asked);
        io::Error::new(io::ErrorKind::UnexpectedEof, cause)
    }
}

fn yes_or_no(answer: &str) -> Option<bool> {
    match answer {
        "y" | "yes" => Some(true),
        "n" | "no" => Some(false),
        _ => None,
    }
}

/// The `answer` as a number, if it is one from 1 to `most`.
pub fn number_up_to(most: usize, answer: &str) -> Option<usize> {
    answer.parse().ok().filter(|number| (1..=most).contains(number))
}
