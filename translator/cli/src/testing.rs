//! `reenact test`: compiles the scripts that the filters leave, and runs them.

use std::ffi::OsString;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

use reenact_codegen::{Translation, Translator};
use reenact_harness::Status;
use reenact_harness::flags::{LEFT_OUT, name_filter};

use crate::arguments::{Forwarded, Scripts};
use crate::cache::{Cache, Profile};
use crate::{Result, become_program, scripts, watch};

#[derive(clap::Args)]
pub(crate) struct Testing {
    #[command(flatten)]
    pub(crate) scripts: Scripts,
    /// Run only the tests whose names hold one of these
    #[arg(value_name = "FILTER", last = true)]
    filters: Vec<OsString>,
    /// Keep going: whenever a file changes, run the tests that use it
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    flags: Forwarded<true>,
}

impl Testing {
    pub(crate) fn perform(&self) -> Result<Status> {
        if self.watch {
            return watch::watch(self);
        }
        let (is_wanted, mut translator) = (self.filter()?, self.translator());
        let (mut wanted, mut others): (Vec<_>, Vec<_>) =
            self.scripts.files()?.into_iter().partition(|file| is_wanted(&file.name));
        if !wanted.iter().any(|file| translator.holds_a_test(file)) {
            wanted.append(&mut others);
        }
        // Telling a test from a library takes parsing, so the others are counted meanwhile.
        let count = || {
            let mut translator = self.translator();
            others.iter().filter(|file| translator.holds_a_test(file)).count()
        };
        let (binary, left_out) = thread::scope(|scope| {
            let counting = scope.spawn(count);
            let binary = scripts::translate(translator, &wanted).and_then(|it| self.compile(&it));
            (binary, counting.join().unwrap_or_else(|panic| resume_unwind(panic)))
        });
        become_program(self.command(&binary?, left_out))
    }

    pub(crate) fn translator(&self) -> Translator {
        Translator::default().with_flags(self.flags.values.clone())
    }

    pub(crate) fn filter(&self) -> Result<impl Fn(&str) -> bool> {
        Ok(name_filter(self.line())?)
    }

    pub(crate) fn compile(&self, tests: &[Translation]) -> Result<PathBuf> {
        Ok(Cache::open()?.binary(tests, Profile::quick(&self.flags.words))?)
    }

    pub(crate) fn command(&self, binary: &Path, left_out: usize) -> Command {
        let mut command = Command::new(binary);
        command.arg(format!("--{LEFT_OUT}={left_out}")).args(self.line());
        command
    }

    fn line(&self) -> Vec<OsString> {
        // With a test's flag on the line, a filter named `run` is not taken for the command.
        [&["--color=auto".into()], &self.flags.words[..], &self.filters].concat()
    }
}
