//! `beep` and `play`.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Child;

use reenact_core::{Result, Stream, tools};

use super::{host, with};
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::files::cause;
use crate::{Context, Value};

const PLAYERS: [&str; 3] = ["afplay", "paplay", "aplay"];
/// Where systems keep their sounds, and in which format.
const SYSTEM_SOUNDS: [(&str, &str); 3] = [
    ("/System/Library/Sounds", "aiff"),
    ("/usr/share/sounds/freedesktop/stereo", "oga"),
    ("/usr/share/sounds/alsa", "wav"),
];

#[derive(Default)]
struct Player(RefCell<Option<Playing>>);

struct Playing {
    name: String,
    player: Child,
}

impl Drop for Playing {
    fn drop(&mut self) {
        let _ = self.player.kill();
        let _ = self.player.wait();
    }
}

pub fn beep(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let signal = if io::stderr().is_terminal() { "\u{7}" } else { "beep\n" };
    for _ in 0..arguments.first().map_or(Ok(1), |times| cx.integer(times))? {
        cx.frame.checkpoint()?;
        cx.frame.run().console().write(Stream::Log, signal)?;
    }
    Ok(Value::EMPTY)
}

pub fn play(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [sound] = take(arguments);
    let (name, player) = (cx.written_path(sound)?, cx.extension::<Player>());
    let cannot = |why: &str| cx.raise(Fault::File, format!("cannot play \"{name}\": {why}"));
    match (&*name.to_ascii_lowercase(), running(&player)) {
        ("stop", _) => _ = player.0.take(),
        (order @ ("pause" | "resume"), Some((_, id))) => {
            host::suspend(id, order == "pause").map_err(|error| cannot(&cause(&error)))?;
        }
        ("pause" | "resume", None) => {}
        _ => {
            let of_system =
                SYSTEM_SOUNDS.map(|it| Path::new(it.0).join(&name).with_extension(it.1));
            let is_bare = !name.contains(['/', '.']);
            let mut places =
                [cx.path(sound)?].into_iter().chain(of_system.into_iter().filter(|_| is_bare));
            let file: PathBuf = match places.find(|path| path.is_file()) {
                Some(file) => file,
                None if is_bare => {
                    cx.frame.warn(&format!("this system has no sound \"{name}\", so it beeps"));
                    return beep(cx, &[]);
                }
                None => return Err(cannot("there is no such file")),
            };
            let program = PLAYERS.into_iter().find(|it| tools::find_program(it).is_some());
            let program = program.ok_or_else(|| cannot("it needs afplay, paplay or aplay"))?;
            let child = cx.launch(with(cx.program(program)?, [file]))?;
            player.0.replace(Some(Playing { name, player: child }));
        }
    }
    Ok(Value::EMPTY)
}

/// The sound that has not ended, and the process that plays it.
fn running(player: &Player) -> Option<(String, u32)> {
    let mut playing = player.0.borrow_mut();
    playing.take_if(|playing| !matches!(playing.player.try_wait(), Ok(None)));
    playing.as_ref().map(|playing| (playing.name.clone(), playing.player.id()))
}

pub fn sound(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(running(&cx.extension()).map_or("done".into(), |(name, _)| name.into()))
}
