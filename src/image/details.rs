//! Finds the details within a subject of two shades, such as the eyes of a face. They stay dark,
//! while a part of another shade that stands beside it, such as a logo's lettering, lights.

/// What a pixel belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shade {
    Background,
    Dark,
    Bright,
    /// Part of a patch that has been looked at, and stays lit.
    Kept,
}

/// The indices left and right of, above and below `index`; `None` beyond the picture's edge.
fn neighbours(index: usize, width: usize, count: usize) -> [Option<usize>; 4] {
    let x = index % width;
    [
        (x > 0).then(|| index - 1),
        (x + 1 < width).then_some(index + 1),
        index.checked_sub(width),
        Some(index + width).filter(|&below| below < count),
    ]
}

/// Makes background of each patch of one shade that lies mostly within the other. `are_distinct`
/// says that neither shade is the other's soft edge.
pub(super) fn darken(shades: &mut [Shade], width: usize, are_distinct: bool) {
    let (dark, bright) = (area(shades, Shade::Dark), area(shades, Shade::Bright));
    let is_body = |shade, area| are_distinct || 3 * deep_area(shades, width, shade) >= area;
    let (bright_is_body, dark_is_body) =
        (is_body(Shade::Bright, bright), is_body(Shade::Dark, dark));
    if bright_is_body {
        remove_enclosed(shades, width, Shade::Dark, Shade::Bright);
    }
    // Bright patches are details only in a subject that is still mostly dark. Otherwise they are
    // the filling of an outline.
    if dark_is_body && 2 * bright < area(shades, Shade::Dark) {
        remove_enclosed(shades, width, Shade::Bright, Shade::Dark);
    }
}

fn area(shades: &[Shade], shade: Shade) -> usize {
    shades.iter().filter(|&&pixel| pixel == shade).count()
}

/// How many pixels of `shade` have only that shade around them. A soft edge has few.
fn deep_area(shades: &[Shade], width: usize, shade: Shade) -> usize {
    let is_shade = |index: Option<usize>| index.is_some_and(|index| shades[index] == shade);
    let is_deep = |&index: &usize| {
        is_shade(Some(index)) && neighbours(index, width, shades.len()).into_iter().all(is_shade)
    };
    (0..shades.len()).filter(is_deep).count()
}

fn remove_enclosed(shades: &mut [Shade], width: usize, detail: Shade, body: Shade) {
    let mut patch = Vec::new();
    for start in 0..shades.len() {
        if shades[start] == detail && is_enclosed(shades, width, start, body, &mut patch) {
            patch.iter().for_each(|&index| shades[index as usize] = Shade::Background);
        }
    }
    shades.iter_mut().filter(|shade| **shade == Shade::Kept).for_each(|shade| *shade = detail);
}

/// Gathers the `patch` that `start` is in, and says whether it borders mostly on `body`.
fn is_enclosed(
    shades: &mut [Shade],
    width: usize,
    start: usize,
    body: Shade,
    patch: &mut Vec<u32>,
) -> bool {
    let detail = std::mem::replace(&mut shades[start], Shade::Kept);
    let (mut inside, mut outside, mut visited) = (0, 0, 0);
    patch.clear();
    patch.push(start as u32);
    while let Some(&index) = patch.get(visited) {
        visited += 1;
        for next in neighbours(index as usize, width, shades.len()) {
            match next.map(|next| (next, shades[next])) {
                Some((next, shade)) if shade == detail => {
                    shades[next] = Shade::Kept;
                    patch.push(next as u32);
                }
                Some((_, Shade::Kept)) => {}
                Some((_, shade)) if shade == body => inside += 1,
                _ => outside += 1,
            }
        }
    }
    // An outline borders on both about equally.
    2 * inside > 3 * outside
}
