//! The files with no mount, on a simulated chain and a clock that the test controls.

mod moving;
mod number_properties;
mod numbers;
mod overview;
mod paging;
mod properties;
mod saving;
mod streams;
mod time;
mod values;

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant, UNIX_EPOCH};

use jiff::SignedDuration;
use jiff::tz::TimeZone;
use parking_lot::Mutex;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use super::Tree;
use super::requests::Files;
use super::requests::handle::Opener;
use super::requests::writes::Answer;
use super::tree::node::Node;
use crate::bus::{Bus, Simulator};
use crate::clock::WallClock;
use crate::config::{Config, command};
use crate::device::Device;
use crate::display::Display;
use crate::state::round_trip::restarted;

#[derive(Default)]
struct Wire {
    /// The number of latches in each burst.
    bursts: Vec<usize>,
    /// Whether every transfer fails.
    cut: bool,
    /// How long the bus says that one byte takes.
    time_a_byte: Duration,
}

/// A simulated bus that counts its bursts, and that a test can cut or slow down.
struct Counting {
    chips: Simulator,
    wire: Arc<Mutex<Wire>>,
}

impl Bus for Counting {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        if self.wire.lock().cut {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.wire.lock().bursts.push(latches.len());
        self.chips.send(latches)
    }

    fn reopen(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn time_for(&self, bytes: usize) -> Duration {
        self.wire.lock().time_a_byte * bytes as u32
    }
}

struct Rig {
    files: Files,
    device: Device,
    chips: Simulator,
    wire: Arc<Mutex<Wire>>,
    now: Instant,
}

impl Rig {
    /// Its clock says 2026-03-29 00:58:30 UTC, 90 s before summer time begins in its zone.
    fn new(args: &str) -> Self {
        let words = ["max7219fs"].into_iter().chain(args.split_whitespace());
        let config = Config::new(&command().get_matches_from(words)).unwrap();
        let chips = Simulator::new(config.layout.chips());
        let wire = Arc::default();
        let now = Instant::now();
        let bus = Box::new(Counting { chips: chips.clone(), wire: Arc::clone(&wire) });
        let zone = TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
        let wall = WallClock {
            instant: now,
            timestamp: "2026-03-29T00:58:30Z".parse().unwrap(),
            zone,
            uptime: SignedDuration::from_secs(60),
            boot_id: 1,
        };
        let display = Display::new(&config.layout, config.intensity, wall);
        let files = Files::new(Tree::new(&display, None), UNIX_EPOCH, 0);
        // A refresh would add deadlines and bursts, so there is none unless the test asks for it.
        let refresh_ms = if args.contains("--refresh-ms") { config.refresh_ms } else { 0 };
        let device = Device::start(display, bus, refresh_ms, "", now).unwrap();
        wire.lock().bursts.clear();
        Self { files, device, chips, wire, now }
    }

