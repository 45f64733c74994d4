//! Random programs must compile without a warning, and do what a plain model of the language does.

use std::fmt::Write;

use fastrand::Rng;
use reenact_tests::Folder;

const INTS: [&str; 3] = ["a", "fn", "myVar"];
const STRINGS: [&str; 2] = ["self", "my_var"];

enum Int {
    Literal(i64),
    Variable(usize),
    Assign(usize, Box<Int>),
    Binary(&'static str, Box<Int>, Box<Int>),
    Compare(&'static str, Text, Text),
    Length(Text),
    /// A call of a function that prints its argument and gives it back.
    Shown(Box<Int>),
}

enum Text {
    Literal(&'static str),
    Variable(usize),
    Assign(usize, Box<Text>),
    Join(Box<Text>, Box<Text>),
}

enum Statement {
    Int(Int),
    Text(Text),
    Print(Int),
    PrintText(Text),
    If(Int, Vec<Statement>, Vec<Statement>),
    /// The counter, then the start, limit and step.
    For(usize, [i64; 3], Vec<Statement>),
}

const COMPARISONS: [&str; 6] = ["==", "<>", "<", "<=", ">", ">="];

fn int(rng: &mut Rng, depth: u32) -> Int {
    let inner = |rng: &mut Rng| Box::new(int(rng, depth - 1));
    match rng.u32(..if depth == 0 { 2 } else { 10 }) {
        0 => Int::Literal(rng.i64(0..9)),
        1 => Int::Variable(rng.usize(..INTS.len())),
        2 => Int::Assign(rng.usize(..INTS.len()), inner(rng)),
        3 => Int::Length(text(rng, depth - 1)),
        4 => Int::Shown(inner(rng)),
        5 => Int::Compare(
            rng.choice(COMPARISONS).unwrap(),
            text(rng, depth - 1),
            text(rng, depth - 1),
        ),
        6 => Int::Binary(rng.choice(COMPARISONS).unwrap(), inner(rng), inner(rng)),
        _ => {
            let operators = ["+", "+", "+", "*", "and", "or", "and", "or", "-", "/"];
            Int::Binary(rng.choice(operators).unwrap(), inner(rng), inner(rng))
        }
    }
}

fn text(rng: &mut Rng, depth: u32) -> Text {
    let inner = |rng: &mut Rng| Box::new(text(rng, depth - 1));
    match rng.u32(..if depth == 0 { 2 } else { 4 }) {
        0 => Text::Literal(rng.choice(["", "é", "{}", "*/"]).unwrap()),
        1 => Text::Variable(rng.usize(..STRINGS.len())),
        2 => Text::Assign(rng.usize(..STRINGS.len()), inner(rng)),
        _ => Text::Join(inner(rng), inner(rng)),
    }
}

fn block(rng: &mut Rng, depth: u32) -> Vec<Statement> {
    let count = rng.usize(..4) + if depth == 2 { 3 } else { 0 };
    let statement = |_| match rng.u32(..if depth == 0 { 6 } else { 8 }) {
        0 => Statement::Int(int(rng, 2)),
        1 => Statement::Int(Int::Assign(rng.usize(..INTS.len()), Box::new(int(rng, 2)))),
        2 => Statement::Text(Text::Assign(rng.usize(..STRINGS.len()), Box::new(text(rng, 2)))),
        3 => Statement::Text(text(rng, 1)),
        4 => Statement::Print(int(rng, 3)),
        5 => Statement::PrintText(text(rng, 2)),
        6 => Statement::If(int(rng, 2), block(rng, depth - 1), block(rng, depth - 1)),
        _ => {
            let bounds = [rng.i64(0..3), rng.i64(0..5), rng.i64(1..3)];
            Statement::For(rng.usize(..INTS.len()), bounds, block(rng, depth - 1))
        }
    };
    (0..count).map(statement).collect()
}

fn int_source(value: &Int) -> String {
    match value {
        Int::Literal(number) => number.to_string(),
        Int::Variable(id) => INTS[*id].to_owned(),
        Int::Assign(id, value) => format!("({} = {})", INTS[*id], int_source(value)),
        Int::Binary(operator, a, b) => format!("({} {operator} {})", int_source(a), int_source(b)),
        Int::Compare(operator, a, b) => {
            format!("({} {operator} {})", text_source(a), text_source(b))
        }
        Int::Length(text) => format!("length({})", text_source(text)),
        Int::Shown(value) => format!("shown({})", int_source(value)),
    }
}

fn text_source(value: &Text) -> String {
    match value {
        Text::Literal(text) => format!("\"{text}\""),
        Text::Variable(id) => STRINGS[*id].to_owned(),
        Text::Assign(id, value) => format!("({} = {})", STRINGS[*id], text_source(value)),
        Text::Join(a, b) => format!("({} ++ {})", text_source(a), text_source(b)),
    }
}

fn source(block: &[Statement]) -> String {
    let line = |statement: &Statement| match statement {
        Statement::Int(value) => int_source(value),
        Statement::Text(value) => text_source(value),
        Statement::Print(value) => format!("print({})", int_source(value)),
        Statement::PrintText(value) => format!("print({})", text_source(value)),
        Statement::If(condition, then, otherwise) => {
            format!("if {}\n{}else\n{}end", int_source(condition), source(then), source(otherwise))
        }
        Statement::For(id, [start, limit, step], body) => {
            format!("for {}, {start} to {limit} step {step}\n{}end", INTS[*id], source(body))
        }
    };
    block.iter().map(|statement| line(statement) + "\n").collect()
}

/// Each method gives `None` where the script fails.
#[derive(Default)]
struct Model {
    ints: [i64; 3],
    strings: [String; 2],
    output: String,
    passes: u32,
}

const MOST_PASSES: u32 = 14;

fn compare(operator: &str, order: std::cmp::Ordering) -> i64 {
    let holds =
        [order.is_eq(), order.is_ne(), order.is_lt(), order.is_le(), order.is_gt(), order.is_ge()];
    holds[COMPARISONS.iter().position(|known| *known == operator).unwrap()].into()
}

impl Model {
    fn int(&mut self, value: &Int) -> Option<i64> {
        Some(match value {
            Int::Literal(number) => *number,
            Int::Variable(id) => self.ints[*id],
            Int::Assign(id, value) => {
                self.ints[*id] = self.int(value)?;
                self.ints[*id]
            }
            Int::Binary("and", a, b) => (self.int(a)? != 0 && self.int(b)? != 0).into(),
            Int::Binary("or", a, b) => (self.int(a)? != 0 || self.int(b)? != 0).into(),
            Int::Binary("+", a, b) => self.int(a)?.checked_add(self.int(b)?)?,
            Int::Binary("-", a, b) => Some(self.int(a)? - self.int(b)?).filter(|n| *n >= 0)?,
            Int::Binary("*", a, b) => self.int(a)?.checked_mul(self.int(b)?)?,
            Int::Binary("/", a, b) => self.int(a)?.checked_div(self.int(b)?)?,
            Int::Binary(operator, a, b) => compare(operator, self.int(a)?.cmp(&self.int(b)?)),
            Int::Compare(operator, a, b) => compare(operator, self.text(a).cmp(&self.text(b))),
            Int::Length(text) => self.text(text).chars().count() as i64,
            Int::Shown(value) => self.int(value).inspect(|number| self.print(number))?,
        })
    }

    fn text(&mut self, value: &Text) -> String {
        match value {
            Text::Literal(text) => (*text).to_owned(),
            Text::Variable(id) => self.strings[*id].clone(),
            Text::Assign(id, value) => {
                self.strings[*id] = self.text(value);
                self.strings[*id].clone()
            }
            Text::Join(a, b) => self.text(a) + &self.text(b),
        }
    }

    fn print(&mut self, value: impl std::fmt::Display) {
        writeln!(self.output, "{value}").unwrap();
    }

    fn run(&mut self, block: &[Statement]) -> Option<()> {
        for statement in block {
            match statement {
                Statement::Int(value) => _ = self.int(value)?,
                Statement::Text(value) => _ = self.text(value),
                Statement::Print(value) => self.int(value).map(|number| self.print(number))?,
                Statement::PrintText(value) => {
                    Some(self.text(value)).map(|text| self.print(text))?;
                }
                Statement::If(condition, then, otherwise) => {
                    let holds = self.int(condition)? != 0;
                    self.run(if holds { then } else { otherwise })?;
                }
                Statement::For(id, [start, limit, step], body) => {
                    self.ints[*id] = *start;
                    while self.ints[*id] < *limit {
                        self.passes += 1;
                        (self.passes < MOST_PASSES).then(|| self.run(body))??;
                        self.ints[*id] = self.ints[*id].checked_add(*step)?;
                    }
                }
            }
        }
        Some(())
    }
}

#[test]
fn compiled_programs_agree_with_the_model() {
    let ints = INTS.map(|name| format!("int {name}\n{name} = 0\n")).concat();
    let strings = STRINGS.map(|name| format!("string {name}\n{name} = \"\"\n")).concat();
    let (folder, mut expected) = (Folder::with(&[]), Vec::new());
    for seed in 0..300 {
        let (program, mut model) = (block(&mut Rng::with_seed(seed), 2), Model::default());
        let status = i32::from(model.run(&program).is_none());
        // A body that assigns its counter may loop for ever.
        if model.passes < MOST_PASSES {
            let shown = "function shown(int n)\nprint(n)\nreturn n\nend\n";
            let name = format!("seed-{seed}.mmr");
            folder.write(&name, format!("{ints}{strings}{}{shown}", source(&program)));
            expected.push((name, status, model.output));
        }
    }
    assert!(expected.iter().filter(|(_, status, _)| *status == 0).count() > 100);
    let folder = folder.build(&["."]);
    for (name, status, output) in expected {
        let ran = folder.bin(&["run", &name]);
        assert_eq!((ran.status, ran.stdout), (status, output), "{name}:\n{}", folder.read(&name));
    }
}
