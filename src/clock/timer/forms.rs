//! How a timer's time is written, and when that text next changes.

use jiff::SignedDuration;

const NANOS_IN_A_MILLISECOND: i128 = 1_000_000;

// Times are in milliseconds here.
const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// Where a countdown loses a digit or changes to other forms, from the largest down.
const THRESHOLDS: [i64; 8] =
    [10_000 * DAY, 1000 * DAY, 100 * DAY, 10 * DAY, DAY, 10 * HOUR, HOUR, 10 * MINUTE];

/// What decides the form of a time.
#[derive(Clone, Copy)]
pub struct TimerRoom<'a> {
    /// Tells whether a text fits its area without scrolling.
    pub fits: &'a dyn Fn(&str) -> bool,
    /// The setting `decimals`, with 0 for `auto`.
    pub decimals: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// The time is rounded up, so that zero shows only at the end.
    Down,
    /// The time is rounded down.
    Up,
}

/// One way to write a time.
struct Form {
    /// The time is rounded to a multiple of this.
    unit: i64,
    write: fn(i64) -> String,
}

const TENTHS: Form = Form {
    unit: 100,
    write: |time| format!("{}.{}", short_minutes_and_seconds(time), time % SECOND / 100),
};

const HUNDREDTHS: Form = Form {
    unit: 10,
    write: |time| format!("{}.{:02}", short_minutes_and_seconds(time), time % SECOND / 10),
};

const SECONDS: Form = Form { unit: SECOND, write: short_minutes_and_seconds };
const MINUTES: Form = Form { unit: MINUTE, write: |time| format!("{}m", time / MINUTE) };

const UNDER_A_DAY: [Form; 3] = [
    Form { unit: SECOND, write: |time| format!("{}:{}", time / HOUR, minutes_and_seconds(time)) },
    Form { unit: MINUTE, write: |time| format!("{}h{:02}", time / HOUR, time % HOUR / MINUTE) },
    Form { unit: HOUR, write: |time| format!("{}h", time / HOUR) },
];

const FROM_A_DAY: [Form; 3] = [
    Form {
        unit: SECOND,
        write: |time| {
            format!("{}d {:02}:{}", time / DAY, time % DAY / HOUR, minutes_and_seconds(time))
        },
    },
    Form { unit: HOUR, write: |time| format!("{}d {:02}h", time / DAY, time % DAY / HOUR) },
    Form { unit: DAY, write: |time| format!("{}d", time / DAY) },
];

fn minutes_and_seconds(time: i64) -> String {
    format!("{:02}:{:02}", time % HOUR / MINUTE, time % MINUTE / SECOND)
}

fn short_minutes_and_seconds(time: i64) -> String {
    format!("{}:{:02}", time / MINUTE, time % MINUTE / SECOND)
}

/// A time as it shows.
pub struct Written {
    pub text: String,
    /// How long the timer can run before the text is another.
    pub lasts: SignedDuration,
}

impl Counting {
    /// `time` in milliseconds, rounded to a multiple of `unit`. It may not be negative.
    fn round(self, time: SignedDuration, unit: i64) -> i64 {
        let unit_nanos = i128::from(unit) * NANOS_IN_A_MILLISECOND;
        let units = match self {
            Self::Down => (time.as_nanos() + unit_nanos - 1) / unit_nanos,
            Self::Up => time.as_nanos() / unit_nanos,
        };
        units as i64 * unit
    }

    pub fn whole_seconds(self, time: SignedDuration) -> i64 {
        self.round(time, SECOND) / SECOND
    }

    /// `time` in seconds, with up to two `decimals`.
    pub fn seconds(self, time: SignedDuration, decimals: usize) -> String {
        let tenths = self.round(time, 100) / 100;
        let hundredths = self.round(time, 10) / 10;
        match decimals {
            0 => self.whole_seconds(time).to_string(),
            1 => format!("{}.{}", tenths / 10, tenths % 10),
            2.. => format!("{}.{:02}", hundredths / 100, hundredths % 100),
        }
    }

