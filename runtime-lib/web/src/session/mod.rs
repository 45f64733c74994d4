//! One browser, from the request for it to its end.

mod page;

use std::sync::Arc;
use std::time::Duration;

use reenact_core::browser::{self, Make, Request};
use reenact_core::{Console, Control, Failure, Result, without_credentials};
use serde_json::Value;
use ureq::http::Method;

use crate::capabilities::{Wanted, page_timeout};
use crate::driver::{Driver, browser_binary};
use crate::wire::{self, Call, Fault, Reply, Wire};

/// A Grid keeps a request waiting until it has a free slot, by default for five minutes.
const GRID_START_LIMIT: Duration = Duration::from_secs(310);
const LOCAL_START_LIMIT: Duration = Duration::from_secs(120);
/// What a command may take beyond the loading of a page.
const ANSWER_LIMIT: Duration = Duration::from_secs(20);
/// Less than a stopped run is given for its clean-up.
const CLOSE_LIMIT: Duration = Duration::from_secs(4);

pub(crate) struct Session {
    wire: Wire,
    /// Empty until the browser has started.
    id: String,
    server: Server,
    page_timeout: Duration,
    control: Arc<Control>,
    console: Arc<Console>,
}

enum Server {
    Own(Driver),
    /// Its address, fit to be shown.
    Grid(String),
}

impl Session {
    pub(crate) fn open(request: &Request<'_>) -> Result<Self> {
        let Request { settings, control, console } = *request;
        let make = Make::chosen(settings);
        let (wire, server, binary) = match &settings.grid {
            Some(grid) => (Wire::to(grid)?, Server::Grid(without_credentials(grid)), None),
            None => {
                let driver = Driver::start(make, request)?;
                let wire = Wire::to(&format!("http://127.0.0.1:{}", driver.port))?;
                (wire, Server::Own(driver), browser_binary(make))
            }
        };
        let is_on_this_machine = wire.is_on_this_machine;
        let wanted = Wanted { make, settings, binary: binary.as_deref(), is_on_this_machine };
        let (control, console) = (control.clone(), console.clone());
        let (id, page_timeout) = (String::new(), page_timeout(settings));
        let mut session = Self { wire, id, server, page_timeout, control, console };
        session.start(&wanted).map(|()| session)
    }

    fn start(&mut self, wanted: &Wanted<'_>) -> Result<()> {
        let (path, body) = ("/session".to_owned(), Some(wanted.request()));
        let pending = self.wire.send(Call { method: Method::POST, path, body });
        let id_in = |started: &Value| started["sessionId"].as_str().unwrap_or_default().to_owned();
        let is_own = matches!(self.server, Server::Own(_));
        let limit = if is_own { LOCAL_START_LIMIT } else { GRID_START_LIMIT };
        let reply = wire::wait(&pending, limit, &self.control).inspect_err(|_| {
            // The Grid goes on to start the browser, which then has to be given back.
            if !is_own && let Ok(Ok(started)) = pending.recv_timeout(CLOSE_LIMIT) {
                self.id = id_in(&started);
            }
        })?;
        let name = wanted.make.name();
        self.id = id_in(&reply.map_err(|fault| {
            Failure::error(match (&self.server, fault) {
                (Server::Grid(grid), Fault::Broken(cause)) => {
                    format!("cannot reach the Grid at {grid}: {cause}")
                }
                (Server::Grid(grid), Fault::Refused { message, .. }) => {
                    format!("the Grid at {grid} gave no {name}: {message}")
                }
                (_, Fault::Broken(message) | Fault::Refused { message, .. }) => {
                    format!("cannot start {name}: {message}")
                }
            })
        })?);
        Ok(())
    }

    /// A POST if there is a body, and else a GET. Fails only if the run is stopped.
    fn try_command(&self, path: &str, body: Option<Value>) -> Result<Reply> {
        let method = if body.is_some() { Method::POST } else { Method::GET };
        let call = Call { method, path: format!("/session/{}/{path}", self.id), body };
        wire::wait(&self.wire.send(call), self.page_timeout + ANSWER_LIMIT, &self.control)
    }

    fn command(&self, path: &str, body: Option<Value>) -> Result<Value> {
        self.try_command(path, body)?.map_err(|fault| self.explain(fault))
    }

    fn explain(&self, fault: Fault) -> Failure {
        const SIGNS_OF_STALENESS: [&str; 2] =
            ["does not belong to the document", "No node with given id"];
        Failure::error(match (fault, &self.server) {
            (Fault::Broken(_), Server::Own(driver)) if driver.has_died(&self.control) => {
                "the browser's driver has died".to_owned()
            }
            (Fault::Broken(cause), Server::Own(_)) => format!("lost the browser: {cause}"),
            (Fault::Broken(cause), Server::Grid(at)) => format!("lost the Grid at {at}: {cause}"),
            (Fault::Refused { code, message }, _) => match code.as_str() {
                // Nothing here asks for a single element, so it is one of ours that is unknown.
                "stale element reference" | "no such element" => return browser::stale(),
                _ if says(&message, &SIGNS_OF_STALENESS) => return browser::stale(),
                _ if is_sign_of_death(&code, &message) => return died(&message),
                _ if let Some(death) = self.death() => return death,
                "no such window" => "the browser's window was closed".to_owned(),
                "timeout" => {
                    let limit = self.page_timeout.as_secs_f64();
                    return Failure::error(format!("the page did not load in {limit} s"))
                        .hint("--page-timeout gives it longer");
                }
                _ if code == "unknown error" || code == message => message,
                _ => format!("{code}: {message}"),
            },
        })
    }

    /// A browser that dies in the middle of a command can make its driver say nearly anything. The
    /// answer to the next command is clear.
    fn death(&self) -> Option<Failure> {
        let path = format!("/session/{}/window/handles", self.id);
        match self.wire.send_now(Call { method: Method::GET, path, body: None }, CLOSE_LIMIT) {
            Err(Fault::Refused { code, message }) if is_sign_of_death(&code, &message) => {
                Some(died(&message))
            }
            _ => None,
        }
    }
}

fn is_sign_of_death(code: &str, message: &str) -> bool {
    const SIGNS: [&str; 6] = [
        "tab crashed",
        "disconnected:",
        "not reachable",
        "Failed to decode response from marionette",
        "Failed to write request to stream",
        "without establishing a connection",
    ];
    code == "invalid session id" || says(message, &SIGNS)
}

fn says(message: &str, signs: &[&str]) -> bool {
    signs.iter().any(|sign| message.contains(sign))
}

fn died(message: &str) -> Failure {
    Failure::error(format!("the browser has died: {message}"))
}

impl Drop for Session {
    /// A browser of our own needs no word: it ends with its driver's processes.
    fn drop(&mut self) {
        let (Server::Grid(grid), false) = (&self.server, self.id.is_empty()) else {
            return;
        };
        let call =
            Call { method: Method::DELETE, path: format!("/session/{}", self.id), body: None };
        if let Err(Fault::Broken(cause)) = self.wire.send_now(call, CLOSE_LIMIT) {
            self.console
                .log(&format!("warning: the Grid at {grid} may still hold our browser: {cause}"));
        }
    }
}
