//! The requests under `/files`.

use std::sync::Arc;

use axum::body::HttpBody;
use axum::extract::{Request, State};
use axum::http::{StatusCode, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use max7219fs::client::{Error, FilePath, Found, MAX_VALUE_BYTES};
use percent_encoding::percent_decode_str;
use rustix::io::Errno;

use crate::body::{Receiver, chunks_of};
use crate::display::{Display, on_mount};
use crate::failure::Failure;
use crate::form;

type Reply = Result<Response, Failure>;

/// Reads a file, or lists a directory.
pub async fn get(State(display): State<Arc<Display>>, uri: Uri) -> Reply {
    let path = path_of(&uri)?;
    let reply = on_mount(&display.mountpoint, move |mount| {
        if mount.find(&path)? == Found::Directory {
            let names = serde_json::Value::from(mount.list(&path)?);
            Ok(([(header::CONTENT_TYPE, "application/json")], format!("{names}\n")).into_response())
        } else {
            let bytes = mount.read(&path.text())?;
            Ok(([(header::CONTENT_TYPE, "text/plain; charset=utf-8")], bytes).into_response())
        }
    });
    Ok(reply.await?)
}

/// Writes the body to a file.
pub async fn put(State(display): State<Arc<Display>>, request: Request) -> Reply {
    let path = path_of(request.uri())?;
    let mut receiver = Receiver::new(&display.large_uploads, request.headers(), MAX_VALUE_BYTES)?;
    let value = if form::is_multipart(&request) {
        form::only_part(request, path.name(), &mut receiver).await?
    } else {
        receiver.value(path.name(), chunks_of(request.into_body())).await?
    };
    let value = value.finish(path.name())?;
    let change = display.change(path.parent(), move |mount| {
        let outcome = mount.write(&path, &value);
        // The turn of a large upload ends only when its memory is free, even if its client has gone.
        drop((value, receiver));
        outcome
    });
    done(change.await)
}

/// Writes the body to a file, or the fields of a form to the files of a directory.
pub async fn post(State(display): State<Arc<Display>>, request: Request) -> Reply {
    let path = path_of(request.uri())?;
    let looked_up = path.clone();
    let found = on_mount(&display.mountpoint, move |mount| mount.find(&looked_up)).await?;
    if found == Found::File {
        return put(State(display), request).await;
    }
    if found == Found::Nothing && !path.may_be_a_page() {
        return Err(Error::of_errno(Errno::NOENT, &path.text()).into());
    }
    let (form, receiver) = form::receive(request, &display.large_uploads).await?;
    let change = display.change(path.clone(), move |mount| {
        let outcome = mount.write_form(&path, &form);
        drop((form, receiver));
        outcome
    });
    done(change.await)
}

/// Removes a page.
pub async fn delete(State(display): State<Arc<Display>>, uri: Uri) -> Reply {
    let path = path_of(&uri)?;
    done(display.change(path.clone(), move |mount| mount.remove_page(&path)).await)
}

/// Refuses a request that has its value in the query, since it would clear the file or do nothing.
/// Any other query is ignored, as is one beside a body.
pub async fn check_query(
    State(display): State<Arc<Display>>,
    request: Request,
    next: Next,
) -> Reply {
    let Some(query) = request.uri().query().filter(|_| request.body().is_end_stream()) else {
        return Ok(next.run(request).await);
    };
    let keys: Vec<String> =
        query.split('&').filter_map(|pair| Some(pair.split_once('=')?.0.to_owned())).collect();
    let files = on_mount(&display.mountpoint, |mount| mount.list(&FilePath::default())).await?;
    // Only a page has the file `when`.
    let is_for_a_value =
        |key: &&String| matches!(key.as_str(), "value" | "message" | "when") || files.contains(key);
    match keys.iter().find(is_for_a_value) {
        Some(key) => Err(Failure::bad_request(format!(
            "?{key}= writes nothing; send the value as the body, as in curl -d Hello …/files/text, \
             or a form, as in curl -d text=Hello …/files/pages/NAME"
        ))),
        None => Ok(next.run(request).await),
    }
}

fn path_of(uri: &Uri) -> Result<FilePath, Error> {
    let segments = uri.path().strip_prefix("/files").unwrap_or_default().split('/');
    let segments = segments.filter(|segment| !segment.is_empty());
    FilePath::of(segments.map(|segment| percent_decode_str(segment).decode_utf8_lossy()))
}

fn done(outcome: Result<(), Error>) -> Reply {
    outcome?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
