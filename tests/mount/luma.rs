//! examples/luma_device.py, beside luma's own device.

use crate::support::*;
use crate::zones::METER_AND_TICKER;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn python(daemon: &Daemon, args: &[&str]) -> String {
    stdout(&output(
        daemon.command("python3 -B").args(args).env("PYTHONPATH", format!("{ROOT}/examples")),
    ))
}

#[test]
#[ignore = "needs luma.led_matrix"]
fn it_lights_the_same_leds_as_lumas_own_device() {
    for (kind, flags, least) in [
        ("matrix", "--kind matrix --chips 4 --rotate 180", 60),
        ("matrix", "--kind matrix --chips 4 --rotate 180 --set polarity=white", 60),
        ("digits", "--chips 2", 5),
    ] {
        let daemon = Daemon::start(flags);
        let counts = python(
            &daemon,
            &[&format!("{ROOT}/tests/mount/support/luma_twins.py"), kind, ".", "../trace"],
        );
        assert!(
            counts.lines().filter(|count| count.parse::<usize>().unwrap() >= least).count() == 2,
            "{counts}"
        );
        assert_eq!((daemon.chips().digits(0), daemon.read("power")), ([0; 8], "1\n".to_owned()));
    }
}

#[test]
#[ignore = "needs luma.led_matrix"]
fn in_a_zone_or_a_page_it_touches_nothing_outside() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    daemon.sh("echo 8888 > zones/volts/text");
    let outside = "cat chips/*/{intensity,power} zones/volts/text panels/ticker/matrix.pbm";
    let before = daemon.sh(outside);
    let script = "
from luma.core.render import canvas
from luma.core.virtual import sevensegment
from luma_device import Device
zone, page = Device('zones/amps'), Device('panels/ticker/pages/luma')
sevensegment(zone).text = '1.23'
with canvas(page) as draw:
    draw.point((31, 0), fill='white')
for device in zone, page:
    device.contrast(255)
    device.hide()
    print(open('digit7').read().strip(), open('panels/ticker/page').read().strip())
    device.show()
    device.persist = True";
    assert_eq!(python(&daemon, &["-c", script]), "0x00 luma\n0xb0 .\n");
    assert_eq!(daemon.chips().digits(0), [0xB0, 0x6D, 0x79, 0, 0x7F, 0x7F, 0x7F, 0x7F]);
    assert_eq!(
        (daemon.chips().register(1)[1..].to_vec(), daemon.sh(outside)),
        (vec![1, 0, 0, 0], before)
    );
}
