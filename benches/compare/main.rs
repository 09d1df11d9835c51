//! max7219fs through a real mount, beside luma.led_matrix and a FUSE filesystem that does nothing.
//! `benches/run` installs luma and runs this; docs/performance.md has the method.

mod commands;
mod crowd;
mod empty;
mod footprint;
mod frames;
mod motion;
mod mqtt;
mod numbers;
mod scaling;
mod schedules;
mod subject;
mod table;
mod web;

const GROUPS: [(&str, fn()); 10] = [
    ("commands", commands::run),
    ("frames", frames::run),
    ("numbers", numbers::run),
    ("motion", motion::run),
    ("footprint", footprint::run),
    ("scaling", scaling::run),
    ("schedules", schedules::run),
    ("crowd", crowd::run),
    ("web", web::run),
    ("mqtt", mqtt::run),
];

fn main() {
    // Cargo adds this flag.
    let chosen = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if chosen == ["--empty"] {
        return empty::serve();
    }
    let names = GROUPS.map(|(name, _)| name);
    assert!(chosen.iter().all(|name| names.contains(&&**name)), "the groups are {names:?}");
    for (name, run) in GROUPS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("\n{name}\n\n{}", table::HEADING);
            run();
        }
    }
}
