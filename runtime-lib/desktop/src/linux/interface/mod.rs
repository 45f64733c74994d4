//! A Linux desktop's windows, from its window manager, and what is in them, from AT-SPI.

mod link;
mod protocol;
mod registry;
mod tree;

use std::collections::HashSet;
use std::time::Duration;

use reenact_core::interface::{Arrangement, Bounds, Interface, Role, Widget, WidgetId, Window};
use reenact_core::process::procfs;
use reenact_core::{DesktopRequest, Failure, Result};
use zbus::{Variant, block_on};

use self::link::{Batch, Fault, PROPERTIES, Patience};
use self::protocol::{ACTION, Node, VALUE, address};
use self::registry::{Registry, unreachable_bus};
use self::tree::{Roles, Tree};
use super::application::Application;
use super::private::START_LIMIT;
use super::settle::Reaction;
use super::{LinuxDesktop, Stage};

/// An application may show its window a moment before it joins the bus.
const JOIN_LIMIT: Duration = Duration::from_millis(500);

pub(super) struct View {
    /// On the user's own desktop, it is looked for when a script first needs more than windows.
    registry: Option<Registry>,
    patience: Duration,
    /// Windows that were waited for in vain, such as a terminal's.
    opaque: HashSet<u32>,
    roles: Roles,
}

impl View {
    fn registry(&mut self, stage: &Stage) -> Result<&mut Registry> {
        let patience = Patience { limit: self.patience, control: &stage.control };
        Ok(match &mut self.registry {
            Some(registry) => registry,
            none => {
                none.insert(block_on(Registry::find(stage.display.accessibility_bus(), patience))?)
            }
        })
    }

    /// Gives `None` if the application has gone. `subject` names what is asked about.
    fn ask<T>(
        &mut self,
        stage: &Stage,
        (application, subject): (&str, &str),
        work: impl AsyncFnOnce(Tree<'_>) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        let patience = Patience { limit: self.patience, control: &stage.control };
        let link = block_on(self.registry(stage)?.link(application, patience));
        let outcome = link
            .and_then(|link| block_on(work(Tree { link: &link, patience, roles: &self.roles })));
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Fault::Broken(_)) => Ok(None),
            Err(Fault::Silent) => Err(hung(subject, patience.limit)),
        }
    }

    fn applications(&mut self, stage: &Stage) -> Result<Vec<registry::Application>> {
        let patience = Patience { limit: self.patience, control: &stage.control };
        Ok(block_on(self.registry(stage)?.refresh(patience)).map_err(unreachable_bus)?.to_vec())
    }

    /// The object that stands for `window`, if its application is on the bus.
    fn frame(&mut self, stage: &Stage, window: &Window) -> Result<Option<Node>> {
        let Some(process) = stage.display.owner(window.id) else {
            return Ok(None);
        };
        let is_active = stage.display.active_window() == Some(window.id);
        let limit = if self.opaque.contains(&window.id) { Duration::ZERO } else { JOIN_LIMIT };
        let frame = stage.control.poll(limit, || {
            for application in
                self.applications(stage)?.iter().filter(|it| it.process == Some(process))
            {
                let find =
                    async |tree: Tree<'_>| tree.frame(&application.root, window, is_active).await;
                if let Some(Some(frame)) =
                    self.ask(stage, (&application.root.application, &window.title), find)?
                {
                    return Ok(Some(Some(frame)));
                }
            }
            Ok((!stage.display.is_shown(window.id)).then_some(None))
        })?;
        self.opaque.extend(frame.is_none().then_some(window.id));
        Ok(frame.flatten())
    }
}

fn hung(subject: &str, limit: Duration) -> Failure {
    let seconds = limit.as_secs();
    Failure::error(format!(
        "the application of '{subject}' hangs: it gave no answer in {seconds} s"
    ))
}

