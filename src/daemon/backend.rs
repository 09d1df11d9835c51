//! Opens the bus that the options name.

use std::io::{
    self,
    ErrorKind::{NotFound, PermissionDenied},
};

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

/// Fails if the bus is not there, or is a GPIO chip that may not be used. No line is touched. Any
/// other fault is for the start itself to report.
pub(super) fn probe(backend: &Backend) -> io::Result<()> {
    let mut faults: Vec<io::Error> = match backend {
        Backend::Spi { device, speed_hz, batch } => Spi::open(device, *speed_hz, *batch)
            .err()
            .into_iter()
            .filter(|error| error.kind() == NotFound)
            .collect(),
        Backend::Gpio { lines, .. } => {
            lines.iter().filter_map(|line| line.locate().err()).collect()
        }
        Backend::Simulator => Vec::new(),
    };
    faults.retain(|error| matches!(error.kind(), NotFound | PermissionDenied));
    faults.into_iter().next().map_or(Ok(()), Err)
}
