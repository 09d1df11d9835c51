//! `--background`, and the real `mount` with a line of fstab.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::rc::Rc;

use tempfile::TempDir;

use crate::support::*;

/// A directory with `mnt` in it, for scripts that start daemons which outlive them.
struct Site {
    scratch: Rc<TempDir>,
    spidev: FakeSpidev,
}

/// What each script can use. Only its own daemons have its directory among their arguments.
const TOOLS: &str = r#"
    mounts() { grep -F " $PWD/" /proc/self/mounts || true; }
    daemons() { grep -lsaE "max7219fs.*$PWD/" /proc/[0-9]*/cmdline || true; }
    until_gone() { for _ in {1..3000}; do [[ $(daemons) ]] || return 0; sleep 0.01; done; false; }
    unmount() { umount "$1" 2> /dev/null || fusermount3 -u "$1"; }
"#;

impl Site {
    fn new() -> Self {
        let site = Self { scratch: scratch(&[]), spidev: FakeSpidev::new() };
        fs::create_dir(site.scratch.path().join("mnt")).unwrap();
        site
    }

    fn command(&self, program: &str, script: &str) -> Command {
        fs::write(self.scratch.path().join("script"), format!("{TOOLS}\n{script}")).unwrap();
        let programs = Path::new(BINARY).parent().unwrap().display();
        let mut words = program.split(' ');
        let mut command = Command::new(words.next().unwrap());
        command.args(words).args(["-e", "script"]).current_dir(self.scratch.path());
        command.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
        command
            .env("LD_PRELOAD", self.spidev.path("spidev.so"))
            .env("SPIDEV", self.spidev.path("spidev"));
        command
    }

    #[track_caller]
    fn sh(&self, script: &str) -> String {
        stdout(&output(&mut self.command("bash", script)))
    }

    /// In a mount namespace with an fstab of these `lines`, and the program where `mount` finds it.
    #[track_caller]
    fn with_fstab(&self, lines: &str, script: &str) -> String {
        let start = format!(
            r#"awk '$3 ~ /^fuse/ {{ print $2 }}' /proc/mounts | xargs -r umount -lic 2> /dev/null || true
            trap 'umount -l mnt 2> /dev/null || true' EXIT
            mount -t tmpfs none /run; mount -t tmpfs none /usr/local/sbin
            printf '#!/bin/sh\nLD_PRELOAD=%s exec %s "$@"\n' $LD_PRELOAD {BINARY} > /usr/local/sbin/max7219fs
            chmod +x /usr/local/sbin/max7219fs
            cat > fstab <<END
{lines}
END
            mount --bind fstab /etc/fstab"#
        );
        stdout(&output(&mut self.command("unshare --mount bash", &format!("{start}\n{script}"))))
    }

    fn digits(&self) -> [u8; 8] {
        let transfers = self.spidev.messages().into_iter().flatten();
        Chips::after(1, &Vec::from_iter(transfers.map(|transfer| transfer.words))).digits(0)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        output(&mut self.command(
            "bash",
            "mounts | while read -r _ at _; do umount -l $at || fusermount3 -uz $at; done",
        ));
    }
}

