//! The yardstick: a process with the same runtime as Timeshare that only sends back what it gets.

use timeshare_tests::{Run, Server};
use tokio::net::TcpListener;

/// Starts this program again as the echo server.
pub fn start() -> Server {
    let this = std::env::current_exe().unwrap();
    Server::start(Run::of(this).arg("--echo"), &["echo"])
}

#[tokio::main]
pub async fn serve() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    println!("echo listening on {}", listener.local_addr().unwrap());
    while let Ok((mut stream, _)) = listener.accept().await {
        tokio::spawn(async move {
            stream.set_nodelay(true)?;
            let (mut from, mut to) = stream.split();
            tokio::io::copy(&mut from, &mut to).await
        });
    }
}
