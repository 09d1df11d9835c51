//! From a panel back to the options that give it, for `--check` and `--identify`.

use crate::config::KeyValue;
use crate::display::medium;
use crate::panel::{DigitOrder, Matrix, Panel, Rotation, Segments, Shape};
use crate::refusal::Quoted;
use crate::render::{Alphabet, Medium};

/// The keys and values that give `panel`. Switches that are off are left out.
pub fn describe(panel: &Panel) -> Vec<KeyValue> {
    let kind = medium(panel);
    let mut keys =
        vec![KeyValue::new("kind", Quoted(kind.name())), KeyValue::new("chips", panel.chips.len())];
    if panel.reverse_chips {
        keys.push(KeyValue::new("reverse-chips", true));
    }
    if panel.common_anode {
        keys.push(KeyValue::new("common-anode", true));
    }
    match &panel.shape {
        Shape::Matrix(matrix) => keys.extend(matrix_keys(matrix)),
        Shape::Segments(segments) => {
            if let Medium::Segments(alphabet) = kind {
                keys.extend(segment_keys(segments, alphabet));
            }
        }
        Shape::Bargraph => {}
    }
    keys
}

fn matrix_keys(matrix: &Matrix) -> Vec<KeyValue> {
    let mut keys = vec![KeyValue::new("wiring", Quoted(&matrix.wiring.to_string()))];
    if let Some(map) = matrix.map_text() {
        keys.push(KeyValue::new("map", format!("\"{map}\"")));
    } else if matrix.rows > 1 {
        keys.push(KeyValue::new("rows", matrix.rows));
    }
    if matrix.snake {
        keys.push(KeyValue::new("snake", true));
    }
    if matrix.rotation != Rotation::None {
        keys.push(KeyValue::new("rotate", matrix.rotation as u16));
    }
    keys
}

fn segment_keys(segments: &Segments, alphabet: Alphabet) -> Vec<KeyValue> {
    let counts = segments.digit_counts();
    let digits = match counts[..] {
        [on_every_chip] => on_every_chip.to_string(),
        _ => format!("{counts:?}"),
    };
    let mut keys = vec![KeyValue::new("digits", digits)];
    match &segments.digit_order {
        DigitOrder::FromRight => {}
        DigitOrder::FromLeft => keys.push(KeyValue::new("reverse-digits", true)),
        DigitOrder::Listed(lines) => keys.push(KeyValue::new("digit-order", format!("{lines:?}"))),
    }
    let has_usual_order = segments.order.is_sorted();
    if !has_usual_order {
        // `order` has the line of each segment. The option lists the segment of each line.
        let mut by_line: Vec<_> = segments.order.iter().zip(alphabet.segments()).collect();
        by_line.sort();
        let names: Vec<&str> = by_line.into_iter().map(|(_, name)| *name).collect();
        keys.push(KeyValue::new("segments", format!("\"{}\"", names.join(","))));
    }
    keys
}
