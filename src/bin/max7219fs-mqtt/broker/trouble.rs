//! Why there is no connection, and when to try again. The log has each cause once.

use std::collections::HashSet;
use std::time::Duration;

use rumqttc::v5::mqttbytes::Error as PacketError;
use rumqttc::v5::mqttbytes::v5::{ConnectReturnCode, DisconnectReasonCode};
use rumqttc::v5::{ConnectionError, StateError};

use super::settings::Settings;
use crate::log;

const SHORT_PAUSE: Duration = Duration::from_secs(2);

/// For what seldom passes by itself. If it does, as when Home Assistant has started and knows the
/// password again, the display is still back within 15 s.
const LONG_PAUSE: Duration = Duration::from_secs(12);

/// A connection that ends sooner than this counts together with the one before it.
const SHORT_LIFE: Duration = Duration::from_secs(60);

pub enum Trouble {
    /// The network's words.
    Unreachable(String),
    /// The broker has ended the connection, and not said why.
    Closed,
    NameTaken,
    LoginRefused,
    TopicsForbidden,
    NoProperAnswer,
    /// The broker's reason.
    Refused(String),
}

impl Trouble {
    pub fn of(error: ConnectionError) -> Self {
        use ConnectReturnCode as Code;
        match error {
            ConnectionError::Io(error) => Self::Unreachable(error.to_string()),
            ConnectionError::Timeout(_) => Self::Unreachable("it does not answer".into()),
            ConnectionError::ConnectionRefused(Code::BadUserNamePassword | Code::NotAuthorized) => {
                Self::LoginRefused
            }
            ConnectionError::ConnectionRefused(Code::UnsupportedProtocolVersion)
            | ConnectionError::NotConnAck(_) => Self::NoProperAnswer,
            ConnectionError::ConnectionRefused(code) => Self::Refused(format!("{code:?}")),
            ConnectionError::MqttState(error) => Self::of_state(&error),
            ConnectionError::RequestsDone => Self::Closed,
        }
    }

    fn of_state(error: &StateError) -> Self {
        match error {
            StateError::ServerDisconnect { reason_code, .. } => {
                if *reason_code == DisconnectReasonCode::SessionTakenOver {
                    return Self::NameTaken;
                }
                Self::Unreachable(format!("it has ended the connection with {reason_code:?}"))
            }
            StateError::AwaitPingResp => Self::Unreachable("it does not answer".into()),
            StateError::ConnectionAborted
            | StateError::Io(_)
            | StateError::Deserialization(PacketError::Io(_)) => Self::Closed,
            StateError::Deserialization(_)
            | StateError::Coversion(_)
            | StateError::InvalidState
            | StateError::Unsolicited(_)
            | StateError::WrongPacket
            | StateError::CollisionTimeout
            | StateError::EmptySubscription
            | StateError::InvalidAlias { .. }
            | StateError::OutgoingPacketTooLarge { .. }
            | StateError::IncomingPacketTooLarge { .. }
            | StateError::ConnFail { .. } => Self::NoProperAnswer,
        }
    }

    pub fn sentence(&self, settings: &Settings) -> String {
        let broker = format!("the broker at {}", settings.address);
        match self {
            Self::Unreachable(cause) => format!("cannot reach {broker}: {cause}"),
            Self::Closed => format!("{broker} has closed the connection"),
            Self::NameTaken => format!(
                "another program seems to use the name {} on {broker}; give each its own --name",
                settings.topics.name
            ),
            Self::LoginRefused if settings.login.is_none() => {
                format!("{broker} needs a user and a password")
            }
            Self::LoginRefused => format!("{broker} refuses the user or the password"),
            Self::TopicsForbidden => {
                format!(
                    "{broker} does not let this user read and write {}",
                    settings.topics.own("#")
                )
            }
            Self::NoProperAnswer => {
                format!("{broker} gives no answer in MQTT 5; is that its port without TLS?")
            }
            Self::Refused(reason) => format!("{broker} refuses the connection with {reason}"),
        }
    }
}

/// What has gone wrong since all was last well.
#[derive(Default)]
pub struct Troubles {
    logged: HashSet<String>,
    /// Whether the last connection was made and lost, with no failed try since.
    has_lost_one: bool,
    /// Whether one connection after another is lost, as when two programs have one name.
    keeps_losing: bool,
}

impl Troubles {
    pub fn listening(&mut self, settings: &Settings) {
        // Two programs with one name throw each other out for ever, and would fill the log.
        if !self.keeps_losing {
            self.logged.clear();
            log(&format!("ready; serving {} on {}", settings.topics.own(""), settings.address));
        }
    }

    /// No connection could be made. This gives the time until the next try.
    pub fn failed(&mut self, trouble: &Trouble, settings: &Settings) -> Duration {
        self.has_lost_one = false;
        self.keeps_losing = false;
        self.log_once(trouble, settings);
        let may_pass = matches!(trouble, Trouble::Unreachable(_) | Trouble::NoProperAnswer);
        if may_pass { SHORT_PAUSE } else { LONG_PAUSE }
    }

    /// The same for a connection that has ended after this `life`.
    pub fn lost(&mut self, trouble: &Trouble, life: Duration, settings: &Settings) -> Duration {
        if life > SHORT_LIFE {
            *self = Self::default();
        }
        self.keeps_losing = self.has_lost_one || matches!(trouble, Trouble::NameTaken);
        self.has_lost_one = true;
        if !self.keeps_losing {
            // If the broker has stopped, a try at once fails, and so tells that from a rival.
            self.log_once(trouble, settings);
            return Duration::ZERO;
        }
        // Mosquitto 2.0 closes the connection of a client whose id is taken, without a word.
        let trouble =
            if matches!(trouble, Trouble::Closed) { &Trouble::NameTaken } else { trouble };
        self.log_once(trouble, settings);
        LONG_PAUSE
    }

    fn log_once(&mut self, trouble: &Trouble, settings: &Settings) {
        let sentence = trouble.sentence(settings);
        if self.logged.insert(sentence.clone()) {
            log(&sentence);
        }
    }
}
