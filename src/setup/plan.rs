//! What the answers come to.

use std::path::PathBuf;

use super::draft::Draft;
use super::system::mqtt::Connection;
use super::system::record::Record;

pub struct Plan {
    pub draft: Draft,
    /// Whether the first panel can.
    pub can_show_text: bool,
    pub clock: ClockPlan,
    /// Whether the state is to be on the disk.
    pub keeps_state: bool,
    /// `None` leaves the web service as it is.
    pub serves_web: Option<bool>,
    pub mqtt: MqttPlan,
    /// Whether the display has to be made to start at boot.
    pub enables_display: bool,
    /// The user who joins the display's group.
    pub new_member: Option<String>,
    /// What is remembered of this run.
    pub record: Record,
}

pub enum MqttPlan {
    LeaveAlone,
    Off,
    On(Connection),
}

/// What has to be done in the mount, where saved state may differ from the configuration.
pub enum ClockPlan {
    LeaveAlone,
    /// This page has to be there, and gets this `format` unless it has one. Each of the `changes`
    /// is a file of it, with a new value.
    Show {
        page: PathBuf,
        format: String,
        changes: Vec<(&'static str, String)>,
    },
    Remove {
        page: PathBuf,
    },
}
