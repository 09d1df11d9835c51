//! The geometry of areas as strings, to tell whether it has changed.

use super::hex::hex;
use crate::display::Layout;
use crate::panel::{Matrix, Segments, Shape};

/// For each area, all that decides what its registers mean. These strings are part of the format.
pub(super) fn fingerprints(layout: &Layout) -> Vec<String> {
    let panels = layout.panels.iter().map(|named| {
        let shape = match &named.panel.shape {
            Shape::Matrix(Matrix { wiring, rows, snake, rotation }) => format!(
                "matrix {} rows={rows} snake={snake} rotate={}",
                wiring.code(),
                *rotation as u16
            ),
            Shape::Segments(Segments { digits, reverse_digits, order }) => {
                let order = hex(&Vec::from_iter(order.iter().map(|&line| line as u8)));
                format!("segments {order} digits={digits} reverse-digits={reverse_digits}")
            }
            Shape::Bargraph => "bargraph".to_owned(),
        };
        format!(
            "{shape} chips={} reverse-chips={}",
            named.panel.chips.len(),
            named.panel.reverse_chips
        )
    });
    let zones = layout.zones.iter().map(|zone| {
        let rect = zone.rect;
        format!("zone {}x{}+{}+{} of panel {}", rect.width, rect.height, rect.x, rect.y, zone.panel)
    });
    panels.chain(zones).collect()
}
