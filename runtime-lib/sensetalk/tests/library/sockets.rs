use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use reenact_core::Settings;

use crate::scratch::{Scratch, check, throws};

/// Serves one connection on loopback. Gives the line that names it `peer`.
fn serve<T: Send + 'static>(talk: fn(TcpStream) -> T) -> (String, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let naming = format!("put \"{}#1\" into peer\n", listener.local_addr().expect("its address"));
    (naming, thread::spawn(move || talk(listener.accept().expect("a connection").0)))
}

fn listen(mut peer: TcpStream) -> Vec<u8> {
    let mut heard = Vec::new();
    peer.read_to_end(&mut heard).expect("an orderly end");
    heard
}

#[test]
fn text_and_numbers_go_both_ways() {
    let (naming, server) = serve(|mut peer| {
        // The character is cut in two until the script has answered.
        peer.write_all(b"hi\r\n\x01\x02caf\xc3").unwrap();
        peer.read_exact(&mut [0; 2]).unwrap();
        peer.write_all(b"\xa9").unwrap();
        peer.shutdown(std::net::Shutdown::Write).unwrap();
        listen(peer)
    });
    check(
        &(naming
            + r#"
        open socket peer
        put the openSockets is [peer] --> true
        read from socket peer until crlf
        put length(it) --> 4
        read 1 16-bit integer from socket peer
        put it --> (258)
        read 4 chars from socket peer in 0.1 seconds
        put the result & ":" && it --> time out: caf
        write "go" to socket peer
        read 9 chars from socket peer
        put the result & ":" && it --> eof: é
        write [1, -1] as 16-bit integers to socket peer
        "#),
    );
    assert_eq!(server.join().unwrap(), b"\x00\x01\xff\xff");
}

#[test]
fn a_refused_connection_throws_or_is_the_result() {
    let (naming, server) = serve(drop);
    check(&(naming.clone() + "open socket peer"));
    server.join().unwrap();
    throws(&(naming.clone() + "open socket peer"), "Connection refused");
    check(
        &(naming
            + r#"
        set the throwExceptionResults to false
        open socket peer
        put the result's name && the openSockets --> STSocketException ()
        "#),
    );
    throws(r#"open socket "localhost""#, "host:port");
}

#[test]
fn a_silent_peer_does_not_outlast_the_time_limit() {
    let (naming, server) = serve(listen);
    let settings = Settings { timeout: Some(Duration::from_secs(1)), ..Settings::default() };
    let script = naming + "open socket peer\nread from socket peer in 1 hour";
    let failure = Scratch::new().run_with(&script, settings).outcome.unwrap_err();
    assert_eq!(failure.message(), "timed out after 1 s");
    assert_eq!(server.join().unwrap(), b"");
}

#[test]
fn a_peer_that_never_reads_times_out_a_write() {
    let (naming, server) = serve(|peer| peer);
    let script = r#"
        set the readTimeout to 1
        open socket peer
        put format("%60000s", "") into block
        repeat forever
            write block to socket peer
        end repeat"#;
    throws(&(naming + script), "timed out, as it does not read");
    server.join().unwrap();
}
