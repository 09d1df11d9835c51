//! A span of years with a name and a count of its own, as in Japan, Taiwan and Thailand.

use jiff::civil::Date;

/// One era of a locale.
pub(super) struct Era {
    pub name: &'static str,
    /// The format of a whole year, such as `%EC%Ey年`.
    pub year_format: &'static str,
    /// The day from which its years are counted.
    start: Date,
    /// This is before `start` if the years are counted backwards, as those before Christ are.
    end: Date,
    /// The number of the year that `start` is in.
    first_number: i64,
}

impl Era {
    /// Reads glibc's `+:first number:start:end:name:year format`.
    pub fn parse(description: &'static str) -> Option<Self> {
        let mut fields = description.strip_prefix("+:")?.split(':');
        let first_number = fields.next()?.parse().ok()?;
        let start = parse_date(fields.next()?)?;
        let end = parse_date(fields.next()?)?;
        let name = fields.next()?;
        let year_format = fields.next()?;
        Some(Self { name, year_format, start, end, first_number })
    }

    pub fn contains(&self, date: Date) -> bool {
        let earliest = self.start.min(self.end);
        let latest = self.start.max(self.end);
        (earliest..=latest).contains(&date)
    }

    /// The number that the year of `date` has in this era.
    pub fn year(&self, date: Date) -> i64 {
        self.first_number + i64::from(date.year().abs_diff(self.start.year()))
    }
}

/// Reads `2019/05/01`, `+*` for the end of time, or `-*` for its beginning.
fn parse_date(text: &str) -> Option<Date> {
    match text {
        "+*" => return Some(Date::MAX),
        "-*" => return Some(Date::MIN),
        _ => {}
    }
    let mut fields = text.split('/');
    let year: i16 = fields.next()?.parse().ok()?;
    let month = fields.next()?.parse().ok()?;
    let day = fields.next()?.parse().ok()?;
    // glibc writes -1 for the year before the year 1. To `Date`, that is the year 0.
    let year = if year < 0 { year + 1 } else { year };
    Date::new(year, month, day).ok()
}
