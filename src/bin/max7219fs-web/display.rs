//! The display as all requests share it. Work on its files is done on another thread, so that no
//! other request waits for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use max7219fs::client::{Error, FilePath, Mount};
use tokio::time::{Instant, timeout, timeout_at};

use crate::body::LargeUploads;
use crate::turns::Turns;

/// How long the daemon may take. A form can have two pictures, and each may take it 20 s.
const DAEMON_TIME: Duration = Duration::from_secs(45);

pub struct Display {
    pub mountpoint: PathBuf,
    pub large_uploads: LargeUploads,
    turns: Turns,
}

impl Display {
    pub fn at(mountpoint: PathBuf) -> Arc<Self> {
        Arc::new(Self {
            mountpoint,
            large_uploads: LargeUploads::default(),
            turns: Turns::default(),
        })
    }

    /// Does `work` once it is this request's turn to change `directory`.
    pub async fn change(
        &self,
        directory: FilePath,
        work: impl FnOnce(&Mount) -> Result<(), Error> + Send + 'static,
    ) -> Result<(), Error> {
        let Ok(turn) = timeout(DAEMON_TIME, self.turns.wait_for(&directory)).await else {
            return Err(Error::late());
        };
        on_mount(&self.mountpoint, move |mount| {
            let outcome = work(mount);
            drop(turn);
            outcome
        })
        .await
    }
}

pub async fn on_mount<T: Send + 'static>(
    mountpoint: &Path,
    work: impl FnOnce(&Mount) -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let mountpoint = mountpoint.to_owned();
    let deadline = Instant::now() + DAEMON_TIME;
    let task = tokio::task::spawn_blocking(move || {
        let mut mount = Mount::open(&mountpoint)?;
        mount.change_nothing_after(deadline.into_std());
        work(&mount)
    });
    let handle = task.abort_handle();
    if let Ok(Ok(outcome)) = timeout_at(deadline, task).await {
        return outcome;
    }
    // Work that is still waiting for a thread is dropped, and its memory with it.
    handle.abort();
    Err(Error::late())
}
