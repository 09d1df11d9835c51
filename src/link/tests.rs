use std::sync::Arc;

use parking_lot::Mutex;

use super::*;
use crate::bus::{Glow, Simulator};

/// Notes how the chips look after every single latch.
struct Filming {
    chips: Simulator,
    film: Arc<Mutex<Vec<Vec<Glow>>>>,
}

impl Bus for Filming {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        for latch in latches {
            self.chips.send(&[latch])?;
            self.film.lock().push(self.chips.glow());
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        Ok(())
    }
}

const CHAIN: [Registers; 2] = [
    Registers {
        digits: [1, 2, 3, 4, 5, 6, 7, 8],
        decode: 0x03,
        intensity: 2,
        scan_limit: 6,
        power: true,
        test: false,
    },
    Registers {
        digits: [0xAA; 8],
        decode: 0,
        intensity: 15,
        scan_limit: 7,
        power: true,
        test: false,
    },
];

const GLOW: [Glow; 2] =
    [Glow { lit: [0x30, 0x6D, 3, 4, 5, 6, 7, 0], duty: 5 }, Glow { lit: [0xAA; 8], duty: 31 }];

#[test]
fn a_refresh_of_healthy_chips_changes_no_led_at_any_latch() {
    let start = Instant::now();
    let film = Arc::default();
    let bus = Filming { chips: Simulator::new(2), film: Arc::clone(&film) };
    let mut link = Link::start(Box::new(bus), &CHAIN, 1000, start).unwrap();
    film.lock().clear();
    link.tick(&CHAIN, start + Duration::from_millis(999));
    assert_eq!(film.lock().len(), 0);
    link.tick(&CHAIN, start + Duration::from_secs(1));
    assert_eq!(*film.lock(), [GLOW; 13]);
    assert_eq!(link.due(), Some(start + Duration::from_secs(2)));
}

#[test]
fn chips_that_lost_power_or_were_scrambled_are_right_after_one_refresh() {
    let start = Instant::now();
    let chips = Simulator::new(2);
    let mut link = Link::start(Box::new(chips.clone()), &CHAIN, 1000, start).unwrap();
    for litter in 0..=255_u8 {
        let second = 1 + u64::from(litter);
        // Litter of 0 is a chip just powered up: shut down, and scanning one digit.
        let registers = std::array::from_fn(|address| litter.wrapping_mul(2 * address as u8 + 1));
        chips.with_registers(|chips| chips.fill(registers));
        assert_ne!(chips.glow(), GLOW);
        link.tick(&CHAIN, start + Duration::from_secs(second));
        assert_eq!(chips.glow(), GLOW);
    }
}

#[test]
fn writes_do_not_put_the_refresh_off() {
    let start = Instant::now();
    let mut link = Link::start(Box::new(Simulator::new(2)), &CHAIN, 1000, start).unwrap();
    link.update(&[CHAIN[1], CHAIN[0]], start + Duration::from_millis(900)).unwrap();
    assert_eq!(link.due(), Some(start + Duration::from_secs(1)));
}
