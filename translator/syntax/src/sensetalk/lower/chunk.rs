//! Chunks: selecting, counting and searching them.

use super::Lower;
use super::build::{self, Options, text};
use super::operator::case_option;
use crate::sensetalk::ast::{Access, ChunkKind, Expr, Name, Selection, Unit};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::{Lowered, Mistake};
use crate::sensetalk::spelling;

const KINDS: [(&str, ChunkKind); 9] = [
    ("item", ChunkKind::Item),
    ("line", ChunkKind::Line),
    ("word", ChunkKind::Word),
    ("character", ChunkKind::Character),
    ("text item", ChunkKind::TextItem),
    ("list item", ChunkKind::ListItem),
    ("byte", ChunkKind::Byte),
    ("key", ChunkKind::Key),
    ("value", ChunkKind::Value),
];

pub(super) fn chunk_kind(words: &str) -> Option<ChunkKind> {
    match words.trim_end().trim_end_matches('s') {
        "char" => Some(ChunkKind::Character),
        "propertie" => Some(ChunkKind::Key),
        singular => KINDS.iter().find(|(name, _)| *name == singular).map(|&(_, kind)| kind),
    }
}

fn kind_name(kind: ChunkKind) -> &'static str {
    KINDS.iter().find(|(_, known)| *known == kind).map_or("item", |(name, _)| name)
}

pub(super) fn unit_options(unit: Unit) -> Options {
    let delimiter = unit.delimiter.map(|delimiter| ("delimiter", *delimiter));
    std::iter::once(("unit", text(kind_name(unit.kind)))).chain(delimiter).collect()
}

fn position(word: &str) -> Option<Expr> {
    match word {
        "middle" | "mid" => Some(text("middle")),
        "any" => Some(text("any")),
        _ => spelling::ordinal_in_words(word).map(Expr::Number),
    }
}

impl<'t> Lower<'t> {
    pub(super) fn chunk(&mut self, chunk: Pair<'t>) -> Lowered<Expr> {
        let mut parts = Parts::of(chunk);
        let (selection, unit) = match parts.optional(Rule::unit) {
            Some(unit) => (self.indexes(&mut parts)?, Some(unit)),
            None => (self.ordinals(&mut parts)?, parts.optional(Rule::unit)),
        };
        let kind = unit.and_then(|unit| chunk_kind(unit.as_str())).unwrap_or(ChunkKind::Item);
        let (unit, source) = self.delimited_source(kind, &mut parts)?;
        Ok(build::chunk(selection, unit, source))
    }

    fn indexes(&mut self, parts: &mut Parts<'t>) -> Lowered<Selection> {
        let first = self.index(parts.required())?;
        let Some(last) = parts.optional(Rule::index) else { return Ok(Selection::One(first)) };
        let last = self.index(last)?;
        match parts.optional(Rule::short_step) {
            Some(step) => self.range(first, last, Some(step)).map(Selection::One),
            None => Ok(Selection::Range(first, last)),
        }
    }

    pub(super) fn index(&mut self, index: Pair<'t>) -> Lowered<Expr> {
        let word = words(&index).trim_start_matches("the ");
        if !word.contains(' ')
            && let Some(position) = position(word)
            && !self.scope.has_value(word)
        {
            return Ok(position);
        }
        match index.as_rule() {
            Rule::index => self.operands(Parts::of(index)),
            _ => self.factor(index),
        }
    }

    /// `third`, `second to last` or `first 3`.
    pub(super) fn ordinals(&mut self, parts: &mut Parts<'t>) -> Lowered<Selection> {
        let first = parts.required();
        if first.as_rule() == Rule::several {
            let mut several = Parts::of(first);
            let is_first = several.required().as_rule() == Rule::first;
            let count = self.operands(Parts::of(several.required()))?;
            return Ok(if is_first { Selection::First(count) } else { Selection::Last(count) });
        }
        let first = self.ordinal(&first)?;
        Ok(match parts.optional(Rule::ordinal) {
            Some(last) => Selection::Range(first, self.ordinal(&last)?),
            None => Selection::One(first),
        })
    }

    fn ordinal(&self, ordinal: &Pair) -> Lowered<Expr> {
        let digits = || self.written(ordinal).trim_end_matches(char::is_alphabetic);
        position(words(ordinal))
            .map_or_else(|| self.finite(spelling::numeral(digits()), ordinal), Ok)
    }

    /// Takes a unit if there is one, and a factor with `delimited by` before or after it.
    pub(super) fn unit_and_source(&mut self, parts: &mut Parts<'t>) -> Lowered<(Unit, Expr)> {
        let unit = parts.optional(Rule::unit).or_else(|| parts.optional(Rule::entry_unit));
        let kind = unit.and_then(|unit| chunk_kind(unit.as_str())).unwrap_or(ChunkKind::Item);
        self.delimited_source(kind, parts)
    }

    fn delimited_source(
        &mut self,
        kind: ChunkKind,
        parts: &mut Parts<'t>,
    ) -> Lowered<(Unit, Expr)> {
        let mut unit = build::unit(kind);
        self.delimit(&mut unit, parts)?;
        let source = self.factor(parts.required())?;
        self.delimit(&mut unit, parts)?;
        Ok((unit, source))
    }

    /// Takes `delimited by`, if it comes next.
    pub(super) fn delimit(&mut self, unit: &mut Unit, parts: &mut Parts<'t>) -> Lowered<()> {
        if let Some(written) = parts.optional(Rule::delimiter) {
            let delimiter = self.value(Parts::of(written.clone()).required())?;
            if unit.delimiter.replace(Box::new(delimiter)).is_some() {
                return Err(self.mistake(&written, "this chunk already has a delimiter"));
            }
        }
        Ok(())
    }

