//! Arrows and mirrored signs. A transliteration drops the very thing that they say: it has `|` for
//! both ⇈ and ⇊, and `E` for both ∈ and ∋.

use crate::render::font::sheet;

const ARROWS: &str = include_str!("../glyphs/arrows.txt");

/// A plain arrow, and what stands in for it.
struct PlainArrow {
    /// Itself, and then its icon if that goes by another character.
    characters: &'static str,
    ascii: &'static str,
}

const PLAIN_ARROWS: [PlainArrow; 12] = [
    PlainArrow { characters: "←⬅", ascii: "<" },
    PlainArrow { characters: "→➡", ascii: ">" },
    PlainArrow { characters: "↑⬆", ascii: "^" },
    PlainArrow { characters: "↓⬇", ascii: "v" },
    // A trend is read from the left, so these two need no tip.
    PlainArrow { characters: "↗", ascii: "/" },
    PlainArrow { characters: "↘", ascii: "\\" },
    PlainArrow { characters: "↖", ascii: "<\\" },
    PlainArrow { characters: "↙", ascii: "</" },
    PlainArrow { characters: "↔", ascii: "<>" },
    PlainArrow { characters: "↕", ascii: "^v" },
    PlainArrow { characters: "↻", ascii: "cw " },
    PlainArrow { characters: "↺", ascii: "ccw " },
];

/// Mirrored signs that have a usual spelling.
const SIGNS: [(&str, &str); 19] = [
    ("⊢⊦", "|-"),
    ("⊣⫞", "-|"),
    ("⊨⊫", "|="),
    ("⫤⫥", "=|"),
    ("⊩", "||-"),
    ("⫣", "-||"),
    ("⊸", "-o"),
    ("⟜", "o-"),
    ("∽", "~'"),
    ("≌", "~='"),
    ("≓", "='"),
    ("≔", ":="),
    ("≕", "=:"),
    ("≶", "<>"),
    ("≷", "><"),
    ("⋚", "<=>"),
    ("⋛", ">=<"),
    ("±", "+-"),
    ("∓", "-+"),
];

/// `c` in characters that a font `has` or in ASCII, if it is an arrow or one of [`SIGNS`].
pub fn spelling(c: char, has: &dyn Fn(char) -> bool) -> Option<String> {
    if c.is_ascii() || c.is_alphanumeric() {
        return None;
    }
    if let Some((_, ascii)) = SIGNS.iter().find(|(signs, _)| signs.contains(c)) {
        return Some((*ascii).to_owned());
    }
    if !ARROWS.contains(c) {
        return None;
    }
    let line = sheet::lines(ARROWS).find(|line| line.words[1].contains(c))?;
    let mut spelled = String::new();
    for arrow in line.words[0].chars() {
        let plain = PLAIN_ARROWS.iter().find(|plain| plain.characters.starts_with(arrow))?;
        match plain.characters.chars().find(|&c| has(c)) {
            Some(drawn) => spelled.push(drawn),
            None => spelled.push_str(plain.ascii),
        }
    }
    Some(spelled)
}

/// Whether `c` is the second of two mirrored signs that are transliterated alike.
pub fn is_spelled_as_its_mirror_image(c: char) -> bool {
    let Some(mirrored) = unicode_bidi_mirroring::get_mirrored(c) else { return false };
    mirrored < c && deunicode::deunicode_char(mirrored) == deunicode::deunicode_char(c)
}

#[cfg(test)]
mod tests {
    use crate::bitmap::Bitmap;
    use crate::render::font::{Extras, Face, FontChoice};
    use crate::render::unicode::characters_by_python;
    use crate::render::{Alphabet, Text, segment_text};

    /// `text` in both fonts, and on both kinds of segments.
    fn looks(text: &str) -> [Bitmap; 4] {
        let in_font = |font: FontChoice| {
            Text::new(text, Face::new(&font, &Extras::default(), 8)).rows(None).remove(0).pixels
        };
        let on = |alphabet| segment_text(text, alphabet, 0);
        [
            in_font(FontChoice::Normal),
            in_font(FontChoice::Small),
            on(Alphabet::Seven),
            on(Alphabet::Sixteen),
        ]
    }

    /// Each of `pairs` is two characters, which may only look alike by both being left out.
    fn assert_all_differ<'a>(pairs: impl Iterator<Item = &'a str>) {
        let mut alike = Vec::new();
        for pair in pairs {
            let (one, other) = pair.split_at(pair.chars().next().unwrap().len_utf8());
            let mut side_by_side = looks(one).into_iter().zip(looks(other));
            if side_by_side.any(|(one, other)| one == other && one.width() > 0) {
                alike.push(pair);
            }
        }
        assert_eq!(alike.join(" "), "");
    }

    #[test]
    fn the_seven_trends_of_a_glucose_meter_all_differ() {
        let trends = "⇈↑↗→↘↓⇊";
        let mut pairs = Vec::new();
        for one in trends.chars() {
            pairs.extend(trends.chars().filter(|&c| c > one).map(|other| format!("{one}{other}")));
        }
        assert_all_differ(pairs.iter().map(String::as_str));
        assert_eq!(looks("⇈⇊⇉⇇"), looks("↑↑↓↓→→←←"));
        assert_eq!(looks("↑↓→←")[2..], looks("^v><")[2..]);
    }

    #[test]
    fn no_sign_looks_like_its_mirror_image() {
        let mut pairs = Vec::new();
        for c in '!'..='\u{ffff}' {
            if let Some(mirrored) = unicode_bidi_mirroring::get_mirrored(c) {
                pairs.push(format!("{c}{mirrored}"));
            }
        }
        assert!(pairs.len() > 400);
        assert_all_differ(pairs.iter().map(String::as_str));
    }

    #[test]
    fn no_icon_stands_for_its_opposite_too() {
        assert_all_differ("🌅🌇 🛫🛬 🔆🔅 🔃🔄 ↻↺ ☾☽ 🌜🌛 📬📭 ±∓".split(' '));
    }

    #[test]
    #[ignore = "needs Python"]
    fn nothing_looks_like_what_points_the_other_way() {
        // The side on which a harpoon has its barb, or an arrow its shadow, is no direction.
        let pairs = characters_by_python(
            "import re
across = 'LEFT RIGHT EAST WEST CLOCKWISE ANTICLOCKWISE'.split()
down = 'UP DOWN NORTH SOUTH'.split()
for words in [across, down, across + down]:
    pattern = r'(?<!BARB )\\b(' + '|'.join(words) + r')(?=(WARDS)?\\b)(?!-(SHADED|LIGHTED))'
    for c, its_name in named.items():
        opposite = re.sub(pattern, lambda word: words[words.index(word[1]) ^ 1], its_name)
        is_ornament = re.search('LEAF|BUD|MAGNIFYING|HALF BLACK', its_name)
        if re.search('ARROW|HARPOON|POINTING', its_name) and not is_ornament and opposite != its_name:
            try: print(c + lookup(opposite))
            except KeyError: pass",
        );
        assert!(pairs.lines().count() > 900);
        assert_all_differ(pairs.lines());
    }
}