/// `$(...)` would wait for ever if the daemon kept the caller's output open.
#[test]
fn a_write_straight_after_each_of_200_starts_shows() {
    let site = Site::new();
    site.sh(r#"for count in {1..200}; do
        said=$(max7219fs --background --device $SPIDEV --on-exit keep $PWD/mnt 2>&1 3>&1)
        echo $count > mnt/number
        [[ $said = '' && $(cat mnt/number) = $count && $(cat mnt/preview) = *'|'* ]]
        unmount mnt
    done
    until_gone; [[ $(mounts)$(ls mnt) = '' ]]"#);
    // Each start is dark, and is followed by the one update for its number.
    let updates = site.spidev.messages();
    assert_eq!(updates.iter().filter(|update| update.len() <= 3).count(), 200);
    let last = Vec::from_iter(updates.last().unwrap().iter().map(|transfer| transfer.words[0]));
    assert_eq!(last, [0x017E, 0x027E, 0x036D]);
}

#[test]
fn a_start_that_fails_tells_the_caller_and_leaves_nothing() {
    let site = Site::new();
    let before = site
        .sh("mkdir taken; : > file; max7219fs --background --simulate $PWD/taken; mounts; daemons");
    for (arguments, status, cause) in [
        ("--background --simulate --chips 0 $PWD/mnt", 2, "--chips"),
        ("--background --device $PWD/missing $PWD/mnt", 1, "cannot open"),
        ("--background --simulate $PWD/taken", 1, "another max7219fs is serving it"),
        ("--background --simulate $PWD/file", 1, "cannot mount"),
        ("--background --simulate --keep-mount $PWD/mnt", 2, "--keep-mount"),
        ("--background --simulate --timer toggle $PWD/mnt", 2, "no timer to pause"),
        ("--background --simulate --timer 'add 1m' $PWD/mnt", 2, "add is for the file"),
        ("none $PWD/mnt -o simulate,ro", 2, "ro: "),
        ("none $PWD/mnt -o simulate,chip=4", 2, "\"chip\" is unknown"),
        ("$PWD/missing $PWD/mnt -o rw", 1, "cannot open"),
        // This one fails after it has mounted.
        ("--background --device /dev/full $PWD/mnt", 1, "No space left"),
    ] {
        let outcome = output(&mut site.command("bash", &format!("max7219fs {arguments}")));
        assert_eq!(outcome.status.code(), Some(status), "{arguments}");
        assert_contains(&stderr(&outcome), &[cause]);
        assert_eq!(site.sh("mounts; daemons"), before, "{arguments}");
    }
}

#[test]
#[ignore = "needs root and fuse3"]
fn mount_and_umount_work_from_a_line_of_fstab() {
    let site = Site::new();
    let line = r#"$SPIDEV $PWD/mnt fuse.max7219fs digits=4,text="1,2",align=left,on-exit=keep,allow_other,nofail,_netdev,noatime 0 0"#;
    let said = site.with_fstab(
        line,
        r#"mount -a; mount -a
        mounts | cut -d ' ' -f 3; daemons | wc -l; cat mnt/text mnt/align
        [[ $(findmnt -n -o SOURCE mnt) = "$SPIDEV" ]]
        mount mnt 2>&1 | grep -o 'in use by another' || true
        for _ in 1 2 3; do umount mnt; mount mnt; done

        # After a kill, the next mount clears what is left.
        kill -KILL $(daemons | cut -d / -f 3); until_gone
        mount $PWD/mnt; mounts | wc -l
        echo 42 > mnt/number
        umount mnt; until_gone; mounts"#,
    );
    assert_eq!(said, "fuse.max7219fs\n1\n1,2\nleft\nin use by another\n1\n");
    assert_eq!(site.digits(), [0, 0, 0, 0, 0x33, 0x6D, 0, 0]);
}

#[test]
#[ignore = "needs root and fuse3"]
fn a_bad_line_of_fstab_fails_the_mount_with_its_cause() {
    let said = Site::new().with_fstab(
        "none $PWD/mnt fuse.max7219fs simulate,kind=round 0 0",
        "if mount mnt 2>&1; then false; fi; mounts; daemons",
    );
    assert!(
        said.starts_with("max7219fs: error: --kind: \"round\"") && said.lines().count() == 1,
        "{said}"
    );
}

#[test]
#[cfg(feature = "web")]
#[ignore = "needs curl"]
fn the_web_server_finds_such_a_mount() {
    let site = Site::new();
    site.sh("max7219fs $SPIDEV $PWD/mnt -o rw,dev,suid");
    let web = crate::web::Web::at(&site.scratch.path().join("mnt"));
    assert_eq!(web.curl("-d number=1.25 -d decimals=1", "/files/pages/a").status, 204);
    assert_eq!(site.digits(), [0, 0, 0, 0, 0, 0, 0xB0, 0x79]);
    assert_eq!(web.curl("", "/files/pages/a/number").body, "1.25\n");
    assert_contains(&web.curl("-d number=1 -d text=2", "/files/pages/a").body, &["cannot go with"]);
    assert_eq!(web.curl("-X PUT -d 12:30", "/files/number").status, 400);
}

/// The root has BusyBox, the program and their libraries. Only /dev and /proc are mounted in it.
#[test]
#[ignore = "needs root and BusyBox"]
fn a_read_only_root_with_only_busybox_and_its_syslogd() {
    let site = Site::new();
    fs::write(
        site.scratch.path().join("init"),
        r#"syslogd -n -O /dev/messages & logger=$!
        until [ -S /dev/log ]; do usleep 10000; done
        max7219fs --background --simulate --trace /dev/trace --refresh-ms 0 /led
        echo 42 > /led/number
        echo 99 > /led/intensity || true
        tail -n 2 /dev/trace
        until grep -q intensity /dev/messages; do usleep 10000; done
        grep -o 'daemon.* max7219fs.*' /dev/messages | sed 's/\[[0-9]*\]//' | cut -c 1-38
        umount /led; kill $logger"#,
    )
    .unwrap();
    let said = site.with_fstab(
        "",
        &format!(
            r#"unset LD_PRELOAD; mkdir root; mount -t tmpfs none root; mkdir root/{{bin,dev,proc,led}}
            cp /bin/busybox {BINARY} init root/bin
            for name in $(busybox --list); do [[ -e root/bin/$name ]] || ln -s busybox root/bin/$name; done
            cp --parents $(ldd /bin/busybox {BINARY} | grep -o '\s/[^ ]*lib[^ ]*' | sort -u) root
            mount -o remount,ro root
            mount -t proc none root/proc; mount -t tmpfs none root/dev; cp -a /dev/{{fuse,null}} root/dev
            timeout 30 chroot root /bin/sh -ec 'PATH=/bin; . /bin/init'"#
        ),
    );
    let log = "daemon.info max7219fs: ready; try: ech\ndaemon.warn max7219fs: intensity: \"99\"\n";
    assert_eq!(said, format!("016D\n0233\n{log}"));
}
