//! A whole script: its handlers, and going on after a mistake in one.

use std::collections::HashSet;

use super::Lower;
use super::block::is_header;
use super::scope::Scope;
use crate::sensetalk::Broken;
use crate::sensetalk::ast::{
    Block, Expr, Fault, Handler, HandlerKind, Mention, Name, Parameter, Script, Statement,
    StatementKind, Variable,
};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::{Lowered, Mistake, excerpt};
use crate::sensetalk::tokens::Tokens;
use crate::{Diagnostics, Source, Span, limits};

const RESTRICTED: &[&str] = &[
    "catch",
    "constant",
    "do",
    "else",
    "end",
    "exit",
    "function",
    "getprop",
    "global",
    "if",
    "local",
    "next",
    "on",
    "pass",
    "properties",
    "repeat",
    "return",
    "send",
    "setprop",
    "the",
    "then",
    "to",
    "try",
    "universal",
];

struct Reader<'t, 'd> {
    lower: Lower<'t>,
    source: &'t Source,
    broken: Broken,
    diagnostics: &'d mut Diagnostics,
    mentions: Vec<Mention>,
}

pub(in crate::sensetalk) fn script(
    source: &Source,
    broken: Broken,
    diagnostics: &mut Diagnostics,
) -> Script {
    let tokens = Tokens::of_code(source.text());
    let lower = Lower::new(&tokens, Some(source));
    let mut reader = Reader { lower, source, broken, diagnostics, mentions: Vec::new() };
    let (mut initial, mut handlers, mut declared) = (None, Vec::new(), HashSet::new());
    let mut properties: Option<(Scope, Vec<_>)> = None;
    while let Some(line) = reader.lower.upcoming().filter(|_| !reader.diagnostics.is_full()) {
        let words = reader.lower.upcoming_words();
        if words == "properties " {
            let (scope, entries) = properties.get_or_insert_default();
            reader.properties(scope, entries);
        } else if is_header(words) {
            let handler = reader.handler(Lower::declared_handler, "`NAME` throws if it is called");
            if declared.insert((handler.name.to_lowercase(), handler.kind)) {
                handlers.push(handler);
            } else if !handler.name.is_empty() {
                let message =
                    format!("`{}` is declared again, and only the first is used", handler.name);
                reader.diagnostics.push(source.warning(line.span, message));
            }
        } else if initial.is_none() {
            initial =
                Some(reader.handler(Lower::loose_statements, "this script throws if it is run"));
        } else if reader.handler(Lower::loose_statements, "this never runs").fault.is_none() {
            let warning =
                source.warning(line.span, "the statements from here to the next handler never run");
            reader.diagnostics.push(
                warning.hint("a script's own statements stand together, before its handlers"),
            );
        }
    }
    handlers.retain(|handler| !handler.name.is_empty());
    let properties = properties.map(|(scope, entries)| reader.properties_handler(scope, entries));
    let initial = initial.unwrap_or(Handler { line: source.first_line(), ..Handler::default() });
    Script { initial, handlers, properties, mentions: reader.mentions }
}

