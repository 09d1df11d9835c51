//! When streams are saved. Each change that may wait is a *frame* here. Time is an argument.
//!
//! A stream may bring thirty frames a second for months, and the disk may be an SD card. Yet the
//! frame that stays when the stream pauses should be saved soon. No fixed length tells a pause from
//! the gaps of a slow or jerky stream, so the length adapts.
//!
//! Each save adds one to a *debt*, which falls by one every 20 seconds. With no debt, a frame is
//! saved at once. With a debt of 1, the stream has to pause for 250 ms first, and with a debt of 15,
//! for 16 seconds.

use std::time::{Duration, Instant};

use crate::ticker::milliseconds;

/// How long it takes to pay for one save.
const COST: Duration = Duration::from_secs(20);

/// The pause that a save waits for. The index is the debt. A debt beyond the end of the table has to
/// fall first. So an hour has at most 196 saves: the 180 that it pays for, and 16 of debt.
const PAUSES_MS: [u32; 16] =
    [0, 250, 250, 250, 500, 500, 500, 1000, 1000, 1000, 2000, 2000, 2000, 4000, 8000, 16_000];

/// A stream that never pauses is saved this often, whatever its debt. Three saves are paid for in
/// this time, so the debt falls all the same.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// The frames that have come since the last save.
#[derive(Clone, Copy)]
struct Unsaved {
    first: Instant,
    last: Instant,
}

/// The pace of saves that nothing but frames call for.
pub struct Pace {
    /// When all saves so far will have been paid for. The debt is how far this lies ahead.
    paid: Instant,
    unsaved: Option<Unsaved>,
}

impl Pace {
    pub fn new(now: Instant) -> Self {
        Self { paid: now, unsaved: None }
    }

    /// Takes note of a new frame.
    pub fn note_frame(&mut self, now: Instant) {
        let first = match self.unsaved {
            Some(unsaved) => unsaved.first,
            None => now,
        };
        self.unsaved = Some(Unsaved { first, last: now });
    }

    /// When to save, unless another frame comes first. `None` if no frame waits.
    pub fn due(&self) -> Option<Instant> {
        let unsaved = self.unsaved?;
        let time_to_pay = self.paid.saturating_duration_since(unsaved.last);
        let mut due = unsaved.first + LONGEST_WAIT;
        // The debt falls while the stream pauses. Each entry of the table allows a save once the debt
        // is down to it and its pause has passed. The earliest of those times counts.
        for (debt, pause_ms) in (0..).zip(PAUSES_MS) {
            let time_to_this_debt = time_to_pay.saturating_sub(COST * debt);
            let wait = time_to_this_debt.max(milliseconds(pause_ms));
            due = due.min(unsaved.last + wait);
        }
        Some(due)
    }

    /// Whether to save now. If so, the save is counted.
    pub fn take_due(&mut self, now: Instant) -> bool {
        let is_due = self.due().is_some_and(|due| due <= now);
        if is_due {
            self.paid = self.paid.max(now) + COST;
            self.unsaved = None;
        }
        is_due
    }

    /// No frame waits any more, because a save for another reason has taken it along.
    pub fn forget_frames(&mut self) {
        self.unsaved = None;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const HOUR_MS: u64 = 3_600_000;

    /// What became of a stream. Times are milliseconds from its first frame.
    struct StreamOutcome {
        saves: Vec<u64>,
        /// How long its last frame waited.
        last_lag: u64,
        /// The longest that the disk was behind.
        longest_lag: u64,
    }

    impl StreamOutcome {
        /// A stream whose gaps are `gaps_ms`, over and over, until it ends after `length_ms`.
        fn of(gaps_ms: &[u64], length_ms: u64) -> Self {
            let start = Instant::now();
            let mut pace = Pace::new(start);
            let mut run = Self { saves: Vec::new(), last_lag: 0, longest_lag: 0 };
            let mut behind_since = None;
            let mut frame = 0;
            for gap in gaps_ms.iter().cycle() {
                pace.note_frame(start + Duration::from_millis(frame));
                let first_unsaved = *behind_since.get_or_insert(frame);
                let is_last = frame + gap > length_ms;
                let due = pace.due().unwrap();
                let due_ms = (due - start).as_millis() as u64;
                if is_last || due_ms < frame + gap {
                    assert!(!pace.take_due(due - Duration::from_millis(1)));
                    assert!(pace.take_due(due));
                    assert_eq!(pace.due(), None);
                    run.saves.push(due_ms);
                    run.last_lag = due_ms - frame;
                    run.longest_lag = run.longest_lag.max(due_ms - first_unsaved);
                    behind_since = None;
                }
                if is_last {
                    break;
                }
                frame += gap;
            }
            run
        }

        fn saves_in_busiest_hour(&self) -> usize {
            let in_hour_from = |start: &u64| {
                self.saves.iter().filter(|time| (*start..=start + HOUR_MS).contains(time)).count()
            };
            self.saves.iter().map(in_hour_from).max().unwrap()
        }
    }

    #[test]
    fn thirty_frames_a_second_are_saved_rarely_and_the_last_one_soon() {
        let run = StreamOutcome::of(&[33, 33, 34], HOUR_MS + 5000);
        assert!(run.saves_in_busiest_hour() <= 200);
        assert!(run.last_lag <= 250);
        assert!(run.longest_lag <= 20_000);
    }

    #[test]
    fn frames_that_come_seldom_are_each_saved_at_once() {
        let run = StreamOutcome::of(&[20_000], HOUR_MS);
        assert_eq!(run.saves.len(), 181);
        assert_eq!(run.longest_lag, 0);
    }

    #[test]
    fn the_end_of_a_slow_stream_is_noticed_within_a_few_of_its_gaps() {
        for gap in [100, 250, 300, 500, 1000, 2000, 5000, 10_000, 19_000] {
            let run = StreamOutcome::of(&[gap], HOUR_MS + 7000);
            assert!(run.saves_in_busiest_hour() <= 200, "{gap}");
            assert!(run.last_lag <= 3 * gap, "{gap}: {}", run.last_lag);
        }
    }

    #[test]
    fn a_save_for_another_reason_costs_the_stream_nothing() {
        let now = Instant::now();
        let mut pace = Pace::new(now);
        pace.note_frame(now);
        pace.forget_frames();
        assert_eq!(pace.due(), None);
        pace.note_frame(now);
        assert_eq!(pace.due(), Some(now));
    }

    /// Bursts of frames, each with a pause after it.
    fn jerky_gaps() -> impl Strategy<Value = Vec<u64>> {
        let pause = prop_oneof![200..3000_u64, 3000..30_000_u64, 30_000..400_000_u64];
        let burst = (0..200_usize, 30..2500_u64, pause).prop_map(|(frames, gap, pause)| {
            let mut gaps = vec![gap; frames];
            gaps.push(pause);
            gaps
        });
        prop::collection::vec(burst, 1..6).prop_map(|bursts| bursts.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 100,
            rng_seed: RngSeed::Fixed(7219),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn no_stream_gets_more_than_200_saves_in_any_hour(gaps in jerky_gaps()) {
            let run = StreamOutcome::of(&gaps, 2 * HOUR_MS);
            prop_assert!(run.saves_in_busiest_hour() <= 200);
            prop_assert!(run.last_lag <= 20_000);
            prop_assert!(run.longest_lag <= 60_000);
        }
    }
}
