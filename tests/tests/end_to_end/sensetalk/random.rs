//! Random programs must compile without a warning, and do the same compiled as evaluated.
//!
//! A program grows from the templates below, in which `<kind>` stands for another template.

use fastrand::Rng;
use reenact_tests::Folder;

/// The templates of one kind. Those that nest further come last, so that a deep one can end.
struct Kind {
    name: &'static str,
    flat: &'static [&'static str],
    nested: &'static [&'static str],
}

const KINDS: &[Kind] = &[
    Kind {
        name: "variable",
        flat: &[
            "n", "fn", "self", "myText", "my_text", "list", "box", "it", "unset", "shared",
            "global g",
        ],
        nested: &[],
    },
    Kind { name: "counter", flat: &["n", "fn", "i", "it", "global g"], nested: &[] },
    Kind { name: "unit", flat: &["item", "word", "char", "line", "list item"], nested: &[] },
    Kind { name: "key", flat: &["a", "b", "inner"], nested: &[] },
    Kind {
        name: "index",
        flat: &["1", "2", "3", "-1", "-2", "last"],
        nested: &["(<number> mod 3 + 1)"],
    },
    Kind {
        name: "number",
        flat: &[
            "0",
            "1",
            "2",
            "7",
            "-3",
            "0.5",
            "n",
            "fn",
            "\"4\"",
            "repeatIndex()",
            "the paramCount",
        ],
        nested: &[
            "(<number> + <number>)",
            "(<number> - <number> * <number>)",
            "(<number> / <number>)",
            "(<number> div 2 rem <number>)",
            "(<number> + 10%)",
            "-(<number>)",
            "shown(<number>)",
            "bump(@n)",
            "length(<value>)",
            "(the number of <unit>s in <value>)",
            "(the offset of <text> in <text>)",
            "(if <condition> then <number> else <number>)",
            "value(\"n + 1\")",
            "(<value> + 0)",
        ],
    },
    Kind {
        name: "text",
        flat: &[
            "\"a\"",
            "\"B c\"",
            "\"1,2,x\"",
            "\"é\" return \"z\"",
            "empty",
            "myText",
            "my_text",
            "unset",
        ],
        nested: &[
            "(<value> & <value>)",
            "(myText && <value> & <number>)",
            "(<unit> <index> of <value>)",
            "(<unit>s <index> to <index> of <value>)",
            "!\"[[n]]/[[<variable>]]\"",
            "(<list> joined by \";\")",
            "(<number> as text)",
            "spoil(@myText)",
            "the result",
        ],
    },
    Kind {
        name: "list",
        flat: &["list", "[]", "[1, 2, 3]", "(3..1)"],
        nested: &[
            "[<value>, <value>]",
            "(list &&& <value>)",
            "(<list> sorted)",
            "(<text> split by \",\")",
            "(each <unit> of <value> & <value>)",
            "(each item of <list> where each > <value>)",
            "(shown(each) & repeatIndex() for each item of <list>)",
            "gather(<value>, <value>)",
        ],
    },
    Kind {
        name: "condition",
        flat: &["true", "false", "n > 1", "unset is empty", "there is a variable i"],
        nested: &[
            "<value> = <value>",
            "<number> <= <number>",
            "<text> contains <text> considering case",
            "<value> is in <list>",
            "<value> is a number",
            "not (<condition>)",
            "(<condition> and shown(<condition>))",
            "(<condition> or if shown(<condition>))",
            "(every item of <list> < <value>)",
            "(at least one char of <text> is a digit)",
            "<variable> is a reference",
        ],
    },
    Kind {
        name: "value",
        flat: &["<variable>", "<number>", "<text>", "<list>"],
        nested: &[
            "(<condition>)",
            "<variable>.<key>",
            "{a: <value>, b: <value>}",
            "shown(<value>)",
            "pick(<value>)",
        ],
    },
    Kind {
        name: "place",
        flat: &["<variable>", "<variable>", "box.<key>"],
        nested: &[
            "<unit> <index> of <variable>",
            "char 1 of item <index> of <place>",
            "(if <condition> then n else list)",
        ],
    },
    Kind {
        name: "statement",
        flat: &[
            "put <value>",
            "put <value>, <value>",
            "put <value> into <place>",
            "put <value> after <place>",
            "put <value> before <place>",
            "set n to <number>",
            "set fn to fn + <number>",
            "put myText & <value> into myText",
            "put list &&& <value> into list",
            "set [<variable>, , <variable>...] to <list>",
            "get <value>",
            "add <number> to n",
            "multiply <place> by <number>",
            "insert <value> into <place>",
            "insert <list> nested before list",
            "delete <unit> <index> of <variable>",
            "delete variable my_text",
            "delete each item of list which is <value>",
            "put <number> into each word of myText",
            "replace \"a\" with <text> in <place>",
            "sort list by the length of each",
            "pop list into <variable>",
            "put @<place> into alias",
            "put <value> into alias",
            "put alias",
            "shown <value>",
            "pick second: <value> by name",
            "gather <list> as parameters",
            "do \"add 1 to n\"",
            "set the itemDelimiter to \" \"",
            "set the numberFormat to \"0.0\"",
            "if <condition> then throw \"Thrown\", <value>",
        ],
        nested: &[
            "if <condition> then\n<block>end if",
            "if <condition>\n<block>else if <condition>\n<block>else\n<block>end if",
            "if <value> is ...\n... <number>:\n<block>fall through\n... less than 2:\n<block>else\n<block>end if",
            "repeat <number> mod 3 times\n<passes>end repeat",
            "repeat with <counter> = <number> to <number>\n<passes>end repeat",
            "repeat with <counter> = 3 down to 0 step 1.5\n<passes>end repeat",
            "repeat while <condition>\n<passes>end repeat",
            "repeat at least once until <condition>\n<passes>end repeat",
            "repeat with each <unit> <counter> of <value>\n<passes>end repeat",
            "repeat with each item of list by reference\n<passes>end repeat",
            "try\n<block>if <condition> then return <value>\n<statement>\ncatch self\nset self to self.name\nend try",
        ],
    },
    Kind {
        name: "departure",
        flat: &[
            "",
            "if <condition> then exit repeat\n",
            "try\nif <condition> then next repeat\nend try\n",
        ],
        nested: &[],
    },
    Kind {
        name: "passes",
        flat: &["if the counter > 2 then exit repeat\n<block><departure><block>"],
        nested: &[],
    },
    Kind {
        name: "block",
        flat: &[
            "<statement>\n",
            "try\n<statement>\n<statement>\ncatch\nput the exception's reason\nend try\n",
        ],
        nested: &[],
    },
    Kind {
        name: "step",
        flat: &[
            "try\n<statement>\ncatch\nput the exception's name && the exception's reason\nend try\n",
        ],
        nested: &[],
    },
];

