//! The geometry of each area as a string, to tell whether it has changed since the state was saved.
//!
//! These strings are part of the format. A word that format 1 did not have stands at the end, and
//! only for a panel that uses it, so that older files still match.

use crate::display::{Layout, Zone};
use crate::panel::{DigitOrder, Matrix, Panel, Segments, Shape};

/// For each area, all that decides what its registers mean.
pub fn fingerprints(layout: &Layout) -> Vec<String> {
    let panels = layout.panels.iter().map(|named| of_panel(&named.panel));
    let zones = layout.zones.iter().map(of_zone);
    panels.chain(zones).collect()
}

fn of_zone(zone: &Zone) -> String {
    let rect = zone.rect;
    format!("zone {}x{}+{}+{} of panel {}", rect.width, rect.height, rect.x, rect.y, zone.panel)
}

fn of_panel(panel: &Panel) -> String {
    let mut text = match &panel.shape {
        Shape::Matrix(matrix) => of_matrix(matrix),
        Shape::Segments(segments) => of_segments(segments),
        Shape::Bargraph => "bargraph".to_owned(),
    };
    text += &format!(" chips={} reverse-chips={}", panel.chips.len(), panel.reverse_chips);

    match &panel.shape {
        Shape::Matrix(matrix) => {
            if let Some(map) = matrix.map_text() {
                text += &format!(" map={map}");
            }
        }
        Shape::Segments(segments) => {
            if let DigitOrder::Listed(lines) = &segments.digit_order {
                text += &format!(" digit-order={}", hex_list(lines));
            }
        }
        Shape::Bargraph => {}
    }
    if panel.common_anode {
        text += " common-anode";
    }
    text
}

fn of_matrix(matrix: &Matrix) -> String {
    let Matrix { wiring, rows, snake, rotation, map: _ } = matrix;
    let degrees = *rotation as u16;
    format!("matrix {} rows={rows} snake={snake} rotate={degrees}", wiring.code())
}

fn of_segments(segments: &Segments) -> String {
    let order: Vec<String> = segments.order.iter().map(|line| format!("{line:02x}")).collect();
    let digits = hex_list(&segments.digit_counts());
    let reversed = segments.digit_order == DigitOrder::FromLeft;
    format!("segments {} digits={digits} reverse-digits={reversed}", order.concat())
}

/// The `numbers` in hexadecimal, with commas between them.
fn hex_list(numbers: &[usize]) -> String {
    let items: Vec<String> = numbers.iter().map(|number| format!("{number:x}")).collect();
    items.join(",")
}

/// The number of the panel that a zone with this `fingerprint` is in; `None` for a panel.
pub fn panel_of_zone(fingerprint: &str) -> Option<usize> {
    number_after(" of panel ", fingerprint)
}

/// How many chips a panel with this `fingerprint` has; `None` for a zone.
pub fn chips_of_panel(fingerprint: &str) -> Option<usize> {
    number_after(" chips=", fingerprint)
}

fn number_after(label: &str, text: &str) -> Option<usize> {
    let (_, rest) = text.split_once(label)?;
    let word = rest.split(' ').next()?;
    word.parse().ok()
}
