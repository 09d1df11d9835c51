//! The table that is printed, and how its figures are chosen.

/// Rivals take turns this often, so that a noisy moment hits them alike.
const ROUNDS: usize = 15;

pub const HEADING: &str = "| Work | max7219fs | luma | Empty filesystem |\n|---|---|---|---|";

pub fn row(work: &str, cells: [String; 3]) {
    println!("| {work} | {} |", cells.join(" | "));
}

pub fn alone(cell: String) -> [String; 3] {
    [cell, String::new(), String::new()]
}

/// The median of each of the figures that `round` gives.
pub fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..ROUNDS).map(|_| round()).collect();
    std::array::from_fn(|index| {
        let mut figures: Vec<f64> = rounds.iter().map(|round| round[index]).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    })
}

pub fn microseconds(seconds: f64) -> String {
    format!("{:.*} µs", usize::from(seconds < 100e-6), seconds * 1e6)
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{:.*} ms", usize::from(seconds < 0.1), seconds * 1e3)
}

/// Figures for growing sizes, in one cell.
pub fn series(figures: impl IntoIterator<Item = String>) -> [String; 3] {
    alone(Vec::from_iter(figures).join(", "))
}
