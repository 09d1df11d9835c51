//! What a message under `set` does to the files.

use max7219fs::client::{
    Error, Field, FilePath, Form, Found, Mount, PlainField, Value, parse_json,
};
use rustix::io::Errno;

pub const MOST_PAYLOAD_BYTES: usize = 1 << 20;

/// The page of Home Assistant's alerts.
pub const ALERT_PAGE: &str = "mqtt-alert";

/// The one topic under `set` that is no file. It changes two directories, which no form can.
pub const DISMISS: &str = "dismiss";

/// Carries out a message whose topic has these `levels` after `set`.
pub fn carry_out(mount: &Mount, levels: &[&str], payload: &[u8]) -> Result<(), Error> {
    if payload.len() > MOST_PAYLOAD_BYTES {
        return Err(Error::past_limit(MOST_PAYLOAD_BYTES));
    }
    if levels == [DISMISS] {
        return dismiss(mount);
    }
    let path = FilePath::of(levels)?;
    match mount.find(&path)? {
        Found::File => write(mount, &path, payload),
        Found::Nothing if !path.may_be_a_page() => Err(missing(mount, &path)),
        // The page is gone already, as the sender wants it.
        Found::Nothing if payload.is_empty() => Ok(()),
        Found::Directory if payload.is_empty() => mount.remove_page(&path),
        Found::Directory | Found::Nothing => mount.write_form(&path, &form_of(payload)?),
    }
}

fn missing(mount: &Mount, path: &FilePath) -> Error {
    let mut error = Error::of_errno(Errno::NOENT, &path.text());
    let page = path.parent();
    if page.may_be_a_page() && mount.find(&page).is_ok_and(|found| found == Found::Nothing) {
        error.sentence += &format!("; a JSON object in set/{} makes the page", page.text());
    }
    error
}

fn write(mount: &Mount, path: &FilePath, bytes: &[u8]) -> Result<(), Error> {
    mount.write(path, &value_of(bytes, path.name())?.finish(path.name())?)
}

fn value_of(bytes: &[u8], file: &str) -> Result<Value, Error> {
    let mut value = Value::default();
    value.add(bytes, file)?;
    Ok(value)
}

fn form_of(payload: &[u8]) -> Result<Form, Error> {
    let json = payload.strip_prefix("\u{feff}".as_bytes()).unwrap_or(payload);
    let mut fields = Vec::new();
    for PlainField { name, bytes } in parse_json(json)? {
        fields.push(Field { value: value_of(&bytes, &name)?, name });
    }
    Form::new(fields)
}

/// The queue is emptied first, or its line would show for a moment. The page keeps its settings.
fn dismiss(mount: &Mount) -> Result<(), Error> {
    const FORM_FEED: &[u8] = b"\x0C";
    let emptied = write(mount, &FilePath::of(["queue"])?, FORM_FEED);
    let alert = FilePath::of(["pages", ALERT_PAGE, "text"])?;
    if mount.find(&alert)? == Found::File {
        write(mount, &alert, b"")?;
    }
    emptied
}
