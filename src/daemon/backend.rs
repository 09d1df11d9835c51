//! Opens the bus that the options name.

use std::io;

use crate::bus::{Bus, Gpio, Simulator, Spi, Timed, Traced};
use crate::config::{Backend, Config};

/// The bus, and the simulator behind it if there is one. Nothing is sent yet.
pub(super) fn open(config: &Config) -> io::Result<(Box<dyn Bus>, Option<Simulator>)> {
    let (bus, simulator): (Box<dyn Bus>, _) = match &config.backend {
        Backend::Spi { device, speed_hz, batch } => {
            (Box::new(Timed::new(Spi::open(device, *speed_hz, *batch)?)), None)
        }
        Backend::Gpio { lines, speed_hz } => {
            (Box::new(Timed::new(Gpio::open(lines, *speed_hz)?)), None)
        }
        Backend::Simulator => {
            let simulator = Simulator::new(config.layout.chips());
            (Box::new(simulator.clone()), Some(simulator))
        }
    };
    match &config.trace {
        Some(path) => Ok((Box::new(Traced::open(bus, path)?), simulator)),
        None => Ok((bus, simulator)),
    }
}
