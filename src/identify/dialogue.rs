//! Questions on the terminal, asked again until the answer is of use.

use std::io::{self, BufRead, Read, Write};

use crate::syntax::encoding::decode_line;
use crate::syntax::value;
use crate::terminal;

const MAX_ANSWER_BYTES: u64 = 1024;
const MAX_ATTEMPTS: usize = 10;

const NOTHING_LIT: &str = "no LED is lit, so the chips hear nothing: check that the wires go to the \
    module's input (DIN, not DOUT), that CS or LOAD is on the chip select of this --device, and that \
    the module has 5 V and shares ground with the board";

/// Standard error carries the questions, so that standard output is the configuration alone.
pub(super) struct Dialogue {
    /// How many questions have been asked.
    asked: usize,
}

impl Dialogue {
    pub fn new() -> Self {
        Self { asked: 0 }
    }

    pub fn say(&self, text: &str) {
        let _ = writeln!(io::stderr(), "{}", terminal::wrapped(text));
    }

    /// Asks until `parse` takes the answer, which it gets in lower case. After an answer that it
    /// does not take, `hint` says what is wanted.
    pub fn ask<T>(
        &mut self,
        question: &str,
        hint: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> io::Result<T> {
        self.asked += 1;
        self.say(&format!("\nQuestion {}: {question}", self.asked));
        for _ in 0..MAX_ATTEMPTS {
            write!(io::stderr(), "> ")?;
            let mut line = Vec::new();
            io::stdin().lock().take(MAX_ANSWER_BYTES).read_until(b'\n', &mut line)?;
            let input_has_ended = line.is_empty();
            if input_has_ended {
                break;
            }
            let answer = decode_line(&line).trim().to_lowercase();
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
        self.say("");
        Err(io::Error::other(format!("question {} was not answered", self.asked)))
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
        self.ask(&format!("{question} (yes or no)"), "yes or no", |answer| match answer {
            "y" | "yes" => Some(true),
            "n" | "no" => Some(false),
            _ => None,
        })
    }
}

/// The `answer` as a number, if it is one from 1 to `most`.
pub(super) fn number_up_to(most: usize, answer: &str) -> Option<usize> {
    answer.parse().ok().filter(|number| (1..=most).contains(number))
}
