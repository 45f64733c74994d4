//! Patterns, as templates for regular expressions.
//!
//! A template is a regular expression with these additions, each of which takes the next value:
//!
//! | mark | the value is |
//! | --- | --- |
//! | `%e` | a text or a pattern to match |
//! | `%s` | the characters of a set, inside `[...]` |
//! | `%n` | a count |
//! | `%c` | the name of a capture, which ends at the matching `)` |

use super::Lower;
use super::build::text;
use super::operator::is_negated;
use crate::sensetalk::ast::Expr;
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;

#[derive(Default)]
struct Template {
    source: String,
    values: Vec<Expr>,
}

impl Template {
    fn of(source: &str) -> Self {
        Self { source: source.to_owned(), values: Vec::new() }
    }

    fn hole(mark: &str, value: Expr) -> Self {
        Self { source: mark.to_owned(), values: vec![value] }
    }

    fn literal(literal: &str) -> Self {
        let mut source = String::new();
        for character in literal.chars() {
            match character {
                '%' => source.push_str("\\x25"),
                _ if "\\.+*?()|[]{}^$#&-~".contains(character) => source.extend(['\\', character]),
                _ => source.push(character),
            }
        }
        Self { source, values: Vec::new() }
    }

    fn then(mut self, next: Self) -> Self {
        self.source.push_str(&next.source);
        self.values.extend(next.values);
        self
    }

    fn between(self, before: &str, after: &str) -> Self {
        Self::of(before).then(self).then(Self::of(after))
    }
}

/// What a class such as `capital letters` allows, as it stands between `[` and `]`.
fn class_members(name: &str) -> &'static str {
    match first_word(name).trim_end_matches('s') {
        "capital" | "uppercase" => r"\p{Lu}",
        "lowercase" => r"\p{Ll}",
        "letter" => r"\p{L}\p{M}",
        "digit" => r"\d",
        "alphanumeric" | "letterordigit" | "lettersordigit" => r"\p{L}\p{M}\d",
        "whitespace" => r"\s",
        "punctuation" => r"\p{P}",
        "control" => r"\p{Cc}",
        "word" => r"\w",
        _ => r"\s\S",
    }
}

fn boundary(boundary: Pair) -> Template {
    let mut parts = Parts::of(boundary);
    let is_negated = is_negated(&mut parts);
    let (first, second) = (parts.required(), parts.required());
    let (edge, of) =
        if first.as_rule() == Rule::edge_of { (second, first) } else { (first, second) };
    let anchor = anchor(edge.as_rule(), words(&of));
    if is_negated { anchor.between("(?!", ")") } else { anchor }
}

fn anchor(edge: Rule, of: &str) -> Template {
    Template::of(match (edge, of) {
        (Rule::start_edge, "word") => r"\b{start}",
        (Rule::start_edge, "line") => "(?mR:^)",
        (Rule::start_edge, _) => r"\A",
        (Rule::end_edge, "word") => r"\b{end}",
        (Rule::end_edge, "line") => "(?mR:$)",
        (Rule::end_edge, _) => r"\z",
        (_, "word") => r"\b",
        (_, "line") => "(?mR:^|$)",
        _ => r"(?:\A|\z)",
    })
}

/// Whether a condition that is attached to a part is about what stands before that part.
fn looks_back(condition: &Pair) -> bool {
    Parts::of(condition.clone())
        .any(|part| matches!(part.as_rule(), Rule::preceded | Rule::start_edge))
}

impl<'t> Lower<'t> {
    pub(super) fn pattern(&mut self, pattern: Pair<'t>) -> Lowered<Expr> {
        let (at, source) = (pattern.as_str(), text(self.tokens.slice(self.span(&pattern))));
        let template = self.pattern_steps(at, Parts::of(pattern))?;
        let operands = [source, Expr::Text(template.source)].into_iter().chain(template.values);
        Ok(self.operation(at, "pattern", operands.collect()))
    }

    fn pattern_steps(&mut self, at: &str, parts: Parts<'t>) -> Lowered<Template> {
        self.nested(at, |this| {
            let (mut whole, mut last) = (Template::default(), Template::default());
            for step in parts {
                if step.as_rule() != Rule::attached {
                    whole = whole.then(std::mem::replace(&mut last, this.pattern_step(step)?));
                    continue;
                }
                let condition = Parts::of(step).required();
                match looks_back(&condition) {
                    true => whole = whole.then(this.pattern_step(condition)?),
                    false => last = last.then(this.pattern_step(condition)?),
                }
            }
            Ok(whole.then(last))
        })
    }

    fn pattern_step(&mut self, step: Pair<'t>) -> Lowered<Template> {
        let mut parts = Parts::of(step.clone());
        Ok(match step.as_rule() {
            Rule::considering => Template::of("(?-i)"),
            Rule::ignoring => Template::of("(?i)"),
            Rule::boundary => boundary(step),
            Rule::look => {
                let sign = if is_negated(&mut parts) { "!" } else { "=" };
                let side = if parts.required().as_rule() == Rule::preceded { "<" } else { "" };
                self.pattern_step(parts.required())?.between(&format!("(?{side}{sign}"), ")")
            }
            Rule::word_start => anchor(Rule::start_edge, words(&parts.required()))
                .then(self.pattern_step(parts.required())?),
            Rule::repetition => self.repetition(parts)?,
            _ => {
                let first = self.pattern_step(parts.required())?;
                if parts.peek().is_none() {
                    return Ok(first);
                }
                let or = |all: Template, next| {
                    Ok(all.then(Template::of("|")).then(self.pattern_step(next)?))
                };
                parts.try_fold(first, or)?.between("(?:", ")")
            }
        })
    }

