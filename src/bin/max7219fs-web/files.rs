//! The requests under `/files`.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use rustix::io::Errno;
use tokio::time::{Instant, timeout, timeout_at};

use crate::body::{MAX_VALUE_BYTES, Receiver, chunks_of};
use crate::failure::Failure;
use crate::form::{Field, Form};
use crate::mount::{FilePath, Found, Mount};
use crate::routes::Shared;

/// How long the daemon may take. A form can have two pictures, and each may take it 20 s.
const DAEMON_TIME: Duration = Duration::from_secs(45);

type Reply = Result<Response, Failure>;

/// Reads a file, or lists a directory.
pub async fn get(State(shared): State<Arc<Shared>>, uri: Uri) -> Reply {
    let path = path_of(&uri)?;
    on_mount(&shared, move |mount| {
        if mount.find(&path)? == Found::Directory {
            let names = serde_json::Value::from(mount.list(&path)?);
            Ok(([(header::CONTENT_TYPE, "application/json")], format!("{names}\n")).into_response())
        } else {
            let bytes = mount.read(&path.text())?;
            Ok(([(header::CONTENT_TYPE, "text/plain; charset=utf-8")], bytes).into_response())
        }
    })
    .await
}

/// Writes the body to a file.
pub async fn put(State(shared): State<Arc<Shared>>, request: Request) -> Reply {
    let path = path_of(request.uri())?;
    let mut receiver = Receiver::new(&shared.large_uploads, request.headers(), MAX_VALUE_BYTES)?;
    let value = receiver.value(path.name(), chunks_of(request.into_body())).await?;
    let value = value.finish(path.name())?;
    change(&shared, path.parent(), move |mount| {
        let outcome = mount.write(&path, &value);
        // The turn of a large upload ends only when its memory is free, even if its client has gone.
        drop(value);
        drop(receiver);
        outcome
    })
    .await
}

/// Writes the body to a file, or the fields of a form to the files of a directory.
pub async fn post(State(shared): State<Arc<Shared>>, request: Request) -> Reply {
    let path = path_of(request.uri())?;
    let looked_up = path.clone();
    let found = on_mount(&shared, move |mount| mount.find(&looked_up)).await?;
    if found == Found::File {
        return put(State(shared), request).await;
    }
    if found == Found::Nothing && !path.may_be_a_page() {
        return Err(Failure::of_errno(Errno::NOENT, &path.text()));
    }
    let form = Form::receive(request, &shared.large_uploads).await?;
    change(&shared, path.clone(), move |mount| write_form(mount, &path, form)).await
}

/// Removes a page.
pub async fn delete(State(shared): State<Arc<Shared>>, uri: Uri) -> Reply {
    let path = path_of(&uri)?;
    change(&shared, path.clone(), move |mount| mount.remove_page(&path)).await
}

fn path_of(uri: &Uri) -> Result<FilePath, Failure> {
    FilePath::from_url(uri.path().strip_prefix("/files").unwrap_or_default())
}

/// Does `work` once it is this request's turn to change `directory`.
async fn change(
    shared: &Arc<Shared>,
    directory: FilePath,
    work: impl FnOnce(&Mount) -> Result<(), Failure> + Send + 'static,
) -> Reply {
    let Ok(turn) = timeout(DAEMON_TIME, shared.turns.wait_for(&directory)).await else {
        return Err(Failure::late());
    };
    on_mount(shared, move |mount| {
        let outcome = work(mount);
        drop(turn);
        outcome
    })
    .await?;
    Ok(StatusCode::NO_CONTENT.into_response())
}

/// Does `work` on another thread, so that no other request waits for it.
pub async fn on_mount<T: Send + 'static>(
    shared: &Arc<Shared>,
    work: impl FnOnce(&Mount) -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    let shared = shared.clone();
    let deadline = Instant::now() + DAEMON_TIME;
    let task = tokio::task::spawn_blocking(move || {
        let mut mount = Mount::open(&shared.mountpoint)?;
        mount.change_nothing_after(deadline.into_std());
        work(&mount)
    });
    let handle = task.abort_handle();
    if let Ok(Ok(outcome)) = timeout_at(deadline, task).await {
        return outcome;
    }
    // Work that is still waiting for a thread is dropped, and its memory with it.
    handle.abort();
    Err(Failure::late())
}

/// Makes `directory` if it is a missing page. If a field is refused, such a page is removed again.
fn write_form(mount: &Mount, directory: &FilePath, form: Form) -> Result<(), Failure> {
    let is_new = mount.find(directory)? == Found::Nothing && mount.make_page(directory)?;
    let outcome = write_fields(mount, directory, &form.fields);
    if is_new && outcome.as_ref().is_err_and(|failure| !failure.is_kept) {
        // The client hears of the first failure, which matters more.
        let _ = mount.remove_page(directory);
    }
    outcome
}

fn write_fields(mount: &Mount, directory: &FilePath, fields: &[Field]) -> Result<(), Failure> {
    // Every name is checked before anything is written.
    let mut paths = Vec::new();
    for field in fields {
        paths.push(writable_file(mount, directory, &field.name)?);
    }
    let mut outcome = Ok(());
    for (path, field) in paths.iter().zip(fields) {
        match mount.write(path, &field.value) {
            Ok(()) => {}
            Err(failure) if failure.is_kept => outcome = Err(failure),
            Err(failure) => return Err(failure),
        }
    }
    outcome
}

/// The path of the file `name` in `directory`, if there is one and it may be written.
fn writable_file(mount: &Mount, directory: &FilePath, name: &str) -> Result<FilePath, Failure> {
    // No file has a longer name, and the sentence need not repeat a whole body.
    let name: String = name.chars().take(40).collect();
    if let Some(path) = directory.child(&name) {
        if mount.find(&path)? == Found::File {
            mount.open_for_writing(&path)?;
            return Ok(path);
        }
    }
    Err(Failure::bad_request(format!("there is no file {name:?}; help lists those that there are")))
}
