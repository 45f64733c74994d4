//! What stands in front of the statements: the header and the preamble, and an interface's settings.

use std::collections::HashSet;

use super::ast::{About, Artefact, Declaration, External, Kind, Name};
use super::parse::{Pair, Parser, Read, Rule};
use crate::clauses::parts;

/// The sections that come first, in their order.
const MANDATORY: [(Rule, &str); 4] = [
    (Rule::creator, "created by"),
    (Rule::description, "description"),
    (Rule::date, "date"),
    (Rule::target, "target"),
];

const ORDER: &str = "a preamble starts with `created by`, `description`, `date` and `target`, in \
                     that order, or has none of the four";

fn kind(word: &Pair<'_>) -> Kind {
    let is_written = |kind: &Kind| kind.word().eq_ignore_ascii_case(word.as_str());
    Kind::ALL.into_iter().find(is_written).unwrap_or_default()
}

fn exists(iso_date: &str) -> bool {
    let mut numbers = iso_date.split(['-', 'T', ':']).map(|it| it.parse().unwrap_or(0));
    let [year, month, day, hour, minute, second]: [u32; 6] =
        std::array::from_fn(|_| numbers.next().unwrap_or(0));
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day) && hour < 24 && minute < 60 && second <= 60
}

impl<'s> Parser<'s> {
    pub(super) fn header(&mut self) -> Option<Artefact> {
        let Read { clause, pair } = self.read(Rule::first_clause);
        let pair = pair?;
        let kind = kind(&parts(&pair, Rule::kind).next()?);
        let mut parameters = Vec::from_iter(parts(&pair, Rule::name).map(|it| self.name(&it)));
        let (name, mut seen) = (parameters.remove(0).text, HashSet::new());
        for Name { text, span } in parameters.iter().filter(|it| !seen.insert(&it.text)) {
            self.error(*span, format!("there are two parameters `{text}`"));
        }
        if let Some(open) = parts(&pair, Rule::open).next().filter(|_| kind == Kind::Interface) {
            self.error(self.span(&open), "an interface has no parameters");
        }
        let parameters = parameters.into_iter().map(|name| name.text).collect();
        Some(Artefact { kind, header: clause, name, parameters, ..Artefact::default() })
    }

    /// Gives the clause that follows the preamble.
    pub(super) fn preamble(&mut self, artefact: &mut Artefact) -> Option<Read<'s>> {
        let (mut texts, mut position, mut is_reported) = (Vec::new(), 0, false);
        loop {
            let read = self.read(Rule::preamble_clause);
            let Some(pair) = &read.pair else {
                is_reported = true;
                if self.is_at_end() {
                    return None;
                }
                continue;
            };
            let (rule, span) = (pair.as_rule(), read.clause.span);
            let text = parts(pair, Rule::text).next().map(|text| self.literal(&text));
            let rank = MANDATORY.iter().position(|it| it.0 == rule);
            let due = MANDATORY.get(texts.len()).filter(|_| texts.len() == position);
            let fault = match (rank, due) {
                (Some(rank), Some(_)) if rank == position => None,
                (None, _) if texts.is_empty() => None,
                (_, Some((_, due))) => Some(format!("expected the section `{due}`")),
                (Some(rank), None) => Some(format!("`{}` is out of place", MANDATORY[rank].1)),
                (None, None) => None,
            };
            if let Some(fault) = fault.filter(|_| !is_reported) {
                self.report(self.source.error(span, fault).hint(ORDER));
                is_reported = true;
            }
            texts.extend(rank.map(|_| text.unwrap_or_default()));
            position += 1;
            if let Some(date) = parts(pair, Rule::iso_date).find(|it| !exists(it.as_str())) {
                self.error(self.span(&date), "there is no such date and time");
            }
            match rule {
                Rule::declaration => artefact.declarations.extend(self.declaration(&read)),
                Rule::begin | Rule::external_head => {
                    self.describe(artefact, texts, is_reported);
                    return self.opening(artefact.kind, read);
                }
                _ => {}
            }
        }
    }

    fn describe(&mut self, artefact: &mut Artefact, texts: Vec<String>, is_reported: bool) {
        if let Ok([creator, description, _, target]) = <[String; 4]>::try_from(texts) {
            artefact.about = Some(About { creator, description, target });
        } else if !is_reported {
            let message = "the preamble lacks `created by`, `description`, `date` and `target`";
            self.report(self.source.warning(artefact.header.span, message));
        }
    }

    fn opening(&mut self, kind: Kind, read: Read<'s>) -> Option<Read<'s>> {
        let fault = match (kind, read.pair.as_ref()?.as_rule()) {
            (Kind::Interface, Rule::begin) => "an interface has no statements: expected `external`",
            (Kind::Interface, _) | (_, Rule::begin) => return Some(read),
            _ => "only an interface has `external`: expected `begin`",
        };
        self.error(read.clause.span, fault);
        None
    }

    pub(super) fn declaration(&mut self, read: &Read<'_>) -> Option<Declaration> {
        let pair = read.pair.as_ref()?;
        let mut paths = parts(pair, Rule::dotted);
        let (node, origin) = (paths.next()?, paths.next()?);
        let mut names = |dotted: &Pair<'_>| {
            let first = Vec::from_iter(parts(dotted, Rule::name).map(|it| self.name(&it).text));
            let later = parts(dotted, Rule::word).map(|word| word.as_str().to_owned());
            Vec::from_iter(first.into_iter().chain(later))
        };
        let (node, text) = (names(&node), names(&origin).join("."));
        if node.len() > crate::limits::NESTING {
            self.too_deep(read.clause.span);
        }
        let (kind, span) = (kind(&parts(pair, Rule::declared_kind).next()?), self.span(&origin));
        Some(Declaration { clause: read.clause, kind, node, origin: Name { text, span } })
    }

    pub(super) fn external(&mut self, head: &Read<'_>) -> Option<External> {
        let portal = self.name(&parts(head.pair.as_ref()?, Rule::name).next()?);
        let mut settings = Vec::new();
        loop {
            match self.read(Rule::interface_clause).pair {
                Some(pair) if pair.as_rule() == Rule::end => {
                    return Some(External { portal, settings });
                }
                Some(pair) => {
                    let mut tokens = pair.into_inner();
                    let (name, value) = (tokens.nth(1)?, tokens.nth(1)?);
                    settings.push((self.name(&name), self.literal(&value)));
                }
                None if self.is_at_end() => return None,
                None => {}
            }
        }
    }
}
