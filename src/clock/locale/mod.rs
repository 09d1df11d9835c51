//! The setting `locale`: how a country names days and months, and writes dates and times.
//!
//! The data is glibc's `LC_TIME`, compiled in, so the system needs no locale installed. `names.txt`
//! lists the locales, and the build script `pack.rs` gathers their data.

mod greek;

use jiff::civil::{Date, Weekday};

use super::era::Era;
use crate::refusal::Refusal;
use crate::syntax::value;

/// The first is `POSIX`, the default.
const NAMES: &str = include_str!("names.txt");

/// The data of each of [`NAMES`]. A line has the name of an item and its values, split by tabs.
static PACKED: &[&str] = &include!(concat!(env!("OUT_DIR"), "/locales.rs"));

/// The main locale of each language that has several, unless its country has the language's own
/// letters, as in `de_DE`.
const MAIN_LOCALES: [&str; 26] = [
    "aa_ET", "ar_EG", "ber_MA", "bho_IN", "bn_BD", "bo_CN", "ca_ES", "el_GR", "en_US", "fy_NL",
    "gez_ET", "li_NL", "mai_IN", "nds_DE", "niu_NU", "om_ET", "pa_IN", "pap_CW", "sq_AL", "sr_RS",
    "sv_SE", "sw_TZ", "ta_IN", "ti_ET", "ur_PK", "zh_CN",
];

/// The locales whose `%c` has the name of the zone in glibc 2.36. The crate's formats are older,
/// and have it in most locales.
const WITH_ZONE_NAME: &str = "\
    aa_DJ aa_ER aa_ER@saaho aa_ET agr_PE am_ET byn_ER cy_GB da_DK de_DE de_DE@euro de_IT el_CY \
    el_GR el_GR@euro en_AG en_DK en_GB en_SC en_US en_ZM es_CR fo_FO gez_ER gez_ER@abegede \
    gez_ET gez_ET@abegede hr_HR hu_HU ku_TR lij_IT ln_CD mfe_MU miq_NI mk_MK nan_TW@latin nl_AW \
    nl_NL nl_NL@euro nr_ZA om_ET om_KE sah_RU sc_IT se_NO shn_MM sid_ET so_DJ so_ET so_KE so_SO \
    sr_ME sr_RS sr_RS@latin ss_ZA st_ZA ti_ER ti_ET tig_ER tn_ZA ts_ZA vi_VN wae_CH wal_ET xh_ZA";

/// Which of a locale's names for a day or a month is wanted.
#[derive(Clone, Copy)]
pub(super) enum NameLength {
    Short,
    Full,
}

/// A locale that a user has chosen. The default is `C`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locale {
    /// Its place in [`NAMES`].
    index: usize,
}

impl Locale {
    /// Reads `language[_COUNTRY][.encoding][@variant]` in any case, with `_` or `-`. The encoding
    /// makes no difference.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        match find(&text.to_ascii_lowercase()) {
            Some(locale) => Ok(locale),
            None => Err(value::refuse(
                text,
                "C, a language such as de, or a locale such as pt_BR, de_DE.UTF-8 or sr_RS@latin",
            )),
        }
    }

    /// What [`Self::parse`] reads as this locale.
    pub fn name(self) -> String {
        if self == Self::default() { "C" } else { self.glibc_name() }.to_owned()
    }

    fn glibc_name(self) -> &'static str {
        NAMES.split_whitespace().nth(self.index).unwrap_or_default()
    }

    /// The values of the `item` that glibc calls so. There are none if the locale lacks it.
    fn values(self, item: &str) -> impl Iterator<Item = &'static str> {
        let mut lines = PACKED[self.index].lines();
        let line = lines.find(|line| line.split('\t').next() == Some(item));
        line.unwrap_or_default().split('\t').skip(1)
    }

    fn value(self, item: &str, place: usize) -> Option<&'static str> {
        self.values(item).nth(place)
    }

    pub(super) fn weekday(self, weekday: Weekday, length: NameLength) -> &'static str {
        let item = match length {
            NameLength::Short => "ABDAY",
            NameLength::Full => "DAY",
        };
        self.value(item, weekday.to_sunday_zero_offset() as usize).unwrap_or_default()
    }

    /// The month of `date`, as it is written within a date.
    pub(super) fn month(self, date: Date, length: NameLength) -> &'static str {
        let item = match length {
            NameLength::Short => "ABMON",
            NameLength::Full => "MON",
        };
        self.value(item, date.month() as usize - 1).unwrap_or_default()
    }

    /// The month of `date`, as it is written by itself. Russian has "март", but "5 марта".
    pub(super) fn month_alone(self, date: Date, length: NameLength) -> &'static str {
        let item = match length {
            NameLength::Short => "AB_ALT_MON",
            NameLength::Full => "ALT_MON",
        };
        self.value(item, date.month() as usize - 1).unwrap_or_else(|| self.month(date, length))
    }

    /// "AM" or "PM". It is empty in many countries that count 24 hours.
    pub(super) fn half_of_day(self, hour: i8) -> &'static str {
        self.value("AM_PM", usize::from(hour >= 12)).unwrap_or_default()
    }

    /// The format that `%c`, `%r`, `%x` or `%X` stands for. `None` for any other `letter`.
    pub(super) fn format(self, letter: char) -> Option<String> {
        let mut format = self.format_in_crate(letter)?.to_owned();
        let name = self.glibc_name();
        let has_zone_name = WITH_ZONE_NAME.split(' ').any(|other| other == name);
        if letter == 'c' && !has_zone_name {
            for zone_name in [" %Z", "\u{a0}%Z", "%Z "] {
                format = format.replace(zone_name, "");
            }
        }
        // glibc no longer writes "AD" before the year in Taiwan.
        if name == "zh_TW" {
            format = format.replace("西元", "");
        }
        Some(format)
    }

    fn format_in_crate(self, letter: char) -> Option<&'static str> {
        match letter {
            'c' => self.value("D_T_FMT", 0),
            'x' => self.value("D_FMT", 0),
            'X' => self.value("T_FMT", 0),
            'r' => match self.value("T_FMT_AMPM", 0)? {
                "" => Some("%I:%M:%S %p"),
                format => Some(format),
            },
            _ => None,
        }
    }

    /// The format that `%Ec`, `%Ex` or `%EX` stands for, if the locale has a special one.
    pub(super) fn era_format(self, letter: char) -> Option<&'static str> {
        match letter {
            'c' => self.value("ERA_D_T_FMT", 0),
            'x' => self.value("ERA_D_FMT", 0),
            'X' => self.value("ERA_T_FMT", 0),
            _ => None,
        }
    }

    /// The era that `date` is in, if the locale counts years in eras.
    pub(super) fn era(self, date: Date) -> Option<Era> {
        self.values("ERA").filter_map(Era::parse).find(|era| era.contains(date))
    }

    /// `number` in the locale's own numerals, if it has them for that number.
    pub(super) fn numeral(self, number: i64) -> Option<&'static str> {
        self.value("ALT_DIGITS", usize::try_from(number).ok()?)
    }

    pub(super) fn upper_case(self, text: &str) -> String {
        // In these languages, the capital of an i keeps its dot.
        let keeps_dot = matches!(self.glibc_name(), "az_AZ" | "tr_CY" | "tr_TR");
        if keeps_dot {
            return text.replace('i', "İ").to_uppercase();
        }
        greek::without_accents(text.to_uppercase())
    }
}

