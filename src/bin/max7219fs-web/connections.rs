//! Accepts connections, and bounds their number and how long an idle or slow one may stay.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use axum::Router;
use axum::http::header;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustix::io::Errno;
use rustix::net::{AddressFamily, SocketFlags, SocketType, sockopt};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use crate::stream::WatchedStream;
use crate::visit::{Phase, Visit};

/// Further clients wait in the kernel's backlog until one of these has gone, or can be sent away.
const MAX_CONNECTIONS: usize = 128;

/// How long a connection may be idle. A request that meets its end is lost, so this has to be much
/// longer than the 15 s for which Home Assistant uses one again.
const IDLE_TIME: Duration = Duration::from_secs(120);

/// How long a client may take none of what is sent to it, because it does not read or has vanished.
const STALL_TIME_MS: u32 = 60_000;

/// What is buffered for a connection, here and in the kernel. It is small, so that a slow watcher
/// skips frames instead of falling behind.
const BUFFER_BYTES: usize = 16 * 1024;

/// After the last reply, what a client still sends is read and dropped. That ends after the first
/// of these times, or when the client pauses for the second.
const LINGER_TIME: Duration = Duration::from_secs(30);
const LINGER_PAUSE: Duration = Duration::from_secs(1);

/// How many clients may wait to be accepted.
const BACKLOG: i32 = 128;

/// Listens on `address`. `[::]` means every address of the machine: it includes IPv4 whatever the
/// system's default is, and is IPv4 alone on a kernel without IPv6.
pub fn listen(address: SocketAddr) -> io::Result<std::net::TcpListener> {
    if address.ip() != Ipv6Addr::UNSPECIFIED {
        return std::net::TcpListener::bind(address);
    }
    let made = rustix::net::socket_with(
        AddressFamily::INET6,
        SocketType::STREAM,
        SocketFlags::CLOEXEC,
        None,
    );
    if matches!(made, Err(Errno::AFNOSUPPORT)) {
        return std::net::TcpListener::bind((Ipv4Addr::UNSPECIFIED, address.port()));
    }
    let socket = made?;
    sockopt::set_ipv6_v6only(&socket, false)?;
    // Without this, connections that have just ended would make a restart fail.
    sockopt::set_socket_reuseaddr(&socket, true)?;
    rustix::net::bind(&socket, &address)?;
    rustix::net::listen(&socket, BACKLOG)?;
    Ok(socket.into())
}

/// Serves `router` to every client of `listener`. It returns only if it cannot begin.
pub async fn accept_all(listener: std::net::TcpListener, router: Router) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = TcpListener::from_std(listener)?;
    let mut clients: Vec<Client> = Vec::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Most likely the machine is out of descriptors or memory, which may pass.
            sleep(Duration::from_millis(100)).await;
            continue;
        };
        make_room(&mut clients).await;
        let visit = Visit::new();
        let task = tokio::spawn(serve(stream, visit.clone(), router.clone()));
        clients.push(Client { visit, task });
    }
}

struct Client {
    visit: Visit,
    task: JoinHandle<()>,
}

/// Waits until one more can be served. `clients` are in the order in which they came.
async fn make_room(clients: &mut Vec<Client>) {
    loop {
        clients.retain(|client| !client.task.is_finished());
        if clients.len() < MAX_CONNECTIONS {
            return;
        }
        let stranger = clients.iter().position(|client| client.visit.is_a_stranger());
        let idler = || clients.iter().position(|client| client.visit.is_long_idle());
        match stranger.or_else(idler) {
            Some(index) => clients.remove(index).task.abort(),
            None => sleep(Duration::from_millis(10)).await,
        }
    }
}

async fn serve(mut stream: TcpStream, visit: Visit, router: Router) {
    // A connection works without these too.
    let _ = stream.set_nodelay(true);
    let _ = sockopt::set_socket_send_buffer_size(&stream, BUFFER_BYTES);
    let _ = sockopt::set_tcp_user_timeout(&stream, STALL_TIME_MS);

    let watched = WatchedStream::new(&mut stream, visit.clone());
    let router = TowerToHyperService::new(router);
    let service = service_fn(|mut request| {
        let visit = visit.clone();
        visit.enter(Phase::Serving);
        request.extensions_mut().insert(visit.clone());
        let reply = router.call(request);
        async move {
            let reply = reply.await?;
            let kind = reply.headers().get(header::CONTENT_TYPE);
            let is_endless = kind.is_some_and(|kind| kind == "text/event-stream");
            visit.enter(if is_endless { Phase::Watching } else { Phase::Idle });
            Ok::<_, Infallible>(reply)
        }
    });

    // An error here is the client's own, and there is nobody else to tell.
    let _ = http1::Builder::new()
        .timer(TokioTimer::new())
        // To hyper, the wait for a request is a part of reading its head.
        .header_read_timeout(IDLE_TIME)
        // `nc` and others shut their sending side after the request.
        .half_close(true)
        .max_buf_size(BUFFER_BYTES)
        .serve_connection(TokioIo::new(watched), service)
        .await;

    // Closing with unread bytes would reset the connection. A client whose upload has been refused
    // halfway would then lose the reply that says why.
    let _ = stream.shutdown().await;
    let _ = timeout(LINGER_TIME, drain(&mut stream)).await;
}

async fn drain(stream: &mut TcpStream) {
    let mut buffer = vec![0; BUFFER_BYTES];
    while let Ok(Ok(count)) = timeout(LINGER_PAUSE, stream.read(&mut buffer)).await {
        if count == 0 {
            break;
        }
    }
}
