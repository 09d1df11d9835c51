//! The names that the broker and Home Assistant know this display by.

#[derive(Clone)]
pub struct Topics {
    /// The NAME of the options.
    pub name: String,
    /// `None` if discovery is off.
    pub discovery_prefix: Option<String>,
}

impl Topics {
    /// That of the client, and of the device in Home Assistant.
    pub fn id(&self) -> String {
        format!("max7219fs_{}", self.name)
    }

    /// One of the display's own topics, such as `status` or `set/text`.
    pub fn own(&self, rest: &str) -> String {
        format!("max7219fs/{}/{rest}", self.name)
    }

    /// Where the device is described.
    pub fn discovery(&self) -> Option<String> {
        Some(format!("{}/device/{}/config", self.discovery_prefix.as_ref()?, self.id()))
    }

    /// Where Home Assistant says that it has started.
    pub fn home_assistant_status(&self) -> Option<String> {
        Some(format!("{}/status", self.discovery_prefix.as_ref()?))
    }

    /// The levels after `set`, if `topic` is that or below it.
    pub fn levels_after_set<'a>(&self, topic: &'a str) -> Option<Vec<&'a str>> {
        let rest = topic.strip_prefix(&self.own("set"))?;
        if rest.is_empty() {
            return Some(Vec::new());
        }
        Some(rest.strip_prefix('/')?.split('/').collect())
    }
}
