//! Commands, each with the operand and the arguments that it takes.

use super::ast::{Command, Expression, Way};
use super::expression::{letter, letters};
use super::parse::{Pair, Parser, Rule};

/// A command's name, whether a descriptor follows it, its arguments' letters, and how it is written.
const FORMS: &[(&str, bool, &str, &str)] = &[
    ("select", true, "k", "select [button t:'OK'];"),
    ("drag", true, "ar", "drag [window o:1] a:{ 10,20 };"),
    ("size", true, "whr", "size [window o:1] w:400 h:300;"),
    ("close", true, "", "close [window o:1];"),
    ("zoom", true, "", "zoom [window o:1];"),
    ("scroll", true, "ar", "scroll [scrollBar] a:{ 1,2 };"),
    ("type", false, "k", "type k:{ 'text',returnKey };"),
    ("pressKey", false, "k", "pressKey k:{ shiftKey };"),
    ("releaseKey", false, "k", "releaseKey k:{ shiftKey };"),
    ("move", false, "ar", "move a:{ 10,20 };"),
    ("click", false, "", "click;"),
    ("doubleClick", false, "", "doubleClick;"),
    ("pressMouse", false, "", "pressMouse;"),
    ("releaseMouse", false, "", "releaseMouse;"),
];

impl Parser<'_> {
    /// Gives `None` after reporting a mistake.
    pub(super) fn command(&mut self, pair: Pair<'_>) -> Option<Command> {
        let mut tokens = pair.into_inner().peekable();
        let word = tokens.next()?;
        let &(name, has_object, known, example) =
            FORMS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(word.as_str()))?;
        let refuse = |parser: &mut Self, at: &Pair<'_>, fault: String| {
            let error = parser.source.error(parser.span(at), format!("`{name}` {fault}"));
            parser.report(error.hint(format!("for example: {example}")));
            None
        };
        let object = match (tokens.next_if(|it| it.as_rule() == Rule::expression), has_object) {
            (None, true) => return refuse(self, &word, "needs a descriptor".to_owned()),
            (Some(given), false) => return refuse(self, &given, "takes no operand".to_owned()),
            (given, _) => given.map(|given| self.expression(given)),
        };
        let mut given: Vec<(char, Expression)> = Vec::new();
        for mut argument in tokens.filter(|it| it.as_rule() == Rule::argument).map(Pair::into_inner)
        {
            let (label, value) = (argument.next()?, argument.next()?);
            let letter = letter(&label);
            if !known.contains(letter) {
                return refuse(self, &label, format!("has no argument `{letter}:`"));
            }
            // Only a width and a height go together.
            if let Some((earlier, _)) =
                given.iter().find(|(it, _)| !matches!((it, letter), ('w', 'h') | ('h', 'w')))
            {
                return refuse(self, &label, format!("cannot take `{letter}:` after `{earlier}:`"));
            }
            given.push((letter, self.expression(value)));
        }
        if given.is_empty() && !known.is_empty() && name != "select" {
            return refuse(self, &word, format!("needs the argument {}", letters(known)));
        }
        let is_relative = given.first().is_some_and(|(letter, _)| *letter == 'r');
        let mut take =
            |wanted| given.extract_if(.., |(letter, _)| *letter == wanted).next().map(|it| it.1);
        let mut way = || take('a').map(Way::Absolute).or_else(|| take('r').map(Way::Relative));
        Some(match name {
            "drag" => Command::Drag(object?, way()?),
            "scroll" => Command::Scroll(object?, way()?),
            "move" => Command::Move(way()?),
            "select" => Command::Select { object: object?, by_key: take('k') },
            "size" if is_relative => Command::SizeBy(object?, take('r')?),
            "size" => Command::Size { window: object?, width: take('w'), height: take('h') },
            "close" => Command::Close(object?),
            "zoom" => Command::Zoom(object?),
            "type" => Command::Type(take('k')?),
            "pressKey" => Command::PressKey(take('k')?),
            "releaseKey" => Command::ReleaseKey(take('k')?),
            "click" => Command::Click,
            "doubleClick" => Command::DoubleClick,
            "pressMouse" => Command::PressMouse,
            _ => Command::ReleaseMouse,
        })
    }
}