impl LinuxDesktop {
    pub(crate) fn open_with_interface(request: &DesktopRequest<'_>) -> Result<Self> {
        let mut registry = None;
        let mut desktop = Self::open_prepared(request, |private, display| {
            let address = private.start_buses(display, request.control)?;
            let patience = Patience { limit: START_LIMIT, control: request.control };
            registry =
                Some(block_on(Registry::connect(&address, patience)).map_err(unreachable_bus)?);
            Ok(())
        })?;
        let (opaque, roles) = Default::default();
        desktop.view = Some(View { registry, patience: Duration::from_secs(10), opaque, roles });
        desktop.settle().map(|()| desktop)
    }

    /// The view, once the applications have dealt with the input so far.
    pub(super) fn settled(&mut self) -> Result<(&mut View, &Stage)> {
        let is_reacting = self.take_reaction();
        let (stage, view) =
            (&self.stage, self.view.as_mut().expect("only a desktop with a view is an interface"));
        // A look at the screen settles all but Enter.
        let entered = self.entered.take();
        if !is_reacting && entered.is_none() {
            return Ok((view, stage));
        }
        let (audience, display) = (stage.audience(), &stage.display);
        if !audience.reads_within(view.patience)? {
            let focus = display.focus()?;
            let window = display.stacked_windows()?.into_iter().find(|it| Some(it.id) == focus);
            return Err(hung(&window.map(|it| it.title).unwrap_or_default(), view.patience));
        }
        stage.wait_for_activation(entered)?;
        if !audience.falls_quiet()? {
            // A busy process with no window is most likely about to show one.
            let has_started = || {
                let owners = Vec::from_iter(
                    display.windows()?.into_iter().filter_map(|it| display.owner(it)),
                );
                let mut others =
                    stage.application.as_ref().map(Application::processes).unwrap_or_default();
                others.retain(|process| !owners.contains(process));
                Ok(procfs::wakings(&others).map(drop))
            };
            if has_started()?.is_none() {
                stage.control.poll(view.patience / 2, has_started)?;
                audience.falls_quiet()?;
            }
        }
        display.window_manager_answers(&stage.control)?;
        Ok((view, stage))
    }