    /// Gives the source of `among the words of x`, and adds its unit to `options`.
    pub(super) fn among(&mut self, among: Pair<'t>, options: &mut Options) -> Lowered<Expr> {
        let (unit, source) = self.unit_and_source(&mut Parts::of(among))?;
        options.splice(0..0, unit_options(unit));
        Ok(source)
    }

    pub(super) fn count(&mut self, count: Pair<'t>) -> Lowered<Expr> {
        let (at, mut parts) = (count.as_str(), Parts::of(count.clone()));
        if parts.skip_over(Rule::record_word) || parts.skip_over(Rule::row_word) {
            let source = Box::new(self.records(at, "records", parts)?);
            return Ok(Expr::Count { unit: build::unit(ChunkKind::ListItem), source });
        }
        if !parts.skip_over(Rule::occurrences) {
            let (unit, source) = self.unit_and_source(&mut parts)?;
            return Ok(Expr::Count { unit, source: Box::new(source) });
        }
        let sought = self.factor(parts.required())?;
        let source = parts.next().ok_or_else(|| self.lacks_source(&count))?;
        let mut options = case_option(&mut parts);
        let source = match source.as_rule() {
            Rule::among => self.among(source, &mut options)?,
            _ => self.factor(source)?,
        };
        Ok(self.operation_with(at, "count occurrences", [sought, source], options))
    }

    fn lacks_source(&self, search: &Pair) -> Mistake {
        self.mistake(search, "this needs `in` and the value to search")
    }

    pub(super) fn chunk_number(&mut self, phrase: Pair<'t>) -> Lowered<Expr> {
        let (at, mut parts) = (phrase.as_str(), Parts::of(phrase.clone()));
        let unit = build::unit(chunk_kind(parts.required().as_str()).unwrap_or(ChunkKind::Item));
        let is_containing = parts.skip_over(Rule::containing);
        let sought = self.factor(parts.required())?;
        let source = match parts.next() {
            Some(source) => self.factor(source)?,
            None if is_containing => return Err(self.lacks_source(&phrase)),
            // `item number of x`, where `number` is a variable.
            None => {
                let number = Expr::Variable(self.scope.variable("number"));
                return Ok(build::chunk(Selection::One(number), unit, sought));
            }
        };
        let mut options = unit_options(unit);
        options.extend(is_containing.then(|| ("containing", build::truth(true))));
        options.extend(case_option(&mut parts));
        Ok(self.operation_with(at, "chunk number", [sought, source], options))
    }

    /// `the offset of`, `every match of`, `the third occurrence of` and their like.
    pub(super) fn search(&mut self, search: Pair<'t>) -> Lowered<Expr> {
        let (at, mut parts) = (search.as_str(), Parts::of(search.clone()));
        let every = parts.optional(Rule::every);
        let has_ordinals = matches!(parts.rule(), Some(Rule::several | Rule::ordinal));
        let mut selection = has_ordinals.then(|| self.ordinals(&mut parts)).transpose()?;
        let noun = parts.required();
        if let Some(index) = parts.optional(Rule::index) {
            selection = Some(Selection::One(self.index(index)?));
        }
        let sought = self.factor(parts.required())?;
        let is_one = every.is_none() && selection.is_none();
        let source = match parts.next() {
            Some(source) => self.factor(source)?,
            // `the range of x` is a property like any other.
            None if is_one => {
                return Ok(build::property(
                    sought,
                    Name::Fixed(self.label(&noun)),
                    Access::Unified,
                ));
            }
            None => return Err(self.lacks_source(&search)),
        };
        let mut options = self.search_start(parts.optional(Rule::start))?;
        options.extend(case_option(&mut parts));
        let name = match words(&noun) {
            "offset" if is_one => "offset of",
            "range" if is_one => "range of",
            noun => every_operation(noun),
        };
        let mut found = self.operation_with(at, name, [sought, source], options);
        let items = build::unit(ChunkKind::ListItem);
        if every.is_some_and(|every| words(&every) == "each") {
            return self.generate(Rule::each_word, items, found, parts.next()).map(build::local);
        }
        if let Some(filter) = parts.next() {
            found = self.limited(&search, |this| {
                this.generate(Rule::each_word, items.clone(), found, Some(filter)).map(build::local)
            })?;
        }
        if is_one && name.starts_with("every") && !words(&noun).ends_with('s') {
            selection = Some(Selection::One(Expr::Number(1.0)));
        }
        Ok(match selection {
            Some(selection) => build::chunk(selection, items, found),
            None => found,
        })
    }

    fn search_start(&mut self, start: Option<Pair<'t>>) -> Lowered<Options> {
        let Some(mut parts) = start.map(Parts::of) else { return Ok(Vec::new()) };
        let side = if parts.required().as_rule() == Rule::before { "before" } else { "after" };
        let position = match parts.optional(Rule::factor) {
            Some(position) => self.factor(position)?,
            None => text("end"),
        };
        Ok(vec![(side, position)])
    }
}

/// The operation that lists all the `occurrences`, `matches`, `offsets` or `ranges`.
pub(super) fn every_operation(noun: &str) -> &'static str {
    match first_word(noun) {
        "offset" | "offsets" => "every offset",
        "range" | "ranges" => "every range",
        "match" | "matches" => "every match",
        _ => "every occurrence",
    }
}
