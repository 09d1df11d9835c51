//! How a timer's time is written, and when that text next changes.

use jiff::SignedDuration;

use super::length::{DAY, HOUR, MINUTE};

const NANOS: i128 = 1_000_000_000;

/// Where a countdown loses a digit or changes to other forms, in seconds, from the largest down.
const THRESHOLDS: [i64; 8] =
    [10_000 * DAY, 1000 * DAY, 100 * DAY, 10 * DAY, DAY, 10 * HOUR, HOUR, 10 * MINUTE];

/// Tells whether a text fits its area without scrolling.
pub type Fits<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// The time is rounded up, so that zero shows only at the end.
    Down,
    /// The time is rounded down.
    Up,
}

/// One way to write a time.
struct Form {
    /// The time is rounded to a multiple of this many seconds.
    unit: i64,
    write: fn(i64) -> String,
}

const UNDER_AN_HOUR: [Form; 2] = [
    Form { unit: 1, write: |time| format!("{}:{:02}", time / MINUTE, time % MINUTE) },
    Form { unit: MINUTE, write: |time| format!("{}m", time / MINUTE) },
];

const UNDER_A_DAY: [Form; 3] = [
    Form { unit: 1, write: |time| format!("{}:{}", time / HOUR, minutes_and_seconds(time)) },
    Form { unit: MINUTE, write: |time| format!("{}h{:02}", time / HOUR, time % HOUR / MINUTE) },
    Form { unit: HOUR, write: |time| format!("{}h", time / HOUR) },
];

const FROM_A_DAY: [Form; 3] = [
    Form {
        unit: 1,
        write: |time| {
            format!("{}d {:02}:{}", time / DAY, time % DAY / HOUR, minutes_and_seconds(time))
        },
    },
    Form { unit: HOUR, write: |time| format!("{}d {:02}h", time / DAY, time % DAY / HOUR) },
    Form { unit: DAY, write: |time| format!("{}d", time / DAY) },
];

fn minutes_and_seconds(time: i64) -> String {
    format!("{:02}:{:02}", time % HOUR / MINUTE, time % MINUTE)
}

/// A time as it shows.
pub struct Written {
    pub text: String,
    /// How long the timer can run before the text is another.
    pub lasts: SignedDuration,
}

impl Counting {
    /// `time` in seconds, rounded to a multiple of `unit`. It may not be negative.
    pub fn round(self, time: SignedDuration, unit: i64) -> i64 {
        let unit_nanos = i128::from(unit) * NANOS;
        let units = match self {
            Self::Down => (time.as_nanos() + unit_nanos - 1) / unit_nanos,
            Self::Up => time.as_nanos() / unit_nanos,
        };
        units as i64 * unit
    }

    /// The forms of `time`, the most exact first.
    fn forms(self, time: SignedDuration) -> &'static [Form] {
        match self.round(time, 1) {
            ..HOUR => &UNDER_AN_HOUR,
            HOUR..DAY => &UNDER_A_DAY,
            DAY.. => &FROM_A_DAY,
        }
    }

    /// `time` in the most exact form that fits, or else in the shortest. With it comes the unit
    /// of that form.
    fn choose(self, time: SignedDuration, fits: Fits) -> (String, i64) {
        let mut chosen = (String::new(), 1);
        for form in self.forms(time) {
            let text = (form.write)(self.round(time, form.unit));
            let does_fit = fits(&text);
            chosen = (text, form.unit);
            if does_fit {
                break;
            }
        }
        chosen
    }

    pub fn write(self, time: SignedDuration, fits: Fits) -> Written {
        let (text, unit) = self.choose(time, fits);
        let shown = self.round(time, unit);
        let lasts = match self {
            Self::Up => SignedDuration::from_secs(shown + unit) - time,
            Self::Down => time - next_look_down(time, &text, shown - unit, fits),
        };
        Written { text, lasts }
    }
}

/// The time left at which a countdown no longer shows as `text`. That is at the latest when it
/// reaches `next_step`. It is sooner if a more exact form has become short enough by then.
fn next_look_down(time: SignedDuration, text: &str, next_step: i64, fits: Fits) -> SignedDuration {
    for threshold in THRESHOLDS {
        // Each form passes a threshold one of its own units later.
        for unit in [1, MINUTE, HOUR] {
            let seconds = threshold - unit;
            let candidate = SignedDuration::from_secs(seconds);
            if seconds > next_step && candidate < time {
                let (text_then, _) = Counting::Down.choose(candidate, fits);
                if text_then != text {
                    return candidate;
                }
            }
        }
    }
    SignedDuration::from_secs(next_step)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(counting: Counting, seconds: i64, room: usize) -> String {
        counting.write(SignedDuration::from_secs(seconds), &|text| text.len() <= room).text
    }

    #[test]
    fn the_most_exact_form_that_fits_is_taken() {
        for (seconds, room, down, up) in [
            (1499, 5, "24:59", "24:59"),
            (1499, 4, "25m", "24m"),
            (1499, 1, "25m", "24m"),
            (5399, 7, "1:29:59", "1:29:59"),
            (5399, 4, "1h30", "1h29"),
            (5399, 3, "2h", "1h"),
            (371_529, 11, "4d 07:12:09", "4d 07:12:09"),
            (371_529, 6, "4d 08h", "4d 07h"),
            (371_529, 5, "5d", "4d"),
            (430_000, 6, "5d 00h", "4d 23h"),
        ] {
            assert_eq!(text(Counting::Down, seconds, room), down);
            assert_eq!(text(Counting::Up, seconds, room), up);
        }
    }

    #[test]
    fn a_text_lasts_exactly_until_it_changes() {
        for (counting, direction) in [(Counting::Down, -1), (Counting::Up, 1)] {
            for room in [2, 3, 4, 5, 6, 7, 11] {
                for start in [0, 1].into_iter().chain(THRESHOLDS).flat_map(|at| [at + 1, at + 50]) {
                    let time = SignedDuration::from_secs(start);
                    let written = counting.write(time, &|text| text.len() <= room);
                    let end = start + direction * written.lasts.as_secs();
                    assert_eq!(text(counting, end - direction, room), written.text, "{start}");
                    assert_ne!(text(counting, end, room), written.text, "{start} in {room}");
                }
            }
        }
    }
}
