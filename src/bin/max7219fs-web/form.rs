//! The fields of a form, a multipart form or a JSON object, and the order in which they are written.

use axum::body::Bytes;
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header;
use futures_util::{StreamExt, stream};
use percent_encoding::percent_decode;

use crate::body::{LargeUploads, MAX_FORM_BYTES, Receiver, Value, chunks_of};
use crate::failure::Failure;

/// A form that is not multipart is held whole while it is read. Pictures go in multipart ones.
const MAX_PLAIN_FORM_BYTES: usize = 1 << 20;

/// This is more than any directory has files.
const MAX_FIELDS: usize = 64;

pub struct Field {
    pub name: String,
    pub value: Value,
}

pub struct Form {
    /// In the order in which they are to be written.
    pub fields: Vec<Field>,
    /// A large form keeps its turn through this.
    _receiver: Receiver,
}

/// When a field is written. All that says how content looks comes before the content, and all
/// that brings it to the front comes after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    SettingOrControl,
    Icon,
    Progress,
    Content,
    Priority,
    Queue,
    Page,
}

impl Rank {
    fn of(field: &Field) -> Self {
        match field.name.as_str() {
            "icon" => Self::Icon,
            "progress" => Self::Progress,
            "text" | "number" | "clock" | "timer" | "image" | "matrix.pbm" | "bar" => Self::Content,
            "priority" => Self::Priority,
            "queue" => Self::Queue,
            "page" => Self::Page,
            _ => Self::SettingOrControl,
        }
    }
}

impl Form {
    pub async fn receive(request: Request, large_uploads: &LargeUploads) -> Result<Self, Failure> {
        let content_type =
            request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let content_type = content_type.unwrap_or_default().to_ascii_lowercase();
        let is_multipart = content_type.starts_with("multipart/");
        let most_bytes = if is_multipart { MAX_FORM_BYTES } else { MAX_PLAIN_FORM_BYTES };
        let mut receiver = Receiver::new(large_uploads, request.headers(), most_bytes)?;
        let mut fields = if is_multipart {
            multipart_fields(request, &mut receiver).await?
        } else {
            plain_fields(request, content_type.contains("json"), &mut receiver).await?
        };

        fields.sort_by_key(Rank::of);
        let mut contents = fields.iter().filter(|field| Rank::of(field) == Rank::Content);
        if let (Some(first), Some(second)) = (contents.next(), contents.next()) {
            return Err(two_contents(&first.name, &second.name));
        }
        Ok(Self { fields, _receiver: receiver })
    }
}

fn two_contents(first: &str, second: &str) -> Failure {
    Failure::bad_request(if first == second {
        format!("{first} is given twice; send one")
    } else {
        format!("{first} cannot go with {second}, since each replaces the other; send one")
    })
}

async fn multipart_fields(
    request: Request,
    receiver: &mut Receiver,
) -> Result<Vec<Field>, Failure> {
    let broken = |error: MultipartError| Failure::new(error.status(), error.body_text());
    let mut form = Multipart::from_request(request, &())
        .await
        .map_err(|rejection| Failure::bad_request(rejection.body_text()))?;
    let mut fields = Vec::new();
    let mut count = 0;
    while let Some(field) = receiver.wait_for(form.next_field()).await?.map_err(broken)? {
        count += 1;
        check_count(count)?;
        let name = field.name().unwrap_or_default().to_owned();
        let is_a_nameless_file = field.file_name() == Some("");
        let value = receiver.value(&name, field.map(|chunk| chunk.map_err(broken))).await?;
        // That is what a browser sends for a file that has not been chosen.
        if is_a_nameless_file && value.is_empty() {
            continue;
        }
        fields.push(Field { value: value.finish(&name)?, name });
    }
    Ok(fields)
}

/// A field as it stands in a form that is not multipart.
struct PlainField {
    name: String,
    bytes: Vec<u8>,
}

async fn plain_fields(
    request: Request,
    is_declared_json: bool,
    receiver: &mut Receiver,
) -> Result<Vec<Field>, Failure> {
    let body = receiver.whole(chunks_of(request.into_body()), MAX_PLAIN_FORM_BYTES).await?;
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body).trim_ascii_start();
    // `curl -d` declares any body to be a URL-encoded form.
    let is_json = is_declared_json || body.starts_with(b"{");
    let plain = if body.is_empty() {
        Vec::new()
    } else if is_json {
        parse_json(body)?
    } else {
        parse_url_encoded(body)?
    };
    let mut fields = Vec::new();
    for PlainField { name, bytes } in plain {
        let value = receiver.value(&name, stream::iter([Ok(Bytes::from(bytes))])).await?;
        fields.push(Field { value: value.finish(&name)?, name });
    }
    Ok(fields)
}

fn parse_json(body: &[u8]) -> Result<Vec<PlainField>, Failure> {
    use serde_json::Value as Json;
    let object: serde_json::Map<String, Json> = serde_json::from_slice(body)
        .map_err(|error| Failure::bad_request(format!("the body is no JSON object: {error}")))?;
    check_count(object.len())?;
    let mut fields = Vec::new();
    for (name, value) in object {
        let text = match value {
            Json::Null => String::new(),
            Json::String(text) => text,
            Json::Bool(_) | Json::Number(_) => value.to_string(),
            Json::Array(_) | Json::Object(_) => {
                let sentence = format!("{name:?} must be a string, a number, true, false or null");
                return Err(Failure::bad_request(sentence));
            }
        };
        fields.push(PlainField { name, bytes: text.into_bytes() });
    }
    Ok(fields)
}

fn parse_url_encoded(body: &[u8]) -> Result<Vec<PlainField>, Failure> {
    let mut fields = Vec::new();
    for pair in body.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
        check_count(fields.len() + 1)?;
        let mut parts = pair.splitn(2, |&byte| byte == b'=');
        let name = url_decode(parts.next().unwrap_or_default());
        let bytes = url_decode(parts.next().unwrap_or_default());
        fields.push(PlainField { name: String::from_utf8_lossy(&name).into_owned(), bytes });
    }
    Ok(fields)
}

/// A `%` without two hex digits stays as it is, since `curl -d clock=%H:%M` encodes nothing.
fn url_decode(encoded: &[u8]) -> Vec<u8> {
    let spaced: Vec<u8> =
        encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    percent_decode(&spaced).collect()
}

fn check_count(fields: usize) -> Result<(), Failure> {
    if fields > MAX_FIELDS {
        return Err(Failure::too_large(format!("the limit is {MAX_FIELDS} fields")));
    }
    Ok(())
}
