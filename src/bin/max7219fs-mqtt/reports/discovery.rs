//! Describes the device and its entities to Home Assistant. They all publish under `set`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::states::{self, OWN_CONTENT, States, Text};
use crate::commands::{ALERT_PAGE, DISMISS};
use crate::topics::Topics;

/// The entities that Home Assistant may know of, by their ids.
#[derive(Default, Deserialize)]
pub struct Discovery {
    components: BTreeMap<String, Component>,
}

#[derive(Deserialize)]
struct Component {
    platform: String,
}

pub struct Description {
    /// An entity that is merely left out stays. It goes if it is once sent with its platform alone.
    pub with_removals: Option<String>,
    pub message: String,
}

impl Discovery {
    /// Notes the entities of an earlier `message`. Some may be for a zone that is gone.
    pub fn remember(&mut self, message: &[u8]) {
        if let Ok(earlier) = serde_json::from_slice::<Self>(message) {
            self.components.extend(earlier.components);
        }
    }

    /// The caller has to publish it, since it counts as known from now on.
    pub fn describe(&mut self, states: &States, topics: &Topics) -> Description {
        let earlier = std::mem::take(&mut self.components);
        let mut components = Map::new();
        for (id, platform, mut entity) in entities(states, topics) {
            entity["platform"] = platform.into();
            entity["unique_id"] = format!("{}_{id}", topics.id()).into();
            components.insert(id.clone(), entity);
            self.components.insert(id, Component { platform: platform.to_owned() });
        }
        let message = device(&components, topics);

        let mut has_removals = false;
        for (id, Component { platform }) in earlier {
            if !components.contains_key(&id) {
                components.insert(id, json!({ "platform": platform }));
                has_removals = true;
            }
        }
        Description { with_removals: has_removals.then(|| device(&components, topics)), message }
    }
}

fn device(components: &Map<String, Value>, topics: &Topics) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let device = json!({
        "device": {
            "identifiers": [topics.id()],
            "name": topics.id(),
            "model": "MAX7219 LED display",
            "sw_version": version,
        },
        "origin": { "name": "max7219fs", "sw_version": version },
        "availability_topic": topics.own("status"),
        "components": components,
    });
    device.to_string()
}

/// The id, the platform and the settings of each.
fn entities(states: &States, topics: &Topics) -> Vec<(String, &'static str, Value)> {
    let set = |file: &str| topics.own(&format!("set/{file}"));
    let message = json!({ "name": "Message", "command_topic": set("queue") });
    let alert = json!({
        "name": "Alert",
        "icon": "mdi:alert",
        "command_topic": set(&format!("pages/{ALERT_PAGE}")),
        "command_template": r#"{"text": {{ value | to_json }}, "priority": "urgent", "repeat": 3}"#,
    });
    let page = json!({
        "name": "Page",
        "options": states.choices,
        "state_topic": topics.own(states::TOPIC),
        "value_template": "{{ value_json.page }}",
        "command_topic": set("page"),
        "command_template": format!("{{{{ '.' if value == '{OWN_CONTENT}' else value.split()[0] }}}}"),
    });
    let next = json!({ "name": "Next", "command_topic": set("page"), "payload_press": "next" });
    let dismiss = json!({ "name": "Dismiss", "command_topic": set(DISMISS) });
    let problem = json!({
        "device_class": "problem",
        "entity_category": "diagnostic",
        "state_topic": topics.own(states::TOPIC),
        "value_template": "{{ value_json.problem }}",
    });
    let mut entities = vec![
        ("light".to_owned(), "light", light(topics)),
        ("message".to_owned(), "notify", message),
        ("alert".to_owned(), "notify", alert),
        ("page".to_owned(), "select", page),
        ("next".to_owned(), "button", next),
        ("dismiss".to_owned(), "button", dismiss),
        ("problem".to_owned(), "binary_sensor", problem),
    ];
    for text in &states.texts {
        entities.push((text.id(), "text", text_entity(text, topics)));
    }
    entities
}

fn light(topics: &Topics) -> Value {
    json!({
        // It has the device's name.
        "name": null,
        "icon": "mdi:dots-grid",
        "payload_on": "1",
        "payload_off": "0",
        "state_topic": topics.own(states::TOPIC),
        "state_value_template": "{{ value_json.power }}",
        "command_topic": topics.own("set/power"),
        "brightness_scale": 16,
        "brightness_state_topic": topics.own(states::TOPIC),
        "brightness_value_template": "{{ value_json.brightness }}",
        "brightness_command_topic": topics.own("set/intensity"),
        "brightness_command_template": "{{ value - 1 }}",
    })
}

fn text_entity(text: &Text, topics: &Topics) -> Value {
    let name = match text.path.split_once('/') {
        Some((_, area)) => format!("Text {area}"),
        None => "Text".to_owned(),
    };
    json!({
        "name": name,
        "state_topic": topics.own(states::TOPIC),
        // The text of a zone that is gone may be asked for once more.
        "value_template": format!("{{{{ value_json.texts.get('{}', '') }}}}", text.id()),
        "command_topic": topics.own(&format!("set/{}", text.file())),
    })
}
