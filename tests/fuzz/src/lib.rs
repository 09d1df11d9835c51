//! What must hold of each parser, whatever it is fed. The daemon is no library, so its pure
//! modules are compiled in here.
#![allow(dead_code, unused_imports)]

#[path = "../../../src/bitmap.rs"]
mod bitmap;
#[path = "../../../src/chip/mod.rs"]
mod chip;
#[path = "../../../src/clock/mod.rs"]
mod clock;
#[path = "../../../src/image/mod.rs"]
mod image;
#[path = "../../../src/input/mod.rs"]
mod input;
#[path = "../../../src/memory.rs"]
mod memory;
#[path = "../../../src/refusal.rs"]
mod refusal;
#[path = "../../../src/render/mod.rs"]
mod render;
#[path = "../../../src/syntax/mod.rs"]
mod syntax;

mod times;

use bitmap::{Bitmap, Size};
use clock::{ClockFormat, Locale, ZoneChoice};
use image::{Image, Room};
use input::image::ImageReader;
use input::levels;
use input::lines::{Break, Dialect, LineReader};
use input::number::Number;
use input::picture::{self, PictureReader};
use input::progress::Progress;
use input::signature::{LineOrImage, line_or_image};
use refusal::Refusal;
use render::font::{Extras, Face, Font, FontChoice};
use render::{Alphabet, Medium, Text};
use syntax::text::{ROW_BREAK, is_direction_mark, is_unprintable};
use syntax::value;
pub use times::times;

/// A sentence is one short line that a terminal takes for text.
fn sound<T>(outcome: Result<T, Refusal>) -> Result<T, Refusal> {
    outcome.inspect_err(|refusal| {
        assert!(
            refusal.cause.len() < 1000 && !refusal.cause.contains(is_unprintable),
            "{refusal:?}"
        )
    })
}

/// The last byte chooses a chunk size for the rest.
fn with_chunk_size(data: &[u8]) -> (usize, &[u8]) {
    data.split_last().map_or((1, data), |(size, rest)| (1 + usize::from(size % 16), rest))
}

pub fn values(data: &[u8]) {
    for text in value::split(data) {
        assert!(sound(value::number(&text, 7_u8)).unwrap_or(0) <= 7);
        assert!(sound(chip::parse::intensity(&text)).unwrap_or(0) <= 15);
        let _ = (
            sound(value::switch(&text)),
            sound(chip::parse::decode_mask(&text)),
            sound(value::choice(&text, &[("left", ())])),
        );
        let decoded = sound(chip::parse::digit(&text, true));
        assert!(
            sound(chip::parse::digit(&text, false)).is_err()
                || chip::parse::digit(&text, false) == decoded
        );
        zone_and_locale(&text);
        progress(&text);
        number(&text);
        if let Ok(percentages) = sound(levels::parse(&text)) {
            assert!(percentages.iter().all(|level| (0.0..=100.0).contains(level)));
            assert_eq!(levels::parse(&levels::to_line(&percentages)).as_ref(), Ok(&percentages));
            for medium in [Medium::Matrix, Medium::Bargraph, Medium::Segments(Alphabet::Seven)] {
                render::bar(&percentages, medium, 13, 8);
            }
            // Otherwise a line would be refused for arriving in pieces.
            for (end, _) in text.char_indices().take(64) {
                assert!(levels::parse_unfinished(&text[..end]).is_ok(), "{:?}", &text[..end]);
            }
        }
    }
}

/// No beginning of a valid `line` is refused. Otherwise it could not arrive in pieces.
fn takes_each_beginning(line: &str, check_unfinished: fn(&str) -> Result<(), Refusal>) {
    for (end, _) in line.char_indices().take(64) {
        assert_eq!(check_unfinished(&line[..end]), Ok(()), "{line:?}");
    }
}

/// Rust's own parser of floats is the judge, as far as those are exact enough.
fn number(text: &str) {
    let Ok(number) = sound(Number::parse(text)) else { return };
    assert_eq!(Number::parse(number.as_str()).as_ref(), Ok(&number));
    assert!(number.unit().chars().count() <= 8);
    let Some(value) = number.value().filter(|value| value.whole_digits() <= 9) else { return };
    let written = number.as_str().strip_suffix(number.unit()).unwrap().trim();
    let exact: f64 = written.replace(',', ".").replace('−', "-").parse().unwrap();
    for (decimals, half) in [(0, 0.5), (1, 0.05), (4, 0.000_05)] {
        let rounded = value.rounded(decimals);
        let shown: f64 = rounded.parse().unwrap();
        assert!((shown - exact).abs() <= half + 1e-6, "{text:?} gives {rounded}");
        assert!(shown != 0.0 || !rounded.starts_with('-'));
    }
}

fn progress(text: &str) {
    let _ = sound(Progress::check_unfinished(text));
    let Ok(Some(progress)) = sound(Progress::parse(text)) else { return };
    assert_eq!(Progress::parse(&progress.line), Ok(Some(progress.clone())));
    takes_each_beginning(text, Progress::check_unfinished);
    let percent = levels::parse(text).unwrap()[0];
    for columns in [8, 23, 4096] {
        let lit = progress.lit_columns(columns);
        assert!(lit <= columns);
        assert_eq!(lit == 0, percent == 0.0);
        assert_eq!(lit == columns, percent == 100.0);
    }
}

