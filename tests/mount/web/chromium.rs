//! Headless Chromium at a phone's width. `chromium.mjs` drives it, and has the commands.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use super::{TOKEN, Web};

const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/web/chromium.mjs");

/// A command waits until its control is there. Controls are found by what a screen reader says.
pub struct Chromium {
    driver: Child,
    replies: BufReader<ChildStdout>,
}

impl Chromium {
    pub fn speaking(locale: &str) -> Self {
        let mut driver = Command::new("node")
            .args([DRIVER, locale])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("these tests need Node.js");
        let replies = BufReader::new(driver.stdout.take().unwrap());
        Self { driver, replies }
    }

    /// One that has followed the link to `web`.
    pub fn on(web: &Web) -> Self {
        let mut chromium = Self::speaking("en-GB");
        chromium.follow_link(&web.url("/"));
        chromium
    }

    #[track_caller]
    pub fn ask(&mut self, command: &Value) -> Value {
        writeln!(self.driver.stdin.as_ref().unwrap(), "{command}").unwrap();
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        assert!(!line.is_empty(), "the driver has ended; .ci/run installs what it needs");
        let reply: Value = serde_json::from_str(&line).unwrap();
        if let Some(error) = reply["error"].as_str() {
            panic!("{command}: {error}");
        }
        reply["value"].clone()
    }

    #[track_caller]
    pub fn open(&mut self, url: &str) {
        self.ask(&json!(["open", url]));
    }

    /// Opens `url` with the token, and waits until the page knows the display's state.
    #[track_caller]
    pub fn follow_link(&mut self, url: &str) {
        self.open(&format!("{url}#{TOKEN}"));
        self.see("#brightness-percent", "%");
    }

    #[track_caller]
    pub fn click(&mut self, role: &str, name: &str) {
        self.ask(&json!(["click", role, name]));
    }

    #[track_caller]
    pub fn click_text(&mut self, text: &str) {
        self.ask(&json!(["clickText", text]));
    }

    /// Clicks a form's button, and waits for the outcome.
    #[track_caller]
    pub fn submit(&mut self, button: &str) {
        self.click("button", button);
        self.see_no("[aria-busy]");
    }

    /// Writes a message, and sends it with this `button`.
    #[track_caller]
    pub fn send(&mut self, message: &str, button: &str) {
        self.fill("Your message", message);
        self.submit(button);
    }

    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) {
        self.ask(&json!(["fill", label, text]));
    }

    #[track_caller]
    pub fn select(&mut self, label: &str, option: &str) {
        self.ask(&json!(["select", label, option]));
    }

    #[track_caller]
    pub fn upload(&mut self, label: &str, file: &Path) {
        self.ask(&json!(["upload", label, file]));
    }

    /// Presses Tab until this control has the focus.
    #[track_caller]
    pub fn tab_to(&mut self, role: &str, name: &str) {
        self.ask(&json!(["tabTo", role, name]));
    }

    /// Presses each of these `keys`, which are split by spaces.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            self.ask(&json!(["press", key]));
        }
    }

    pub fn type_text(&mut self, text: &str) {
        self.ask(&json!(["type", text]));
    }

    /// Waits until a visible element that matches `selector` has `text`.
    #[track_caller]
    pub fn see(&mut self, selector: &str, text: &str) {
        self.ask(&json!(["see", selector, text]));
    }

    /// Waits until no visible element matches `selector`.
    #[track_caller]
    pub fn see_no(&mut self, selector: &str) {
        self.ask(&json!(["seeNo", selector]));
    }

    #[track_caller]
    pub fn evaluate(&mut self, expression: &str) -> Value {
        self.ask(&json!(["evaluate", expression]))
    }

    /// The controls that a screen reader finds now, each as `role: name`.
    pub fn controls(&mut self) -> Vec<String> {
        serde_json::from_value(self.ask(&json!(["controls"]))).unwrap()
    }

    /// Whether the drawing of a panel is lit at `points`, given as fractions of its width and height.
    pub fn lit_at(&mut self, panel: usize, points: &[[f64; 2]]) -> Vec<bool> {
        serde_json::from_value(self.ask(&json!(["litAt", panel, points]))).unwrap()
    }
}

impl Drop for Chromium {
    /// Every test fails on an exception, a dialog or a breach of the content security policy.
    fn drop(&mut self) {
        let faults =
            if std::thread::panicking() { json!([]) } else { self.ask(&json!(["faults"])) };
        // Waiting closes the driver's input first, which ends it.
        let _ = self.driver.wait();
        assert_eq!(faults, json!([]));
    }
}
