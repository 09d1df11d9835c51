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
    asked: usize,
}

impl Dialogue {
    pub fn new() -> Self {
        Self { asked: 0 }
    }

    pub fn say(&self, text: &str) {
        let _ = writeln!(io::stderr(), "{}", terminal::wrapped(text));
    }

    /// Asks until `parse` takes the answer, which it gets in lower case.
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
            if io::stdin().lock().take(MAX_ANSWER_BYTES).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            let answer = decode_line(&line).trim().to_lowercase();
            match parse(&answer) {
                Some(answer) => return Ok(answer),
                None if ["0", "none", "nothing"].contains(&&*answer) => {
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
        let list: Vec<String> = (1..)
            .zip(choices)
            .map(|(number, (words, _))| format!("\n  {number}) {words}"))
            .collect();
        self.ask(&format!("{question}{}", list.concat()), "one of the numbers", |answer| {
            let numbered =
                answer.parse::<usize>().ok().and_then(|number| choices.get(number.checked_sub(1)?));
            numbered.map(|(_, choice)| *choice).or_else(|| value::choice(answer, choices).ok())
        })
    }

    pub fn number(&mut self, question: &str, most: usize) -> io::Result<usize> {
        self.ask(question, &format!("a number from 1 to {most}"), |answer| {
            answer.parse().ok().filter(|number| (1..=most).contains(number))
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
