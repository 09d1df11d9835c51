//! A number on any panel is what Python's `decimal` makes of it, or dashes, and it never moves.
//!
//! Python lists the ways to write a value, from the fullest down. A second display is given those as
//! `text`, and the first that stands still there is what the LEDs must show.

use std::process::Command;

use proptest::prelude::*;
use proptest::sample::select;

use super::{Rig, seeded};

/// Prints a line for each value: as it is written, its unit, `decimals`, and then its roundings.
const VALUES: &str = r#"
import random
from decimal import Decimal, ROUND_HALF_UP, getcontext
getcontext().prec = 99
random.seed(7219)
digits = lambda most: "".join(random.choices("0012345599999", k=random.randint(1, most)))
for _ in range(2000):
    line = random.choice(["", "", "-", "+"]) + digits(random.choice([1, 2, 3, 9]))
    line += random.choice(["", "." + digits(2), "." + digits(10)])
    line += random.choice(["", "", "", f"e{random.randint(-9, 5):+03}"])
    value, decimals = Decimal(line), random.choice(["auto", "auto", random.randint(0, 9)])
    most = max(0, -value.as_tuple().exponent) if decimals == "auto" else decimals
    rounded = [value.quantize(Decimal(1).scaleb(-count), ROUND_HALF_UP) for count in range(most, -1, -1)]
    unit = random.choice(["", "", "°C", " V", "%", "hPa"])
    print(line, unit, decimals, *(f"{each or abs(each):f}" for each in rounded), sep="|")
"#;

#[derive(Clone, Debug)]
struct Place {
    configuration: String,
    /// The rows of a matrix.
    height: usize,
    font: &'static str,
}

/// A zone, since only that can have any size.
fn place() -> impl Strategy<Value = Place> {
    let zone = |panel: &str, keys: String| format!("{panel}\n[[zone]]\nname = 'z'\n{keys}");
    let segments = (select(vec!["chips = 2", "kind = '16seg'\nchips = 4"]), 1..=12_usize);
    let segments = segments.prop_map(move |(panel, width)| Place {
        configuration: zone(panel, format!("width = {width}")),
        height: 8,
        font: "normal",
    });
    let looks = (
        select(vec!["normal", "small", "auto"]),
        select(vec!["1", "auto", "2x1"]),
        select(vec!["", "", "☀", "V"]),
    );
    let size = (1..=64_usize, select(vec![3, 5, 6, 7, 8, 8, 8, 16]));
    let matrix = (size, looks).prop_map(move |((width, height), (font, scale, icon))| {
        let icon = if width < 32 { "" } else { icon };
        let keys =
            format!("width = {width}\nheight = {height}\nscale = '{scale}'\nicon = '{icon}'");
        Place { configuration: zone("kind = 'matrix'\nchips = 16\nrows = 2", keys), height, font }
    });
    prop_oneof![1 => segments, 2 => matrix]
}

/// The LEDs for `text`, unless it scrolls.
fn still(twin: &mut Rig, text: &str) -> Option<String> {
    twin.write("zones/z/text", format!("{text}\n"));
    twin.due().is_none().then(|| twin.read("preview"))
}

fn expected(place: &Place, twin: &mut Rig, forms: &[String]) -> String {
    // The manual gives the heights of the two fonts.
    let font = match (place.font, place.height) {
        (font, 7..) => Some(font),
        ("small" | "auto", 5..) => Some("small"),
        _ => None,
    };
    if let Some(font) = font {
        twin.set(&format!("zones/z/font={font}"));
        if let Some(leds) = forms.iter().find_map(|form| still(twin, form)) {
            return leds;
        }
    }
    twin.set(&format!("zones/z/font={}", font.unwrap_or(place.font).replace("auto", "normal")));
    let fitting = (1..).map_while(|count| still(twin, &"-".repeat(count))).last();
    // Where not even one fits, its beginning shows.
    fitting.unwrap_or_else(|| twin.read("preview"))
}

#[test]
#[ignore = "needs Python"]
fn a_number_is_rounded_correctly_or_is_dashes_and_never_moves() {
    let printed =
        Command::new("python3").args(["-c", VALUES]).env("PYTHONUTF8", "1").output().unwrap();
    let values =
        Vec::from_iter(String::from_utf8(printed.stdout).unwrap().lines().map(str::to_owned));
    assert_eq!(values.len(), 2000);

    proptest!(seeded(300), |(place in place(), values in proptest::collection::vec(select(values), 6))| {
        let [mut rig, mut twin] = [(); 2].map(|()| Rig::configured(&place.configuration));
        rig.set(&format!("zones/z/font={} zones/z/wrap=1", place.font));
        for value in &values {
            let fields = Vec::from_iter(value.split('|'));
            let [line, unit, decimals, roundings @ ..] = &fields[..] else { panic!("{value}") };
            let mut forms = vec![format!("{}{unit}", roundings[0])];
            forms.extend(roundings.iter().map(|&rounding| rounding.to_owned()));

            rig.set(&format!("zones/z/decimals={decimals}"));
            rig.write("zones/z/number", format!("{line}{unit}"));
            prop_assert_eq!(rig.read("preview"), expected(&place, &mut twin, &forms), "{}", value);
            prop_assert_eq!(rig.due(), None);
        }
    });
}
