//! Logs, test cases and runs within a run.

use super::*;

#[test]
fn a_logged_error_fails_the_run_at_its_line_once_the_script_has_ended() {
    dry_run("Log \"one\", 2\nLogError \"bad total\"\nLogWarning \"slow\"\nLogError \"again\"\nput \"end\"")
        .status(1)
        .printed("end\n")
        .said("main.script:1: log: one\nmain.script:1: log: 2\n")
        .said("main.script:3: warning: slow\n")
        .said("2 | LogError \"bad total\"\n   = this is the first of 2 errors");
    dry_run("LogWarning \"slow\"\nLogSuccess \"fine\"").passed();
}

#[test]
fn a_test_case_counts_what_happens_inside_it() {
    let script = r#"
LogSuccess "before"
BeginTestCase Basket
assert 1 < 2
LogWarning "slow"
try to throw "oops"
EndTestCase basket
put the result into report
put report.TestCase && report.Successes && report.Warnings && report.Exceptions && report.Errors
"#;
    dry_run(script).passed().printed("Basket 1 1 1 0\n");
}

#[test]
fn a_run_with_new_results_neither_stops_nor_fails_its_caller() {
    let folder = Folder::with(&[
        ("Throws.script", "LogSuccess 1\nthrow \"Broken\", \"badly\""),
        ("Doubles.script", "params n\nreturn n * 2"),
        ("Loops.script", "repeat forever\nend repeat"),
    ]);
    let script = r#"
RunWithNewResults "Throws"
put the result into it
put it.status && it.errorMessage && it.successes && it.errors
RunWithNewResults("Dou" & "bles", 21)
put the result's returnValue && the number of items in ScriptResults() && (item 1 of ScriptResults("throws")).status
"#;
    run(&folder, script, &[]).passed().printed("Failure Broken - badly 1 1\n42 2 Failure\n");
    run(&folder, "RunWithNewResults \"Loops\"", &["--timeout", "0.2"]).status(1).said("timed out");
}

#[test]
fn a_script_that_asks_to_pause_goes_on_with_a_warning() {
    let ran = dry_run("if RunningFromCommandLine() then PauseScript\nput 1");
    ran.passed().printed("1\n").said("main.script:1: warning: the script asked to pause");
}

#[test]
fn what_reenact_lacks_throws_and_says_so() {
    dry_run("SwipeUp").status(1).said("Eggplant's `SwipeUp` is not supported");
    let rdp = "Connect {serverID: \"127.0.0.1\", type: \"RDP\"}";
    run(&Folder::with(&[]), rdp, &[]).status(1).said("the type RDP are not supported");
}
