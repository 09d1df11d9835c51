//! Percentages as bars.

use super::{Alphabet, Medium};
use crate::bitmap::Bitmap;
use crate::syntax::value::share;

/// One level fills the area from the left. Several levels each get an equal part of its width, and
/// fill that from the bottom. On a bargraph, which is one pixel high, they fill it from the left.
/// There may not be more levels than `width`.
pub fn bar(levels: &[f64], medium: Medium, width: usize, height: usize) -> Bitmap {
    let mut frame = Bitmap::new(width, height);
    let rising = levels.len() > 1 && medium != Medium::Bargraph;
    for (index, &level) in levels.iter().enumerate() {
        let left = index * width / levels.len();
        let columns = (index + 1) * width / levels.len() - left;
        let part = match medium {
            Medium::Segments(alphabet) if rising => stacked_segments(alphabet, level, columns),
            Medium::Segments(alphabet) => upright_segments(alphabet, level, columns),
            Medium::Matrix if rising => {
                let lit_rows = share(level, height);
                Bitmap::from_fn(columns, height, |_, y| height - y <= lit_rows)
            }
            Medium::Matrix | Medium::Bargraph => {
                let lit_columns = share(level, columns);
                Bitmap::from_fn(columns, height, |x, _| x < lit_columns)
            }
        };
        frame.draw(&part, left as isize, 0);
    }
    frame
}

/// The upright strokes of the characters, lit from the left.
fn upright_segments(alphabet: Alphabet, level: f64, columns: usize) -> Bitmap {
    let strokes: &[[&str; 2]] = match alphabet {
        Alphabet::Seven => &[["f", "e"], ["b", "c"]],
        Alphabet::Sixteen => &[["f", "e"], ["i", "l"], ["b", "c"]],
    };
    let lit = share(level, columns * strokes.len());
    let names = alphabet.segments();
    Bitmap::from_fn(columns, names.len(), |x, y| {
        let stroke = strokes.iter().position(|stroke| stroke.contains(&names[y]));
        stroke.is_some_and(|stroke| x * strokes.len() + stroke < lit)
    })
}

/// The three horizontal strokes of each character, lit from the bottom.
fn stacked_segments(alphabet: Alphabet, level: f64, columns: usize) -> Bitmap {
    let strokes = [["d", "d1", "d2"], ["g", "g1", "g2"], ["a", "a1", "a2"]];
    let lit = share(level, strokes.len());
    let glyph = alphabet.glyph(strokes[..lit].as_flattened());
    Bitmap::from_fn(columns, glyph.height(), |_, y| glyph.get(0, y))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_level_fills_from_the_left() {
        assert_eq!(
            bar(&[42.0], Medium::Matrix, 8, 2),
            Bitmap::from_drawing(&["###.....", "###....."])
        );
    }

    #[test]
    fn several_levels_stand_side_by_side() {
        assert_eq!(
            bar(&[100.0, 0.0, 50.0, 25.0], Medium::Matrix, 8, 4),
            Bitmap::from_drawing(&["##......", "##......", "##..##..", "##..####"])
        );
        assert_eq!(bar(&[25.0, 75.0], Medium::Bargraph, 8, 1), Bitmap::from_drawing(&["#...###."]));
    }
}
