//! The geometry of areas as strings, to tell whether it has changed.

use crate::display::Layout;
use crate::panel::{DigitOrder, Matrix, Panel, Shape};

/// For each area, all that decides what its registers mean. These strings are part of the format.
pub fn fingerprints(layout: &Layout) -> Vec<String> {
    let panels = layout.panels.iter().map(|named| of_panel(&named.panel));
    let zones = layout.zones.iter().map(|zone| {
        let rect = zone.rect;
        format!("zone {}x{}+{}+{} of panel {}", rect.width, rect.height, rect.x, rect.y, zone.panel)
    });
    panels.chain(zones).collect()
}
/// What format 1 did not know is added at the end, and only where it is used.
fn of_panel(panel: &Panel) -> String {
    let (shape, more) = match &panel.shape {
        Shape::Matrix(matrix @ Matrix { wiring, rows, snake, rotation, .. }) => (
            format!(
                "matrix {} rows={rows} snake={snake} rotate={}",
                wiring.code(),
                *rotation as u16
            ),
            matrix.map_text().map(|map| format!(" map={map}")),
        ),
        Shape::Segments(segments) => {
            let (order, digits) =
                (numbers(&segments.order, "", 2), numbers(&segments.digit_counts(), ",", 1));
            let reversed = segments.digit_order == DigitOrder::FromLeft;
            let lines = match &segments.digit_order {
                DigitOrder::Listed(lines) => {
                    Some(format!(" digit-order={}", numbers(lines, ",", 1)))
                }
                _ => None,
            };
            (format!("segments {order} digits={digits} reverse-digits={reversed}"), lines)
        }
        Shape::Bargraph => ("bargraph".to_owned(), None),
    };
    let (chips, anode) = (panel.chips.len(), if panel.common_anode { " common-anode" } else { "" });
    format!(
        "{shape} chips={chips} reverse-chips={}{}{anode}",
        panel.reverse_chips,
        more.unwrap_or_default()
    )
}

/// In hexadecimal, each with this many `digits`.
fn numbers(list: &[usize], between: &str, digits: usize) -> String {
    Vec::from_iter(list.iter().map(|number| format!("{number:0digits$x}"))).join(between)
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
    text.split_once(label)?.1.split(' ').next()?.parse().ok()
}
