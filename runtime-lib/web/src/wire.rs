//! WebDriver's requests and replies, on a thread of their own so that a stop is noticed.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use reenact_core::{Control, Failure, Result, without_credentials};
use reenact_data::http::{config_for, is_loopback};
use serde_json::Value;
use ureq::Agent;
use ureq::http::{self, Method, Uri};

const CONNECT_LIMIT: Duration = Duration::from_secs(10);
const LARGEST_REPLY: u64 = 1 << 30;

pub(crate) struct Call {
    pub(crate) method: Method,
    /// Below the server's address.
    pub(crate) path: String,
    pub(crate) body: Option<Value>,
}

pub(crate) enum Fault {
    /// The server's own answer. `code` is one of WebDriver's, such as `no such element`.
    Refused { code: String, message: String },
    /// There was no answer, or none in WebDriver's form.
    Broken(String),
}

pub(crate) type Reply = Result<Value, Fault>;

pub(crate) struct Wire {
    server: Server,
    calls: Sender<(Call, Sender<Reply>)>,
    pub(crate) is_on_this_machine: bool,
}

#[derive(Clone)]
struct Server {
    agent: Agent,
    address: String,
}

impl Wire {
    /// A name and password in `address` are sent as basic authentication.
    pub(crate) fn to(address: &str) -> Result<Self> {
        let uri = address.parse::<Uri>().ok();
        let host = uri.as_ref().and_then(Uri::host).ok_or_else(|| {
            Failure::refused(format!("`{}` is not an address", without_credentials(address)))
        })?;
        let agent = config_for(host).timeout_connect(Some(CONNECT_LIMIT)).build().into();
        let server = Server { agent, address: address.trim_end_matches('/').to_owned() };
        let (calls, waiting) = mpsc::channel::<(Call, Sender<Reply>)>();
        let theirs = server.clone();
        reenact_core::spawn(move || {
            for (call, reply) in waiting {
                let _ = reply.send(theirs.exchange(call, None));
            }
        })?;
        Ok(Self { server, calls, is_on_this_machine: is_loopback(host) })
    }

    pub(crate) fn send(&self, call: Call) -> Receiver<Reply> {
        let (sender, reply) = mpsc::channel();
        // If the thread is gone, so is the sender, and `wait` says so.
        let _ = self.calls.send((call, sender));
        reply
    }

    /// For clean-up: it goes on in a stopped run, and does not queue behind a call in progress.
    pub(crate) fn send_now(&self, call: Call, limit: Duration) -> Reply {
        self.server.exchange(call, Some(limit))
    }
}

/// Fails only if the run is stopped.
pub(crate) fn wait(reply: &Receiver<Reply>, limit: Duration, control: &Control) -> Result<Reply> {
    let silence = || Fault::Broken(format!("no answer came in {} s", limit.as_secs()));
    Ok(control.receive(reply, limit)?.unwrap_or_else(|_| Err(silence())))
}

impl Server {
    fn exchange(&self, call: Call, limit: Option<Duration>) -> Reply {
        let (status, body) = self.fetch(call, limit).map_err(|error| {
            Fault::Broken(match error {
                ureq::Error::Io(error) => error.to_string(),
                error => without_credentials(&error.to_string()),
            })
        })?;
        let mut reply: Value = serde_json::from_slice(&body).unwrap_or_default();
        let foreign = || Fault::Broken(format!("the answer ({status}) is not WebDriver's"));
        let value = reply.get_mut("value").ok_or_else(foreign)?.take();
        if status.is_success() {
            return Ok(value);
        }
        let code = value["error"].as_str().ok_or_else(foreign)?.to_owned();
        let message = gist(&code, value["message"].as_str().unwrap_or_default());
        Err(Fault::Refused { code, message })
    }

    fn fetch(
        &self,
        Call { method, path, body }: Call,
        limit: Option<Duration>,
    ) -> Result<(http::StatusCode, Vec<u8>), ureq::Error> {
        let request = http::Request::builder().method(method).uri(self.address.clone() + &path);
        let mut response = match (body, limit) {
            (Some(body), _) => {
                let request = request.header("Content-Type", "application/json; charset=utf-8");
                self.agent.run(request.body(body.to_string())?)?
            }
            (None, limit) => {
                let request = self.agent.configure_request(request.body(())?);
                self.agent.run(request.timeout_global(limit).build())?
            }
        };
        let body = response.body_mut().with_config().limit(LARGEST_REPLY).read_to_vec()?;
        Ok((response.status(), body))
    }
}

/// A driver's message on one line, without its repeated code and its notes on versions and hosts.
fn gist(code: &str, message: &str) -> String {
    const NOISE: [&str; 6] =
        ["(Session info", "(Driver info", "Build info", "Host info", "System info", "Driver info"];
    let lines = message.lines().map(str::trim);
    let lines = lines.take_while(|line| !NOISE.iter().any(|noise| line.starts_with(noise)));
    let text = Vec::from_iter(lines).join(" ");
    let text = text.strip_prefix(code).map_or(&*text, |rest| rest.trim_start_matches([':', ' ']));
    without_credentials(if text.is_empty() { code } else { text })
}