impl<'t> Reader<'t, '_> {
    /// `outcome` says what becomes of these statements if they do not parse.
    fn handler(&mut self, read: fn(&mut Lower<'t>) -> Lowered<Block>, outcome: &str) -> Handler {
        let first = self.lower.next_line;
        self.lower.scope.handler.line = self.source.line(self.lower.tokens.lines[first].span);
        let body = read(&mut self.lower);
        // Blocks past the limit may go on for megabytes, and are refused at once.
        let checks_rest =
            self.broken == Broken::Refuse && self.lower.scope.blocks.len() <= limits::NESTING;
        let Scope { handler, mut mentions, .. } = std::mem::take(&mut self.lower.scope);
        match body {
            Ok(body) => {
                self.mentions.append(&mut mentions);
                Handler { body, ..handler }
            }
            Err(mistake) => {
                let fault = Some(self.report(mistake, &outcome.replace("NAME", &handler.name)));
                self.skip_rest(&handler, first, checks_rest);
                let Handler { name, kind, line, span, .. } = handler;
                Handler { name, kind, line, span, fault, ..Handler::default() }
            }
        }
    }

    fn report(&mut self, Mistake { span, message, hint }: Mistake, outcome: &str) -> Fault {
        let diagnostic = match self.broken {
            Broken::Refuse => self.source.error(span, &message),
            Broken::Defer => self.source.warning(span, format!("{outcome}: {message}")),
        };
        self.diagnostics.push(diagnostic.maybe_hint(hint));
        Fault { line: self.source.line(span), message }
    }

    /// Skips to the end of a broken handler, which starts at the line with the index `first`. Its
    /// blocks can no longer be told apart, but each line can still be checked on its own.
    fn skip_rest(&mut self, handler: &Handler, first: usize, checks_rest: bool) {
        let tokens = self.lower.tokens;
        let is_end = |index: usize| {
            let ended = tokens.stream(tokens.lines[index].run).strip_prefix("end ");
            ended.filter(|_| !handler.name.is_empty()).is_some_and(|ended| {
                let name = tokens.slice(tokens.first(ended).span);
                matches!(first_word(ended), "function" | "on" | "to" | "handler")
                    || name.to_lowercase() == handler.name.to_lowercase()
            })
        };
        self.lower.next_line = self.lower.next_line.max(first + 1);
        while !is_end(self.lower.next_line - 1)
            && self.lower.upcoming().is_some()
            && !is_header(self.lower.upcoming_words())
        {
            if !checks_rest || self.diagnostics.is_full() {
                self.lower.next_line += 1;
            } else if let Err(mistake) = self.lower.check_alone(handler) {
                self.report(mistake, "");
            }
        }
        self.lower.scope = Scope::default();
    }

    fn properties(&mut self, scope: &mut Scope, entries: &mut Vec<(Name, Expr)>) {
        std::mem::swap(&mut self.lower.scope, scope);
        if let Err(mistake) = self.lower.properties(entries) {
            let fault = self.report(mistake, "this script throws if it is used");
            self.lower.scope.handler.fault.get_or_insert(fault);
            while self.lower.upcoming().is_some() && !is_header(self.lower.upcoming_words()) {
                let is_end = self.lower.upcoming_words().starts_with("end ");
                self.lower.next_line += 1;
                if is_end {
                    break;
                }
            }
        }
        std::mem::swap(&mut self.lower.scope, scope);
    }

    fn properties_handler(&mut self, mut scope: Scope, entries: Vec<(Name, Expr)>) -> Handler {
        let Handler { line, span, .. } = scope.handler;
        if let Some(fault) = scope.handler.fault {
            return Handler { line, span, fault: Some(fault), ..Handler::default() };
        }
        self.mentions.append(&mut scope.mentions);
        let kind = StatementKind::Return(Some(Expr::PropertyList(entries)));
        Handler { body: vec![Statement { kind, line, span }], ..scope.handler }
    }
}

impl<'t> Lower<'t> {
    /// The statements from here to the next handler.
    pub(super) fn loose_statements(&mut self) -> Lowered<Block> {
        let mut body = Block::new();
        self.lines(&mut body, |_| false)?;
        match self.upcoming() {
            Some(_) if !is_header(self.upcoming_words()) => Err(self.stray_line()),
            _ => Ok(body),
        }
    }

    /// Moves past a line that would end a block, where none is open.
    pub(super) fn stray_line(&mut self) -> Mistake {
        let words = self.upcoming_words();
        let line = match self.advance() {
            Ok(line) => line,
            Err(mistake) => return mistake,
        };
        let written = excerpt(self.tokens.slice(line.span));
        let message = match first_word(words) {
            "else" => "this `else` has no `if`".to_owned(),
            "catch" => "this `catch` has no `try`".to_owned(),
            "..." => "this case has no `if` whose line ends with `...`".to_owned(),
            "end" => format!("`{written}` has nothing to end"),
            _ => "a handler cannot be declared here".to_owned(),
        };
        let is_after_if = self.next_line.checked_sub(2).is_some_and(|previous| {
            let previous = self.tokens.stream(self.tokens.lines[previous].run);
            words == "end if " && previous.starts_with("if ")
        });
        let hint =
            is_after_if.then_some("an `if` that has its statement after `then` takes no `end if`");
        Mistake { hint: hint.map(str::to_owned), ..Mistake::new(line.span, message) }
    }

    fn declared_handler(&mut self) -> Lowered<Block> {
        let (at, span) = (self.upcoming_words(), self.tokens.lines[self.next_line].span);
        self.note_declaration(at);
        self.scope.handler.span = span;
        self.load(Rule::header)?;
        let mut parts = std::mem::take(&mut self.clauses);
        let (_kind, name) = (parts.required(), parts.required());
        if RESTRICTED.contains(&words(&name)) {
            let message = format!(
                "`{}` is a word of the language, and cannot name a handler",
                self.written(&name)
            );
            return Err(self.mistake(&name, message).hint("choose another name"));
        }
        self.parameters(parts)?;
        let mut body = Block::new();
        self.lines(&mut body, |_| false)?;
        self.close_handler(span).map(|()| body)
    }

