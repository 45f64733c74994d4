//! MPW regular expressions, rewritten for the `regex` crate.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex::{Regex, RegexBuilder};

use crate::Value;
use crate::text::{Case, Delimiter, Text, escaped};

/// How one actor compares text, with the regular expressions that it has compiled.
pub struct Patterns {
    pub(crate) case: Case,
    /// Those of classic files apart from the others.
    compiled: RefCell<[HashMap<String, Rc<Regex>>; 2]>,
}

impl Patterns {
    pub fn new(case: Case) -> Self {
        Self { case, compiled: RefCell::default() }
    }

    /// Gives the message for a malformed one.
    pub(crate) fn compile(&self, pattern: &Text) -> Result<Rc<Regex>, String> {
        const MOST_KEPT: usize = 256;
        let is_classic = pattern.delimiter() == Delimiter::ClassicSlash;
        let compiled = &mut self.compiled.borrow_mut()[usize::from(is_classic)];
        if let Some(regex) = compiled.get(pattern.source()) {
            return Ok(regex.clone());
        }
        let reader = Reader { rest: pattern.source(), delimiter: pattern.delimiter() };
        let regex = reader.rewrite().and_then(|rewritten| {
            let mut builder = RegexBuilder::new(&rewritten);
            builder.case_insensitive(self.case == Case::Ignored).build().or(Err("it is too large"))
        });
        let regex = Rc::new(regex.map_err(|fault| {
            format!("{} is no regular expression: {fault}", Value::Text(pattern.clone()).brief())
        })?);
        if compiled.len() == MOST_KEPT {
            compiled.clear();
        }
        compiled.insert(pattern.source().to_owned(), regex.clone());
        Ok(regex)
    }
}

type Fault = &'static str;

struct Reader<'a> {
    rest: &'a str,
    delimiter: Delimiter,
}

fn literal(c: char, out: &mut String) {
    out.push_str(&regex::escape(c.encode_utf8(&mut [0; 4])));
}

