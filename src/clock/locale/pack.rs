//! The build script. It packs each locale's names and formats into one string.
//!
//! The crate that they come from has a string for each name. Linked in as they are, those are 8000
//! pointers, which the loader has to fill in at each start and which take 330 KiB of memory.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use pure_rust_locales::{Locale, locale_match};

fn main() -> Result<(), Box<dyn Error>> {
    let mut packed = Vec::new();
    for name in include_str!("names.txt").split_whitespace() {
        let locale = name.parse().map_err(|_| format!("there is no locale {name}"))?;
        packed.push(pack(locale));
    }
    // A list of strings prints as Rust.
    fs::write(Path::new(&env::var("OUT_DIR")?).join("locales.rs"), format!("{packed:?}"))?;
    // Without this, a change to any file would run the script again.
    println!("cargo::rerun-if-changed={}", file!());
    Ok(())
}

/// A line for each item that `locale` has: glibc's name for it, and its values, split by tabs.
fn pack(locale: Locale) -> String {
    let lists = [
        ("ABDAY", Some(locale_match!(locale => LC_TIME::ABDAY))),
        ("DAY", Some(locale_match!(locale => LC_TIME::DAY))),
        ("ABMON", Some(locale_match!(locale => LC_TIME::ABMON))),
        ("MON", Some(locale_match!(locale => LC_TIME::MON))),
        ("AB_ALT_MON", locale_match!(locale => LC_TIME::AB_ALT_MON)),
        ("ALT_MON", locale_match!(locale => LC_TIME::ALT_MON)),
        ("AM_PM", Some(locale_match!(locale => LC_TIME::AM_PM))),
        ("ERA", locale_match!(locale => LC_TIME::ERA)),
        ("ALT_DIGITS", locale_match!(locale => LC_TIME::ALT_DIGITS)),
    ];
    let formats = [
        ("D_T_FMT", Some(locale_match!(locale => LC_TIME::D_T_FMT))),
        ("D_FMT", Some(locale_match!(locale => LC_TIME::D_FMT))),
        ("T_FMT", Some(locale_match!(locale => LC_TIME::T_FMT))),
        ("T_FMT_AMPM", Some(locale_match!(locale => LC_TIME::T_FMT_AMPM))),
        ("ERA_D_T_FMT", locale_match!(locale => LC_TIME::ERA_D_T_FMT)),
        ("ERA_D_FMT", locale_match!(locale => LC_TIME::ERA_D_FMT)),
        ("ERA_T_FMT", locale_match!(locale => LC_TIME::ERA_T_FMT)),
    ];
    let mut lines = String::new();
    for (item, values) in lists {
        if let Some(values) = values {
            lines += &line(item, values);
        }
    }
    for (item, format) in formats {
        if let Some(format) = format {
            lines += &line(item, &[format]);
        }
    }
    lines
}

fn line(item: &str, values: &[&str]) -> String {
    assert!(!values.concat().contains(['\t', '\n']), "{item} has a separator in it");
    format!("{item}\t{}\n", values.join("\t"))
}
