//! Starting a package, what its artefacts share, and closing what its portals opened.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use reenact_core::{Failure, Frame, Result, Run, Session};
use reenact_syntax::wording::did_you_mean;

use crate::address::TO_PACKAGE;
use crate::instance::Instance;
use crate::remote::Remote;
use crate::tree::{Key, Tree};
use crate::{Artefact, Context, Value, host, portals, system};

/// A translated package, as its module describes it.
pub struct Package {
    artefact: &'static Artefact,
    about: [&'static str; 3],
    borrowed_portals: &'static [&'static str],
}

pub(crate) struct World {
    /// `thistle`, with a stand-in for the package's node.
    pub(crate) top: RefCell<Tree>,
    pub(crate) package: RefCell<Tree>,
    pub(crate) system: Value,
    /// Those that a Rust program lends.
    pub(crate) functions: Tree,
    pub(crate) instance: Option<Instance>,
    /// The emptied nodes of calls that have ended, so that a call allocates nothing.
    #[expect(clippy::vec_box, reason = "a box is quicker to move")]
    pub(crate) spare_nodes: RefCell<Vec<Box<RefCell<Tree>>>>,
    /// The interface nodes that may have to be closed, in the order of their opening.
    opened: RefCell<Vec<Rc<dyn Remote>>>,
    next_sweep: Cell<usize>,
}

impl World {
    fn new(run: &Run, instance: Option<Instance>) -> Self {
        let system = system::node();
        let mut top = Tree::record([("System", system.clone())]);
        top.reach(&TO_PACKAGE);
        let (package, spare_nodes, opened, next_sweep) = Default::default();
        let (top, functions) = (RefCell::new(top), host::functions(run.host()));
        Self { top, package, system, functions, instance, spare_nodes, opened, next_sweep }
    }

    /// Makes an interface node that is closed at the end, even if the script lets go of it.
    pub(crate) fn keep(&self, node: Rc<dyn Remote>) -> Value {
        let mut opened = self.opened.borrow_mut();
        if opened.len() >= self.next_sweep.get() {
            opened.retain(|it| Rc::strong_count(it) > 1 || it.is_open());
            self.next_sweep.set(2 * opened.len());
        }
        opened.push(node.clone());
        Value::Remote(node)
    }
}

impl Package {
    pub fn new(artefact: &'static Artefact) -> Self {
        Self { artefact, about: [""; 3], borrowed_portals: &[] }
    }

    /// The texts of its preamble.
    pub fn about(
        self,
        creator: &'static str,
        description: &'static str,
        target: &'static str,
    ) -> Self {
        Self { about: [creator, description, target], ..self }
    }

    /// The portals that a Rust program has to lend.
    pub fn borrowing(self, borrowed_portals: &'static [&'static str]) -> Self {
        Self { borrowed_portals, ..self }
    }

    pub fn perform(&self, run: &Run) -> Result<()> {
        self.borrowed_portals
            .iter()
            .try_for_each(|name| portals::lent::find(run, name).map(drop))?;
        let world = World::new(run, Instance::begin(run, self.artefact.name, self.about)?);
        let cx = Context::new(Frame::root(run), &world, self.artefact, &world.package);
        let outcome = self.take_parameters(&cx).and_then(|()| (self.artefact.body)(&cx));
        let outcome = outcome.map_err(|failure| cx.frame.locate(failure));
        let outcome = outcome.and_then(|result| host::hand_back(run.host(), &result));

        // The verdict has to know of a crash, which shows only when the desktop closes.
        let mut desktop = run.hand_over();
        if let Some(desktop) = &mut desktop {
            // The programs get their last input, and a report the screen that still shows them.
            let _ = desktop.wait_until_settled();
            let _ = run.console().journal().filter(|_| outcome.is_err()).map(|_| desktop.capture());
        }
        let opened = world.opened.take().into_iter().rev();
        let outcome = opened.fold(outcome, |so_far, node| first_of(run, so_far, node.close(run)));
        let outcome = first_of(run, outcome, desktop.map_or(Ok(()), Session::close));
        let outcome = outcome.and(run.control().check());
        let logged = world.instance.as_ref().map_or(Ok(()), |log| log.end(&outcome));
        first_of(run, outcome, logged)
    }

    fn take_parameters(&self, cx: &Context<'_>) -> Result<()> {
        let (run, mut node) = (cx.frame.run(), cx.node.borrow_mut());
        let (given, lent) = (&run.settings().parameters, &run.host().variables);
        for &name in self.artefact.parameters {
            let from_rust = lent.iter().rfind(|it| it.0 == name).map(|it| host::value(&it.1));
            let value =
                from_rust.or_else(|| Some(given.iter().rfind(|it| it.0 == name)?.1.clone().into()));
            let value = match value {
                Some(value) => value,
                None if run.host().call.is_some() => continue,
                None => {
                    return Err(cx.at(self.header_line(run)).frame.locate(lacking(name, given)));
                }
            };
            cx.world.instance.iter().try_for_each(|log| log.parameter(name, &value))?;
            node.push(Key::Word(name), value);
        }
        lent.iter().for_each(|(name, datum)| node.set(Key::new(name), host::value(datum)));
        Ok(())
    }

    fn header_line(&self, run: &Run) -> u32 {
        let is_header = |line: &str| line.trim_start().to_lowercase().starts_with("package");
        let program = run.program();
        program.starting_line() + program.text().lines().position(is_header).unwrap_or(0) as u32
    }
}

fn lacking(name: &str, given: &[(String, String)]) -> Failure {
    let failure = Failure::error(format!("the parameter `{name}` has no value"))
        .hint(format!("give it by --param {name}=VALUE, or in REENACT_PARAM_{name}"));
    match given.iter().find(|(other, _)| did_you_mean(other, [name]).is_some()) {
        Some((other, _)) => failure.note(format!("there is one for `{other}`")),
        None => failure,
    }
}

/// Of two failures, the second is only logged.
fn first_of(run: &Run, first: Result<()>, second: Result<()>) -> Result<()> {
    if let (Err(failure), Err(also)) = (&first, &second)
        && failure.message() != also.message()
    {
        run.console().log(&also.to_string());
    }
    first.and(second)
}
