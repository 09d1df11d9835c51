//! The connection to the broker.
//!
//! - `settings` has what is asked of the broker, and `outbox` lets other threads publish.
//! - This file connects again and again, and hands on what comes.
//! - `trouble` says why a connection has failed, and how long to wait before the next.

mod outbox;
mod settings;
mod trouble;

use std::convert::Infallible;
use std::thread;
use std::time::Instant;

use rumqttc::v5::mqttbytes::QoS;
use rumqttc::v5::mqttbytes::v5::{
    LastWill, Packet, PubAckReason, Publish, SubAck, SubscribeReasonCode,
};
use rumqttc::v5::{Client, Connection, Event, MqttOptions};

pub use self::outbox::Outbox;
pub use self::settings::Settings;
use self::trouble::{Trouble, Troubles};
use crate::inbox::Inbox;
use crate::reports::{News, OFFLINE, Reporter};

/// The most packets that wait to be sent. Nearly all would be the refusals of one burst.
const MOST_WAITING_PACKETS: usize = 4096;

pub struct Broker {
    settings: Settings,
    client: Client,
    connection: Connection,
    pub outbox: Outbox,
    troubles: Troubles,
}

/// Tries the broker and the login. It has an id of its own and no will, so that it disturbs no other.
pub fn check(settings: Settings) -> Result<(), String> {
    let options = settings.mqtt_options(&format!("{}_check", settings.topics.id()));
    let mut broker = Broker::new(settings);
    broker.try_out(options).map_err(|trouble| trouble.sentence(&broker.settings))
}

/// Only the first filter, for `set`, is needed.
fn check_subscription(reply: &SubAck) -> Result<(), Trouble> {
    match reply.return_codes.first() {
        Some(SubscribeReasonCode::Success(_)) => Ok(()),
        _ => Err(Trouble::TopicsForbidden),
    }
}

impl Broker {
    pub fn new(settings: Settings) -> Self {
        let options = settings.mqtt_options(&settings.topics.id());
        let (client, connection) = Client::new(options, MOST_WAITING_PACKETS);
        let outbox = Outbox::new(client.clone());
        Self { settings, client, connection, outbox, troubles: Troubles::default() }
    }

    pub fn serve(mut self, inbox: &Inbox, reporter: &Reporter) -> ! {
        loop {
            let pause = match self.connect(self.options_with_a_will()) {
                Ok(()) => {
                    let began = Instant::now();
                    let Err(trouble) = self.receive(inbox, reporter);
                    reporter.tell(News::Disconnected);
                    self.hand_on_the_last_messages(inbox, reporter);
                    self.troubles.lost(&trouble, began.elapsed(), &self.settings)
                }
                Err(trouble) => self.troubles.failed(&trouble, &self.settings),
            };
            thread::sleep(pause);
        }
    }

    /// Mosquitto agrees to any subscription, whatever the user's rights. Only publishing shows those.
    fn try_out(&mut self, options: MqttOptions) -> Result<(), Trouble> {
        self.connect(options)?;
        let topic = self.settings.topics.own("check");
        let _ = self.client.try_publish(topic, QoS::AtLeastOnce, false, "");
        loop {
            let packet = self.next_packet()?;
            if let Packet::SubAck(reply) = packet {
                check_subscription(&reply)?;
            } else if let Packet::PubAck(reply) = packet {
                let is_refused = reply.reason == PubAckReason::NotAuthorized;
                return if is_refused { Err(Trouble::TopicsForbidden) } else { Ok(()) };
            }
        }
    }

    /// The id is always the same. With a new one, the late will of the last connection would win.
    fn options_with_a_will(&self) -> MqttOptions {
        let topics = &self.settings.topics;
        let mut options = self.settings.mqtt_options(&topics.id());
        let is_retained = true;
        let will = LastWill::new(topics.own("status"), OFFLINE, QoS::AtMostOnce, is_retained, None);
        options.set_last_will(will);
        options
    }

    /// Logs in, and asks for the subscriptions.
    fn connect(&mut self, options: MqttOptions) -> Result<(), Trouble> {
        // Nothing of the last connection may go out on this one.
        self.connection.eventloop.clean();
        self.connection.eventloop.options = options;
        match self.next_packet() {
            Ok(Packet::ConnAck(reply)) => {
                self.outbox.set_limit(reply.properties.and_then(|given| given.max_packet_size));
                // There is room, since the waiting packets have just been dropped.
                let _ = self.client.try_subscribe_many(self.settings.filters());
                Ok(())
            }
            Ok(_) | Err(Trouble::Closed) => Err(Trouble::NoProperAnswer),
            Err(trouble) => Err(trouble),
        }
    }

    /// Hands on each message, until the connection ends.
    fn receive(&mut self, inbox: &Inbox, reporter: &Reporter) -> Result<Infallible, Trouble> {
        loop {
            let packet = self.next_packet()?;
            if let Packet::Publish(message) = packet {
                self.hand_on(message, inbox, reporter);
            } else if let Packet::SubAck(reply) = packet {
                check_subscription(&reply)?;
                self.troubles.listening(&self.settings);
                reporter.tell(News::Listening);
            }
        }
    }

    /// rumqttc reports the end of a connection before the messages that it has read together with it.
    fn hand_on_the_last_messages(&mut self, inbox: &Inbox, reporter: &Reporter) {
        while let Some(event) = self.connection.eventloop.state.events.pop_front() {
            if let Event::Incoming(Packet::Publish(message)) = event {
                self.hand_on(message, inbox, reporter);
            }
        }
    }

    fn next_packet(&mut self) -> Result<Packet, Trouble> {
        for event in self.connection.iter() {
            if let Event::Incoming(packet) = event.map_err(Trouble::of)? {
                return Ok(packet);
            }
        }
        unreachable!("the events end only with the client")
    }

    fn hand_on(&self, message: Publish, inbox: &Inbox, reporter: &Reporter) {
        let topics = &self.settings.topics;
        let is_on = |topic: Option<String>| topic.is_some_and(|topic| message.topic == topic);
        if is_on(topics.discovery()) {
            reporter.tell(News::EarlierDiscovery(message.payload.to_vec()));
        } else if is_on(topics.home_assistant_status()) {
            if message.payload == "online" {
                reporter.tell(News::HomeAssistantStarted);
            }
        } else if !message.retain {
            // Only a stored message has that flag, from a broker that sends one unasked.
            inbox.add(message);
        }
    }
}