impl Reader<'_> {
    fn rewrite(mut self) -> Result<String, Fault> {
        let at_line_start = self.operator("•", "^");
        let (mut out, mut at_end) = (String::new(), false);
        // Where each open group starts in `out`, and where the operand of a repetition would.
        let (mut groups, mut operand) = (Vec::new(), None);
        let mut is_repeated = false;
        while !self.rest.is_empty() {
            if self.rest.chars().nth(1).is_none() && self.operator("∞", "$") {
                at_end = true;
            } else if let Some(repetition) = self.repetition()? {
                let start = operand.ok_or("a repetition has nothing before it")?;
                // Straight after another, `regex` would read it as something else.
                if std::mem::replace(&mut is_repeated, true) {
                    out.insert_str(start, "(?:");
                    out.push(')');
                }
                out.push_str(&repetition);
            } else if self.eat("(") {
                groups.push(out.len());
                out.push_str("(?:");
                operand = None;
            } else if self.eat(")") {
                (operand, is_repeated) = (Some(groups.pop().ok_or("a `)` has no `(`")?), false);
                out.push(')');
            } else {
                (operand, is_repeated) = (Some(out.len()), false);
                self.atom(&mut out)?;
            }
        }
        if !groups.is_empty() {
            return Err("a `(` is not closed");
        }
        Ok(match (at_line_start, at_end) {
            (false, false) => format!(r"\A{out}\z"),
            (true, false) => format!("(?mR:^){out}"),
            (false, true) => format!(r"{out}\z"),
            (true, true) => format!(r"(?mR:^){out}\z"),
        })
    }

    fn atom(&mut self, out: &mut String) -> Result<(), Fault> {
        if self.eat("?") {
            out.push_str(r"[^\r\n]");
        } else if self.eat("≈") {
            out.push_str(r"(?:[^\r\n]*)");
        } else if self.eat("[") {
            self.list(out)?;
        } else if let Some(quote) = ["'", "\""].into_iter().find(|quote| self.eat(quote)) {
            out.push_str("(?:");
            while !self.eat(quote) {
                literal(self.character().ok_or("a quotation mark is not closed")?, out);
            }
            out.push(')');
        } else {
            literal(self.character().ok_or("it ends in the escape character")?, out);
        }
        Ok(())
    }

    fn list(&mut self, out: &mut String) -> Result<(), Fault> {
        const UNCLOSED: Fault = "a `[` is not closed";
        out.push_str(if self.operator("¬", "^") { "[^" } else { "[" });
        loop {
            let first = self.character().ok_or(UNCLOSED)?;
            literal(first, out);
            if !self.rest.starts_with("-]") && self.eat("-") {
                let last = self.character().ok_or(UNCLOSED)?;
                if last < first {
                    return Err("a range runs backwards");
                }
                out.push('-');
                literal(last, out);
            }
            if self.eat("]") {
                out.push(']');
                return Ok(());
            }
        }
    }

    fn repetition(&mut self) -> Result<Option<String>, Fault> {
        const FORMS: Fault = "a count is written «n», «n,» or «n1,n2»";
        if let Some(sign) = ["*", "+"].into_iter().find(|sign| self.eat(sign)) {
            return Ok(Some(sign.to_owned()));
        }
        let starts_count = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        let is_ascii_count = self.rest.strip_prefix("<<").is_some_and(starts_count);
        if !(self.eat("«") || is_ascii_count && self.operator("«", "<<")) {
            return Ok(None);
        }
        let least = self.number().ok_or(FORMS)?;
        let most = if self.eat(",") { self.number() } else { Some(least) };
        match most {
            _ if !self.operator("»", ">>") => Err(FORMS),
            Some(most) if most < least => Err("a count runs backwards"),
            Some(most) => Ok(Some(format!("{{{least},{most}}}"))),
            None => Ok(Some(format!("{{{least},}}"))),
        }
    }

    fn number(&mut self) -> Option<u32> {
        let start = self.rest.trim_start_matches(' ');
        let after = start.trim_start_matches(|c: char| c.is_ascii_digit());
        self.rest = after.trim_start_matches(' ');
        let digits = &start[..start.len() - after.len()];
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// The next character, taken literally.
    fn character(&mut self) -> Option<char> {
        let mut rest = self.rest.chars();
        let first = rest.next()?;
        let meant = if self.delimiter.is_escape(first) { escaped(rest.next()?) } else { first };
        self.rest = rest.as_str();
        Some(meant)
    }

    fn operator(&mut self, mpw: &str, ascii: &str) -> bool {
        self.eat(mpw) || (self.delimiter == Delimiter::Slash && self.eat(ascii))
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compile(delimiter: Delimiter, source: &'static str) -> Result<Rc<Regex>, String> {
        Patterns::new(Case::Ignored).compile(&Text::literal(delimiter, source))
    }

    #[test]
    fn each_operator_takes_one_text_and_refuses_another() {
        #[rustfmt::skip]
        let table = [
            ("a.b|c{1}", "A.B|c{1}", "axb|c"), ("é?", "ÉΩ", "é\n"), ("a≈z", "az", "a\nz"),
            ("[]a-c^]+", "]B^", "d"), ("[¬]-]", "a", "-"), ("[^a&&b]", "c", "&"), ("[a¬]", "¬", "b"),
            ("(ab)«2,»c", "ababc", "abc"), ("a<<1, 2>>", "aa", "aaa"), ("a<<b", "a<<b", "ab"),
            ("a«2»+", "aaaa", "aaa"), ("a*?", "aab", ""), ("'a?'+", "a?a?", "a??"),
            ("\"(∂\")\"", "(\")", "\""), (r"\?∂t∂≈", "?\t≈", "a\t"), ("a•∞b", "a•∞b", "ab"),
            ("•to", "from\ntoday", "into"), ("^to$", "from\nto", "to\nfrom"), ("to∞", "into", "to "),
            ("5∂$", "5$", "5"), ("", "", "a"),
        ];
        for (source, taken, refused) in table {
            let regex = compile(Delimiter::Slash, source).unwrap();
            assert_eq!((regex.is_match(taken), regex.is_match(refused)), (true, false), "{source}");
        }
    }

    #[test]
    fn a_classic_file_has_no_ascii_spellings() {
        assert!(compile(Delimiter::ClassicSlash, r"^[^a]\<<1>>$").unwrap().is_match(r"^^\<<1>>$"));
    }

    #[test]
    fn a_malformed_one_says_what_is_wrong() {
        #[rustfmt::skip]
        let table = [
            ("*a", "a repetition has nothing before it"), ("(a", "a `(` is not closed"),
            ("a)", "a `)` has no `(`"), ("[a", "a `[` is not closed"), ("[z-a]", "a range runs backwards"),
            ("a«3,2»", "a count runs backwards"), ("a«x»", "a count is written «n», «n,» or «n1,n2»"),
            ("it's", "a quotation mark is not closed"), ("a«99999999999»", "it is too large"),
        ];
        for (source, fault) in table {
            let expected = format!("/{source}/ is no regular expression: {fault}");
            assert_eq!(compile(Delimiter::Slash, source).unwrap_err(), expected);
        }
    }
}