    fn contents(
        &mut self,
        window: &Window,
        read: impl AsyncFnOnce(Tree<'_>, Node) -> Result<Vec<Widget>, Fault>,
    ) -> Result<Option<Vec<Widget>>> {
        let (view, stage) = self.settled()?;
        let widgets = match view.frame(stage, window)? {
            Some(frame) => {
                let application = frame.id.application.clone();
                view.ask(stage, (&application, &window.title), async |tree| {
                    read(tree, frame).await
                })?
            }
            None => Some(Vec::new()),
        };
        Ok(widgets.filter(|_| stage.display.is_shown(window.id)))
    }

    /// Makes a call that changes `widget`. It gives whether the application agreed.
    fn change(
        &mut self,
        widget: &Widget,
        call: impl AsyncFnOnce(Tree<'_>) -> Result<bool, Fault>,
    ) -> Result<()> {
        let (view, stage) = self.settled()?;
        let agreed = view.ask(stage, (&widget.id.application, &widget.text), call);
        self.reaction = Reaction::Awaited;
        match agreed? {
            Some(true) => Ok(()),
            Some(false) => {
                Err(Failure::error(format!("'{}' is gone, or cannot be used now", widget.text)))
            }
            None => Err(Failure::error(format!("the application of '{}' has ended", widget.text))),
        }
    }
}

impl Interface for LinuxDesktop {
    fn set_patience(&mut self, limit: Duration) {
        if let Some(view) = &mut self.view {
            view.patience = limit;
        }
    }

    fn windows(&mut self) -> Result<Vec<Window>> {
        self.settled()?.1.display.stacked_windows()
    }

    fn controls(
        &mut self,
        window: &Window,
        wanted: &dyn Fn(Role) -> bool,
    ) -> Result<Option<Vec<Widget>>> {
        self.contents(window, async |tree, frame| tree.controls(frame, wanted).await)
    }

    fn menus(&mut self, window: &Window) -> Result<Option<Vec<Widget>>> {
        self.contents(window, async |tree, frame| tree.menus(frame).await)
    }

    fn applications(&mut self) -> Result<Vec<String>> {
        let (view, stage) = self.settled()?;
        let mut windows = stage.display.stacked_windows()?;
        let active = stage.display.active_window();
        windows.sort_by_key(|window| Some(window.id) != active);
        let mut on_bus = view.applications(stage)?;
        let mut name = |root: &WidgetId, subject: &str| {
            let read = async |tree: Tree<'_>| {
                let mut batch = Batch::default();
                let ticket = batch.name(root);
                Ok(tree.ask(batch).await?.name(ticket))
            };
            Ok(view.ask(stage, (&root.application, subject), read)?.filter(|name| !name.is_empty()))
        };
        let (mut names, mut seen) = (Vec::new(), HashSet::new());
        for window in windows {
            let (process, class) = (stage.display.owner(window.id), stage.display.class(window.id));
            if seen.insert(process.ok_or_else(|| class.clone())) {
                let index = on_bus.iter().position(|it| process.is_some() && it.process == process);
                let own: Result<_> =
                    index.map_or(Ok(None), |index| name(&on_bus.remove(index).root, &window.title));
                names.extend(own?.or(class));
            }
        }
        for application in on_bus {
            names.extend(name(&application.root, &application.root.application)?);
        }
        Ok(names)
    }

    fn locate(&mut self, widget: &Widget) -> Result<Option<Bounds>> {
        let (view, stage) = self.settled()?;
        let locate = async |tree: Tree<'_>| tree.locate(&widget.id).await;
        let place = view.ask(stage, (&widget.id.application, &widget.text), locate)?.flatten();
        let screen = Bounds::of_screen(stage.display.size()?);
        Ok(place.and_then(|place| place.within(screen)))
    }

    fn arrange(&mut self, window: &Window, change: Arrangement) -> Result<()> {
        let (view, Stage { display, control, .. }) = self.settled()?;
        if !display.is_shown(window.id) {
            return Err(Failure::error(format!("the window '{}' has closed", window.title)));
        }
        // A window manager keeps a maximised window where it is.
        let is_pinned = matches!(change, Arrangement::Place(_)) && display.is_maximized(window.id);
        for change in is_pinned.then_some(Arrangement::Zoom).into_iter().chain([change]) {
            display.request(window.id, change)?;
            display.window_manager_answers(control)?;
            // The window need not be the one with the keyboard, which is all that settling asks.
            if display.ping(window.id, view.patience, control)? == Some(false) {
                return Err(hung(&window.title, view.patience));
            }
        }
        self.reaction = Reaction::Awaited;
        Ok(())
    }

    fn activate(&mut self, widget: &Widget) -> Result<()> {
        // If the action opens a modal dialog, GTK reads no more from the connection that asked for
        // it until the dialog closes. So it is not asked for on the one that all else is read by.
        let (view, stage) = self.settled()?;
        let bus = view.registry(stage)?.bus.clone();
        self.change(widget, async |tree| {
            let mut batch = Batch::default();
            let ticket = batch.call(address(&widget.id), ACTION, "DoAction", &0);
            Ok(bus.ask(batch, tree.patience).await?.read(ticket) == Some(true))
        })
    }

    fn set_value(&mut self, widget: &Widget, value: f64) -> Result<()> {
        self.change(widget, async |tree| {
            let (mut batch, setting) =
                (Batch::default(), (VALUE, "CurrentValue", Variant::F64(value)));
            let ticket = batch.call(address(&widget.id), PROPERTIES, "Set", &setting);
            Ok(tree.ask(batch).await?.has(ticket))
        })
    }
}
