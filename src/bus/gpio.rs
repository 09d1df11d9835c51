//! Bit-banging on three lines of the GPIO character device.

use std::io;
use std::time::{Duration, Instant};

use embedded_hal::digital::{OutputPin, PinState};

use super::line::Location;
use super::{Bus, Line};

type Pin = gpiocdev_embedded_hal::OutputPin;

/// A chain on DIN, CLK and LOAD. The kernel gives each line to one process alone.
pub struct Gpio {
    lines: [Line; 3],
    speed_hz: u32,
    shifter: Option<Shifter<Pin>>,
}

impl Gpio {
    /// Requests the lines. The clock will be no faster than `speed_hz`.
    pub fn open(lines: &[Line; 3], speed_hz: u32) -> io::Result<Self> {
        let mut gpio = Self { lines: lines.clone(), speed_hz, shifter: None };
        gpio.reopen()?;
        Ok(gpio)
    }
}

impl Bus for Gpio {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        let shifter = self.shifter.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        for latch in latches {
            if let Err(error) = shifter.latch(latch) {
                return Err(io::Error::other(format!("cannot set the GPIO lines: {error}")));
            }
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.shifter = None;
        let [din, clock, load] = &self.lines;
        // No line is requested until all three are known to be free.
        let din_location = din.locate()?;
        let clock_location = clock.locate()?;
        let load_location = load.locate()?;
        let pins = [
            request(din, din_location, PinState::Low)?,
            request(clock, clock_location, PinState::Low)?,
            request(load, load_location, PinState::High)?,
        ];
        self.shifter = Some(Shifter::new(pins, self.speed_hz));
        Ok(())
    }
}

/// Takes `line` as an output that starts in `state`.
fn request(line: &Line, location: Location, state: PinState) -> io::Result<Pin> {
    Pin::new(location.chip, location.offset, state)
        .map_err(|error| line.error(io::Error::other(error)))
}

/// SPI mode 0 on any pins. They start with DIN and CLK low and LOAD high.
struct Shifter<P> {
    din: P,
    clock: P,
    load: P,
    din_is_high: bool,
    half_period: Duration,
}

impl<P: OutputPin> Shifter<P> {
    fn new([din, clock, load]: [P; 3], speed_hz: u32) -> Self {
        Self {
            din,
            clock,
            load,
            din_is_high: false,
            half_period: Duration::from_secs(1) / (2 * speed_hz),
        }
    }

    /// Sends one latch. LOAD stays low while the bits go in, as a MAX7221 needs.
    fn latch(&mut self, bytes: &[u8]) -> Result<(), P::Error> {
        self.load.set_low()?;
        for byte in bytes {
            for bit in (0..8).rev() {
                self.shift(byte & (1 << bit) != 0)?;
            }
        }
        self.load.set_high()?;
        self.pause();
        Ok(())
    }

    /// Sends one bit.
    fn shift(&mut self, is_high: bool) -> Result<(), P::Error> {
        // Each change of a pin is a system call, and most bits equal the last.
        if self.din_is_high != is_high {
            self.din_is_high = is_high;
            self.din.set_state(is_high.into())?;
        }
        self.pause();
        self.clock.set_high()?;
        self.pause();
        self.clock.set_low()
    }

    /// Waits half a clock period. It spins, since that is far too short to sleep for.
    fn pause(&self) {
        let start = Instant::now();
        while start.elapsed() < self.half_period {
            std::hint::spin_loop();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::convert::Infallible;

    use embedded_hal::digital::ErrorType;

    use super::*;

    /// Writes its letter, as a capital when it goes high.
    struct FakePin<'a> {
        letter: char,
        edges: &'a RefCell<String>,
    }

    impl ErrorType for FakePin<'_> {
        type Error = Infallible;
    }

    impl OutputPin for FakePin<'_> {
        fn set_low(&mut self) -> Result<(), Infallible> {
            self.edges.borrow_mut().push(self.letter);
            Ok(())
        }

        fn set_high(&mut self) -> Result<(), Infallible> {
            self.edges.borrow_mut().push(self.letter.to_ascii_uppercase());
            Ok(())
        }
    }

    #[test]
    fn bits_go_out_high_first_before_each_rising_clock_and_load_rises_last() {
        let edges = RefCell::default();
        let mut shifter = Shifter::new(
            ['d', 'c', 'l'].map(|letter| FakePin { letter, edges: &edges }),
            10_000_000,
        );
        shifter.latch(&[0b1100_0010]).unwrap();
        assert_eq!(*edges.borrow(), "l DCc Cc dCc Cc Cc Cc DCc dCc L".replace(' ', ""));
    }
}
