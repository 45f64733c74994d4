//! From Java's pattern syntax to that of `fancy-regex`.
//!
//! The two look alike, and differ in many details: what `.`, `$`, `\w` and `(?i)` cover, what `\h`
//! and `\<` mean. So nothing is passed through: flags are applied here, and each character and set is
//! spelt out.

use std::collections::HashMap;

use super::class::{Escaped, literal};

const DEEPEST: usize = 60;
pub(super) const NOTHING: &str = r"[^\x{0}-\x{10FFFF}]";
const EMPTY: &str = r"(?:[^\x{0}-\x{10FFFF}]?)";

pub(super) type Result<T> = std::result::Result<T, String>;

pub(super) struct Translator {
    /// Last first, with `\Q...\E` already turned into escapes.
    rest: Vec<char>,
    /// The letters of the flags that are on.
    flags: String,
    groups: usize,
    names: HashMap<String, usize>,
    /// How many groups the whole pattern has, once that is known.
    all_groups: usize,
    depth: usize,
}

/// A piece that a quantifier may follow.
enum Atom {
    Consuming(String),
    ZeroWidth(String),
}

/// Also gives the number of each named group.
pub(super) fn from_java(pattern: &str) -> Result<(String, HashMap<String, usize>)> {
    let pass = |all_groups| {
        let (rest, (flags, groups, names, depth)) = (unquoted(pattern), Default::default());
        let mut translator = Translator { rest, flags, groups, names, all_groups, depth };
        let expression = translator.alternatives()?;
        match translator.rest.is_empty() {
            true => Ok((expression, translator)),
            false => Err("a `)` closes no group".to_owned()),
        }
    };
    // A back-reference to a group that does not exist is no error, and matches nothing.
    let (expression, translator) = pass(pass(0)?.1.groups)?;
    Ok((expression, translator.names))
}

fn unquoted(pattern: &str) -> Vec<char> {
    let (mut plain, mut rest) = (String::new(), pattern);
    while let Some((before, after)) = rest.split_once('\\') {
        plain += before;
        if let Some(after) = after.strip_prefix('Q') {
            let quoted;
            (quoted, rest) = after.split_once(r"\E").unwrap_or((after, ""));
            plain.extend(quoted.chars().map(|c| format!(r"\x{{{:x}}}", u32::from(c))));
        } else {
            let escaped;
            (escaped, rest) = after.split_at(after.ceil_char_boundary(1));
            plain.extend(["\\", escaped]);
        }
    }
    (plain + rest).chars().rev().collect()
}

impl Translator {
    pub(super) fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    /// The next character, even if it is a blank under `(?x)`.
    pub(super) fn raw(&mut self) -> Option<char> {
        self.rest.pop()
    }

    pub(super) fn peek(&mut self) -> Option<char> {
        while self.has('x') {
            match self.rest.last()? {
                ' ' | '\t'..='\r' => _ = self.rest.pop(),
                '#' => while self.rest.pop_if(|c| !"\n\r".contains(*c)).is_some() {},
                _ => break,
            }
        }
        self.rest.last().copied()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().and_then(|_| self.raw())
    }

    pub(super) fn is_before(&mut self, text: &str) -> bool {
        self.peek();
        self.rest.iter().rev().take(text.len()).copied().eq(text.chars())
    }

    pub(super) fn take(&mut self, text: &str) -> bool {
        let is_there = self.is_before(text);
        self.rest.truncate(self.rest.len() - if is_there { text.len() } else { 0 });
        is_there
    }

    pub(super) fn take_while(&mut self, most: usize, is_wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.rest.pop_if(|c| is_wanted(*c))).take(most).collect()
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return Err(format!("it is nested too deeply: the limit is {DEEPEST} levels"));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    fn alternatives(&mut self) -> Result<String> {
        let mut expression = String::new();
        while let Some(c) = self.peek().filter(|&c| c != ')') {
            if self.take("|") {
                expression.push('|');
            } else if let Some(atom) = self.atom(c)? {
                expression += &self.quantified(atom)?;
            }
        }
        Ok(expression)
    }

