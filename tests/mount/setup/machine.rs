//! A Raspberry Pi with the package freshly installed, as far as setup can tell.
//!
//! It is a mount namespace with an /etc, a /run, a /var/lib and a /dev of its own, and a network that
//! has loopback alone. systemctl, journalctl, udevadm and raspi-config are stand-ins, and so is spidev.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::{env, fs};

use tempfile::TempDir;

use crate::support::*;

pub const CONFIG: &str = "/etc/max7219fs/config.toml";
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Makes the machine, and then waits for the end of its input.
const BOOT: &str = r#"
    # The mounts of other tests must be able to end.
    awk '$3 ~ /^fuse/ { print $2 }' /proc/mounts | xargs -r umount -lic 2>/dev/null || true
    ip link set lo up
    mount -t tmpfs none /run; mount -t tmpfs none /var/lib
    mkdir -p /run/systemd/system /run/dev; cp -a /dev/{null,fuse,urandom} /run/dev; ln -s /proc/self/fd /run/dev
    cp -a /etc /run/etc; mount --bind /run/etc /etc; mount --bind /run/dev /dev
    rm -rf /etc/max7219fs /etc/systemd/system /etc/default/locale
    mkdir -p /etc/max7219fs /etc/systemd/system/multi-user.target.wants
    mount -t tmpfs -o size=256k,mode=755 none /etc/max7219fs
    cp "$UNITS/config.toml" /etc/max7219fs
    ln -sf /usr/share/zoneinfo/Asia/Tokyo /etc/localtime
    groupadd -f max7219; groupadd -f max7219fs-mqtt; useradd -M tester
    systemctl enable max7219fs.service
    echo booted; exec cat"#;

pub struct Machine {
    holder: Child,
    spidev: FakeSpidev,
    programs: TempDir,
}

impl Machine {
    /// With SPI off.
    pub fn bare() -> Self {
        let (spidev, programs) = (FakeSpidev::new(), TempDir::new().unwrap());
        std::os::unix::fs::symlink(BINARY, programs.path().join("max7219fs-setup")).unwrap();
        let mut command = Command::new("unshare");
        command.args(["--mount", "--net", "bash", "-ec", BOOT]);
        set_environment(&mut command, &spidev, programs.path());
        let mut holder = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut said = String::new();
        BufReader::new(holder.stdout.take().unwrap()).read_line(&mut said).unwrap();
        assert_eq!(said, "booted\n");
        Self { holder, spidev, programs }
    }

    /// With SPI on, and the service running.
    pub fn running() -> Self {
        let machine = Self::bare();
        machine.sh("ln -s $SPIDEV /dev/spidev0.0; systemctl start max7219fs.service");
        machine
    }

    /// The same, with another configuration.
    pub fn configured(configuration: impl AsRef<[u8]>) -> Self {
        let machine = Self::running();
        fs::write(machine.path(CONFIG), configuration).unwrap();
        machine.sh("systemctl restart max7219fs.service");
        machine
    }

    /// A line for a shell outside, which runs `$SCRIPT` inside as if by `sudo`.
    pub fn entry(&self) -> String {
        format!("exec nsenter --target {} --mount --net bash -ec \"$SCRIPT\"", self.holder.id())
    }

    /// A command outside that has all that [`Self::entry`] needs.
    pub fn command(&self, program: &str, script: &str) -> Command {
        let mut command = Command::new(program);
        set_environment(&mut command, &self.spidev, self.programs.path());
        command.env("SCRIPT", script);
        command
    }

    /// Runs `script` with no terminal.
    pub fn run(&self, script: &str) -> Output {
        output(self.command("sh", script).args(["-c", &self.entry()]))
    }

    #[track_caller]
    pub fn sh(&self, script: &str) -> String {
        stdout(&self.run(script)).trim_end().to_owned()
    }

    /// Where one of its files is for the test.
    pub fn path(&self, file: &str) -> PathBuf {
        format!("/proc/{}/root{file}", self.holder.id()).into()
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    /// A file of the display, without its newline.
    pub fn shown(&self, file: &str) -> String {
        self.read(&format!("/run/max7219/{file}")).trim_end().to_owned()
    }

    /// Whether `unit` starts at boot, and whether it runs.
    pub fn state_of(&self, unit: &str) -> String {
        let show = format!("systemctl show --value --property $name {unit}.service");
        self.sh(&format!("for name in UnitFileState ActiveState; do {show}; done | xargs"))
    }

    pub fn daemon_pid(&self) -> String {
        self.sh("systemctl show --value --property MainPID max7219fs.service")
    }

    /// All that setup might change: files with their modes, the group, and the services.
    pub fn snapshot(&self) -> String {
        let files = self.sh(
            "getent group max7219
             find /etc/max7219fs /etc/systemd/system /var/lib -printf '%p %m %u\\n' | sort
             find /etc/max7219fs /etc/systemd/system /var/lib/max7219fs-* -type f 2>/dev/null | sort | xargs md5sum",
        );
        let states =
            ["max7219fs", "max7219fs-mqtt", "max7219fs-web"].map(|unit| self.state_of(unit));
        format!("{files}\n{states:?}")
    }

    /// What a chain of `count` chips holds after all that has been on the wire.
    pub fn chips(&self, count: usize) -> Chips {
        let record = self.spidev.record();
        let mut sent = Vec::new();
        for message in record.split_inclusive('\n').filter(|line| line.ends_with('\n')) {
            for transfer in message.split(" | ").skip(1) {
                sent.extend(latches(transfer.splitn(4, ' ').last().unwrap()));
            }
        }
        // Until it is set up, the service drives one chip only.
        sent.retain(|latch| latch.len() >= count);
        Chips::after(count, &sent)
    }
}

fn set_environment(command: &mut Command, spidev: &FakeSpidev, programs: &Path) {
    let path = format!(
        "{}:{}:{ROOT}/tests/mount/setup/stand-ins:{}",
        programs.display(),
        Path::new(BINARY).parent().unwrap().display(),
        env::var("PATH").unwrap()
    );
    command.env("PATH", path).env("UNITS", format!("{ROOT}/systemd"));
    command.env("LD_PRELOAD", spidev.path("spidev.so")).env("SPIDEV", spidev.path("spidev"));
    command.env("SUDO_USER", "tester").env("SHELL", "/bin/sh").env_remove("TZ");
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.run("for unit in max7219fs{,-mqtt,-web}; do systemctl stop $unit.service; done");
        drop(self.holder.stdin.take());
        let _ = self.holder.wait();
    }
}
