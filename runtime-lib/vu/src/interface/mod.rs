//! The windows, menus and controls of the target: candidates for the matcher, and the commands
//! that act on them.

mod act;
mod describe;
mod listing;
mod survey;

use std::rc::Rc;
use std::time::{Duration, Instant};

use reenact_core::interface::Interface;
use reenact_core::{Failure, Result, Session};

pub use self::listing::inspect;
use self::survey::{Candidate, Need};
use crate::commands::Command;
use crate::{Context, Descriptor, Kind, Matcher};

/// How long a command waits for its object to appear and be enabled, at a patience of 1.
const APPEAR_LIMIT: Duration = Duration::from_secs(3);
/// How long an application may be silent, at a patience of 1.
const ANSWER_LIMIT: Duration = Duration::from_secs(10);
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Every object that `wanted` could match, and all traits of those that match best. Its type is a
/// window, a content item, a menu, a menu item, an application or a screen.
pub(crate) fn candidates(cx: &Context<'_>, wanted: &Descriptor) -> Result<Vec<Rc<Descriptor>>> {
    let matcher = cx.matcher(wanted)?;
    cx.frame.desktop(|session| {
        Ok(match wanted.kind {
            Kind::Screen => {
                session.monitors()?.into_iter().map(describe::screen).map(Rc::new).collect()
            }
            Kind::Application => {
                let names = patient(cx, session)?.applications()?;
                names.into_iter().map(describe::application).map(Rc::new).collect()
            }
            _ => descriptors(&survey::candidates(
                patient(cx, session)?,
                wanted,
                Need::Results(&matcher),
            )?),
        })
    })
}

/// The application in front, if there is one. This needs no accessibility bus.
pub(crate) fn front_application(cx: &Context<'_>) -> Result<Option<Descriptor>> {
    let name = cx.frame.desktop(|session| session.active_application())?;
    Ok(name.map(describe::application))
}

/// Keeps keys and clicks from overtaking the window that the last command opens or closes.
pub(crate) fn settle(cx: &Context<'_>) -> Result<()> {
    cx.frame.desktop(|session| {
        if let Some(interface) = session.try_interface() {
            interface.set_patience(ANSWER_LIMIT * patience(cx));
        }
        session.wait_until_settled()
    })
}

/// Carries out `command` on the best match of `wanted`, whose type suits the command.
pub(crate) fn perform(cx: &Context<'_>, wanted: &Descriptor, command: Command) -> Result<()> {
    let (matcher, control) = (cx.matcher(wanted)?, cx.frame.run().control());
    cx.let_text_be_accepted()?;
    cx.frame.desktop(|session| {
        let candidates = wait_for_object(cx, session, (wanted, &matcher), command)?;
        let verb = command.name();
        let Some(&best) = cx.choose(wanted, &descriptors(&candidates))?.first() else {
            let failure = Failure::error(format!("cannot {verb}: nothing matches {wanted}"));
            return Err(match listing::closest(wanted, &matcher, &candidates) {
                lines if lines.is_empty() => {
                    failure.note(format!("the target shows no [{}]", wanted.kind.name()))
                }
                lines => lines.into_iter().fold(failure, Failure::note),
            });
        };
        let object = &candidates[best];
        if let Some(obstacle) = act::obstacle(command, object) {
            let object =
                listing::written(&object.descriptor, &|letter| matches!(letter, 't' | 'w' | 'm'));
            return Err(Failure::error(format!("cannot {verb} {object}: {obstacle}")));
        }
        act::carry_out(command, object, session, control)
    })
}

/// The candidates, once the best of them can take `command`, or when the time for that is up.
fn wait_for_object(
    cx: &Context<'_>,
    session: &mut Session,
    (wanted, matcher): (&Descriptor, &Matcher<'_>),
    command: Command,
) -> Result<Vec<Candidate>> {
    let mut first_look = None;
    loop {
        let candidates = survey::candidates(patient(cx, session)?, wanted, Need::Best(matcher))?;
        let best = matcher.best(candidates.iter().map(|it| &it.descriptor));
        let is_ready =
            best.first().is_some_and(|&best| act::obstacle(command, &candidates[best]).is_none());
        let waited = first_look.get_or_insert_with(Instant::now).elapsed();
        if is_ready
            || waited > APPEAR_LIMIT * patience(cx)
            || !session.wait_for_change(BETWEEN_LOOKS)?
        {
            return Ok(candidates);
        }
    }
}

fn patience(cx: &Context<'_>) -> u32 {
    cx.actor.patience.get().unsigned_abs().into()
}

fn patient<'s>(cx: &Context<'_>, session: &'s mut Session) -> Result<&'s mut dyn Interface> {
    let interface = session.interface()?;
    interface.set_patience(ANSWER_LIMIT * patience(cx));
    Ok(interface)
}

fn descriptors(candidates: &[Candidate]) -> Vec<Rc<Descriptor>> {
    candidates.iter().map(|candidate| candidate.descriptor.clone()).collect()
}
