//! `Connect` and `Disconnect`.

use reenact_core::{Result, Target, VncServer};

use super::pair;
use crate::builtins::take;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Value};

/// A script that never connects acts on the run's own target.
#[derive(Default)]
pub(super) struct Link {
    name: Option<String>,
    /// The target that the script chose, where that is not the run's own.
    visited: Option<Target>,
    pub(super) is_screenshot: bool,
    pub(super) is_closed: bool,
}

impl Context<'_> {
    /// The settings of a connection, however the script gave them.
    fn connection(&self, arguments: &[Value]) -> Result<Props> {
        let mut all = Props::default();
        for (argument, key) in
            self.unwrapped(arguments)?.iter().zip(["name", "portNum", "password"])
        {
            match argument {
                Value::Props(given) => given.iter().for_each(|(key, it)| all.set(key, it.clone())),
                _ => all.set(key, argument.clone()),
            }
        }
        Ok(all)
    }

    /// The target that a script's connection stands for, or `None` for the run's own.
    fn target_of(&self, name: &str, given: &Props) -> Result<Option<Target>> {
        let settings = self.frame.run().settings();
        if settings.is_target_given || self.is_dry_run() {
            return Ok(None);
        }
        let text =
            |key| given.get(key).map(|it| self.text(it).map(|it| it.to_string())).transpose();
        let host = text("serverID")?.unwrap_or_else(|| name.to_owned());
        let is_it =
            |known: &str| known.eq_ignore_ascii_case(name) || known.eq_ignore_ascii_case(&host);
        if let Some((_, registered)) = settings.connections.iter().find(|(known, _)| is_it(known)) {
            return Ok(Some(registered.clone()).filter(|it| Some(it) != settings.target.as_ref()));
        }
        let refuse = |reason: String| {
            let hint =
                "give the run a --target, or give this name one in the setting `connections`";
            self.raise(Fault::NoConnection, reason).hint(hint)
        };
        if let Some(kind) = text("type")?.filter(|kind| !kind.eq_ignore_ascii_case("vnc")) {
            return Err(refuse(format!("connections of the type {kind} are not supported")));
        }
        let mut server = VncServer::parse(&host).ok_or_else(|| {
            refuse("the connection's name is no host's, and is not registered".into())
        })?;
        if let Some(port) = text("portNum")?.filter(|port| !port.is_empty()) {
            server.port =
                port.trim().parse().map_err(|_| refuse("the portNum is no port".into()))?;
        }
        server.password = text("password")?;
        Ok(Some(Target::Vnc(server)))
    }
}

pub fn connect(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (given, run, gui) = (cx.connection(arguments)?, cx.frame.run(), cx.gui());
    let field = |key| given.get(key).unwrap_or(&Value::Unassigned);
    let named = given.get("name").unwrap_or(field("serverID"));
    let mut link = Link { name: Some(cx.text(named)?.to_string()), ..Link::default() };
    let outcome = if cx.text(field("type"))?.eq_ignore_ascii_case("screenshot") && !cx.is_dry_run()
    {
        link.is_screenshot = true;
        run.visit_picture(cx.screenshot_file(given.get("serverID").unwrap_or(named))?)
    } else {
        link.visited = cx.target_of(link.name.as_deref().unwrap_or_default(), &given)?;
        match &link.visited {
            _ if link.visited.is_some() && link.visited == gui.link.borrow().visited => Ok(()),
            Some(target) => run.visit(target.clone()),
            None if cx.is_dry_run() => Ok(()),
            None => run.leave().and_then(|()| cx.frame.desktop(|_| Ok(()))),
        }
    };
    gui.link.replace(if outcome.is_ok() {
        link
    } else {
        Link { is_closed: true, ..Link::default() }
    });
    outcome.map(|()| Value::EMPTY).map_err(|failure| cx.as_lost_connection(failure))
}

/// The run's own desktop stays, with its application, for the next `Connect`.
pub fn disconnect(cx: &Context, _: &[Value]) -> Result<Value> {
    let gui = cx.gui();
    let name = gui.link.take().name;
    gui.link.replace(Link { name, is_closed: true, ..Link::default() });
    cx.frame.run().leave().map(|()| Value::EMPTY).map_err(|it| cx.as_lost_connection(it))
}

pub fn connection_info(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (gui, settings) = (cx.gui(), cx.frame.run().settings());
    let (target, own_name, is_closed) = {
        let link = gui.link.borrow();
        let target =
            link.visited.clone().or(settings.target.clone()).filter(|_| !link.is_screenshot);
        (target, link.name.clone(), link.is_closed)
    };
    let asked = cx.connection(arguments)?;
    let asked = asked.get("name").or(asked.get("serverID")).map(|it| cx.text(it)).transpose()?;
    // A target that was given for the run stands for every name.
    let is_other = asked.as_ref().is_some_and(|asked| {
        !settings.is_target_given
            && !own_name.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(asked))
    });
    let name =
        asked.map(|it| it.to_string()).or(own_name).or(target.as_ref().map(Target::to_string));
    let is_connected = !is_closed && !is_other;
    let mut info = Props::from_iter([
        ("name", name.unwrap_or_default().into()),
        ("connected", is_connected.into()),
        ("status", if is_connected { "Connected" } else { "Not Connected" }.into()),
    ]);
    if is_connected {
        let size = cx.screen_size()?;
        info.set("screenSize", pair([size.width, size.height]));
        if let Some(Target::Vnc(server)) = target {
            info.set("serverID", server.host);
            info.set("portNum", i32::from(server.port));
        }
    }
    Ok(info.into())
}

pub fn all_connection_info(cx: &Context, _: &[Value]) -> Result<Value> {
    connection_info(cx, &[]).map(|info| Value::list([info]))
}

pub fn remote_clipboard(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (seconds, gui) = (cx.number(take::<1>(arguments)[0])?, cx.gui());
    cx.await_work_interval()?;
    let read = || cx.desktop(|desktop| desktop.clipboard());
    let is_new = || read().map(|text| Some(text).filter(|it| *it != *gui.known_clipboard.borrow()));
    let limit = super::search::duration(if cx.is_live() { seconds } else { 0.0 });
    let new = cx.frame.run().control().poll(limit, is_new).map_err(|it| cx.frame.locate(it))?;
    new.into_iter().for_each(|text| _ = gui.known_clipboard.replace(text));
    Ok(gui.known_clipboard.borrow().as_str().into())
}

pub fn set_remote_clipboard(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let text = cx.text(take::<1>(arguments)[0])?;
    cx.gui().known_clipboard.replace(text.to_string());
    cx.act(|| cx.desktop(|desktop| desktop.set_clipboard(&text)))
}
