//! Opens the bus that the options name.

use std::io;

use crate::bus::{Bus, Simulator, Spi, Traced};
use crate::config::{Backend, Config};

/// The bus, and the simulator behind it if there is one. Nothing is sent yet.
pub(super) fn open(config: &Config) -> io::Result<(Box<dyn Bus>, Option<Simulator>)> {
    let (bus, simulator): (Box<dyn Bus>, _) = match &config.backend {
        Backend::Spi { device, speed_hz, batch } => {
            (Box::new(Spi::open(device, *speed_hz, *batch)?), None)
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

/// The lines of `status` that describe the bus.
pub(super) fn facts(backend: &Backend) -> String {
    match backend {
        Backend::Spi { device, speed_hz, .. } => {
            format!("backend=spi\ndevice={}\nspeed_hz={speed_hz}\n", device.display())
        }
        Backend::Simulator => "backend=simulator\n".to_owned(),
    }
}
