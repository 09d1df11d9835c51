//! Receives a form: URL-encoded, multipart or a JSON object.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::{Body, Bytes};
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header;
use futures_util::{StreamExt, stream};
use max7219fs::client::{Field, Form, PlainField, Value, check_field_count, parse_json};
use percent_encoding::percent_decode;

use crate::body::{LargeUploads, MAX_FORM_BYTES, Receiver, chunks_of};
use crate::failure::Failure;

/// A form that is not multipart is held whole while it is read. Pictures go in multipart ones.
const MAX_PLAIN_FORM_BYTES: usize = 1 << 20;

/// The multipart parser holds all that it has got while it looks for a boundary, or for the end of a
/// part's headers. It gets no more than this between two things that it finds.
const MAX_UNPARSED_BYTES: usize = 64 << 10;

fn content_type(request: &Request) -> String {
    let value = request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    value.unwrap_or_default().to_ascii_lowercase()
}

pub fn is_multipart(request: &Request) -> bool {
    content_type(request).starts_with("multipart/")
}

/// A large form keeps its turn for as long as its receiver lasts.
pub async fn receive(
    request: Request,
    uploads: &LargeUploads,
) -> Result<(Form, Receiver), Failure> {
    let is_multipart = is_multipart(&request);
    let most_bytes = if is_multipart { MAX_FORM_BYTES } else { MAX_PLAIN_FORM_BYTES };
    let mut receiver = Receiver::new(uploads, request.headers(), most_bytes)?;
    let fields = if is_multipart {
        multipart_fields(request, None, &mut receiver).await?
    } else {
        let is_declared_json = content_type(&request).contains("json");
        plain_fields(request, is_declared_json, &mut receiver).await?
    };
    Ok((Form::new(fields)?, receiver))
}

/// The one part of a multipart body, as a value for `file`. The part's own name does not matter.
pub async fn only_part(
    request: Request,
    file: &str,
    receiver: &mut Receiver,
) -> Result<Value, Failure> {
    match <[Field; 1]>::try_from(multipart_fields(request, Some(file), receiver).await?) {
        Ok([only]) => Ok(only.value),
        Err(_) => Err(Failure::bad_request("a file takes one part; send a form to its directory")),
    }
}

/// Each is for the `file`, or else for the one that it names.
async fn multipart_fields(
    request: Request,
    file: Option<&str>,
    receiver: &mut Receiver,
) -> Result<Vec<Field>, Failure> {
    let unparsed = Arc::new(AtomicUsize::new(0));
    let broken = |error: MultipartError| {
        if unparsed.load(Ordering::Relaxed) > MAX_UNPARSED_BYTES {
            return Failure::bad_request("the body has no part that begins with its boundary");
        }
        Failure::new(error.status(), error.body_text())
    };
    let request = request.map(|body| counted(body, unparsed.clone()));
    let mut form = Multipart::from_request(request, &())
        .await
        .map_err(|rejection| Failure::bad_request(rejection.body_text()))?;
    let mut fields = Vec::new();
    let mut count = 0;
    while let Some(field) = receiver.wait_for(form.next_field()).await?.map_err(broken)? {
        count += 1;
        check_field_count(count)?;
        let name = file.or(field.name()).unwrap_or_default().to_owned();
        let is_a_nameless_file = field.file_name() == Some("");
        let chunks = field.map(|chunk| {
            let chunk = chunk.map_err(broken)?;
            unparsed.store(0, Ordering::Relaxed);
            Ok(chunk)
        });
        let value = receiver.value(&name, chunks).await?;
        // That is what a browser sends for a file that has not been chosen.
        if is_a_nameless_file && value.is_empty() {
            continue;
        }
        fields.push(Field { name, value });
    }
    Ok(fields)
}

/// `body`, which adds its bytes to `unparsed`, and fails when those are too many.
fn counted(body: Body, unparsed: Arc<AtomicUsize>) -> Body {
    Body::from_stream(body.into_data_stream().map(move |chunk| {
        let chunk = chunk?;
        if unparsed.fetch_add(chunk.len(), Ordering::Relaxed) > MAX_UNPARSED_BYTES {
            return Err(axum::Error::new("no boundary"));
        }
        Ok(chunk)
    }))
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
        fields.push(Field { name, value });
    }
    Ok(fields)
}

fn parse_url_encoded(body: &[u8]) -> Result<Vec<PlainField>, Failure> {
    let mut fields = Vec::new();
    for pair in body.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
        check_field_count(fields.len() + 1)?;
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