/// `icon` holds back no more than a header, and takes a short line for a line.
fn icon(data: &[u8]) {
    let kind = line_or_image(data);
    assert!(kind.is_some() || data.len() < 64);
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b' ';
    let word: Vec<u8> = data.iter().copied().take_while(is_plain).take(60).collect();
    assert_eq!(line_or_image(&[&word[..], b"\n"].concat()), Some(LineOrImage::Line));
    // The answer to a beginning stands, unless a line has ended there.
    for end in 0..data.len().min(64) {
        let beginning = &data[..end];
        let early = line_or_image(beginning);
        let has_line_end = beginning.ends_with(b"\n") || beginning.ends_with(b"\r");
        assert!(early.is_none() || has_line_end || early == kind, "{beginning:?}");
    }
}

/// What is accepted must come back from its name, which is what the state file holds.
fn zone_and_locale(text: &str) {
    if let Ok(zone) = sound(ZoneChoice::parse(text)) {
        assert_eq!(ZoneChoice::parse(zone.name()).unwrap().name(), zone.name());
    }
    if let Ok(locale) = sound(Locale::parse(text)) {
        assert_eq!(Locale::parse(&locale.name()), Ok(locale));
        let format = ClockFormat::parse("%c %Ec %x %X %r %^A %OB %EY %Od").unwrap();
        format.text(&Default::default(), locale);
    }
}

pub fn lines(data: &[u8]) {
    let (size, data) = with_chunk_size(data);
    let read = |mut reader: LineReader, size: usize| {
        let mut lines = Vec::new();
        for chunk in data.chunks(size) {
            let batch = sound(reader.feed(chunk))?;
            if batch.form_feed {
                lines.clear();
            }
            lines.extend(batch.lines);
        }
        let _ = reader.unfinished(Break::Pause);
        lines.extend(reader.unfinished(Break::Close));
        Ok::<_, Refusal>(lines)
    };
    if data.len() < 4096 {
        assert_eq!(
            read(LineReader::new(Dialect::Queue), size),
            read(LineReader::new(Dialect::Queue), usize::MAX)
        );
    }
    let whole = read(LineReader::default(), usize::MAX);
    assert_eq!(read(LineReader::default(), size), whole);
    for line in whole.unwrap_or_default() {
        let is_stray = |c| is_unprintable(c) && c != ROW_BREAK && !is_direction_mark(c);
        assert!(!line.contains(is_stray), "{line:?}");
        let extras = Extras::default();
        Text::new(&line, Face::new(&FontChoice::Small, &extras, 8)).rows(Some(size));
        if let Ok(format) = sound(ClockFormat::parse(&line)) {
            format.text(&Default::default(), Locale::default());
        }
        render::segment_text(&line, Alphabet::Seven, 8);
    }
}

pub fn pictures(data: &[u8]) {
    let (size, data) = with_chunk_size(data);
    let read = |data: &[u8], size: usize| {
        let (mut reader, mut pictures) =
            (PictureReader::new(Size { width: 32, height: 8 }), Vec::<Bitmap>::new());
        for chunk in data.chunks(size) {
            pictures.extend(reader.feed(chunk)?);
            assert!(reader.held() <= 2 * data.len() + 8);
        }
        pictures.extend(reader.finish());
        reader.cut_off().map_or(Ok(pictures), Err)
    };
    let whole = sound(read(data, usize::MAX));
    assert_eq!(read(data, size), whole);
    for picture in whole.unwrap_or_default() {
        let length = picture::plain_length(picture.size());
        assert_eq!(read(&picture::plain_part(&picture, 0..length), usize::MAX), Ok(vec![picture]));
    }
}

pub fn images(data: &[u8]) {
    let (size, data) = with_chunk_size(data);
    icon(data);
    let read = |size: usize| {
        let (mut reader, mut last) = (ImageReader::default(), None);
        for chunk in data.chunks(size) {
            last = sound(reader.feed(chunk)).ok()?.or(last);
        }
        reader.finish().or(last)
    };
    let whole = read(usize::MAX);
    assert_eq!(read(size), whole);
    let room = Room { width: 32, height: size, may_scroll: size % 2 == 0 };
    if let Some(Ok(image)) = whole.map(|file| sound(Image::decode(&file, room))) {
        let first = &image.frames[0].pixels;
        assert!((1..=size).contains(&first.height()) && first.width() > 0);
        assert!(
            image
                .frames
                .iter()
                .all(|frame| frame.pixels.width() == first.width() && frame.delay_ms > 10)
        );
    }
}

pub fn fonts(data: &[u8]) {
    let mut extras = Extras::default();
    let _ = extras.add(data);
    let font = Font::parse("fuzz", data)
        .map_or(FontChoice::Normal, |font| FontChoice::File(font.completed().into()));
    Text::new("0 1Aé€☀\u{5d0}(\u{628}\u{628}\u{fffd}\u{10fffd}", Face::new(&font, &extras, 8))
        .rows(Some(9));
}
