//! A package's parameters, and its instance log.

use reenact_tests::{Folder, Ran, Running};

use super::{Package, command, run};

pub(super) const PACKAGES: &[Package] = &[
    (
        "audit(Want, Memo)",
        r"rows[1].a := 'x}y'; CSV.Delimiter := '|'; with CSV do Write('rows.csv', rows);
          ['if a'] := Echo; ['if a'](Memo # '\'\\\n' # x'001B' # '名'); Down(1);
          check Echo(007) = Want, 'it\'s {not} ' # Want",
    ),
    ("noisy", "s := ''; for i := 1 to 500 do s := s # 'é' # x'01'; Echo(s)"),
    ("waits", "Echo(1); System.WriteLine('waiting'); System.Wait(600)"),
];

/// The log, which `check` has to accept, without its date.
#[track_caller]
fn log(folder: &Folder, name: &str) -> String {
    assert_eq!(folder.reenact(&["check", name]).passed().stderr.matches("warning:").count(), 0);
    let log = folder.read(name);
    String::from_iter(log.split_inclusive('\n').filter(|line| !line.starts_with("  date 2")))
}

#[test]
fn the_log_lists_calls_writes_and_checks_whether_they_pass_or_not() {
    let folder = Folder::with(&[]);
    let flags = ["--param=Memo=a=b, c", "--param=Want=7", "--instance=logs/a.tin"];
    run(&folder, "audit.tpk", &flags[..2]).passed();
    assert!(!folder.path("logs").exists());
    run(&folder, "audit.tpk", &flags).passed();
    let passed = log(&folder, "logs/a.tin");
    assert_eq!(
        passed,
        r"instance audit;

  created by 'a';
  description 'b';
  target 'c';
  note 'passed';

begin
  { Want is 7 }
  { Memo is 'a=b, c' }
  CSV.Delimiter := '|'; { audit.tpk:2 }
  CSV.Write('rows.csv', '' { the subtree (1: (a: 'x)y')) }); { audit.tpk:2 }
  ['if a']('a=b, c\'\\\n' # x'001B' # '名'); { audit.tpk:3 }
    { gives 'a=b, c\'\\\n' # x'001B' # '名' }
  Down(1); { audit.tpk:3 }
    Down(0); { Lib/Down.tuc:1 }
      { gives 0 }
    { gives 1 }
  Echo(007); { audit.tpk:4 }
    { gives 007 }
  check 1; { audit.tpk:4: Echo(007) = Want }
end.
"
    );
    run(&folder, "audit.tpk", &[&flags[..], &["--param=Want=8"]].concat()).status(1);
    let failed = log(&folder, "logs/a.tin");
    let note = r"note 'failed: audit.tpk:4: check failed: Echo(007) = Want: it\'s {not} 8';";
    assert!(failed.contains(note) && failed.contains("\n  check 0; {"), "{failed}");

    run(&folder, "noisy.tpk", &["--instance=logs"]).passed();
    assert_eq!(
        log(&folder, "logs/noisy.tin").split("gives").next().unwrap().matches("x'01'").count(),
        500
    );
    run(&folder, "waits.tpk", &["--instance=rows.csv/a.tin"])
        .status(1)
        .printed("")
        .said("cannot write the instance log rows.csv/a.tin");
}

#[test]
fn a_run_that_is_interrupted_or_killed_leaves_a_log_that_says_so() {
    let folder = Folder::with(&[]);
    for (signal, cause) in
        [("INT", "waits.tpk:2: interrupted by Ctrl-C"), ("KILL", "the run did not")]
    {
        let mut running =
            Running::start(command(&folder, "waits.tpk", &[]).env("REENACT_INSTANCE", "a.tin"));
        running.wait_for_output("waiting");
        running.signal(signal);
        running.finish();
        let log = log(&folder, "a.tin");
        assert!(log.contains(&format!("note 'failed: {cause}")), "{log}");
        assert_eq!(log.contains("Echo(1);"), signal == "INT");
    }
}

#[test]
fn a_flag_beats_the_environment_and_a_missing_parameter_fails_before_the_body() {
    let folder = Folder::with(&[]);
    run(&folder, "audit.tpk", &["--param=Want=7", "--param=memo=", "--instance=a.tin"])
        .status(1)
        .said("audit.tpk:1: error: the parameter `Memo` has no value")
        .said("there is one for `memo`");
    assert!(!folder.path("rows.csv").exists() && log(&folder, "a.tin").contains("note 'failed: "));
    let mut both = command(&folder, "audit.tpk", &["--param", "Want=7"]);
    Ran::of(both.env("REENACT_PARAM_Want", "8").env("REENACT_PARAM_Memo", "")).passed();
    run(&folder, "audit.tpk", &["--param=Want"]).status(2).said("expected NAME=VALUE");
}