    /// Gives `None` for what only sets flags.
    fn atom(&mut self, first: char) -> Result<Option<Atom>> {
        if first == '{' {
            return Ok(Some(Atom::ZeroWidth(String::new())));
        }
        self.raw();
        let ends = self.line_ends();
        Ok(Some(match first {
            '(' => return self.nested(Self::group),
            '*' | '+' | '?' => return Err(format!("the `{first}` has nothing to repeat")),
            '[' => Atom::Consuming(self.class().map(|class| self.folded(class))?),
            '.' if self.has('s') => Atom::Consuming("(?s:.)".to_owned()),
            '.' => Atom::Consuming(format!("[^{ends}]")),
            '^' if self.has('m') => {
                Atom::ZeroWidth(format!(r"(?<![^{ends}]){}(?!\z)", self.not_inside_crlf()))
            }
            '^' => Atom::ZeroWidth(r"\A".to_owned()),
            '$' if self.has('m') => {
                Atom::ZeroWidth(format!("(?![^{ends}]){}", self.not_inside_crlf()))
            }
            '$' => Atom::ZeroWidth(self.end_of_last_line()),
            '\\' => self.escaped_atom()?,
            _ => Atom::Consuming(self.character(first)),
        }))
    }

    fn line_ends(&self) -> &'static str {
        if self.has('d') { r"\n" } else { r"\n\r\x{85}\x{2028}\x{2029}" }
    }

    fn not_inside_crlf(&self) -> &'static str {
        if self.has('d') { "" } else { r"(?!(?<=\r)\n)" }
    }

    fn end_of_last_line(&self) -> String {
        let crlf = if self.has('d') { "" } else { r"\r\n|" };
        format!(r"(?=(?:{crlf}[{}])?\z){}", self.line_ends(), self.not_inside_crlf())
    }

    fn character(&self, c: char) -> String {
        match self.has('i') && c.is_alphabetic() {
            true => self.folded(format!("[{}]", self.range(c, c))),
            false => literal(c),
        }
    }

    /// Ignores case beyond ASCII, if the flags say so.
    fn folded(&self, set: String) -> String {
        if self.has('i') && self.has('u') { format!("(?i:{set})") } else { set }
    }

    fn escaped_atom(&mut self) -> Result<Atom> {
        let zero_width = |expression: &str| Ok(Atom::ZeroWidth(expression.to_owned()));
        Ok(Atom::Consuming(match self.raw().ok_or("it ends with a backslash")? {
            'b' if self.is_before("{g}") => return Err(r"`\b{g}` is not supported".to_owned()),
            c @ ('A' | 'z' | 'b' | 'B' | 'G') => return zero_width(&format!(r"\{c}")),
            'Z' => return zero_width(&self.end_of_last_line()),
            'R' => r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])".to_owned(),
            'X' => r"(?>\r\n|\p{gcb=RI}{2}|(?s:.)(?:\x{200D}\p{ExtPict}|[\p{gcb=Extend}\p{gcb=SM}\x{200D}])*)".to_owned(),
            'k' if self.take("<") => {
                let name = self.name()?;
                self.reference(*self.names.get(&name).ok_or(format!("there is no group `{name}`"))?)
            }
            first @ '1'..='9' => {
                let mut number = first as usize - '0' as usize;
                while let Some(digit) = self.peek().and_then(|c| c.to_digit(10))
                    && number * 10 + digit as usize <= self.groups
                {
                    number = number * 10 + digit as usize;
                    self.raw();
                }
                self.reference(number)
            }
            other => match self.escaped(other)? {
                Escaped::Character(c) => self.character(c),
                Escaped::Set(set) => set,
            },
        }))
    }

    fn reference(&self, group: usize) -> String {
        match group <= self.all_groups {
            true => format!(r"(?{}:\k<{group}>)", if self.has('i') { "i" } else { "" }),
            false => NOTHING.to_owned(),
        }
    }

    /// A group's name, and its `>`.
    fn name(&mut self) -> Result<String> {
        let name = self.take_while(usize::MAX, |c| c.is_ascii_alphanumeric());
        match name.starts_with(|c: char| c.is_ascii_alphabetic()) && self.take(">") {
            true => Ok(name),
            false => {
                Err("a group's name is a letter, then letters and digits, then `>`".to_owned())
            }
        }
    }

    fn group(&mut self) -> Result<Option<Atom>> {
        let outer_flags = self.flags.clone();
        let special = ["?:", "?=", "?!", "?>", "?<=", "?<!"].into_iter().find(|it| self.take(it));
        let opening = match special {
            Some(opening) => opening,
            None if self.is_before("?") && !self.is_before("?<") => {
                self.raw();
                self.read_flags();
                match self.next() {
                    Some(')') => return Ok(None),
                    Some(':') => "?:",
                    _ => {
                        return Err("`(?` is followed by no known flag or kind of group".to_owned());
                    }
                }
            }
            None => {
                self.groups += 1;
                if self.take("?<") {
                    let name = self.name()?;
                    if self.names.insert(name.clone(), self.groups).is_some() {
                        return Err(format!("two groups are named `{name}`"));
                    }
                }
                ""
            }
        };
        let inner = self.alternatives()?;
        if !self.take(")") {
            return Err("a `(` is never closed".to_owned());
        }
        self.flags = outer_flags;
        Ok(Some(match opening {
            // The engine refuses to repeat a group that holds nothing, or only an assertion.
            "?:" if inner.is_empty()
                || inner.starts_with(['(', '\\']) && !inner.starts_with(r"\x") =>
            {
                Atom::Consuming(format!("(?:{inner}{EMPTY})"))
            }
            "" | "?:" | "?>" => Atom::Consuming(format!("({opening}{inner})")),
            _ => Atom::ZeroWidth(format!("({opening}{inner})")),
        }))
    }

    fn read_flags(&mut self) {
        let letters = |this: &mut Self| {
            this.take_while(usize::MAX, |c| "idmsuxUc".contains(c)).replace('U', "Uu")
        };
        let on = letters(self);
        let off = if self.take("-") { letters(self) } else { String::new() };
        self.flags += &on;
        self.flags.retain(|flag| !off.contains(flag));
    }

    fn quantified(&mut self, atom: Atom) -> Result<String> {
        let bounds = match self.peek() {
            Some('?' | '*' | '+' | '{') => Some(self.bounds()?),
            _ => None,
        };
        let mode = bounds.and_then(|_| ["?", "+"].into_iter().find(|mode| self.take(mode)));
        Ok(match (atom, bounds) {
            (Atom::Consuming(once) | Atom::ZeroWidth(once), None) => once,
            (Atom::ZeroWidth(once), Some((1.., _))) => once,
            (Atom::ZeroWidth(once), _) if mode == Some("?") => format!("(?:|{once})"),
            (Atom::ZeroWidth(once), _) => format!("(?:{once}|)"),
            (Atom::Consuming(once), Some((least, most))) => {
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                format!("{once}{{{least},{most}}}{}", mode.unwrap_or_default())
            }
        })
    }

    fn bounds(&mut self) -> Result<(u32, Option<u32>)> {
        let number = |this: &mut Self| this.take_while(usize::MAX, |c| c.is_ascii_digit());
        match self.raw() {
            Some('?') => return Ok((0, Some(1))),
            Some('*') => return Ok((0, None)),
            Some('+') => return Ok((1, None)),
            _ => {}
        }
        let least = number(self);
        let most = if self.take(",") { number(self) } else { least.clone() };
        match (least.parse(), most.parse(), self.take("}")) {
            (Ok(least), _, true) if most.is_empty() => Ok((least, None)),
            (Ok(least), Ok(most), true) if least <= most => Ok((least, Some(most))),
            _ => {
                Err(r"a `{` starts a count such as {2} or {2,5}; write `\{` for the sign"
                    .to_owned())
            }
        }
    }
}
