//! Whether to connect to an MQTT broker, and how. The answers are tried before they are kept.

use std::io;

use super::interview::Interview;
use crate::daemon::logging::printable;
use crate::setup::plan::MqttPlan;
use crate::setup::system::mqtt::{self, Connection};
use crate::setup::system::service::MQTT;

/// The answer for a broker that needs no login.
const NO_USER: &str = "none";

pub fn ask(interview: &mut Interview) -> io::Result<MqttPlan> {
    let options = interview.options;
    if options.mqtt.is_none() && options.takes_defaults {
        return Ok(MqttPlan::LeaveAlone);
    }
    let is_running = MQTT.is_running()?;
    let is_on = is_running || MQTT.is_enabled()?;
    let question = if is_on {
        "The display is set up for Home Assistant, over MQTT. Keep that on?"
    } else {
        "Connect the display to Home Assistant, or to another MQTT broker?"
    };
    if !interview.agree(options.mqtt, question, is_on)? {
        let is_a_change = is_on || options.mqtt.is_some();
        return Ok(if is_a_change { MqttPlan::Off } else { MqttPlan::LeaveAlone });
    }

    let today = Connection::of_today()?;
    let mut connection = today.clone();
    loop {
        connection = ask_for_connection(interview, &connection)?;
        if is_running && connection == today && options.mqtt.is_none() {
            return Ok(MqttPlan::LeaveAlone);
        }
        let Err(error) = connection.check() else { return Ok(MqttPlan::On(connection)) };
        let has_nothing_to_ask = options.broker.is_some() && options.login_file.is_some();
        if options.takes_defaults || has_nothing_to_ask {
            return Err(error);
        }
        interview.dialogue.say(&format!("That does not work: {}", printable(&error.to_string())));
        if !interview.dialogue.agree("Try again? If not, this part stays as it was.", true)? {
            return Ok(MqttPlan::LeaveAlone);
        }
    }
}

fn ask_for_connection(interview: &mut Interview, last: &Connection) -> io::Result<Connection> {
    let broker = match &interview.options.broker {
        Some(broker) => broker.trim().to_owned(),
        None => interview.dialogue.offer(
            "Where is the broker? For Home Assistant's own, type homeassistant.local or its address.",
            &last.broker,
            |answer| Ok(answer.to_owned()),
        )?,
    };
    let login = match &interview.options.login_file {
        Some(path) => mqtt::read_login(path)?,
        None => ask_for_login(interview, &last.login)?,
    };
    Ok(Connection { broker, login })
}

/// Both the `last` login and the new one are the text of a login file.
fn ask_for_login(interview: &mut Interview, last: &str) -> io::Result<String> {
    let mut lines = last.lines();
    let last_user = lines.next().unwrap_or_default().trim();
    let last_password = lines.next().unwrap_or_default();
    let user = interview.dialogue.offer(
        "Which user logs in? Home Assistant's broker takes a user of Home Assistant. Nothing is \
         encrypted, so add one for the display alone.",
        if last_user.is_empty() { NO_USER } else { last_user },
        |answer| Ok(answer.to_owned()),
    )?;
    if user == NO_USER {
        return Ok(String::new());
    }
    let hint = if last_password.is_empty() { "" } else { " Enter keeps the last one." };
    let typed = interview.dialogue.ask_unseen(&format!("The password? It does not show.{hint}"))?;
    if typed.is_empty() && user == last_user {
        return Ok(last.to_owned());
    }
    let password = if typed.is_empty() { last_password } else { &typed };
    Ok(format!("{user}\n{password}\n"))
}
