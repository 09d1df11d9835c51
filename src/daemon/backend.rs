//! Opens the bus that the options name.

use std::io::{self, ErrorKind};

use crate::bus::{Bus, Gpio, Simulator, Spi, Timed, Traced};
use crate::config::{Backend, Config};

/// A bus on which nothing has been sent yet.
pub struct OpenBus {
    pub bus: Box<dyn Bus>,
    /// The simulator behind it, if it is simulated.
    pub simulator: Option<Simulator>,
}

pub fn open(config: &Config) -> io::Result<OpenBus> {
    let mut simulator = None;
    let mut bus: Box<dyn Bus> = match &config.backend {
        Backend::Spi { device, speed_hz, batch } => {
            Box::new(Timed::new(Spi::open(device, *speed_hz, *batch)?))
        }
        Backend::Gpio { lines, speed_hz } => Box::new(Timed::new(Gpio::open(lines, *speed_hz)?)),
        Backend::Simulator => {
            let chain = Simulator::new(config.layout.chips());
            simulator = Some(chain.clone());
            Box::new(chain)
        }
    };
    if let Some(path) = &config.trace {
        bus = Box::new(Traced::open(bus, path)?);
    }
    Ok(OpenBus { bus, simulator })
}

/// Fails if the bus is not there, or is a GPIO chip that may not be used. No line is touched. Any
/// other fault is for the start itself to report.
pub fn probe(backend: &Backend) -> io::Result<()> {
    match backend {
        Backend::Spi { device, speed_hz, batch } => {
            if let Err(error) = Spi::open(device, *speed_hz, *batch) {
                if error.kind() == ErrorKind::NotFound {
                    return Err(error);
                }
            }
        }
        Backend::Gpio { lines, .. } => {
            for line in lines {
                let Err(error) = line.locate() else { continue };
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::PermissionDenied) {
                    return Err(error);
                }
            }
        }
        Backend::Simulator => {}
    }
    Ok(())
}
