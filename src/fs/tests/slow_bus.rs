//! Motion and refresh on a bus that cannot keep up.

use std::time::Duration;

use super::Rig;

/// That of 100 kHz.
const BYTE: Duration = Duration::from_micros(80);

#[test]
fn motion_and_refresh_leave_the_bus_half_free_and_neither_starves() {
    for refresh_ms in [1000, 50] {
        let mut rig = Rig::new(&format!(
            "--kind matrix --chips 64 --refresh-ms {refresh_ms} --set hold_ms=0"
        ));
        rig.write("text", "Hello ".repeat(99));
        rig.wire.lock().time_a_byte = BYTE;
        rig.bursts();
        let (start, mut busy, mut bursts, mut previews) =
            (rig.now, Duration::ZERO, Vec::new(), Vec::new());
        while rig.now < start + Duration::from_secs(10) {
            rig.now = rig.due().unwrap();
            rig.wait(0);
            while let Some(mut burst) = rig.device.link.take_burst() {
                let (outcome, latches) = (burst.send(), rig.bursts()[0]);
                let time = BYTE * 128 * latches as u32;
                (rig.now, busy) = (rig.now + time, busy + time);
                rig.device.link.finish_burst(burst, outcome, rig.now);
                bursts.push(latches);
                previews.push(rig.read("preview"));
            }
        }
        previews.dedup();
        let share = busy.div_duration_f64(rig.due().unwrap() - start);
        assert!((0.45..=0.5).contains(&share), "{share}");
        assert!(
            bursts.iter().filter(|&&latches| latches == 13).count() >= 9 && previews.len() > 30
        );
    }
}