/// The locale that a `name` in lower case stands for.
fn find(name: &str) -> Option<Locale> {
    let (name, variant) = split_off(name, &['@']);
    let (name, encoding) = split_off(name, &['.']);
    let (language, country) = split_off(name, &['_', '-']);
    if encoding.is_some_and(|encoding| !is_encoding(encoding)) {
        return None;
    }
    let language = match language {
        "c" | "posix" => "POSIX",
        // glibc has Norwegian only under its two written forms. Bokmål is the more common one.
        "no" => "nb",
        other => other,
    };
    let locale = match country {
        Some(country) => named(&format!("{language}_{}", country.to_ascii_uppercase()))?,
        None => main_locale(language)?,
    };
    match variant {
        Some(variant) => named(&format!("{}@{variant}", locale.glibc_name())),
        None => Some(locale),
    }
}

/// What is before the first of the `separators`, and what is after it if there is one.
fn split_off<'a>(text: &'a str, separators: &[char]) -> (&'a str, Option<&'a str>) {
    match text.split_once(separators) {
        Some((before, after)) => (before, Some(after)),
        None => (text, None),
    }
}

/// Whether `text` looks like `utf8` or `iso-8859-15`.
fn is_encoding(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}

/// The locale of the main country of `language`.
fn main_locale(language: &str) -> Option<Locale> {
    // POSIX and Esperanto have no country.
    if let Some(locale) = named(language) {
        return Some(locale);
    }
    let prefix = format!("{language}_");
    if let Some(name) = MAIN_LOCALES.iter().find(|name| name.starts_with(&prefix)) {
        return named(name);
    }
    if let Some(locale) = named(&format!("{prefix}{}", language.to_ascii_uppercase())) {
        return Some(locale);
    }
    // Any other language has one country.
    let index = NAMES.split_whitespace().position(|name| name.starts_with(&prefix))?;
    Some(Locale { index })
}

/// The locale that glibc spells exactly as `name`.
fn named(name: &str) -> Option<Locale> {
    let index = NAMES.split_whitespace().position(|other| other == name)?;
    Some(Locale { index })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_as_people_write_them() {
        for (written, name) in [
            ("c", "C"),
            ("C.UTF-8", "C"),
            ("Posix", "C"),
            ("pt_BR", "pt_BR"),
            ("PT-br", "pt_BR"),
            ("de_AT.UTF-8", "de_AT"),
            ("de_DE.ISO-8859-15@EURO", "de_DE@euro"),
            ("sr_RS@latin", "sr_RS@latin"),
            ("sr@latin", "sr_RS@latin"),
            ("no", "nb_NO"),
            ("no_NO", "nb_NO"),
            ("eo.utf8", "eo"),
        ] {
            let locale = Locale::parse(written).unwrap();
            assert_eq!(locale.name(), name);
            assert_eq!(Locale::parse(name), Ok(locale));
        }
    }

    #[test]
    fn a_language_alone_is_its_main_country() {
        let others = "cs_CZ da_DK de_DE es_ES fil_PH fr_FR he_IL ja_JP ko_KR nb_NO pt_PT uk_UA";
        for name in others.split(' ').chain(MAIN_LOCALES) {
            let (language, _country) = name.split_once('_').unwrap();
            assert_eq!(Locale::parse(language).unwrap().name(), name);
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for written in [
            "",
            "german",
            "xx",
            "d",
            "de_",
            "_DE",
            "de_US",
            "de_DE_DE",
            "de.",
            "de@",
            "de@latin",
            "C_US",
            "dé",
            "de_DE.UTF-8 en_US",
        ] {
            assert_eq!(Locale::parse(written).unwrap_err().errno, libc::EINVAL, "{written}");
        }
    }
}
