//! Results on the terminal, in libtest's words, since tools and people read those already.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use reenact_core::{Failure, Program, Result, Stream, signals};

use crate::flags::{Flags, listed};
use crate::outcome::{Outcome, Status, Verdict};

const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;

/// Writes to standard output. A reader that has seen enough, such as `head`, is no fault.
pub(crate) fn say(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::stopped(format!("cannot write the results: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn complain(text: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn tests(count: usize) -> String {
    format!("{count} test{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn list(programs: &[&Program], flags: &Flags) -> Result<()> {
    let mut text: String = programs.iter().map(|test| listed(test.file()) + ": test\n").collect();
    if !flags.terse {
        let gap = if programs.is_empty() { "" } else { "\n" };
        text += &format!("{gap}{}, 0 benchmarks\n", tests(programs.len()));
    }
    say(&text)
}

pub(crate) struct Printer<'a> {
    flags: &'a Flags,
    is_colored: bool,
    filtered_out: usize,
    start: Instant,
    /// The first failure to write. The tests go on, so that their clean-up does.
    written: Result<()>,
}

impl<'a> Printer<'a> {
    pub(crate) fn start(flags: &'a Flags, count: usize, filtered_out: usize) -> Self {
        let by_default = || io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let is_colored = flags.color.unwrap_or_else(by_default);
        let written = say(&format!("\nrunning {}\n", tests(count)));
        Self { flags, is_colored, filtered_out, start: Instant::now(), written }
    }

    pub(crate) fn finished(&mut self, outcome: &Outcome) {
        if self.flags.nocapture {
            self.say(&ended(outcome.text(|stream| stream == Stream::Output)));
            let _ = io::stderr().write_all(outcome.text(|stream| stream == Stream::Log).as_bytes());
        }
        let (word, letter, color) = match outcome.verdict {
            Verdict::Passed => ("ok", ".", GREEN),
            Verdict::Failed(_) => ("FAILED", "F", RED),
            Verdict::Ignored => ("ignored", "i", YELLOW),
            Verdict::NotRun => return,
        };
        self.say(&match self.flags.terse {
            true => self.paint(letter, color),
            false => format!("test {} ... {}\n", outcome.name, self.paint(word, color)),
        });
    }

    pub(crate) fn summary(mut self, outcomes: &[Outcome]) -> Result<()> {
        let with = |wanted: fn(&Verdict) -> bool| -> Vec<_> {
            outcomes.iter().filter(|outcome| wanted(&outcome.verdict)).collect()
        };
        let passed = with(|verdict| matches!(verdict, Verdict::Passed));
        let failed = with(|verdict| matches!(verdict, Verdict::Failed(_)));
        let ignored = with(|verdict| matches!(verdict, Verdict::Ignored)).len();
        let not_run = with(|verdict| matches!(verdict, Verdict::NotRun)).len();
        if self.flags.show_output {
            self.say(&self.section("successes", &passed));
        }
        let flaky = Vec::from_iter(passed.iter().copied().filter(|outcome| outcome.retries > 0));
        if !flaky.is_empty() {
            self.say(&self.section("flaky", &flaky));
        }
        if !failed.is_empty() {
            self.say(&self.section("failures", &failed));
        }
        if let Some(signal) = signals::received().filter(|_| not_run > 0) {
            self.say(&format!("\ninterrupted by {signal}: {} not run\n", tests(not_run)));
        }
        let is_ok = outcomes.iter().all(|outcome| outcome.status() == Status::Passed);
        self.say(&format!(
            "\ntest result: {}. {} passed; {} failed; {ignored} ignored; 0 measured; \
             {} filtered out; finished in {:.2}s\n\n",
            if is_ok { self.paint("ok", GREEN) } else { self.paint("FAILED", RED) },
            passed.len(),
            failed.len(),
            self.filtered_out,
            self.start.elapsed().as_secs_f64(),
        ));
        self.written
    }

    fn section(&self, title: &str, outcomes: &[&Outcome]) -> String {
        let mut text = format!("\n{title}:\n");
        for outcome in outcomes {
            let mut body = ended(outcome.text(|_| !self.flags.nocapture));
            if let Verdict::Failed(failure) = &outcome.verdict {
                body += &format!("{failure}\n");
            }
            if !body.is_empty() {
                text += &format!("\n---- {} stdout ----\n{body}", outcome.name);
            }
        }
        text += &format!("\n\n{title}:\n");
        text.extend(outcomes.iter().map(|outcome| format!("    {}\n", outcome.name)));
        text
    }

    fn paint(&self, text: &str, color: u8) -> String {
        if self.is_colored { format!("\x1b[{color}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn say(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = say(text);
        }
    }
}

/// `text` with a line end after its last line.
fn ended(text: String) -> String {
    if text.is_empty() || text.ends_with('\n') { text } else { text + "\n" }
}
