//! What the scripts that are accepted do is tested where they run. These tests are about the core
//! form, and about what is refused.

mod lowering;
mod mistakes;
mod robustness;
mod warnings;

use super::ast::Script;
use super::{Broken, parse_script};
use crate::{Diagnostic, Diagnostics, Source};

/// ` / ` separates lines.
fn source(script: &str) -> Source {
    Source::new("t.script", script.replace(" / ", "\n"))
}

fn parsed(script: &str, broken: Broken) -> (Script, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let script = parse_script(&source(script), broken, &mut diagnostics);
    (script, diagnostics.into_sorted())
}

#[track_caller]
fn accepted(script: &str) -> Script {
    let (parsed, diagnostics) = parsed(script, Broken::Refuse);
    assert!(diagnostics.is_empty(), "{}", diagnostics[0]);
    parsed
}

/// Each diagnostic as `line:column message`, with its hint in brackets.
fn brief(diagnostics: &[Diagnostic]) -> Vec<String> {
    let brief = |found: &Diagnostic| {
        let place = found.place().replace("t.script:", "");
        let hint = found.hint.as_ref().map(|hint| format!(" [{hint}]")).unwrap_or_default();
        format!("{place} {}{hint}", found.message)
    };
    diagnostics.iter().map(brief).collect()
}

fn errors(script: &str) -> Vec<String> {
    brief(&parsed(script, Broken::Refuse).1)
}
