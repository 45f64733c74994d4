//! The commands that send and pass messages.

use super::Lower;
use super::build::{self, function, local, text};
use crate::sensetalk::ast::{
    Access, Arguments, Block, Call, HandlerKind, Name, Pass, Role, StatementKind,
};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;

impl<'t> Lower<'t> {
    /// `Login "ann"`, `Common.open 1` or `"Folder/Script" 2`.
    pub(super) fn plain_command(&mut self, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let first = parts.required();
        let has_path = matches!(parts.rule(), Some(Rule::member | Rule::handler));
        if has_path || first.as_rule() != Rule::name {
            return self.script_command(first, parts);
        }
        let (name, receiver) = (self.written(&first), self.scope.told.map(local));
        if receiver.is_none() {
            self.mention(Role::Command, name, first.as_str());
        }
        Ok(StatementKind::Command(build::call(receiver, name, self.command_arguments(&mut parts)?)))
    }

    /// Runs the script that `first` names, or the handler of it that `parts` goes on to name.
    fn script_command(&mut self, first: Pair<'t>, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let receiver = self.limited(&first, |this| {
            let mut receiver = this.value(first.clone())?;
            while let Some(member) = parts.optional(Rule::member) {
                this.grow(member.as_str())?;
                receiver = this.member(receiver, Parts::of(member), Access::Unified)?;
            }
            Ok(receiver)
        })?;
        let name = match parts.optional(Rule::handler) {
            Some(handler) => self.key(Parts::of(handler).required())?,
            None => Name::Fixed("run".to_owned()),
        };
        let arguments = self.command_arguments(&mut parts)?;
        Ok(StatementKind::Command(Call { receiver: Some(receiver), name, arguments }))
    }

    /// A comma may stand before the first argument, and `()` alone is no argument.
    pub(super) fn command_arguments(&mut self, parts: &mut Parts<'t>) -> Lowered<Arguments> {
        parts.skip_over(Rule::comma);
        let only = parts.peek().filter(|first| first.as_str() == "() ").cloned();
        if let Some(parens) = only.filter(|_| parts.clone().nth(1).is_none()) {
            let inside = self.tokens.stream(self.tokens.first(parens.as_str()).inside);
            if inside.is_empty()
                || inside.ends_with(" by name ")
                || inside.ends_with(" as parameters ")
            {
                return self.arguments_in(&parts.required());
            }
        }
        Ok(self.items(parts)?.arguments)
    }

    pub(super) fn message_command(&mut self, command: &Pair<'t>) -> Lowered<StatementKind> {
        let (at, mut parts) = (command.as_str(), Parts::of(command.clone()));
        Ok(match command.as_rule() {
            Rule::run => self.script_command(parts.required(), parts)?,
            Rule::send => {
                let message = self.value(parts.required())?;
                let arguments = self.command_arguments(&mut parts)?;
                parts.skip_over(Rule::to);
                self.scope.handler.evaluates_text = true;
                StatementKind::Send {
                    message,
                    arguments,
                    receiver: self.optional_value(parts.next())?,
                }
            }
            Rule::do_text => {
                let is_apple_script = parts.skip_over(Rule::applescript);
                let code = self.value(parts.required())?;
                if is_apple_script || parts.skip_over(Rule::applescript) {
                    self.mention(Role::Function, "doAppleScript", at);
                    return Ok(StatementKind::Evaluate(function("doAppleScript", vec![code])));
                }
                self.scope.handler.evaluates_text = true;
                StatementKind::Do(code)
            }
            Rule::pass => StatementKind::Pass(self.pass(parts)?),
            Rule::message => {
                let brackets = parts.required();
                let message = self.measured(|this| this.bracket_message(&brackets).transpose())?;
                StatementKind::Evaluate(message.ok_or_else(|| {
                    self.mistake(&brackets, "expected a statement, found a list")
                        .hint("a message in brackets reads `[object name: arguments]`")
                })?)
            }
            _ => {
                parts.skip_over(Rule::verb_using);
                let object = self.value(parts.required())?;
                let end = parts.next().map_or("back", |end| words(&end));
                let name = if first_word(at) == "start" { "start using" } else { "stop using" };
                StatementKind::Perform(self.perform(at, name, vec![object, text(end)]))
            }
        })
    }

    fn pass(&mut self, mut parts: Parts<'t>) -> Lowered<Pass> {
        let first = parts.required();
        let original_to = match first.as_rule() {
            Rule::to => Some(self.value(parts.required())?),
            _ if words(&first) == "message" => None,
            _ => self.names_this_handler(&first, "pass").map(|()| None)?,
        };
        let has = |rule| parts.clone().any(|part| part.as_rule() == rule);
        Ok(Pass {
            original_to,
            without_helping: has(Rule::without_helping),
            and_continue: has(Rule::and_continue),
        })
    }

    /// Whether `word` is the name or the kind of the handler that is being lowered.
    pub(super) fn is_this_handler(&self, word: &Pair) -> bool {
        let handler = &self.scope.handler;
        match (words(word), handler.kind) {
            ("handler" | "script", _)
            | ("to" | "handle", HandlerKind::Generic)
            | ("on", HandlerKind::Command)
            | ("function", HandlerKind::Function)
            | ("getprop", HandlerKind::GetProp)
            | ("setprop", HandlerKind::SetProp) => true,
            ("< any >", _) => handler.name == "<any>",
            _ => self.written(word).to_lowercase() == handler.name.to_lowercase(),
        }
    }

    /// Checks the word after `exit` or `pass`.
    pub(super) fn names_this_handler(&self, word: &Pair, verb: &str) -> Lowered<()> {
        let name = &self.scope.handler.name;
        // The statements outside any handler answer to the script's name, which may be any.
        if self.is_this_handler(word) || name.is_empty() && self.may_be_script_name(word) {
            return Ok(());
        }
        let usual = if verb == "exit" {
            "`exit handler`, `exit repeat` or `exit all`"
        } else {
            "`pass message`"
        };
        let message =
            format!("`{}` is not the handler that this `{verb}` is in", self.written(word));
        Err(self.mistake(word, message).hint(format!("write {usual}")))
    }

    fn may_be_script_name(&self, word: &Pair) -> bool {
        let letters = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        self.source.is_none_or(|source| {
            let stem = std::path::Path::new(source.name()).file_stem().unwrap_or_default();
            letters(&stem.to_string_lossy()) == letters(self.written(word))
        })
    }

    pub(super) fn tell(&mut self, block: &mut Block, tell: &Pair<'t>) -> Lowered<()> {
        let mut parts = Parts::of(tell.clone());
        let (object, told) = (self.value(parts.required())?, self.scope.hidden("told"));
        self.emit(block, build::bind(told, object));
        let outer = self.scope.told.replace(told);
        if parts.skip_over(Rule::to) {
            self.command(block, parts.required())?;
        } else {
            block.extend(self.inner_block(tell, None)?);
            self.close(tell, &["tell"])?;
        }
        self.scope.told = outer;
        Ok(())
    }
}
