use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;
use std::{env, thread};

use reenact_core::Settings;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::scratch::{Scratch, check, in_own_process, throws};

/// Answers one request. Most paths give back the request's line, two of its headers and its body.
fn respond(connection: impl Read + Write) -> std::io::Result<()> {
    let mut connection = BufReader::new(connection);
    let lines = connection.by_ref().lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| head.iter().find_map(|it| it.strip_prefix(name)).unwrap_or_default();
    let mut body = vec![0; header("content-length: ").parse().unwrap_or(0)];
    connection.read_exact(&mut body)?;
    let line = head.first().map_or("", |line| line.trim_end_matches(" HTTP/1.1"));
    let (status, body) = match line {
        "GET /moved" => ("302 Found\r\nLocation: /new", Vec::new()),
        "GET /loop" => ("302 Found\r\nLocation: /loop", Vec::new()),
        "GET /gone" => ("410 Gone", b"long ago".to_vec()),
        "GET /bytes" => ("200 OK", vec![0xff, 0, 0x80]),
        "GET /silent" => return connection.read_to_end(&mut body).map(drop),
        "GET /short" => {
            return connection
                .get_mut()
                .write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nab");
        }
        _ => {
            let headers = [header("authorization: "), header("content-type: ")].join("|");
            ("200 OK", [format!("{line}|{headers}|").as_bytes(), &body].concat())
        }
    };
    let head =
        format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n", body.len());
    connection.get_mut().write_all(&[head.as_bytes(), &body].concat())
}

/// Starts a server on loopback. Gives the line that names it `site`.
fn serve(tls: Option<Arc<ServerConfig>>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let scheme = if tls.is_some() { "https" } else { "http" };
    let naming =
        format!("put \"{scheme}://{}\" into site\n", listener.local_addr().expect("its address"));
    thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let session = tls.clone().map(|tls| ServerConnection::new(tls).expect("a session"));
            thread::spawn(move || match session {
                Some(session) => respond(StreamOwned::new(session, socket)),
                None => respond(socket),
            });
        }
    });
    naming
}

#[test]
fn pages_are_fetched_and_forms_are_posted() {
    check(
        &(serve(None)
            + r#"
        put url (site & "/a b?q=é") with headers {Authorization:"Bearer 7"} --> GET /a%20b?q=%C3%A9|Bearer 7||
        put the result --> 200
        put url (site & "/moved") --> GET /new|||
        put url (site & "/bytes") as data --> <ff0080>
        put url (extractURL(site) adding {user:"ann", password:"pw", path:"in"}) --> GET /in|Basic YW5uOnB3||
        post {name:"Zoë B", n:1} to url site & "/form"
        put it --> POST /form||application/x-www-form-urlencoded|n=1&name=Zo%C3%AB+B
        post JSONFormat([1]) to url site & "/api" with headers {"Content-Type":"application/json"}
        put it --> POST /api||application/json|[1]
        "#),
    );
}

#[test]
fn a_status_is_an_error_from_the_level_on() {
    let naming = serve(None);
    throws(&(naming.clone() + r#"get url (site & "/gone")"#), "status 410 Gone");
    check(
        &(naming
            + r#"
        set the throwExceptionResults to false
        get url (site & "/gone")
        put the result's status && it --> 410 long ago
        set the URLErrorLevel to 0
        get url (site & "/gone")
        put the result --> 410
        "#),
    );
}

#[test]
fn a_failed_request_names_its_cause() {
    let naming = serve(None);
    let fails = |statements: &str, part| throws(&(naming.clone() + statements), part);
    fails("set the URLTimeout to 0.2\nget url (site & \"/silent\")", "timed out after 0.2 s");
    fails(r#"get url (site & "/loop")"#, "too many redirects");
    fails(r#"get url (site & "/short")"#, "cannot fetch");
    fails(r#"get url site with headers {a:"1" & crlf & "b: 2"}"#, "header");
    fails("put 1 into url site", "only a file: URL");
    throws(r#"get url "ftp://localhost/x""#, "a URL starts with http://");
    throws(r#"get url ("file://" & the folder & "absent")"#, "No such file");
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let refused = format!("cannot fetch \"http://{closed}/\": Connection refused");
    throws(&format!("get url \"http://ann:secret@{closed}/?key=secret\""), &refused);
}

#[test]
fn a_request_does_not_outlast_the_time_limit() {
    let settings = Settings { timeout: Some(Duration::from_secs(1)), ..Settings::default() };
    let script = serve(None) + "set the URLTimeout to 3600\nget url (site & \"/silent\")";
    let failure = Scratch::new().run_with(&script, settings).outcome.unwrap_err();
    assert_eq!(failure.message(), "timed out after 1 s");
}

/// Makes a key and a certificate for loopback, the second in the file `certificate`.
#[allow(deprecated, reason = "ring has no post-quantum key exchange")]
fn identity(certificate: &str) -> Arc<ServerConfig> {
    let key = format!("{certificate}.key");
    let mut openssl = Command::new("openssl");
    openssl.args([
        "req",
        "-x509",
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:P-256",
        "-nodes",
    ]);
    openssl.args(["-subj", "/CN=test", "-keyout", &key, "-out", certificate]);
    openssl.args([
        "-addext",
        "subjectAltName=IP:127.0.0.1",
        "-addext",
        "basicConstraints=CA:FALSE",
    ]);
    let made = openssl.output().expect("this test needs openssl: sudo apt-get install openssl");
    assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
    let chain = vec![CertificateDer::from_pem_file(certificate).expect("a certificate")];
    let key = PrivateKeyDer::from_pem_file(key).expect("a key");
    ServerConfig::builder()
        .with_no_client_auth()
        .with_single_cert(chain, key)
        .expect("a pair")
        .into()
}

#[test]
fn https_needs_a_certificate_that_the_system_trusts() {
    let scratch = Scratch::new();
    let trusted = scratch.path("trusted.pem").display().to_string();
    in_own_process(&[("SSL_CERT_FILE", &trusted)], "", || {
        let known = serve(Some(identity(&env::var("SSL_CERT_FILE").unwrap())));
        check(&(known + "post \"x\" to url site\nput item 1 delimited by \"|\" of it --> POST /"));
        throws(&(serve(Some(identity(&trusted))) + "get url site"), "invalid peer certificate");
    });
}
