//! `match` and `collect`, and the candidates that are no part of an application's interface.

use std::rc::Rc;

use chrono::{Datelike, Local, Timelike};
use reenact_core::{Button, Failure, Result, Target};

use crate::{Context, Descriptor, Kind, Matcher, Symbol, Value, int, interface, quoted};

type Candidates = Vec<Rc<Descriptor>>;

impl Context<'_> {
    /// `match wanted`
    pub fn find(&self, wanted: &Value) -> crate::Result<Value> {
        self.search("`match`", wanted, |best| best.next().unwrap_or(Value::Null))
    }

    pub fn collect(&self, wanted: &Value) -> crate::Result<Value> {
        self.search("`collect`", wanted, |best| best.collect())
    }

    fn search(
        &self,
        operator: &str,
        wanted: &Value,
        result: fn(&mut dyn Iterator<Item = Value>) -> Value,
    ) -> crate::Result<Value> {
        let wanted = match wanted {
            Value::Descriptor(wanted) => wanted,
            Value::Null => return Ok(result(&mut std::iter::empty())),
            other => return Ok(self.wrong(operator, "a descriptor", other)),
        };
        self.attempt(self.candidates(wanted).and_then(|candidates| {
            let best = self.choose(wanted, &candidates)?;
            Ok(result(&mut best.into_iter().map(|found| candidates[found].completed())))
        }))
    }

    pub(crate) fn matcher<'d>(&self, wanted: &'d Descriptor) -> Result<Matcher<'d>> {
        Matcher::new(wanted, &self.actor.patterns).map_err(Failure::error)
    }

    /// The positions of the best candidates, with the variables that `wanted` unifies bound to them.
    pub(crate) fn choose(
        &self,
        wanted: &Descriptor,
        candidates: &[Rc<Descriptor>],
    ) -> Result<Vec<usize>> {
        let matcher = self.matcher(wanted)?;
        let best = matcher.best(candidates);
        matcher.unify(&Vec::from_iter(best.iter().map(|&found| &*candidates[found])));
        Ok(best)
    }

    fn candidates(&self, wanted: &Descriptor) -> Result<Candidates> {
        let only = match wanted.kind {
            Kind::Actor => return Ok(self.actors(wanted)?.1),
            Kind::Time => now(),
            kind => match (self.actor.target()?.0, kind) {
                (name, Kind::Target) => self.own_target(&name)?,
                (_, Kind::Mouse) => self.mouse()?,
                (_, Kind::Keyboard) => keyboard(),
                (_, Kind::System) => system(),
                _ => return interface::candidates(self, wanted),
            },
        };
        Ok(vec![Rc::new(only)])
    }

    /// Every actor, this one first, with the seat of each.
    pub(crate) fn actors(&self, wanted: &Descriptor) -> Result<(Vec<usize>, Candidates)> {
        let (me, state) = (self.actor.seat, self.actor.stage.state());
        let seats =
            Vec::from_iter([me].into_iter().chain((0..state.seats.len()).filter(|&it| it != me)));
        let facts = Vec::from_iter(seats.iter().map(|&seat| {
            let held = state.held_by(seat).map(|it| (it.name.clone(), it.target == Target::DryRun));
            (seat, state.seats[seat].name.clone(), held)
        }));
        drop(state);
        // To name an actor is no reason to open a desktop.
        let asks_for_target =
            wanted.get('u').is_some() || wanted.unifications.iter().any(|it| it.letter == 'u');
        let describe = |(seat, name, held): (usize, String, Option<(String, bool)>)| {
            let actor = Descriptor::new(Kind::Actor).with('t', Value::text(name));
            Ok(Rc::new(match held {
                Some((name, is_dry)) if seat == me && (is_dry || asks_for_target) => {
                    actor.with('u', self.own_target(&name)?)
                }
                Some((name, _)) => actor.with('u', machine(&name).with('k', keyboard())),
                None => actor,
            }))
        };
        Ok((seats, facts.into_iter().map(describe).collect::<Result<_>>()?))
    }

    fn own_target(&self, name: &str) -> Result<Descriptor> {
        let front = Value::from_iter(interface::front_application(self)?.map(Value::from));
        let screens = interface::candidates(self, &Descriptor::new(Kind::Screen))?;
        let screens = Value::from_iter(screens.into_iter().map(Value::from));
        let described = machine(name).with('a', front).with('s', screens);
        Ok(described.with('m', self.mouse()?).with('k', keyboard()))
    }

    fn mouse(&self) -> Result<Descriptor> {
        self.frame.desktop(|desktop| {
            let at = desktop.pointer()?;
            let mouse = Descriptor::new(Kind::Mouse).with('p', Value::numbers([at.x, at.y]));
            Ok(mouse.with('b', desktop.holds_button(Button::Left)))
        })
    }
}

/// What is known of a target without a look at its desktop.
fn machine(name: &str) -> Descriptor {
    let named = Descriptor::new(Kind::Target).with('t', Value::text(name)).with('z', quoted("*"));
    // Any machine of today has more kilobytes than an integer holds.
    named.with('n', Symbol::MachUnknown).with('r', int(i16::MAX))
}

fn keyboard() -> Descriptor {
    Descriptor::new(Kind::Keyboard).with('t', Symbol::AExtendKbd).with('s', int(0))
}

fn system() -> Descriptor {
    let release = std::fs::read_to_string("/proc/sys/kernel/osrelease");
    let version = release.as_deref().map_or(std::env::consts::OS, str::trim);
    Descriptor::new(Kind::System).with('v', Value::text(version)).with('s', int(0))
}

fn now() -> Descriptor {
    let now = Local::now();
    let (year, hours) = (now.year().unsigned_abs(), now.hour() * 100 + now.minute());
    let traits =
        [('y', year), ('m', now.month()), ('d', now.day()), ('h', hours), ('s', now.second())];
    let with = |time: Descriptor, (letter, number)| time.with(letter, Value::clamped(number));
    traits.into_iter().fold(Descriptor::new(Kind::Time), with)
}
