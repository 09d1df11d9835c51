//! Motion and refresh on a bus that cannot keep up.

use std::time::Duration;

use crate::fs::tests::Rig;

/// The time that a byte takes at 100 kHz.
const BYTE: Duration = Duration::from_micros(80);

/// Two bytes for each of the 64 chips.
const LATCH_BYTES: u32 = 128;

/// A refresh sends all eight digits and the five control registers.
const REFRESH_LATCHES: usize = 13;

#[test]
fn motion_and_refresh_leave_the_bus_half_free_and_neither_starves() {
    for refresh_ms in [1000, 50] {
        let mut rig = Rig::new(&format!(
            "--kind matrix --chips 64 --refresh-ms {refresh_ms} --set hold_ms=0"
        ));
        rig.write("text", "Hello ".repeat(99));
        rig.wire.lock().time_a_byte = BYTE;
        rig.bursts();
        let start = rig.now;
        let mut busy = Duration::ZERO;
        let mut bursts = Vec::new();
        let mut previews = Vec::new();
        while rig.now < start + Duration::from_secs(10) {
            rig.now = rig.due().unwrap();
            rig.wait(0);
            while let Some(mut burst) = rig.device.link.take_burst() {
                let outcome = burst.send();
                let latches = rig.bursts()[0];
                let time = BYTE * LATCH_BYTES * latches as u32;
                rig.now += time;
                busy += time;
                rig.device.link.finish_burst(burst, outcome, rig.now);
                bursts.push(latches);
                previews.push(rig.read("preview"));
            }
        }
        previews.dedup();
        let share = busy.div_duration_f64(rig.due().unwrap() - start);
        assert!((0.45..=0.5).contains(&share), "{share}");
        let refreshes = bursts.iter().filter(|&&latches| latches == REFRESH_LATCHES).count();
        assert!(refreshes >= 9);
        assert!(previews.len() > 30);
    }
}
