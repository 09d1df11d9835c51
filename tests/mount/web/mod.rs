//! `max7219fs-web`, on loopback and in front of a real mount.

mod browser;
mod browser_list;
mod browser_time;
mod chromium;
mod connections;
mod events;
mod guards;
mod limits;
mod manual;
mod requests;
mod shown;
mod starting;
pub mod together;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::support::*;

pub const WEB_BINARY: &str = env!("CARGO_BIN_EXE_max7219fs-web");

pub const TOKEN: &str = "a-token-for-the-tests";

/// A server of a test's own.
pub struct Web {
    job: Job,
    /// Holds `token` and `log`.
    pub scratch: TempDir,
    /// Such as `127.0.0.1:40000`.
    pub address: String,
}

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    pub body: String,
}

impl Web {
    pub fn serving(daemon: &Daemon) -> Self {
        Self::at(&daemon.scratch.path().join("mnt"))
    }

    pub fn at(mountpoint: &Path) -> Self {
        let scratch = TempDir::new().unwrap();
        fs::write(scratch.path().join("token"), TOKEN).unwrap();
        Self::start_in(scratch, mountpoint)
    }

    /// With the file `token` of `scratch`, if that has one.
    pub fn start_in(scratch: TempDir, mountpoint: &Path) -> Self {
        Self::start_with(&[], scratch, mountpoint)
    }

    /// The same, with these environment `variables`.
    pub fn start_with(variables: &[(&str, &str)], scratch: TempDir, mountpoint: &Path) -> Self {
        let log = scratch.path().join("log");
        let mut job = Job::start(
            Command::new(WEB_BINARY)
                .args(["--listen", "127.0.0.1:0", "--token-file", "token"])
                .arg(mountpoint)
                .envs(variables.iter().copied())
                .current_dir(&scratch)
                .stdout(Stdio::null())
                .stderr(File::create(&log).unwrap()),
        );
        let read_log = || fs::read_to_string(&log).unwrap();
        wait_for("the server", || {
            assert!(!job.has_ended(), "{}", read_log());
            read_log().ends_with('\n')
        });
        let address = read_log().split_whitespace().last().unwrap().to_owned();
        Self { job, scratch, address }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    /// Runs curl with the token and these `args`, which a shell reads in the server's directory.
    pub fn curl(&self, args: &str, path: &str) -> Reply {
        self.curl_without_token(&format!("-H 'Authorization: Bearer {TOKEN}' {args}"), path)
    }

    pub fn curl_without_token(&self, args: &str, path: &str) -> Reply {
        let script =
            format!("curl -sS --noproxy '*' --path-as-is -w '%{{http_code}}' {args} \"$0\"");
        let mut bash = Command::new("bash");
        let mut body =
            stdout(&output(bash.args(["-c", &script, &self.url(path)]).current_dir(&self.scratch)));
        let status = body.split_off(body.len() - 3).parse().unwrap();
        Reply { status, body }
    }

    /// A connection on which the head of a request has been sent, with the token and these `headers`.
    pub fn begin(&self, method_and_path: &str, headers: &str) -> BufReader<TcpStream> {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        let head = format!(
            "{method_and_path} HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer {TOKEN}\r\n{headers}\r\n"
        );
        stream.write_all(head.as_bytes()).unwrap();
        BufReader::new(stream)
    }
}

/// The status of the reply that comes next on `connection`.
pub fn status_of(connection: &mut BufReader<TcpStream>) -> u16 {
    let mut line = String::new();
    connection.read_line(&mut line).unwrap();
    line.split(' ').nth(1).unwrap_or_else(|| panic!("{line:?} is no reply")).parse().unwrap()
}
