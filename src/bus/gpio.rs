//! Bit-banging on three lines of the GPIO character device.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use embedded_hal::digital::{OutputPin, PinState};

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
        let sent = latches.iter().try_for_each(|latch| shifter.latch(latch));
        sent.map_err(|error| io::Error::other(format!("cannot set the GPIO lines: {error}")))
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.shifter = None;
        let [din, clock, load] =
            self.lines.each_ref().map(|line| line.locate().map(|place| (line, place)));
        let request = |(line, (chip, offset)): (&Line, (PathBuf, u32)), state| {
            Pin::new(chip, offset, state).map_err(|error| line.error(io::Error::other(error)))
        };
        let (din, clock, load) = (din?, clock?, load?);
        let pins = [
            request(din, PinState::Low)?,
            request(clock, PinState::Low)?,
            request(load, PinState::High)?,
        ];
        self.shifter = Some(Shifter::new(pins, self.speed_hz));
        Ok(())
    }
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

    /// LOAD stays low while the bits go in, as a MAX7221 needs.
    fn latch(&mut self, bytes: &[u8]) -> Result<(), P::Error> {
        self.load.set_low()?;
        for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)) {
            // Each change of a pin is a system call, and most bits equal the last.
            if std::mem::replace(&mut self.din_is_high, bit) != bit {
                self.din.set_state(bit.into())?;
            }
            self.pause();
            self.clock.set_high()?;
            self.pause();
            self.clock.set_low()?;
        }
        self.load.set_high()?;
        self.pause();
        Ok(())
    }

    /// Far too short to sleep for.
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
    struct Probe<'a>(char, &'a RefCell<String>);

    impl ErrorType for Probe<'_> {
        type Error = Infallible;
    }

    impl OutputPin for Probe<'_> {
        fn set_low(&mut self) -> Result<(), Infallible> {
            self.1.borrow_mut().push(self.0);
            Ok(())
        }

        fn set_high(&mut self) -> Result<(), Infallible> {
            self.1.borrow_mut().push(self.0.to_ascii_uppercase());
            Ok(())
        }
    }

    #[test]
    fn bits_go_out_high_first_before_each_rising_clock_and_load_rises_last() {
        let edges = RefCell::default();
        let mut shifter = Shifter::new(['d', 'c', 'l'].map(|pin| Probe(pin, &edges)), 10_000_000);
        shifter.latch(&[0b1100_0010]).unwrap();
        assert_eq!(*edges.borrow(), "l DCc Cc dCc Cc Cc Cc DCc dCc L".replace(' ', ""));
    }
}
