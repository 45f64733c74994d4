//! Phrases that are only calls into the library.

use super::Expr;

/// A call of a built-in that is not a message, so that no handler can take it over.
///
/// `{a, b}` below is a last operand that is always there: a property list of the options that the
/// script gave. `case` is a logical value; `unit` is `character`, `word`, `line`, `item`,
/// `text item`, `list item`, `byte`, `key` or `value`; `stream` is `file`, `socket`, `process`,
/// `input`, `output` or `error`; `entry` is `file`, `folder` or `link`.
///
/// | name | operands |
/// | --- | --- |
/// | `append lists` | any number of values, for `&&&` |
/// | `is between` | value, one end, other end, `{case}` |
/// | `is a` | value, type such as `even number` |
/// | `is among` | value, source, `{unit, delimiter, case}` |
/// | `is within`, `is multiple of` | left, right |
/// | `chunk number` | value, source, `{unit, delimiter, containing, case}` |
/// | `count occurrences` | value or pattern, source, `{unit, delimiter, case}` |
/// | `every occurrence`, `every match` | pattern, source, `{case, after, before}`; gives a list |
/// | `offset of`, `range of`, `every offset`, `every range` | value or pattern, source, `{case, after, before}`; a position may be `end` |
/// | `pattern` | its source, a template, the values for the template's holes |
/// | `add percent`, `subtract percent` | value, the percentage as a fraction |
/// | `from now` | seconds, for `ago` and `hence` |
/// | `quantity`, `in unit` | number, a unit that is neither of time nor of bytes |
/// | `adding properties`, `replacing properties`, `removing properties`, `retaining properties` | object, properties |
/// | `split text` | text, `{delimiter, keyDelimiter}` |
/// | `join items` | value, `{delimiter, keyDelimiter, quotes}`; plain `with quotes` is `"` |
/// | `sort chunks` | value, `{unit, delimiter, descending, order, case, keys}`; `order` is `numeric`, `chronologic` or `text`; `keys` has an item for each chunk |
/// | `reverse chunks`, `shuffle chunks` | value, `{unit, delimiter}` |
/// | `replace text` | source, old, new, `{case, first, last, index}`; sets `the result` |
/// | `convert time` | value, one or two formats such as `long date` |
/// | `entries` | value; gives `[key, value]` pairs of a property list, and anything else as it is |
/// | `show data` | value; gives its bytes as `<0a1b>` |
/// | `object` | name |
/// | `new object` | `{prototype, empty, properties, helpers}` |
/// | `helped by` | object, helpers... |
/// | `empty tree`, `missing value` | |
/// | `start using`, `stop using` | object, `back` or `front` |
/// | `throw` | its arguments |
/// | `assert` | condition, its source, `{behavior, message, left, relation, right}` |
/// | `wait` | seconds |
/// | `poll` | none: the pause between two tests of `wait until` |
/// | `clock` | none: seconds since some fixed moment, for `repeat for 5 seconds` |
/// | `reset random` | `{seed}` |
/// | `file` | path. A container |
/// | `file property` | `entry`, path, name such as `short name`. A container |
/// | `url` | address, `{headers}`. A container |
/// | `node` | tree, path. A container, which changes the tree's own |
/// | `all nodes` | tree, path |
/// | `exists` | `file`, `folder`, `link` or `object`; its name |
/// | `create entry` | `entry`, path, `{properties, to}` |
/// | `delete entry` | `entry`, path |
/// | `rename entry`, `copy entry`, `move entry` | `entry`, path, `into`, `to` or `as`, destination |
/// | `open stream` | `stream`, name, `{mode, options}` |
/// | `close stream` | `stream`, name |
/// | `close all` | `stream` |
/// | `read stream` | `stream`, name, `{at, until, count, type, timeout}`; `until` may be `end` |
/// | `write stream` | `stream`, name, value, `{at, type}`; `at` may be `end` |
/// | `seek stream` | name, position, `{from}`: `start`, `current` or `end` |
/// | `open application` | application or document, `{with}` |
/// | `post url` | data, address, `{headers}` |
/// | `ask`, `answer` | `{kind, multiple, prompt, title, message, with, buttons, hint, timeout, icon, types, folder, label}`; `kind` is `password`, `file`, `folder` or a panel type |
/// | `table` | name, database |
/// | `records`, `record`, `delete records` | source, `{where}`, the condition as source text |
/// | `add record`, `delete record`, `update record` | record, and for `add` the source |
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    pub name: &'static str,
    pub operands: Vec<Expr>,
}

impl Operation {
    pub fn is_container(&self) -> bool {
        match self.name {
            "file" | "file property" | "url" | "record" => true,
            "node" => self.operands.first().is_some_and(Expr::is_container),
            _ => false,
        }
    }
}
