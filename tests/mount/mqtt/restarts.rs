//! The three programs come and go, and `status` tells the truth.

use rustix::process::{Signal, kill_process};

use super::{Bridge, Mosquitto, Rig, STATUS};
use crate::support::*;

#[derive(Clone, Copy, PartialEq)]
enum Program {
    Broker,
    Daemon,
    Bridge,
}

const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

#[test]
#[ignore = "needs Mosquitto"]
fn all_three_are_killed_and_started_in_every_order() {
    // A broker that keeps its retained messages on the disk starts with a stale `status`.
    let mut broker =
        Mosquitto::start("persistence true\nautosave_on_changes true\nautosave_interval 1");
    broker.kill();
    let scratch = scratch(&[]);
    let mountpoint = scratch.path().join("mnt");
    let (mut is_broker_up, mut daemon, mut bridge) = (false, None, None);

    for (round, order) in ORDERS.into_iter().enumerate() {
        let order = order.map(|index| [Program::Broker, Program::Daemon, Program::Bridge][index]);
        for is_starting in [true, false] {
            for program in order {
                match (program, is_starting) {
                    (Program::Broker, true) => broker.restart(),
                    (Program::Broker, false) => broker.kill(),
                    (Program::Daemon, true) => {
                        let started = Daemon::start_in(scratch.clone(), |it| it.arg("--simulate"));
                        daemon = Some(started);
                    }
                    (Program::Daemon, false) => daemon = None,
                    (Program::Bridge, true) => {
                        bridge = Some(Bridge::start(&broker, &mountpoint, &[]));
                    }
                    (Program::Bridge, false) => bridge = None,
                }
                if program == Program::Broker {
                    is_broker_up = is_starting;
                }
                // A broker that has just started knows nothing of a program that has not come.
                if is_broker_up && (bridge.is_some() || !is_starting) {
                    let is_online = daemon.is_some() && bridge.is_some();
                    broker.wait_for_retained(STATUS, if is_online { "online" } else { "offline" });
                }
            }
            if let Some(daemon) = &daemon {
                // The `online` may still have been the stale one.
                wait_for("a write", || {
                    broker.publish("max7219fs/pi/set/digit0", "", (round + 1).to_string());
                    usize::from(daemon.chips().digits(0)[7]) == round + 1
                });
                broker.wait_for_retained(STATUS, "online");
            }
        }
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn it_is_offline_while_the_mount_is_dead_or_detached_and_writes_no_plain_file() {
    let mut rig = Rig::start(Daemon::start(""));
    let scratch = rig.daemon.scratch.clone();
    let ends: [fn(&mut Daemon); 3] = [
        |daemon| assert!(daemon.stop(Signal::TERM).success()),
        |daemon| assert!(!daemon.stop(Signal::KILL).success()),
        |daemon| daemon.unmount(),
    ];
    for end in ends {
        end(&mut rig.daemon);
        rig.broker.wait_for_retained(STATUS, "offline");
        assert_contains(&rig.try_set("/pages/a", r#"{"text": 1}"#).unwrap_err(), &["is away"]);
        rig.daemon.leaves_its_mount = true;
        rig.daemon = Daemon::start_in(scratch.clone(), |command| command.arg("--simulate"));
        rig.broker.wait_for_retained(STATUS, "online");
        rig.set("/text", "1");
        assert_eq!(rig.daemon.sh("cat text; ls pages"), "1\n");
    }
    assert_eq!(rig.bridge.log().matches("the display is away").count(), 3);
    wait_for("the log", || rig.bridge.log().matches("is back").count() == 3);
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_restart_that_was_too_quick_to_see_still_brings_a_new_online() {
    let mut rig = Rig::start(Daemon::start(""));
    let statuses = rig.broker.subscribe(STATUS);
    kill_process(rig.bridge.job.pid(), Signal::STOP).unwrap();
    rig.daemon.stop(Signal::TERM);
    rig.daemon = Daemon::start_in(rig.daemon.scratch.clone(), |command| command.arg("--simulate"));
    kill_process(rig.bridge.job.pid(), Signal::CONT).unwrap();
    assert_eq!(statuses.next(), "online");
}

#[test]
#[ignore = "needs Mosquitto"]
fn a_stop_leaves_it_offline() {
    for signal in [Signal::TERM, Signal::INT] {
        let mut rig = Rig::start(Daemon::start(""));
        kill_process(rig.bridge.job.pid(), signal).unwrap();
        wait_for("its end", || rig.bridge.job.has_ended());
        rig.broker.wait_for_retained(STATUS, "offline");
    }
}

#[test]
#[ignore = "needs Mosquitto"]
fn the_will_of_a_connection_that_hangs_does_not_outlast_a_new_one() {
    let rig = Rig::start(Daemon::start(""));
    kill_process(rig.bridge.job.pid(), Signal::STOP).unwrap();
    let next = Bridge::start(&rig.broker, &rig.daemon.path(""), &[]);
    wait_for("the next", || next.log().contains("ready"));
    kill_process(rig.bridge.job.pid(), Signal::KILL).unwrap();
    rig.set("/text", "1");
    rig.broker.wait_for_retained(STATUS, "online");
}

#[test]
#[ignore = "needs Mosquitto, and waits for two keep-alives"]
fn a_broker_that_falls_silent_is_given_up_and_found_again() {
    let rig = Rig::start(Daemon::start(""));
    kill_process(rig.broker.pid(), Signal::STOP).unwrap();
    wait_for("the log", || rig.bridge.log().contains("it does not answer"));
    kill_process(rig.broker.pid(), Signal::CONT).unwrap();
    wait_for("a new connection", || rig.bridge.log().matches("ready").count() == 2);
    rig.set("/text", "1");
    rig.broker.wait_for_retained(STATUS, "online");
}

#[test]
#[ignore = "needs Mosquitto, and waits for a slow retry"]
fn two_programs_with_one_name_say_so_once_and_slow_down() {
    let rig = Rig::start(Daemon::start(""));
    let began = std::time::Instant::now();
    let rival = Bridge::start(&rig.broker, &rig.daemon.path(""), &[]);
    let complaints = |bridge: &Bridge| bridge.log().matches("seems to use the name pi").count();
    wait_for("both", || complaints(&rig.bridge) > 0 && complaints(&rival) > 0);
    let connections = rig.broker.log().matches("as max7219fs_pi").count() as u64;
    assert!(connections <= 5 + began.elapsed().as_secs() / 12, "{connections}");

    drop(rival);
    rig.broker.wait_for_retained(STATUS, "online");
    assert_eq!(complaints(&rig.bridge), 1);
    assert!(rig.bridge.log().lines().count() <= 4, "{}", rig.bridge.log());
}
