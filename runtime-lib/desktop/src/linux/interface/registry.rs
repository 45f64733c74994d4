//! The accessibility bus, and the applications on it.

use std::env;

use reenact_core::interface::WidgetId;
use reenact_core::{Failure, Result};
use zbus::connection::Builder;

use super::link::{Batch, Fault, Link, Patience};
use super::protocol::address;

pub(super) struct Registry {
    pub(super) bus: Link,
    applications: Vec<Application>,
}

#[derive(Clone)]
pub(super) struct Application {
    pub(super) root: WidgetId,
    pub(super) process: Option<i32>,
    link: Option<Link>,
}

impl Registry {
    /// Looks for the bus where applications do. `on_display` is the address that the display names.
    pub(super) async fn find(on_display: Option<String>, patience: Patience<'_>) -> Result<Self> {
        let named = env::var("AT_SPI_BUS_ADDRESS").ok().into_iter().chain(on_display);
        for address in named {
            if let Ok(registry) = Self::connect(&address, patience).await {
                return Ok(registry);
            }
        }
        let through_session = async {
            let session = Link::open(Builder::session(), patience).await?;
            let mut batch = Batch::default();
            let ticket =
                batch.call(("org.a11y.Bus", "/org/a11y/bus"), "org.a11y.Bus", "GetAddress", &());
            let address = session.ask(batch, patience).await?.read::<String>(ticket);
            let address = address.ok_or(Fault::Broken("the session has none".to_owned()))?;
            Self::connect(&address, patience).await
        };
        through_session.await.map_err(|fault| {
            unreachable_bus(fault).hint("it needs a D-Bus session and the package at-spi2-core. --target private brings its own")
        })
    }

    pub(super) async fn connect(address: &str, patience: Patience<'_>) -> Result<Self, Fault> {
        let bus = Link::open(Builder::address(address), patience).await?;
        let mut registry = Self { bus, applications: Vec::new() };
        // This also starts the registry, which applications would otherwise have to wait for.
        registry.refresh(patience).await?;
        Ok(registry)
    }

    /// Only the bus and the registry are asked, so an application that hangs is no obstacle.
    pub(super) async fn refresh(
        &mut self,
        patience: Patience<'_>,
    ) -> Result<&[Application], Fault> {
        const BUS: &str = "org.freedesktop.DBus";
        let desktop = WidgetId {
            application: "org.a11y.atspi.Registry".to_owned(),
            object: "/org/a11y/atspi/accessible/root".to_owned(),
        };
        let mut batch = Batch::default();
        let ticket = batch.accessible(&desktop, "GetChildren");
        let answers = self.bus.ask(batch, patience).await?;
        if !answers.has(ticket) {
            return Err(Fault::Broken("its registry did not start".to_owned()));
        }
        let mut roots = answers.objects(ticket);
        self.applications.retain(|known| roots.contains(&known.root));
        roots.retain(|root| self.applications.iter().all(|known| known.root != *root));
        let mut batch = Batch::default();
        let ask = |root: &WidgetId| {
            batch.call(
                (BUS, "/org/freedesktop/DBus"),
                BUS,
                "GetConnectionUnixProcessID",
                &root.application,
            )
        };
        let tickets = Vec::from_iter(roots.iter().map(ask));
        let answers = self.bus.ask(batch, patience).await?;
        self.applications.extend(roots.into_iter().zip(tickets).map(|(root, ticket)| {
            Application { root, process: answers.read(ticket).map(u32::cast_signed), link: None }
        }));
        Ok(&self.applications)
    }

    /// The quickest way to the application of this name: its own socket if it has one, which saves
    /// the bus from copying each message twice.
    pub(super) async fn link(&mut self, name: &str, patience: Patience<'_>) -> Result<Link, Fault> {
        let Some(application) = self.applications.iter_mut().find(|it| it.root.application == name)
        else {
            return Ok(self.bus.clone());
        };
        if let Some(link) = &application.link {
            return Ok(link.clone());
        }
        let mut batch = Batch::default();
        let ticket = batch.call(
            address(&application.root),
            "org.a11y.atspi.Application",
            "GetApplicationBusAddress",
            &(),
        );
        let socket = self.bus.ask(batch, patience).await?.read::<String>(ticket);
        let direct = match socket.filter(|socket| socket.starts_with("unix:")) {
            Some(socket) => {
                Link::open(Builder::address(socket.as_str()).p2p(), patience).await.ok()
            }
            None => None,
        };
        Ok(application.link.insert(direct.unwrap_or_else(|| self.bus.clone())).clone())
    }
}

pub(super) fn unreachable_bus(fault: Fault) -> Failure {
    let cause = match fault {
        Fault::Silent => "it does not answer".to_owned(),
        Fault::Broken(cause) => cause,
    };
    Failure::error(format!("cannot use the accessibility bus: {cause}"))
}