    fn configured(configuration: &str) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, configuration).unwrap();
        Self::new(&format!("--config {}", file.path().display()))
    }

    /// Starts a new daemon from the saved state, on the same chips.
    fn restart(&mut self) {
        let display = restarted(&self.device.display, self.now);
        let bus = Box::new(Counting { chips: self.chips.clone(), wire: self.wire.clone() });
        self.files = Files::new(Tree::new(&display, None), UNIX_EPOCH, 0);
        self.device = Device::start(display, bus, 0, "", self.now).unwrap();
    }

    fn node(&self, path: &str) -> Option<Node> {
        let tree = &self.files.tree;
        path.split('/').try_fold(tree.node(1)?, |node, name| tree.lookup(&node, name))
    }

    fn open(&mut self, path: &str) -> u64 {
        let node = self.node(path).unwrap();
        self.files.open(&mut self.device, &node, Opener::default(), false, self.now).unwrap()
    }

    fn mkdir(&mut self, path: &str) -> Result<(), i32> {
        let (parent, name) = path.rsplit_once('/').unwrap();
        let parent = self.node(parent).unwrap();
        self.files.make_directory(&mut self.device, &parent, name, self.now).map(drop)
    }

    fn rmdir(&mut self, path: &str) -> Result<(), i32> {
        let (parent, name) = path.rsplit_once('/').unwrap();
        let parent = self.node(parent).unwrap();
        self.files.remove_directory(&mut self.device, &parent, name, self.now)
    }

    /// Writes a line to each file, as in `text=1 align=left`, and makes the pages that are missing.
    #[track_caller]
    fn set(&mut self, assignments: &str) {
        for (path, line) in assignments.split(' ').map(|word| word.split_once('=').unwrap()) {
            if self.node(path).is_none() {
                self.mkdir(path.rsplit_once('/').unwrap().0).unwrap();
            }
            self.write(path, format!("{line}\n"));
        }
    }

    /// Sets the system's clock to `time`, such as `2026-03-29T00:58:30Z`.
    fn set_clock(&mut self, time: &str) {
        let mut wall = self.device.display.wall_clock().at(self.now);
        wall.timestamp = time.parse().unwrap();
        self.device.set_wall_clock(wall);
        self.wait(0);
    }

    fn due(&self) -> Option<Instant> {
        self.files.due(&self.device)
    }

    fn close(&mut self, id: u64) -> Result<(), i32> {
        let outcome = self.files.flush(&mut self.device, id, |_| true, self.now);
        self.files.release(&mut self.device, id, self.now);
        outcome.map(drop)
    }

    fn write_chunks<'a>(
        &mut self,
        path: &str,
        chunks: impl IntoIterator<Item = &'a [u8]>,
    ) -> Result<(), i32> {
        let id = self.open(path);
        let mut offset = 0;
        let mut written = Ok(());
        for chunk in chunks {
            written = self.write_at(id, offset, chunk);
            if written.is_err() {
                break;
            }
            offset += chunk.len() as u64;
        }
        written.and(self.close(id))
    }

    /// One write to an open file. An image that it completes is decoded at once.
    fn write_at(&mut self, id: u64, offset: u64, chunk: &[u8]) -> Result<(), i32> {
        let answer = self.files.write(&mut self.device, id, offset, chunk, self.now)?;
        if let Answer::AfterDecoding(upload, writer) = answer {
            let image = upload.decode(Instant::now() + Duration::from_secs(60));
            self.files.show_image(&mut self.device, writer, image, self.now)?;
        }
        Ok(())
    }

    #[track_caller]
    fn write(&mut self, path: &str, bytes: impl AsRef<[u8]>) {
        assert_eq!(self.write_chunks(path, [bytes.as_ref()]), Ok(()), "{}", self.read("error"));
    }

    fn read(&mut self, path: &str) -> String {
        let id = self.open(path);
        let bytes = self.files.read(&mut self.device, id, 0, usize::MAX, self.now).unwrap();
        self.files.release(&mut self.device, id, self.now);
        String::from_utf8(bytes).unwrap()
    }

    /// The latches of each burst since the last call.
    fn bursts(&self) -> Vec<usize> {
        std::mem::take(&mut self.wire.lock().bursts)
    }

    /// Each chip's registers by address. The addresses 0, 13 and 14 have no register, and give 0.
    fn registers(&self) -> Vec<[u8; 16]> {
        let real = |chip: &[u8; 16]| {
            std::array::from_fn(
                |address| if matches!(address, 1..=12 | 15) { chip[address] } else { 0 },
            )
        };
        self.chips.with_registers(|chips| chips.iter().map(real).collect())
    }
}

/// The shapes of the characters that these tests use, from the datasheet's Code B.
const SHAPES: [(u8, char); 11] = [
    (0, '_'),
    (0x30, '1'),
    (0x6D, '2'),
    (0x79, '3'),
    (0x33, '4'),
    (0x5B, '5'),
    (0x5F, '6'),
    (0x70, '7'),
    (0x7F, '8'),
    (0x7B, '9'),
    (0x7E, '0'),
];

impl Rig {
    /// Four digits.
    fn digits() -> Self {
        Self::new("--digits 4")
    }

    /// The four digits as text: `_` is dark, `?` is no numeral, and `.` is a lit point.
    fn shows(&self) -> String {
        const POINT: u8 = 0x80;
        let mut text = String::new();
        for lit in self.chips.glow()[0].lit[..4].iter().rev() {
            match SHAPES.iter().find(|(segments, _)| *segments == lit & !POINT) {
                Some(&(_, character)) => text.push(character),
                None => text.push('?'),
            }
            if lit & POINT != 0 {
                text.push('.');
            }
        }
        text
    }

    /// Goes from deadline to deadline until `milliseconds` have passed.
    fn run(&mut self, milliseconds: u64) -> String {
        let end = self.now + Duration::from_millis(milliseconds);
        while self.now < end {
            self.now = self.due().map_or(end, |due| due.clamp(self.now, end));
            self.wait(0);
        }
        self.shows()
    }

    /// Goes from deadline to deadline until none is left, and gives each new `preview`.
    fn previews(&mut self) -> Vec<String> {
        let mut previews = vec![self.read("preview")];
        while let Some(due) = self.due() {
            self.now = due;
            self.wait(0);
            previews.push(self.read("preview"));
            assert!(previews.len() < 1000, "it never comes to rest");
        }
        previews.dedup();
        previews
    }

    /// Lets time pass, with one tick at its end.
    fn wait(&mut self, milliseconds: u64) -> String {
        self.now += Duration::from_millis(milliseconds);
        self.files.tick(&mut self.device, self.now);
        self.shows()
    }

    /// Goes through the next deadlines, at most `count`. `+300 2345` in the result means that
    /// after 300 ms more, the digits showed 2345.
    fn film(&mut self, count: usize) -> String {
        let mut frames = Vec::new();
        for _ in 0..count {
            let Some(due) = self.due() else { break };
            let wait = (due - self.now).as_millis() as u64;
            let shown = self.wait(wait);
            frames.push(format!("+{wait} {shown}"));
        }
        frames.join(" ")
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7219),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
