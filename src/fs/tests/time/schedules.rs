//! What the file `when` takes, and how it reads.

use libc::EINVAL;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::fs::tests::{Rig, seeded};

const WHEN: &str = "pages/a/when";

fn rig() -> Rig {
    let mut rig = Rig::digits();
    rig.set("pages/a/when=Thu");
    rig
}

#[test]
fn schedules_are_taken_as_people_type_them_and_read_back_tidy() {
    for (typed, tidy) in [
        ("", "always"),
        ("Always", "always"),
        ("default", "always"),
        ("daily", "always"),
        ("00:00-12:00, 12:00-24:00", "always"),
        ("9am-5pm", "09:00-17:00"),
        ("9 a.m. to 5 p.m.", "09:00-17:00"),
        ("9:30-5pm", "09:30-17:00"),
        ("01:00-5pm", "01:00-17:00"),
        ("18:00-24:00", "18:00-24:00"),
        ("22:00 – 6:00", "22:00-06:00"),
        ("6:30:15-6:30:45", "06:30:15-06:30:45"),
        ("every day 7am", "07:00"),
        ("TUESDAY", "Tue"),
        ("Tuesdays and Thurs.", "Tue,Thu"),
        ("Sun, Sat", "Sat,Sun"),
        ("Fri-Mon", "Fri-Mon"),
        ("weekends", "Sat,Sun"),
        ("Mo-Fr: 6:30", "Mon-Fri 06:30"),
        ("Weekdays 9am - 5:30pm; sun", "Mon-Fri 09:00-17:30; Sun"),
        (
            "Sat 12:00-12:05, 08:00-08:30; Mon-Fri 06:30-07:00;",
            "Mon-Fri 06:30-07:00; Sat 08:00-08:30, 12:00-12:05",
        ),
        ("Mon 9am, Tue 10am", "Mon 09:00; Tue 10:00"),
        ("Mon 9am; Tue 9am; Wed 9am", "Mon-Wed 09:00"),
        ("9am-1pm, 11am-3pm, 3pm-4pm", "09:00-16:00"),
        ("\u{feff}Mon 9am\r\nTue 10am\r\n\r", "Mon 09:00; Tue 10:00"),
        ("Mon\u{a0}9:00\u{202f}AM", "Mon 09:00"),
    ] {
        for line in [format!("{typed}\n"), format!("{tidy}\n"), tidy.to_owned()] {
            let mut rig = rig();
            rig.write(WHEN, &line);
            assert_eq!(rig.read(WHEN), format!("{tidy}\n"), "{line:?}");
        }
        let mut rig = rig();
        let line = format!("{typed}\n");
        assert_eq!(rig.write_chunks(WHEN, line.as_bytes().chunks(1)), Ok(()), "{typed:?}");
    }
}

#[test]
fn a_refusal_names_what_works_and_changes_nothing() {
    let many: Vec<String> = (0..65).map(|span| format!("{}:{}0", span / 3, span % 3)).collect();
    for (typed, advice) in [
        ("9-5", "such as 09:00-17:00"),
        ("Montag", "days such as Sat,Sun"),
        ("30 6 * * 1-5", "Mon-Fri 06:30-07:00; Sat 08:00"),
        ("Mon 25:00", "such as 09:00-17:00"),
        ("Mon 09:00-", "such as 09:00-17:00"),
        ("09:00-09:00", "a whole day is 00:00-24:00"),
        ("1:00-5:00pm", "give both times am or pm"),
        ("11:00-2am", "give both times am or pm"),
        ("snooze", "skip 9m"),
        ("9am Mon", "put days before their times"),
        ("Mon 9am\nnever", "such as 09:00-17:00"),
        ("skip soon", "as in skip 9m"),
        (&many.join(","), "the limit is 64 spans"),
    ] {
        let mut rig = rig();
        assert_eq!(
            rig.write_chunks(WHEN, [format!("{typed}\n").as_bytes()]),
            Err(EINVAL),
            "{typed}"
        );
        assert!(rig.read("error").contains(advice), "{}", rig.read("error"));
        assert_eq!(rig.read(WHEN), "Thu\n");
    }
}

#[test]
fn only_a_page_has_a_schedule_and_it_may_be_configured() {
    let mut rig = Rig::configured("digits = 4\n[[page]]\nname = 'a'\nwhen = 'weekends'");
    assert!(rig.node("when").is_none());
    rig.set("pages/b/text=1 pages/a/when=Mon");
    rig.restart();
    assert_eq!(rig.read(WHEN) + &rig.read("pages/b/when"), "Mon\nalways\n");
    rig.set("pages/a/when=default");
    assert_eq!(rig.read(WHEN), "Sat,Sun\n");
}

/// Days from Monday on, the hour at which a span begins on each, and for how many hours it lasts.
type Part = ([bool; 7], u32, u32);

fn spell((days, start, hours): &Part) -> String {
    let names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
    let days: Vec<&str> = (0..7).filter(|&day| days[day]).map(|day| names[day]).collect();
    format!("{} {start}:00-{}:00", days.join(","), (start + hours) % 24)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_page_shows_in_the_hours_that_were_typed_even_if_they_are_written_back(
        mut parts in vec((any::<[bool; 7]>(), 0..24_u32, 1..24_u32), 1..5),
    ) {
        let mut is_meant = [false; 7 * 24];
        for (days, start, hours) in &mut parts {
            days[*start as usize % 7] = true;
            for day in (0..7).filter(|&day| days[day]) {
                for hour in *start..*start + *hours {
                    is_meant[(24 * day + hour as usize) % (7 * 24)] = true;
                }
            }
        }
        let mut rig = rig();
        // It is the beginning of a Monday there.
        rig.set_clock("2026-01-11T23:00:00Z");
        rig.set("pages/a/text=1111");
        rig.write(WHEN, parts.iter().map(spell).collect::<Vec<_>>().join(";"));
        let tidy = rig.read(WHEN);
        rig.write(WHEN, &tidy);
        prop_assert_eq!(rig.read(WHEN), tidy);
        for (hour, is_meant) in is_meant.into_iter().enumerate() {
            prop_assert_eq!(rig.shows() == "1111", is_meant, "hour {}", hour);
            rig.run(3_600_000);
        }
    }
}