    /// The forms of `time`, the most exact first.
    fn forms(self, time: SignedDuration, decimals: usize) -> &'static [Form] {
        match (self.round(time, SECOND), decimals) {
            (..HOUR, 0) => &[SECONDS, MINUTES],
            (..HOUR, 1) => &[TENTHS, SECONDS, MINUTES],
            (..HOUR, 2..) => &[HUNDREDTHS, SECONDS, MINUTES],
            (HOUR..DAY, _) => &UNDER_A_DAY,
            (DAY.., _) => &FROM_A_DAY,
        }
    }

    /// `time` in the most exact form that fits, or else in the shortest. With it comes the unit
    /// of that form.
    fn choose(self, time: SignedDuration, room: TimerRoom) -> (String, i64) {
        let mut chosen = (String::new(), SECOND);
        for form in self.forms(time, room.decimals) {
            let text = (form.write)(self.round(time, form.unit));
            let does_fit = (room.fits)(&text);
            chosen = (text, form.unit);
            if does_fit {
                break;
            }
        }
        chosen
    }

    pub fn write(self, time: SignedDuration, room: TimerRoom) -> Written {
        let (text, unit) = self.choose(time, room);
        let shown = self.round(time, unit);
        let lasts = match self {
            Self::Up => SignedDuration::from_millis(shown + unit) - time,
            Self::Down => time - next_look_down(time, &text, shown - unit, room),
        };
        Written { text, lasts }
    }
}

/// The time left at which a countdown no longer shows as `text`. That is at the latest when it
/// reaches `next_step`. It is sooner if a more exact form has become short enough by then.
fn next_look_down(
    time: SignedDuration,
    text: &str,
    next_step: i64,
    room: TimerRoom,
) -> SignedDuration {
    for threshold in THRESHOLDS {
        // Each form passes a threshold one of its own units later.
        for unit in [HUNDREDTHS.unit, TENTHS.unit, SECOND, MINUTE, HOUR] {
            let candidate = SignedDuration::from_millis(threshold - unit);
            if threshold - unit > next_step && candidate < time {
                let (text_then, _) = Counting::Down.choose(candidate, room);
                if text_then != text {
                    return candidate;
                }
            }
        }
    }
    SignedDuration::from_millis(next_step)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(counting: Counting, seconds: i64, room: usize) -> String {
        written(counting, SignedDuration::from_secs(seconds), room, 0).text
    }

    fn written(counting: Counting, time: SignedDuration, room: usize, decimals: usize) -> Written {
        counting.write(time, TimerRoom { fits: &|text| text.len() <= room, decimals })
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
                for start in [0, 1]
                    .into_iter()
                    .chain(THRESHOLDS.map(|at| at / SECOND))
                    .flat_map(|at| [at + 1, at + 50])
                {
                    let time = SignedDuration::from_secs(start);
                    let written = written(counting, time, room, 0);
                    let end = start + direction * written.lasts.as_secs();
                    assert_eq!(text(counting, end - direction, room), written.text, "{start}");
                    assert_ne!(text(counting, end, room), written.text, "{start} in {room}");
                }
            }
        }
    }

    #[test]
    fn a_text_with_decimals_lasts_exactly_until_it_changes() {
        let moment = SignedDuration::from_nanos(1);
        for (counting, direction) in [(Counting::Down, -1), (Counting::Up, 1)] {
            for (room, decimals) in
                [4, 5, 6, 7, 8].into_iter().flat_map(|room| [(room, 1), (room, 2)])
            {
                for start in [1234, 599_850, 599_995, 600_005, 3_599_050, 3_599_995, 3_600_005] {
                    let text = |time| written(counting, time, room, decimals).text;
                    let time = SignedDuration::from_millis(start);
                    let end = time + written(counting, time, room, decimals).lasts * direction;
                    assert_eq!(text(end - moment * direction), text(time), "{start} in {room}");
                    assert_ne!(text(end), text(time), "{start} in {room}");
                }
            }
        }
    }
}
