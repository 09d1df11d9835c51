//! What is asked of the broker.

use std::time::Duration;

use rumqttc::NetworkOptions;
use rumqttc::v5::MqttOptions;
use rumqttc::v5::mqttbytes::QoS;
use rumqttc::v5::mqttbytes::v5::{Filter, RetainForwardRule};

use crate::commands::MOST_PAYLOAD_BYTES;
use crate::starting::address::Address;
use crate::starting::login::Login;
use crate::topics::Topics;

/// A broker that has lost power ends no connection. It is found again with the next keep-alive.
const KEEP_ALIVE: Duration = Duration::from_secs(10);

/// A payload, with room for its topic and properties. The broker drops what is larger.
const MOST_PACKET_BYTES: u32 = MOST_PAYLOAD_BYTES as u32 + (128 << 10);

pub struct Settings {
    pub address: Address,
    pub login: Option<Login>,
    pub topics: Topics,
}

impl Settings {
    pub(super) fn mqtt_options(&self, client_id: &str) -> MqttOptions {
        let mut options = MqttOptions::new(client_id, self.address.host(), self.address.port);
        options.set_keep_alive(KEEP_ALIVE);
        options.set_max_packet_size(Some(MOST_PACKET_BYTES));
        // rumqttc makes room for this many at the start, and its default takes 13 MiB.
        options.set_outgoing_inflight_upper_limit(8);
        let mut network = NetworkOptions::new();
        network.set_tcp_nodelay(true);
        options.set_network_options(network);
        if let Some(login) = &self.login {
            options.set_credentials(&login.user, &login.password);
        }
        options
    }

    /// What it subscribes to. `set/#` is the first, and matches `set` too.
    pub(super) fn filters(&self) -> Vec<Filter> {
        // An old alert must not return.
        let mut filters = vec![filter(self.topics.own("set/#"), RetainForwardRule::Never)];
        if let Some(topic) = self.topics.home_assistant_status() {
            filters.push(filter(topic, RetainForwardRule::Never));
        }
        if let Some(topic) = self.topics.discovery() {
            filters.push(filter(topic, RetainForwardRule::OnEverySubscribe));
        }
        filters
    }
}

fn filter(path: String, retain_forward_rule: RetainForwardRule) -> Filter {
    Filter {
        path,
        // With a higher one, Mosquitto 2.0 sends nothing more once it has dropped some large messages.
        qos: QoS::AtMostOnce,
        nolocal: true,
        preserve_retain: false,
        retain_forward_rule,
    }
}
