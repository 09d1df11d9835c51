//! Makes sure that the display's bus is there.

use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant};

use super::interview::Interview;
use crate::bus::spi_nodes;
use crate::config::Backend;
use crate::daemon::backend;
use crate::setup::draft::Place;
use crate::setup::options::Given;
use crate::setup::system::program;
use crate::setup::system::service::DISPLAY;
use crate::syntax::value;

const RASPI_CONFIG: &str = "raspi-config";

/// The nodes that raspi-config makes.
const HEADER_NODES: [&str; 2] = ["/dev/spidev0.0", "/dev/spidev0.1"];

/// How long a Pi gets to load its drivers.
const PATIENCE: Duration = Duration::from_secs(10);

/// Each of these keys chooses a bus.
const CHOICES: [&str; 3] = ["device", "gpio", "simulate"];

pub fn ask(interview: &mut Interview) -> io::Result<()> {
    set_bus(interview, interview.options.bus.clone())?;
    if interview.config()?.backend == Backend::Simulator && interview.options.bus.is_empty() {
        let question = "The display is only simulated, so no real LED lights. Use real ones now?";
        if interview.dialogue.agree(question, false)? {
            interview.draft.remove(Place::Top, "simulate")?;
        }
    }
    let backend = interview.config()?.backend;
    let Backend::Spi { device, .. } = &backend else { return backend::probe(&backend) };
    spi_nodes::refuse_boot_eeprom(device)?;
    if device.exists() {
        return Ok(());
    }

    let is_header_of_a_pi = program::is_installed(RASPI_CONFIG)
        && HEADER_NODES.iter().any(|node| device == Path::new(node));
    if is_header_of_a_pi {
        let question = "SPI is off, and the display needs it. Switch it on with raspi-config?";
        if interview.agree(interview.options.spi, question, true)? {
            return switch_spi_on(interview, device);
        }
    }
    let others = spi_nodes::beside(device);
    let may_ask = !interview.options.takes_defaults && interview.options.bus.is_empty();
    if may_ask && !others.is_empty() {
        return choose_node(interview, device, &others);
    }
    Err(no_device(device, &others, is_header_of_a_pi))
}

fn set_bus(interview: &mut Interview, mut options: Vec<Given>) -> io::Result<()> {
    let is_given = |key: &str| options.iter().any(|(given, _)| *given == key);
    if CHOICES.into_iter().any(is_given) {
        for other in CHOICES.into_iter().filter(|key| !is_given(key)) {
            interview.draft.remove(Place::Top, other)?;
        }
    }
    for (key, value) in &mut options {
        // In the file, a relative path would start at the file's directory.
        if *key == "device" && !value.is_empty() {
            *value = path::absolute(&value)?.to_string_lossy().into_owned();
        }
    }
    interview.set_all(Place::Top, &options)
}

fn switch_spi_on(interview: &mut Interview, device: &Path) -> io::Result<()> {
    interview.dialogue.say("Switching SPI on...");
    // To raspi-config, 0 means on. It reports success even when it has failed.
    program::run(RASPI_CONFIG, &["nonint", "do_spi", "0"])?;
    let deadline = Instant::now() + PATIENCE;
    while !device.exists() {
        if Instant::now() > deadline {
            return Err(io::Error::other(format!(
                "{} has not appeared. Reboot, and run this again. If it is still missing then, add \
                 the line dtparam=spi=on to /boot/firmware/config.txt, and reboot once more.",
                device.display()
            )));
        }
        interview.interruption.sleep(Duration::from_millis(100))?;
    }
    // udev lets the service at the new device, and starts it. That has to be over before the service
    // is stopped for the next question, or it would take the bus in the middle of it.
    let _ = program::run("udevadm", &["settle", "--timeout=10"]);
    if DISPLAY.is_enabled()? {
        let _ = DISPLAY.restart();
    }
    Ok(())
}

fn choose_node(interview: &mut Interview, missing: &Path, nodes: &[PathBuf]) -> io::Result<()> {
    let names: Vec<String> = nodes.iter().map(|node| node.display().to_string()).collect();
    let mut question =
        format!("There is no {}. Which of these is the display on?", missing.display());
    for (index, name) in names.iter().enumerate() {
        question += &format!("\n  {}) {name}", index + 1);
    }
    question += "\nGive its number, or press Ctrl-C if it is on none of them.";
    let chosen = interview.dialogue.offer(&question, "1", |answer| {
        for (index, name) in names.iter().enumerate() {
            if answer == name || answer == (index + 1).to_string() {
                return Ok(name.clone());
            }
        }
        Err(value::refuse(answer, "one of the numbers"))
    })?;
    set_bus(interview, vec![("device", chosen)])
}

fn no_device(device: &Path, others: &[PathBuf], is_header_of_a_pi: bool) -> io::Error {
    let mut text = format!("there is no {}. ", device.display());
    text += if is_header_of_a_pi {
        "Switch SPI on with `sudo raspi-config nonint do_spi 0`, and run this again."
    } else {
        "Switch that SPI bus on as your board's manual says, reboot, and run this again. On a \
         Raspberry Pi, that is the line dtparam=spi=on in /boot/firmware/config.txt."
    };
    for other in others {
        text += &format!("\nIf the display is on {0}, add --device {0}.", other.display());
    }
    text += "\nFor any three GPIO lines add --gpio, and to try it with no hardware add --simulate.";
    io::Error::new(ErrorKind::NotFound, text)
}
