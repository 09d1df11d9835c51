//! The model's content and settings, and how they look on digits.

use super::schedule::Schedule;

/// One digit: its character, and whether its point is lit.
pub type Digit = (char, bool);

pub const DARK: Digit = (' ', false);

/// From the lowest up.
pub const PRIORITIES: [&str; 4] = ["low", "normal", "high", "urgent"];

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Nothing,
    Text(String),
    /// In thousandths.
    Number(u32),
    /// Minutes and seconds.
    Clock,
    /// With the seconds that are left.
    Countdown(u32),
    /// With the seconds that have passed.
    Stopwatch(u32),
}

/// All times are whole seconds.
pub struct Slot {
    pub content: Content,
    /// Whether its LEDs are its own, even if all that it was given is the empty line.
    pub is_written: bool,
    /// An index into [`PRIORITIES`].
    pub priority: usize,
    pub duration: u32,
    pub repeat: u32,
    pub timeout: u32,
    /// `None` is `auto`.
    pub decimals: Option<u32>,
    pub schedule: Schedule,
    /// Whether its schedule keeps it from taking part in this second.
    pub rests: bool,
    pub turns: u32,
    /// For how long the timeout has counted.
    pub age: u32,
}

impl Slot {
    pub fn new() -> Self {
        let content = Content::Nothing;
        Self {
            content,
            is_written: false,
            priority: 1,
            duration: 2,
            repeat: 0,
            timeout: 0,
            decimals: None,
            schedule: Schedule::default(),
            rests: false,
            turns: 0,
            age: 0,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.content == Content::Countdown(0)
    }

    pub fn can_expire(&self) -> bool {
        matches!(self.content, Content::Text(_) | Content::Number(_)) || self.is_finished()
    }

    pub fn counts_turns(&self) -> bool {
        self.repeat > 0 && (self.can_expire() || !self.schedule.spans.is_empty())
    }

    /// Lets a second pass. True if a countdown has just ended.
    pub fn tick(&mut self) -> bool {
        self.age += 1;
        match &mut self.content {
            Content::Countdown(0) | Content::Nothing | Content::Clock => {}
            Content::Text(_) | Content::Number(_) => {}
            Content::Stopwatch(passed) => *passed += 1,
            Content::Countdown(left) => {
                *left -= 1;
                if *left == 0 {
                    self.age = 0;
                    return true;
                }
            }
        }
        false
    }
}

impl Content {
    /// What to write, and to which file, for it.
    pub fn file_and_value(&self) -> (&'static str, String) {
        match self {
            Self::Nothing => ("text", String::new()),
            Self::Text(text) => ("text", text.clone()),
            Self::Number(value) => ("number", format!("{}.{:03}", value / 1000, value % 1000)),
            Self::Clock => ("clock", "%M:%S".to_owned()),
            Self::Countdown(seconds) => ("timer", seconds.to_string()),
            Self::Stopwatch(_) => ("timer", "up".to_owned()),
        }
    }

    /// The tests' texts are too unlike to continue each other. Times continue times, and numbers numbers.
    pub fn continues(&self, last: &Self) -> bool {
        let is_time = |content: &Self| {
            matches!(content, Self::Clock | Self::Countdown(_) | Self::Stopwatch(_))
        };
        let are_numbers = matches!((self, last), (Self::Number(_), Self::Number(_)));
        self == last || are_numbers || (is_time(self) && is_time(last))
    }

    /// The digits of a place that is `width` wide, when it has been playing for `played` seconds.
    pub fn look(
        &self,
        width: usize,
        decimals: Option<u32>,
        played: usize,
        second_of_day: u32,
    ) -> Vec<Digit> {
        let text = match self {
            Self::Nothing => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(thousandths) => rounded(*thousandths, decimals.unwrap_or(3), width),
            Self::Clock => format!("{:02}:{:02}", second_of_day / 60 % 60, second_of_day % 60),
            Self::Countdown(time) | Self::Stopwatch(time) => {
                let plain = format!("{}:{:02}", time / 60, time % 60);
                let zeros = "0".repeat(decimals.unwrap_or(0).min(2) as usize);
                let has_room = plain.len() - 1 + zeros.len() <= width;
                let has_zeros = has_room && !zeros.is_empty() && *self != Self::Countdown(0);
                if has_zeros { format!("{plain}:{zeros}") } else { plain }
            }
        };
        let mut digits: Vec<Digit> = Vec::new();
        for character in text.chars() {
            match digits.last_mut() {
                Some((_, point)) if character == ':' => *point = true,
                _ => digits.push((character, false)),
            }
        }
        if digits.len() <= width {
            return [digits.clone(), vec![DARK; width - digits.len()]].concat();
        }
        digits.extend(vec![DARK; width / 2]);
        digits.into_iter().cycle().skip(played).take(width).collect()
    }

    /// The seconds until its end will have been seen, and its beginning would come in again.
    pub fn seconds_to_see(&self, width: usize, played: usize) -> u32 {
        let Self::Text(text) = self else { return 0 };
        if text.len() <= width {
            return 0;
        }
        let lap = text.len() + width / 2;
        1 + (lap - width).saturating_sub(played % lap) as u32
    }
}

/// With at most these `decimals`, and with a colon for the point. Dashes if there is no room.
fn rounded(thousandths: u32, decimals: u32, width: usize) -> String {
    for decimals in (0..=decimals).rev() {
        let one = 10_u64.pow(decimals);
        let scaled = (u64::from(thousandths) * one + 500) / 1000;
        let (whole, places) = ((scaled / one).to_string(), decimals as usize);
        if whole.len() + places <= width {
            return if places == 0 { whole } else { format!("{whole}:{:0places$}", scaled % one) };
        }
    }
    "-".repeat(width)
}