const PROGRAM: &str = r#"params n, fn:2
global shared
set [shared, global g, myText, my_text] to [1, 2, "a b,c", "x"]
set [list, box] to [[3, "a", [4]], {a: 1}]
<step><step><step><step><step><step>put [n, fn, self, myText, my_text, list, box, it, unset, shared, global g]
"#;

/// They print or change something, so that the order of evaluation shows.
const HANDLERS: &str = r#"
to shown value
  put "shown" && value
  return value
end shown
to bump number
  add 1 to number
  return number
end bump
to spoil text
  put "!" after text
  return "?"
end spoil
to pick first:"default", second:first & "2"
  return second
end pick
to gather first, rest...
  return rest &&& first
end gather
"#;

const MAIN: &str = r#"params way, count
repeat with seed = 1 to count
  put "=====" && seed
  put "seed" & seed into name
  if way is "evaluated" then put {script: file (name & ".script")} into name
  run name, 1
  put "gave" && the result
end repeat
"#;

fn grow(rng: &mut Rng, template: &str, depth: u32, out: &mut String) {
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('<') {
        out.push_str(before);
        let named =
            |kind: &&Kind| after.strip_prefix(kind.name).is_some_and(|end| end.starts_with('>'));
        let Some(kind) = KINDS.iter().find(named) else {
            out.push('<');
            rest = after;
            continue;
        };
        let nests = !kind.nested.is_empty() && rng.u32(..6) < depth;
        let choices = if nests { kind.nested } else { kind.flat };
        let choice = choices[rng.usize(..choices.len())];
        grow(rng, choice, depth - u32::from(nests), out);
        rest = &after[kind.name.len() + 1..];
    }
    out.push_str(rest);
}

/// `REENACT_SEEDS=1000..1500` tries other programs.
#[test]
fn compiled_programs_agree_with_the_evaluator() {
    let seeds = std::env::var("REENACT_SEEDS").unwrap_or("0..100".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();
    let folder = Folder::with(&[("main.script", MAIN)]);
    for (index, &seed) in seeds.iter().enumerate() {
        let mut program = String::new();
        grow(&mut Rng::with_seed(seed), PROGRAM, 3, &mut program);
        folder.write(&format!("seed{}.script", index + 1), program + HANDLERS);
    }
    folder.reenact(&["check", "."]).passed();
    let count = seeds.len().to_string();
    let run = |way| folder.reenact(&["run", "main.script", way, &count]).passed().stdout;
    let (compiled, evaluated) = (run("compiled"), run("evaluated"));
    assert_eq!(compiled.matches("\ngave").count(), seeds.len());
    for (index, (compiled, evaluated)) in
        compiled.split("=====").zip(evaluated.split("=====")).enumerate().skip(1)
    {
        let program = folder.read(&format!("seed{index}.script"));
        assert!(
            compiled == evaluated,
            "{program}\n----- compiled{compiled}\n----- evaluated{evaluated}"
        );
    }
}
