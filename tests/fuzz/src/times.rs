//! Durations, dates and schedules, and what a timer, `dimming` or `when` then makes of them.

use std::time::{Duration, Instant};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::clock::{
    Counting, DimmingSchedule, Timer, TimerRequest, TimerRoom, WallClock, When, WhenRequest,
    parse_milliseconds,
};
use crate::syntax::value;
use crate::{sound, takes_each_beginning};

/// The first and the last second that a Linux clock can say, and the eves of both changes of
/// daylight saving.
const CLOCKS: [&str; 4] = [
    "1970-01-01T00:00:00Z",
    "2262-04-11T23:47:16Z",
    "2026-03-29T00:59:59.5Z",
    "2026-10-25T00:59:59.5Z",
];

/// The second has its changes at midnight, and the third is as far from UTC as any place.
const ZONES: [&str; 3] = ["CET-1CEST,M3.5.0,M10.5.0/3", "AAA1BBB,M3.5.0/0,M10.5.0/1", "AAA-14"];

pub fn times(data: &[u8]) {
    // One input tries one clock, one zone and one width. Its bytes choose them.
    let choice: usize = data.iter().copied().map(usize::from).sum();
    let wall = WallClock {
        timestamp: CLOCKS[choice % CLOCKS.len()].parse().unwrap(),
        zone: TimeZone::posix(ZONES[choice % ZONES.len()]).unwrap(),
        ..WallClock::unset(Instant::now())
    };
    let room = choice % 17;
    let mut last = None;
    for line in value::split(data).iter().take(4) {
        let _ = sound(TimerRequest::check_unfinished(line));
        let _ = sound(DimmingSchedule::check_unfinished(line));
        if let Ok(Some(timer)) = sound(Timer::after(line, last.as_ref(), &wall, wall.instant)) {
            assert!(timer.reading(&wall, wall.instant, room % 3).parse::<f64>().unwrap() >= 0.0);
            last = Some(timer);
        }
        if let Ok(timer) = sound(Timer::parse(line)) {
            assert_eq!(Timer::parse(&timer.line).as_ref(), Ok(&timer));
            takes_each_beginning(line, TimerRequest::check_unfinished);
            run_timer(&timer.started(&wall, wall.instant), &wall, room);
        }
        if let Ok(schedule) = sound(DimmingSchedule::parse(line)) {
            assert_eq!(DimmingSchedule::parse(&schedule.to_string()).as_ref(), Ok(&schedule));
            takes_each_beginning(line, DimmingSchedule::check_unfinished);
            run_schedule(&schedule, wall.timestamp, &wall.zone);
        }
        let _ = sound(parse_milliseconds(line, u32::MAX));
        let _ = sound(WhenRequest::check_unfinished(line));
        if let Ok(WhenRequest::Schedule(when)) = sound(WhenRequest::parse(line)) {
            assert!(When::parse(when.as_str()).unwrap().has_times_of(&when));
            run_when(&when, wall.timestamp, &wall.zone);
        }
    }
}

/// Follows a timer through its first changes, in an area with `room` for so many characters.
fn run_timer(timer: &Timer, wall: &WallClock, room: usize) {
    let fits = |text: &str| text.len() <= room;
    let room = TimerRoom { fits: &fits, decimals: room % 3 };
    let mut now = wall.instant;
    for _ in 0..4 {
        let shown = timer.text(wall, now, room);
        assert!(shown.text.chars().all(|c| "0123456789:.dhm ".contains(c)), "{}", shown.text);
        let until = shown.until.unwrap();
        assert!(until > now, "the daemon would never sleep");
        let last_moment = until - Duration::from_nanos(1);
        assert_eq!(timer.text(wall, last_moment, room).text, shown.text, "it wakes too late");

        let seconds = timer.seconds(wall, now);
        let seconds_later = timer.seconds(wall, until);
        match timer.counting() {
            Counting::Down => assert!((0..=seconds).contains(&seconds_later)),
            Counting::Up => assert!((0..=seconds_later).contains(&seconds)),
        }
        if let Ok(paused) = sound(timer.paused(wall, now)) {
            assert_eq!(paused.resumed(wall, until).unwrap().seconds(wall, until), seconds);
        }
        now = until;
        // No system's clock gets as far as the end of the calendar.
        if wall.timestamp(now).as_second() > Timestamp::MAX.as_second() - 400_000 {
            return;
        }
    }
}

/// Follows a schedule through its first changes. Each entry is in force until the next begins.
fn run_schedule(schedule: &DimmingSchedule, mut now: Timestamp, zone: &TimeZone) {
    if *schedule == DimmingSchedule::default() {
        return;
    }
    for _ in 0..4 {
        let in_force = schedule.in_force(now, zone).unwrap();
        let next = schedule.next_change(now, zone).unwrap();
        assert!(in_force.begins <= now && now < next);
        assert!(next.duration_since(now).as_hours() <= 25);
        let last_moment = next.checked_sub(Duration::from_nanos(1)).unwrap();
        assert_eq!(schedule.in_force(last_moment, zone), Some(in_force));
        assert_eq!(schedule.in_force(next, zone).unwrap().begins, next);
        now = next;
    }
}

/// Follows a page's schedule through its first spans. None is empty, and no two touch.
fn run_when(when: &When, mut now: Timestamp, zone: &TimeZone) {
    if when.is_always() {
        return;
    }
    for count in 0..4 {
        let span = when.span_from(now, zone);
        assert!(span.start < span.end && now < span.end);
        assert!(count == 0 || now < span.start);
        assert!(span.start.duration_since(now).as_hours() <= 7 * 24 + 1);
        now = span.end;
    }
}