    /// An element with its counts, which are lazy unless a word makes them greedy.
    fn repetition(&mut self, parts: Parts<'t>) -> Lowered<Template> {
        let mut counts: Vec<_> = parts.collect();
        let manner = counts.pop_if(|last| matches!(last.as_rule(), Rule::greedily | Rule::lazily));
        let element = counts.pop().expect("a repetition has an element");
        let has = |rule| counts.iter().chain(&manner).any(|word| word.as_rule() == rule);
        let is_greedy = (has(Rule::lots) || has(Rule::greedily)) && !has(Rule::lazily);
        let is_plural = element.as_rule() == Rule::class
            && Parts::of(element.clone())
                .any(|it| it.as_rule() == Rule::class_name && it.as_str().ends_with("s "));
        let is_many = is_plural || has(Rule::lots) || has(Rule::some_of) || has(Rule::fewest);
        let mut template = self.element(element)?;
        let mut is_counted = false;
        let lazy = if is_greedy { "" } else { "?" };
        let mut optional = Vec::new();
        for count in counts.into_iter().rev() {
            self.grow(count.as_str())?;
            let (rule, mut bounds) = (count.as_rule(), Parts::of(count));
            let mut bound = || self.count_bound(bounds.required());
            let range = match rule {
                Rule::exact_count => bound()?,
                Rule::at_least_count => bound()?.then(Template::of(",")),
                Rule::at_most_count => Template::of("0,").then(bound()?),
                Rule::count_range => bound()?.then(Template::of(",")).then(bound()?),
                Rule::maybe | Rule::preferably => {
                    optional.push(if rule == Rule::preferably { "" } else { lazy });
                    continue;
                }
                _ => continue,
            };
            template = template.between("(?:", ")").then(range.between("{", &format!("}}{lazy}")));
            is_counted = true;
        }
        if is_many && !is_counted {
            template = template.between("(?:", &format!(")+{lazy}"));
        }
        Ok(optional.into_iter().fold(template, |it, lazy| it.between("(?:", &format!(")?{lazy}"))))
    }

    fn count_bound(&mut self, bound: Pair<'t>) -> Lowered<Template> {
        Ok(match self.limited(&bound, |this| this.signed(&mut Parts::of(bound.clone())))? {
            Expr::Number(count) if count.fract() == 0.0 && count >= 0.0 => {
                Template::of(&count.to_string())
            }
            Expr::Number(_) => return Err(self.mistake(&bound, "a count is a whole number")),
            count => Template::hole("%n", count),
        })
    }

    fn element(&mut self, element: Pair<'t>) -> Lowered<Template> {
        let at = element.as_str();
        let value = match element.as_rule() {
            Rule::class => return self.class(element),
            Rule::braces => {
                let mut parts = self.inside(&element, Rule::whole_capture)?;
                let name = parts.required();
                let name = if name.as_rule() == Rule::text {
                    self.term(name)?
                } else {
                    text(self.written(&name))
                };
                return Ok(Template::hole("%c", name)
                    .then(self.pattern_steps(at, parts)?)
                    .then(Template::of(")")));
            }
            Rule::parens => match self.inside(&element, Rule::whole_pattern) {
                Ok(parts) => return Ok(self.pattern_steps(at, parts)?.between("(?:", ")")),
                Err(mistake) if self.try_inside(&element, Rule::items).is_none() => {
                    return Err(mistake);
                }
                Err(_) => self.nested(at, |this| this.value(element))?,
            },
            _ => self.nested(at, |this| this.signed(&mut Parts::of(element)))?,
        };
        Ok(match value {
            Expr::Text(literal) => Template::literal(&literal),
            value => Template::hole("%e", value),
        })
    }

    fn class(&mut self, class: Pair<'t>) -> Lowered<Template> {
        let mut parts = Parts::of(class);
        let opener = if parts.skip_over(Rule::non) { "[^" } else { "[" };
        let members = class_members(parts.required().as_str());
        let mut class = Template::of(members).between(opener, "]");
        let is_excluded = is_negated(&mut parts);
        if let Some(set) = parts.next() {
            let set = self.character_set(set)?.between(if is_excluded { "[^" } else { "[" }, "]");
            let is_any = members == class_members("character") && opener == "[";
            class = if is_any {
                set
            } else {
                class.then(Template::of("&&")).then(set).between("[", "]")
            };
        }
        let keeps_case = matches!(members, r"\p{Lu}" | r"\p{Ll}");
        Ok(if keeps_case { class.between("(?-i:", ")") } else { class })
    }

    fn character_set(&mut self, set: Pair<'t>) -> Lowered<Template> {
        Ok(match self.limited(&set, |this| this.factor(set.clone()))? {
            Expr::Text(members) if !members.is_empty() => Template::literal(&members),
            // Joining turns a range or a list into its characters.
            members => {
                let options = vec![("delimiter", text(""))];
                Template::hole(
                    "%s",
                    self.operation_with(set.as_str(), "join items", [members], options),
                )
            }
        })
    }
}
