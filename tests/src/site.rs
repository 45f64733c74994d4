//! A web server on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

/// It serves until the tests end.
pub struct Site {
    /// Such as `http://127.0.0.1:4000`.
    pub address: String,
    visits: Arc<Mutex<Vec<Visit>>>,
}

#[derive(Clone, Debug)]
pub struct Visit {
    pub method: String,
    /// With its query.
    pub path: String,
    /// Each as `name: value`, the name in lower case.
    pub headers: Vec<String>,
    pub body: String,
}

pub struct Answer {
    pub status: u16,
    pub kind: &'static str,
    pub body: String,
}

impl Answer {
    pub fn html(body: impl Into<String>) -> Self {
        Self { status: 200, kind: "text/html; charset=utf-8", body: body.into() }
    }
}

impl Site {
    /// Serves each page at its path, whatever the method and the query.
    pub fn of_pages(pages: &[(&str, &str)]) -> Self {
        let pages =
            Vec::from_iter(pages.iter().map(|&(path, html)| [path, html].map(String::from)));
        Self::answering(move |visit| {
            let wanted = visit.path.split('?').next().unwrap_or_default();
            match pages.iter().find(|[path, _]| path == wanted) {
                Some([_, html]) => Answer::html(html),
                None => Answer { status: 404, ..Answer::html("No such page") },
            }
        })
    }

    /// Each request is answered on a thread of its own, but one for `/never` is left waiting.
    pub fn answering(answer: impl Fn(&Visit) -> Answer + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
        let address = format!("http://{}", listener.local_addr().expect("a bound socket"));
        let (visits, answer) = (Arc::<Mutex<Vec<Visit>>>::default(), Arc::new(answer));
        let site = Self { address, visits: visits.clone() };
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (visits, answer) = (visits.clone(), answer.clone());
                thread::spawn(move || -> io::Result<()> {
                    let visit = read_visit(&stream)?;
                    visits.lock().expect("no panic while it is held").push(visit.clone());
                    if visit.path == "/never" {
                        loop {
                            thread::park();
                        }
                    }
                    let Answer { status, kind, body } = answer(&visit);
                    let head = format!("Content-Type: {kind}\r\nContent-Length: {}", body.len());
                    let all = format!("HTTP/1.1 {status} -\r\n{head}\r\nConnection: close\r\n\r\n");
                    stream.write_all((all + &body).as_bytes())
                });
            }
        });
        site
    }

    pub fn visits(&self) -> Vec<Visit> {
        self.visits.lock().expect("no panic while it is held").clone()
    }
}

/// A port of loopback on which nothing listens at present.
pub fn free_port() -> u16 {
    let bound = TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr());
    bound.expect("a free port").port()
}

fn read_visit(stream: &TcpStream) -> io::Result<Visit> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let (first, headers) = head.split_first().ok_or(io::ErrorKind::UnexpectedEof)?;
    let headers = headers.iter().filter_map(|line| line.split_once(':'));
    let headers = headers.map(|(name, value)| format!("{}: {}", name.to_lowercase(), value.trim()));
    let headers = Vec::from_iter(headers);
    let length = headers.iter().find_map(|it| it.strip_prefix("content-length: ")?.parse().ok());
    let mut body = String::new();
    reader.take(length.unwrap_or(0)).read_to_string(&mut body)?;
    let mut words = first.split(' ').map(str::to_owned);
    let (method, path) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    Ok(Visit { method, path, headers, body })
}
