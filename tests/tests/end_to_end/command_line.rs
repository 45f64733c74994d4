//! The commands, the settings and the build cache.

use reenact_tests::{Folder, Ran, Running, reenact_binary};

#[test]
fn check_lists_its_findings_as_json() {
    let folder = Folder::with(&[("a.mmr", "click()\n  print(total)\n"), ("b.mmr", "click()")]);
    let ran = folder.reenact(&["check", ".", "--format", "json"]).status(2);
    let found: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(found.as_array().unwrap().len(), 1);
    let fields = ["severity", "file", "line", "column"].map(|name| found[0][name].to_string());
    assert_eq!(fields, ["\"error\"", "\"a.mmr\"", "2", "9"]);
    folder.reenact(&["check", "b.mmr", "--format=json"]).passed().printed("[]\n");
}

#[test]
fn a_flag_beats_the_environment_which_beats_the_file() {
    let config = "target = 'dry-run'\nscreen = '100x100'\n[script.'own.mmr']\nscreen = '200x100'\n";
    let script = "print(getX())";
    let folder =
        Folder::with(&[("reenact.toml", config), ("in/a.mmr", script), ("own.mmr", script)]);
    folder.reenact(&["run", "in/a.mmr"]).printed("100\n");
    folder.reenact(&["run", "own.mmr"]).printed("200\n");
    let mut command = folder.command(reenact_binary(), &["run", "own.mmr"]);
    Ran::of(command.env("REENACT_SCREEN", "300x100")).printed("300\n");
    Ran::of(command.args(["--screen", "400x100"])).printed("400\n");
}

#[test]
fn a_bad_setting_is_refused_with_its_origin() {
    let folder = Folder::with(&[("a.mmr", "print(1)")]);
    folder.reenact(&["run", "a.mmr", "--target", "xvfb"]).status(2).said("private, local");
    let mut command = folder.command(reenact_binary(), &["test", "a.mmr"]);
    Ran::of(command.env("REENACT_TIMEOUT", "soon")).status(2).printed("").said("REENACT_TIMEOUT");
    folder.write("reenact.toml", "\ntimout = 3");
    folder.reenact(&["run", "a.mmr"]).status(2).said("reenact.toml:2:1").said("`timeout`?");
}

#[test]
fn an_edit_is_seen_and_an_unchanged_script_needs_no_cargo() {
    let folder = Folder::with(&[]);
    for number in ["1", "2", "1"] {
        folder.write("edited.mmr", format!("print({number})"));
        folder.reenact(&["run", "edited.mmr"]).printed(&format!("{number}\n"));
    }
    let mut command = folder.command(reenact_binary(), &["run", "edited.mmr"]);
    Ran::of(command.env("PATH", "")).passed().printed("1\n");
    Ran::of(command.env("REENACT_CACHE_DIR", folder.path("new"))).status(2).said("rustup.rs");
}

#[test]
fn commands_at_once_each_get_their_own_program() {
    let start = |_| {
        let number = fastrand::u32(..);
        let folder = Folder::with(&[("same-name.mmr", &format!("print({number})"))]);
        let mut command = folder.command(reenact_binary(), &["run", "same-name.mmr"]);
        (Running::start(&mut command), number, folder)
    };
    for (running, number, _folder) in Vec::from_iter((0..4).map(start)) {
        running.finish().passed().printed(&format!("{number}\n"));
    }
}

#[test]
fn the_first_build_shows_progress_and_leaves_no_compiler_when_stopped() {
    let folder = Folder::with(&[("a.mmr", "print(1)")]);
    let mut command = folder.command("sh", &["-c", "exec \"$0\" run a.mmr 2>&1"]);
    command.arg(reenact_binary()).env("REENACT_CACHE_DIR", folder.path("new"));
    let mut running = Running::start(&mut command);
    running.wait_for_output("   Compiling ");
    running.signal("TERM");
    running.finish().status(128 + 15).showed("only once");
    reenact_tests::wait_for("the compilers to end", || folder.processes().is_empty().then_some(()));
}

#[test]
fn build_never_writes_over_a_script() {
    let folder = Folder::with(&[("a.mmr", "print(1)"), ("b.mmr", "print(2)")]);
    folder.reenact(&["build", "a.mmr", "-o", "b.mmr"]).status(2);
    assert_eq!(folder.read("b.mmr"), "print(2)");
}

#[test]
fn doctor_names_what_is_missing_and_how_to_install_it() {
    let folder = Folder::with(&[]);
    folder.reenact(&["doctor"]).passed().showed("ok       Xvfb");
    Ran::of(folder.command(reenact_binary(), &["doctor"]).env("PATH", ""))
        .status(2)
        .showed("sudo apt-get install gcc xvfb openbox dbus tesseract-ocr")
        .showed("rustup.rs");
}

#[test]
fn bash_completes_commands_and_their_flags() {
    let complete = r#"source <("$0" completions bash)
        COMP_WORDS=(reenact "$@") COMP_CWORD=$#
        _reenact reenact "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo "${COMPREPLY[@]}""#;
    let after = |words: &[&str]| {
        Ran::of(
            Folder::with(&[]).command("bash", &["-c", complete]).arg(reenact_binary()).args(words),
        )
    };
    after(&["gen"]).printed("generate\n");
    after(&["test", "--jun"]).printed("--junit\n");
    after(&["new", "--language", "sen"]).printed("sensetalk\n");
}