    /// Takes the handler's kind and name from its first words, which a mistake further on leaves valid.
    fn note_declaration(&mut self, line: &str) {
        let (kind, mut rest) = line.split_once(' ').unwrap_or_default();
        self.scope.handler.kind = match kind {
            "on" => HandlerKind::Command,
            "function" => HandlerKind::Function,
            "getprop" => HandlerKind::GetProp,
            "setprop" => HandlerKind::SetProp,
            _ => HandlerKind::Generic,
        };
        let is_name = |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if kind == "to" {
            rest = rest
                .strip_prefix("handle ")
                .filter(|it| is_name(it) || it.starts_with('<'))
                .unwrap_or(rest);
        }
        if is_name(rest) {
            self.scope.handler.name = self.tokens.slice(self.tokens.first(rest).span).to_owned();
        } else if rest.starts_with("< any > ") {
            self.scope.handler.name = "<any>".to_owned();
        }
    }

    fn close_handler(&mut self, opener: Span) -> Lowered<()> {
        let (name, next) = (self.scope.handler.name.clone(), self.upcoming_words());
        if next.is_empty() || is_header(next) {
            return Err(Mistake::new(opener, format!("this handler has no `end {name}`")));
        }
        let ended = next.strip_prefix("end ").map(first_word);
        if ended.is_none_or(|it| {
            matches!(it, "if" | "repeat" | "try" | "catch") || it == "tell" && name != "tell"
        }) {
            return Err(self.stray_line());
        }
        self.load(Rule::line)?;
        let end = self.clauses.required();
        let mut named = Parts::of(end.clone());
        if named.peek().is_some() && named.all(|word| self.is_this_handler(&word)) {
            return Ok(());
        }
        let found = excerpt(self.tokens.slice(self.span(&end)));
        Err(self.mistake(&end, format!("expected `end {name}`, found `{found}`")))
    }

    pub(super) fn params(&mut self, written: &Pair<'t>) -> Lowered<()> {
        if self.scope.depth > 0 {
            return Err(
                self.mistake(written, "`params` stands at the start of a script or a handler")
            );
        }
        self.parameters(Parts::of(written.clone()))
    }

    fn parameters(&mut self, mut parts: Parts<'t>) -> Lowered<()> {
        if let Some(parens) = parts.optional(Rule::parens) {
            parts = self.inside(&parens, Rule::whole_parameters)?;
        }
        for parameter in parts {
            if self.scope.handler.parameters.last().is_some_and(|last| last.gathers) {
                return Err(self.mistake(&parameter, "no parameter can follow one with `...`"));
            }
            let mut parts = Parts::of(parameter);
            let name = parts.required();
            let name = match words(&name) {
                "field" | "fld" | "target" => self.written(&name),
                _ => self.variable_name(&name)?,
            };
            let gathers = parts.skip_over(Rule::ellipsis);
            let default = self.optional_value(parts.next())?;
            // Of two parameters with one name, the name means the first.
            let local = match self.scope.known(name) {
                Some(&Variable::Local(id)) if !self.scope.parameters.contains(&id) => id,
                Some(_) => self.scope.hidden(name),
                None => self.scope.new_local(name),
            };
            self.scope.parameters.insert(local);
            self.scope.assigned(Variable::Local(local));
            self.scope.handler.parameters.push(Parameter { local, default, gathers });
        }
        Ok(())
    }

    fn properties(&mut self, entries: &mut Vec<(Name, Expr)>) -> Lowered<()> {
        let opener = self.advance()?.span;
        if self.scope.handler.line == 0 {
            (self.scope.handler.line, self.scope.handler.span) = (self.line, opener);
        }
        loop {
            let next = self.upcoming_words();
            if next.is_empty() || next.starts_with("end ") && !next.starts_with("end : ") {
                return self.close_at(opener, &["properties"]);
            }
            self.load(Rule::whole_entries)?;
            for entry in std::mem::take(&mut self.clauses) {
                entries.push(self.entry(entry)?);
            }
        }
    }

    /// Checks the next line as if every block that it may need were open around it.
    fn check_alone(&mut self, handler: &Handler) -> Lowered<()> {
        let next = self.upcoming_words();
        self.scope = Scope::default();
        (self.scope.handler.name, self.scope.handler.kind) = (handler.name.clone(), handler.kind);
        self.scope.loops.push(None);
        let may_be_case = next.starts_with("... ")
            || next.ends_with("... ")
            || next.starts_with("\" : ")
            || next.starts_with("0 : ");
        if may_be_case {
            return self.advance().map(drop);
        }
        self.load(Rule::line)?;
        let mut unused = Block::new();
        for clause in std::mem::take(&mut self.clauses) {
            match clause.as_rule() {
                Rule::if_head | Rule::tell => drop(self.value(Parts::of(clause).required())?),
                Rule::repeat => drop(self.loop_head(&mut unused, &mut Block::new(), &clause)?),
                Rule::exit | Rule::next => self.leave(&mut unused, &clause)?,
                Rule::else_word
                | Rule::then
                | Rule::try_head
                | Rule::catch
                | Rule::end
                | Rule::fall_through => {}
                _ => self.command(&mut unused, clause)?,
            }
        }
        Ok(())
    }
}
