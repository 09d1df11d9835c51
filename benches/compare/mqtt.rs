//! max7219fs-mqtt behind a Mosquitto on loopback: how soon a message shows, and what the program costs.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread::sleep;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

use crate::crowd::{percentiles, scrolling};
use crate::footprint::{resident, wake_ups_a_second};
use crate::subject::Subject;
use crate::table::{alone, row};

const PORT: u16 = 18885;

pub fn run() {
    let _broker = Subject::mosquitto(PORT);
    latency();
    footprint();
}

/// A client that stays connected, as Home Assistant does. It speaks just enough MQTT 3.1.1 to publish.
struct Publisher(TcpStream);

impl Publisher {
    fn connect() -> Self {
        let mut stream = TcpStream::connect(("127.0.0.1", PORT)).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.write_all(b"\x10\x0C\0\x04MQTT\x04\x02\0\0\0\0").unwrap();
        stream.read_exact(&mut [0; 4]).unwrap();
        Self(stream)
    }

    fn set(&mut self, file: &str, payload: &[u8]) {
        let topic = format!("max7219fs/bench/set/{file}");
        let mut packet = vec![0x30];
        // The length has seven bits in each byte, the lowest first.
        let mut length = 2 + topic.len() + payload.len();
        while length > 0x7F {
            packet.push(length as u8 | 0x80);
            length >>= 7;
        }
        packet.extend([length as u8, 0, topic.len() as u8]);
        self.0.write_all(&[&packet, topic.as_bytes(), payload].concat()).unwrap();
    }
}

fn latency() {
    let display = Subject::on_a_wire("--chips 4 --refresh-ms 0", 0);
    let _bridge = Subject::mqtt(&display, PORT);
    let mut publisher = Publisher::connect();
    let mut starts = Vec::new();
    for round in 0..200 {
        // Messages from people are far apart, so the processors have gone to sleep.
        sleep(Duration::from_millis(100));
        let now = clock_gettime(ClockId::Monotonic);
        starts.push(now.tv_sec as f64 + now.tv_nsec as f64 / 1e9);
        publisher.set("text", round.to_string().as_bytes());
    }
    sleep(Duration::from_millis(100));
    let transfers = display.transfer_times();
    let mut delays = Vec::new();
    for start in starts {
        delays.push(transfers.iter().find(|&&time| time > start).unwrap() - start);
    }
    row("From a message to the chips: median, 90%, 99%", percentiles(delays, [50, 90, 99]));
}

fn footprint() {
    let display = scrolling(0);
    let bridge = Subject::mqtt(&display, PORT);
    let mut publisher = Publisher::connect();
    display.add_page("photo", "priority", b"low");
    for round in 0..1000 {
        publisher.set("pages/photo/text", round.to_string().as_bytes());
    }
    sleep(Duration::from_secs(2));
    row("Memory (private) after a burst of 1000 messages", alone(resident(&bridge)));

    let mut picture = b"P5 1000 1000 255\n".to_vec();
    picture.resize(picture.len() + 1000 * 1000, 0);
    // An allocator may keep more from the second time on.
    for _ in 0..3 {
        for _ in 0..8 {
            publisher.set("pages/photo/image", &picture);
        }
        sleep(Duration::from_secs(2));
    }
    row("The same after three bursts of eight pictures of 1 MB", alone(resident(&bridge)));
    row("Wake-ups a second while text scrolls", alone(wake_ups_a_second(&bridge)));
}
