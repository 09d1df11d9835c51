//! Publishes from any thread, and never waits.

use std::sync::Arc;

use parking_lot::Mutex;
use rumqttc::v5::Client;
use rumqttc::v5::mqttbytes::QoS;

use crate::log;

/// The most that a packet has besides its topic and its payload.
const HEADER_BYTES: usize = 8;

#[derive(Clone)]
pub struct Outbox {
    client: Client,
    limit: Arc<Mutex<Limit>>,
}

/// The largest packet that the broker takes. A larger one would end the connection, each time anew.
#[derive(Default)]
struct Limit {
    bytes: Option<u32>,
    has_been_logged: bool,
}

impl Outbox {
    pub(super) fn new(client: Client) -> Self {
        Self { client, limit: Arc::default() }
    }

    pub(super) fn set_limit(&self, bytes: Option<u32>) {
        self.limit.lock().bytes = bytes;
    }

    pub fn publish(&self, topic: String, payload: String) {
        self.send(topic, payload, false);
    }

    /// The broker keeps this for those who subscribe later.
    pub fn retain(&self, topic: String, payload: String) {
        self.send(topic, payload, true);
    }

    fn send(&self, topic: String, payload: String, is_retained: bool) {
        let bytes = HEADER_BYTES + topic.len() + payload.len();
        let mut limit = self.limit.lock();
        match limit.bytes {
            Some(most) if bytes > most as usize => {
                if !std::mem::replace(&mut limit.has_been_logged, true) {
                    log(&format!("{topic} needs {bytes} bytes, and the broker takes only {most}"));
                }
            }
            // This fails only if thousands are waiting. To wait too would stop the writing.
            _ => drop(self.client.try_publish(topic, QoS::AtMostOnce, is_retained, payload)),
        }
    }
}
