//! `ask` and `answer`: a prompt in the log, and a line of standard input as the reply.

use std::time::Duration;

use reenact_core::Result;
use reenact_core::walk::with_slashes;

use super::encoding::Encoding;
use super::files::cause;
use super::streams::reader::Shortfall;
use super::system::host::HiddenTyping;
use crate::builtins::{Options, take};
use crate::{Context, Value};

const CANCEL: &str = "Cancel";
const TIMED_OUT: &str = "time out";

struct Dialog<'a> {
    cx: &'a Context<'a>,
    options: Options<'a>,
}

enum Reply {
    Line(String),
    NoMoreInput,
    TimedOut,
}

impl<'a> Dialog<'a> {
    /// Shows the title, the message and the prompt.
    fn open(cx: &'a Context, arguments: &'a [Value]) -> Result<Self> {
        let [options] = take(arguments);
        let dialog = Self { cx, options: Options(options) };
        for key in ["title", "message", "prompt"] {
            dialog.say("", &dialog.option(key)?);
        }
        Ok(dialog)
    }

    fn option(&self, key: &str) -> Result<String> {
        self.options.get(key).map_or(Ok(String::new()), |it| Ok(self.cx.text(it)?.to_string()))
    }

    fn listed(&self, key: &str) -> Result<Vec<String>> {
        let mut texts = Vec::new();
        for item in self.cx.items(self.options.get(key).cloned().unwrap_or_default())?.iter() {
            let parts = if item.is_sequence() {
                self.cx.items(item.clone())?.to_vec()
            } else {
                vec![item.clone()]
            };
            texts.extend(
                parts
                    .iter()
                    .map(|it| Ok(self.cx.text(it)?.to_string()))
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        Ok(texts)
    }

    fn say(&self, label: &str, text: &str) {
        if !text.is_empty() {
            self.cx.frame.run().console().log(&format!("{label}{text}"));
        }
    }

    fn reply(&self) -> Result<Reply> {
        let cx = self.cx;
        let limit = self.options.get("timeout").map_or(Ok(Duration::MAX), |it| cx.duration(it))?;
        let mut input = cx.standard_input()?;
        let mut reading = input.reading(cx, Encoding::Utf8, limit);
        let (line, _) = reading.through(&["\n"], 1)?;
        Ok(match reading.shortfall {
            Some(Shortfall::TimeOut) => Reply::TimedOut,
            Some(Shortfall::End) if line.is_empty() => Reply::NoMoreInput,
            _ => Reply::Line(line.trim_end_matches(['\r', '\n']).to_owned()),
        })
    }

    fn dismiss(&self, why: &str) -> Result<Value> {
        self.cx.set_result(why.into()).map(|()| Value::EMPTY)
    }

    fn pick_paths(&self, is_folder: bool, must_exist: bool) -> Result<Value> {
        let (cx, is_multiple) = (self.cx, self.options.is_on(self.cx, "multiple")?);
        let base = self.options.get("folder").map_or(Ok(cx.current_folder()), |it| cx.path(it))?;
        let types = self.listed("types")?;
        let types: Vec<_> =
            types.iter().map(|it| it.trim_start_matches('.').to_lowercase()).collect();
        let wanted = if is_folder { "folder" } else { "file" };
        self.say("Types: ", &types.join(", "));
        self.say("Suggested: ", &self.option("with")?);
        self.say("", &format!("Type the path of a {wanted}; an empty line ends or cancels."));
        let mut picked = Vec::new();
        while picked.is_empty() || is_multiple {
            let Reply::Line(line) = self.reply()? else { break };
            if line.trim().is_empty() {
                break;
            }
            let mut path = cx.path_from(&base, &line.trim().into())?;
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let has_type = types.is_empty() || types.contains(&extension);
            if must_exist && !(has_type && if is_folder { path.is_dir() } else { path.is_file() }) {
                self.say("", &format!("\"{}\" is not such a {wanted}.", path.display()));
                continue;
            } else if !has_type {
                path.add_extension(&types[0]);
            }
            picked.push(if is_folder { cx.folder_name(&path) } else { with_slashes(&path) }.into());
        }
        match &*picked {
            [] => self.dismiss(CANCEL),
            [only] if !is_multiple => Ok(Value::clone(only)),
            _ => Ok(Value::list(picked)),
        }
    }

    /// A choice is made by its name, the start of it or its number. An empty line is the first.
    fn choose(&self, choices: &[String]) -> Result<Value> {
        self.say("", &format!("[{}]", choices.join(" / ")));
        loop {
            let line = match (self.reply()?, choices) {
                (Reply::Line(line), _) => line.trim().to_lowercase(),
                (Reply::NoMoreInput, [only]) => return Ok((**only).into()),
                (Reply::NoMoreInput, _) if self.options.get("timeout").is_none() => {
                    let choices = choices.join(", ");
                    let reason =
                        format!("standard input has ended, so nobody can choose among {choices}");
                    return Err(self.cx.bad_operand(reason));
                }
                _ => return self.dismiss(TIMED_OUT),
            };
            let starting =
                Vec::from_iter(choices.iter().filter(|it| it.to_lowercase().starts_with(&line)));
            let chosen = (choices.iter().find(|it| line.is_empty() || it.to_lowercase() == line))
                .or_else(|| choices.get(line.parse::<usize>().ok()?.checked_sub(1)?))
                .or(starting.first().copied().filter(|_| starting.len() == 1));
            match chosen {
                Some(choice) => return Ok((**choice).into()),
                None => self.say("Choose one of: ", &choices.join(", ")),
            }
        }
    }
}

pub fn ask(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let dialog = Dialog::open(cx, arguments)?;
    let (kind, preset) = (dialog.option("kind")?, dialog.option("with")?);
    dialog.say("Hint: ", &dialog.option("hint")?);
    let _hidden = match &*kind {
        "file" | "folder" => return dialog.pick_paths(kind == "folder", false),
        "password" => Some(HiddenTyping::begin().map_err(|error| cx.bad_operand(cause(&error)))?),
        _ => {
            dialog.say("An empty line means: ", &preset);
            None
        }
    };
    match dialog.reply()? {
        Reply::Line(line) => Ok(if line.is_empty() { preset } else { line }.into()),
        Reply::NoMoreInput => dialog.dismiss(CANCEL),
        Reply::TimedOut => dialog.dismiss(TIMED_OUT),
    }
}

pub fn answer(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let dialog = Dialog::open(cx, arguments)?;
    let choices = [dialog.listed("list")?, dialog.listed("buttons")?];
    match &*dialog.option("kind")? {
        kind @ ("file" | "folder") => dialog.pick_paths(kind == "folder", true),
        _ => dialog
            .choose(&choices.into_iter().find(|it| !it.is_empty()).unwrap_or(vec!["OK".into()])),
    }
}
