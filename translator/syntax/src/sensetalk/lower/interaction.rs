//! `ask` and `answer`.

use super::Lower;
use super::build::{self, Options, text};
use crate::sensetalk::ast::{Expr, StatementKind};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;

fn panel_kind(panel: &str) -> &str {
    match panel {
        "files" => "file",
        "folders" | "directory" | "directories" => "folder",
        kind => kind,
    }
}

/// The option that `written` introduces. `has_buttons` holds for `answer`, unless it picks a file.
fn option_key(written: &str, has_buttons: bool, is_picker: bool) -> &'static str {
    match first_word(written.strip_prefix("with ").unwrap_or(written)) {
        "prompt" | "question" => "prompt",
        "message" | "body" if has_buttons => "prompt",
        "message" | "body" => "message",
        "title" | "titled" => "title",
        "hint" | "placeholder" | "place" => "hint",
        "icon" => "icon",
        "of" => "types",
        "from" => "list",
        "timeout" | "time" => "timeout",
        "in" => "folder",
        "button" | "buttons" | "label" | "labels" if is_picker => "label",
        "button" | "buttons" | "label" | "labels" => "buttons",
        _ if has_buttons => "buttons",
        _ => "with",
    }
}

impl<'t> Lower<'t> {
    pub(super) fn ask(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let name = if words(&parts.required()) == "ask" { "ask" } else { "answer" };
        let is_multiple =
            parts.optional(Rule::multiplicity).is_some_and(|it| words(&it) == "multiple");
        let kind = parts.optional(Rule::panel).map(|panel| panel_kind(words(&panel)));
        let is_picker = matches!(kind, Some("file" | "folder"));
        let mut options = Options::new();
        options.extend(kind.map(|kind| ("kind", text(kind))));
        options.extend(is_multiple.then(|| ("multiple", build::truth(true))));
        for option in parts {
            let entry = match option.as_rule() {
                Rule::panel_option => {
                    self.panel_option(&option, name == "answer" && !is_picker, is_picker)?
                }
                _ => ("prompt", self.value(option.clone())?),
            };
            self.add_option(&mut options, entry, &option)?;
        }
        let value = self.operation_with(at, name, [], options);
        Ok(StatementKind::Bind { variable: self.scope.it(), value })
    }

    fn panel_option(
        &mut self,
        option: &Pair<'t>,
        has_buttons: bool,
        is_picker: bool,
    ) -> Lowered<(&'static str, Expr)> {
        let mut parts = Parts::of(option.clone());
        let introduction = parts.required();
        if introduction.as_rule() == Rule::allow_multiple {
            return Ok(("multiple", build::truth(true)));
        }
        let key = option_key(introduction.as_str(), has_buttons, is_picker);
        if matches!(key, "buttons" | "types") {
            let values = parts.map(|value| self.value(value)).collect::<Lowered<_>>()?;
            return Ok((key, Expr::List(values)));
        }
        let value = self.value(parts.required())?;
        match parts.next() {
            Some(more) => Err(self.mistake(&more, "this option takes one value")),
            None => Ok((key, value)),
        }
    }
}
